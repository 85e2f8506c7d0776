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

from spansage.engine.errors import InputError, Place, error_text
from spansage.engine.reading.decoding import WESTERN, detect_encoding
from spansage.engine.text import Text

BLOCK_BYTES = 2**20
MAX_STREAM_BYTES = 8 * 2**30  # the whole US inventory is 0.3 GB
MAX_IN_MEMORY_BYTES = 2**29  # formats that cannot be read in pieces
MAX_LINE_LENGTH = 4_000_000
WESTERN_NOTE = Text(
    'The encoding was taken to be Windows-1252. If names look wrong, save the file as "CSV UTF-8"',
    "文字コードを Windows-1252 と推定しました。文字化けする場合は「CSV UTF-8」で保存してください",
)
_TOO_MANY_ROWS = Text(
    "has more than the limit of {limit:,} rows; split it",
    "行数が上限の{limit:,}行を超えています。ファイルを分割してください",
)
_TOO_LARGE = Text(
    "holds more than the limit of {limit:,} MB; split it",
    "大きさが上限の {limit:,} MB を超えています。ファイルを分割してください",
)
_BLANK_LINE = re.compile(r'\n[\s,;|"]*(?=\n)')
_QUOTED_LINES = re.compile(r'"(?<![^,;\t|\n]")(?:[^"\n]++|"")*+\n(?:[^"]++|"")*+"')
_CONTROL = "".join(map(chr, [*range(9), *range(14, 26), *range(27, 32)]))
_ANY_CONTROL = re.compile(f"[{_CONTROL}]")


@contextmanager
def open_bytes(path: Path, file: str) -> Iterator[tuple[IO[bytes], Callable[[], float]]]:
    """Open a plain, gzipped or zipped file. Yield its stream, and a function for the progress."""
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
        raise InputError(
            Text(
                "is damaged or cut short; fetch or save it again",
                "ファイルが壊れているか、途中で切れています。取得または保存し直してください",
            ),
            Place(file),
        ) from None
    except OSError as error:
        message = Text("cannot be read: ", "読み込めません：") + error_text(error)
        raise InputError(message, Place(file)) from None


def _only_member(archive: zipfile.ZipFile, file: str) -> zipfile.ZipInfo | None:
    """Return the one file of a zip, or None for a workbook, which is a zip itself."""
    if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
        return None
    members = [m for m in archive.infolist() if not m.is_dir() and "__MACOSX" not in m.filename]
    if len(members) != 1:
        raise InputError(
            Text(
                f"holds {len(members)} files; unpack it and name one",
                f"{len(members)}個のファイルが入っています。展開して1つを指定してください",
            ),
            Place(file),
        )
    if members[0].flag_bits & 1:
        raise InputError(
            Text(
                "is locked by a password; unpack it first",
                "パスワードで保護されています。先に展開してください",
            ),
            Place(file),
        )
    return members[0]


def peek(stream: IO[bytes], size: int) -> bytes:
    """Return the first bytes of a stream, and rewind it."""
    opening = stream.read(size)
    stream.seek(0)
    return opening


def opening_text(stream: IO[bytes]) -> str:
    """Return enough of a stream's start to detect its format."""
    opening = peek(stream, 4096)
    return opening.decode(detect_encoding(opening), "replace").lstrip()


def read_whole(stream: IO[bytes], file: str) -> bytes:
    """Read a whole stream, unless it is too large to hold in memory."""
    data = stream.read(MAX_IN_MEMORY_BYTES + 1)
    check_size(len(data), MAX_IN_MEMORY_BYTES, file)
    return data


def count_rows(stream: IO[bytes], limit: int, file: str) -> int:
    """Count rows quickly, so that too many rows or too long a line is refused before any work.

    The count includes the header. It is 0 where it is plainly within the limit, and stops soon
    after twice the limit.
    """
    count = 0
    if _may_pass_limits(stream, limit, file):
        stream.seek(0)
        for text in _whole_lines(stream, file, True, []):
            text = _BLANK_LINE.sub("", _QUOTED_LINES.sub("x", f"\n{text}\n"))
            if (count := count + text.count("\n") - 1) > 2 * limit + 1000:
                break
    stream.seek(0)
    return count


