"""Contradictions and solver failures, which withhold a full verdict even when enough is known."""

from collections.abc import Iterator
from datetime import date
from typing import Literal, NamedTuple

import numpy as np

from spansage.engine.inference.evidence import Mask
from spansage.engine.inference.findings import Findings, Interval
from spansage.engine.inference.forward import WorkingMemory
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text

DoubtKind = Literal["contradiction", "failure"]

_IMPOSSIBLE = Text(
    "{fact} comes out beyond its range, so it is not used. Check: {inputs}.",
    "「{fact}」の計算値が範囲外のため使用しません。確認してください：{inputs}",
)
_FUTURE = Text(
    "{fact} is in the future, so it is not used. Check: {name}.",
    "「{fact}」が未来の年のため使用しません。確認してください：{name}",
)


class Doubt(NamedTuple):
    """Findings that cannot all be true, or a solver's failure, and the cases that have it."""

    kind: DoubtKind
    cases: Mask
    text: Text
    facts: tuple[str, ...] = ()
    rule: str | None = None
    of_members: bool = False  # it stands for the doubts of the cases' members


def without_future_years(kb: KnowledgeBase, given: Findings) -> tuple[Findings, list[Doubt]]:
    """Return a copy in which each `past` year that is in the future is unknown, and doubts."""
    findings, doubts = Findings(given.count, given), []
    findings.ids = given.ids
    for name, interval in given.items():
        is_past = name in kb.facts and kb.facts[name].past
        if is_past and (future := interval.low > date.today().year).any():
            findings[name] = Interval(*(np.where(future, np.nan, end) for end in interval))
            text = _FUTURE.format(fact=kb.label(name), name=name)
            if given.ids is None or kb.types_of(name):  # a member is not doubted for its case
                doubts.append(Doubt("contradiction", future, text, (name,)))
    return findings, doubts


def doubts_of(memory: WorkingMemory) -> Iterator[Doubt]:
    """Yield the contradictions and solver failures that forward chaining found."""
    yield from (doubt for doubt in _contradictions(memory) if doubt.cases.any())
    yield from (Doubt("failure", cases, text) for text, cases in memory.failures.items())


def _contradictions(memory: WorkingMemory) -> Iterator[Doubt]:
    kb = memory.kb
    for name, parsed in kb.rules.items():
        if name not in memory.fired or not (text := parsed.rule.then.contradiction):
            continue
        if not parsed.derives:
            yield Doubt("contradiction", memory.concluded(name), text, rule=name)
        elif clashes := memory.clashes.get(name):
            cases = np.logical_or.reduce(list(clashes.values()))
            yield Doubt("contradiction", cases, text, tuple(clashes), name)
    for name, cases in memory.impossible.items():
        inputs = tuple(kb.formulas[name].inputs)
        text = _IMPOSSIBLE.format(fact=kb.label(name), inputs=", ".join(inputs))
        yield Doubt("contradiction", cases, text, inputs)
