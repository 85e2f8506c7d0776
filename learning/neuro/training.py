"""First knowledge from the engine (§3.3.1), and certainty from confirmed diagnoses (§3.2.6)."""

from collections.abc import Callable

import numpy as np
import torch
from torch import Tensor

from spansage.engine.inference.evidence import Array
from spansage.engine.inference.findings import Findings
from spansage.engine.inference.goals import evaluate_goals
from spansage.learning import grades
from spansage.learning.descent import Schedule, descend
from spansage.learning.neuro.memory import strengthened
from spansage.learning.neuro.model import GoalNetwork, NetworkInput, NetworkOutput, NeuroModel

BATCH = 192
# A goal with children takes twice the steps.
FIRST_TIME = Schedule(180, 0.04)
SECOND_TIME = Schedule(60, 0.015)  # from a model of nearly the same rules
SCORE_WEIGHT = 0.03  # of a point of score, beside the divergence of the shares

_CENTRES = torch.from_numpy(grades.CENTRES).float()


def _score(shares: Tensor) -> Tensor:
    """`grades.score_of`, with gradients."""
    mean = shares @ _CENTRES
    return mean + grades.STRETCH * (mean - mean.clamp(*grades.PLAIN_SCORES))


def score_gap(shares: Tensor, target: Tensor) -> Tensor:
    """For each case, in points, rounded off near zero."""
    return ((_score(shares) - _score(target)).square() + 1).sqrt()


def mismatch(shares: Tensor, target: Tensor) -> Tensor:
    """For each case, the cross-entropy of the shares, and the gap between their scores."""
    return SCORE_WEIGHT * score_gap(shares, target) - (target * (shares + 1e-6).log()).sum(dim=1)


def acquire(
    model: NeuroModel,
    practice: Findings,
    rng: np.random.Generator,
    schedule: Schedule = FIRST_TIME,
    advance: Callable[[float], None] = lambda _: None,
) -> None:
    """Train each goal to give what the engine gives, from what its children's networks give."""
    states = evaluate_goals(model.kb, practice, model.kb.goals)
    judged: dict[str, NetworkOutput] = {}
    for name, state in states.items():
        network = model.goals[name]
        stimulus = network.stimulus(practice, judged)
        target = torch.tensor(grades.shares_of(state.membership)).float()
        if stimulus.known.any():
            _imitate(network, stimulus, target, rng, schedule)
        judged[name] = network.judge(stimulus)
        advance(1 / len(states))


def _imitate(
    network: GoalNetwork,
    stimulus: NetworkInput,
    target: Tensor,
    rng: np.random.Generator,
    schedule: Schedule,
) -> None:
    steps = schedule.steps * (2 if network.base.goal.children else 1)
    batches = iter(torch.from_numpy(rng.choice(np.flatnonzero(stimulus.known), (steps, BATCH))))

    def loss() -> Tensor:
        cases = next(batches)
        features, weights, wanted = (x.index_select(0, cases) for x in (*stimulus[:2], target))
        return mismatch(network.consequents.blend(features, weights), wanted).mean()

    descend(list(network.consequents.parameters()), loss, schedule._replace(steps=steps))


def confirm(model: NeuroModel, findings: Findings, times: Array) -> None:
    """Raise the certainty of the rules that carried these diagnoses, confirmed so many times."""
    judged: dict[str, NetworkOutput] = {}
    for name in model.kb.goals_behind(model.kb.goals):
        network = model.goals[name]
        stimulus = network.stimulus(findings, judged)
        judged[name] = network.judge(stimulus)
        use = (times * stimulus.known) @ stimulus.weights.numpy()
        network.certainty = torch.from_numpy(strengthened(network.certainty.numpy(), use))
