"""Pair the entries of a collection with those that it is to have, so that each keeps its text."""

from collections.abc import Callable, Iterator, Mapping
from difflib import SequenceMatcher
from typing import Any

from spansage.engine.rewriting.style import Key


def plain(value: Any) -> Any:
    """Return a deep copy as plain data, in which no two places hold the same object."""
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return plain(value.tolist()) if hasattr(value, "tolist") else value


def fingerprint(value: Any) -> Any:
    """Return a hashable form of a value, in which order counts and true is not 1."""
    if isinstance(value, Mapping):
        return ("map", *((key, fingerprint(item)) for key, item in value.items()))
    if isinstance(value, list):
        return ("list", *map(fingerprint, value))
    return ("bool", value) if isinstance(value, bool) else value


def same(one: Any, other: Any) -> bool:
    """Return whether two values are equal, with their keys in the same order."""
    return one == other and fingerprint(one) == fingerprint(other)


def are_alike(one: Any, other: Any) -> bool:
    """Return whether both values are mappings, or both lists."""
    return any(isinstance(one, kind) and isinstance(other, kind) for kind in (dict, list))


def identity(item: Any) -> Any:
    """Return what names an item of a list: its id, name, label or condition. None for others."""
    for key in ("id", "kb", "name", "label", "if") if isinstance(item, Mapping) else ():
        if key in item:
            return key, fingerprint(item[key])
    return None


def align(old: Any, new: Any) -> list[tuple[Key | None, Key]]:
    """Return each key or position of `new`, after that of its entry in `old`, if it has one."""
    if isinstance(new, Mapping):
        return [(key if key in old else None, key) for key in new]
    found: dict[int, int] = {}
    before, after = (list(map(fingerprint, side)) for side in (old, new))
    for i, j, size in SequenceMatcher(None, before, after, autojunk=False).get_matching_blocks():
        found |= {j + step: i + step for step in range(size)}
    for name in (fingerprint, identity):
        found |= dict(_pairs(old, new, found, name))
    # What is left was changed where it stands. Entries with different ids are different entries.
    taken = set(found.values())
    for j, item in enumerate(new):
        i = found.get(j - 1, -2) + 1 if j else 0
        is_free = j not in found and 0 <= i < len(old) and i not in taken
        if is_free and not (isinstance(item, Mapping) and "id" in item):
            found[j] = i
            taken.add(i)
    return [(found.get(j), j) for j in range(len(new))]


def _pairs(
    old: list, new: list, found: Mapping[int, int], name: Callable[[Any], Any]
) -> Iterator[tuple[int, int]]:
    waiting: dict[Any, list[int]] = {}
    for i in sorted(set(range(len(old))) - set(found.values())):
        if (key := name(old[i])) is not None:
            waiting.setdefault(key, []).append(i)
    for j, item in enumerate(new):
        if j not in found and (candidates := waiting.get(name(item))):
            yield j, candidates.pop(0)
