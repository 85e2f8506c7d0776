"""Notes and photos on the findings of a consultation. They stay when an answer is withdrawn."""

from dataclasses import dataclass
from typing import NamedTuple

from spansage.engine.errors import InputError
from spansage.engine.text import Text
from spansage.storage.database import Database, now
from spansage.storage.remarks import check_length

MAX_NOTE_LENGTH = 4000
MAX_PER_CONSULTATION = 300


class Photo(NamedTuple):
    """An uploaded photo and its preview."""

    media_type: str
    preview: bytes  # a JPEG, small enough for pages and reports
    original: bytes


@dataclass(frozen=True)
class Attachment:
    """A note or a photo on one fact, without the image itself."""

    id: int
    fact: str
    note: str
    by: str
    at: str
    has_photo: bool


def attach(
    database: Database, consultation_id: int, fact: str, note: str, photo: Photo | None, by: str
) -> None:
    """Store a note, a photo or both on one fact of a consultation."""
    if not (note := note.strip()) and photo is None:
        raise InputError(
            Text("write a note or choose a photo", "メモを入力するか、写真を選んでください")
        )
    check_length(note, Text("the note", "メモ"), MAX_NOTE_LENGTH, required=False)
    if len(list_attachments(database, consultation_id)) >= MAX_PER_CONSULTATION:
        raise InputError(
            Text(
                f"a consultation holds at most {MAX_PER_CONSULTATION} notes and photos",
                f"1件の診断に添付できるメモと写真は{MAX_PER_CONSULTATION}件までです",
            )
        )
    database.execute(
        "INSERT INTO attachments VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)",
        consultation_id,
        fact,
        note,
        by,
        now(),
        *(photo or (None, None, None)),
    )


def list_attachments(database: Database, consultation_id: int) -> list[Attachment]:
    """Return a consultation's notes and photos, the earliest first."""
    query = (
        "SELECT id, fact, note, by, at, media_type IS NOT NULL FROM attachments"
        " WHERE consultation_id = ? ORDER BY id"
    )
    return [Attachment(*row) for row in database.rows(query, consultation_id)]


def find_attachment(database: Database, number: int) -> tuple[int, str, str]:
    """Return an attachment's consultation, its fact, and who attached it."""
    query = "SELECT consultation_id, fact, by FROM attachments WHERE id = ?"
    return tuple(
        database.row(Text(f"note or photo {number}", f"メモ・写真 {number} "), query, number)
    )


def remove_attachment(database: Database, number: int) -> None:
    """Delete a note or a photo."""
    database.execute("DELETE FROM attachments WHERE id = ?", number)


def photo_preview(database: Database, number: int) -> bytes:
    """Return a photo's small JPEG."""
    query = "SELECT preview FROM attachments WHERE id = ? AND media_type IS NOT NULL"
    return database.row(Text(f"photo {number}", f"写真 {number} "), query, number)[0]


def photo_original(database: Database, number: int) -> tuple[bytes, str]:
    """Return a photo as it was uploaded, and its media type."""
    query = "SELECT original, media_type FROM attachments WHERE id = ? AND media_type IS NOT NULL"
    return tuple(database.row(Text(f"photo {number}", f"写真 {number} "), query, number))
