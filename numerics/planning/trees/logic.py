"""A tree's logic, simplified and split into independent modules.

Nodes are numbered from 1, events first, and every node comes after its inputs. A literal is a
node's number, made negative for "not". An or gate becomes "not (and of nots)".
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import Literal, NamedTuple

from spansage.numerics.planning.trees.tree import FaultTree, Gate

_MAX_PASSES = 12  # each pass only shrinks the logic, so stopping early is harmless


class Node(NamedTuple):
    """A gate of the simplified logic, whose inputs are literals."""

    kind: Literal["and", "at_least", "xor"]
    inputs: tuple[int, ...]
    min_count: int = 0


class Logic:
    """A graph of numbered gates, in which equal gates are stored once."""

    def __init__(self, events: int) -> None:
        self.events = events
        self.nodes: dict[int, Node] = {}
        self.top = 0
        self._numbers: dict[Node, int] = {}

    def add(self, node: Node) -> int:
        """Add a node unless an equal one exists, and return its literal."""
        if node.kind == "and":
            node = Node("and", tuple(dict.fromkeys(node.inputs)))
        if len(node.inputs) == 1:
            return node.inputs[0]
        key = node._replace(inputs=tuple(sorted(node.inputs)))
        if key not in self._numbers:
            self._numbers[key] = self.events + len(self.nodes) + 1
            self.nodes[self._numbers[key]] = node
        return self._numbers[key]

    def all_of(self, literals: Iterable[int]) -> int:
        """Return the literal of the AND of some literals."""
        return self.add(Node("and", tuple(literals)))

    def any_of(self, literals: Iterable[int]) -> int:
        """Return the literal of the OR of some literals."""
        return -self.all_of(-literal for literal in literals)

    def uses(self) -> dict[int, list[int]]:
        """Return the readers of each node under the top, negative where they negate it."""
        readers: dict[int, list[int]] = defaultdict(list, {abs(self.top): []})
        for number, node in reversed(self.nodes.items()):
            if number in readers:
                for literal in node.inputs:
                    readers[abs(literal)].append(number if literal > 0 else -number)
        return dict(readers)


def simplified(tree: FaultTree) -> Logic:
    """Return a tree's logic with nested gates merged and common inputs factored out."""
    logic = Logic(len(tree.events))
    literals = {name: number for number, name in enumerate(tree.events, 1)}
    for name in tree.gate_order:
        gate = tree.gates[name]
        literals[name] = _add_gate(logic, gate, [literals[each] for each in gate.inputs])
    logic.top = literals[tree.top]
    for _ in range(_MAX_PASSES):
        before = len(logic.uses())
        logic = _factored(_flattened(logic))
        if len(logic.uses()) == before:
            break
    return logic


def _add_gate(logic: Logic, gate: Gate, inputs: list[int]) -> int:
    if gate.kind == "not":
        return -inputs[0]
    if gate.kind == "xor":
        return logic.add(Node("xor", tuple(inputs)))
    min_count = {"or": 1, "and": len(inputs)}.get(gate.kind, gate.min_count)
    if min_count == 1:
        return logic.any_of(inputs)
    if min_count == len(inputs):
        return logic.all_of(inputs)
    return logic.add(Node("at_least", tuple(inputs), min_count))


def _rebuilt(logic: Logic, nodes: dict[int, Node], bundles: dict[int, list[int]]) -> Logic:
    """New logic of `nodes`. An input that leads a bundle stands for all of it, and-ed."""
    result = Logic(logic.events)
    renamed = {number: number for number in range(1, logic.events + 1)}

    def rename(literal: int) -> int:
        return renamed[literal] if literal > 0 else -renamed[-literal]

    for number, node in nodes.items():
        inputs = (result.all_of(map(rename, bundles.get(i, [i]))) for i in node.inputs)
        renamed[number] = result.add(node._replace(inputs=tuple(inputs)))
    result.top = rename(logic.top)
    return result


def _flattened(logic: Logic) -> Logic:
    """An and gate that only one other and gate reads is merged into it."""
    uses = logic.uses()
    merged = {
        number
        for number, node in logic.nodes.items()
        if node.kind == "and" and len(uses.get(number, ())) == 1
        if (reader := uses[number][0]) > 0 and logic.nodes[reader].kind == "and"
    }
    nodes = {}
    for number, node in logic.nodes.items():
        if number in uses and number not in merged:
            inputs, waiting = [], list(reversed(node.inputs))
            while waiting:
                if (literal := waiting.pop()) in merged:
                    waiting.extend(reversed(logic.nodes[literal].inputs))
                else:
                    inputs.append(literal)
            nodes[number] = node._replace(inputs=tuple(inputs))
    return _rebuilt(logic, nodes, {})


def _factored(logic: Logic) -> Logic:
    """Independent inputs that always appear together become one module, and so one variable."""
    uses, independent = logic.uses(), modules(logic)
    together = defaultdict(list)
    for number, readers in uses.items():
        if readers and (number <= logic.events or number in independent):
            sign = 1 if readers[0] > 0 else -1
            if all(r * sign > 0 and logic.nodes[abs(r)].kind == "and" for r in readers):
                together[frozenset(map(abs, readers))].append(sign * number)
    bundles = {first: [first, *rest] for first, *rest in together.values() if rest}
    bundled = {literal for bundle in bundles.values() for literal in bundle[1:]}
    nodes = {
        number: node._replace(inputs=tuple(i for i in node.inputs if i not in bundled))
        for number, node in logic.nodes.items()
        if number in uses
    }
    return _rebuilt(logic, nodes, bundles)


def modules(logic: Logic) -> set[int]:
    """Return the gates whose descendants appear nowhere else (Dutuit and Rauzy's test)."""
    entered: dict[int, int] = {}
    left: dict[int, int] = {}
    last_seen: dict[int, int] = {}
    stack, clock = [(abs(logic.top), False)], 0
    while stack:
        number, is_leaving = stack.pop()
        last_seen[number] = clock = clock + 1
        if is_leaving:
            left[number] = clock
        elif number not in entered:
            entered[number] = clock
            if number in logic.nodes:
                stack.append((number, True))
                stack.extend((abs(i), False) for i in logic.nodes[number].inputs)
    found = set()
    for number in sorted(left):
        inputs = [abs(literal) for literal in logic.nodes[number].inputs]
        earliest, latest = min(entered[i] for i in inputs), max(last_seen[i] for i in inputs)
        if entered[number] < earliest and latest < left[number]:
            found.add(number)
        # From here on, a gate's two times span its descendants as well.
        entered[number] = min(entered[number], earliest)
        last_seen[number] = max(last_seen[number], latest)
    return found
