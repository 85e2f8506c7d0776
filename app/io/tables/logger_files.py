"""Tables of samples as data loggers write them: with comment lines, and time in any unit."""

import re
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import polars as pl

from spansage.engine.errors import InputError, Place, quote
from spansage.engine.text import Text
from spansage.io.tables.raw import RawTable, header_key, in_column, split_unit
from spansage.io.tables.reader import read_table
from spansage.io.tables.sources import open_bytes, opening_text, peek, read_lines
from spansage.numerics.arrays import Array

TIME_HEADERS = ("time", "t", "timestamp", "datetime", "時間", "時刻", "経過時間")
_TIME_WORDS = "|".join((*TIME_HEADERS, "elapsed", "elapsedtime", "epoch", "unixtime", "ts"))
_SPELLINGS = {
    1.0: ("s", "sec", "secs", "second", "seconds", "秒"),
    1e-3: ("ms", "msec", "millis", "millisecond", "milliseconds", "ミリ秒"),
    1e-6: ("us", "μs", "usec", "μsec", "micros", "microsecond", "microseconds", "マイクロ秒"),
    1e-9: ("ns", "nsec", "nanos", "nanosecond", "nanoseconds", "ナノ秒"),
}
_SECONDS = {name: size for size, names in _SPELLINGS.items() for name in names}
_TIME_KEY = re.compile(rf"(?:{_TIME_WORDS})({'|'.join(_SECONDS)})?|(millis|micros|nanos)")
_UNIX_TIMES = (9e8, 4e9)  # seconds: the years 1998 to 2096
_CLOCKS = ("%Y-%m-%d %H:%M:%S%.f", "%m-%d-%Y %H:%M:%S%.f", "%d-%m-%Y %H:%M:%S%.f")
_DAY = 86_400
_BINARY_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1")
# Not a column headed "#", nor one of Excel's errors such as #N/A or #REF!.
_COMMENT = re.compile(r"\s*\"?#(?![,;\t]|N/A|[A-Z/0]+[!?])")
_SAMPLE = re.compile(r"\s*[-+.]?\d[-+\d.,;:/eETZ\s]*")
_TIME_UNITS = Text(
    "give the time in s, ms, µs or ns, or as timestamps",
    "時間は s、ms、µs、ns のいずれかの単位か、日時で記入してください",
)


def read_samples(path: Path, expected: Collection[str]) -> RawTable:
    """Read a table without its `#` comment lines. Every row keeps its line number."""
    if not _has_comments(path):
        return read_table(path, expected=expected)
    with TemporaryDirectory() as folder, open_bytes(path, str(path)) as (stream, _):
        copy = Path(folder) / "samples.csv"
        with copy.open("w", encoding="utf-8") as out:
            out.writelines(f"{line}\n" for line in _uncommented(read_lines(stream, str(path))))
        return read_table(copy, expected=expected, name=str(path))


def _has_comments(path: Path) -> bool:
    with open_bytes(path, str(path)) as (stream, _):
        if peek(stream, 4) in _BINARY_MARKS or opening_text(stream).startswith(("{", "[", "<")):
            return False
        return any(map(_COMMENT.match, read_lines(stream, str(path))))


def _uncommented(lines: Iterable[str]) -> Iterator[str]:
    """Blank the comments, but keep the last one above the samples if it is their header."""
    lines, header = iter(lines), ""
    for count, line in enumerate(lines):
        if line.strip() and not _COMMENT.match(line):
            is_header = _SAMPLE.fullmatch(line) and _cells(header) == _cells(line) > 1
            yield from [""] * (count - 1) + [header if is_header else ""] * min(count, 1)
            yield line
            break
        header = re.sub(r"(?i)^[\s#]+(?:(?:columns|fields)\s*[:=]\s*)?", "", line) or header
    yield from ("" if _COMMENT.match(line) else line for line in lines)


def _cells(line: str) -> int:
    return len(re.split(r"[;\t]" if re.search(r"[;\t]", line) else ",", line))


def find_time(table: RawTable) -> str | None:
    """Return the column of time, under a header such as time, t_us or timestamp (ms)."""
    others = (c for c in table.columns if _TIME_KEY.fullmatch(header_key(split_unit(c)[0])))
    return table.find(*TIME_HEADERS) or next(others, None)


def seconds(table: RawTable, column: str, unit: str | None = None) -> tuple[Array, bool]:
    """Return the times in seconds, and whether their unit is known. If not, it is taken as s."""
    if (stamps := _timestamps(table.frame[column])) is not None:
        return stamps, True
    stated = _header_unit(table, column)
    if stated and unit and stated != _SECONDS[unit]:
        message = Text(
            f"column {quote(column)} has its own unit, which is not the time_unit {unit}",
            f"列 {quote(column)} の単位が、time_unit の {unit} と異なります",
        )
        raise InputError(message, Place(table.file))
    size = stated or _SECONDS.get(unit or "")
    values = table.numbers(column, None if split_unit(column)[1] or size else "s")
    unix = (s for s in _SPELLINGS if _UNIX_TIMES[0] < values[0] * s < _UNIX_TIMES[1])
    size = size or next(unix, None)
    return (values - values[0]) * (size or 1.0), size is not None


def _header_unit(table: RawTable, column: str) -> float | None:
    name, bracketed = split_unit(column)
    if bracketed and bracketed != "-":
        if bracketed.casefold() not in _SECONDS:
            raise InputError(in_column(column, _TIME_UNITS), Place(table.file))
        return _SECONDS[bracketed.casefold()]
    if (key := header_key(name)) != "ts" and (match := _TIME_KEY.fullmatch(key)):
        return _SECONDS.get(match[1] or match[2])
    return _SECONDS.get(re.split(r"[\s_./-]+", name.casefold())[-1])


def _timestamps(cells: pl.Series) -> Array | None:
    """Return seconds from the first of some dates with times, or of times of day."""
    if ":" not in (cells[0] or ""):
        return None
    plain = (
        cells.str.replace(r"\s*(Z|UTC|JST|[-+]\d\d:?\d\d)$", "")
        .str.replace(r"^(\d+)[/.](\d+)[/.](\d+)([ T])", "$1-$2-$3$4")
        .str.replace("T", " ")
        .str.replace(",", ".")
    )
    for stamps, period in ((plain, None), ("2000-01-01 " + plain, _DAY)):
        for clock in _CLOCKS:
            moments = stamps.str.to_datetime(clock, time_unit="us", strict=False)
            if not moments.null_count():
                times = (moments - moments[0]).cast(pl.Int64).to_numpy() / 1e6
                return np.unwrap(times, period=period) if period else times  # past midnight
    return None
