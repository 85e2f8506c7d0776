"""Merge two sets of changes to the same YAML files, value by value, with the comments of both."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Any

from spansage.engine.errors import InputError
from spansage.engine.reading.yaml_reader import parse_yaml
from spansage.engine.rewriting.alignment import identity, plain, same
from spansage.engine.rewriting.rewriter import rewrite
from spansage.engine.rewriting.style import flow

ABSENT: Any = ...
"""The value of an entry that a version does not have."""

_NAMED_SECTIONS = ("facts", "goals", "rules", "causes", "summaries", "for_each")


@dataclass(frozen=True)
class MergeConflict:
    """A value that both sides changed, differently. `path` has keys and the names of items."""

    file: str
    path: tuple[str, ...]
    base: Any
    ours: Any
    theirs: Any

    @property
    def id(self) -> str:
        """The name by which a choice refers to it."""
        return "/".join([self.file, *self.path])


def merge_files(
    base: Mapping[str, str],
    ours: Mapping[str, str],
    theirs: Mapping[str, str],
    choices: Mapping[str, str] | None = None,
) -> tuple[dict[str, str], list[MergeConflict]]:
    """Return the merged files and every conflict. One without a choice keeps our value."""
    versions = [
        {name: plain(parse_yaml(text, name)) or {} for name, text in files.items()}
        for files in (base, ours, theirs)
    ]
    _follow_moves(*versions)
    merged: dict[str, str] = {}
    conflicts: list[MergeConflict] = []
    for name in sorted({*ours, *theirs}):
        merger = _Merger(name, choices or {}, conflicts)
        data = merger.value((), *(version.get(name, {}) for version in versions))
        is_removed = name in base and not (name in ours and name in theirs)
        if not (is_removed and not any(data[key] for key in data.keys() - {"format"})):
            texts = [files.get(name) for files in (base, ours, theirs)]
            merged[name] = rewrite(_layout(name, *texts), data, name)
    return merged, conflicts


def _layout(name: str, base: str | None, ours: str | None, theirs: str | None) -> str:
    """Return a text with the comments and layout of both sides. Its values may be wrong."""
    if base is None or ours is None or theirs is None:
        return ours or theirs or ""
    lines = base.splitlines(keepends=True)
    edits = list(_line_edits(lines, ours))
    edits += [e for e in _line_edits(lines, theirs) if not any(_touch(e, own) for own in edits)]
    for start, end, new in sorted(edits, reverse=True):
        lines[start:end] = new
    with suppress(InputError):
        parse_yaml(text := "".join(lines), name)
        return text
    return ours


def _line_edits(base: list[str], text: str) -> Iterator[tuple[int, int, list[str]]]:
    lines = text.splitlines(keepends=True)
    for tag, i1, i2, j1, j2 in SequenceMatcher(None, base, lines).get_opcodes():
        if tag != "equal":
            yield i1, i2, lines[j1:j2]


def _touch(one: tuple[int, int, list[str]], other: tuple[int, int, list[str]]) -> bool:
    return one == other or (one[0] < other[1] and other[0] < one[1])


def _homes(files: Mapping[str, Any]) -> dict[tuple[str, str, Any], tuple[str, Any]]:
    """Return the file and the value of each named entry, by its folder, section and name."""
    return {
        (name.rpartition("/")[0], section, key): (name, value)
        for name, data in files.items()
        for section in _NAMED_SECTIONS
        for key, value in (_keyed(data.get(section)) or {}).items()
    }


def _follow_moves(base: dict[str, Any], ours: dict[str, Any], theirs: dict[str, Any]) -> None:
    """Move each entry that one side has moved to another file, in the other versions too."""
    homes = [_homes(version) for version in (base, ours, theirs)]
    for entry, (was, _) in homes[0].items():
        _, section, key = entry
        moved = [side[entry][0] for side in homes[1:] if entry in side]
        target = next((name for name in reversed(moved) if name != was), was)
        for version, found in zip((base, ours, theirs), homes, strict=True):
            name, value = found.get(entry, (target, None))
            if name == target:
                continue
            held = version[name][section]
            goal = version.setdefault(target, {}).setdefault(section, type(held)())
            if isinstance(held, list):
                held.remove(value)
                goal.append(value)
            else:
                goal[key] = held.pop(key)
            if not held:
                del version[name][section]


def _keyed(value: Any) -> dict[Any, Any] | None:
    """Return a mapping, or a list whose items all have different names, by key or name."""
    if isinstance(value, dict):
        return value
    if not isinstance(value, list):
        return None
    keyed = {identity(item): item for item in value}
    return keyed if len(keyed) == len(value) and None not in keyed else None


@dataclass
class _Merger:
    file: str
    choices: Mapping[str, str]
    conflicts: list[MergeConflict]

    def value(self, path: tuple[str, ...], base: Any, ours: Any, theirs: Any) -> Any:
        if same(ours, theirs) or same(theirs, base):
            return ours
        if same(ours, base):
            return theirs
        if len(path) == 1:  # a section that one side lacks is an empty one
            kind = next(type(side) for side in (ours, theirs) if side is not ABSENT)
            empty = kind() if kind in (dict, list) else ABSENT
            base, ours, theirs = (empty if s is ABSENT else s for s in (base, ours, theirs))
        old, own, new = map(_keyed, (base, ours, theirs))
        # The tests of one condition act together, so two changes to it are never combined.
        is_divisible = type(ours) is type(theirs) and path[-1:] != ("if",)
        if is_divisible and old is not None and own is not None and new is not None:
            merged = self._entries(path, old, own, new)
            result = list(merged.values()) if isinstance(ours, list) else merged
            return result if result or len(path) != 1 else ABSENT
        conflict = MergeConflict(self.file, path, base, ours, theirs)
        self.conflicts.append(conflict)
        return theirs if self.choices.get(conflict.id) == "theirs" else ours

    def _entries(self, path: tuple[str, ...], base: dict, ours: dict, theirs: dict) -> dict:
        merged = {}
        for key in _merged_order(list(base), list(ours), list(theirs)):
            sides = [side.get(key, ABSENT) for side in (base, ours, theirs)]
            item = next(side for side in sides if side is not ABSENT)
            name = key if isinstance(key, str) else _item_name(item[key[0]])
            if (value := self.value((*path, name), *sides)) is not ABSENT:
                merged[key] = value
        return merged


def _item_name(name: Any) -> str:
    if isinstance(name, dict) and name.keys() <= {"en", "ja"}:
        name = next(iter(name.values()), "")
    return name if isinstance(name, str) else flow(name)


def _merged_order(base: Sequence[Any], ours: Sequence[Any], theirs: Sequence[Any]) -> list[Any]:
    """Return the keys in the order of the side that changed it, new ones after their neighbours."""
    is_ours_moved = [k for k in ours if k in base] != [k for k in base if k in ours]
    order, other = (list(ours), theirs) if is_ours_moved else (list(theirs), ours)
    position = 0
    for key in other:
        if key not in order:
            order.insert(position, key)
        position = order.index(key) + 1
    return order
