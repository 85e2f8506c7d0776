"""Notes and photos on the findings of a consultation. They stay when an answer is withdrawn."""

import json
import sqlite3
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from spansage.engine.errors import InputError
from spansage.engine.reading.members import split_name
from spansage.engine.text import Text
from spansage.storage.database import Database, now
from spansage.storage.records.field import write_receipts
from spansage.storage.remarks import check_length

MAX_NOTE_LENGTH = 4000
MAX_PER_CONSULTATION = 300

_SELECT = (
    "SELECT id, fact, note, by, at, media_type IS NOT NULL AS has_photo, marks, device_key"
    " FROM attachments"
)


class Photo(NamedTuple):
    """An uploaded photo and its preview."""

    media_type: str
    preview: bytes  # a JPEG, small enough for pages and reports
    original: bytes


class PhotoMark(NamedTuple):
    """An arrow from (x1, y1) to (x2, y2), or a ring around the first point through the second.

    The coordinates are fractions of the photo's width and height.
    """

    kind: Literal["arrow", "ring"]
    x1: float
    y1: float
    x2: float
    y2: float


@dataclass(frozen=True)
class Attachment:
    """A note or a photo on one fact, without the image itself."""

    id: int
    fact: str
    note: str
    by: str
    at: str
    has_photo: bool
    marks: Sequence[PhotoMark] = ()  # already drawn on the preview, but not on the original
    device_key: str | None = None

    @property
    def member(self) -> str | None:
        """The id of the member that it belongs to, if any."""
        return split_name(self.fact)[0]


def attach(
    database: Database,
    consultation_id: int,
    fact: str,
    note: str,
    photo: Photo | None,
    by: str,
    *,
    marks: Sequence[PhotoMark] = (),
    device_key: str | None = None,
    operations: Sequence[str] = (),
) -> None:
    """Store a note, a photo or both on one fact, with the receipts of a device's `operations`."""
    if not (note := _checked_note(note)) and photo is None:
        raise InputError(
            Text("write a note or choose a photo", "メモを入力するか、写真を選んでください")
        )
    if len(list_attachments(database, consultation_id)) >= MAX_PER_CONSULTATION:
        raise InputError(
            Text(
                f"a consultation holds at most {MAX_PER_CONSULTATION} notes and photos",
                f"1件の診断に添付できるメモと写真は{MAX_PER_CONSULTATION}件までです",
            )
        )
    image = photo or (None, None, None)
    with database.write() as connection:
        connection.execute(
            "INSERT INTO attachments VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (consultation_id, fact, note, by, now(), *image, json.dumps(marks), device_key),
        )
        write_receipts(connection, consultation_id, operations)


def _checked_note(note: str) -> str:
    check_length(note := note.strip(), Text("the note", "メモ"), MAX_NOTE_LENGTH, required=False)
    return note


def revise_attachment(database: Database, revised: Attachment, preview: bytes | None) -> None:
    """Store an attachment's new fact, note and marks, and the preview that shows the marks."""
    database.execute(
        "UPDATE attachments SET fact = ?, note = ?, marks = ?, preview = coalesce(?, preview)"
        " WHERE id = ?",
        revised.fact,
        _checked_note(revised.note),
        json.dumps(revised.marks),
        preview,
        revised.id,
    )


def _attachment(row: sqlite3.Row) -> Attachment:
    marks = tuple(PhotoMark(*mark) for mark in json.loads(row["marks"]))
    number, fact, note, by, at, has_photo, _, device_key = row
    return Attachment(number, fact, note, by, at, bool(has_photo), marks, device_key)


def list_attachments(database: Database, consultation_id: int) -> list[Attachment]:
    """Return a consultation's notes and photos, the earliest first."""
    query = f"{_SELECT} WHERE consultation_id = ? ORDER BY id"
    return [_attachment(row) for row in database.rows(query, consultation_id)]


def get_attachment(database: Database, number: int) -> Attachment:
    """Return a note or photo by its number, or raise NotFound."""
    what = Text(f"note or photo {number}", f"メモ・写真 {number} ")
    return _attachment(database.row(what, f"{_SELECT} WHERE id = ?", number))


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
