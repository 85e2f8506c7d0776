"""Refinement (§3.3.2): only the goals that teachers scored are trained again.

The thesis trains on the teachers' bridges alone. Here each network also rehearses what it knew on
practice cases, the more the further they lie from any of those bridges, so that it keeps it.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor

from spansage.engine.inference.evidence import Array
from spansage.engine.inference.findings import Findings
from spansage.learning import grades
from spansage.learning.descent import Schedule, descend
from spansage.learning.neuro.consequents import Consequents
from spansage.learning.neuro.model import NetworkInput, NetworkOutput, NeuroModel
from spansage.learning.neuro.training import mismatch, score_gap
from spansage.learning.panel import Panel
from spansage.learning.training_data import TrainingData, folds

REHEARSAL_VOTES = 300.0  # what the first knowledge counts for, over all the practice cases
NEAR = 1.0  # the square distance within which a case is like a teacher's; one other choice is 2
BATCH = 96
MIN_BRIDGES_TO_TEST = 8
PANEL_VOTES = 4.0
BINNING_TOLERANCE = 4.0  # points
PORTIONS = (0.0, 0.25, 0.5, 0.75, 1.0)


THOROUGH = Schedule(400, 0.02)
GENTLE = Schedule(80, 0.01)


class _Examples(NamedTuple):
    features: Tensor
    weights: Tensor
    shares: Tensor
    votes: Tensor

    @classmethod
    def of(cls, stimulus: NetworkInput, shares: Array, votes: Array) -> "_Examples":
        whole = cls(*stimulus[:2], torch.tensor(shares).float(), torch.tensor(votes).float())
        return whole.only(stimulus.known & (votes > 0))

    def only(self, cases: np.ndarray) -> "_Examples":
        return _Examples(*(column[cases] for column in self))


def refine(
    model: NeuroModel,
    lessons: TrainingData,
    panel: Panel,
    practice: Findings,
    rng: np.random.Generator,
    advance: Callable[[float], None] = lambda _: None,
) -> None:
    votes = panel.precision * panel.scatter**2
    taught: dict[str, NetworkOutput] = {}
    practised: dict[str, NetworkOutput] = {}
    for name in (order := model.kb.goals_behind(lessons.goals)):
        network = model.goals[name]
        lesson, drill = (
            network.stimulus(lessons.findings, taught),
            network.stimulus(practice, practised),
        )
        if name in lessons.goals:
            goal = lessons.goals.index(name)
            said = lesson.known & (votes[:, goal] > 0)
            is_few = len(lessons.bridges_of(said)) < MIN_BRIDGES_TO_TEST
            examples = _Examples.of(lesson, _targets(panel, goal, is_few), votes[:, goal])
            known = _Examples.of(drill, network.judge(drill).shares, np.ones(practice.count))
            if said.any() and is_few:
                _train(network.consequents, examples, known, THOROUGH, rng)
            elif said.any():
                bridges = np.array(lessons.bridges)[said]
                tested = folds(bridges.tolist(), 4, int(rng.integers(2**32))) == 0
                _train_as_far_as_it_helps(network.consequents, examples, known, tested, rng)
        taught[name], practised[name] = network.judge(lesson), network.judge(drill)
        advance(1 / len(order))


def _targets(panel: Panel, goal: int, is_few: bool) -> Array:
    """The binned shares, slid to the mean score: a lone 79 would teach 70, its grade's centre.

    A panel's shares for a few bridges are left as the thesis has them, unless they are far out.
    """
    score, shares, votes = (part[:, goal] for part in panel.consensus)
    return grades.slide(
        shares, score, np.where(is_few & (votes >= PANEL_VOTES), BINNING_TOLERANCE, 0.0)
    )


def _train_as_far_as_it_helps(
    networks: Consequents,
    examples: _Examples,
    known: _Examples,
    tested: np.ndarray,
    rng: np.random.Generator,
) -> None:
    """Take only the portion of the change that carries over to bridges left out of it."""
    first = _snapshot(networks)
    _train(networks, examples.only(~tested), known, GENTLE, rng)
    trained, test = _snapshot(networks), examples.only(tested)

    @torch.no_grad()
    def errors(portion: float) -> list[float]:
        _restore(networks, first, trained, portion)
        shares = networks.blend(test.features, test.weights)
        return [float(error(shares, test.shares) @ test.votes) for error in (score_gap, mismatch)]

    gaps, mismatches = np.array([errors(portion) for portion in PORTIONS]).T
    best = PORTIONS[int(np.where(gaps <= gaps[0], mismatches, np.inf).argmin())]
    _restore(networks, first, trained, 0)
    if best:
        _train(networks, examples, known, GENTLE, rng)
        _restore(networks, first, _snapshot(networks), best)


def _snapshot(networks: Consequents) -> list[Tensor]:
    return [weights.detach().clone() for weights in networks.parameters()]


@torch.no_grad()
def _restore(
    networks: Consequents, first: list[Tensor], last: list[Tensor], portion: float
) -> None:
    for weights, start, end in zip(networks.parameters(), first, last, strict=True):
        weights.copy_(start.lerp(end, portion))


def _train(
    networks: Consequents,
    examples: _Examples,
    known: _Examples,
    schedule: Schedule,
    rng: np.random.Generator,
) -> None:
    nearest = torch.cdist(known.features, examples.features).amin(dim=1).square()
    rehearsal = known._replace(
        votes=(1 - (-nearest / NEAR / 2).exp()) * REHEARSAL_VOTES / len(nearest)
    )
    both = _Examples(*map(torch.cat, zip(examples, rehearsal, strict=True)))
    sizes = (len(examples.votes), len(nearest))
    # Half of each batch is drawn from either kind, and stands for all of that kind.
    stands_for = torch.tensor(sizes).repeat_interleave(BATCH) / BATCH / both.votes.sum()

    def loss() -> Tensor:
        drawn = np.append(
            rng.integers(0, sizes[0], BATCH), rng.integers(sizes[0], sum(sizes), BATCH)
        )
        batch = both.only(drawn)
        shares = networks.blend(batch.features, batch.weights)
        return mismatch(shares, batch.shares) @ (batch.votes * stands_for)

    descend(list(networks.parameters()), loss, schedule)
