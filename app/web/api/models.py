"""The bodies of the HTTP API, from which its OpenAPI description is made."""

import re
from datetime import date
from typing import Annotated, Any

from fastapi import APIRouter, Depends
from fastapi.routing import APIRoute
from fastapi.security import HTTPBearer
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, StrictFloat

from spansage.consultation.consultation import Consultation
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import as_written
from spansage.engine.text import Language
from spansage.maintenance.actions import WeightLimit
from spansage.maintenance.evidence import Source
from spansage.maintenance.sources import stored_status
from spansage.storage.bridges import MAX_NAME_LENGTH
from spansage.storage.consultations import ConsultationRecord
from spansage.web.failures import ErrorResponse

Written = str | int | float
Value = Annotated[
    bool | Written | tuple[StrictFloat, StrictFloat] | None,
    Field(description='As in a case file: 0.3, "0.3 mm", "0.2-0.4" or a choice. Null is unknown.'),
]
KbName = Annotated[
    str | None, Field(description="An id from /api/kbs. By default, the first of them.")
]


def _iso_date(value: Any) -> date:
    """Left to itself, pydantic would take a number for seconds since 1970."""
    if not (isinstance(value, str) and re.fullmatch(r"[0-9]{4}-[0-9]{2}-[0-9]{2}", value)):
        raise ValueError("give a date such as 2024-06-30")
    return date.fromisoformat(value)


Day = Annotated[date, BeforeValidator(_iso_date)]
Name = Annotated[str, Field(min_length=1, max_length=MAX_NAME_LENGTH)]


class _ApiRoute(APIRoute):
    """It is described as open without a token too, as it is on a server that has no users."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        options["openapi_extra"] = {"security": [{}]} | (options.get("openapi_extra") or {})
        super().__init__(*arguments, **options)


def api_router(prefix: str, tag: str) -> APIRouter:
    """The guard checks the token; the dependency here only describes it."""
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
    model_config = ConfigDict(extra="forbid")


class Login(Body):
    name: str
    password: str


class Token(BaseModel):
    token: str


class CaseBody(Body):
    kb: KbName = None
    id: str = Field(default="", max_length=MAX_NAME_LENGTH)
    facts: dict[str, Value] = Field(examples=[{"shear_extent": "few", "shear_width": "0.45 mm"}])


class NewConsultation(Body):
    bridge: Name = Field(default="Unnamed bridge", description="It is added if it is new.")
    span: Name = "1"
    kb: KbName = None
    inspected_on: Day | None = None
    facts: dict[str, Value] = {}


class Change(Body):
    revision: int = Field(
        strict=True, description="As last seen. If it has moved on, the reply is 409."
    )


class NewAnswer(Change):
    fact: str = Field(description="Any fact. To give one again changes its answer.")
    value: Value


class FactView(BaseModel):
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


class QuestionView(FactView):
    why: list[str]


class KbView(BaseModel):
    id: str
    title: str
    hash: str
    classes: list[str]


class ActionView(BaseModel):
    kind: str
    title: str
    why: str
    due: str | None = Field(description="A date, or only a year.")
    age: float | None
    at_once: bool
    overdue: bool


class StandingView(BaseModel):
    class_: str | None = Field(alias="class", description="The span's, from its whole history.")
    complete: bool = Field(description="If false, the class is only a lower bound.")
    basis: Source = Field(description="The kind of record that gives the class.")
    consultation: int | None = Field(description="The one that this record belongs to.")
    weight_limit: WeightLimit | None
    next_inspection: str | None = Field(description="A date, or only a year.")
    actions: list[ActionView] = Field(description="The next one first.")


class ConsultationListing(BaseModel):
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
    answers: dict[str, Written | None]
    question: QuestionView | None
    settled: bool = Field(description="No answer to a remaining question can change the class.")
    scores: dict[str, float] = Field(description="Of the goals that are known.")
    scores_are_upper_bounds: bool = Field(description="The verdict is not complete.")
    doubts: list[str] = Field(description="Contradictions and failed studies, which withhold it.")
    advice: list[str]
    derived: dict[str, Written] = Field(description="From rules, formulas and solvers.")
    withdrawn: list[str] = Field(description="The answers that this request withdrew.")


def listing(record: ConsultationRecord) -> dict[str, Any]:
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


def view(
    sitting: Consultation,
    lang: Language,
    before: Consultation | None = None,
    part: str | None = None,
) -> ConsultationView:
    kb, standing, asked = sitting.kb, sitting.standing(part), None
    if question := standing.question:
        why = [reason[lang] for reason in question.why]
        asked = QuestionView(**FactView.fields_of(kb, question.fact, lang), why=why)
    return ConsultationView(
        **listing(sitting.record),
        answers=dict(sitting.record.answers),
        question=asked,
        settled=standing.settled,
        scores=dict(sitting.record.summary.scores),
        scores_are_upper_bounds=not standing.verdict.complete,
        doubts=[doubt.text[lang] for doubt in standing.verdict.doubts],
        advice=[text[lang] for text in standing.advice.values()],
        derived={
            name: as_written(kb.facts[name], standing.facts[name]) for name in standing.derived
        },
        withdrawn=sitting.withdrawn_since(before or sitting),
    )


def view_with_standing(
    sitting: Consultation,
    lang: Language,
    before: Consultation | None = None,
    part: str | None = None,
) -> ConsultationView:
    """Return the consultation's view, with the standing of its span."""
    standing = StandingView(**stored_status(sitting.database, sitting.record).to_dict(lang))
    sitting = Consultation.open(
        sitting.database, sitting.record.id
    )  # it may just have taken studies
    return view(sitting, lang, before, part).model_copy(update={"standing": standing})
