"""The replies of the HTTP API, and the bodies that several of its parts share."""

from datetime import date
from typing import Any

from pydantic import BaseModel, Field

from spansage.consultation.consultation import Consultation
from spansage.consultation.wording import member_label
from spansage.engine.consultation.checklists import checklist_of
from spansage.engine.consultation.questions import Question
from spansage.engine.consultation.state import MemberState
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import as_written
from spansage.engine.reading.members import split_name
from spansage.engine.text import Language
from spansage.maintenance.actions import WeightLimit
from spansage.maintenance.evidence import Source
from spansage.maintenance.sources import stored_status
from spansage.storage.records.consultations import ConsultationRecord
from spansage.web.api.bodies import (
    Body,
    CaseBody,
    Change,
    Day,
    KbName,
    Login,
    Name,
    Token,
    Value,
    Written,
    api_router,
    with_members,
)

__all__ = [
    "ActionView",
    "Body",
    "CaseBody",
    "Change",
    "ChecklistView",
    "ConsultationListing",
    "ConsultationView",
    "Day",
    "FactView",
    "KbName",
    "KbView",
    "Login",
    "MemberView",
    "Name",
    "QuestionView",
    "StandingView",
    "Token",
    "Value",
    "Written",
    "api_router",
    "listing",
    "view",
    "view_with_status",
    "with_members",
]


class FactView(BaseModel):
    """A fact, with its question and the values that it takes."""

    fact: str
    label: str
    ask: str
    help: str
    part: str | None
    optional: bool
    choices: dict[str, str] = Field(description="Labels by id, best first; empty for a number.")
    unit: str | None
    range: tuple[float, float] | None

    @staticmethod
    def fields_of(kb: KnowledgeBase, name: str, lang: Language) -> dict[str, Any]:
        """Return the fields of one fact, in one language."""
        fact = kb.facts[name]
        return {
            "fact": name,
            "label": kb.label(name)[lang],
            "ask": fact.ask[lang],
            "help": fact.help[lang],
            "part": fact.part,
            "optional": fact.optional,
            "choices": {choice: label[lang] for choice, label in fact.options.items()},
            "unit": fact.unit,
            "range": fact.range,
        }


class ChecklistView(BaseModel):
    """Findings of one member, to tick off at once."""

    ask: str
    items: dict[str, str] = Field(description="Labels by fact.")


class QuestionView(FactView):
    """The next question, with the reasons for asking it."""

    why: list[str]
    member: str | None = Field(default=None, description="The member that it is about.")
    checklist: ChecklistView | None = Field(
        default=None, description="It may be answered at /checklist, in place of this question."
    )


class MemberView(BaseModel):
    """A member of a consultation, with its class so far."""

    id: str
    type: str
    label: str = Field(description="Its type, id and span.")
    class_: str | None = Field(alias="class")
    complete: bool = Field(description="If false, the class is only a lower bound.")
    finished: bool = Field(description="Nothing is left to ask of it.")
    scores: dict[str, float]


class KbView(BaseModel):
    """A knowledge base that the server has loaded."""

    id: str
    title: str
    hash: str
    classes: list[str]


class ActionView(BaseModel):
    """A maintenance action, with its due date."""

    kind: str
    title: str
    why: str
    due: str | None = Field(description="A date, or only a year.")
    age: float | None
    at_once: bool
    overdue: bool


class StandingView(BaseModel):
    """A span's status: the class and actions that follow from its whole history."""

    class_: str | None = Field(alias="class", description="The span's, from its whole history.")
    complete: bool = Field(description="If false, the class is only a lower bound.")
    basis: Source = Field(description="The kind of record that gives the class.")
    consultation: int | None = Field(description="The one that this record belongs to.")
    weight_limit: WeightLimit | None
    next_inspection: str | None = Field(description="A date, or only a year.")
    actions: list[ActionView] = Field(description="The next one first.")


