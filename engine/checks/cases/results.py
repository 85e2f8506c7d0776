"""The results of one test case, for the whole case or for one of its members."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from spansage.engine.inference.evaluation import Evaluation
from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.inference.goals import Positions


@dataclass(frozen=True)
class CaseResults:
    """The rows of a record that hold a test case: one for each combination of `each`."""

    record: Evaluation
    rows: Positions

    def of(self, member: str | None) -> "CaseResults":
        """Return the results of a member, or these for None."""
        if member is None or (members := self.record.members) is None:
            return self
        rows = np.flatnonzero((members.ids == member) & np.isin(members.owner, self.rows))
        return CaseResults(members.record, rows)

    @property
    def verdict(self) -> Positions:
        """The position of the class in each combination."""
        return self.record.verdict[self.rows]

    def scores(self, goal: str) -> Array:
        """Return a goal's score in each combination; NaN where it is unknown."""
        return self.record.goals[goal].known_score[self.rows]

    def in_any_member(self, test: Callable[[Evaluation], Mask]) -> Mask:
        """Return the combinations in which some member passes a test."""
        members = self.record.members
        return members.any(test(members.record))[self.rows] if members else self.rows < 0

    def fired(self, rule: str) -> Mask:
        """Return the combinations in which a rule fired, here or for a member."""
        return (self.record.memory.fired_in(rule) | self.record.concluded(rule))[self.rows]

    def is_likely(self, cause: str) -> Mask:
        """Return the combinations in which a cause is likely."""
        needed = self.record.memory.kb.causes[cause].likely_from
        return self.record.support[cause][0][self.rows] >= needed

    def governing(self) -> list[str | None]:
        """Return the id of the member that governs each combination, if one does."""
        if (members := self.record.members) is None:
            return [None] * len(self.rows)
        rows = members.governing[self.rows]
        governs = (rows >= 0) & (members.record.verdict[rows] >= self.verdict)
        return [str(members.ids[r]) if g else None for r, g in zip(rows, governs, strict=True)]
