"""A tree as read from either kind of file, and the checks that both must pass."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from spansage.engine.errors import Fault, InputError, Place, quote, raise_faults, suggest
from spansage.engine.text import Text
from spansage.numerics.planning.trees.tree import CyclicTree, FaultTree, Gate, inputs_first

MAX_LINKS = 200_000
_MAX_HINTS = 10  # looking for a similar name is slow in a large tree


@dataclass
class WrittenTree:
    place: Place | None
    top: str | None = None
    gates: dict[str, Gate] = field(default_factory=dict)
    chances: dict[str, float] = field(default_factory=dict)
    places: dict[str, Place | None] = field(default_factory=dict)
    mission_hours: float | None = None  # where a probability depends on it
    warnings: list[Text] = field(default_factory=list)

    def checked(self, members: Collection[str] = ()) -> FaultTree:
        """`members` are events whose chances come from elsewhere."""
        if not self.gates:
            raise InputError("the tree has no gates", self.place)
        if sum(len(gate.inputs) for gate in self.gates.values()) > MAX_LINKS:
            raise InputError(f"the gates have more than {MAX_LINKS:,} inputs in all", self.place)
        raise_faults(self._faults(members))
        try:
            inputs_first(self.gates)
        except CyclicTree as error:
            raise InputError(str(error), self.places[error.cycle[0]]) from None
        return FaultTree(self._top(), self.gates)

    def _top(self) -> str:
        if self.top is not None:
            if self.top not in self.gates:
                hint = suggest(self.top, self.gates)
                raise InputError(f"the top {quote(self.top)} is not a gate{hint}", self.place)
            return self.top
        read = {name for gate in self.gates.values() for name in gate.inputs}
        tops = [name for name in self.gates if name not in read]
        if len(tops) > 1:
            named = ", ".join(map(quote, tops[:5]))
            raise InputError(f"no gate reads any of {named}; name one as `top`", self.place)
        return tops[0]

    def _faults(self, members: Collection[str]) -> Iterator[Fault]:
        defined = Counter([*self.gates, *self.chances, *members])
        for name in (name for name, times in defined.items() if times > 1):
            message = f"{quote(name)} is more than one of a gate, an event and a member; rename one"
            yield Fault(message, self.places[name])
        hints = 0
        for name, gate in self.gates.items():
            if problem := _misuse(gate):
                yield Fault(f"gate {quote(name)} {problem}", self.places[name])
            for missing in (each for each in gate.inputs if each not in defined):
                hint = suggest(missing, defined) if (hints := hints + 1) <= _MAX_HINTS else ""
                message = f"gate {quote(name)} reads {quote(missing)}, which is neither a gate "
                yield Fault(f"{message}nor an event with a probability{hint}", self.places[name])


def _misuse(gate: Gate) -> str | None:
    count = len(gate.inputs)
    if not count:
        return "has no inputs"
    if gate.kind == "not" and count > 1:
        return f"negates {count} inputs; it takes one"
    if gate.kind == "at_least" and not 1 <= gate.least <= count:
        return f"asks for at least {gate.least} of {count} inputs; give a number from 1 to {count}"
    if gate.kind in ("at_least", "xor") and len(set(gate.inputs)) < count:
        return "counts an input twice; list each once"
    return None
