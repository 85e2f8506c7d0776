"""The planner against enumeration, with each plan's cost worked out year by year from scratch."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import linprog

from spansage.numerics.planning.programme import peers, search, simulation
from spansage.numerics.planning.programme.budgets import budget_curve, least_budget
from spansage.numerics.planning.programme.deadlines import find_deadlines
from spansage.numerics.planning.programme.knapsack import Knapsack, relax
from spansage.numerics.planning.programme.model import (
    BridgeStock,
    CareModel,
    JobOptions,
    yearly_root,
)
from spansage.numerics.planning.programme.planner import best_plan, shortfall
from spansage.numerics.planning.programme.problem import ProgrammeProblem

MATRIX = np.array([[0.9, 0.1, 0, 0], [0, 0.95, 0.05, 0], [0, 0, 0.96, 0.04], [0, 0, 0, 1]])
EFFECTS = np.eye(4)[[[0, 0, 2, 3], [0, 0, 1, 3], [0, 0, 0, 0]]]
COSTS = np.array([[4, 12, 12, 12], [20, 35, 90, 90], [300, 300, 300, 300]], float)
MODEL = CareModel(
    np.array([MATRIX, MATRIX @ MATRIX]), np.array([0, 1, 9, 60.0]), COSTS, EFFECTS, 0.04
)


def random_problem(seed, count, years, budget_per_m2, within):
    random = np.random.default_rng(seed)
    state = random.choice(4, count, p=[0.15, 0.4, 0.35, 0.1])
    stock = BridgeStock(
        np.where(random.random((count, 1)) < 0.5, np.eye(4)[state], MATRIX[state]),
        np.exp(random.normal(4, 0.8, count)),
        random.choice([0.5, 1, 3], count),
        random.integers(0, 2, count),
        np.ones((count, 3), bool),
    )
    budget = budget_per_m2 * stock.area.sum() * random.uniform(0.5, 1.5, years)
    deadlines = find_deadlines(state, state, within, EFFECTS, 0 * state)
    permitted = random.random((count, 1 + 3 * years)) < 0.9
    permitted[:, 0] = True
    return ProgrammeProblem(JobOptions(MODEL, stock, years), budget, deadlines, permitted)


def value_for_ever(matrix, weight):
    value = np.zeros(4)
    for _ in range(700):
        ahead = weight * MODEL.loss + matrix @ value / 1.04
        value = np.minimum(ahead, (COSTS + EFFECTS @ ahead).min(axis=0))
    return value


def outcomes(problem, bridge):
    """For each option: the total cost, the years overdue, and each year's spending."""
    stock, years, deadlines = problem.options.stock, problem.options.years, problem.deadlines
    matrix, weight = MODEL.transitions[stock.stratum[bridge]], stock.weight[bridge]
    area, value, state = stock.area[bridge], value_for_ever(matrix, weight), deadlines.state[bridge]
    jobs = [(None, None), *itertools.product(range(years), range(3))]
    for when, how in itertools.compress(jobs, problem.permitted[bridge]):
        p, total, spent, overdue, mended = stock.states[bridge], 0, np.zeros(years), 0, False
        for year in range(years):
            if year == when:
                spent[year], p = area * p @ COSTS[how], p @ EFFECTS[how]
                mended = EFFECTS[how, state].argmax() < 2
            total += (spent[year] + weight * area * p @ MODEL.loss) / 1.04**year
            overdue += state >= 0 and year >= deadlines.last_year[bridge] and not mended
            p = p @ matrix
        yield total + area * p @ value / 1.04**years, overdue, *spent


def every_plan(problem):
    """The rank and the spending of every plan."""
    tables = [np.array(list(outcomes(problem, n))) for n in range(len(problem.permitted))]
    picks = np.indices([len(table) for table in tables]).reshape(len(tables), -1)
    plans = np.array([table[pick] for table, pick in zip(tables, picks, strict=True)])
    overdue = [plans[problem.deadlines.state == state, :, 1] for state in problem.tiers]
    delays = [o.sum(0) * (state == 3) for o, state in zip(overdue, problem.tiers, strict=True)]
    keys = [*((o > 0).sum(0) for o in overdue), *delays, plans[..., 0].sum(0)]
    return np.array(keys), plans[..., 2:].sum(axis=0)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("within", [{}, {2: 2, 3: 0}], ids=["cost", "deadlines"])
def test_the_plan_is_the_best_of_all_plans(seed, within):
    problem = random_problem(seed, 5, 3, 25, within)
    keys, spending = every_plan(problem)
    keys = keys[:, (spending <= problem.budget).all(axis=1)]
    least = keys[:, np.lexsort(keys[::-1])[0]]
    best = best_plan(problem)
    assert problem.fits(best.choice)
    assert problem.rank(best.choice) == pytest.approx(least, rel=1e-9)
    assert best.lower_bound == pytest.approx(least[-1], rel=1e-6)
    assert list(best.fewest_missed.values()) == least[: len(problem.tiers)].tolist()


@pytest.mark.parametrize("seed", range(6))
def test_the_method_for_large_stocks_never_claims_too_much(seed, monkeypatch):
    monkeypatch.setattr(search, "_EXACT_MOVES", 0)
    problem = random_problem(seed, 5, 3, 25, {2: 2, 3: 0})
    keys, spending = every_plan(problem)
    best = best_plan(problem)
    as_safe = (problem.rank(best.choice)[:-1] >= keys[:-1].T).all(axis=1)
    assert problem.fits(best.choice)
    assert best.lower_bound <= keys[-1, as_safe & (spending <= problem.budget).all(1)].min() + 1e-6


