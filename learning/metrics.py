"""The errors of the rules and the model against the teachers, and the outlying teachers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from spansage.engine.inference import evidence
from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.learning import grades
from spansage.learning.members import goal_states
from spansage.learning.neuro.model import NetworkOutput
from spansage.learning.panel import TeacherWeight, leave_one_out_errors
from spansage.learning.training_data import TrainingData
from spansage.learning.training_run import TrainingRun

# A rise in error that is smaller than this, in points, is not "worse". The model's tolerance
# covers its error in approximating the rules.
RULES_TOLERANCE = 0.05
MODEL_TOLERANCE = 1.0


@dataclass(frozen=True)
class ErrorMetrics:
    """Mean absolute errors against the teachers' consensus, in points; NaN where there is none."""

    cases: int
    before: float
    rules: float
    neuro: float
    experts: float  # of one expert from the mean of the others
    distance_before: float  # between five-grade shares, by total variation
    distance_neuro: float

    @property
    def rules_are_worse(self) -> bool:
        """Whether the updated rules have a larger error than the original rules."""
        return self.rules > self.before + RULES_TOLERANCE

    @property
    def model_is_worse(self) -> bool:
        """Whether the neuro-fuzzy model has a larger error than the original rules."""
        return self.neuro > self.before + MODEL_TOLERANCE


@dataclass(frozen=True)
class TeacherAgreement:
    """How an expert's or a case's scores differ from the rest. `gap` is a root mean square."""

    name: str
    scores: int
    bias: float
    gap: float
    weight: float


class ModelComparison:
    """The old rules, new rules and model, compared on the held-out cases, or else on all cases."""

    def __init__(self, kb: KnowledgeBase, data: TrainingData, run: TrainingRun) -> None:
        self.is_held_out, panel = bool(run.held.any()), run.final.fit.panel
        learned = run.trial if run.trial and self.is_held_out else run.final
        cases = run.held if self.is_held_out else data.scored
        self.data, self.consensus = data, panel.consensus
        self.counted = data.has_score & cases[:, None]
        before = goal_states(kb, data.findings, data.goals)
        after = goal_states(learned.kb, data.findings, data.goals)
        nothing = np.full((len(data.cases), len(grades.CENTRES)), np.nan)
        judged = dict.fromkeys(data.goals, NetworkOutput(nothing, cases, cases))
        if learned.model:
            judged = learned.model.judge(data.findings, data.goals)
        self.before, self.rules, self.neuro = (self._scores(x) for x in (before, after, judged))
        self._shares = {
            goal: (evidence.grades(before[goal].membership), judged[goal].shares)
            for goal in data.goals
        }
        self._scatter = leave_one_out_errors(data, panel.experts.weight, cases)

    def _scores(self, states: Mapping[str, Any]) -> Array:
        """Return the scores in the shape (cases, goals)."""
        scores = [states[goal].score for goal in self.data.goals]
        return np.reshape(scores, self.counted.shape[::-1]).T

    def errors(self, goals: Sequence[str]) -> ErrorMetrics:
        """Return the mean absolute errors over these goals."""
        chosen = np.isin(self.data.goals, goals)
        counted = self.counted & chosen
        distances = np.zeros((2, *counted.shape))
        for position, goal in enumerate(self.data.goals):
            target = self.consensus.shares[:, position]
            distances[..., position] = grades.distance(np.array(self._shares[goal]), target)
        errors = np.abs(np.array([self.before, self.rules, self.neuro]) - self.consensus.score)
        before, rules, neuro, *apart = (self._mean(x, counted) for x in (*errors, *distances))
        scatter = self._scatter[chosen[self.data.opinions.goal] & ~np.isnan(self._scatter)]
        experts = float(scatter.mean()) if scatter.size else np.nan
        return ErrorMetrics(int(counted.any(axis=1).sum()), before, rules, neuro, experts, *apart)

    def _mean(self, values: Array, counted: Mask) -> float:
        """Return the weighted mean. An outlying expert counts as little here as in training."""
        weights = np.minimum(self.consensus.votes[counted], 1)
        return float(np.average(values[counted], weights=weights)) if counted.any() else np.nan


def teacher_agreements(names: Sequence[str], weights: TeacherWeight) -> list[TeacherAgreement]:
    """Return the agreement of each teacher, the lowest weight first."""
    teachers = [
        TeacherAgreement(name, int(count), *map(float, figures))
        for name, count, *figures in zip(names, *weights, strict=True)
        if count
    ]
    return sorted(teachers, key=lambda teacher: (teacher.weight, teacher.name))
