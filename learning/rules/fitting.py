"""Fitting the rules' numbers: the maximum a posteriori values, with the authored ones as prior."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor

from spansage.engine.inference.evidence import Array
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.learning.classes.likelihood import ClassLikelihood
from spansage.learning.optimiser import Schedule, minimise
from spansage.learning.panel import Panel, weigh
from spansage.learning.rules.engine import DifferentiableEngine
from spansage.learning.rules.numbers import FittableNumbers
from spansage.learning.rules.parameters import Kind, TableKey
from spansage.learning.rules.rounding import readable_values
from spansage.learning.rules.terms import moved_knots
from spansage.learning.training_data import TrainingData

# The expected error of an authored parameter. A few cases cannot move it much further.
PRIOR_SCALE: dict[Kind, float] = {"peak": 6.0, "below": 2.5, "above": 2.5, "certainty": 0.06}
THRESHOLD_PRIOR_SCALE = 3.0
KNOT_PRIOR_SCALE = 0.7  # of the logarithm of the gap between two knots
MIN_CASES_FOR_TERMS = 30  # fewer cannot tell a term's place from the peaks of its rules

STAGES = (Schedule(40, 0.3), Schedule(30, 0.15), Schedule(30, 0.08))  # in prior scales
SOFTNESS = (3.0, 1.5, 0.5)  # points; at first, findings near the weakest link also learn
CLASS_STEPS = 2  # times the steps; classes say less than scores, and a step costs less
ORDER_PENALTY = 2.0  # per square point
HUBER_DELTA = 1.5  # standard deviations; beyond this the loss is linear
PRIOR_HUBER_DELTA = 0.3  # prior scales; the pull towards the authored value is strongest near this
PRIOR_TAIL_SCALE = 2.0  # prior scales; a larger change is penalised less
# Teachers are often stricter or milder over a whole stretch of a table. Its peaks share a trend
# round each of these levels, which a rule joins only as far as it has cases of its own.
TREND_LEVELS = np.array([10.0, 50.0, 90.0])
TREND_STD = 30.0


@dataclass(frozen=True)
class RuleFit:
    """The fitted value of each number, and the data behind it."""

    numbers: FittableNumbers
    values: Array
    panel: Panel
    support: dict[TableKey, Array]  # for each rule, the judged cases that it took part in
    cases: Array  # the same for each number
    shifts: Tensor  # the variables of the optimiser at its end
    likelihood: ClassLikelihood | None = None


def fit_rules(
    kb: KnowledgeBase,
    data: TrainingData,
    start: RuleFit | None = None,
    advance: Callable[[float], None] = lambda _: None,
) -> RuleFit:
    """Fit the numbers, from an earlier fit `start` if given. `advance` reports progress."""
    fitter = _Fitter(start.numbers if start else FittableNumbers(kb), data)
    stages = list(zip(STAGES, SOFTNESS, strict=True))
    if data.classes:
        stages = [(each._replace(steps=CLASS_STEPS * each.steps), soft) for each, soft in stages]
    elif start:
        fitter.shifts, stages = start.shifts.clone().requires_grad_(), stages[1:]
    panel = weigh(data, fitter.predicted(), judge_cases=False)
    for schedule, softness in stages:
        if len(data.opinions.score) or data.classes:
            fitter.optimise(panel, schedule, softness)
        panel = weigh(data, fitter.predicted())
        advance(1 / len(stages))
    numbers, shifts = fitter.numbers, fitter.shifts.detach()
    values = readable_values(numbers, fitter.values().detach().numpy(), fitter.evidence)
    return RuleFit(numbers, values, panel, fitter.support, fitter.evidence, shifts, fitter.classes)


class _Fitter:
    def __init__(self, numbers: FittableNumbers, data: TrainingData) -> None:
        self.kb, self.numbers, self.data = numbers.kb, numbers, data
        self.cases = np.flatnonzero(data.scored)
        findings = data.findings.take(self.cases)
        self.engine = DifferentiableEngine(
            self.kb, findings, data.goals, numbers.tables, numbers.knots
        )
        self.classes = ClassLikelihood(numbers, data.classes) if data.classes else None
        self.support = self._support()
        self.evidence = self._evidence()
        scales = (
            numbers.tables.by_kind(PRIOR_SCALE),
            np.full(len(numbers.thresholds.entries), THRESHOLD_PRIOR_SCALE),
            KNOT_PRIOR_SCALE * (self.evidence[numbers.of_knots] >= MIN_CASES_FOR_TERMS),
        )
        self.scale = np.concatenate(scales) * numbers.is_free
        self.trends = torch.from_numpy(self._trends())
        # In prior scales: each number's own shift, then each trend.
        self.shifts = torch.zeros(sum(self.trends.shape), dtype=torch.float64, requires_grad=True)

    def _trends(self) -> Array:
        """Return how far each number follows each trend, in the shape (numbers, trends)."""
        written: dict[bytes, Array] = {}  # tables that are written once have one trend
        for key, at in self.numbers.tables.of_table.items():
            own = written.setdefault(at[:, 0].tobytes(), np.zeros(len(self.scale)))
            np.add.at(own, at[:, 0], self.support.get(key, 0))
        joins = np.minimum(2 * np.reshape(list(written.values()), (-1, len(self.scale))).T, 1)
        # A peak that several tables share must not move more easily than one of a single table.
        joins /= np.maximum(np.linalg.norm(joins, axis=1, keepdims=True), 1)
        apart = (self.numbers.authored[:, None] - TREND_LEVELS) / TREND_STD
        return (joins[..., None] * np.exp(-(apart**2) / 2)[:, None]).reshape(len(joins), -1)

    def values(self) -> Tensor:
        numbers, (own, shared) = self.numbers, self.shifts.split(list(self.trends.shape))
        change = (own + self.trends @ shared) * torch.from_numpy(self.scale)
        moved = torch.from_numpy(numbers.authored) + change
        moved = moved.clamp(torch.from_numpy(numbers.lowest), torch.from_numpy(numbers.highest))
        knots = [
            moved_knots(group, change[numbers.of_knots][group.at])
            if self.scale[numbers.of_knots][group.at].any()
            else torch.from_numpy(group.values)
            for group in numbers.knots.groups
        ]
        return torch.cat([moved[: numbers.of_knots.start], *knots])

    def scores(self, values: Tensor) -> Tensor:
        knots = values[self.numbers.of_knots] if self.scale[self.numbers.of_knots].any() else None
        judged = self.engine(values.float(), knots)  # quicker, and ample for rounded numbers
        return torch.stack([judged[goal].score for goal in self.data.goals], dim=1)

    def predicted(self) -> Array:
        scores = np.full((len(self.data.cases), len(self.data.goals)), np.nan)
        if len(self.cases):
            with torch.no_grad():
                scores[self.cases] = self.scores(self.values()).numpy()
        return scores

    def optimise(self, panel: Panel, schedule: Schedule, softness: float) -> None:
        target = torch.from_numpy(np.nan_to_num(panel.consensus.score[self.cases]))
        inverse_std = torch.from_numpy(np.sqrt(panel.precision[self.cases]))
        better, worse = torch.from_numpy(self.numbers.pairs.T.copy())

        def loss() -> Tensor:
            values = self.values()
            spaced = values + torch.from_numpy(self.numbers.spacing)
            disorder = (spaced[worse] - spaced[better]).clamp(min=0)
            prior_loss = _pseudo_huber(self.shifts, PRIOR_HUBER_DELTA) / PRIOR_TAIL_SCALE
            total = PRIOR_TAIL_SCALE * prior_loss.log1p().sum()
            total = total + ORDER_PENALTY * disorder.square().sum()
            if len(self.cases):
                residuals = (self.scores(values) - target) * inverse_std
                total = total + HUBER_DELTA * _pseudo_huber(residuals, HUBER_DELTA).sum()
            return total + self.classes.loss(values, softness) if self.classes else total

        own = [self.classes.parameters] if self.classes else []
        minimise([self.shifts, *own], loss, schedule)

    def _support(self) -> dict[TableKey, Array]:
        has_score = self.data.has_score[self.cases]
        behind = [set(self.kb.goals_behind([goal])) for goal in self.data.goals]
        support = self.classes.margins.support() if self.classes else {}
        for key in self.engine.tables:
            cases = np.count_nonzero(has_score[:, [key[0] in goals for goals in behind]], axis=1)
            support[key] = support.get(key, 0) + self.engine.rule_weights(key, cases > 0)
        return support

    def _evidence(self) -> Array:
        """Return the number of judged cases in which each number took part."""
        numbers, cases = self.numbers, np.zeros(len(self.numbers.authored))
        for (goal, name), counts in self.support.items():
            # A number that a rule takes twice, as for both its widths, has the rule's cases once.
            for positions, count in zip(numbers.tables.of_table[goal, name], counts, strict=True):
                cases[positions] += count
        for group in numbers.knots.groups:
            cases[numbers.of_knots][group.at] = sum(map(self._cases_with, group.facts))
        if self.classes:
            owner, rows = self.classes.margins.owner, self.classes.margins.rule_rows
            cases[numbers.of_thresholds] = [
                len({case for name in each.rules for case in owner[rows.get(name, [])]})
                for each in numbers.thresholds.entries
            ]
        return cases

    def _cases_with(self, fact: str) -> float:
        """Return the judged cases of the most used table that reads a fact."""
        return max(
            (
                np.sum(self.support.get((name, table.id), 0))
                for name, goal in self.kb.goals.items()
                for table in goal.tables
                if fact in table.inputs
            ),
            default=0,
        )


def _pseudo_huber(values: Tensor, delta: float) -> Tensor:
    """Return |value|, smoothed to a parabola near zero."""
    return (values.square() + delta**2).sqrt() - delta
