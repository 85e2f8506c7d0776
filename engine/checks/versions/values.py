"""The differences between two entries, value by value, whatever their layout in the files."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any, NamedTuple

from spansage.engine.language.editing import flow
from spansage.engine.language.schema import word
from spansage.engine.reading.models import Model
from spansage.engine.text import Text

_ORDERED = ("choices", "classes")
_MAX_LISTED = 8
_WORDING_KEYS = ("waive", "picture", "pictures", "fixed")  # they change no result
# Adding or removing one of these texts changes results.
_ACTING_TEXTS = ("ask", "advise", "out_of_scope", "contradiction")

_CHANGED = Text("{key} changes from {old} to {new}", "{key} を {old} から {new} に変更")
_ADDED = Text("{key} is added: {new}", "{key} を追加：{new}")
_REMOVED = Text("{key} is removed (it was {old})", "{key} を削除（変更前：{old}）")
_QUOTED = Text('"{text}"', "「{text}」")


class Difference(NamedTuple):
    """One value that differs, at the keys `route`."""

    route: tuple[str, ...]
    old: Any
    new: Any

    @property
    def is_wording(self) -> bool:
        """Whether only wording changed, so that no result can."""
        is_text = isinstance(self.old, Text) and isinstance(self.new, Text)
        if is_text and self.route[-1] in _ACTING_TEXTS:
            return bool(self.old and self.new)
        return is_text or self.route[0] in _WORDING_KEYS

    @property
    def text(self) -> Text:
        """The difference in words."""
        key, old, new = ".".join(self.route), self.old, self.new
        if _are_long_lists(old, new):  # name only the words that come or go
            old, new = (
                [w for w in one if w not in other] for one, other in ((old, new), (new, old))
            )
        are_texts = isinstance(old, Text) and isinstance(new, Text)
        if are_texts and (old.en == new.en or old.ja == new.ja):
            old, new = (Text(t.ja if old.en == new.en else t.en) for t in (old, new))
        wording = _ADDED if _is_empty(old) else _REMOVED if _is_empty(new) else _CHANGED
        return wording.format(key=key, old=_shown(old), new=_shown(new))


def differences(old: Model, new: Model, skipped: Collection[str] = ()) -> list[Difference]:
    """Return the differences between two entries, except under the `skipped` keys."""
    return list(_differences(content(old, skipped), content(new, skipped), ()))


def content(value: Any, skipped: Collection[str] = ()) -> Any:
    """Return a value as plain data, under the keys that files use."""
    if isinstance(value, Model):
        keys = {field.alias or name: name for name, field in type(value).model_fields.items()}
        return {k: content(getattr(value, name)) for k, name in keys.items() if k not in skipped}
    if isinstance(value, Mapping):
        return {key: content(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [content(item) for item in value]
    return word(value) if isinstance(value, bool) else value


def _differences(old: Any, new: Any, route: tuple[str, ...]) -> Iterator[Difference]:
    if isinstance(old, dict) and isinstance(new, dict):
        if route and route[-1] in _ORDERED and list(old) != list(new):
            yield Difference(route, list(old), list(new))
            old, new = ({k: side[k] for k in old if k in new} for side in (old, new))
        for key in old | new:
            yield from _differences(old.get(key), new.get(key), (*route, key))
    elif _are_lists_of_entries(old, new):
        for number, pair in enumerate(zip(old, new, strict=True), 1):
            yield from _differences(*pair, (*route, str(number)))
    elif old != new:
        yield Difference(route, old, new)


def _are_lists_of_entries(old: Any, new: Any) -> bool:
    are_lists = isinstance(old, list) and isinstance(new, list) and len(old) == len(new)
    return are_lists and all(isinstance(item, dict) for item in old + new)


def _are_long_lists(old: Any, new: Any) -> bool:
    are_lists = isinstance(old, list) and isinstance(new, list) and len(old) > _MAX_LISTED
    return are_lists and all(isinstance(w, str) for w in old + new) and set(old) != set(new)


def _is_empty(value: Any) -> bool:
    return value in (None, [], {}, Text())


def _shown(value: Any) -> Text:
    return _QUOTED.format(text=value) if isinstance(value, Text) else Text(flow(_brief(value)))


def _brief(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _brief(item) for key, item in value.items() if not _is_empty(item)}
    if isinstance(value, list):
        return [_brief(item) for item in value]
    return str(value) if isinstance(value, Text) else value
