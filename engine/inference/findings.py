"""What is known of many cases: for each fact, the two ends of its value, or NaN."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.reading.answers import Answer

MANY_CASES = 2000  # from here on, the compiled loops repay the time that they take to load


class Interval(NamedTuple):
    """One fact over the cases. A choice is its position; an exact value has equal ends."""

    low: Array
    high: Array

    @classmethod
    def exact(cls, values: Array) -> "Interval":
        return cls(values, values)

    @classmethod
    def of(cls, answer: Answer, where: Mask) -> "Interval":
        """One answer in some of the cases, and unknown in the rest."""
        low = np.where(where, answer.low, np.nan)
        return cls(low, low if answer.low == answer.high else np.where(where, answer.high, np.nan))

    @property
    def known(self) -> Mask:
        return ~np.isnan(self.low)

    @property
    def is_exact(self) -> bool:
        return self.low is self.high or not (self.low < self.high).any()

    @property
    def middle(self) -> Array:
        return self.low if self.low is self.high else (self.low + self.high) / 2

    def worse_end(self, direction: int) -> Array:
        """The value that crisp rules judge, so that doubt never makes a verdict milder."""
        return self.middle if direction == 0 else self.high if direction > 0 else self.low

    def answer(self, case: int) -> Answer | None:
        low, high = float(self.low[case]), float(self.high[case])
        return None if np.isnan(low) else Answer(low, high)


class Findings(dict[str, Interval]):
    """Spans by fact id, over `count` cases. A fact that is absent is unknown in all of them."""

    def __init__(self, count: int, spans: Mapping[str, Interval] | None = None) -> None:
        super().__init__(spans or {})
        self.count = count

    def __missing__(self, name: str) -> Interval:
        return self._unknown

    @cached_property
    def _unknown(self) -> Interval:
        return Interval.exact(np.full(self.count, np.nan))

    @classmethod
    def from_answers(cls, cases: Sequence[Mapping[str, Answer]]) -> "Findings":
        unknown = Answer(np.nan, np.nan)
        findings = cls(len(cases))
        for name in dict.fromkeys(name for case in cases for name in case):
            low, high = np.array([case.get(name, unknown) for case in cases], float).T.copy()
            findings[name] = Interval(low, high) if (low < high).any() else Interval.exact(low)
        return findings

    def take(self, cases: NDArray[np.integer]) -> "Findings":
        spans = {
            name: Interval.exact(low[cases]) if low is high else Interval(low[cases], high[cases])
            for name, (low, high) in self.items()
        }
        return Findings(len(cases), spans)

    def all_known(self, names: Iterable[str]) -> Mask:
        known = np.ones(self.count, bool)
        for name in names:
            known &= self[name].known
        return known

    def settle(self, name: str, derived: Interval, direction: int) -> Mask:
        """Take a derived value where none is known or it is worse. Says where it was taken."""
        held = self[name]
        is_worse = direction * (derived.worse_end(direction) - held.worse_end(direction)) > 0
        taken = derived.known & (~held.known | is_worse)
        if taken.any():
            low = np.where(taken, derived.low, held.low)
            exact = derived.is_exact and held.is_exact
            self[name] = Interval(low, low if exact else np.where(taken, derived.high, held.high))
        return taken
