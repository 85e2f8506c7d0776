"""What must be known before a verdict is more than a lower bound, and what may be asked."""

import re
from collections.abc import Collection, Iterator
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.inference.forward import WorkingMemory, holds
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import Need
from spansage.engine.text import Text

_NOT_MENTIONED = Text(
    "Not known: {need}. The class assumes that nothing is wrong there. "
    "Inspect it, and give: {facts}.",
    "「{need}」が不明です。判定は異常がないと仮定しています。点検して入力してください：{facts}",
)


def needed_facts(kb: KnowledgeBase) -> list[str]:
    """Return every fact that the verdict's needs or the summaries name."""
    listed = (name for need in needs(kb) for group in need.any_of for name in group)
    summarised = (name for summary in kb.summaries.values() for name in summary.facts)
    return list(dict.fromkeys([*listed, *summarised]))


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
    return opened & memory.applies(name)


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


def need_types(kb: KnowledgeBase, need: Need) -> frozenset[str] | None:
    """Return the types of member that a need binds; None if it binds the whole case."""
    return kb.types_with_any(name for group in need.any_of for name in group)


def binds(memory: WorkingMemory, need: Need) -> Mask:
    """Return the rows to which a need applies."""
    rows, condition = memory.rows_of(need_types(memory.kb, need)), memory.kb.condition_of(need)
    return rows & holds(condition, memory) if condition and rows.any() else rows


def member_counts(memory: WorkingMemory, need: Need) -> tuple[Array, Array]:
    """Return how many members each case has for a need of members, and how many it must have."""
    count, least = memory.findings.count, need.at_least
    wanted = memory.findings[least].high if isinstance(least, str) else np.full(count, least)
    if memory.members is None:
        return np.zeros(count), wanted
    rows, owner, ids = memory.members
    counted = WorkingMemory(memory.kb, rows, {}).rows_of(frozenset(need.members))
    keys: NDArray[np.float64] | NDArray[np.int64]
    if need.different:
        counted = counted & rows[need.different].known
        keys = rows[need.different].low[counted]
    else:
        keys = _whole_members(memory.kb, need, ids[counted])
    order = np.lexsort([keys, owner[counted]])
    owners, keys = owner[counted][order], keys[order]
    is_new = np.ones(len(order), bool)
    is_new[1:] = (owners[1:] != owners[:-1]) | (keys[1:] != keys[:-1])
    return np.bincount(owners[is_new], minlength=count).astype(float), wanted


def _whole_members(kb: KnowledgeBase, need: Need, ids: NDArray[np.str_]) -> NDArray[np.int64]:
    """Return a number for each id. The pieces of one member (Pw0101, Pb0101) share it."""
    names, positions = np.unique(ids, return_inverse=True)
    wholes = names.tolist()
    for kind in need.members:
        if codes := "|".join(map(re.escape, kb.member_types[kind].pieces)):
            piece = re.compile(rf"(?<![a-z])(?:{codes})(?=\d)", re.IGNORECASE)
            wholes = [piece.sub(f"{kind} ", name) for name in wholes]
    return np.unique(wholes, return_inverse=True)[1][positions]


def _is_known(memory: WorkingMemory, need: Need) -> Mask:
    bound = binds(memory, need)
    if not bound.any():
        return ~bound
    waits_to_be_opened = need.written is None or need.when != "always"
    if need.members:
        met = np.greater_equal(*member_counts(memory, need))
    elif need_types(memory.kb, need):
        groups = [_member_knows(memory, group, waits_to_be_opened) for group in need.any_of]
        met = np.logical_or.reduce(groups)
    else:
        met = np.logical_or.reduce([memory.findings.all_known(group) for group in need.any_of])
        met |= waits_to_be_opened and ~is_open(memory, need.any_of[0][0])
    return met | ~bound


def _member_knows(memory: WorkingMemory, names: list[str], only_open: bool) -> Mask:
    """A member needs those of the facts that its type has, and must have one of them."""
    types = memory.kb.types_with_any(names)
    met = memory.rows_of(types).copy() if types else np.ones(memory.findings.count, bool)
    for name in names:
        needed = is_open(memory, name) if only_open else memory.applies(name)
        met &= memory.findings[name].known | ~needed
    return met
