"""Initial training on the engine's results (§3.3.1), and on confirmed diagnoses (§3.2.6)."""

from collections.abc import Callable, Iterable

import numpy as np
import torch
from torch import Tensor

from spansage.engine.inference.evidence import Array
from spansage.engine.inference.findings import MIN_CASES_COMPILED, Findings
from spansage.engine.inference.goals import evaluate_goals
from spansage.learning import grades
from spansage.learning.neuro.memory import strengthened
from spansage.learning.neuro.model import (
    ForwardPass,
    GoalNetwork,
    NetworkInput,
    NetworkOutput,
    NeuroModel,
)
from spansage.learning.optimiser import Schedule, minimise

BATCH = 192
# A goal with children takes twice the steps.
COLD_START = Schedule(180, 0.04)
WARM_START = Schedule(60, 0.015)  # from a model of nearly the same rules
SCORE_WEIGHT = 0.03  # of a point of score, beside the divergence of the shares

_CENTRES = torch.from_numpy(grades.CENTRES).float()


def score_of_shares(shares: Tensor) -> Tensor:
    """Return `grades.score_of`, with gradients."""
    mean = shares @ _CENTRES
    return mean + grades.STRETCH * (mean - mean.clamp(*grades.LINEAR_SCORES))


def score_error(shares: Tensor, target: Tensor) -> Tensor:
    """Return each case's absolute error of score, in points, smoothed near zero."""
    return ((score_of_shares(shares) - score_of_shares(target)).square() + 1).sqrt()


def grade_loss(shares: Tensor, target: Tensor) -> Tensor:
    """Return each case's loss: the cross-entropy of the shares plus the error of the score."""
    return SCORE_WEIGHT * score_error(shares, target) - (target * (shares + 1e-6).log()).sum(dim=1)


def pretrain(
    model: NeuroModel,
    synthetic: Findings,
    rng: np.random.Generator,
    schedule: Schedule = COLD_START,
    advance: Callable[[float], None] = lambda _: None,
    goals: Iterable[str] | None = None,
) -> None:
    """Train each goal's network to give the engine's result, from its children's outputs.

    With `goals`, only those and the goals under them are trained.
    """
    wanted = list(model.kb.goals if goals is None else goals)
    # In small pieces, which spare the wait for the compiled loops.
    pieces = np.array_split(
        np.arange(synthetic.count), synthetic.count // MIN_CASES_COMPILED * 2 or 1
    )
    states = [evaluate_goals(model.kb, synthetic.take(piece), wanted) for piece in pieces]
    judged: dict[str, NetworkOutput] = {}
    for name in states[0]:
        network = model.goals[name]
        inputs = network.inputs_for(synthetic, judged)
        membership = np.concatenate([piece[name].membership for piece in states])
        target = torch.tensor(grades.shares_of(membership)).float()
        if inputs.known.any():
            _imitate(network, inputs, target, rng, schedule)
        judged[name] = network.judge(inputs)
        advance(1 / len(states[0]))


def _imitate(
    network: GoalNetwork,
    inputs: NetworkInput,
    target: Tensor,
    rng: np.random.Generator,
    schedule: Schedule,
) -> None:
    steps = schedule.steps * (2 if network.base.goal.children else 1)
    batches = iter(torch.from_numpy(rng.choice(np.flatnonzero(inputs.known), (steps, BATCH))))

    def loss() -> Tensor:
        cases = next(batches)
        features, weights, wanted = (x.index_select(0, cases) for x in (*inputs[:2], target))
        return grade_loss(network.consequents.blend(features, weights), wanted).mean()

    minimise(network.consequents.parameters(), loss, schedule._replace(steps=steps))


def confirm(model: NeuroModel, findings: Findings, times: Array) -> None:
    """Raise the certainty of the rules that decided these diagnoses, each confirmed `times`."""
    done = ForwardPass(findings)
    for name in model.kb.goals_behind(model.kb.goals):
        network = model.goals[name]
        inputs = done.inputs_for(network)
        done.judge(network, inputs)
        use = (times * inputs.known) @ inputs.weights.numpy()
        network.certainty = torch.from_numpy(strengthened(network.certainty.numpy(), use))
