"""Refinement (§3.3.2): only the goals that teachers scored are trained again.

The thesis trains on the teachers' bridges alone. Here each network also rehearses its old outputs
on synthetic cases, weighted by their distance from those bridges, so that it does not forget them.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor

from spansage.engine.inference.evidence import Array
from spansage.engine.inference.findings import Findings
from spansage.learning import grades
from spansage.learning.neuro.layers import Consequents
from spansage.learning.neuro.model import ForwardPass, NetworkInput, NeuroModel
from spansage.learning.neuro.training import grade_loss, score_error
from spansage.learning.optimiser import Schedule, minimise
from spansage.learning.panel import Panel
from spansage.learning.training_data import TrainingData, folds

REHEARSAL_VOTES = 300.0  # the weight of the initial training, over all the synthetic cases
KERNEL_VARIANCE = 1.0  # of the similarity of two cases; one different choice is a distance² of 2
BATCH = 96
MIN_BRIDGES_TO_TEST = 8
PANEL_VOTES = 4.0
BINNING_TOLERANCE = 4.0  # points
FRACTIONS = (0.0, 0.25, 0.5, 0.75, 1.0)
THOROUGH = Schedule(400, 0.02)
GENTLE = Schedule(80, 0.01)


class _Examples(NamedTuple):
    features: Tensor
    weights: Tensor
    shares: Tensor
    votes: Tensor

    @classmethod
    def of(cls, inputs: NetworkInput, shares: Array, votes: Array) -> "_Examples":
        whole = cls(*inputs[:2], torch.tensor(shares).float(), torch.tensor(votes).float())
        return whole.only(inputs.known & (votes > 0))

    def only(self, cases: np.ndarray) -> "_Examples":
        return _Examples(*(column[cases] for column in self))


def refine(
    model: NeuroModel,
    data: TrainingData,
    panel: Panel,
    synthetic: Findings,
    rng: np.random.Generator,
    advance: Callable[[float], None] = lambda _: None,
) -> None:
    """Train the networks of the scored goals on the teachers' consensus, children first."""
    votes = panel.precision * panel.scatter**2
    teacher_pass, synthetic_pass = ForwardPass(data.findings), ForwardPass(synthetic)
    for name in (order := model.kb.goals_behind(data.goals)):
        network = model.goals[name]
        teacher_input = teacher_pass.inputs_for(network)
        synthetic_input = synthetic_pass.inputs_for(network)
        if name in data.goals:
            goal = data.goals.index(name)
            has_score = teacher_input.known & (votes[:, goal] > 0)
            is_few = len(data.bridges_of(has_score)) < MIN_BRIDGES_TO_TEST
            examples = _Examples.of(teacher_input, _targets(panel, goal, is_few), votes[:, goal])
            old_shares = network.judge(synthetic_input).shares
            known = _Examples.of(synthetic_input, old_shares, np.ones(synthetic.count))
            if not len(known.votes):  # no synthetic case meets the goal's `if`
                known = examples._replace(
                    shares=torch.tensor(network.judge(teacher_input).shares[has_score]).float()
                )
            if has_score.any() and is_few:
                _train(network.consequents, examples, known, THOROUGH, rng)
            elif has_score.any():
                bridges = np.array(data.bridges)[has_score]
                tested = folds(bridges.tolist(), 4, int(rng.integers(2**32))) == 0
                _train_with_validation(network.consequents, examples, known, tested, rng)
        teacher_pass.judge(network, teacher_input)
        synthetic_pass.judge(network, synthetic_input)
        advance(1 / len(order))


def _targets(panel: Panel, goal: int, is_few: bool) -> Array:
    """Return the binned shares, moved to the mean score; otherwise a single 79 would teach 70.

    A panel's shares for a few bridges stay as the thesis has them, unless they miss by much.
    """
    score, shares, votes = (part[:, goal] for part in panel.consensus)
    tolerance = np.where(is_few & (votes >= PANEL_VOTES), BINNING_TOLERANCE, 0.0)
    return grades.slide(shares, score, tolerance)


def _train_with_validation(
    networks: Consequents,
    examples: _Examples,
    known: _Examples,
    tested: np.ndarray,
    rng: np.random.Generator,
) -> None:
    """Train, and keep only the fraction of the change that helps on validation bridges."""
    first = _snapshot(networks)
    _train(networks, examples.only(~tested), known, GENTLE, rng)
    trained, test = _snapshot(networks), examples.only(tested)

    @torch.no_grad()
    def errors(fraction: float) -> list[float]:
        _restore(networks, first, trained, fraction)
        shares = networks.blend(test.features, test.weights)
        return [float(f(shares, test.shares) @ test.votes) for f in (score_error, grade_loss)]

    gaps, losses = np.array([errors(fraction) for fraction in FRACTIONS]).T
    best = FRACTIONS[int(np.where(gaps <= gaps[0], losses, np.inf).argmin())]
    _restore(networks, first, trained, 0)
    if best:
        _train(networks, examples, known, GENTLE, rng)
        _restore(networks, first, _snapshot(networks), best)


def _snapshot(networks: Consequents) -> list[Tensor]:
    return [weights.detach().clone() for weights in networks.parameters()]


@torch.no_grad()
def _restore(
    networks: Consequents, first: list[Tensor], last: list[Tensor], fraction: float
) -> None:
    for weights, start, end in zip(networks.parameters(), first, last, strict=True):
        weights.copy_(start.lerp(end, fraction))


def _train(
    networks: Consequents,
    examples: _Examples,
    known: _Examples,
    schedule: Schedule,
    rng: np.random.Generator,
) -> None:
    nearest = torch.cdist(known.features, examples.features).amin(dim=1).square()
    similarity = (-nearest / KERNEL_VARIANCE / 2).exp()
    rehearsal = known._replace(votes=(1 - similarity) * REHEARSAL_VOTES / len(nearest))
    both = _Examples(*map(torch.cat, zip(examples, rehearsal, strict=True)))
    sizes = (len(examples.votes), len(nearest))
    # Half of each batch is drawn from either kind, and is weighted to represent all of it.
    sample_weight = torch.tensor(sizes).repeat_interleave(BATCH) / BATCH / both.votes.sum()

    def loss() -> Tensor:
        drawn = rng.integers(0, sizes[0], BATCH), rng.integers(sizes[0], sum(sizes), BATCH)
        batch = both.only(np.concatenate(drawn))
        shares = networks.blend(batch.features, batch.weights)
        return grade_loss(shares, batch.shares) @ (batch.votes * sample_weight)

    minimise(networks.parameters(), loss, schedule)
