"""A tree as read from either kind of file, and the checks that both must pass."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from spansage.engine.errors import (
    Fault,
    InputError,
    Place,
    error_text,
    quote,
    raise_faults,
    suggest,
)
from spansage.engine.text import Text
from spansage.numerics.planning.trees.tree import CyclicTree, FaultTree, Gate, inputs_first

MAX_LINKS = 200_000
_MAX_HINTS = 10  # looking for a similar name is slow in a large tree


@dataclass
class ParsedTree:
    """A fault tree as it was read, with the place of each gate and event."""

    place: Place | None
    top: str | None = None
    gates: dict[str, Gate] = field(default_factory=dict)
    probabilities: dict[str, float] = field(default_factory=dict)
    places: dict[str, Place | None] = field(default_factory=dict)
    mission_hours: float | None = None  # where a probability depends on it
    warnings: list[Text] = field(default_factory=list)

    def checked(self, members: Collection[str] = ()) -> FaultTree:
        """Check and return the tree. `members` are events with probabilities from elsewhere."""
        if not self.gates:
            message = Text("the tree has no gates", "ツリーにゲートがありません")
            raise InputError(message, self.place)
        if sum(len(gate.inputs) for gate in self.gates.values()) > MAX_LINKS:
            message = Text(
                f"the gates have more than {MAX_LINKS:,} inputs in all",
                f"ゲートの入力の合計が{MAX_LINKS:,}を超えています",
            )
            raise InputError(message, self.place)
        raise_faults(self._faults(members))
        try:
            inputs_first(self.gates)
        except CyclicTree as error:
            raise InputError(error_text(error), self.places[error.cycle[0]]) from None
        return FaultTree(self._top(), self.gates)

    def _top(self) -> str:
        if self.top is not None:
            if self.top not in self.gates:
                message = Text(
                    f"the top {quote(self.top)} is not a gate",
                    f"頂上事象 {quote(self.top)} はゲートではありません",
                )
                raise InputError(message + suggest(self.top, self.gates), self.place)
            return self.top
        read = {name for gate in self.gates.values() for name in gate.inputs}
        tops = [name for name in self.gates if name not in read]
        if len(tops) > 1:
            named = ", ".join(map(quote, tops[:5]))
            message = Text(
                f"no gate reads any of {named}; name one as `top`",
                f"頂上事象の候補が複数あります（{named}）。1つを top に指定してください",
            )
            raise InputError(message, self.place)
        return tops[0]

    def _faults(self, members: Collection[str]) -> Iterator[Fault]:
        defined = Counter([*self.gates, *self.probabilities, *members])
        for name in (name for name, times in defined.items() if times > 1):
            message = Text(
                f"{quote(name)} is more than one of a gate, an event and a member; rename one",
                f"{quote(name)} が、ゲート・事象・部材の間で重複しています。名前を変えてください",
            )
            yield Fault(message, self.places[name])
        hints = 0
        for name, gate in self.gates.items():
            subject = Text(f"gate {quote(name)} ", f"ゲート {quote(name)} ")
            if problem := _misuse(gate):
                yield Fault(subject + problem, self.places[name])
            for missing in (each for each in gate.inputs if each not in defined):
                hint = suggest(missing, defined) if (hints := hints + 1) <= _MAX_HINTS else Text()
                message = Text(
                    f"reads {quote(missing)}, which is neither a gate "
                    "nor an event with a probability",
                    f"の入力 {quote(missing)} は、ゲートでも、確率が与えられた事象でもありません",
                )
                yield Fault(subject + message + hint, self.places[name])


def _misuse(gate: Gate) -> Text | None:
    count = len(gate.inputs)
    if not count:
        return Text("has no inputs", "に入力がありません")
    if gate.kind == "not" and count > 1:
        return Text(
            f"negates {count} inputs; it takes one",
            f"は否定ゲートですが、入力が{count}個あります。1個にしてください",
        )
    if gate.kind == "at_least" and not 1 <= gate.min_count <= count:
        return Text(
            f"asks for at least {gate.min_count} of {count} inputs; "
            f"give a number from 1 to {count}",
            f"の条件が「{count}個中{gate.min_count}個以上」です。1〜{count}の数を指定してください",
        )
    if gate.kind in ("at_least", "xor") and len(set(gate.inputs)) < count:
        return Text(
            "counts an input twice; list each once",
            "に同じ入力が重複しています。1回ずつ指定してください",
        )
    return None
