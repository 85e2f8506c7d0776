"""The members of a consultation: those that the verdict's needs call for, and ids for new ones."""

import re
from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache
from itertools import count, islice

from spansage.engine.consultation.answers import FactProviders, Replies, replies_to_findings
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.forward import WorkingMemory
from spansage.engine.inference.needs import binds, is_open, member_counts, needs
from spansage.engine.language.conditions import comparisons
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER, Fact, Need
from spansage.engine.reading.answers import Answer
from spansage.engine.reading.members import MAX_MEMBERS, qualify, split_name

Demand = list[tuple[Need, int]]
"""The needs for members that apply, each with how many it calls for."""


@lru_cache(maxsize=32)
def place_facts(kb: KnowledgeBase) -> list[str]:
    """Return the facts that say where a member is, as opposed to what was found in it."""
    asked = (name for name in kb.group_by if name != MEMBER and kb.facts[name].ask)
    return list(dict.fromkeys([*asked, *(need.different for need in needs(kb) if need.different)]))


def is_listing(kb: KnowledgeBase, name: str) -> bool:
    """Return whether an answer only lists a member: it gives its type or its place."""
    member, fact = split_name(name)
    return member is not None and (fact == MEMBER or fact in place_facts(kb))


def last_answer(kb: KnowledgeBase, replies: Replies) -> str | None:
    """Return the last answer, other than those that were given with a new member."""
    last, listed = None, None
    for name in replies:
        member, fact = split_name(name)
        if member is not None and fact == MEMBER:
            listed = member
        elif not (member == listed and is_listing(kb, name)):
            last, listed = name, None
    return last


@lru_cache(maxsize=32)
def shaping_facts(kb: KnowledgeBase) -> set[str]:
    """Return the facts that decide which members a case must have."""
    names = []
    for need in (need for need in needs(kb) if need.members):
        if condition := kb.condition_of(need):
            names += [test.name for test in comparisons(condition)]
        if isinstance(need.at_least, str):
            names.append(need.at_least)
    return kb.facts_behind(names)


@lru_cache(maxsize=32)
def counting_facts(kb: KnowledgeBase) -> set[str]:
    """Return the facts that are calculated only from the case's shape and a member's place."""
    inputs = {*shaping_facts(kb), *place_facts(kb)}
    return {name for name, formula in kb.formulas.items() if inputs.issuperset(formula.inputs)}


def member_types(kb: KnowledgeBase, replies: Replies) -> dict[str, str]:
    """Return each member's type by its id, in the order of the types and then of the ids."""
    types, found = list(kb.member_types), []
    for name, answer in replies.items():
        member, fact = split_name(name)
        if member is not None and fact == MEMBER and answer:
            found.append((answer.low, re.sub(r"\d+", lambda m: m[0].zfill(9), member), member))
    return {member: types[int(position)] for position, _, member in sorted(found)}


def begun_members(kb: KnowledgeBase, replies: Replies) -> set[str]:
    """Return the members that have an answer, beyond their type and place."""
    names = (split_name(name)[0] for name in replies if not is_listing(kb, name))
    return {member for member in names if member is not None}


def free_ids(kb: KnowledgeBase, member_type: str, taken: Collection[str]) -> Iterator[str]:
    """Yield unused ids: the type's code and a number, with two digits after a longer code."""
    code = kb.member_types[member_type].code or member_type
    ids = (f"{code}{number:0{min(len(code), 2)}}" for number in count(1))
    return (member for member in ids if member not in taken)


def without_members(replies: Replies, members: Collection[str]) -> Replies:
    """Remove members, with all their answers."""
    return {name: a for name, a in replies.items() if split_name(name)[0] not in members}


def with_needed_members(kb: KnowledgeBase, replies: Replies, solvers: FactProviders) -> Replies:
    """Add the members that the case must have and lacks, once the facts that say which are in."""
    return _filled(kb, replies, _demand(kb, replies, solvers)) if kb.member_types else replies


