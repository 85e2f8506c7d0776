"""What is known of many cases: for each fact, the two ends of its value, or NaN."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.reading.answers import Answer
from spansage.engine.reading.members import split_members

MIN_CASES_COMPILED = (
    2000  # from this many, the compiled loops save more time than they take to load
)
_SIDES: tuple[Literal["left"], Literal["right"]] = ("left", "right")


class Interval(NamedTuple):
    """One fact over the cases. A choice is its position; an exact value has equal ends."""

    low: Array
    high: Array

    @classmethod
    def exact(cls, values: Array) -> "Interval":
        """Return intervals whose two ends are `values`."""
        return cls(values, values)

    @classmethod
    def of(cls, answer: Answer, where: Mask) -> "Interval":
        """Return `answer` in the cases `where`, and unknown in the rest."""
        low = np.where(where, answer.low, np.nan)
        return cls(low, low if answer.low == answer.high else np.where(where, answer.high, np.nan))

    @property
    def known(self) -> Mask:
        """The cases in which the value is known."""
        return self.low == self.low  # only NaN differs from itself

    @property
    def is_exact(self) -> bool:
        """Whether no case has a range."""
        return self.low is self.high or not (self.low < self.high).any()

    @property
    def middle(self) -> Array:
        """The midpoint in each case."""
        return self.low if self.low is self.high else (self.low + self.high) / 2

    def worse_end(self, direction: int) -> Array:
        """Return the worse end. Crisp rules test it, so a range never makes a verdict milder."""
        return self.middle if direction == 0 else self.high if direction > 0 else self.low

    def only(self, cases: Mask) -> "Interval":
        """Return the values in some cases, and unknown in the rest."""
        low = np.where(cases, self.low, np.nan)
        return Interval(low, low if self.low is self.high else np.where(cases, self.high, np.nan))

    def answer(self, case: int) -> Answer | None:
        """Return the value in one case, or None if it is unknown."""
        low, high = float(self.low[case]), float(self.high[case])
        return None if np.isnan(low) else Answer(low, high)


class Members(NamedTuple):
    """The members of some cases, one in each row. `owner` is the position of each one's case."""

    findings: "Findings"
    owner: NDArray[np.int64]
    ids: NDArray[np.str_]

    def take(self, cases: NDArray[np.integer]) -> "Members | None":
        """Return the members of the cases at these positions, which may repeat."""
        order = np.argsort(self.owner, kind="stable")
        starts, ends = (np.searchsorted(self.owner[order], cases, s) for s in _SIDES)
        sizes = ends - starts
        owner = np.repeat(np.arange(len(cases)), sizes)
        rows = order[np.arange(len(owner)) + (starts - np.cumsum(sizes) + sizes)[owner]]
        return Members(self.findings.take(rows), owner, self.ids[rows]) if len(rows) else None


class Findings(dict[str, Interval]):
    """Intervals by fact id, over `count` cases. An absent fact is unknown in all of them."""

    members: Members | None = None
    ids: NDArray[np.str_] | None = None  # where the rows are themselves members

    def __init__(self, count: int, intervals: Mapping[str, Interval] | None = None) -> None:
        super().__init__(intervals or {})
        self.count = count

    def __missing__(self, name: str) -> Interval:
        return self._unknown

    @cached_property
    def _unknown(self) -> Interval:
        return Interval.exact(np.full(self.count, np.nan))

    @classmethod
    def from_answers(cls, cases: Sequence[Mapping[str, Answer]]) -> "Findings":
        """Build findings from the known answers of each case."""
        if any("." in name for name in {name for case in cases for name in case}):
            return cls._with_members(cases)
        unknown = Answer(np.nan, np.nan)
        findings = cls(len(cases))
        for name in dict.fromkeys(name for case in cases for name in case):
            low, high = np.array([case.get(name, unknown) for case in cases], float).T.copy()
            findings[name] = Interval(low, high) if (low < high).any() else Interval.exact(low)
        return findings

    @classmethod
    def _with_members(cls, cases: Sequence[Mapping[str, Answer]]) -> "Findings":
        own, members = zip(*map(split_members, cases), strict=True)
        findings = cls.from_answers(own)
        findings.members = Members(
            cls.from_answers([answers for each in members for answers in each.values()]),
            np.repeat(np.arange(len(cases)), [len(each) for each in members]),
            np.array([name for each in members for name in each]),
        )
        return findings

    def take(self, cases: NDArray[np.integer]) -> "Findings":
        """Return the findings of the cases at these positions."""
        taken = {
            name: Interval.exact(low[cases]) if low is high else Interval(low[cases], high[cases])
            for name, (low, high) in self.items()
        }
        findings = Findings(len(cases), taken)
        findings.members = self.members.take(cases) if self.members else None
        findings.ids = None if self.ids is None else self.ids[cases]
        return findings

    def all_known(self, names: Iterable[str]) -> Mask:
        """Return the cases in which all the named facts are known."""
        known = np.ones(self.count, bool)
        for name in names:
            known &= self[name].known
        return known

    def settle(self, name: str, derived: Interval, direction: int) -> Mask:
        """Store a derived value where it is worse or none is known. Return those cases."""
        held = self[name]
        is_worse = direction * (derived.worse_end(direction) - held.worse_end(direction)) > 0
        taken = derived.known & (~held.known | is_worse)
        if taken.any():
            low = np.where(taken, derived.low, held.low)
            exact = derived.is_exact and held.is_exact
            self[name] = Interval(low, low if exact else np.where(taken, derived.high, held.high))
        return taken
