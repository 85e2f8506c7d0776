"""Arrows and rings on a photo. They are drawn on its preview, and never on the original."""

import io
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Literal

from PIL import Image, ImageDraw
from pydantic import Field, TypeAdapter, ValidationError

from spansage.engine.errors import InputError
from spansage.engine.text import Text
from spansage.storage.database import Database
from spansage.storage.records.attachments import (
    Attachment,
    PhotoMark,
    photo_original,
    revise_attachment,
)
from spansage.web.photos import preview_of

MAX_MARKS = 20
# The same proportions as in static/field/marks.js, as fractions of the photo's longer side.
_LINE, _HEAD = 0.008, 0.045
_Fraction = Annotated[float, Field(ge=0, le=1)]
_Mark = tuple[Literal["arrow", "ring"], _Fraction, _Fraction, _Fraction, _Fraction]
_MARKS: TypeAdapter[list[_Mark]] = TypeAdapter(Annotated[list[_Mark], Field(max_length=MAX_MARKS)])
_BAD_MARKS = Text(
    "a photo takes up to {count} marks, each an arrow or a ring inside it",
    "写真に付けられる印は、写真の範囲内の矢印または丸で、{count}個までです",
)


def read_marks(text: str) -> list[PhotoMark]:
    """Read a JSON list of [kind, x1, y1, x2, y2]. Raises InputError."""
    try:
        return [PhotoMark(*mark) for mark in _MARKS.validate_json(text)]
    except ValidationError:
        raise InputError(_BAD_MARKS.format(count=MAX_MARKS)) from None


def with_marks(preview: bytes, marks: Sequence[PhotoMark]) -> bytes:
    """Return a preview with marks in red, edged in white so that they show on rust too."""
    if not marks:
        return preview
    with Image.open(io.BytesIO(preview)) as image:
        pen, line = ImageDraw.Draw(image), max(_LINE * max(image.size), 1)
        for colour, width in (("white", 2 * line), ("#e00000", line)):
            for stroke in (stroke for mark in marks for stroke in _strokes(mark, *image.size)):
                pen.line(stroke, colour, round(width), "curve")
        image.save(marked := io.BytesIO(), "JPEG", quality=88)
    return marked.getvalue()


def _strokes(mark: PhotoMark, width: int, height: int) -> list[list[tuple[float, float]]]:
    start, end = (mark.x1 * width, mark.y1 * height), (mark.x2 * width, mark.y2 * height)

    def around(centre: tuple[float, float], radius: float, angle: float) -> tuple[float, float]:
        return centre[0] + radius * math.cos(angle), centre[1] + radius * math.sin(angle)

    if mark.kind == "ring":
        return [[around(start, math.dist(start, end), n * math.tau / 64) for n in range(66)]]
    back, head = math.atan2(start[1] - end[1], start[0] - end[0]), _HEAD * max(width, height)
    return [[start, end], [around(end, head, back - 0.5), end, around(end, head, back + 0.5)]]


def plain_preview(database: Database, number: int) -> bytes:
    """Return a photo's preview without its marks."""
    return preview_of(photo_original(database, number)[0])


def save_marks(database: Database, attachment: Attachment, marks: Sequence[PhotoMark]) -> None:
    """Store an attachment with these marks in place of its own."""
    is_changed = attachment.has_photo and list(marks) != list(attachment.marks)
    preview = with_marks(plain_preview(database, attachment.id), marks) if is_changed else None
    revise_attachment(database, replace(attachment, marks=marks), preview)