class ConsultationListing(BaseModel):
    """The summary of a consultation."""

    id: int
    span_id: int
    bridge: str
    span: str
    kb: str
    kb_hash: str
    inspected_on: date
    revision: int
    class_: str | None = Field(alias="class")
    complete: bool = Field(description="If false, the class is only a lower bound.")
    finished: bool = Field(description="Nothing is left to ask.")
    future_date: bool = Field(description="If true, it lifts nothing until its date is corrected.")
    standing: StandingView | None = Field(
        default=None, description="The span's. Null in precedents and in replies to answers."
    )


class ConsultationView(ConsultationListing):
    """A consultation, with its answers, scores and next question."""

    answers: dict[str, Written | None]
    question: QuestionView | None
    settled: bool = Field(description="No answer to a remaining question can change the class.")
    scores: dict[str, float] = Field(description="Of the goals that are known.")
    scores_are_upper_bounds: bool = Field(description="The verdict is not complete.")
    doubts: list[str] = Field(description="Contradictions and failed studies, which withhold it.")
    advice: list[str]
    derived: dict[str, Written] = Field(description="From rules, formulas and solvers.")
    withdrawn: list[str] = Field(description="The answers that this request withdrew.")
    members: list[MemberView] = Field(default=[], description="In the order of asking.")
    lacking: list[str] = Field(default=[], description="Members that a full verdict still needs.")


def listing(record: ConsultationRecord) -> dict[str, Any]:
    """Return the fields of a ConsultationListing."""
    return {
        "id": record.id,
        "span_id": record.span_id,
        "future_date": record.is_future,
        "bridge": record.bridge,
        "span": record.span,
        "kb": record.kb_name,
        "kb_hash": record.kb_hash,
        "inspected_on": record.inspected_on,
        "revision": record.revision,
        "class": record.summary.class_,
        "complete": record.summary.complete,
        "finished": record.summary.finished,
    }


def _question_view(kb: KnowledgeBase, question: Question, lang: Language) -> QuestionView:
    offered, checklist = None, checklist_of(kb)
    if question.checklist and checklist:
        facts = (split_name(name)[1] for name in question.checklist)
        offered = ChecklistView(
            ask=checklist.ask[lang], items={n: kb.label(n)[lang] for n in facts}
        )
    return QuestionView(
        **FactView.fields_of(kb, question.fact, lang),
        why=[reason[lang] for reason in question.why],
        member=split_name(question.fact)[0],
        checklist=offered,
    )


def _member_view(kb: KnowledgeBase, member: MemberState, lang: Language) -> MemberView:
    return MemberView.model_validate(
        {
            "id": member.id,
            "type": member.type,
            "label": member_label(kb, member)[lang],
            "class": member.verdict.class_,
            "complete": member.verdict.complete,
            "finished": not member.pending,
            "scores": {name: round(goal.score, 2) for name, goal in member.goals.items()},
        }
    )


def view(
    consultation: Consultation,
    lang: Language,
    before: Consultation | None = None,
    part: str | None = None,
    member: str | None = None,
) -> ConsultationView:
    """Return a consultation's view. `withdrawn` lists the answers lost since `before`."""
    kb, state = consultation.kb, consultation.state(part, member)
    return ConsultationView(
        **listing(consultation.record),
        answers=dict(consultation.record.answers),
        question=_question_view(kb, state.question, lang) if state.question else None,
        settled=state.settled,
        scores=dict(consultation.record.summary.scores),
        scores_are_upper_bounds=not state.verdict.complete,
        doubts=[doubt.text[lang] for doubt in state.verdict.doubts],
        advice=[text[lang] for text in state.advice.values()],
        derived={name: as_written(kb.facts[name], state.facts[name]) for name in state.derived},
        withdrawn=consultation.withdrawn_since(before or consultation),
        members=[_member_view(kb, each, lang) for each in state.members.values()],
        lacking=[label[lang] for label in state.lacking],
    )


def view_with_status(
    consultation: Consultation,
    lang: Language,
    before: Consultation | None = None,
    part: str | None = None,
    member: str | None = None,
) -> ConsultationView:
    """Return a consultation's view, with the status of its span."""
    status = StandingView(**stored_status(consultation.database, consultation.record).to_dict(lang))
    consultation = (
        consultation.reloaded()
    )  # reading the status may have added finished studies to it
    return view(consultation, lang, before, part, member).model_copy(update={"standing": status})
