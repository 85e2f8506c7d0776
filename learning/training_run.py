"""The whole of learning: a trial with some bridges held out, then the same on all of them."""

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

PRACTICE_CASES = 1900

ProgressCallback = Callable[[str, float], None]
"""Told the task in hand ("rules", "first knowledge" or "refinement") and each share of it done."""


@dataclass(frozen=True)
class Learned:
    fit: RuleFit
    kb: KnowledgeBase
    model: NeuroModel
    first_knowledge: Mapping[str, torch.Tensor]  # the consequents' weights before refinement


@dataclass(frozen=True)
class TrainingRun:
    """`trial` never saw the `held` cases; with too few bridges there is none."""

    held: Mask
    trial: Learned | None
    final: Learned


def run_training(
    kb: KnowledgeBase,
    lessons: TrainingData,
    *,
    seed: int = 0,
    origin: str = "",
    earlier: NeuroModel | None = None,
    progress: ProgressCallback = lambda task, share: None,
) -> TrainingRun:
    held = held_out(lessons, seed)
    rounds = 2 if held.any() else 1

    def one_round(taught: TrainingData, start: Learned | None) -> Learned:
        return learn(
            kb,
            taught,
            seed=seed,
            origin=origin,
            earlier=earlier,
            start=start,
            progress=lambda task, share: progress(task, share / rounds),
        )

    trial = one_round(lessons.without(held), None) if held.any() else None
    return TrainingRun(held, trial, one_round(lessons, trial))


def learn(
    kb: KnowledgeBase,
    lessons: TrainingData,
    *,
    seed: int = 0,
    origin: str = "",
    earlier: NeuroModel | None = None,
    start: Learned | None = None,
    progress: ProgressCallback = lambda task, share: None,
) -> Learned:
    """Fit the rules, then train a model on the fitted rules and refine it.

    `earlier` is a model of `kb`, whose certainties carry over. `start` was learned from most of
    the same lessons, and saves time.
    """
    with _one_thread():
        fit = fit_rules(kb, lessons, start.fit if start else None, partial(progress, "rules"))
        model = NeuroModel(rewritten(kb, fit, origin), seed)
        rng = np.random.default_rng(seed)
        practice = synthetic_cases(kb, PRACTICE_CASES, rng)
        _settle_certainties(model, lessons, earlier)
        if start:
            model.load_state_dict(start.first_knowledge, strict=False)
        schedule = training.SECOND_TIME if start else training.FIRST_TIME
        training.acquire(model, practice, rng, schedule, partial(progress, "first knowledge"))
        first = {name: weights.detach().clone() for name, weights in model.named_parameters()}
        refine(model, lessons, fit.panel, practice, rng, partial(progress, "refinement"))
    return Learned(fit, model.kb, model, first)


def _settle_certainties(
    model: NeuroModel, lessons: TrainingData, earlier: NeuroModel | None
) -> None:
    """Done before the consequents are trained, so that they are trained with these weights."""
    for name, network in earlier.goals.items() if earlier else ():
        model.goals[name].certainty = network.certainty.clone()
    if (cases := np.flatnonzero(lessons.confirmed)).size:
        training.confirm(model, lessons.findings.take(cases), lessons.confirmed[cases])


@contextmanager
def _one_thread() -> Iterator[None]:
    """These tensors are too small to gain from more, and sums then fall in one fixed order."""
    threads = torch.get_num_threads()
    torch.set_num_threads(1)
    try:
        yield
    finally:
        torch.set_num_threads(threads)
