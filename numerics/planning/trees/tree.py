"""A fault tree as its author wrote it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from typing import Literal

from spansage.numerics.errors import SolverError

GateKind = Literal["and", "or", "at_least", "not", "xor"]


@dataclass(frozen=True)
class Gate:
    """A gate, whose inputs name gates or events. `xor` is true for an odd number of inputs."""

    kind: GateKind
    inputs: tuple[str, ...]
    min_count: int = 0  # of an at_least gate


class CyclicTree(SolverError):
    """The gates form a cycle."""

    def __init__(self, cycle: list[str]) -> None:
        self.cycle = cycle
        shown = cycle if len(cycle) <= 12 else [*cycle[:6], "…", *cycle[-5:]]
        super().__init__(
            f"the gates form a cycle: {' → '.join(shown)}; remove one of these links",
            f"ゲートが循環しています：{' → '.join(shown)}。いずれかの接続を外してください",
        )


def inputs_first(gates: Mapping[str, Gate]) -> list[str]:
    """Return the gates in topological order: each comes after its inputs."""
    sorter = TopologicalSorter({name: gate.inputs for name, gate in gates.items()})
    try:
        return [name for name in sorter.static_order() if name in gates]
    except CycleError as error:
        raise CyclicTree(error.args[1][::-1]) from None


@dataclass(frozen=True)
class FaultTree:
    """A fault tree. Every input that is not a gate is an independent basic event."""

    top: str
    gates: Mapping[str, Gate]

    @cached_property
    def gate_order(self) -> list[str]:
        """The gates that the top depends on, inputs first."""
        wanted, order = {self.top}, inputs_first(self.gates)
        for name in reversed(order):
            if name in wanted:
                wanted.update(self.gates[name].inputs)
        return [name for name in order if name in wanted]

    @cached_property
    def events(self) -> list[str]:
        """The events that the top depends on. Arrays of probabilities follow this order."""
        used = set(self.gate_order)
        inputs = (i for name, gate in self.gates.items() if name in used for i in gate.inputs)
        return [name for name in dict.fromkeys(inputs) if name not in self.gates]
