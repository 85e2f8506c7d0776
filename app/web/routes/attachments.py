"""Notes and photos on findings."""

import json
from urllib.parse import urlencode

from fastapi import APIRouter, Response, UploadFile

from spansage.consultation.consultation import Consultation
from spansage.storage.records import attachments
from spansage.web.consultation_pages import OpenConsultation, consultation_page, known_fact
from spansage.web.forms import FormText
from spansage.web.pages import Inspector, redirect
from spansage.web.photo_marks import plain_preview, read_marks, save_marks
from spansage.web.photos import read_photo

router = APIRouter()


def _to_question(consultation_id: int, fact: str) -> Response:
    return redirect(f"/consultations/{consultation_id}?{urlencode({'fact': fact})}")


@router.post("/consultations/{number}/attachments")
def attach(
    context: Inspector,
    consultation: OpenConsultation,
    fact: FormText,
    note: FormText = "",
    photo: UploadFile | None = None,
) -> Response:
    """Attach a note or photo to a finding."""
    known_fact(consultation, fact)
    image = read_photo(photo) if photo and photo.filename else None
    attachments.attach(context.database, consultation.record.id, fact, note, image, consultation.by)
    return _to_question(consultation.record.id, fact)


@router.post("/attachments/{number}/delete")
def delete(context: Inspector, number: int) -> Response:
    """Delete an attachment. Only its owner or an author may."""
    consultation_id, fact, by = attachments.find_attachment(context.database, number)
    context.check_may_change(by)
    attachments.remove_attachment(context.database, number)
    return _to_question(consultation_id, fact)


@router.get("/attachments/{number}/marks")
def marks_page(context: Inspector, number: int) -> Response:
    """Show a photo on which to draw arrows and rings."""
    database = context.database
    attachments.photo_preview(database, number)  # a note alone is not found
    consultation = Consultation.open(database, attachments.find_attachment(database, number)[0])
    attachment = attachments.get_attachment(database, number)
    marks = json.dumps(attachment.marks)
    return consultation_page(
        context, consultation, "marks.html", attachment=attachment, marks=marks
    )


@router.post("/attachments/{number}/marks")
def mark(context: Inspector, number: int, marks: FormText) -> Response:
    """Replace a photo's marks. Only its owner or an author may."""
    consultation_id, fact, by = attachments.find_attachment(context.database, number)
    context.check_may_change(by)
    attachment = attachments.get_attachment(context.database, number)
    save_marks(context.database, attachment, read_marks(marks))
    return _to_question(consultation_id, fact)


@router.get("/photos/{number}")
def photo(context: Inspector, number: int, plain: bool = False) -> Response:
    """Return a photo's preview, with its marks unless it is to be `plain`."""
    preview = plain_preview if plain else attachments.photo_preview
    return Response(preview(context.database, number), media_type="image/jpeg")


@router.get("/photos/{number}/original")
def original(context: Inspector, number: int) -> Response:
    """Return a photo as it was uploaded."""
    content, media_type = attachments.photo_original(context.database, number)
    return Response(content, media_type=media_type)
