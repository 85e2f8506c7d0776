"""β beside OpenTURNS, perturbation beside Monte Carlo, and plans beside a grid and the paper."""

import sys
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from spansage.numerics.reliability.curves import MODES
from spansage.numerics.reliability.forces import sampled_moments, stepwise_moments
from spansage.numerics.reliability.safety import assess, loading_of
from spansage.numerics.reliability.strengthening.planning import GeneticSearch, best_plan
from spansage.solvers.reliability.safety.model import describe_bridge

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support import reliability as support

GIRDERS = 10_000
SAMPLES = 5_000
GRID_POINTS = 41


def timed(work):
    start = time.process_time()
    return work(), time.process_time() - start


def beside_openturns(mode):
    """Only OpenTURNS's searches are timed, not the building of its problems."""
    margins = support.random_girders(mode, GIRDERS, seed=1)
    points, ours = timed(margins.design_points)
    problems = (support.openturns_problem(margins, row) for row in range(GIRDERS))
    betas, seconds = np.transpose([timed(lambda p=p: support.openturns_beta(p)) for p in problems])
    assert points.converged.all()
    difference = abs(points.beta - betas).max()
    print(
        f"{mode}: {GIRDERS / ours:,.0f} solves a second, OpenTURNS {GIRDERS / seconds.sum():,.0f}: "
        f"{seconds.sum() / ours:.0f} times; β differs by at most {difference:.1e}"
    )


def beside_monte_carlo(cov):
    bridge = describe_bridge(*support.example("safety")).bridge
    bridge = replace(bridge, covs=np.full(3, cov))
    loading = loading_of(bridge, [c for mode in MODES for c in assess(bridge, mode).checks])
    sampled = sampled_moments(loading, bridge.covs, 0, SAMPLES, np.random.default_rng(1))
    for steps in (7, 16):
        errors = abs(stepwise_moments(loading, bridge.covs, steps=steps) / sampled - 1)
        print(
            f"variation {cov}, {steps} steps: means within {errors[0].max():.1%} and "
            f"deviations within {errors[1].max():.1%} of {SAMPLES:,} samples"
        )


def beside_grid(target_age):
    evaluator = support.kashitani_evaluator(target_age)
    found = [best_plan(evaluator, 45, GeneticSearch(seed=seed)) for seed in range(3)]
    worst = min(plan.score.utility for plan in found)
    grid = support.best_on_grid(evaluator, 45, GRID_POINTS)
    assert all(plan.meets_target for plan in found)
    print(f"target {target_age}: worst of 3 seeds {worst / grid - 1:+.2%} on the grid's utility")


def pattern(target_age, age, assumption=None):
    plan = best_plan(support.kashitani_evaluator(target_age, assumption), age, GeneticSearch())
    ratios = " / ".join(f"{100 * ratio:.0f}" for ratio in plan.ratios)
    short = "" if plan.meets_target else ", falls short"
    print(f"target {target_age}, at {age}: {ratios} %, {plan.prestress.sum() / 1e3:,.0f} kN{short}")


for mode in MODES:
    beside_openturns(mode)
for cov in (0.2, 0.35):
    beside_monte_carlo(cov)
for target_age in (56, 65):
    beside_grid(target_age)
for age in (42, 45, 48):
    pattern(65, age)
for target_age in (53, 56, 59, 62, 68):
    pattern(target_age, 42)
print("with constant material only:")
pattern(75, 45, "constant_material")
