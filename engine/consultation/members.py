"""What is left to ask of a case with members, and in which order."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from spansage.engine.consultation.answers import Replies
from spansage.engine.consultation.checklists import ABSENT, checklist_facts, is_due, open_items
from spansage.engine.consultation.proposals import (
    begun_members,
    counting_facts,
    is_listing,
    member_types,
    place_facts,
    shaping_facts,
)
from spansage.engine.consultation.questions import parts_in_order
from spansage.engine.consultation.relevance import QuestionRelevance
from spansage.engine.consultation.snapshots import Snapshot
from spansage.engine.consultation.topics import same_topic
from spansage.engine.consultation.views import rule_view
from spansage.engine.language.conditions import comparisons
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import Answer
from spansage.engine.reading.members import qualify, split_members, split_name

_relevance = lru_cache(maxsize=512)(QuestionRelevance)  # most members are alike, or unchanged


class NextQuestion(NamedTuple):
    """A fact to ask about, and the case or member to which it matters."""

    name: str  # qualified, if it is a member's
    relevance: QuestionRelevance
    member: str | None
    checklist: Sequence[str] = ()


@lru_cache(maxsize=32)
def _from_members(kb: KnowledgeBase) -> frozenset[str]:
    """The facts and goals through which the whole case learns of its members."""
    facts = (name for kind in kb.member_types for name in rule_view(kb, kind).passed_up)
    return frozenset([*facts, *filter(kb.types_of, kb.goals)])


class MemberAgenda:
    """The open questions of a case and of each of its members."""

    def __init__(
        self, kb: KnowledgeBase, replies: Replies, now: Snapshot, rows: Mapping[str, Snapshot]
    ) -> None:
        self.kb, self.replies, self.rows = kb, replies, rows
        self.types = member_types(kb, replies)
        self.own_replies, self.member_replies = split_members(replies)
        answered = frozenset(self.own_replies)
        # The case's questions follow what its members have shown so far, and not what they
        # might show. Only `outlook` allows for that, to tell whether the class is settled.
        self.own = _relevance(kb, now, answered)
        self.outlook = _relevance(kb, now, answered, None, _from_members(kb))
        outer = frozenset(self.outlook.askable)
        is_judged = now.in_scope or kb.mildest_out_of_scope < len(kb.classes)
        if shaping_facts(kb).isdisjoint(outer):
            rows = {member: _unplaced(kb, row) for member, row in rows.items()}
        self.members = {
            member: _relevance(
                kb, rows[member], frozenset(self.member_replies[member]), kind, outer
            )
            for member, kind in self.types.items()
            if is_judged
        }

    def pending_of(self, member: str) -> list[str]:
        """Return a member's own open questions."""
        return self.members[member].pending if member in self.members else []

    @cached_property
    def _wanted_by(self) -> dict[str, str]:
        """The case's questions that matter only to a member whose own are answered."""
        names = [n for n in self.own.view.questions if n in self.own.askable]
        names = [n for n in names if self.own.is_open(n) and n not in self.own.pending]
        return {
            name: member
            for member, relevance in reversed(self.members.items())
            if not relevance.pending
            for name in names
            if name in relevance.outer_questions
        }

    @cached_property
    def own_pending(self) -> list[str]:
        """The open questions of the whole case."""
        return [n for n in self.own.view.questions if n in self.own.pending or n in self._wanted_by]

    @cached_property
    def pending(self) -> list[str]:
        """Every open question, a member's by its qualified name."""
        return self.own_pending + [qualify(m, n) for m in self.members for n in self.pending_of(m)]

    def next_question(self, part: str | None, member: str | None) -> NextQuestion | None:
        """Return the next question: of `member` or `part` if it has one, else the next in turn."""
        if member and self.pending_of(member):
            return self._of_member(member)
        chosen = [name for name in self.own_pending if part and self.kb.facts[name].part == part]
        if names := chosen or self._opening_questions():
            return self._of_case(names)
        waiting = list(filter(self.pending_of, self._members_in_turn()))
        if member := next((each for each in waiting if not self._is_sound(each)), None):
            return self._of_member(member)
        if self.own_pending:
            return self._of_case(self.own_pending)
        return self._of_member(waiting[0]) if waiting else None

    def _is_sound(self, member: str) -> bool:
        """Whether it has its full, mildest class and no finding, so that the rest can wait."""
        row, listed = self.rows[member], checklist_facts(self.kb)
        is_clear = bool(listed) and all(row.facts.get(name, ABSENT) == ABSENT for name in listed)
        return row.verdict == 0 and is_clear

    def _opening_questions(self) -> list[str]:
        """Once members have answers, only what the verdict needs interrupts them."""
        own = self.own
        if not begun_members(self.kb, self.replies):
            return own.pending
        return [name for name in own.pending if own.following(name) & own.need_by_fact.keys()]

    def _members_in_turn(self) -> Iterator[str]:
        answers = (name for name in reversed(list(self.replies)) if not is_listing(self.kb, name))
        last, members = next(filter(None, (split_name(n)[0] for n in answers)), ""), [*self.members]
        start = members.index(last) if last in members else 0
        yield from members[start:] + members[:start]

    def _of_case(self, names: list[str]) -> NextQuestion:
        name = _first(self.own, names)
        member = self._wanted_by.get(name)
        return NextQuestion(name, self.members[member] if member else self.own, member)

    def _of_member(self, member: str) -> NextQuestion:
        relevance = self.members[member]
        items, names = open_items(self.kb, member, relevance.pending), relevance.pending
        is_offered = is_due(self.kb, self.replies, member, items)
        last = next(reversed(self.member_replies[member]))
        if not is_offered and (alike := same_topic(self.kb, names, last)):
            return NextQuestion(qualify(member, _first(relevance, alike)), relevance, member)
        gates = [n for n in names if (is_offered or not items) and _settles_checklist(relevance, n)]
        if items and not gates:
            return NextQuestion(items[0], relevance, member, items if is_offered else ())
        return NextQuestion(qualify(member, _first(relevance, gates or names)), relevance, member)

    @property
    def class_is_settled(self) -> bool:
        """Whether no remaining answer, of the case or of any member, can change the class."""
        verdict, outlook = self.own.now.verdict, self.outlook
        if verdict < 0 or not self.pending:
            return verdict >= 0
        everyone = [outlook, *dict.fromkeys(self.members.values())]
        if any(each.could_leave(verdict) for each in everyone):
            return False
        could_gain_members = not shaping_facts(self.kb).isdisjoint(outlook.askable)
        if could_gain_members and verdict < len(self.kb.classes) - 1:
            return False
        if verdict == 0:
            return not any(each.could_withhold() for each in everyone)
        return any(each.is_certain(verdict) for each in everyone)


