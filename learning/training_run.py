"""A training run: a trial with some bridges held out, and then training on all of them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
import torch

from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.evidence import Mask
from spansage.engine.inference.findings import Findings
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.learning.classes.calibrating import calibration_yaml, fit_calibration
from spansage.learning.neuro import training
from spansage.learning.neuro.class_refinement import refine_on_classes
from spansage.learning.neuro.model import NeuroModel
from spansage.learning.neuro.refinement import refine
from spansage.learning.neuro.synthetic_cases import synthetic_cases
from spansage.learning.rules.fitting import RuleFit, fit_rules
from spansage.learning.rules.rewriting import rewritten, with_calibration
from spansage.learning.training_data import ClassData, TrainingData, held_out, held_out_bridges

SYNTHETIC_CASE_COUNT = 1900

ProgressCallback = Callable[[str, float], None]
"""Called with the task ("rules", "first knowledge" or "refinement") and the fraction just done."""


@dataclass(frozen=True)
class Learned:
    """The result of one training: the fitted rules and, if it was wanted, the neuro-fuzzy model."""

    fit: RuleFit
    kb: KnowledgeBase
    model: NeuroModel | None = None
    # The consequents' weights before refinement.
    initial_weights: Mapping[str, torch.Tensor] = field(default_factory=dict)
    calibration: str = ""  # the section of kb.yaml, if there were enough classes to fit it


@dataclass(frozen=True)
class TrainingRun:
    """Two trainings. `trial` leaves out the held bridges, and is None with too few."""

    held: Mask  # the scored cases of `held_bridges`
    trial: Learned | None
    final: Learned
    held_bridges: list[str] = field(default_factory=list)


def run_training(
    kb: KnowledgeBase,
    data: TrainingData,
    *,
    seed: int = 0,
    origin: str = "",
    earlier: NeuroModel | None = None,
    progress: ProgressCallback = lambda task, fraction: None,
    with_model: bool = True,
) -> TrainingRun:
    """Train without the held-out bridges, to measure the error, and then on all the bridges."""
    bridges, held = held_out_bridges(data, seed), held_out(data, seed)

    def advance(task: str, fraction: float) -> None:
        progress(task, fraction / (2 if bridges else 1))

    goals = None if with_model else ()
    train = partial(
        learn, kb, seed=seed, origin=origin, earlier=earlier, progress=advance, goals=goals
    )
    trial = None
    if bridges:
        classes = data.classes and data.classes.only(~np.isin(data.classes.bridges, bridges))
        classes = classes if classes and len(classes.labels) else None
        trial = train(replace(data.without(held), classes=classes))
    return TrainingRun(held, trial, train(data, start=trial), bridges)


def learn(
    kb: KnowledgeBase,
    data: TrainingData,
    *,
    seed: int = 0,
    origin: str = "",
    earlier: NeuroModel | None = None,
    start: Learned | None = None,
    progress: ProgressCallback = lambda task, fraction: None,
    goals: Sequence[str] | None = None,
) -> Learned:
    """Fit the rules, then train a model on the fitted rules and refine it.

    `earlier` is a model of `kb`, whose certainties carry over. `start` was learned from most of
    the same data, and saves time. With `goals`, the model learns only those; with none, there is
    no model.
    """
    with _one_thread():
        fit = fit_rules(kb, data, start.fit if start else None, partial(progress, "rules"))
        new, section = _calibrated(rewritten(kb, fit, origin), data.classes, origin)
        if goals is not None and not goals:
            return Learned(fit, new, calibration=section)
        model, rng = NeuroModel(new, seed), np.random.default_rng(seed)
        # Most goals of members apply to only some of the cases.
        synthetic = synthetic_cases(new, SYNTHETIC_CASE_COUNT * (2 if kb.member_types else 1), rng)
        _set_certainties(model, data, earlier)
        if start:
            model.load_state_dict(start.initial_weights, strict=False)
        schedule = training.WARM_START if start else training.COLD_START
        advance = partial(progress, "first knowledge")
        training.pretrain(model, synthetic, rng, schedule, advance, goals)
        first = {name: weights.detach().clone() for name, weights in model.named_parameters()}
        _refine(model, data, fit, synthetic, rng, partial(progress, "refinement"))
    return Learned(fit, new, model, first, section)


def _calibrated(
    kb: KnowledgeBase, data: ClassData | None, origin: str
) -> tuple[KnowledgeBase, str]:
    """Return the rules with a new calibration, and its text, if there are enough classes."""
    fitted = data and fit_calibration(evaluate(kb, data.findings, goals=()), data.labels, origin)
    section = calibration_yaml(fitted) if fitted else ""
    return with_calibration(kb, section) if section else kb, section


def _refine(
    model: NeuroModel,
    data: TrainingData,
    fit: RuleFit,
    synthetic: Findings,
    rng: np.random.Generator,
    advance: Callable[[float], None],
) -> None:
    """Refine on classes and then on scores, which say more about a goal."""
    share = 0.5 if data.classes and data.goals else 1.0
    if data.classes and fit.likelihood:
        values = torch.from_numpy(fit.values)
        refine_on_classes(
            model,
            fit.likelihood,
            values,
            data.classes,
            synthetic,
            rng,
            lambda x: advance(share * x),
        )
    refine(model, data, fit.panel, synthetic, rng, lambda x: advance(share * x))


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
