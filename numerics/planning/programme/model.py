"""What each job costs and saves.

In each year a bridge may be treated, then loses weight x area x loss, then deteriorates. It is
treated at most once in the programme. After that it is worth the least cost of caring for it for
ever with no budget. Option 0 is no job, and option 1 + year x treatments + treatment is a job.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import fractional_matrix_power

from spansage.numerics.arrays import Array

Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]

_MAX_POLICY_ITERATIONS = 200


@dataclass(frozen=True)
class CareModel:
    """How one square metre deteriorates, what it loses, and what can be done. Best state first."""

    transitions: Array  # (strata, states, states), for one year
    loss: Array  # (states,), each year
    unit_costs: Array  # (treatments, states)
    effects: Array  # (treatments, states, states)
    discount: float

    @property
    def gamma(self) -> float:
        """The value today of one unit of money next year."""
        return 1 / (1 + self.discount)


def yearly_root(matrix: Array, step: float) -> tuple[Array, float]:
    """Return one year's matrix from that of `step` years, and the error of raising it again.

    The exact root may have small negative entries. They are cut to 0, and the other moves are
    rescaled, so that the probability of staying in each state is kept.
    """
    if step == 1:
        return matrix, 0.0
    regular = 1e-6 * np.eye(len(matrix)) + (1 - 1e-6) * matrix  # a state may always be left
    root = np.maximum(np.real(fractional_matrix_power(regular, 1 / step)), 0)
    stays = np.minimum(root.diagonal(), 1)
    moves = root * (1 - np.eye(len(root)))
    scale = (1 - stays) / np.maximum(moves.sum(axis=1), 1e-300)
    root = np.diag(stays) + moves * scale[:, None]
    return root, float(np.abs(fractional_matrix_power(root, step) - matrix).max())


@dataclass(frozen=True)
class BridgeStock:
    """The bridges of a programme."""

    states: Array  # (bridges, states): the probabilities in year 0
    area: Array
    weight: Array
    stratum: Indices
    suitable: Flags  # (bridges, treatments)


@dataclass(frozen=True)
class LongRunPolicy:
    """The cheapest care for ever with no budget, for each bridge and state, per square metre."""

    value: Array  # (bridges, states)
    treatment: Indices  # (bridges, states); -1 is none
    benefit: Array  # (bridges, treatments, states): of treating now, against waiting a year


def long_run_policy(model: CareModel, stock: BridgeStock) -> LongRunPolicy:
    """Solve V = min over k of [cost_k + E_k (weight x loss + gamma P V)] by policy iteration."""
    keys = np.column_stack([stock.stratum, stock.weight, stock.suitable])
    _, first, group = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    size = len(model.loss)
    costs = np.vstack([np.zeros(size), model.unit_costs])
    effects = np.concatenate([np.eye(size)[None], model.effects])
    barred = ~np.column_stack([np.ones(len(first), bool), stock.suitable[first]])
    matrix, loss = model.transitions[stock.stratum[first]], stock.weight[first, None] * model.loss
    policy, states = np.zeros((len(first), size), np.intp), np.arange(size)
    for _ in range(_MAX_POLICY_ITERATIONS):
        effect = effects[policy, states]
        yearly = costs[policy, states][..., None] + effect @ loss[..., None]
        value = np.linalg.solve(np.eye(size) - model.gamma * effect @ matrix, yearly)[..., 0]
        ahead = loss + model.gamma * np.einsum("gst,gt->gs", matrix, value)
        action = costs + np.einsum("kst,gt->gks", effects, ahead)
        action[barred] = np.inf
        improves = action.min(axis=1) < value - 1e-10 * np.abs(value).max(axis=1, keepdims=True)
        if not improves.any():
            break
        policy = np.where(improves, action.argmin(axis=1), policy)
    return LongRunPolicy(value[group], policy[group] - 1, (action[:, :1] - action[:, 1:])[group])


@dataclass(frozen=True)
class JobOptions:
    """Every bridge's options in a programme of `years`, with their costs and savings."""

    model: CareModel
    stock: BridgeStock
    years: int

    @cached_property
    def policy(self) -> LongRunPolicy:
        """The care that follows the programme."""
        return long_run_policy(self.model, self.stock)

    @cached_property
    def year(self) -> Indices:
        """The year of each option. No job is counted in year 0, where it costs nothing."""
        return np.r_[0, np.repeat(np.arange(self.years), len(self.model.unit_costs))]

    @cached_property
    def treatment(self) -> Indices:
        """The treatment of each option, or -1."""
        return np.r_[-1, np.tile(np.arange(len(self.model.unit_costs)), self.years)]

    def option(self, year: int, treatment: int) -> int:
        """Return the number of a job's option."""
        return 1 + year * len(self.model.unit_costs) + treatment

    @cached_property
    def untreated(self) -> Array:
        """The probabilities of each state with no job: (years + 1, bridges, states)."""
        states = [self.stock.states]
        for _ in range(self.years):
            states.append(self._forward(states[-1]))
        return np.array(states)

    @cached_property
    def cost(self) -> Array:
        """What each option takes from its year's budget: (bridges, options)."""
        return self._by_option(self.untreated[:-1] @ self.model.unit_costs.T)

    @cached_property
    def do_nothing(self) -> Array:
        """Each bridge's discounted cost if it has no job."""
        return self.stock.area * np.sum(self.stock.states * self._cost_to_go[0], axis=1)

    @cached_property
    def saving(self) -> Array:
        """How far each option lowers the discounted total, after its own cost."""
        model, savings = self.model, []
        for year, ahead in enumerate(self._cost_to_go[:-1]):
            states = self.untreated[year]
            after = np.column_stack([np.sum(states @ each * ahead, 1) for each in model.effects])
            gain = np.sum(states * ahead, axis=1, keepdims=True) - after
            savings.append(model.gamma**year * (gain - states @ model.unit_costs.T))
        return self._by_option(np.array(savings))

    def delay_cost(self, choice: Indices) -> Array:
        """Return what doing each chosen job a year later would add to the total.

        A job of the last year would leave the programme, and so lose its whole saving.
        """
        bridges, later = np.arange(len(choice)), choice + len(self.model.unit_costs)
        is_inside = (choice > 0) & (later < len(self.year))
        return self.saving[bridges, choice] - self.saving[bridges, np.where(is_inside, later, 0)]

    def states_under(self, choice: Indices) -> Array:
        """Return the probabilities after each year's work: (years, bridges, states)."""
        states, history = self.stock.states.copy(), []
        for year in range(self.years):
            treated = np.flatnonzero((choice > 0) & (self.year[choice] == year))
            effects = self.model.effects[self.treatment[choice[treated]]]
            states[treated] = np.einsum("bs,bst->bt", states[treated], effects)
            history.append(states)
            states = self._forward(states)
        return np.array(history)

    def probability_of(self, state: int, year: int) -> Array:
        """Return, for each option, the probability of `state` or worse after a year's work."""
        ahead = np.zeros(self.stock.states.shape)
        ahead[:, state:] = 1
        result = np.repeat(np.sum(self.untreated[year] * ahead, 1)[:, None], len(self.year), 1)
        for earlier in range(year, -1, -1):
            for treatment, effect in enumerate(self.model.effects):
                treated = self.untreated[earlier] @ effect
                result[:, self.option(earlier, treatment)] = np.sum(treated * ahead, axis=1)
            ahead = self._backward(ahead)
        return result

    @cached_property
    def _cost_to_go(self) -> list[Array]:
        """Per square metre and with no job, from each year to the end."""
        loss, ahead = self.stock.weight[:, None] * self.model.loss, [self.policy.value]
        for _ in range(self.years):
            ahead.append(loss + self.model.gamma * self._backward(ahead[-1]))
        return ahead[::-1]

    @cached_property
    def _matrices(self) -> Array:
        return self.model.transitions[self.stock.stratum]

    def _forward(self, states: Array) -> Array:
        return np.einsum("bs,bst->bt", states, self._matrices)

    def _backward(self, values: Array) -> Array:
        return np.einsum("bst,bt->bs", self._matrices, values)

    def _by_option(self, per_m2: Array) -> Array:
        jobs = per_m2.transpose(1, 0, 2).reshape(len(self.stock.area), -1)
        return self.stock.area[:, None] * np.column_stack([np.zeros(len(jobs)), jobs])
