"""An uploaded photo: checked by its content, and shrunk for pages and reports."""

import io

import numpy as np
from fastapi import HTTPException, UploadFile
from PIL import Image, ImageOps

from spansage.engine.errors import quote
from spansage.engine.text import Text
from spansage.storage.records.attachments import Photo
from spansage.web.uploads import checked_name

ENDINGS = (".jpg", ".jpeg", ".png", ".webp")
MAX_PHOTO_MB = 25
MAX_MEGAPIXELS = 80
PREVIEW_SIZE = (1200, 1200)
# Many phones write their JPEGs as MPO.
_MEDIA_TYPES = {"JPEG": "image/jpeg", "MPO": "image/jpeg", "PNG": "image/png", "WEBP": "image/webp"}


def read_photo(upload: UploadFile) -> Photo:
    """Check an uploaded photo, and return it with a JPEG preview."""
    name = quote(checked_name(upload, ENDINGS, MAX_PHOTO_MB))
    too_large = HTTPException(
        413,
        Text(
            f"{name} has more than {MAX_MEGAPIXELS} megapixels",
            f"{name} は画素数が上限の{MAX_MEGAPIXELS}メガピクセルを超えています",
        ),
    )
    original = upload.file.read()
    try:
        with Image.open(io.BytesIO(original), formats=("JPEG", "PNG", "WEBP")) as image:
            if image.width * image.height > MAX_MEGAPIXELS * 1e6:
                raise too_large
            media_type = _MEDIA_TYPES[image.format or ""]
        preview = preview_of(original)
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, SyntaxError):
        raise HTTPException(
            415,
            Text(
                f"{name} is not a whole JPEG, PNG or WebP image",
                f"{name} は JPEG・PNG・WebP の画像ではないか、破損しています",
            ),
        ) from None
    return Photo(media_type, preview, original)


def preview_of(original: bytes) -> bytes:
    """Return a small, upright JPEG of a photo that has been checked."""
    with Image.open(io.BytesIO(original), formats=("JPEG", "PNG", "WEBP")) as image:
        image.draft("RGB", PREVIEW_SIZE)
        _on_white(ImageOps.exif_transpose(image)).save(preview := io.BytesIO(), "JPEG", quality=82)
    return preview.getvalue()


def _in_eight_bits(image: Image.Image) -> Image.Image:
    """Scale 16-bit grey to 8 bits, because Pillow would clip it to white."""
    if not image.mode.startswith("I"):
        return image
    levels = np.asarray(image)
    grey = Image.fromarray((levels >> 8).astype(np.uint8))
    if (clear := image.info.get("transparency")) is not None:
        grey.putalpha(Image.fromarray(levels != clear))
    return grey


def _on_white(image: Image.Image) -> Image.Image:
    """Shrink the image and put it on white, so that a transparent sketch does not turn black."""
    image = _in_eight_bits(image).convert("RGBA")
    image.thumbnail(PREVIEW_SIZE)
    return Image.alpha_composite(Image.new("RGBA", image.size, "white"), image).convert("RGB")
