"""A file's bytes and lines, whatever it is packed in and however it is encoded."""

import codecs
import gzip
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, cast

from spansage.engine.errors import InputError, Place
from spansage.engine.reading.decoding import detect_encoding

BLOCK_BYTES = 2**20
LARGEST_STREAM = 8 * 2**30  # the whole US inventory is 0.3 GB
LARGEST_WHOLE = 2**29  # formats that cannot be read in pieces
LONGEST_LINE = 2**22
_CONTROL = "".join(map(chr, [*range(9), *range(14, 26), *range(27, 32)]))
_ANY_CONTROL = re.compile(f"[{_CONTROL}]")


@contextmanager
def open_bytes(path: Path, file: str) -> Iterator[tuple[IO[bytes], Callable[[], float]]]:
    """The content of a plain file, a gzip or a zip of one file, and the share of it read so far."""
    try:
        with ExitStack() as stack:
            packed = stack.enter_context(path.open("rb"))
            stream: IO[bytes] = packed
            size = max(path.stat().st_size, 1)
            if peek(stream, 2) == b"\x1f\x8b":
                stream = cast(IO[bytes], stack.enter_context(gzip.GzipFile(fileobj=stream)))
            elif peek(stream, 4) == b"PK\x03\x04":
                archive = stack.enter_context(zipfile.ZipFile(stream))
                if member := _only_member(archive, file):
                    stream = stack.enter_context(archive.open(member))
                stream.seek(0)
            yield stream, lambda: packed.tell() / size
    except (gzip.BadGzipFile, zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError):
        raise InputError("is damaged or cut short; fetch or save it again", Place(file)) from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}", Place(file)) from None


def _only_member(archive: zipfile.ZipFile, file: str) -> zipfile.ZipInfo | None:
    """None for a workbook, which is a zip itself."""
    if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
        return None
    members = [m for m in archive.infolist() if not m.is_dir() and "__MACOSX" not in m.filename]
    if len(members) != 1:
        raise InputError(f"holds {len(members)} files; unpack it and name one", Place(file))
    if members[0].flag_bits & 1:
        raise InputError("is locked by a password; unpack it first", Place(file))
    return members[0]


def peek(stream: IO[bytes], size: int) -> bytes:
    opening = stream.read(size)
    stream.seek(0)
    return opening


def opening_text(stream: IO[bytes]) -> str:
    """Enough of the start to tell the format."""
    opening = peek(stream, 4096)
    return opening.decode(detect_encoding(opening), "replace").lstrip()


def read_whole(stream: IO[bytes], file: str) -> bytes:
    data = stream.read(LARGEST_WHOLE + 1)
    if len(data) > LARGEST_WHOLE:
        raise too_large(file, LARGEST_WHOLE)
    return data


def has_more_lines(stream: IO[bytes], limit: int, file: str) -> bool:
    """A quick look ahead, so that a table with too many rows is refused before any is worked on."""
    lines = size = 0
    while lines <= limit and (block := stream.read(BLOCK_BYTES)):
        if (size := size + len(block)) > LARGEST_STREAM:
            raise too_large(file, LARGEST_STREAM)
        if not (ends := block.count(b"\n") or block.count(b"\r")):
            break  # a line this long is for `read_lines` to judge
        lines += ends
    stream.seek(0)
    return lines > limit


def too_large(file: str, limit: int) -> InputError:
    return InputError(f"holds more than the limit of {limit // 2**20:,} MB; split it", Place(file))


def read_lines(stream: IO[bytes], file: str, *, lenient: bool = False) -> Iterator[str]:
    """Lines without their ends. `lenient` passes over stray bytes instead of refusing them."""
    rest, count = "", 0
    try:
        for text in _decoded_blocks(stream, file, "replace" if lenient else "strict"):
            if any(character in text for character in _CONTROL):
                if not lenient:
                    raise UnicodeError(_ANY_CONTROL.split(text, maxsplit=1)[0])
                text = _ANY_CONTROL.sub(" ", text)
            text = rest + text
            held = "\r" if text.endswith("\r") else ""  # its line feed may be in the next block
            *lines, rest = (
                text.removesuffix(held).replace("\r\n", "\n").replace("\r", "\n").split("\n")
            )
            rest += held
            count += len(lines)
            yield from lines
            if len(rest) > LONGEST_LINE:
                raise InputError("this line is too long to be a row", Place(file, count + 1))
    except UnicodeError as error:
        raise InputError(
            "is not a table, or its encoding is not UTF-8, UTF-16 or Shift_JIS (CP932); "
            'save it again as "CSV UTF-8" or xlsx',
            Place(file, count + error.args[0].count("\n") + 1),
        ) from None
    yield rest.rstrip("\r\x1a")


def _decoded_blocks(stream: IO[bytes], file: str, errors: str) -> Iterator[str]:
    """Raises UnicodeError with the text of the block up to the broken byte."""
    decoder, size = None, 0
    while block := stream.read(BLOCK_BYTES):
        if (size := size + len(block)) > LARGEST_STREAM:
            raise too_large(file, LARGEST_STREAM)
        # Plain ASCII says nothing of the encoding, so the choice waits for a block that does.
        if decoder is None and not (block.isascii() and b"\0" not in block[:4096]):
            block += stream.read(4096)
            encoding = detect_encoding(block)
            decoder = codecs.getincrementaldecoder(encoding)(errors)
        try:
            yield decoder.decode(block) if decoder else block.decode("ascii")
        except UnicodeDecodeError as error:
            raise UnicodeError(block[: error.start].decode(encoding, "ignore")) from None
    if decoder and decoder.getstate()[0] and errors == "strict":
        raise UnicodeError("")
