"""A consultation's page on which a note proposes findings, and the inspector accepts them."""

from collections.abc import Mapping

from fastapi import APIRouter, Response

from spansage.consultation import note_findings
from spansage.consultation.consultation import Consultation
from spansage.consultation.note_findings import Acceptance
from spansage.engine.errors import InputError, error_text
from spansage.engine.remarks.reader import MAX_REMARK_LENGTH, RemarkReading
from spansage.inventory.second_opinion.marking import STATUSES, finding_lines, marked_runs
from spansage.storage.errors import Conflict
from spansage.storage.records.attachments import list_attachments
from spansage.web.consultation_pages import OpenConsultation, consultation_page, redirect_to
from spansage.web.forms import FormInt, FormText, Typed
from spansage.web.pages import Inspector, RequestContext

router = APIRouter(prefix="/consultations/{number}/notes", include_in_schema=False)


def _page(
    context: RequestContext,
    consultation: Consultation,
    text: str,
    about: str,
    problem: InputError | None = None,
    typed: Mapping[str, str] | None = None,
) -> Response:
    reading, proposals = RemarkReading(""), []
    try:
        reading = note_findings.read_note(consultation, text)
        proposals = note_findings.note_proposals(consultation, reading, about)
    except InputError as error:
        problem = problem or error
    lines = finding_lines(consultation.kb, reading) if reading.mentions else []
    return consultation_page(
        context,
        consultation,
        "remarks/notes.html",
        200 if problem is None else 409 if isinstance(problem, Conflict) else 422,
        text=text,
        about=about,
        limit=MAX_REMARK_LENGTH,
        reading=reading,
        runs=marked_runs(reading),
        proposals=proposals,
        set_aside=[line for line in lines if line.status != "present"],
        statuses=STATUSES,
        members=consultation.members,
        new_member=note_findings.NEW_MEMBER,
        notes=[n for n in list_attachments(context.database, consultation.record.id) if n.note],
        problem=problem and error_text(problem),
        typed=typed,
    )


@router.get("")
def notes_page(context: Inspector, consultation: OpenConsultation, note: int = 0) -> Response:
    """Show the box for a note, or what one of the attached notes proposes."""
    if consultation.kb.remarks is None:
        return redirect_to(consultation)
    for each in list_attachments(context.database, consultation.record.id):
        if each.id == note:
            return _page(context, consultation, each.note, each.member or "")
    return _page(context, consultation, "", "")


@router.post("")
def read(
    context: Inspector, consultation: OpenConsultation, text: FormText = "", about: FormText = ""
) -> Response:
    """Show what a typed note proposes. Nothing is saved."""
    return _page(context, consultation, text, about)


@router.post("/accept")
def accept(
    context: Inspector,
    consultation: OpenConsultation,
    revision: FormInt,
    typed: Typed,
    text: FormText = "",
    about: FormText = "",
) -> Response:
    """Save the proposals that are ticked, in the fields named accept.N, member.N and grade.N."""
    try:
        reading = note_findings.read_note(consultation, text)
        proposals = note_findings.note_proposals(consultation, reading, about)
        accepted = {
            n: Acceptance(typed.get(f"member.{n}", ""), typed.get(f"grade.{n}"))
            for n in range(len(proposals))
            if f"accept.{n}" in typed
        }
        note_findings.accept_proposals(consultation.as_seen_at(revision), proposals, accepted)
    except InputError as error:
        return _page(context, consultation.reloaded(), text, about, error, typed)
    return redirect_to(consultation, "/answers")
