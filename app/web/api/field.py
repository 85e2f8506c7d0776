"""The HTTP API: what the field application takes along, and what it sends back."""

from dataclasses import replace
from typing import Annotated, Any

from fastapi import Form, Query, Response, UploadFile
from fastapi.responses import JSONResponse
from pydantic import BaseModel, Field

from spansage.consultation.field import packs
from spansage.consultation.field.sync import (
    MAX_OPERATIONS,
    SYNC_LOCK,
    DeviceId,
    DeviceOperation,
    DeviceVisit,
    latest_run,
    synchronise,
)
from spansage.engine.errors import InputError
from spansage.engine.reading.answers import FACT, unknown_name
from spansage.engine.reading.members import MAX_ID_LENGTH, split_name
from spansage.engine.text import Language
from spansage.storage.knowledge import load_stored_kb
from spansage.storage.records import attachments
from spansage.storage.records.bridges import list_bridges
from spansage.storage.records.field import receipts
from spansage.web.api.bodies import Body, Day, api_router
from spansage.web.consultation_pages import OpenConsultation
from spansage.web.pages import Inspector
from spansage.web.photo_marks import read_marks, save_marks, with_marks
from spansage.web.photos import read_photo

router = api_router("/api/field", "field")

MAX_FOUND = 30
Number = Annotated[int, Field(ge=1, lt=2**63)]


class SyncRequest(Body):
    """A device's unsent operations on one inspection, the earliest first."""

    visit: DeviceId = Field(description="The device's own id for the inspection.")
    span: Number
    rules: str = Field(max_length=64, description="The hash in its pack.")
    inspected_on: Day
    consultation: Number | None = Field(default=None, description="Once a reply has given it.")
    operations: list[DeviceOperation] = Field(max_length=MAX_OPERATIONS)


class SyncReply(BaseModel):
    """The consultation as it now stands. Every operation that is not refused is on the disk."""

    server: dict[str, Any]
    refused: dict[str, str] = Field(description="The reasons, by operation.")


class DeviceAttachment(Body):
    """A note or photo from a device. One that is sent again under its key replaces its text."""

    operation: DeviceId
    key: DeviceId
    consultation: Number
    fact: str = Field(max_length=2 * MAX_ID_LENGTH + 1)
    note: str = ""
    marks: str = Field(default="[]", description="JSON: [[arrow or ring, x1, y1, x2, y2], ...]")
    removed: bool = False
    photo: UploadFile | None = None


@router.get("/bridges")
def find_bridges(
    context: Inspector, q: Annotated[str, Query(max_length=200)] = ""
) -> dict[str, Any]:
    """Find bridges to take along, by name or place, and list the rules that may be used."""
    found = list_bridges(context.database, q)
    return {
        "bridges": [vars(bridge) for bridge in found[:MAX_FOUND]],
        "more": len(found) > MAX_FOUND,
        "kbs": context.registry.for_consultations(),
    }


@router.get("/bridges/{number}")
def bridge_packs(context: Inspector, number: int, kb: str | None = None) -> list[dict[str, Any]]:
    """Return a bridge's particulars and last findings: one pack, or one for each span."""
    name = kb or next(iter(context.registry.for_consultations()), None)
    return packs.packs_of_bridge(context.database, number, context.registry.for_diagnosis(name))


@router.get("/consultations/{number}")
def consultation_packs(consultation: OpenConsultation) -> list[dict[str, Any]]:
    """Return the pack with which a device goes on with a consultation."""
    return [packs.pack_of_consultation(consultation)]


@router.get("/rules/{kb_hash}")
def rules(context: Inspector, kb_hash: str) -> Response:
    """Return the questions and crisp conditions of the rules that a pack names."""
    return JSONResponse(packs.device_rules(load_stored_kb(context.database, kb_hash)))


@router.post("/sync")
def sync(context: Inspector, body: SyncRequest, lang: Language = "en") -> SyncReply:
    """Apply a device's operations. It is safe to send them again."""
    kb = load_stored_kb(context.database, body.rules)
    visit = DeviceVisit(body.visit, body.span, body.inspected_on, kb, body.consultation)
    consultation, refused = synchronise(context.database, visit, body.operations, context.user.name)
    reasons = {operation: reason[lang] for operation, reason in refused.items()}
    return SyncReply(server=packs.server_state(consultation), refused=reasons)


@router.post("/attachments", status_code=204)
def attach(
    context: Inspector, body: Annotated[DeviceAttachment, Form(media_type="multipart/form-data")]
) -> None:
    """Store, change or remove a device's note or photo. It is safe to send it again."""
    database, marks = context.database, read_marks(body.marks)
    consultation = latest_run(database, body.consultation, context.user.name)
    number, fact = consultation.record.id, split_name(body.fact)[1]
    if fact not in consultation.kb.facts:
        raise InputError(unknown_name(FACT, fact, consultation.kb.facts))
    if photo := read_photo(body.photo) if body.photo else None:
        photo = photo._replace(preview=with_marks(photo.preview, marks))
    with SYNC_LOCK:
        stored = attachments.list_attachments(database, number)
        held = next((each for each in stored if each.device_key == body.key), None)
        if held:
            context.check_may_change(held.by)
        if held and body.removed:
            attachments.remove_attachment(database, held.id)
        elif held:
            save_marks(database, replace(held, fact=body.fact, note=body.note), marks)
        elif not (body.removed or receipts(database, [body.operation])):
            attachments.attach(
                *(database, number, body.fact, body.note, photo, consultation.by),
                marks=marks,
                device_key=body.key,
                operations=[body.operation],
            )
