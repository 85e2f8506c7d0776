"""What teachers have said about bridges, as arrays."""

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
HELD_OUT_SHARE = 0.25


class TeacherScores(NamedTuple):
    """One entry for each score. `case`, `goal` and `expert` are positions in `TrainingData`."""

    case: Index
    goal: Index
    expert: Index
    score: Array
    shares: Array  # (opinions, 5)
    votes: Array  # how many experienced engineers the opinion counts for

    def only(self, kept: Mask) -> "TeacherScores":
        return TeacherScores(*(column[kept] for column in self))  # type: ignore[arg-type]


@dataclass(frozen=True)
class TrainingData:
    """`findings` are settled: forward rules, formulas and solvers have had their say."""

    findings: Findings
    cases: Sequence[str]
    bridges: Sequence[str]  # for each case; the cases of one bridge are held out together
    confirmed: Array  # for each case, how many times its diagnosis was confirmed
    goals: Sequence[str]
    experts: Sequence[str]
    opinions: TeacherScores

    @property
    def said(self) -> Mask:
        """(cases, goals): where there is an opinion."""
        said = np.zeros((len(self.cases), len(self.goals)), bool)
        said[self.opinions.case, self.opinions.goal] = True
        return said

    @property
    def scored(self) -> Mask:
        return np.bincount(self.opinions.case, minlength=len(self.cases)) > 0

    def bridges_of(self, cases: Mask) -> list[str]:
        return sorted(set(compress(self.bridges, cases)))

    def without(self, cases: Mask) -> "TrainingData":
        """The same cases, with nothing said of these."""
        return replace(
            self,
            confirmed=np.where(cases, 0, self.confirmed),
            opinions=self.opinions.only(~cases[self.opinions.case]),
        )


def folds(bridges: Sequence[str], count: int, seed: int) -> Index:
    """A fold for each case. It depends on the bridges' names, and not on the order of the rows."""
    names, bridge = np.unique(np.array(bridges, str), return_inverse=True)
    return np.random.default_rng(seed).permutation(len(names))[bridge] % count


def held_out(lessons: TrainingData, seed: int) -> Mask:
    """The cases of a quarter of the scored bridges, or none if there are too few."""
    scored = lessons.bridges_of(lessons.scored)
    if len(scored) < MIN_BRIDGES_TO_HOLD_OUT:
        return np.zeros(len(lessons.cases), bool)
    chosen = np.array(scored)[folds(scored, round(1 / HELD_OUT_SHARE), seed) == 0]
    return np.isin(np.array(lessons.bridges), chosen)
