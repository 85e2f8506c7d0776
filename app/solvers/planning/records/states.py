"""The scale of states, and the labels that records use for them."""

import re
from collections.abc import Sequence
from typing import Annotated

from pydantic import Field

from spansage.engine.errors import InputError, Place, quote, suggest
from spansage.engine.reading.numbers import normalise
from spansage.engine.text import Text
from spansage.solvers.quantities import Labels

MAX_STATES = 20

# Best first. An entry that is a list merges its labels into one state.
StateList = Annotated[
    list[Annotated[Labels, Field(min_length=1)]], Field(min_length=2, max_length=MAX_STATES)
]


def label_key(label: str) -> str:
    """Normalise a label for comparison: Ⅱ and ii match II, and 7.0 and 07 match 7."""
    text = normalise(label).casefold()
    number = re.fullmatch(r"0*(\d+)(?:[.,]0+)?", text)
    return number[1] if number else text


class StateScale:
    """The ordered states of a study, numbered from 0, the best."""

    def __init__(self, states: Sequence[Sequence[str]], place: Place | None) -> None:
        self.names = ["/".join(labels) for labels in states]
        self._labels = [label for labels in states for label in labels]
        self._numbers = {label_key(name): number for number, name in enumerate(self.names)}
        seen = set()
        for number, labels in enumerate(states):
            for label in labels:
                if (key := label_key(label)) in seen:
                    message = Text(
                        f"the state {quote(label)} is listed twice",
                        f"状態 {quote(label)} が2回指定されています",
                    )
                    raise InputError(message, place)
                seen.add(key)
                self._numbers[key] = number

    def __len__(self) -> int:
        return len(self.names)

    def __contains__(self, label: str) -> bool:
        return label_key(label) in self._numbers

    def number(self, label: str, place: Place | None = None) -> int:
        """Return the number of the state with this label. Raise InputError if there is none."""
        if label not in self:
            message = Text(
                f"unknown state {quote(label)}", f"状態 {quote(label)} は定義されていません"
            )
            raise InputError(message + suggest(label, self._labels), place)
        return self._numbers[label_key(label)]
