"""Test results and forecasts, over many random spans, with the ageing solver running."""

import numpy as np
import pytest

from spansage.engine.inference.evaluation import NO_CLASS, evaluate
from spansage.engine.inference.findings import Findings, Interval
from spansage.solvers.fact_providers import fact_solvers
from support.random_cases import random_findings

TESTS = ("safety_index", "stiffness_loss", "concrete_strength", "carbonation_depth", "cover")
COUNT = 2000


def test_no_test_result_masks_what_is_seen(rc_bridge):
    tested = random_findings(rc_bridge, COUNT, seed=4, unknown_share=0.2)
    seen = Findings(COUNT, {name: span for name, span in tested.items() if name not in TESTS})
    before, after = (
        evaluate(rc_bridge, f, solvers=fact_solvers(rc_bridge)) for f in (seen, tested)
    )
    assert (after.verdict >= before.verdict).all()
    assert not ((before.verdict == NO_CLASS) & (after.verdict == 0)).any()
    for goal in ("girder_strength", "girder_condition"):
        assert (after.goals[goal].known == before.goals[goal].known).all()
        assert (after.goals[goal].score <= before.goals[goal].score + 1e-6).all()


@pytest.fixture(scope="module")
def by_age_and_depth(rc_bridge):
    age, depth = np.meshgrid(np.arange(0.0, 200, 3), np.arange(0.0, 200, 5), indexing="ij")
    spans = {"age": Interval.exact(age.ravel()), "carbonation_depth": Interval.exact(depth.ravel())}
    record = evaluate(rc_bridge, Findings(age.size, spans), solvers=fact_solvers(rc_bridge))
    return record.verdict.reshape(age.shape)


def test_neither_age_nor_depth_makes_the_class_milder(by_age_and_depth):
    assert by_age_and_depth.max() == 2
    assert all((np.diff(by_age_and_depth, axis=axis) >= 0).all() for axis in (0, 1))


def test_an_extrapolated_forecast_decides_no_class(by_age_and_depth):
    oldest_surveyed = 52 // 3 + 1
    assert (by_age_and_depth[oldest_surveyed:] == by_age_and_depth[oldest_surveyed]).all()
    assert (by_age_and_depth[:, :8] == NO_CLASS).all()
