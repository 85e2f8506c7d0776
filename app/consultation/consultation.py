"""An open consultation. Every change is saved before it is returned."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from itertools import takewhile
from typing import Any

from spansage.cases import Case, diagnose_case
from spansage.consultation import members
from spansage.consultation.evaluation_queue import consultation_state
from spansage.consultation.particulars import known_particulars, listed_particulars
from spansage.consultation.replies import (
    YEAR_FACT,
    as_stored,
    check_dates,
    check_year,
    read_replies,
    read_stored,
    summarise,
)
from spansage.consultation.review import is_milder, needs_review
from spansage.consultation.scope import span_for
from spansage.consultation.studies import case_studies, solvers_with
from spansage.engine.consultation import checklists, proposals
from spansage.engine.consultation.answers import Replies, known, with_answer, without_answer
from spansage.engine.consultation.state import ConsultationState, Progress
from spansage.engine.errors import InputError, quote
from spansage.engine.explanation.results import Diagnosis
from spansage.engine.inference.forward import FactProvider
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER
from spansage.engine.reading.answers import named, parse_answers
from spansage.engine.reading.members import qualify, split_name
from spansage.engine.reading.numbers import normalise
from spansage.engine.text import Text
from spansage.storage.database import Database
from spansage.storage.knowledge import load_stored_kb, store_kb
from spansage.storage.records import consultations
from spansage.storage.records.attachments import list_attachments
from spansage.storage.records.bridges import Span, get_span
from spansage.storage.records.consultations import (
    ConsultationRecord,
    EarlierState,
    StoredAnswers,
)
from spansage.storage.records.field import FieldChanges, open_clashes
from spansage.storage.records.studies import StudyResults, list_studies, results_of

__all__ = ["YEAR_FACT", "Consultation", "check_dates", "check_year", "read_replies", "studies_for"]

_UNSETTLED = Text(
    "{label} has clashing answers; settle the clash first",
    "「{label}」は回答が食い違っています。先にどちらを採用するか決めてください",
)


@dataclass(frozen=True)
class Consultation:
    """A stored consultation, with the version of the rules it began under and its user, `by`."""

    database: Database
    record: ConsultationRecord
    kb: KnowledgeBase
    by: str = ""

    @classmethod
    def open(cls, database: Database, number: int, by: str = "") -> "Consultation":
        """Load the consultation that has this number."""
        record = consultations.get_consultation(database, number)
        return cls(database, record, load_stored_kb(database, record.kb_hash), by)

    @classmethod
    def start(
        cls,
        database: Database,
        span: Span,
        kb: KnowledgeBase,
        facts: Mapping[str, Any] | None = None,
        *,
        inspected_on: date | None = None,
        by: str = "",
        rerun_of: int | None = None,
        prefill: bool = True,
    ) -> "Consultation":
        """Store a new consultation. The date defaults to today, but then sets no year fact.

        With `prefill`, the bridge's fixed particulars stand for any that `facts` does not give.
        """
        day = inspected_on or date.today()
        span = span if rerun_of else span_for(database, span, kb)
        if not rerun_of:
            check_dates(inspected_on, read_replies(kb, facts or {}))
        fixed: dict[str, Any] = {}
        if inspected_on and not rerun_of and YEAR_FACT in kb.facts:
            fixed[YEAR_FACT] = inspected_on.year
        if prefill and not rerun_of:
            fixed |= (
                listed_particulars(database, span, kb)
                if facts
                else known_particulars(database, span, kb, day)
            )
        given = {**read_replies(kb, fixed), **read_replies(kb, facts or {})}
        store_kb(database, kb)
        kb = load_stored_kb(database, kb.hash)
        studies = studies_for(database, span.id, day)
        replies = proposals.with_needed_members(kb, given, solvers_with(kb, studies))
        record = consultations.add_consultation(
            database,
            span,
            kb,
            as_stored(kb, replies),
            summarise(kb, replies, studies),
            inspected_on=day,
            by=by,
            rerun_of=rerun_of,
            studies=studies,
            is_dated=inspected_on is not None,
        )
        return cls(database, record, kb, by)

    @cached_property
    def replies(self) -> Replies:
        """The parsed answers, in the order in which they were given."""
        return {
            name: read_stored(self.kb, name, value) for name, value in self.record.answers.items()
        }

    def reloaded(self) -> "Consultation":
        """Return the consultation as the database holds it now."""
        return Consultation.open(self.database, self.record.id, self.by)

    @cached_property
    def members(self) -> dict[str, str]:
        """Each member's type by its id, in the order of asking."""
        return proposals.member_types(self.kb, self.replies)

    def state(self, part: str | None = None, member: str | None = None) -> ConsultationState:
        """Return the verdict so far and the next question, of `member` or `part` if it has one."""
        progress = Progress(self.replies, part, member)
        return consultation_state(self.kb, progress, self.record.studies)

    def solvers(self) -> dict[str, FactProvider]:
        """Return the fact providers, with the results of this consultation's studies."""
        return solvers_with(self.kb, self.record.studies)

    def diagnosis(self) -> Diagnosis:
        """Return the full diagnosis from the answers and studies so far."""
        studies = case_studies(self.record.studies)
        order = {member: position for position, member in enumerate([None, *self.members])}
        answers = sorted(known(self.replies).items(), key=lambda a: order[split_name(a[0])[0]])
        case = Case(self.record.case_id, dict(answers), studies, asked=self.kb.facts)
        return diagnose_case(self.kb, case)

    def as_seen_at(self, revision: int) -> "Consultation":
        """Return this consultation, or raise Conflict if it has changed since `revision`."""
        if revision != self.record.revision:
            raise consultations.stale_revision_error(self.record)
        return self

    def answer(self, fact: str, value: Any) -> "Consultation":
        """Give or change the answer to any fact. None means "don't know"."""
        name = normalise(fact)
        member, own = split_name(name)
        if member is not None and own == MEMBER:
            return self.add_member(value, member)
        typed = {}
        if member is not None and self.kb.member_types:
            typed = {qualify(member, MEMBER): members.type_of(self.members, member)}
        answer = read_replies(self.kb, {**typed, fact: value})[name]
        check_year({name: answer})
        return self._save(with_answer(self.kb, self.replies, name, answer, self.solvers()))

    def checklist(self, member: str) -> list[str]:
        """Return the facts of the checklist that a member has yet to answer."""
        members.type_of(self.members, member)
        return checklists.open_items(self.kb, member, self.state().members[member].pending)

    def tick(self, member: str, present: Iterable[str] | None) -> "Consultation":
        """Answer a member's checklist: what is not `present` is absent. None is "don't know"."""
        answers = members.ticked(self.kb, self.replies, member, self.checklist(member), present)
        return self._save({**self.replies, **answers}) if answers else self

    def add_member(
        self, member_type: Any, member: str | None = None, facts: Mapping[str, Any] | None = None
    ) -> "Consultation":
        """Add a member. Without an id, it gets the next one of its type."""
        taken = {*self.members, *self._members_with_attachments()}
        listing = members.new_member(self.kb, self.members, taken, member_type, member, facts)
        return self._save({**self.replies, **read_replies(self.kb, listing)})

    def remove_member(self, member: str) -> "Consultation":
        """Remove a member with its answers. Its notes and photos stay."""
        members.type_of(self.members, member)
        return self._save(proposals.without_members(self.replies, [member]))

    def with_needed_members(self) -> "Consultation":
        """Add the members that the rules call for and that are not listed."""
        return self._save(proposals.with_needed_members(self.kb, self.replies, self.solvers()))

    def withdraw(self, fact: str) -> "Consultation":
        """Withdraw an answer, and the answers that depended on it."""
        if "." in fact and split_name(fact)[1] == MEMBER:
            raise InputError(members.REMOVE_INSTEAD)
        if fact not in self.record.answers:
            name = named(fact, self.kb.label(fact)).ja if fact in self.kb.facts else quote(fact)
            raise InputError(
                Text(
                    f"{quote(fact)} has no answer to withdraw",
                    f"{name}には取り消す回答がありません",
                )
            )
        return self._save(without_answer(self.kb, self.replies, fact, self.solvers()))

    def back(self) -> "Consultation":
        """Withdraw the last answer."""
        if not (names := self.last_answers()):
            raise InputError(Text("there is no answer to go back to", "戻る先の回答がありません"))
        if len(names) == 1:
            return self.withdraw(names[0])
        return self._save({n: answer for n, answer in self.replies.items() if n not in names})

    def last_answers(self) -> list[str]:
        """Return what `back` withdraws: the last answer, or all that a checklist gave."""
        last = proposals.last_answer(self.kb, self.replies)
        if last is None or last in self._given_at_start():
            return []
        return checklists.last_ticking(self.kb, self.replies, last)

    def _given_at_start(self) -> list[str]:
        """The year and the particulars, which nobody was asked for."""
        span, day = get_span(self.database, self.record.span_id), self.record.inspected_on
        fixed = {YEAR_FACT, *known_particulars(self.database, span, self.kb, day)}
        return list(takewhile(fixed.__contains__, self.replies))

    def withdrawn_since(self, earlier: "Consultation") -> list[str]:
        """Return the facts that are answered in `earlier` but not here."""
        return [name for name in earlier.record.answers if name not in self.record.answers]

    def findings_withdrawn_since(self, earlier: "Consultation") -> list[str]:
        """Return `withdrawn_since`, without the types and places of removed members."""
        return [n for n in self.withdrawn_since(earlier) if not proposals.is_listing(self.kb, n)]

    def rerun(self, kb: KnowledgeBase) -> "Consultation":
        """Start a new consultation under other rules, with the answers that they accept."""
        facts: dict[str, Any] = {}
        for name, value in self.record.answers.items():
            unit = self.kb.facts[name].unit  # the other rules may measure it in another
            written = {name: f"{value} {unit}" if unit and value is not None else value}
            member = split_name(name)[0]
            typed = {qualify(member, MEMBER): self.members[member]} if member else {}
            with suppress(InputError):  # `left_behind` names these
                parse_answers(kb.facts, typed | written)
                facts |= written
        return Consultation.start(
            self.database,
            get_span(self.database, self.record.span_id),
            kb,
            facts,
            inspected_on=self.record.inspected_on,
            by=self.by,
            rerun_of=self.record.id,
        )

    def left_behind(self) -> StoredAnswers:
        """Return the findings of the original consultation that this rerun lacks."""
        if self.record.rerun_of is None:
            return {}
        earlier = consultations.get_consultation(self.database, self.record.rerun_of)
        return {n: value for n, value in earlier.facts.items() if n not in self.record.answers}

    def with_studies(self, studies: StudyResults) -> "Consultation":
        """Save new study results. A milder class from a replaced study awaits a review."""
        stored = [study.result for study in list_studies(self.database, self.record.span_id)]
        none_removed = all(r.failure or r in stored for r in self.record.studies)
        new = self._changed(self.replies, studies)
        return self._store(
            self._with_earlier_state(new) if none_removed and is_milder(self, new) else new
        )

    def in_year(self, year: int) -> ConsultationRecord:
        """Return the record, unsaved, with that year of inspection in place of any it gives."""
        if self.replies.get(YEAR_FACT) is None:
            return self.record
        replies = {**self.replies, **read_replies(self.kb, {YEAR_FACT: year})}
        states = tuple(
            replace(state, answers=state.answers | {YEAR_FACT: year})
            for state in self.record.earlier_states
        )
        return replace(self._changed(replies, self.record.studies), earlier_states=states)

    def with_replies(
        self, replies: Replies, field_changes: FieldChanges | None = None
    ) -> "Consultation":
        """Save these answers as they are: none is withdrawn, and no member is proposed."""
        new = replace(self._changed(replies, self.record.studies), is_reviewed=False)
        new = self._with_earlier_state(new) if needs_review(self, new, replies) else new
        return self._store(new, field_changes)

    def _members_with_attachments(self) -> set[str]:
        attached = list_attachments(self.database, self.record.id) if self.members else []
        return {member for each in attached if (member := split_name(each.fact)[0])}

    def _save(self, replies: Replies) -> "Consultation":
        if self.kb.member_types:
            keep = self._members_with_attachments()
            replies = proposals.proposed_again(self.kb, self.replies, replies, self.solvers(), keep)
        for name in open_clashes(self.database, self.record.id):
            if replies.get(name) != self.replies.get(name):
                raise InputError(_UNSETTLED.format(label=self.kb.label(name)))
        return self.with_replies(replies)

    def _changed(self, replies: Replies, studies: StudyResults) -> ConsultationRecord:
        answers, summary = as_stored(self.kb, replies), summarise(self.kb, replies, studies)
        return replace(self.record, answers=answers, summary=summary, studies=studies)

    def _store(
        self, new: ConsultationRecord, field_changes: FieldChanges | None = None
    ) -> "Consultation":
        saved = consultations.save_changes(self.database, self.record, new, self.by, field_changes)
        return replace(self, record=saved)

    def _with_earlier_state(self, new: ConsultationRecord) -> ConsultationRecord:
        """Add the present state, which counts in the span's status until an author decides."""
        state = EarlierState(dict(self.record.answers), self.record.studies)
        return replace(new, earlier_states=(*self.record.earlier_states, state))


def studies_for(database: Database, span_id: int, day: date) -> StudyResults:
    """Return the span's study results, without those that belong to a later inspection."""
    end = consultations.next_inspected_on(database, span_id, day)
    return results_of([s for s in list_studies(database, span_id) if not end or s.tested_on < end])
