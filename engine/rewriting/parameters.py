"""Change one entry of a repeated definition alone, by making what differs a parameter."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from spansage.engine.language.repetition import PLACEHOLDER, Expander, Lists, Origin
from spansage.engine.rewriting.alignment import are_alike, plain, same
from spansage.engine.rewriting.repeats import NOWHERE, Bound, RepeatWriter
from spansage.engine.rewriting.style import Key

_MAX_NAME_KEYS = 2


class ParameterWriter(RepeatWriter):
    """Writes so that the other entries of one list keep their values."""

    def __init__(self, lists: Lists, list_name: str) -> None:
        super().__init__(lists, ())
        self.list_name = list_name
        self._keys: list[Key] = []
        self._taken = {name for entry in lists[list_name] for name in entry.parameters}

    def value(self, data: Any, key: Key, bound: Bound, new: Any) -> Any:
        """Return what to write at `data[key]`, so that only these list entries give `new`."""
        written, expander = data[key], Expander(self.lists, [])
        old = expander.entry(data, key, bound, NOWHERE)[0]
        is_parameter = (
            isinstance(written, str) and PLACEHOLDER.fullmatch(written) and "." in written
        )
        if self.list_name not in bound or is_parameter or same(old, new):
            return super().value(data, key, bound, new)
        self._keys.append(key)
        if _is_divisible(written, old, new):
            result = super().value(data, key, bound, new)
        else:
            name = next(each for each in self._names() if each not in self._taken)
            self._taken.add(name)
            for entry in self.lists[self.list_name]:
                own = expander.entry(data, key, {**bound, self.list_name: entry}, NOWHERE)[0]
                file, path = entry.origin
                is_changed = entry is bound[self.list_name]
                self.parameters[file, (*path, name)] = new if is_changed else plain(own)
            result = f"<{self.list_name}.{name}>"
        self._keys.pop()
        return result

    def _names(self) -> Iterator[str]:
        words = (PLACEHOLDER.sub("", key) for key in self._keys if isinstance(key, str))
        name = re.sub(r"[\W_]+", "_", " ".join(list(words)[-_MAX_NAME_KEYS:])).strip("_") or "value"
        yield name
        yield from (f"{name}_{number}" for number in range(2, len(self._taken) + 3))


def _is_divisible(written: Any, old: Any, new: Any) -> bool:
    """Return whether the change lies further in. A text, or a list of numbers, is one value."""
    if not (are_alike(written, new) and len(written) == len(old) == len(new)):
        return False
    if isinstance(new, Mapping):
        return list(old) == list(new) and not new.keys() <= {"en", "ja"}
    return all(isinstance(item, Mapping) for item in new)


def set_parameter(data: Any, origin: Origin, value: Any) -> None:
    """Put a parameter into a file's data. A list of plain names becomes one with parameters."""
    section, list_name, entry, name = origin[1]
    if isinstance(entries := data[section][list_name], list):
        entries = data[section][list_name] = dict.fromkeys(map(str, entries))
    entries[entry] = (entries[entry] or {}) | {name: value}