def _settles_checklist(relevance: QuestionRelevance, name: str) -> bool:
    """Whether another question's answer could settle all that the checklist asks."""
    listed = set(checklist_facts(relevance.kb)).intersection(relevance.askable)
    return bool(listed) and name not in listed and listed <= relevance.following(name)


def _first(relevance: QuestionRelevance, names: list[str]) -> str:
    """Return the first by part and as written, of the questions that no other could spare."""
    kb, parts = relevance.kb, parts_in_order(relevance.kb)
    spared = {other for name in names for other in relevance.following(name) - {name}}
    names = [name for name in names if name not in spared] or names
    return min(names, key=lambda name: parts.index(kb.facts[name].part))


@lru_cache(maxsize=32)
def _idle_places(kb: KnowledgeBase) -> list[str]:
    """The facts of a member's place whose values no rule or table weighs with another fact."""
    places = [*place_facts(kb), *filter(kb.types_of, counting_facts(kb))]
    reads = [parsed.reads for parsed in kb.rules.values() if len(parsed.reads) > 1]
    reads += [table.inputs for _, table in kb.tables]
    reads += [[test.name for test in comparisons(each)] for each in kb.conditions.values()]
    return [name for name in places if not any(name in names for names in reads)]


def _unplaced(kb: KnowledgeBase, row: Snapshot) -> Snapshot:
    """Make members equal that differ only in their place, so that they share one analysis."""
    places = {name: Answer(0, 0) for name in _idle_places(kb) if name in row.facts}
    return replace(row, facts={**row.facts, **places})
