"""An index that finds the rules that fire throughout a box, without trying every rule."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import accumulate
from operator import or_

from spansage.engine.checks.forward.regions import Box, Regions, hull


class _BoxGroup:
    """Boxes that test the same subjects. A set of boxes is a bit mask, for fast intersection."""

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
        """Return numbers that are each at least as great for any box that contains this one."""
        hulls = (hull(box[subject]) for subject in self.subjects)
        return [rank, *(bound for low, high in hulls for bound in (-low, high))]

    def covering_rules(self, rank: int, box: Box) -> Iterator[str]:
        found = -1
        for (values, reaching), bound in zip(self.scales, self._bounds(rank, box), strict=True):
            found &= reaching[bisect_left(values, bound)]
        while found:
            name, _, outer = self.entries[hull(found)[0]]
            if not any(box[subject] & ~outer[subject] for subject in self.subjects):
                yield name
            found &= found - 1


class BoxIndex:
    """The boxes of some rules, grouped by their subjects and filed under the rarest one."""

    def __init__(self, regions: Regions, names: Iterable[str]) -> None:
        self.kb = regions.kb
        entries = defaultdict(list)
        for name in names:
            for box in regions.boxes[name]:
                entries[tuple(sorted(box))].append((name, self._rank(name), box))
        uses = Counter(subject for subjects in entries for subject in subjects)
        self.filed: dict[str, list[_BoxGroup]] = defaultdict(list)
        for subjects, boxes in entries.items():
            self.filed[min(subjects, key=uses.__getitem__)].append(_BoxGroup(subjects, boxes))

    def _rank(self, name: str) -> int:
        verdict = self.kb.rules[name].rule.then.verdict
        return self.kb.classes.index(verdict) if verdict else -1

    def covering_rules(self, box: Box, like: str) -> Iterator[str]:
        """Yield the rules that fire throughout `box` and raise the class as far as `like` does."""
        for group in (group for subject in box for group in self.filed.get(subject, ())):
            if all(subject in box for subject in group.subjects):
                yield from group.covering_rules(self._rank(like), box)
