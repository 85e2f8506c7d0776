"""Notes and photos on findings."""

from urllib.parse import urlencode

from fastapi import APIRouter, HTTPException, Response, UploadFile

from spansage.engine.text import Text
from spansage.storage.records import attachments
from spansage.web.consultation_pages import OpenConsultation, known_fact
from spansage.web.forms import FormText
from spansage.web.pages import Inspector, redirect
from spansage.web.photos import read_photo

router = APIRouter()
_NOT_ALLOWED = Text(
    "only the user who attached it, or an author, may delete it",
    "削除できるのは、添付した本人または編集者のみです",
)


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
    if by != context.user.name and not context.user.has_role("author"):
        raise HTTPException(403, _NOT_ALLOWED)
    attachments.remove_attachment(context.database, number)
    return _to_question(consultation_id, fact)


@router.get("/photos/{number}")
def photo(context: Inspector, number: int) -> Response:
    """Return a photo's preview."""
    return Response(attachments.photo_preview(context.database, number), media_type="image/jpeg")


@router.get("/photos/{number}/original")
def original(context: Inspector, number: int) -> Response:
    """Return a photo as it was uploaded."""
    content, media_type = attachments.photo_original(context.database, number)
    return Response(content, media_type=media_type)
