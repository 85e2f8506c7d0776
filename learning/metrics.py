"""How far the rules and the model are from the teachers, and who contradicts the rest."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from spansage.engine.inference import evidence
from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.inference.goals import evaluate_goals
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.learning import grades
from spansage.learning.panel import TeacherWeight, own_scatter
from spansage.learning.training_data import TrainingData
from spansage.learning.training_run import TrainingRun

# A rise in error that is smaller than this, in points, is not "worse". The model is allowed
# what it loses merely by imitating the rules.
RULES_SLACK = 0.05
MODEL_SLACK = 1.0


@dataclass(frozen=True)
class ErrorMetrics:
    """Mean absolute differences from the teachers' consensus, in points; NaN without cases."""

    cases: int
    before: float
    rules: float
    neuro: float
    experts: float  # of one expert from the mean of the others
    distance_before: float  # between five-grade shares, by total variation
    distance_neuro: float

    @property
    def rules_are_worse(self) -> bool:
        return self.rules > self.before + RULES_SLACK

    @property
    def model_is_worse(self) -> bool:
        return self.neuro > self.before + MODEL_SLACK


@dataclass(frozen=True)
class TeacherAgreement:
    """An expert or a case, and how its scores stand to the rest. `gap` is a root mean square."""

    name: str
    scores: int
    bias: float
    gap: float
    weight: float


class ModelComparison:
    """On the held-out cases by the trial that never saw them; without any, on all the cases."""

    def __init__(self, kb: KnowledgeBase, lessons: TrainingData, course: TrainingRun) -> None:
        learned, panel = course.trial or course.final, course.final.fit.panel
        cases = course.held if course.trial else lessons.scored
        self.lessons, self.consensus = lessons, panel.consensus
        self.counted = lessons.said & cases[:, None]
        before = evaluate_goals(kb, lessons.findings, lessons.goals)
        after = evaluate_goals(learned.kb, lessons.findings, lessons.goals)
        judged = learned.model.judge(lessons.findings, lessons.goals)
        self.before, self.rules, self.neuro = (self._scores(x) for x in (before, after, judged))
        self._shares = {
            goal: (evidence.grades(before[goal].membership), judged[goal].shares)
            for goal in lessons.goals
        }
        self._scatter = own_scatter(lessons, panel.experts.weight, cases)

    def _scores(self, states: Mapping[str, Any]) -> Array:
        """(cases, goals)."""
        scores = [states[goal].score for goal in self.lessons.goals]
        return np.reshape(scores, self.counted.shape[::-1]).T

    def errors(self, goals: Sequence[str]) -> ErrorMetrics:
        chosen = np.isin(self.lessons.goals, goals)
        counted = self.counted & chosen
        distances = np.zeros((2, *counted.shape))
        for position, goal in enumerate(self.lessons.goals):
            taught = self.consensus.shares[:, position]
            distances[..., position] = grades.distance(np.array(self._shares[goal]), taught)
        misses = np.abs(np.array([self.before, self.rules, self.neuro]) - self.consensus.score)
        before, rules, neuro, *apart = (self._mean(x, counted) for x in (*misses, *distances))
        scatter = self._scatter[chosen[self.lessons.opinions.goal] & ~np.isnan(self._scatter)]
        experts = float(scatter.mean()) if scatter.size else np.nan
        return ErrorMetrics(int(counted.any(axis=1).sum()), before, rules, neuro, experts, *apart)

    def _mean(self, values: Array, counted: Mask) -> float:
        """What only a contradictory expert has said counts as little here as in training."""
        weights = np.minimum(self.consensus.votes[counted], 1)
        return float(np.average(values[counted], weights=weights)) if counted.any() else np.nan


def teacher_agreements(names: Sequence[str], standing: TeacherWeight) -> list[TeacherAgreement]:
    """The most contradictory first."""
    teachers = [
        TeacherAgreement(name, int(count), *map(float, figures))
        for name, count, *figures in zip(names, *standing, strict=True)
        if count
    ]
    return sorted(teachers, key=lambda teacher: (teacher.weight, teacher.name))
