"""Bytes to text, in the encodings that Windows and Excel save."""

import codecs
import re
from itertools import islice
from pathlib import Path

from spansage.engine.errors import InputError, Place, error_text
from spansage.engine.text import Text

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Western code pages often decode as CP932 too, but their high bytes stand alone.
_JAPANESE_BYTES = re.compile(
    rb"[\x81-\x9f\xe0-\xea][\x80-\xfc]|[\x81-\x83]|[\xa6-\xdf]{3}|(?:[\x88-\x9f][\x40-\x7e]){2}"
)
# CP932 is often valid UTF-8 by chance, but then spells letters of other scripts than these.
_LIKELY_CHARACTER = re.compile("[\xa0-\xff\u2000-\u9fff\ufeff-\uffef]")
WESTERN = "cp1252"
_HIGH_WORD = re.compile(rb"(?<![\x40-\x7e\x80-\xff])[\x40-\x7e]*+[\x80-\xff][\x40-\x7e\x80-\xff]*+")
_ACCENTED = "[À-ÖØ-öø-ÿŠŒŽšœžŸ]"
_LETTERS = rf"(?:{_ACCENTED}{{0,3}}+[A-Za-z_]++)++{_ACCENTED}{{0,3}}+"
_WESTERN_WORD = re.compile(
    rf"[\[¿¡«\xa0]?(?:[‘“–—•](?=.{{3}}|[A-Z].))?(?:(?:{_LETTERS}|[àéèÀÉÈ])(?:[’´–—·\xa0]|$|(?=\W|[²³ºª])))++"
    r"[”»…™®°²³ºª\]]?"
    r"|\[?[A-Za-z]?[°±µ¼½¾×Øø§£€©–—…’”“•²³ºª\xa0](?:(?<=[°µ\xa0])[A-Za-z]+)?\]?"
)
_NOT_TEXT = re.compile("[\x00-\x08\x0e-\x19\x1b-\x1f\x80-\x84\x86-\x9f\uf8f0-\uf8f3]")


def read_bytes(path: Path, limit: int) -> bytes:
    """Read a file of at most `limit` bytes. Raises InputError with the cause."""
    try:
        with path.open("rb") as file:
            is_too_large = path.stat().st_size > limit  # a pipe or device states no size
            data = b"" if is_too_large else file.read(limit + 1)
    except OSError as error:
        raise InputError(
            Text("cannot be read: ", "読み込めません：") + error_text(error), Place(str(path))
        ) from None
    if is_too_large or len(data) > limit:
        message = Text(
            f"is larger than the limit of {limit / 2**20:g} MB",
            f"ファイルの大きさが上限の {limit / 2**20:g} MB を超えています",
        )
        raise InputError(message, Place(str(path)))
    return data


def detect_encoding(data: bytes) -> str:
    """Return the encoding of a file, or of its first bytes. The default is UTF-8."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    opening = data[:4096]
    if opening.count(0) > len(opening) / 16:
        return "utf-16-le" if opening[1::2].count(0) >= opening[::2].count(0) else "utf-16-be"
    if data.isascii():
        return "utf-8"
    as_utf8 = codecs.getincrementaldecoder("utf-8")("replace").decode(data)
    broken = as_utf8.count("\ufffd")
    likely = len(_LIKELY_CHARACTER.findall(as_utf8))
    if broken <= likely:
        return "utf-8"
    fits_cp932 = "\ufffd" not in codecs.getincrementaldecoder("cp932")("replace").decode(data)
    if _western_fraction(data) > (0.8 if fits_cp932 else 0.5):
        return WESTERN
    if fits_cp932 and re.search(rb"[\x84-\x9f]", data):  # even one kanji
        return "cp932"
    return "cp932" if _JAPANESE_BYTES.search(data) else "utf-8"


def _western_fraction(data: bytes) -> float:
    """Return the fraction of the non-ASCII words that look natural in Windows-1252."""
    words = [word[0] for word in islice(_HIGH_WORD.finditer(data.replace(b"|", b" ")), 2000)]
    likely = sum(bool(_WESTERN_WORD.fullmatch(w[:200].decode(WESTERN, "replace"))) for w in words)
    return likely / max(len(words), 1)


def decode(data: bytes, file: str, *, western: bool = False) -> str:
    """Decode the bytes, and turn every kind of line end into a line feed.

    Windows-1252 can only be guessed, so it is accepted only if `western` is set.
    """
    encoding = detect_encoding(data)
    if encoding == WESTERN and not western:
        encoding = "utf-8"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        raise _broken_encoding(file, data[: error.start].decode(encoding, "ignore")) from None
    if stray := _NOT_TEXT.search(text):
        raise _broken_encoding(file, text[: stray.start()])
    return text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")


def _broken_encoding(file: str, text_before: str) -> InputError:
    return InputError(
        Text(
            "the encoding is broken, or is not UTF-8, UTF-16 or Shift_JIS (CP932); "
            "save the file again as UTF-8",
            "文字コードが壊れているか、UTF-8・UTF-16・Shift_JIS（CP932）以外です。"
            "UTF-8 で保存し直してください",
        ),
        Place(file, text_before.count("\n") + 1),
    )
