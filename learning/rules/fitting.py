"""Fitting the rule parameters: the maximum a posteriori values, with the authored ones as prior."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor

from spansage.engine.checks.tables.axes import Axes
from spansage.engine.inference.evidence import Array
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.learning.optimiser import Schedule, minimise
from spansage.learning.panel import Panel, weigh
from spansage.learning.rules import order
from spansage.learning.rules.engine import DifferentiableEngine
from spansage.learning.rules.parameters import Kind, RuleParameters, TableKey
from spansage.learning.training_data import Index, TrainingData

# The expected error of an authored parameter. A few cases cannot move it much further.
PRIOR_SCALE: dict[Kind, float] = {"peak": 6.0, "below": 2.5, "above": 2.5, "certainty": 0.06}
# Smaller changes are dropped, so that the diff shows only what matters.
MIN_CHANGE: dict[Kind, float] = {"peak": 1.0, "below": 2.0, "above": 2.0, "certainty": 0.02}
PER_UNIT: dict[Kind, float] = {"peak": 1, "below": 1, "above": 1, "certainty": 100}  # rounding
# Fitting must not switch a table off, or make a Π narrower than the grid of soundness.
MIN_VALUE: dict[Kind, float] = {"peak": 0.0, "below": 10.0, "above": 10.0, "certainty": 0.05}
MAX_VALUE: dict[Kind, float] = {"peak": 100.0, "below": 1000.0, "above": 1000.0, "certainty": 1.0}

STAGES = (Schedule(40, 0.3), Schedule(30, 0.15), Schedule(30, 0.08))  # in prior scales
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
    """The fitted value of each rule parameter, and the data behind it."""

    numbers: RuleParameters
    values: Array
    panel: Panel
    support: dict[TableKey, Array]  # for each rule, the scored cases that it took part in
    shifts: Tensor  # the variables of the optimiser at its end


def fit_rules(
    kb: KnowledgeBase,
    data: TrainingData,
    start: RuleFit | None = None,
    advance: Callable[[float], None] = lambda _: None,
) -> RuleFit:
    """Fit the parameters, from an earlier fit `start` if given. `advance` reports progress."""
    fitter, stages = _Fitter(kb, data), STAGES[1:] if start else STAGES
    if start:
        fitter.shifts = start.shifts.clone().requires_grad_()
    panel = weigh(data, fitter.predicted(), judge_cases=False)
    for schedule in stages:
        if len(data.opinions.score):
            fitter.optimise(panel, schedule)
        panel = weigh(data, fitter.predicted())
        advance(1 / len(stages))
    values = fitter.readable_values()
    return RuleFit(fitter.numbers, values, panel, fitter.support, fitter.shifts.detach())


class _Fitter:
    def __init__(self, kb: KnowledgeBase, data: TrainingData) -> None:
        self.kb, self.data, self.cases = kb, data, np.flatnonzero(data.scored)
        self.engine = DifferentiableEngine(kb, data.findings.take(self.cases), data.goals)
        self.numbers = numbers = self.engine.numbers
        # Every table counts here: one that is not scored may share a number with one that is.
        self.pairs = order.ordered_positions(kb, numbers)
        is_free = np.array([number.is_free for number in numbers.entries])
        lowest = np.minimum(numbers.by_kind(MIN_VALUE), numbers.authored)
        lowest, highest = np.where(is_free, [lowest, numbers.by_kind(MAX_VALUE)], numbers.authored)
        # A peak that may not move is also a limit to those that are in order with it.
        self.lowest = -order.lower_into_order(-lowest, self.pairs[:, ::-1])
        self.highest = order.lower_into_order(highest, self.pairs)
        self.scale = numbers.by_kind(PRIOR_SCALE) * is_free
        self.support = self._support()
        self.trends = torch.from_numpy(self._trends())
        # In prior scales: each parameter's own shift, then each trend.
        self.shifts = torch.zeros(sum(self.trends.shape), dtype=torch.float64, requires_grad=True)

    def _trends(self) -> Array:
        """Return how far each parameter follows each trend, in the shape (parameters, trends)."""
        written: dict[bytes, Array] = {}  # tables that are written once have one trend
        for key, cases in self.support.items():
            peaks = self.numbers.of_table[key][:, 0]
            np.add.at(written.setdefault(peaks.tobytes(), np.zeros(len(self.scale))), peaks, cases)
        joins = np.minimum(2 * np.reshape(list(written.values()), (-1, len(self.scale))).T, 1)
        # A peak that several tables share must not move more easily than one of a single table.
        joins /= np.maximum(np.linalg.norm(joins, axis=1, keepdims=True), 1)
        apart = (self.numbers.authored[:, None] - TREND_LEVELS) / TREND_STD
        return (joins[..., None] * np.exp(-(apart**2) / 2)[:, None]).reshape(len(joins), -1)

    def values(self) -> Tensor:
        own, shared = self.shifts.split(list(self.trends.shape))
        change = (own + self.trends @ shared) * torch.from_numpy(self.scale)
        moved = torch.from_numpy(self.numbers.authored) + change
        return moved.clamp(torch.from_numpy(self.lowest), torch.from_numpy(self.highest))

    def scores(self, values: Tensor) -> Tensor:
        judged = self.engine(values.float())  # quicker, and ample for numbers that get rounded
        return torch.stack([judged[goal].score for goal in self.data.goals], dim=1)

    def predicted(self) -> Array:
        scores = np.full((len(self.data.cases), len(self.data.goals)), np.nan)
        if len(self.cases):
            with torch.no_grad():
                scores[self.cases] = self.scores(self.values()).numpy()
        return scores

    def optimise(self, panel: Panel, schedule: Schedule) -> None:
        target = torch.from_numpy(np.nan_to_num(panel.consensus.score[self.cases]))
        inverse_std = torch.from_numpy(np.sqrt(panel.precision[self.cases]))
        better, worse = torch.from_numpy(self.pairs.T.copy())

        def loss() -> Tensor:
            values = self.values()
            residuals = (self.scores(values) - target) * inverse_std
            disorder = (values[worse] - values[better]).clamp(min=0)
            prior_loss = _pseudo_huber(self.shifts, PRIOR_HUBER_DELTA) / PRIOR_TAIL_SCALE
            return (
                HUBER_DELTA * _pseudo_huber(residuals, HUBER_DELTA).sum()
                + PRIOR_TAIL_SCALE * prior_loss.log1p().sum()
                + ORDER_PENALTY * disorder.square().sum()
            )

        minimise([self.shifts], loss, schedule)

    def readable_values(self) -> Array:
        """Return the values rounded, in order, and as authored wherever the change is slight."""
        authored = self.numbers.authored
        change = order.put_in_order(self.values().detach().numpy(), self.pairs) - authored
        change[np.abs(change) < self.numbers.by_kind(MIN_CHANGE)] = 0
        # A table that no longer passes the check gives back a quarter of its change at a time.
        while risen := list(self._risen(values := self._rounded(change))):
            positions = np.concatenate(risen)
            if not change[positions].any():  # it was moved by a number that it shares
                positions = np.arange(len(change))
            change[positions] *= 0.75 * (np.abs(change[positions]) > 0.5)
        return values

    def _risen(self, values: Array) -> Iterator[Index]:
        """Yield the peaks of each table in which a worse finding newly gives a better result."""
        axes = Axes(self.kb)
        for name, goal in self.kb.goals.items():
            for table in goal.tables:
                peaks = self.numbers.of_table[name, table.id][:, 0]
                old, new = self.numbers.authored[peaks], values[peaks]
                rises = order.rises(goal, table, new, axes) if (new != old).any() else 0
                if rises and rises > order.rises(goal, table, old, axes):
                    yield peaks

    def _rounded(self, change: Array) -> Array:
        authored, per_unit = self.numbers.authored, self.numbers.by_kind(PER_UNIT)
        rounded = np.round((authored + change) * per_unit) / per_unit
        rounded = rounded.clip(self.lowest, self.highest)
        return order.lower_into_order(np.where(change != 0, rounded, authored), self.pairs)

    def _support(self) -> dict[TableKey, Array]:
        has_score = self.data.has_score[self.cases]
        behind = [set(self.kb.goals_behind([goal])) for goal in self.data.goals]
        support = {}
        for key in self.engine.tables:
            cases = np.count_nonzero(has_score[:, [key[0] in goals for goals in behind]], axis=1)
            support[key] = self.engine.rule_weights(key, cases > 0)
        return support


def _pseudo_huber(values: Tensor, delta: float) -> Tensor:
    """Return |value|, smoothed to a parabola near zero."""
    return (values.square() + delta**2).sqrt() - delta
