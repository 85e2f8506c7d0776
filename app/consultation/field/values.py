"""Answers as a device holds them: a choice's id, a number, [low, high], or null for unknown."""

from spansage.engine.consultation.answers import Replies
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import Fact
from spansage.engine.reading.answers import Answer, parse_answer

DeviceValue = str | float | tuple[float, float] | None


def to_device(kb: KnowledgeBase, replies: Replies) -> dict[str, DeviceValue]:
    """Return answers in the device's form."""
    return {name: answer and _written(kb.facts[name], answer) for name, answer in replies.items()}


def _written(fact: Fact, answer: Answer) -> DeviceValue:
    if fact.options:
        return list(fact.options)[int(answer.low)]
    return answer.low if answer.low == answer.high else (answer.low, answer.high)


def from_device(fact: Fact, value: DeviceValue, unit: str | None) -> Answer | None:
    """Read a device's value, whose numbers are in `unit`. Raises ValueError with the cause."""
    if value is None or isinstance(value, str):
        return parse_answer(fact, value)
    if fact.options:
        return parse_answer(fact, f"[{value}]")  # refused: a number must not pass for a choice
    ends = dict.fromkeys(value if isinstance(value, tuple) else [value])
    written = [int(end) if float(end).is_integer() else end for end in ends]
    return parse_answer(fact, written if len(written) == 2 else written[0], unit)
