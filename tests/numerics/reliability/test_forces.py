from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm, qmc

from spansage.numerics.reliability.curves import MODES
from spansage.numerics.reliability.forces import (
    sampled_moments,
    stepwise_moments,
    with_girder_factors,
)
from spansage.numerics.reliability.safety import assess, loading_of
from spansage.numerics.structure.statics import influence
from spansage.solvers.reliability.safety.model import describe_bridge
from support.reliability import example


@pytest.fixture(scope="module")
def loading():
    bridge = describe_bridge(*example("safety")).bridge
    return loading_of(bridge, [check for mode in MODES for check in assess(bridge, mode).checks])


@pytest.fixture(scope="module")
def simulated(loading):
    """Quasi-random stiffnesses at a variation of 0.2, through the grillage's influence lines."""
    samples = []
    for factors in 1 + 0.2 * norm.ppf(qmc.Sobol(3, seed=1).random(256)):
        lines = influence(with_girder_factors(loading.model, factors), loading.sections)
        dead = np.tensordot(loading.model.dead_load, lines, 2)
        samples.append([dead, (loading.trucks * lines).sum(axis=(0, 1))])
    return np.array([np.mean(samples, axis=0), np.std(samples, axis=0)])


@pytest.mark.parametrize("steps", [7, 16])
def test_perturbation_is_within_five_percent_of_simulation(loading, simulated, steps):
    found = stepwise_moments(loading, np.full(3, 0.2), steps=steps)
    assert found[0] == pytest.approx(simulated[0], rel=0.005)
    assert found[1] == pytest.approx(simulated[1], rel=0.05)


def test_correlated_girders_shed_less_load_to_each_other(loading):
    covs = np.full(3, 0.15)
    apart, together = (stepwise_moments(loading, covs, rho)[1] for rho in (0, 0.6))
    sampled = sampled_moments(loading, covs, 0.6, 400, np.random.default_rng(2))[1]
    assert (together < 0.8 * apart).all()
    assert together == pytest.approx(sampled, rel=0.12)


def test_without_scatter_the_forces_are_the_grillages(loading):
    bridge = replace(describe_bridge(*example("safety")).bridge, covs=np.zeros(3))
    found = assess(bridge, "bending")
    assert pytest.approx(np.array([c.forces for c in found.checks])) == found.margins.mean[3:5].T
    assert not found.margins.std[3:5].any()
