"""What must be known before a verdict is more than a lower bound, and what may be asked."""

from functools import lru_cache

import numpy as np

from spansage.engine.inference.evidence import Mask
from spansage.engine.inference.forward import Memory
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import Need


def needed_facts(kb: KnowledgeBase) -> list[str]:
    return list(dict.fromkeys(n for need in needs(kb) for group in need.any_of for n in group))


@lru_cache(maxsize=32)
def needs(kb: KnowledgeBase) -> list[Need]:
    """What the verdict needs. Unless the author says otherwise, it needs every open question."""
    if not kb.main.verdict:
        return []
    return kb.main.verdict.needs or [
        Need(label=kb.label(name), any_of=[[name]])
        for name, fact in kb.facts.items()
        if fact.ask and not fact.optional
    ]


def is_open(memory: Memory, name: str) -> Mask:
    """Where a question may be asked: everywhere, unless it waits for a rule to open it."""
    is_gated = name in memory.kb.openers
    opened = np.full(memory.findings.count, not is_gated)
    for rule in memory.kb.openers.get(name, ()):
        opened |= memory.fired.get(rule, False)
    return opened


def is_met(memory: Memory, need: Need) -> Mask:
    met = np.logical_or.reduce([memory.findings.all_known(group) for group in need.any_of])
    is_implied = need.written is None
    return met | ~is_open(memory, need.any_of[0][0]) if is_implied else met