def _may_pass_limits(stream: IO[bytes], limit: int, file: str) -> bool:
    lines = size = unbroken = 0
    while block := stream.read(BLOCK_BYTES):
        check_size(size := size + len(block), MAX_STREAM_BYTES, file)
        ends = block.count(b"\n") or block.count(b"\r")
        lines, unbroken = lines + ends, 0 if ends else unbroken + len(block)
        if lines >= limit or unbroken + 2 * BLOCK_BYTES > MAX_LINE_LENGTH:
            return True
    return False


def check_row_count(count: int, limit: int | None, file: str) -> None:
    """Raise InputError if a file has more than `limit` rows."""
    if limit and count > limit:
        raise InputError(_TOO_MANY_ROWS.format(limit=limit), Place(file))


def too_long(what: Text, place: Place) -> InputError:
    """Return the error for a line or record that is too long."""
    message = Text(
        f"{what} is too long to be a row: the limit is {MAX_LINE_LENGTH:,} characters",
        f"{what.ja}は長すぎます。上限は{MAX_LINE_LENGTH:,}文字です",
    )
    return InputError(message, place)


def check_size(size: int, limit: int, file: str) -> None:
    """Raise InputError if a file holds more than `limit` bytes."""
    if size > limit:
        raise InputError(_TOO_LARGE.format(limit=limit // 2**20), Place(file))


def read_lines(
    stream: IO[bytes], file: str, notes: list[Text] | None = None, *, lenient: bool = False
) -> Iterator[str]:
    """Yield lines without their ends. `lenient` skips stray bytes instead of refusing them.

    A guess at the encoding is added to `notes`.
    """
    for text in _whole_lines(stream, file, lenient, [] if notes is None else notes):
        yield from text.split("\n")


def _whole_lines(stream: IO[bytes], file: str, lenient: bool, notes: list[Text]) -> Iterator[str]:
    """Blocks of lines, with a line feed between the lines of each."""
    rest, count = "", 0
    try:
        for text in _decoded_blocks(stream, file, "replace" if lenient else "strict", notes):
            if any(character in text for character in _CONTROL):
                if not lenient:
                    raise UnicodeError(_ANY_CONTROL.split(text, maxsplit=1)[0])
                text = _ANY_CONTROL.sub(" ", text)
            text = rest + text
            held = "\r" if text.endswith("\r") else ""  # its line feed may be in the next block
            text = text.removesuffix(held)
            if "\r" in text:  # far quicker than a search for both characters
                text = text.replace("\r\n", "\n").replace("\r", "\n")
            # A block is shorter than the limit, so only a line that began before it can be longer.
            if len(text) > MAX_LINE_LENGTH and text.find("\n", 0, MAX_LINE_LENGTH + 1) < 0:
                raise too_long(Text("this line", "この行"), Place(file, count + 1))
            lines, end, rest = text.rpartition("\n")
            rest += held
            if end:
                count += lines.count("\n") + 1
                yield lines
    except UnicodeError as error:
        raise InputError(
            Text(
                "is not a table, or its encoding is not UTF-8, UTF-16, Shift_JIS (CP932) or "
                'Windows-1252; save it again as "CSV UTF-8" or xlsx',
                "表ではないか、文字コードが UTF-8、UTF-16、Shift_JIS (CP932)、Windows-1252 の"
                "いずれでもありません。「CSV UTF-8」か xlsx で保存し直してください",
            ),
            Place(file, count + error.args[0].count("\n") + 1),
        ) from None
    yield rest.rstrip("\r\x1a")


def _decoded_blocks(stream: IO[bytes], file: str, errors: str, notes: list[Text]) -> Iterator[str]:
    """Raises UnicodeError with the text of the block up to the broken byte."""
    decoder, size = None, 0
    while block := stream.read(BLOCK_BYTES):
        check_size(size := size + len(block), MAX_STREAM_BYTES, file)
        # Plain ASCII says nothing of the encoding, so the choice waits for a block that does.
        if decoder is None and not (block.isascii() and b"\0" not in block[:4096]):
            block += stream.read(4096)
            encoding = detect_encoding(block)
            if encoding == WESTERN:
                notes.append(WESTERN_NOTE)
            decoder = codecs.getincrementaldecoder(encoding)(errors)
        try:
            yield decoder.decode(block) if decoder else block.decode("ascii")
        except UnicodeDecodeError as error:
            raise UnicodeError(block[: error.start].decode(encoding, "ignore")) from None
    if decoder and decoder.getstate()[0] and errors == "strict":
        raise UnicodeError("")
