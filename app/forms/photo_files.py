"""Photographs that are named on the command line, for the forms of a case file."""

import io
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from PIL import Image, ImageOps

from spansage.engine.errors import InputError, Place
from spansage.engine.language.schema import MEMBER
from spansage.engine.reading.answers import unknown_name
from spansage.engine.reading.members import qualify, split_name
from spansage.engine.reading.numbers import normalise
from spansage.engine.text import Text
from spansage.forms.sources import FindingPhoto, FormSource

MAX_MEGAPIXELS = 80
PHOTO_SIZE = (1200, 1200)
_NOT_A_PHOTO = Text(
    f"cannot be read as a JPEG, PNG or WebP image of at most {MAX_MEGAPIXELS} megapixels",
    f"{MAX_MEGAPIXELS}メガピクセル以下の JPEG・PNG・WebP の画像として読み込めません",
)


def with_photo_files(source: FormSource, named: Iterable[str]) -> FormSource:
    """Add photographs, each given as FILE (the general view), MEMBER=FILE or MEMBER.FACT=FILE."""
    photos = []
    for each in named:
        subject, _, path = (
            ("", "", each) if "=" not in each or Path(each).is_file() else each.partition("=")
        )
        fact = _fact(source, normalise(subject)) if subject else ""
        photos.append(FindingPhoto(fact, "", _jpeg(Path(path))))
    return replace(source, photos=[*source.photos, *photos])


def _fact(source: FormSource, subject: str) -> str:
    ids = [member.id for member in source.result.members] if source.result else []
    member, fact = (subject, MEMBER) if subject in ids else split_name(subject)
    if member is None or member not in ids:
        raise InputError(unknown_name(Text("member", "部材"), member or subject, ids))
    if source.kb and fact not in source.kb.facts:
        raise InputError(unknown_name(Text("fact", "項目"), fact, list(source.kb.facts)))
    return qualify(member, fact)


def _jpeg(path: Path) -> bytes:
    """Return a photograph upright, on white, and small enough for a form."""
    data = io.BytesIO()
    try:
        with Image.open(path, formats=("JPEG", "PNG", "WEBP")) as image:
            if image.width * image.height > MAX_MEGAPIXELS * 1e6:
                raise ValueError
            image.draft("RGB", PHOTO_SIZE)
            upright = ImageOps.exif_transpose(image).convert("RGBA")
        upright.thumbnail(PHOTO_SIZE)
        white = Image.new("RGBA", upright.size, "white")
        Image.alpha_composite(white, upright).convert("RGB").save(data, "JPEG", quality=82)
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise InputError(_NOT_A_PHOTO, Place(str(path))) from None
    return data.getvalue()
