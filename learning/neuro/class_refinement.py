"""Refining the neuro-fuzzy model on classes, by the ordinal likelihood of the rules' fit.

Where the model scores a goal some points under the rules, its weakest link is taken to be as many
points lower. So the model starts at the rules' classes, and learns what they miss.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import torch
from scipy.special import logit
from torch import Tensor

from spansage.engine.inference.calibration import MAX_MARGIN, severe_probability
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.inference.findings import Findings
from spansage.engine.inference.goals import evaluate_goals
from spansage.learning.classes.likelihood import ClassLikelihood
from spansage.learning.classes.margins import ClassMargins
from spansage.learning.neuro.model import NetworkInput, NeuroModel
from spansage.learning.neuro.training import grade_loss, score_of_shares
from spansage.learning.optimiser import Schedule, minimise
from spansage.learning.rules.numbers import FittableNumbers
from spansage.learning.training_data import (
    MIN_BRIDGES_TO_HOLD_OUT,
    ClassData,
    Index,
    folds,
    learned_classes,
)

SCHEDULE = Schedule(60, 0.01)
SOFTNESS = 2.0  # points
REHEARSAL_VOTES = 300.0  # the weight of the first knowledge of each goal
REHEARSAL_BATCH = 96
FRACTIONS = (0.0, 0.25, 0.5, 0.75, 1.0)


class _GoalRows(NamedTuple):
    """The distinct inputs of a goal, the rows that have each, and their score by the rules."""

    inputs: NetworkInput
    rows: Index
    distinct: Index
    rules_score: Tensor


def class_goals(margins: ClassMargins) -> list[str]:
    """Return the goals whose tables take part in the classes of these cases."""
    return list(dict.fromkeys(goal for goal, _ in margins.tables))


class ScoreOffsets:
    """How far the model scores each goal above the rules, in the rows of some cases."""

    def __init__(self, model: NeuroModel, margins: ClassMargins) -> None:
        self.model, self.margins, self.goals = model, margins, dict[str, _GoalRows]()
        for name in class_goals(margins):
            rows = margins.rows_with(name)
            findings = margins.rows.take(rows)
            inputs = _inputs(model, name, findings)
            state = evaluate_goals(model.kb, findings, [name])[name]
            known = np.flatnonzero(inputs.known & state.known)
            both = torch.cat(inputs[:2], dim=1).numpy()[known]
            _, first, distinct = np.unique(both, axis=0, return_index=True, return_inverse=True)
            if len(known):
                score = torch.from_numpy(state.score[known])
                self.goals[name] = _GoalRows(inputs.of(known[first]), rows[known], distinct, score)

    def __call__(self) -> Tensor:
        """Return the offsets in the shape (goals, rows), with gradients."""
        names = list(self.model.kb.goals)
        offsets = torch.zeros(len(names), self.margins.rows.count, dtype=torch.float64)
        for name, own in self.goals.items():
            shares = self.model.goals[name].consequents.blend(*own.inputs[:2])
            score = score_of_shares(shares).double()[own.distinct]
            offsets[names.index(name), own.rows] = score - own.rules_score
        return offsets


def _inputs(model: NeuroModel, goal: str, findings: Findings) -> NetworkInput:
    children = model.judge(findings, model.kb.goals[goal].children)
    return model.goals[goal].inputs_for(findings, children)


def refine_on_classes(
    model: NeuroModel,
    likelihood: ClassLikelihood,
    values: Tensor,
    data: ClassData,
    synthetic: Findings,
    rng: np.random.Generator,
    advance: Callable[[float], None] = lambda _: None,
) -> None:
    """Train the networks under the verdict's goals, and keep as much of the change as helps.

    That is measured on a quarter of the bridges; with too few, the networks stay as they are.
    """
    offsets = ScoreOffsets(model, likelihood.margins)
    if not offsets.goals or len(set(data.bridges)) < MIN_BRIDGES_TO_HOLD_OUT:
        advance(1)
        return
    weights = [w for name in offsets.goals for w in model.goals[name].consequents.parameters()]
    first, rehearsal = [w.detach().clone() for w in weights], _rehearsal(offsets, synthetic, rng)

    def train(cases: Mask) -> list[Tensor]:
        _set(weights, first, first, 0)
        taught = torch.from_numpy(cases)
        minimise(
            weights,
            lambda: likelihood.losses(values, SOFTNESS, offsets())[taught].sum() + rehearsal(),
            SCHEDULE,
        )
        advance(0.5)
        return [w.detach().clone() for w in weights]

    tested = folds(data.bridges, 4, int(rng.integers(2**32))) == 0
    trial, losses = train(~tested), []
    for fraction in FRACTIONS:
        _set(weights, first, trial, fraction)
        losses.append(likelihood.losses(values, SOFTNESS, offsets())[tested].sum().item())
    _set(weights, first, train(tested | True), FRACTIONS[int(np.argmin(losses))])


def _rehearsal(
    offsets: ScoreOffsets, synthetic: Findings, rng: np.random.Generator
) -> Callable[[], Tensor]:
    """Return the loss of forgetting the first knowledge, on a new batch at each call."""
    lessons = []
    for name in offsets.goals:
        network, inputs = offsets.model.goals[name], _inputs(offsets.model, name, synthetic)
        if inputs.known.any():
            lessons.append((network, inputs, torch.tensor(network.judge(inputs).shares).float()))

    def loss() -> Tensor:
        total = torch.zeros(())
        for network, inputs, shares in lessons:
            cases = rng.choice(np.flatnonzero(inputs.known), REHEARSAL_BATCH)
            now = network.consequents.blend(*inputs.of(cases)[:2])
            total = total + REHEARSAL_VOTES * grade_loss(now, shares[cases]).mean()
        return total

    return loss


@torch.no_grad()
def _set(
    weights: Sequence[Tensor], first: list[Tensor], last: list[Tensor], fraction: float
) -> None:
    for each, start, end in zip(weights, first, last, strict=True):
        each.copy_(start.lerp(end, fraction))


@torch.no_grad()
def model_classes(model: NeuroModel, findings: Findings) -> tuple[Index, Array]:
    """Return the class that the model's scores imply for each case, and a severity to rank by.

    The severity is the log odds of the calibration with the model's margin, or else that margin.
    """
    kb, numbers = model.kb, FittableNumbers(model.kb)
    margins, line = ClassMargins(numbers, findings), learned_classes(kb) - 2
    offsets = ScoreOffsets(model, margins)()
    crisp = torch.full((len(margins.raised), line + 1), -MAX_MARGIN, dtype=torch.float64)
    by_model, by_rules = (
        margins(
            torch.from_numpy(numbers.authored),
            crisp,
            crisp.new_full((line + 1,), -MAX_MARGIN),
            0.0,
            each,
        )[:, line]
        .clamp(max=MAX_MARGIN)
        .numpy()
        for each in (offsets, None)
    )
    if calibration := kb.main.calibration:
        log_odds = logit(severe_probability(evaluate(kb, findings, goals=())))
        by_model = log_odds + calibration.margin * (by_model - by_rules)
    return margins.classes(numbers.authored, offsets), by_model
