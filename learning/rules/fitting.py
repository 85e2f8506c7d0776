"""Fitting the numbers to the teachers: the most probable values, given the authored ones."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor

from spansage.engine.checks.tables.axes import Axes
from spansage.engine.inference.evidence import Array
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.learning.descent import Schedule, descend
from spansage.learning.panel import Panel, weigh
from spansage.learning.rules import order
from spansage.learning.rules.engine import DifferentiableEngine
from spansage.learning.rules.parameters import Kind, RuleParameters, TableKey
from spansage.learning.training_data import Index, TrainingData

# How far an authored number is expected to be out. Thin data cannot move it much further.
PRIOR_SCALE: dict[Kind, float] = {"peak": 6.0, "below": 2.5, "above": 2.5, "certainty": 0.06}
# Smaller changes are dropped, so that the diff shows only what matters.
MIN_CHANGE: dict[Kind, float] = {"peak": 1.0, "below": 2.0, "above": 2.0, "certainty": 0.02}
PER_UNIT: dict[Kind, float] = {"peak": 1, "below": 1, "above": 1, "certainty": 100}  # rounding
# No table is fitted into silence, or into a Π narrower than the grid of soundness.
LOWEST: dict[Kind, float] = {"peak": 0.0, "below": 10.0, "above": 10.0, "certainty": 0.05}
HIGHEST: dict[Kind, float] = {"peak": 100.0, "below": 1000.0, "above": 1000.0, "certainty": 1.0}

STAGES = (Schedule(40, 0.3), Schedule(30, 0.15), Schedule(30, 0.08))  # sizes in leeways
ORDER_STIFFNESS = 2.0  # per square point
HUBER_DELTA = 1.5  # standard deviations; a larger miss pulls no harder
SPARSE_WITHIN = 0.3  # leeways; the pull towards the authored value is strongest near this
FORGIVEN_BEYOND = 2.0  # leeways; a change that the data has proved is pulled back less
# Teachers are often stricter or milder over a whole stretch of a table. Its peaks share a trend
# round each of these levels, which a rule joins only as far as it has cases of its own.
TREND_LEVELS = np.array([10.0, 50.0, 90.0])
TREND_REACH = 30.0


@dataclass(frozen=True)
class RuleFit:
    numbers: RuleParameters
    values: Array
    panel: Panel
    support: dict[TableKey, Array]  # for each rule, the scored cases that it took part in
    shifts: Tensor  # where the descent ended


def fit_rules(
    kb: KnowledgeBase,
    lessons: TrainingData,
    start: RuleFit | None = None,
    advance: Callable[[float], None] = lambda _: None,
) -> RuleFit:
    """`start` is a fit to most of the same lessons. `advance` is told each share of work done."""
    fitter, stages = _Fitter(kb, lessons), STAGES[1:] if start else STAGES
    if start:
        fitter.shifts = start.shifts.clone().requires_grad_()
    panel = weigh(lessons, fitter.predicted(), judge_cases=False)
    for schedule in stages:
        if len(lessons.opinions.score):
            fitter.descend(panel, schedule)
        panel = weigh(lessons, fitter.predicted())
        advance(1 / len(stages))
    values = fitter.readable_values()
    return RuleFit(fitter.numbers, values, panel, fitter.support, fitter.shifts.detach())


class _Fitter:
    def __init__(self, kb: KnowledgeBase, lessons: TrainingData) -> None:
        self.kb, self.lessons, self.cases = kb, lessons, np.flatnonzero(lessons.scored)
        self.engine = DifferentiableEngine(kb, lessons.findings.take(self.cases), lessons.goals)
        self.numbers = numbers = self.engine.numbers
        # Every table counts here: one that is not scored may share a number with one that is.
        self.pairs = order.ordered_positions(kb, numbers)
        self.lowest = np.minimum(numbers.by_kind(LOWEST), numbers.authored)
        self.highest = numbers.by_kind(HIGHEST)
        self.leeway = numbers.by_kind(PRIOR_SCALE) * [
            number.is_written for number in numbers.entries
        ]
        self.support = self._support()
        self.trends = torch.from_numpy(self._trends())
        # In leeways: each number's own shift, then each trend.
        self.shifts = torch.zeros(sum(self.trends.shape), dtype=torch.float64, requires_grad=True)

    def _trends(self) -> Array:
        """(numbers, trends): how far each number follows each trend."""
        trends = np.zeros((len(self.leeway), len(self.support), len(TREND_LEVELS)))
        for position, (key, cases) in enumerate(self.support.items()):
            peaks = self.numbers.of_table[key][:, 0]
            apart = (self.numbers.authored[peaks, None] - TREND_LEVELS) / TREND_REACH
            trends[peaks, position] = np.exp(-(apart**2) / 2) * np.minimum(2 * cases, 1)[:, None]
        return trends.reshape(len(trends), -1)

    def values(self) -> Tensor:
        own, shared = self.shifts.split(list(self.trends.shape))
        change = (own + self.trends @ shared) * torch.from_numpy(self.leeway)
        moved = torch.from_numpy(self.numbers.authored) + change
        return moved.clamp(torch.from_numpy(self.lowest), torch.from_numpy(self.highest))

    def scores(self, values: Tensor) -> Tensor:
        judged = self.engine(values.float())  # quicker, and ample for numbers that get rounded
        return torch.stack([judged[goal].score for goal in self.lessons.goals], dim=1)

    def predicted(self) -> Array:
        scores = np.full((len(self.lessons.cases), len(self.lessons.goals)), np.nan)
        if len(self.cases):
            with torch.no_grad():
                scores[self.cases] = self.scores(self.values()).numpy()
        return scores

    def descend(self, panel: Panel, schedule: Schedule) -> None:
        target = torch.from_numpy(np.nan_to_num(panel.consensus.score[self.cases]))
        sharpness = torch.from_numpy(np.sqrt(panel.precision[self.cases]))
        better, worse = torch.from_numpy(self.pairs.T.copy())

        def loss() -> Tensor:
            values = self.values()
            misses = (self.scores(values) - target) * sharpness
            disorder = (values[worse] - values[better]).clamp(min=0)
            strayed = _pseudo_huber(self.shifts, SPARSE_WITHIN) / FORGIVEN_BEYOND
            return (
                HUBER_DELTA * _pseudo_huber(misses, HUBER_DELTA).sum()
                + FORGIVEN_BEYOND * strayed.log1p().sum()
                + ORDER_STIFFNESS * disorder.square().sum()
            )

        descend([self.shifts], loss, schedule)

    def readable_values(self) -> Array:
        """Rounded, in order, and as authored wherever the change is slight."""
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
        """The peaks of each table in which a worse finding newly gives a better result."""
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
        values = np.where(
            change != 0, np.round((authored + change) * per_unit) / per_unit, authored
        )
        return order.lower_into_order(values, self.pairs)

    def _support(self) -> dict[TableKey, Array]:
        said = self.lessons.said[self.cases]
        behind = [set(self.kb.goals_behind([goal])) for goal in self.lessons.goals]
        return {
            key: said[:, [key[0] in goals for goals in behind]].any(axis=1) @ table.rule_weights
            for key, table in self.engine.tables.items()
        }


def _pseudo_huber(values: Tensor, within: float) -> Tensor:
    """|value|, rounded off to a parabola near zero."""
    return (values.square() + within**2).sqrt() - within
