"""Which questions belong together, and which of them record a finding."""

from collections.abc import Iterable
from functools import lru_cache

from spansage.engine.language.conditions import comparisons
from spansage.engine.language.knowledge import KnowledgeBase


def _listed(kb: KnowledgeBase) -> list[str]:
    checklist = kb.main.members.checklist if kb.main.members else None
    return checklist.facts if checklist else []


@lru_cache(maxsize=32)
def topics(kb: KnowledgeBase) -> dict[str, str]:
    """Return the first question on the same subject, for each question.

    The width of a crack is opened by that crack's grade or extent, and so is asked beside it.
    """
    listed = _listed(kb)
    found = {name: name for name in listed}
    for name, fact in kb.facts.items():
        if fact.ask and name not in found:
            found[name] = _topic(kb, name, found, listed)
    return found


def same_topic(kb: KnowledgeBase, names: Iterable[str], fact: str) -> list[str]:
    """Return those of the questions that are on the same subject as a fact."""
    topic = topics(kb).get(fact)
    return [name for name in names if topic and topics(kb).get(name) == topic]


def _topic(kb: KnowledgeBase, name: str, earlier: dict[str, str], listed: list[str]) -> str:
    reads = [read for rule in kb.openers.get(name, ()) for read in kb.rules[rule].reads]
    leads = list(dict.fromkeys(earlier[read] for read in reads if read in earlier))
    if len(items := [lead for lead in leads if lead in listed]) == 1:
        return items[0]
    goals = _goals_reading(kb, name)
    return next((lead for lead in leads if goals & _goals_reading(kb, lead)), name)


def _goals_reading(kb: KnowledgeBase, fact: str) -> set[str]:
    return {n for n, goal in kb.goals.items() if any(fact in t.inputs for t in goal.tables)}


@lru_cache(maxsize=32)
def finding_facts(kb: KnowledgeBase) -> list[str]:
    """Return the questions that measure damage, and so can be compared between inspections."""
    raising = (parsed for parsed in kb.rules.values() if parsed.rule.then.verdict)
    tested = {test.name for p in raising for test in comparisons(p.condition) if test.measure}
    tables = (table for goal in kb.goals_behind(sorted(tested)) for table in kb.goals[goal].tables)
    judged = {name for table in tables for name in table.inputs}.union(_listed(kb))
    return [
        name
        for name, topic in topics(kb).items()
        if kb.facts[name].direction and not judged.isdisjoint((name, topic))
    ]


def sound_answer(kb: KnowledgeBase) -> str | None:
    """Return the question whose best answer says that a member has nothing on its checklist."""
    listed = set(_listed(kb))
    for parsed in kb.rules.values():
        if listed and listed <= parsed.derives.keys() and len(parsed.reads) == 1:
            fact = kb.facts[parsed.reads[0]]
            is_question = fact.ask and not fact.optional and len(fact.options) == 2
            if is_question and all(test.holds(0.0) for test in comparisons(parsed.condition)):
                return parsed.reads[0]
    return None
