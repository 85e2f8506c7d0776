"""The training data: the teachers' scores and classes of bridges, as arrays."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.inference.findings import Findings, Interval, Members
from spansage.engine.language.knowledge import KnowledgeBase

Index = NDArray[np.int64]

NO_EXPERT = -1
MIN_BRIDGES_TO_HOLD_OUT = 8
HELD_OUT_FRACTION = 0.25
MIN_CLASSES_WITH_EMERGENCY = 4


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
class ClassData:
    """One entry for each class that was given. `findings` include the derived facts."""

    findings: Findings
    cases: Sequence[str]
    bridges: Sequence[str]
    labels: Index  # positions in the knowledge base's classes
    votes: Array
    teacher: Index  # positions in `teachers`, or NO_EXPERT
    teachers: Sequence[str]  # inspectors or offices

    def only(self, selected: Mask) -> "ClassData":
        """Return the selected entries."""
        return ClassData(
            self.findings.take(np.flatnonzero(selected)),
            list(compress(self.cases, selected)),
            list(compress(self.bridges, selected)),
            self.labels[selected],
            self.votes[selected],
            self.teacher[selected],
            self.teachers,
        )


def teacher_positions(names: Sequence[str | None]) -> tuple[Index, list[str]]:
    """Return the position of each name among the sorted ones, or NO_EXPERT, and those names."""
    teachers = sorted(set(filter(None, names)))
    positions: dict[str | None, int] = {name: i for i, name in enumerate(teachers)}
    return np.array([positions.get(name, NO_EXPERT) for name in names], np.int64), teachers


def joined_classes(parts: Sequence[ClassData]) -> ClassData | None:
    """Return the entries of all the parts, or None if there are none."""
    if len(parts := [part for part in parts if len(part.labels)]) < 2:
        return parts[0] if parts else None
    return ClassData(
        _joined_findings([part.findings for part in parts]),
        [name for part in parts for name in part.cases],
        [name for part in parts for name in part.bridges],
        np.concatenate([part.labels for part in parts]),
        np.concatenate([part.votes for part in parts]),
        *teacher_positions([[*part.teachers, None][i] for part in parts for i in part.teacher]),
    )


def _joined_findings(parts: Sequence[Findings]) -> Findings:
    joined = Findings(sum(part.count for part in parts))
    for name in dict.fromkeys(name for part in parts for name in part):
        joined[name] = Interval(*np.hstack([part[name] for part in parts]))
    starts = np.cumsum([0, *(part.count for part in parts)])
    if members := [
        (p.members, start) for p, start in zip(parts, starts, strict=False) if p.members
    ]:
        joined.members = Members(
            _joined_findings([each.findings for each, _ in members]),
            np.concatenate([each.owner + start for each, start in members]),
            np.concatenate([each.ids for each, _ in members]),
        )
    return joined


def learned_classes(kb: KnowledgeBase) -> int:
    """Return how many classes learning tells apart, from the mildest.

    The severest of four or more is an emergency. It is too rare and too grave to be fitted, and
    counts as the class under it.
    """
    return len(kb.classes) - (len(kb.classes) >= MIN_CLASSES_WITH_EMERGENCY)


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
    classes: ClassData | None = None  # with cases of their own

    @classmethod
    def of_classes(cls, classes: ClassData | None) -> "TrainingData":
        """Return training data that has no scores."""
        nobody, nothing = np.zeros(0, np.int64), np.zeros(0)
        opinions = TeacherScores(nobody, nobody, nobody, nothing, np.zeros((0, 5)), nothing)
        return cls(Findings(0), [], [], nothing, [], [], opinions, classes)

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
    return np.isin(np.array(data.bridges, str), held_out_bridges(data, seed))


def held_out_bridges(data: TrainingData, seed: int) -> list[str]:
    """Return a quarter of the bridges that have a score, and of those that have only a class."""
    scored = data.bridges_of(data.scored)
    classed = sorted(set(data.classes.bridges if data.classes else ()) - set(scored))
    return [
        name
        for names in (scored, classed)
        if len(names) >= MIN_BRIDGES_TO_HOLD_OUT
        for name in compress(names, folds(names, round(1 / HELD_OUT_FRACTION), seed) == 0)
    ]
