"""An uploaded photo: checked by its content, and shrunk for pages and reports."""

import io

import numpy as np
from fastapi import HTTPException, UploadFile
from PIL import Image, ImageOps

from spansage.engine.errors import quote
from spansage.storage.attachments import Photo
from spansage.web.uploads import checked_name

ENDINGS = (".jpg", ".jpeg", ".png", ".webp")
MAX_PHOTO_MB = 25
MAX_MEGAPIXELS = 80
PREVIEW_SIZE = (1200, 1200)
# Many phones write their JPEGs as MPO.
_MEDIA_TYPES = {"JPEG": "image/jpeg", "MPO": "image/jpeg", "PNG": "image/png", "WEBP": "image/webp"}


def read_photo(upload: UploadFile) -> Photo:
    name = quote(checked_name(upload, ENDINGS, MAX_PHOTO_MB))
    too_large = HTTPException(413, f"{name} has more than {MAX_MEGAPIXELS} megapixels")
    original, preview = upload.file.read(), io.BytesIO()
    try:
        with Image.open(io.BytesIO(original), formats=("JPEG", "PNG", "WEBP")) as image:
            if image.width * image.height > MAX_MEGAPIXELS * 1e6:
                raise too_large
            media_type = _MEDIA_TYPES[image.format or ""]
            image.draft("RGB", PREVIEW_SIZE)
            _on_white(ImageOps.exif_transpose(image)).save(preview, "JPEG", quality=82)
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, SyntaxError):
        raise HTTPException(415, f"{name} is not a whole JPEG, PNG or WebP image") from None
    return Photo(media_type, preview.getvalue(), original)


def _in_eight_bits(image: Image.Image) -> Image.Image:
    """Pillow would clip 16-bit grey to white, where it scales 16-bit colour."""
    if not image.mode.startswith("I"):
        return image
    levels = np.asarray(image)
    grey = Image.fromarray((levels >> 8).astype(np.uint8))
    if (clear := image.info.get("transparency")) is not None:
        grey.putalpha(Image.fromarray(levels != clear))
    return grey


def _on_white(image: Image.Image) -> Image.Image:
    """A sketch's clear background would otherwise turn as black as its lines."""
    image = _in_eight_bits(image).convert("RGBA")
    image.thumbnail(PREVIEW_SIZE)
    return Image.alpha_composite(Image.new("RGBA", image.size, "white"), image).convert("RGB")
