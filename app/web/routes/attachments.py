"""Notes and photos on findings."""

from typing import Annotated
from urllib.parse import urlencode

from fastapi import APIRouter, Form, HTTPException, Response, UploadFile

from spansage.storage import attachments
from spansage.web.consultation_pages import OpenConsultation, known_fact
from spansage.web.pages import Inspector, redirect
from spansage.web.photos import read_photo

router = APIRouter()


def _to_question(consultation_id: int, fact: str) -> Response:
    return redirect(f"/consultations/{consultation_id}?{urlencode({'fact': fact})}")


@router.post("/consultations/{number}/attachments")
def attach(
    visit: Inspector,
    sitting: OpenConsultation,
    fact: Annotated[str, Form()],
    note: Annotated[str, Form()] = "",
    photo: UploadFile | None = None,
) -> Response:
    attachments.attach(
        visit.database,
        sitting.record.id,
        known_fact(sitting, fact),
        note,
        read_photo(photo) if photo and photo.filename else None,
        visit.user.name,
    )
    return _to_question(sitting.record.id, fact)


@router.post("/attachments/{number}/delete")
def delete(visit: Inspector, number: int) -> Response:
    consultation_id, fact, by = attachments.find_attachment(visit.database, number)
    if by != visit.user.name and not visit.user.has_role("author"):
        raise HTTPException(403, "only the user who attached it, or an author, may delete it")
    attachments.remove_attachment(visit.database, number)
    return _to_question(consultation_id, fact)


@router.get("/photos/{number}")
def photo(visit: Inspector, number: int) -> Response:
    return Response(attachments.photo_preview(visit.database, number), media_type="image/jpeg")


@router.get("/photos/{number}/original")
def original(visit: Inspector, number: int) -> Response:
    content, media_type = attachments.photo_original(visit.database, number)
    return Response(content, media_type=media_type)
