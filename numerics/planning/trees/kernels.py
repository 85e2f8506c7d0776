"""Binary decision diagrams with complement edges, compiled, and held to a limit on size and work.

A node is a row (variable, low edge, high edge), stored after its children. An edge is twice the
row, plus 1 where it is negated. Row 0 is "true", and a high edge is never negated.
"""

from typing import Any

import numpy as np
from numba import njit

from spansage.numerics.planning.trees.circuit import FALSE, TRUE

OVER_LIMIT = -1
_PENDING = -2
_VARIABLE, _LOW, _HIGH, _NEXT = range(4)


@njit(cache=True, inline="always")
def _hash(a: int, b: int, size: int) -> Any:
    mixed = np.int64(a) * 2654435761 + np.int64(b) * 509645887251
    return (mixed ^ (mixed >> 23)) & (size - 1)


@njit(cache=True, nogil=True)
def build(
    gates: Any, wires: Any, nodes: Any, buckets: Any, memo: Any, stack: Any, max_steps: int
) -> int:
    """Fill `wires` with each wire's edge. Returns the number of nodes used, or OUTGROWN.

    `buckets` and `memo` start as zeros, and their lengths are powers of two.
    """
    variables = len(wires) - len(gates) - 1
    nodes[0, _VARIABLE] = variables
    used, steps = 1, 0
    for wire in range(1, len(wires)):
        gate = wire - 1 - variables
        if gate < 0:  # a variable: a finished frame, whose node has only to be made
            stack[0, 0], stack[0, 1], stack[0, 2], stack[0, 3] = TRUE, TRUE, wire - 1, FALSE
            depth, result, f, g = 1, TRUE, TRUE, TRUE
        else:
            f = wires[gates[gate, 0] >> 1] ^ (gates[gate, 0] & 1)
            g = wires[gates[gate, 1] >> 1] ^ (gates[gate, 1] & 1)
            depth, result = 0, _PENDING
        # The recursion of "f and g", unrolled: a frame is (f, g, variable, low result).
        while depth or result == _PENDING:
            if result == _PENDING:
                f, g = min(f, g), max(f, g)
                if f in (TRUE, g):
                    result = g
                    continue
                if f in (FALSE, g ^ 1):
                    result = FALSE
                    continue
                slot = _hash(f, g, len(memo))
                if memo[slot, 0] == f and memo[slot, 1] == g:
                    result = memo[slot, 2]
                    continue
                steps += 1
                if steps > max_steps:
                    return OVER_LIMIT
                variable = min(nodes[f >> 1, _VARIABLE], nodes[g >> 1, _VARIABLE])
                stack[depth, 0], stack[depth, 1] = f, g
                stack[depth, 2], stack[depth, 3] = variable, _PENDING
                depth, branch = depth + 1, _LOW
            else:
                top = depth - 1
                f, g, variable, low = stack[top, 0], stack[top, 1], stack[top, 2], stack[top, 3]
                if low != _PENDING:
                    if low != result:
                        negated = result & 1
                        low, high = low ^ negated, result ^ negated
                        slot = _hash(low + variable * 7919, high, len(buckets))
                        row = buckets[slot]
                        while row and not (
                            nodes[row, _LOW] == low
                            and nodes[row, _HIGH] == high
                            and nodes[row, _VARIABLE] == variable
                        ):
                            row = nodes[row, _NEXT]
                        if not row:
                            if used == len(nodes):
                                return OVER_LIMIT
                            row, used = used, used + 1
                            nodes[row, _VARIABLE], nodes[row, _NEXT] = variable, buckets[slot]
                            nodes[row, _LOW], nodes[row, _HIGH], buckets[slot] = low, high, row
                        result = 2 * row + negated
                    slot = _hash(f, g, len(memo))
                    memo[slot, 0], memo[slot, 1], memo[slot, 2] = f, g, result
                    depth = top
                    continue
                stack[top, 3], result, branch = result, _PENDING, _HIGH
            if nodes[f >> 1, _VARIABLE] == variable:
                f = nodes[f >> 1, branch] ^ (f & 1)
            if nodes[g >> 1, _VARIABLE] == variable:
                g = nodes[g >> 1, branch] ^ (g & 1)
        wires[wire] = result
    return used


@njit(cache=True, nogil=True)
def prune(nodes: Any, root: int, rows: Any) -> int:
    """Move the nodes under `root` to the front, and return its new edge. `rows` starts as zeros."""
    rows[root >> 1] = 1
    for row in range(root >> 1, 0, -1):
        if rows[row]:
            rows[nodes[row, _LOW] >> 1] = rows[nodes[row, _HIGH] >> 1] = 1
    rows[0] = kept = 0
    for row in range(1, (root >> 1) + 1):
        if rows[row]:
            rows[row] = kept = kept + 1
            nodes[kept, _VARIABLE] = nodes[row, _VARIABLE]
            for branch in (_LOW, _HIGH):
                nodes[kept, branch] = 2 * rows[nodes[row, branch] >> 1] + (nodes[row, branch] & 1)
    return 2 * kept + (root & 1)


@njit(cache=True, nogil=True)
def evaluate(nodes: Any, root: int, given: Any, edges: Any, result: Any) -> None:
    """Compute every edge's probability, for each column of `given[column, variable]` in turn.

    Probabilities come in pairs, (holds, fails), because 1 - p would lose a probability of 1e-13.
    """
    edges[TRUE], edges[FALSE] = 1.0, 0.0
    for column in range(len(given)):
        for row in range(1, len(nodes)):
            variable, low, high = nodes[row, _VARIABLE], nodes[row, _LOW], nodes[row, _HIGH]
            holds, fails = given[column, variable, 0], given[column, variable, 1]
            edges[2 * row] = holds * edges[high] + fails * edges[low]
            edges[2 * row + 1] = holds * edges[high ^ 1] + fails * edges[low ^ 1]
        result[column, 0], result[column, 1] = edges[root], edges[root ^ 1]


@njit(cache=True, nogil=True)
def differentiate(nodes: Any, root: int, given: Any, edges: Any, reach: Any, slopes: Any) -> None:
    """Add the derivative of P(root) in each variable to `slopes`, from `evaluate`'s `edges`."""
    reach[root >> 1] = -1.0 if root & 1 else 1.0
    for row in range(len(nodes) - 1, 0, -1):
        variable, low, high = nodes[row, _VARIABLE], nodes[row, _LOW], nodes[row, _HIGH]
        if edges[high] + edges[low] < 1:  # subtract the smaller pair
            slopes[variable] += reach[row] * (edges[high] - edges[low])
        else:
            slopes[variable] += reach[row] * (edges[low ^ 1] - edges[high ^ 1])
        reach[high >> 1] += reach[row] * given[variable, 0]
        reach[low >> 1] += reach[row] * given[variable, 1] * (-1.0 if low & 1 else 1.0)