def proposed_again(
    kb: KnowledgeBase,
    before: Replies,
    after: Replies,
    solvers: FactProviders,
    keep: Collection[str] = (),
) -> Replies:
    """Replace the proposed members, if a change calls for others. Those with answers stay."""
    if not kb.member_types or _shape(kb, before) == _shape(kb, after):
        return after
    old = _filled(kb, {}, _demand(kb, before, solvers))
    proposed = member_types(kb, old).items() & member_types(kb, before).items()
    unused = {member for member, _ in proposed} - begun_members(kb, after) - set(keep)
    rest = without_members(after, unused)
    demand = _demand(kb, rest, solvers)
    return after if old == _filled(kb, {}, demand) else _filled(kb, rest, demand)


def _shape(kb: KnowledgeBase, replies: Replies) -> Replies:
    return {n: a for n, a in replies.items() if split_name(n)[1] in shaping_facts(kb)}


@lru_cache(maxsize=32)
def _always_asked(kb: KnowledgeBase) -> set[str]:
    """Return the shaping facts that every case is asked, and that nothing else can give."""
    asked = (name for name in shaping_facts(kb) if kb.facts[name].ask)
    required = (name for name in asked if not (kb.facts[name].optional or name in kb.openers))
    return {n for n in required if not (kb.types_of(n) or kb.fact_graph.in_degree(n))}


def _demand(kb: KnowledgeBase, replies: Replies, solvers: FactProviders) -> Demand:
    if not _always_asked(kb) <= replies.keys():  # no evaluation is needed to see that it waits
        return []
    memory = evaluate(kb, replies_to_findings([replies]), solvers=solvers).memory
    if any(name not in replies and _is_waiting(memory, name) for name in shaping_facts(kb)):
        return []
    binding = (need for need in needs(kb) if need.members and binds(memory, need)[0])
    wanted = ((need, member_counts(memory, need)[1][0]) for need in binding)
    return [(need, int(number) if number == number else 1) for need, number in wanted]


def _is_waiting(memory: WorkingMemory, name: str) -> bool:
    fact = memory.kb.facts[name]
    is_asked = fact.ask and not fact.optional and is_open(memory, name)[0]
    return bool(is_asked and not memory.findings[name].known[0])


def _filled(kb: KnowledgeBase, replies: Replies, demand: Demand) -> Replies:
    filled = dict(replies)
    for need, number in demand:
        types, kind = member_types(kb, filled), need.members[0]
        present = [member for member in types if types[member] in need.members]
        places = islice(_vacancies(kb, filled, need, present, number), MAX_MEMBERS - len(types))
        position = list(kb.member_types).index(kind)
        for place, member in zip(places, free_ids(kb, kind, types), strict=False):
            entry = {MEMBER: Answer(position, position), **place}
            filled |= {qualify(member, name): answer for name, answer in entry.items()}
    return filled


def _vacancies(
    kb: KnowledgeBase, replies: Replies, need: Need, present: list[str], number: int
) -> list[Mapping[str, Answer]]:
    """Return the place of each member that a need still lacks."""
    if not need.different:
        return [{}] * (min(number, MAX_MEMBERS) - len(present))
    places = [replies.get(qualify(member, need.different)) for member in present]
    # A member with no place given fills one too: a rule derives its place, or it will be asked.
    held, unplaced = set(places) - {None}, places.count(None)
    free = (value for value in _values(kb.facts[need.different]) if value not in held)
    lacking = min(max(number - len(held), 0), MAX_MEMBERS)
    return [{need.different: value} for value in islice(free, unplaced, lacking)]


def _values(fact: Fact) -> Iterator[Answer]:
    low, high = fact.range or (0, len(fact.options) - 1)
    first = max(int(low), 1) if fact.range else 0
    return (Answer(value, value) for value in range(first, int(high) + 1))
