"""Logic as a list of two-input and gates, which is all that the compiled kernels need to know.

A wire is twice its index, plus 1 where it is negated. Wire 0 is "true", the variables come next
in their order, and then one wire for each gate.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from spansage.numerics.errors import SolverError
from spansage.numerics.planning.trees.logic import Node

TRUE, FALSE = 0, 1
MAX_GATES = 2_000_000


@dataclass(frozen=True)
class Circuit:
    """Two-input AND gates over some variables, and the output wire."""

    variables: int
    gates: NDArray[np.int32]  # a row of two wires for each
    output: int


class _Wiring:
    def __init__(self, variables: int) -> None:
        self.variables = variables
        self.gates: dict[tuple[int, int], int] = {}

    def both(self, a: int, b: int) -> int:
        if FALSE in (a, b) or TRUE in (a, b):
            return FALSE if FALSE in (a, b) else a or b
        wire = 2 * (1 + self.variables + len(self.gates))
        return self.gates.setdefault((min(a, b), max(a, b)), wire)

    def either(self, a: int, b: int) -> int:
        return self.both(a ^ 1, b ^ 1) ^ 1

    def node(self, node: Node, wires: Sequence[int]) -> int:
        if node.kind == "at_least":
            return self.at_least(node.min_count, wires)
        result = wires[0]
        for wire in wires[1:]:
            if node.kind == "and":
                result = self.both(result, wire)
            else:
                result = self.either(self.both(result, wire ^ 1), self.both(result ^ 1, wire))
        return result

    def at_least(self, min_count: int, wires: Sequence[int]) -> int:
        if len(self.gates) + 2 * min_count * (len(wires) - min_count + 1) > MAX_GATES:
            raise SolverError(
                f"the at-least gates need more than {MAX_GATES:,} steps; give them fewer inputs",
                f"at_least ゲートの計算が{MAX_GATES:,}ステップを超えます。入力を減らしてください",
            )
        reached = [TRUE] + [FALSE] * min_count
        for seen, wire in enumerate(wires, 1):
            too_few = max(min_count - (len(wires) - seen) - 1, 0)  # the rest cannot make these up
            for count in range(min(seen, min_count), too_few, -1):
                reached[count] = self.either(reached[count], self.both(reached[count - 1], wire))
        return reached[min_count]


def circuit_of(nodes: Mapping[int, Node], order: Sequence[int]) -> Circuit:
    """Return the circuit of `nodes`, listed inputs first. `order` lists their variables."""
    wiring = _Wiring(len(order))
    wires = {number: 2 * level for level, number in enumerate(order, 1)}
    levels = {number: level for level, number in enumerate(order)}
    for number, node in nodes.items():
        # From the bottom of the order upwards, so that each step builds on top of the last.
        inputs = sorted(node.inputs, key=lambda literal: -levels[abs(literal)])
        wires[number] = wiring.node(node, [wires[abs(i)] ^ (i < 0) for i in inputs])
        levels[number] = levels[abs(inputs[-1])]
    gates = np.array(list(wiring.gates), dtype=np.int32).reshape(-1, 2)
    return Circuit(len(order), gates, wires[max(nodes)])
