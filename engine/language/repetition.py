"""`for_each`: one definition, written out once for each entry of a list.

The copies keep the lines and key paths that the author wrote, so messages and edits lead there.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from spansage.engine.errors import Fault, InputError, Place, quote, suggest
from spansage.engine.reading.yaml_reader import MAX_VALUES, SourceRange, YamlList, YamlMap, place_of
from spansage.engine.text import Text

SECTION = "for_each"

PLACEHOLDER = re.compile(r"<(\w+)(?:\.(\w+))?>")
_NOT_A_LIST = Text(
    "for_each takes named lists, each of names or of names with their parameters",
    "for_each の各リストには、名前、または名前とパラメーターを並べてください",
)
_DEFINED_TWICE = Text("the list {name} is already defined", "リスト {name} は既に定義されています")
_UNBOUND = Text(
    "{placeholder} stands outside anything repeated; put <{name}> in the key or id above it",
    "{placeholder} が繰返しの外にあります。上位のキーまたは id に <{name}> を入れてください",
)
_NO_PARAMETER = Text(
    "{placeholder}: the entry {entry} has no such parameter{hint}",
    "{placeholder}：{entry} にこのパラメーターはありません{hint}",
)
_NOT_TEXT = Text(
    "{placeholder} is a list or a mapping, so it must stand alone",
    "{placeholder} はリストまたはマッピングのため、単独で書いてください",
)
_REPEATED_KEY = Text(
    "the key {key} is repeated once for_each is written out; keep one",
    "for_each を展開するとキー {key} が重複します。1つだけ残してください",
)
_TOO_LARGE = Text(
    "more than {count:,} values once for_each is written out",
    "for_each を展開すると値が{count:,}個を超えます",
)

Origin = tuple[str, tuple[str | int, ...]]
"""The name of a file, and a key path as it is written there."""


class ListEntry(NamedTuple):
    """One entry of a `for_each` list: its parameters, and where they are written."""

    id: str
    parameters: Mapping[str, Any]
    origin: Origin


Lists = Mapping[str, Sequence[ListEntry]]
_Bound = Mapping[str, ListEntry]


def read_lists(files: Mapping[str, Any], faults: list[Fault]) -> dict[str, list[ListEntry]]:
    """Return the `for_each` lists of parsed files, which are given by name."""
    lists: dict[str, list[ListEntry]] = {}
    for file, data in files.items():
        section = data.get(SECTION) if isinstance(data, Mapping) else None
        for name, entries in section.items() if isinstance(section, Mapping) else ():
            place = place_of(section, name)
            if isinstance(entries, list) and all(isinstance(e, str | int) for e in entries):
                entries = dict.fromkeys(map(str, entries))
            if name in lists:
                faults.append(Fault(_DEFINED_TWICE.format(name=quote(name)), place))
            elif isinstance(entries, Mapping) and all(
                isinstance(each, Mapping | None) for each in entries.values()
            ):
                lists[name] = [
                    ListEntry(key, each or {}, (file, (SECTION, name, key)))
                    for key, each in entries.items()
                ]
            else:
                faults.append(Fault(_NOT_A_LIST, place))
    return lists


def expand(data: Any, file: str, lists: Lists, faults: list[Fault]) -> Any:
    """Return a parsed file with each repeated key and list item written out."""
    if not (lists and isinstance(data, YamlMap)):
        return data
    return Expander(lists, faults).collection(data, {}, (file, ()))


class Expander:
    """Writes out the repeated definitions of one file."""

    def __init__(self, lists: Lists, faults: list[Fault]) -> None:
        self.lists, self.faults, self.size = lists, faults, 0

    def collection(self, data: Any, bound: _Bound, origin: Origin) -> Any:
        """Return a copy of a list or mapping, with its repeats written out."""
        copy = type(data)(data.place)
        copy.origin = origin
        keys = [key for key in data.spots if origin[1] or key != SECTION]
        for key, binding in self.repeats(data, keys, bound):
            self.size += 1
            if self.size > MAX_VALUES:
                raise InputError(_TOO_LARGE.format(count=MAX_VALUES), place_of(data, key))
            value, spot = self.entry(data, key, binding, (origin[0], (*origin[1], key)))
            if isinstance(copy, YamlList):
                copy.spots[len(copy)] = spot
                copy.append(value)
            elif (name := self.fill(key, binding, data, key)) in copy:
                self._fault(_REPEATED_KEY.format(key=quote(name)), place_of(data, key))
            else:
                copy[name], copy.spots[name] = value, spot
        return copy

    def repeats(self, data: Any, keys: list[Any], bound: _Bound) -> Iterator[tuple[Any, _Bound]]:
        """Yield each key with its entries. Neighbours of one list are repeated as a block."""
        for name, group in groupby(keys, lambda key: self._unbound_list(data, key, bound)):
            block = list(group)
            if name is None:
                yield from ((key, bound) for key in block)
            else:
                for entry in self.lists[name]:
                    yield from self.repeats(data, block, {**bound, name: entry})

    def _unbound_list(self, data: Any, key: Any, bound: _Bound) -> str | None:
        head = data[key] if isinstance(data, YamlList) else key
        if isinstance(head, str) and "<" not in head:
            return None
        values = (*head, *head.values()) if isinstance(head, Mapping) else (head,)
        for text in (v for each in values for v in (each.values() if _is_text(each) else [each])):
            if isinstance(text, str) and "<" in text:
                for name, _ in PLACEHOLDER.findall(text):
                    if name in self.lists and name not in bound:
                        return name
        return None

    def entry(self, data: Any, key: Any, bound: _Bound, origin: Origin) -> tuple[Any, Any]:
        """Return the value at a key with its placeholders filled, and where it was written."""
        value, (line, start, end, text, _, written_in) = data[key], data.spots[key]
        spot = SourceRange(line, start, end, text, origin, written_in)
        if isinstance(value, YamlMap | YamlList):
            return self.collection(value, bound, origin), spot
        if not isinstance(value, str) or "<" not in value:
            return value, spot
        alone = PLACEHOLDER.fullmatch(value)
        entry = bound.get(alone[1]) if alone and key not in ("en", "ja") else None
        if alone is None or entry is None or alone[2] not in entry.parameters:
            return self.fill(value, bound, data, key), spot
        name, (file, path) = alone[2], entry.origin
        others = {each: other for each, other in bound.items() if other is not entry}
        value, spot = self.entry(entry.parameters, name, others, (file, (*path, name)))
        if _is_text(value) and "en" in value:
            value["en"] = _capitalised(str(value["en"]))
        place = place_of(entry.parameters, name)
        return value, spot._replace(file=place and place.file)

    def fill(self, text: str, bound: _Bound, data: Any, key: Any) -> str:
        """Return a text with its placeholders filled."""

        def filled(match: re.Match[str]) -> str:
            if match[1] not in self.lists:
                return match[0]
            try:
                return _parameter_text(match, bound, "ja" if key == "ja" else "en")
            except ValueError as error:
                self._fault(error.args[0], place_of(data, key))
                return match[1]

        return PLACEHOLDER.sub(filled, text) if "<" in text else text

    def _fault(self, message: Text, place: Place | None) -> None:
        if (fault := Fault(message, place)) not in self.faults[-20:]:
            self.faults.append(fault)


def _parameter_text(match: re.Match[str], bound: _Bound, lang: str) -> str:
    placeholder, name, parameter = match[0], match[1], match[2]
    if name not in bound:
        raise ValueError(_UNBOUND.format(placeholder=placeholder, name=name))
    entry = bound[name]
    if parameter is None:
        return entry.id
    if parameter not in entry.parameters:
        hint = suggest(parameter, entry.parameters)
        raise ValueError(_NO_PARAMETER.format(placeholder=placeholder, entry=entry.id, hint=hint))
    value = entry.parameters[parameter]
    if _is_text(value):
        text = str(value.get(lang, next(iter(value.values()))))
        return _capitalised(text) if lang == "en" and match.start() == 0 else text
    if isinstance(value, Mapping | list):
        raise ValueError(_NOT_TEXT.format(placeholder=placeholder))
    return "" if value is None else str(value)


def _is_text(value: Any) -> bool:
    return isinstance(value, Mapping) and bool(value) and value.keys() <= {"en", "ja"}


def _capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
