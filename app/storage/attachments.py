"""Notes and photos on the findings of a consultation. They stay when an answer is withdrawn."""

from dataclasses import dataclass
from typing import NamedTuple

from spansage.engine.errors import InputError
from spansage.storage.database import Database, now

MAX_NOTE_LENGTH = 4000
MAX_PER_CONSULTATION = 300


class Photo(NamedTuple):
    media_type: str
    preview: bytes  # a JPEG, small enough for pages and reports
    original: bytes


@dataclass(frozen=True)
class Attachment:
    id: int
    fact: str
    note: str
    by: str
    at: str
    has_photo: bool


def attach(
    database: Database, consultation_id: int, fact: str, note: str, photo: Photo | None, by: str
) -> None:
    if not (note := note.strip()) and photo is None:
        raise InputError("write a note or choose a photo")
    if len(note) > MAX_NOTE_LENGTH:
        raise InputError(f"the note is longer than {MAX_NOTE_LENGTH} characters")
    if len(list_attachments(database, consultation_id)) >= MAX_PER_CONSULTATION:
        raise InputError(f"a consultation holds at most {MAX_PER_CONSULTATION} notes and photos")
    with database.write() as connection:
        connection.execute(
            "INSERT INTO attachments VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)",
            (consultation_id, fact, note, by, now(), *(photo or (None, None, None))),
        )


def list_attachments(database: Database, consultation_id: int) -> list[Attachment]:
    query = (
        "SELECT id, fact, note, by, at, media_type IS NOT NULL FROM attachments"
        " WHERE consultation_id = ? ORDER BY id"
    )
    return [Attachment(*row) for row in database.rows(query, consultation_id)]


def find_attachment(database: Database, number: int) -> tuple[int, str, str]:
    """Its consultation, its fact, and who attached it."""
    query = "SELECT consultation_id, fact, by FROM attachments WHERE id = ?"
    return tuple(database.row(f"note or photo {number}", query, number))


def remove_attachment(database: Database, number: int) -> None:
    with database.write() as connection:
        connection.execute("DELETE FROM attachments WHERE id = ?", (number,))


def photo_preview(database: Database, number: int) -> bytes:
    query = "SELECT preview FROM attachments WHERE id = ? AND media_type IS NOT NULL"
    return database.row(f"photo {number}", query, number)[0]


def photo_original(database: Database, number: int) -> tuple[bytes, str]:
    """The file as it was uploaded, and its media type."""
    query = "SELECT original, media_type FROM attachments WHERE id = ? AND media_type IS NOT NULL"
    return tuple(database.row(f"photo {number}", query, number))
