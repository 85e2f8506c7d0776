"""The HTTP API: reading a remark, the records to look at again, and a note's proposals."""

from typing import Annotated

from fastapi import Query
from pydantic import BaseModel, Field

from spansage.consultation import note_findings
from spansage.engine.inference.findings import Findings
from spansage.engine.reading.answers import parse_answers
from spansage.engine.remarks.reader import MAX_REMARK_LENGTH, RemarkFinding, RemarkReading
from spansage.engine.remarks.table import read_remarks
from spansage.engine.remarks.vocabulary import Degree, Status
from spansage.web.api.models import Body, Written, api_router
from spansage.web.consultation_pages import OpenConsultation
from spansage.web.pages import Inspector

router = api_router("/api", "remarks")

MAX_RECORDS = 1000


class NoteText(Body):
    """Inspection prose."""

    text: str = Field(max_length=MAX_REMARK_LENGTH)


class RemarkRequest(NoteText):
    """A remark, and what is known of its bridge."""

    facts: dict[str, Written] = Field(default={}, description="Of the bridge, such as material.")
    kb: str = "road_bridge"


class MentionView(BaseModel):
    """A damage that a text mentions. Only those that are `present` count."""

    member: str
    member_type: str
    fact: str
    grade: str
    status: Status
    degree: Degree
    qualifiers: dict[str, str]
    size_mm: float | None
    words: str
    spans: list[tuple[int, int]] = Field(description="Start and end, in Unicode code points.")


class OpinionView(BaseModel):
    """What the rules make of a remark."""

    class_: str | None = Field(alias="class", description="Always a lower bound.")
    severe_probability: float | None
    rule: str | None
    reason: str


class RemarkView(OpinionView):
    """A remark's class, with all that was read in it."""

    mentions: list[MentionView]
    not_understood: list[str]


class ReviewedRecord(OpinionView):
    """A record to look at again."""

    number: int = Field(description="The bridge's number, or the row's position in the list.")
    id: str | None
    name: str | None
    recorded_class: str | None
    look_again: str = Field(description="milder, likely, unread or unexplained.")
    quoted_words: str | None


class ReviewedRecords(BaseModel):
    """Some of the records to look at again, the most pressing first."""

    count: int
    records: list[ReviewedRecord]


class NoteProposalView(BaseModel):
    """Answers that a note proposes for a member. Give them as any others to accept them."""

    mention: MentionView
    answers: dict[str, Written]
    members: list[str] = Field(description="The listed members that it may be of.")
    member: str | None = Field(description='The one that is meant, or "+" for a new one.')


def _mention(reading: RemarkReading, finding: RemarkFinding) -> MentionView:
    changed = {"qualifiers": dict(finding.qualifiers), "words": reading.quotation([finding])}
    return MentionView.model_validate(finding._asdict() | changed)


@router.post("/remarks")
def read_remark(context: Inspector, body: RemarkRequest) -> RemarkView:
    """Read a remark, and give the class of its findings. Nothing is stored."""
    from spansage.inventory.second_opinion.review import opinion_reason, opinions_on

    kb = context.registry.for_diagnosis(body.kb)
    answers = parse_answers(kb.facts, body.facts)
    own = {n: answer for n, answer in answers.items() if answer is not None and "." not in n}
    [opinion] = opinions_on(read_remarks(kb, [body.text], Findings.from_answers([own])), kb)
    reading = opinion.reading
    return RemarkView.model_validate(
        {
            "class": opinion.class_,
            "severe_probability": opinion.probability,
            "rule": opinion.grounds and opinion.grounds.rule,
            "reason": opinion_reason(opinion, kb)[context.lang],
            "mentions": [_mention(reading, each) for each in reading.mentions],
            "not_understood": [body.text[start:end] for start, end in reading.not_understood],
        }
    )


@router.get("/second-opinion")
def second_opinion(
    context: Inspector,
    inventory: Annotated[int | None, Query(ge=0, lt=2**62)] = None,
    offset: Annotated[int, Query(ge=0, lt=2**31)] = 0,
    limit: Annotated[int, Query(ge=1, le=MAX_RECORDS)] = 100,
) -> ReviewedRecords:
    """List the records to look at again: those of an uploaded list, or else of the stock."""
    from spansage.inventory.second_opinion.shortlist import GROUP
    from spansage.web.reviewed_records import RecordSource

    listed = RecordSource.of(context, inventory).reviewed(context.lang).drop_nulls(GROUP)
    rows = listed.slice(offset, limit).iter_rows(named=True)
    return ReviewedRecords(count=listed.height, records=[ReviewedRecord(**row) for row in rows])


@router.post("/consultations/{number}/proposals")
def propose(consultation: OpenConsultation, body: NoteText) -> list[NoteProposalView]:
    """Return the answers that a note proposes. Nothing is stored."""
    reading = note_findings.read_note(consultation, body.text)
    return [
        NoteProposalView(mention=_mention(reading, each.finding), **each._asdict())
        for each in note_findings.note_proposals(consultation, reading)
    ]
