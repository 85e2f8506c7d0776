"""Printed values are from Katayama, Morikawa and Kawai, tables 4 and 5."""

from dataclasses import replace

import numpy as np
import pytest

from spansage.numerics.reliability.curves import MODES
from spansage.numerics.reliability.safety import assess, loading_of
from spansage.numerics.reliability.strengthening.planning import GeneticSearch, best_plan, cheapest
from spansage.numerics.reliability.strengthening.utility import (
    scaling_constant,
    single_utility,
    total_utility,
)
from support.reliability import best_on_grid, kashitani_evaluator

NINE = np.full(9, 0.1)
TABLE_4 = [
    [0.264, 0.524, 0.996, 0.998, 0.305, 0.797, 0.726, 0.426, 0.579],
    [0.226, 0.493, 0.980, 0.978, 0.220, 0.776, 0.668, 0.394, 0.545],
    [0.618, 0.542, 0.987, 0.999, 0.086, 0.820, 0.669, 0.358, 0.508],
]
QUICK = GeneticSearch(population=24, generations=24)


@pytest.fixture(scope="module")
def evaluator():
    return kashitani_evaluator()


def test_the_papers_utilities():
    k = scaling_constant(NINE)
    assert k == pytest.approx(0.261, abs=5e-4)
    assert single_utility([0.786, 0.299, 0.386], 0, 1) == pytest.approx(TABLE_4[0][4:7], abs=1e-3)
    assert total_utility(np.array(TABLE_4), NINE, k) == pytest.approx(
        [0.599, 0.561, 0.595], abs=1e-3
    )


@pytest.mark.parametrize("weight", [0.02, 0.25, 0.6])
def test_the_best_of_everything_has_a_utility_of_one(weight):
    weights = np.full(4, weight)
    assert total_utility(np.ones(4), weights, scaling_constant(weights)) == pytest.approx(1)


def test_no_prestress_leaves_the_safety_solvers_beta(evaluator):
    expected = [assess(evaluator.deck.bridge, mode).points.beta for mode in MODES]
    assert evaluator.betas_now == pytest.approx(np.transpose(expected), abs=1e-6)


def test_the_greatest_prestress_just_decompresses_the_top(evaluator):
    deck = evaluator.deck
    for check, force, e in zip(
        deck._midspans, deck.greatest_prestress, deck.eccentricity, strict=True
    ):
        m, depths = check.member, (np.arange(2000) + 0.5) / 2000 * check.member.depth
        areas = np.where(depths < m.flange_thickness, m.flange_width, m.web_width) * m.depth / 2000
        centroid = np.average(depths, weights=areas)
        bending = (check.forces[0] - force * e) * centroid / (areas @ (depths - centroid) ** 2)
        assert force / areas.sum() + bending == pytest.approx(0, abs=0.01 * force / areas.sum())


def test_the_forces_that_tendons_share_out_are_in_equilibrium(evaluator):
    deck = evaluator.deck
    middle = {c.section.girder: c for c in deck.checks["bending"] if c.section.station == 6.55}
    checks = list(middle.values())
    shared = deck._effects(deck.bridge, checks, loading_of(deck.bridge, checks))[4:]
    assert shared.sum(axis=1) == pytest.approx(0, abs=1e-9)
    assert (np.diag(shared) > 0.05).all()  # its neighbours hold a lifted girder down


def test_the_interpolation_follows_the_whole_analysis(evaluator):
    plans = np.random.default_rng(0).random((3, 3))
    whole = [evaluator.deck.betas(plan) for plan in plans]
    assert evaluator.deck.quick_betas(plans) == pytest.approx(np.array(whole), abs=0.02)


def test_the_search_is_within_half_a_percent_of_a_grid(evaluator):
    plan = best_plan(evaluator, 45, GeneticSearch())
    assert plan.meets_target
    assert plan.score.utility >= 0.995 * best_on_grid(evaluator, 45, 21)


def test_earlier_is_cheaper(evaluator):
    early, late = (best_plan(evaluator, age, QUICK) for age in (42, 48))
    assert early.prestress.sum() < 0.95 * late.prestress.sum()
    assert cheapest([late, early]) is early


def test_a_near_target_needs_only_the_weak_inner_girder_and_a_far_one_the_edges_too(evaluator):
    near = replace(evaluator, aim=replace(evaluator.aim, target_age=52))
    few, many = (best_plan(p, 42, QUICK).ratios for p in (near, evaluator))
    assert few[1] > 0.08 > 2 * max(few[0], few[2])
    assert many[2] > 0.2
