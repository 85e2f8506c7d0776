"""A member's checklist: tick the findings that it has, and the rest take their best value."""

from collections.abc import Collection, Sequence

from spansage.engine.consultation.answers import Replies
from spansage.engine.consultation.topics import topics
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import Checklist
from spansage.engine.reading.answers import Answer
from spansage.engine.reading.members import qualify, split_name

ABSENT = Answer(0, 0)  # choices are listed best first


def checklist_of(kb: KnowledgeBase) -> Checklist | None:
    """Return the knowledge base's checklist, if it has one."""
    return kb.main.members.checklist if kb.main.members else None


def checklist_facts(kb: KnowledgeBase) -> list[str]:
    """Return the facts of the checklist."""
    return checklist.facts if (checklist := checklist_of(kb)) else []


def open_items(kb: KnowledgeBase, member: str, pending: Collection[str]) -> list[str]:
    """Return the checklist's facts that a member has yet to answer, by their qualified names."""
    return [qualify(member, name) for name in checklist_facts(kb) if name in pending]


def is_due(kb: KnowledgeBase, replies: Replies, member: str, items: Sequence[str]) -> bool:
    """Return whether to offer the checklist. Ticks are not stored, so its traces are read."""
    names = {qualify(member, name) for name in checklist_facts(kb)}
    owner, last = split_name(next(reversed(list(replies)), ""))
    is_grading = owner == member and topics(kb).get(last) in checklist_facts(kb)
    has_unticked = any(replies[name] in (ABSENT, None) for name in names & replies.keys())
    return len(items) > 1 and not (is_grading or has_unticked)


def last_ticking(kb: KnowledgeBase, replies: Replies, last: str) -> list[str]:
    """Return `last` and, if a checklist gave it, the answers that came with it."""
    member, value = split_name(last)[0], replies[last]
    names = {qualify(member, name) for name in checklist_facts(kb)} if member else set()
    if last not in names or value not in (ABSENT, None):
        return [last]
    earlier, together = list(replies)[: list(replies).index(last) + 1], []
    while earlier and earlier[-1] in names and replies[earlier[-1]] == value:
        together.append(earlier.pop())
    return together
