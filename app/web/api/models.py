"""The bodies of the HTTP API, from which its OpenAPI description is made."""

import re
from collections.abc import Mapping
from datetime import date
from typing import Annotated, Any

from fastapi import APIRouter, Depends
from fastapi.routing import APIRoute
from fastapi.security import HTTPBearer
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, StrictFloat

from spansage.consultation.consultation import Consultation
from spansage.consultation.wording import member_label
from spansage.engine.consultation.checklists import checklist_of
from spansage.engine.consultation.questions import Question
from spansage.engine.consultation.state import MemberState
from spansage.engine.errors import Fault, raise_faults
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import as_written
from spansage.engine.reading.members import flatten_members, split_name
from spansage.engine.text import Language, Text
from spansage.maintenance.actions import WeightLimit
from spansage.maintenance.evidence import Source
from spansage.maintenance.sources import stored_status
from spansage.storage.records.bridges import MAX_NAME_LENGTH
from spansage.storage.records.consultations import ConsultationRecord
from spansage.web.errors import ErrorResponse

Written = str | int | float
Value = Annotated[
    bool | Written | tuple[StrictFloat, StrictFloat] | None,
    Field(description='As in a case file: 0.3, "0.3 mm", "0.2-0.4" or a choice. Null is unknown.'),
]
KbName = Annotated[
    str | None, Field(description="An id from /api/kbs. By default, the first of them.")
]


def _iso_date(value: Any) -> date:
    """Accept only YYYY-MM-DD, because pydantic would read a number as seconds since 1970."""
    if not (isinstance(value, str) and re.fullmatch(r"[0-9]{4}-[0-9]{2}-[0-9]{2}", value)):
        raise ValueError(
            Text("give a date such as 2024-06-30", "日付は 2024-06-30 の形式で入力してください")
        )
    try:
        return date.fromisoformat(value)
    except ValueError as error:
        raise ValueError(Text(str(error), "存在しない日付です")) from None


Day = Annotated[date, BeforeValidator(_iso_date)]
Name = Annotated[str, Field(min_length=1, max_length=MAX_NAME_LENGTH)]


class _ApiRoute(APIRoute):
    """A route whose token is described as optional, since a server may have no users."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        options["openapi_extra"] = {"security": [{}]} | (options.get("openapi_extra") or {})
        super().__init__(*arguments, **options)


def api_router(prefix: str, tag: str) -> APIRouter:
    """Return a router that describes the token and the errors. The middleware checks tokens."""
    bearer = HTTPBearer(auto_error=False, description="From /api/login, if the server has users.")
    # Not given as a `model`, which would take the media type of the route's own reply.
    failure = {"content": {"application/json": {"schema": ErrorResponse.model_json_schema()}}}
    return APIRouter(
        prefix=prefix,
        tags=[tag],
        dependencies=[Depends(bearer)],
        route_class=_ApiRoute,
        responses={
            "4XX": failure | {"description": "Refused, for these reasons"},
            503: failure | {"description": "The database cannot be written; nothing was saved"},
        },
    )


class Body(BaseModel):
    """A request body. Unknown keys are refused."""

    model_config = ConfigDict(extra="forbid")


class Login(Body):
    """A user's name and password."""

    name: str
    password: str


class Token(BaseModel):
    """The bearer token of a login."""

    token: str


class CaseBody(Body):
    """The facts of one case."""

    kb: KbName = None
    id: str = Field(default="", max_length=MAX_NAME_LENGTH)
    facts: dict[str, Value] = Field(examples=[{"shear_extent": "few", "shear_width": "0.45 mm"}])
    members: list[dict[str, Value | dict[str, Value]]] = Field(
        default=[],
        description="As in a case file: each has a type, an id, its facts and perhaps a span.",
        examples=[[]],
    )


def with_members(facts: dict[str, Any], members: list[Any]) -> Mapping[str, Any]:
    """Return a body's facts and those of its members, under names like "Mg01.cracking"."""
    faults: list[Fault] = []
    flat = flatten_members(members, faults, facts)
    raise_faults(faults)
    return flat


class NewConsultation(Body):
    """The span, date and first answers of a new consultation."""

    bridge: Name = Field(default="Unnamed bridge", description="It is added if it is new.")
    span: Name = "1"
    kb: KbName = None
    inspected_on: Day | None = None
    facts: dict[str, Value] = {}
    members: list[dict[str, Value | dict[str, Value]]] = Field(
        default=[],
        description="As in a case file. Any others that the rules need are proposed.",
        examples=[[]],
    )


class Change(Body):
    """A change to a consultation."""

    revision: int = Field(
        strict=True, description="As last seen. If it has moved on, the reply is 409."
    )


class NewAnswer(Change):
    """An answer to one fact."""

    fact: str = Field(
        description="Any fact; a member's as Mg01.cracking. To give one again changes its answer."
    )
    value: Value


class NewMember(Change):
    """A member to add to a consultation."""

    type: str = Field(examples=["cross_beam"])
    id: str | None = Field(default=None, description="By default, the next of its type.")
    facts: dict[str, Value] = Field(default={}, examples=[{"span": 1}])


class ChecklistAnswer(Change):
    """The findings that a member has, among those of its checklist."""

    member: str
    present: list[str] | None = Field(description="The rest are absent. Null is unknown for all.")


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