@pytest.mark.parametrize("seed", range(4))
def test_the_shortfall_and_the_least_budget_are_the_least_of_all_plans(seed):
    problem = random_problem(seed, 5, 3, 8, {2: 2, 3: 0})
    problem = replace(problem, permitted=np.ones_like(problem.permitted))
    keys, spending = every_plan(problem)
    on_time = spending[~keys[:-1].any(axis=0)]
    needed = np.maximum(on_time - problem.budget, 0).sum(axis=1).min()
    assert shortfall(problem).sum() == pytest.approx(needed, rel=1e-4)
    least = least_budget(problem, (problem.overdue > 0) * 1.0, 0, 2)
    assert least.too_little <= on_time.max(axis=1).min() * (1 + 1e-9)
    assert least.budget == pytest.approx(on_time.max(axis=1).min(), rel=2e-3)
    assert not problem.missed(least.choice).any()


@pytest.fixture(scope="module")
def large():
    problem = random_problem(0, 250, 5, 22, {2: 3, 3: 1})
    others = [peers.worst_first(problem), peers.benefit_cost(problem)]
    return problem, best_plan(problem, others), others


def test_a_large_plan_fits_is_near_its_bound_and_beats_the_peers(large):
    problem, best, others = large
    idle = problem.options.do_nothing.sum()
    assert all(map(problem.fits, [best.choice, *others]))
    assert problem.of(problem.permitted, best.choice).all()
    assert idle - problem.total_cost(best.choice) >= 0.99 * (idle - best.lower_bound)
    assert problem.rank(best.choice) < min(map(problem.rank, others))


def test_adding_the_shortfall_meets_every_deadline_that_money_can(large):
    problem = replace(large[0], permitted=np.ones_like(large[0].permitted))
    problem = replace(problem, budget=problem.budget / 3)
    richer = replace(problem, budget=problem.budget + shortfall(problem))
    assert not richer.missed(best_plan(richer).choice).any()


def test_column_generation_reaches_the_whole_relaxation(large):
    problem = large[0]
    saving, (count, width) = problem.options.saving, problem.cost.shape
    spending = [(problem.cost * (problem.options.year == year)).ravel() for year in range(5)]
    once = sparse.kron(sparse.eye(count), np.ones((1, width)))
    whole = linprog(-saving.ravel(), spending, problem.budget, once, np.ones(count))
    knapsack = Knapsack(saving, problem.cost, problem.options.year, problem.budget)
    relaxed = relax(knapsack, [problem.committed], 1e-8)
    assert relaxed.bound == pytest.approx(-whole.fun, rel=1e-6)
    assert len(relaxed.split) <= 5


def test_more_money_never_ranks_worse(large):
    problem, best, _ = large
    points = list(budget_curve(problem, best.choice, [0, 0.5, 2]))
    ranks = [problem.rank(choice) for *_, choice in points]
    assert all(scaled.fits(choice) for _, scaled, choice in points)
    assert ranks == sorted(ranks, reverse=True)


def test_the_simulation_agrees_with_the_expected_cost_and_states(large):
    problem, best, _ = large
    options = problem.options
    policy = simulation.continued(options, best.choice, problem.budget[-1], 2, worst_first=False)
    runs = simulation.simulate(options, policy, 5, 300, seed=0)
    error = runs.life_cycle_cost.std() / 300**0.5
    assert runs.life_cycle_cost.mean() == pytest.approx(
        problem.total_cost(best.choice), abs=4 * error
    )
    expected = options.states_under(best.choice).sum(axis=1)
    assert runs.counts.mean(axis=0) == pytest.approx(expected, abs=2)
    assert problem.of(options.probability_of(2, 4), best.choice).sum() == pytest.approx(
        expected[4, 2:].sum()
    )


def test_the_long_run_policy_costs_its_value_and_a_budget_holds_it_back(large):
    options = large[0].options
    free = replace(simulation.continued(options, None, np.inf, 4, worst_first=False), choice=None)
    costs = simulation.simulate(options, free, 20, 100, seed=0).life_cycle_cost
    value = options.stock.area @ np.sum(options.stock.states * options.policy.value, axis=1)
    assert costs.mean() == pytest.approx(value, abs=4 * costs.std() / 10)
    held = simulation.simulate(options, replace(free, budget=5e4), 20, 20, seed=0)
    assert held.spending.max() == 5e4
    assert held.life_cycle_cost.mean() > value


def test_a_job_that_overspends_by_a_hair_is_not_taken():
    value, cost = np.array([[0, 1.0], [0, 1.0]]), np.array([[0, 0.5], [0, 0.5 + 1e-10]])
    knapsack = Knapsack(value, cost, np.array([0, 0]), np.array([1.0]))
    assert search.maximise(knapsack, [np.array([0, 0])], search.Effort()).choice.sum() == 1


def test_the_yearly_root_gives_back_the_matrix():
    root, error = yearly_root(np.linalg.matrix_power(MATRIX, 5), 5)
    assert root == pytest.approx(MATRIX, abs=1e-5)
    assert error < 1e-5
