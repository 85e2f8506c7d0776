"""The HTTP API: decisions, repairs and precedent."""

from datetime import date, datetime
from typing import Annotated, Literal

from fastapi import Query, Response
from pydantic import BaseModel, Field

from spansage.decisions import deciding
from spansage.decisions.precedents import DEFAULT_PRECEDENT_COUNT, Precedent, precedents
from spansage.engine.errors import InputError
from spansage.engine.text import Text
from spansage.storage.records import repairs
from spansage.storage.records.consultations import ConsultationSummary
from spansage.storage.records.decisions import Decision, decisions_of
from spansage.storage.remarks import MAX_REMARK_LENGTH
from spansage.web.api.models import (
    Body,
    Change,
    ConsultationListing,
    Day,
    Written,
    api_router,
    listing,
)
from spansage.web.consultation_pages import OpenConsultation
from spansage.web.pages import Author

router = api_router("/api/consultations/{number}", "decisions")

MAX_PRECEDENTS = 100
Kind = Literal["confirmed", "corrected"]


class NewDecision(Change):
    """An engineer's confirmation or correction of a diagnosis."""

    kind: Kind
    reason: str = Field(
        default="", max_length=MAX_REMARK_LENGTH, description="A correction needs one."
    )
    class_: str | None = Field(default=None, alias="class", description="By default, as diagnosed.")
    scores: dict[str, Annotated[float, Field(strict=True, ge=0, le=100)]] = Field(
        default={}, description="By goal. The others stay as diagnosed."
    )
    by: str = Field(default="", description="Needed where the server has no users; else ignored.")


class Version(BaseModel):
    """A class and scores, as the rules or the engineer gave them."""

    class_: str | None = Field(alias="class")
    complete: bool = Field(description="If false, the class is only a lower bound.")
    scores: dict[str, float]


class DecisionView(BaseModel):
    """A stored confirmation or correction."""

    id: int
    revision: int
    kind: Kind
    by: str
    at: datetime
    day: date = Field(description="Its date on pages and reports: in the server's time zone.")
    reason: str
    diagnosed: Version = Field(description="The rules' version.")
    decided: Version = Field(description="The engineer's version.")
    facts: dict[str, Written] = Field(description="The answers that it was made on.")
    outdated: bool = Field(description="The answers or studies have changed since.")


class NewRepair(Body):
    """Work that was done after a diagnosis."""

    kind: repairs.RepairKind = "repair"
    work: str = Field(min_length=1, max_length=MAX_REMARK_LENGTH, description="What was done.")
    done_on: Day


class RepairView(BaseModel):
    """A stored record of work."""

    id: int
    kind: repairs.RepairKind
    work: str
    done_on: date
    by: str
    at: datetime


class PrecedentView(BaseModel):
    """A similar past case, with what was decided and done."""

    consultation: ConsultationListing
    similarity: float = Field(description="From 0 to 1.")
    goals_compared: int = Field(description="Those that are known in both cases.")
    shared: list[str] = Field(description="The damaged goals in which the two are most alike.")
    differing: list[str] = Field(description="Those in which they differ most.")
    decision: DecisionView | None = Field(description="The latest.")
    repairs: list[RepairView]


def _version(summary: ConsultationSummary) -> Version:
    return Version.model_validate(vars(summary) | {"class": summary.class_})


def _decision(decision: Decision) -> DecisionView:
    derived = {
        "kind": decision.kind,
        "day": decision.day,
        "diagnosed": _version(decision.diagnosed),
        "decided": _version(decision.decided),
        "outdated": decision.is_outdated,
    }
    return DecisionView.model_validate(vars(decision) | derived)


def _precedent(precedent: Precedent) -> PrecedentView:
    derived = {
        "consultation": listing(precedent.record),
        "similarity": round(precedent.similarity, 4),
        "decision": precedent.decision and _decision(precedent.decision),
        "repairs": [vars(repair) for repair in precedent.repairs],
    }
    return PrecedentView.model_validate(vars(precedent) | derived)


@router.get("/decisions")
def list_decisions(consultation: OpenConsultation) -> list[DecisionView]:
    """List the decisions, earliest first. The last one is in force, unless it is outdated."""
    return [
        _decision(decision)
        for decision in decisions_of(consultation.database, consultation.record.id)
    ]


@router.post("/decisions", status_code=201)
def decide(context: Author, consultation: OpenConsultation, body: NewDecision) -> DecisionView:
    """Confirm or correct the diagnosis. Only an author may."""
    consultation, by = consultation.as_seen_at(body.revision), context.user.name or body.by
    if body.kind == "corrected":
        return _decision(deciding.correct(consultation, by, body.reason, body.class_, body.scores))
    if any(deciding.differences(consultation, body.class_, body.scores)):
        raise InputError(
            Text(
                'a confirmation changes no class or score; send the kind "corrected"',
                '承認では判定区分や健全度を変更できません。kind を "corrected" にしてください',
            )
        )
    return _decision(deciding.confirm(consultation, by, body.reason))


@router.get("/repairs")
def list_repairs(consultation: OpenConsultation) -> list[RepairView]:
    """List the work that was done after this diagnosis."""
    return [
        RepairView(**vars(r))
        for r in repairs.repairs_of(consultation.database, consultation.record.id)
    ]


@router.post("/repairs", status_code=201)
def record_repair(consultation: OpenConsultation, body: NewRepair) -> RepairView:
    """Record work that was done after this diagnosis."""
    added = repairs.add_repair(
        consultation.database,
        consultation.record,
        body.kind,
        body.work,
        body.done_on,
        consultation.by,
    )
    return RepairView(**vars(added))


@router.delete("/repairs/{repair}", status_code=204, response_class=Response)
def delete_repair(context: Author, consultation: OpenConsultation, repair: int) -> None:
    """Delete a record of work. Only an author may."""
    repairs.remove_repair(context.database, consultation.record, repair, consultation.by)


@router.get("/precedents")
def list_precedents(
    consultation: OpenConsultation,
    count: Annotated[int, Query(ge=1, le=MAX_PRECEDENTS)] = DEFAULT_PRECEDENT_COUNT,
) -> list[PrecedentView]:
    """List the `count` most similar cases, and more until `count` have a decision or repair."""
    return [
        _precedent(found) for found in precedents(consultation, consultation.diagnosis(), count)
    ]
