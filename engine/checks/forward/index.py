"""Finding the rules that fire throughout a box, without trying every rule."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import accumulate
from operator import or_

from spansage.engine.checks.forward.regions import Box, Regions, hull


class _Shelf:
    """Boxes on the same subjects. A set of them is a bit mask, so sets intersect in one step."""

    def __init__(self, subjects: tuple[str, ...], entries: list[tuple[str, int, Box]]) -> None:
        self.subjects, self.entries = subjects, entries
        self.scales = []  # for each bound: its values, and the boxes that reach each of them
        for column in zip(*(self._bounds(rank, box) for _, rank, box in entries), strict=True):
            exactly: dict[int, int] = defaultdict(int)
            for position, value in enumerate(column):
                exactly[value] |= 1 << position
            values = sorted(exactly)
            reaching = accumulate((exactly[value] for value in reversed(values)), or_, initial=0)
            self.scales.append((values, list(reaching)[::-1]))

    def _bounds(self, rank: int, box: Box) -> list[int]:
        """Numbers that are each at least as great for a box that holds this one."""
        hulls = (hull(box[subject]) for subject in self.subjects)
        return [rank, *(bound for low, high in hulls for bound in (-low, high))]

    def holders(self, rank: int, box: Box) -> Iterator[str]:
        found = -1
        for (values, reaching), bound in zip(self.scales, self._bounds(rank, box), strict=True):
            found &= reaching[bisect_left(values, bound)]
        while found:
            name, _, outer = self.entries[hull(found)[0]]
            if not any(box[subject] & ~outer[subject] for subject in self.subjects):
                yield name
            found &= found - 1


class BoxIndex:
    """The boxes of some rules. Each registry is filed under its rarest subject."""

    def __init__(self, regions: Regions, names: Iterable[str]) -> None:
        self.kb = regions.kb
        entries = defaultdict(list)
        for name in names:
            for box in regions.boxes[name]:
                entries[tuple(sorted(box))].append((name, self._rank(name), box))
        uses = Counter(subject for subjects in entries for subject in subjects)
        self.filed: dict[str, list[_Shelf]] = defaultdict(list)
        for subjects, boxes in entries.items():
            self.filed[min(subjects, key=uses.__getitem__)].append(_Shelf(subjects, boxes))

    def _rank(self, name: str) -> int:
        verdict = self.kb.rules[name].rule.then.verdict
        return self.kb.classes.index(verdict) if verdict else -1

    def holders(self, box: Box, like: str) -> Iterator[str]:
        """The rules that fire all over `box`, and raise the class as far as the rule `like`."""
        for registry in (registry for subject in box for registry in self.filed.get(subject, ())):
            if all(subject in box for subject in registry.subjects):
                yield from registry.holders(self._rank(like), box)
