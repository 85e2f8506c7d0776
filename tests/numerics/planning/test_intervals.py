"""Corrosion and life-cycle costs, against simulations that draw each member's fate."""

import numpy as np
import pytest

from spansage.numerics.errors import SolverError
from spansage.numerics.planning.corrosion import CorrosionModel, matched_alpha
from spansage.numerics.planning.interval import (
    InspectedBridge,
    Prices,
    present_costs,
    yearly_expectation,
)
from spansage.numerics.planning.renewal import CorrodingMember, GradedMember
from spansage.numerics.planning.trees.exact import BDD
from spansage.numerics.planning.trees.tree import FaultTree, Gate

SLOW, FAST = 0.0013, 0.4
RUNS, HORIZON = 20_000, 50
PRICES = Prices(inspection=3, rebuilding=900, discount_rate=0.03, painting=20, painting_interval=15)
TREE = FaultTree("top", {"top": Gate("or", ("a", "pair")), "pair": Gate("and", ("b", "c"))})


def rates_drawn(rng, model, count):
    return rng.dirichlet(model.alpha, count) @ [model.slow, model.fast]


@pytest.mark.parametrize(
    ("loss", "mean", "deviation"), [(3.2, 28.3, 17.1), (1, 60, 70), (4, 12, 1)]
)
def test_matched_weights_give_the_time_that_they_were_matched_to(loss, mean, deviation):
    model = CorrosionModel(SLOW, FAST, matched_alpha(SLOW, FAST, loss, mean, deviation))
    years = loss / rates_drawn(np.random.default_rng(0), model, 400_000)
    assert (years.mean(), years.std()) == pytest.approx((mean, deviation), rel=0.02)


@pytest.mark.parametrize(("mean", "deviation"), [(5, 1), (9, 200)])
def test_a_time_that_the_paths_cannot_give_is_refused(mean, deviation):
    with pytest.raises(SolverError, match="move the paths apart"):
        matched_alpha(SLOW, FAST, 3.2, mean, deviation)


def test_member_lb16_has_even_odds_at_110_years_if_its_limit_is_four_grades_of_28_years():
    # The paper prints no thickness. Its α fixes the one whose tenth goes in table 2's 28.3 years.
    model = CorrosionModel(SLOW, FAST, (210.35, 76.79))
    assert model.median_years(4 * 28.3 * model.mean_rate) == pytest.approx(110, abs=5)


@pytest.mark.parametrize("scatter", [0, 1.5])
def test_chance_of_the_limit_agrees_with_sampling(scatter):
    rng, model = np.random.default_rng(1), CorrosionModel(SLOW, FAST, (9, 4), scatter)
    years, rates = np.array([20.0, 50, 100]), rates_drawn(rng, model, 200_000)
    losses = np.outer(years, rates) + rng.normal(0, scatter, len(rates))
    assert model.reached(6, years) == pytest.approx((losses >= 6).mean(axis=1), abs=0.004)


class Corroding:
    def __init__(self, member, rng):
        self.model, self.rng = member.corrosion, rng
        self.age, self.rate, self.error = np.zeros((3, RUNS))
        self.renew(np.ones(RUNS, bool))
        self.age += member.age

    def renew(self, which):
        self.age[which], self.rate[which] = 0, rates_drawn(self.rng, self.model, which.sum())
        self.error[which] = self.rng.normal(0, self.model.scatter, which.sum())

    def a_year_on(self):
        self.age += 1
        return self.rate * self.age + self.error


class Graded:
    def __init__(self, member, rng):
        self.means, self.rng, self.age = 1 / np.array(member.rates), rng, np.zeros(RUNS)
        self.stays = rng.exponential(self.means, (RUNS, len(self.means)))
        self.stays[:, : member.state] = 0

    def renew(self, which):
        self.age[which] = 0
        self.stays[which] = self.rng.exponential(self.means, self.stays[which].shape)

    def a_year_on(self):
        self.age += 1
        return (self.stays.cumsum(axis=1) <= self.age[:, None]).sum(axis=1)


def simulated_costs(bridge, interval, kind, rng):
    """The present value of upkeep and of collapses, in each of many lives of the bridge."""
    lives, (upkeep, risk) = [kind(each, rng) for each in bridge.members], np.zeros((2, RUNS))
    for year in range(1, HORIZON + 1):
        discount, damage = (1 + PRICES.discount_rate) ** -year, [life.a_year_on() for life in lives]
        for case, probability in enumerate(bridge.load_probabilities):
            a, b, c = (d >= m.limits[case] for d, m in zip(damage, bridge.members, strict=True))
            risk += discount * PRICES.rebuilding * ((a | b & c) & (rng.random(RUNS) < probability))
        upkeep += discount * PRICES.painting * (year % PRICES.painting_interval == 0)
        if year % interval == 0:
            upkeep += discount * PRICES.inspection
            for i, member in enumerate(bridge.members):
                found = (damage[i] >= member.repair_at) & (rng.random(RUNS) < bridge.detection)
                upkeep += discount * bridge.repair_costs[i] * found
                lives[i].renew(found)
    return upkeep, risk


MEMBERS = {
    Corroding: [
        CorrodingMember(CorrosionModel(SLOW, FAST, (6, 2)), 4, 1.5, (3, 2)),
        CorrodingMember(CorrosionModel(SLOW, FAST, (6, 2)), 4, 1.5, (2, 1)),
        CorrodingMember(CorrosionModel(SLOW, FAST, (3, 3), 0.4), 0, 2, (2.5, 2.5)),
    ],
    Graded: [
        GradedMember((0.1, 0.1, 0.1), 1, 2, (3, 2)),
        GradedMember((0.3, 0.2, 0.1), 0, 2, (3, 3)),
        GradedMember((0.3, 0.2, 0.1), 2, 1, (2, 2)),
    ],
}


@pytest.mark.parametrize("kind", MEMBERS)
@pytest.mark.parametrize(("interval", "detection"), [(3, 0.6), (8, 1.0)])
def test_costs_agree_with_a_direct_simulation(kind, interval, detection):
    bridge = InspectedBridge(
        MEMBERS[kind], [10, 4, 7], [0.5, 0.1], BDD(TREE).probability, detection
    )
    costs = present_costs(yearly_expectation(bridge, [interval], HORIZON), PRICES)
    simulated = simulated_costs(bridge, interval, kind, np.random.default_rng(5))
    for computed, runs in zip((costs.life_cycle, costs.risk), simulated, strict=True):
        error = runs.std() / np.sqrt(RUNS)
        assert error < 0.03 * computed[0]
        assert computed[0] == pytest.approx(runs.mean(), abs=3.5 * error)


def test_a_scatter_that_no_mix_of_the_paths_gives_is_refused_in_both_languages():
    with pytest.raises(SolverError, match="no mix of the two paths") as caught:
        matched_alpha(0.01, 0.02, 1, 75, 200)
    assert "75 ± 200年になりません" in caught.value.ja
