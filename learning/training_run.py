"""A training run: a trial with some bridges held out, and then training on all of them."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial

import numpy as np
import torch

from spansage.engine.inference.evidence import Mask
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.learning.neuro import training
from spansage.learning.neuro.model import NeuroModel
from spansage.learning.neuro.refinement import refine
from spansage.learning.neuro.synthetic_cases import synthetic_cases
from spansage.learning.rules.fitting import RuleFit, fit_rules
from spansage.learning.rules.rewriting import rewritten
from spansage.learning.training_data import TrainingData, held_out

SYNTHETIC_CASE_COUNT = 1900

ProgressCallback = Callable[[str, float], None]
"""Called with the task ("rules", "first knowledge" or "refinement") and the fraction just done."""


@dataclass(frozen=True)
class Learned:
    """The result of one training: the fitted rules and the neuro-fuzzy model."""

    fit: RuleFit
    kb: KnowledgeBase
    model: NeuroModel
    initial_weights: Mapping[str, torch.Tensor]  # the consequents' weights before refinement


@dataclass(frozen=True)
class TrainingRun:
    """Two trainings. `trial` leaves out the `held` cases, and is None with too few bridges."""

    held: Mask
    trial: Learned | None
    final: Learned


def run_training(
    kb: KnowledgeBase,
    data: TrainingData,
    *,
    seed: int = 0,
    origin: str = "",
    earlier: NeuroModel | None = None,
    progress: ProgressCallback = lambda task, fraction: None,
) -> TrainingRun:
    """Train without the held-out bridges, to measure the error, and then on all the bridges."""
    held = held_out(data, seed)
    rounds = 2 if held.any() else 1

    def advance(task: str, fraction: float) -> None:
        progress(task, fraction / rounds)

    train = partial(learn, kb, seed=seed, origin=origin, earlier=earlier, progress=advance)
    trial = train(data.without(held)) if held.any() else None
    return TrainingRun(held, trial, train(data, start=trial))


def learn(
    kb: KnowledgeBase,
    data: TrainingData,
    *,
    seed: int = 0,
    origin: str = "",
    earlier: NeuroModel | None = None,
    start: Learned | None = None,
    progress: ProgressCallback = lambda task, fraction: None,
) -> Learned:
    """Fit the rules, then train a model on the fitted rules and refine it.

    `earlier` is a model of `kb`, whose certainties carry over. `start` was learned from most of
    the same data, and saves time.
    """
    with _one_thread():
        fit = fit_rules(kb, data, start.fit if start else None, partial(progress, "rules"))
        model = NeuroModel(rewritten(kb, fit, origin), seed)
        rng = np.random.default_rng(seed)
        # Most goals of members apply to only some of the cases.
        synthetic = synthetic_cases(kb, SYNTHETIC_CASE_COUNT * (2 if kb.member_types else 1), rng)
        _set_certainties(model, data, earlier)
        if start:
            model.load_state_dict(start.initial_weights, strict=False)
        schedule = training.WARM_START if start else training.COLD_START
        training.pretrain(model, synthetic, rng, schedule, partial(progress, "first knowledge"))
        first = {name: weights.detach().clone() for name, weights in model.named_parameters()}
        refine(model, data, fit.panel, synthetic, rng, partial(progress, "refinement"))
    return Learned(fit, model.kb, model, first)


def _set_certainties(model: NeuroModel, data: TrainingData, earlier: NeuroModel | None) -> None:
    """Set the certainties. This comes first, because the consequents are trained with them."""
    for name, network in earlier.goals.items() if earlier else ():
        model.goals[name].certainty = network.certainty.clone()
    if (cases := np.flatnonzero(data.confirmed)).size:
        training.confirm(model, data.findings.take(cases), data.confirmed[cases])


@contextmanager
def _one_thread() -> Iterator[None]:
    """Use one thread: small tensors gain nothing from more, and sums keep a fixed order."""
    threads = torch.get_num_threads()
    torch.set_num_threads(1)
    try:
        yield
    finally:
        torch.set_num_threads(threads)
