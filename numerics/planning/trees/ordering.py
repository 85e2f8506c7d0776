"""Orders of the variables. A diagram's size depends on the order, and no one rule always wins."""

from collections import Counter
from collections.abc import Callable, Mapping

from spansage.numerics.planning.trees.logic import Node


def candidate_orders(nodes: Mapping[int, Node]) -> list[tuple[int, ...]]:
    """Depth-first orders: the lightest branch first, the most shared first, the heaviest first."""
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
