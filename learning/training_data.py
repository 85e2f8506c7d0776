"""The training data: the teachers' scores of bridges, as arrays."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.inference.findings import Findings

Index = NDArray[np.int64]

NO_EXPERT = -1
MIN_BRIDGES_TO_HOLD_OUT = 8
HELD_OUT_FRACTION = 0.25


class TeacherScores(NamedTuple):
    """One entry for each score. `case`, `goal` and `expert` are positions in `TrainingData`."""

    case: Index
    goal: Index
    expert: Index
    score: Array
    shares: Array  # (opinions, 5)
    votes: Array  # how many experienced engineers the opinion counts for

    def only(self, selected: Mask) -> "TeacherScores":
        """Return the selected entries."""
        return TeacherScores(*(column[selected] for column in self))  # type: ignore[arg-type]


@dataclass(frozen=True)
class TrainingData:
    """Cases and their scores. `findings` include what forward rules, formulas and solvers gave."""

    findings: Findings
    cases: Sequence[str]
    bridges: Sequence[str]  # for each case; the cases of one bridge are held out together
    confirmed: Array  # for each case, how many times its diagnosis was confirmed
    goals: Sequence[str]
    experts: Sequence[str]
    opinions: TeacherScores

    @property
    def has_score(self) -> Mask:
        """The mask (cases, goals) of where a teacher gave a score."""
        has_score = np.zeros((len(self.cases), len(self.goals)), bool)
        has_score[self.opinions.case, self.opinions.goal] = True
        return has_score

    @property
    def scored(self) -> Mask:
        """The mask of the cases that have any score."""
        return np.bincount(self.opinions.case, minlength=len(self.cases)) > 0

    def bridges_of(self, cases: Mask) -> list[str]:
        """Return the sorted names of the bridges of these cases."""
        return sorted(set(compress(self.bridges, cases)))

    def without(self, cases: Mask) -> "TrainingData":
        """Return the same cases, without the scores and confirmations of `cases`."""
        return replace(
            self,
            confirmed=np.where(cases, 0, self.confirmed),
            opinions=self.opinions.only(~cases[self.opinions.case]),
        )


def folds(bridges: Sequence[str], count: int, seed: int) -> Index:
    """Return each case's fold. It depends on the bridges' names, not on the order of the rows."""
    names, bridge = np.unique(np.array(bridges, str), return_inverse=True)
    return np.random.default_rng(seed).permutation(len(names))[bridge] % count


def held_out(data: TrainingData, seed: int) -> Mask:
    """Return the cases of a quarter of the scored bridges, or none if there are too few."""
    scored = data.bridges_of(data.scored)
    if len(scored) < MIN_BRIDGES_TO_HOLD_OUT:
        return np.zeros(len(data.cases), bool)
    chosen = np.array(scored)[folds(scored, round(1 / HELD_OUT_FRACTION), seed) == 0]
    return np.isin(np.array(data.bridges), chosen)
