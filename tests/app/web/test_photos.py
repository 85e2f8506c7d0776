import io

import numpy as np
import pytest
from fastapi import HTTPException, UploadFile
from PIL import Image

from spansage.web.photos import read_photo
from support import shared

RAMP = np.tile(np.arange(256, dtype=np.uint8), (32, 1))
GREY, DEEP = Image.fromarray(RAMP), Image.fromarray(RAMP.astype(np.uint16) * 257)


def saved(image, kind="PNG", **options):
    image.save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


def preview(data):
    photo = read_photo(UploadFile(io.BytesIO(data), filename="a.png", size=len(data)))
    assert photo.original == data
    return np.asarray(Image.open(io.BytesIO(photo.preview)).convert("L"), float)


@pytest.mark.parametrize(
    ("image", "kind"),
    [
        (DEEP, "PNG"),
        *((GREY.convert(mode), "PNG") for mode in ("L", "LA", "P", "RGB", "RGBA")),
        *((GREY.convert(mode), "JPEG") for mode in ("L", "CMYK")),
        (GREY.convert("RGBA"), "WEBP"),
    ],
)
def test_a_grey_ramp_stays_a_grey_ramp(image, kind):
    assert preview(saved(image, kind)) == pytest.approx(RAMP, abs=6)


def test_a_turned_16_bit_photo_is_set_upright():
    exif = Image.Exif()
    exif[0x0112] = 6  # the orientation: a quarter turn
    assert preview(saved(DEEP, exif=exif)) == pytest.approx(RAMP.T, abs=6)


@pytest.mark.parametrize(
    ("mode", "ink", "clear", "expected"),
    [
        ("I;16", 100 * 257, 0, 255),
        ("L", 100, 0, 255),
        ("RGB", (100, 100, 100), (0, 0, 0), 255),
        ("P", (100, 100, 100), 0, 255),
        ("P", (100, 100, 100), bytes([128, 255]), 127),
    ],
)
def test_what_is_clear_shows_white_paper(mode, ink, clear, expected):
    image = Image.new(mode, (64, 32))
    if mode == "P":
        image.putpalette([0, 0, 0, *ink])
    image.paste(Image.new(mode, (32, 32), 1 if mode == "P" else ink), (32, 0))
    found = preview(saved(image, transparency=clear))
    assert found[16, [8, 56]] == pytest.approx([expected, 100], abs=3)


def test_a_floating_point_image_is_refused_and_not_shown_blank():
    with pytest.raises(HTTPException, match="JPEG, PNG or WebP"):
        preview(saved(GREY.convert("F"), "TIFF"))


def test_the_real_16_bit_ramp():
    found = preview(shared("faults/photos/grey16.png").read_bytes())
    assert found.min() < 30 < 100 < found.mean() < 150 < 220 < found.max()
