"""The exact probability of a tree's top event, and each event's importance."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.planning.trees import kernels
from spansage.numerics.planning.trees.circuit import Circuit, circuit_of
from spansage.numerics.planning.trees.logic import Logic, Node, modules, simplified
from spansage.numerics.planning.trees.tree import FaultTree

MAX_NODES = 2**24  # about 0.7 GB at the peak
_FIRST_SIZE, _GROWTH = 2**10, 4
_STEPS_PER_NODE = 4
_ATTEMPTS_AT_LIMIT = 5  # all attempts on all modules together may build this many times the limit
_MAX_NODE_VISITS = 10**10


class TreeTooLarge(SolverError):
    """The decision diagram needs more nodes than the limit allows."""

    def __init__(self, max_nodes: int) -> None:
        super().__init__(
            f"the tree's decision diagram outgrows the limit of {max_nodes:,} nodes",
            f"ツリーの二分決定図が上限（{max_nodes:,}ノード）を超えます",
        )


@dataclass(frozen=True)
class _Module:
    number: int
    variables: list[int]  # the events and modules that it reads, in the diagram's order
    nodes: NDArray[np.int32]
    root: int


class BDD:
    """A tree compiled to binary decision diagrams, for any probabilities. Raises TreeTooLarge."""

    def __init__(self, tree: FaultTree, max_nodes: int = MAX_NODES) -> None:
        logic = simplified(tree)
        self._top, self._max_nodes = logic.top, max_nodes
        self._work_left = _ATTEMPTS_AT_LIMIT * max(max_nodes, MAX_NODES)
        self._modules: list[_Module] = []
        self.node_count = 0
        independent = modules(logic)
        for number in sorted(independent):
            self._modules.append(self._compile(number, _body(logic, number, independent)))
            self.node_count += len(self._modules[-1].nodes)

    @property
    def module_count(self) -> int:
        """The number of independent modules."""
        return len(self._modules)

    def probability(self, probabilities: Array) -> Array:
        """Return P(top) from `probabilities[event, ...]`, for every index after the first."""
        columns = probabilities.reshape(len(probabilities), -1)
        if self.node_count * columns.shape[1] > _MAX_NODE_VISITS:
            raise SolverError(
                f"the tree has {self.node_count:,} nodes, too many to solve "
                f"{columns.shape[1]:,} times; simplify it, or ask for fewer years",
                f"ツリーのノード数（{self.node_count:,}）が多く、"
                f"{columns.shape[1]:,}回は計算できません。ツリーを簡単にするか、"
                "年数を減らしてください",
            )
        return self._pairs(columns)[abs(self._top)][:, int(self._top < 0)].reshape(
            probabilities.shape[1:]
        )

    def birnbaum(self, probabilities: Array) -> Array:
        """Return P(top | event) - P(top | no event) for each event, by the chain rule."""
        pairs = self._pairs(probabilities[:, None])
        slopes = {abs(self._top): float(np.sign(self._top))}
        for module in reversed(self._modules):
            given, edges, _ = _evaluate(module, pairs)
            own, reach = np.zeros(len(module.variables)), np.zeros(len(module.nodes))
            kernels.differentiate(module.nodes, module.root, given[0], edges, reach, own)
            slopes.update(zip(module.variables, own * slopes[module.number], strict=True))
        return np.array([slopes.get(event + 1, 0.0) for event in range(len(probabilities))])

    def _pairs(self, columns: Array) -> dict[int, Array]:
        pairs = {n: np.column_stack([row, 1 - row]) for n, row in enumerate(columns, 1)}
        for module in self._modules:
            pairs[module.number] = _evaluate(module, pairs)[2]
        return pairs

    def _compile(self, number: int, body: dict[int, Node]) -> _Module:
        """Try each variable order with a growing node limit, so that a bad order costs little."""
        orders = _candidate_orders(body)
        circuits: dict[tuple[int, ...], Circuit] = {}
        room, size = self._max_nodes - self.node_count, _FIRST_SIZE // _GROWTH
        while size < room:
            size = min(size * _GROWTH, room)
            for order in orders:
                self._work_left -= size
                if self._work_left < 0:
                    break
                if order not in circuits:
                    circuits[order] = circuit_of(body, order)
                if built := _build(circuits[order], size):
                    return _Module(number, list(order), *built)
        raise TreeTooLarge(self._max_nodes)


def _candidate_orders(nodes: Mapping[int, Node]) -> list[tuple[int, ...]]:
    """Return three depth-first variable orders, since no one order gives the smallest diagram.

    They take the smallest branch first, the most shared first, and the largest first.
    """
    readers = Counter(abs(literal) for node in nodes.values() for literal in node.inputs)
    leaves: dict[int, float] = {}
    for number, node in nodes.items():
        leaves[number] = sum(leaves.get(abs(literal), 1.0) for literal in node.inputs)
    orders = (
        _depth_first(nodes, lambda number: (0, leaves.get(number, 1.0))),
        _depth_first(nodes, lambda number: (-readers[number], leaves.get(number, 1.0))),
        _depth_first(nodes, lambda number: (0, -leaves.get(number, 1.0))),
    )
    return list(dict.fromkeys(orders))


def _depth_first(
    nodes: Mapping[int, Node], rank: Callable[[int], tuple[int, float]]
) -> tuple[int, ...]:
    seen: dict[int, None] = {}
    waiting = [max(nodes)]
    while waiting:
        if (number := waiting.pop()) not in seen:
            seen[number] = None
            if number in nodes:
                waiting.extend(sorted(map(abs, nodes[number].inputs), key=rank)[::-1])
    return tuple(number for number in seen if number not in nodes)


def _body(logic: Logic, module: int, independent: set[int]) -> dict[int, Node]:
    """The gates of a module, down to its events and the modules within it."""
    found, waiting = {module}, [module]
    while waiting:
        for number in map(abs, logic.nodes[waiting.pop()].inputs):
            if number in logic.nodes and number not in independent and number not in found:
                found.add(number)
                waiting.append(number)
    return {number: logic.nodes[number] for number in sorted(found)}


def _build(circuit: Circuit, size: int) -> tuple[NDArray[np.int32], int] | None:
    slots = 1 << size.bit_length() - 1
    nodes = np.zeros((size, 4), np.int32)
    wires = np.zeros(1 + circuit.variables + len(circuit.gates), np.int32)
    buckets, memo = np.zeros(slots, np.int32), np.zeros((max(slots // 2, 1), 3), np.int32)
    stack = np.zeros((circuit.variables + 1, 4), np.int64)
    used = kernels.build(circuit.gates, wires, nodes, buckets, memo, stack, size * _STEPS_PER_NODE)
    if used == kernels.OVER_LIMIT:
        return None
    root = int(wires[circuit.output >> 1]) ^ (circuit.output & 1)
    root = kernels.prune(nodes, root, np.zeros(used, np.int32))
    return nodes[: (root >> 1) + 1, :3].copy(), root


def _evaluate(module: _Module, pairs: dict[int, Array]) -> tuple[Array, Array, Array]:
    """Return the probabilities of the variables, the edges (last column only) and the module."""
    given = np.stack([pairs[number] for number in module.variables], axis=1)
    edges, result = np.empty(2 * len(module.nodes)), np.empty((len(given), 2))
    kernels.evaluate(module.nodes, module.root, given, edges, result)
    return given, edges, result


@dataclass(frozen=True)
class Importance:
    """The importance measures of each event. A ratio is NaN where its divisor is zero."""

    birnbaum: Array  # P(top | event) - P(top | no event)
    criticality: Array  # the fraction of P(top) that would go if the event were ruled out
    diagnostic: Array  # P(event | top)
    achievement_worth: Array  # P(top | event) / P(top)
    reduction_worth: Array  # P(top) / P(top | no event)


def importance(top: float, probabilities: Array, birnbaum: Array) -> Importance:
    """Return the importance measures, from P(top) and the Birnbaum importances."""
    relative = birnbaum / top if top > 0 else np.full_like(birnbaum, np.nan)
    criticality = probabilities * relative
    achievement = np.maximum(1 + (1 - probabilities) * relative, 0)
    # What is left below this is the rounding error of an event that the top cannot do without.
    left = np.where(1 - criticality > 1e-12, 1 - criticality, np.nan)
    return Importance(birnbaum, criticality, probabilities * achievement, achievement, 1 / left)
