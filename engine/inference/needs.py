"""What must be known before a verdict is more than a lower bound, and what may be asked."""

from collections.abc import Collection, Iterator
from functools import lru_cache

import numpy as np

from spansage.engine.inference.evidence import Mask
from spansage.engine.inference.forward import WorkingMemory
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import Need
from spansage.engine.text import Text

_NOT_MENTIONED = Text(
    "Not known: {need}. The class assumes that nothing is wrong there. "
    "Inspect it, and give: {facts}.",
    "「{need}」が不明です。判定は異常がないと仮定しています。点検して入力してください：{facts}",
)


def needed_facts(kb: KnowledgeBase) -> list[str]:
    """Return every fact that the verdict's needs name."""
    return list(dict.fromkeys(n for need in needs(kb) for group in need.any_of for n in group))


@lru_cache(maxsize=32)
def needs(kb: KnowledgeBase) -> list[Need]:
    """Return what the verdict needs. By default, it needs every open question."""
    if not kb.main.verdict:
        return []
    return kb.main.verdict.needs or [
        Need(label=kb.label(name), any_of=[[name]])
        for name, fact in kb.facts.items()
        if fact.ask and not fact.optional
    ]


def is_open(memory: WorkingMemory, name: str) -> Mask:
    """Return the cases in which a question may be asked: all, unless a rule must open it."""
    is_gated = name in memory.kb.openers
    opened = np.full(memory.findings.count, not is_gated)
    for rule in memory.kb.openers.get(name, ()):
        opened |= memory.fired.get(rule, False)
    return opened


def is_met(memory: WorkingMemory, need: Need) -> Mask:
    """Return the cases in which a need does not prevent a full verdict."""
    return _is_known(memory, need) | _is_excused(need, memory.asked)


def excused_needs(memory: WorkingMemory) -> Iterator[tuple[Mask, Text]]:
    """Yield the cases and a note for each unknown need that is excused as not asked."""
    for need in needs(memory.kb):
        if _is_excused(need, memory.asked) and (cases := ~_is_known(memory, need)).any():
            yield cases, _NOT_MENTIONED.format(need=need.label, facts=", ".join(need.any_of[0]))


def _is_excused(need: Need, asked: Collection[str]) -> bool:
    return need.when == "asked" and not any(n in asked for group in need.any_of for n in group)


def _is_known(memory: WorkingMemory, need: Need) -> Mask:
    met = np.logical_or.reduce([memory.findings.all_known(group) for group in need.any_of])
    waits_to_be_opened = need.written is None or need.when != "always"
    return met | ~is_open(memory, need.any_of[0][0]) if waits_to_be_opened else met
