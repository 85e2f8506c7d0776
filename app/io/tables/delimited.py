"""CSV and its relatives, read in pieces.

Lines are cut into cells here, so that each row keeps its line number and one broken row spoils
no other. Polars then builds the columns.
"""

import csv
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import chain, islice
from typing import IO

import numpy as np
import polars as pl

from spansage.engine.errors import InputError, Place
from spansage.engine.text import Text
from spansage.io.tables.header import NUMBER, OPENING_ROWS, find_header, title_notes, unit_doubt
from spansage.io.tables.raw import RawTable
from spansage.io.tables.sources import check_row_count, count_rows, opening_text, read_lines

_CELL, _ROW = "\x1f", "\x1e"  # read_lines lets no control character through
_SEPARATORS = "\t;,|"
_FHWA_HEADER = re.compile(r"STRUCTURE_NUMBER|8 - Structure Number")
_PLAIN_DECIMAL = re.compile(
    r"[-+]?((0|\d{4,})[.,]\d+|\d{1,3}([.,]\d{3})*[.,](\d{1,2}|\d{4,}))([eE][-+]?\d+)?"
)
_UNCLOSED = Text(
    'a quotation mark (") opens here and is never closed',
    'この行で始まる引用符（"）が閉じられていません',
)
_CELL_COUNT = Text(
    "the row has {count} cells but the header {width}; {remedy}",
    "見出しは{width}列ですが、この行は{count}列です。{remedy}",
)
_USE_QUOTES = Text(
    "put text with a separator in quotes", "区切り文字を含む値は引用符で囲んでください"
)
_CUT_SHORT = Text("it is cut short", "行が途中で切れています")

# A line number, and the cells joined by _CELL. To save time, a line of FHWA's is left uncut if it
# has the header's number of cells and each separator in it parts two of them.
_Record = tuple[int, str]


def read_delimited(
    stream: IO[bytes],
    file: str,
    expected: Collection[str],
    keep: Callable[[str], bool],
    size: int,
    max_rows: int | None,
) -> Iterator[RawTable]:
    """Read a delimited text file in pieces of up to `size` rows."""
    count = count_rows(stream, max_rows, file) if max_rows else 0
    notes: list[Text] = []
    # FHWA's files hold stray bytes in place names, and quote with apostrophes.
    fhwa = bool(_FHWA_HEADER.search(opening_text(stream)))
    lines = read_lines(stream, file, notes, lenient=fhwa)
    sample = list(islice(lines, OPENING_ROWS))
    separator = _find_separator(sample)
    if declared := sample[0].lower().startswith("sep="):
        sample[0] = ""
    numbered = enumerate(chain(sample, lines), start=1)
    apostrophes = fhwa and any(f"{separator}'" in line for line in sample)
    records = (_fhwa_records if apostrophes else _records)(numbered, separator, file)

    opening = list(islice(records, OPENING_ROWS))
    uncut = separator if apostrophes else _CELL
    cells = [_cut(text, uncut).split(_CELL) for _, text in opening]
    width = next((len(row) for row in cells if any(map(_FHWA_HEADER.search, row))), 0)
    header = find_header(cells, expected, file)
    check_row_count(count - header.body - declared, max_rows, file)
    names, doubt = header.names, unit_doubt(cells, header)
    notes += title_notes(cells, header)
    decimal_mark = "." if fhwa and separator == "," else _decimal_mark(cells)
    body = chain(opening[header.body :], records)
    piece = list(islice(body, size))
    while True:
        texts = [text for _, text in piece]
        if apostrophes and width == len(names):
            frame, broken = _fhwa_frame(texts, separator, names, keep)
        else:
            texts = [_cut(text, uncut) for text in texts] if apostrophes else texts
            texts, broken = _pad_rows(texts, len(names), whole_rows=fhwa)
            frame = _frame(texts, _CELL, names, keep)
        if apostrophes:
            frame = _without_apostrophes(frame)
        rows = np.array([number for number, _ in piece], int)
        unread = dict.fromkeys(range(len(rows)), doubt) if doubt else {}
        yield RawTable(file, frame, rows, decimal_mark, broken, notes=tuple(notes), unread=unread)
        notes.clear()
        if not (piece := list(islice(body, size))):
            return


def _decimal_mark(rows: list[list[str]]) -> str | None:
    """Return the decimal mark of the unambiguous numbers, if they all agree."""
    found = (_PLAIN_DECIMAL.fullmatch(cell.strip()) for row in rows for cell in row)
    marks = {re.sub(r"[^.,]", "", number[0])[-1] for number in found if number}
    return marks.pop() if len(marks) == 1 else None


def _find_separator(sample: list[str]) -> str:
    """Return the separator that splits most lines into the same number of cells."""
    if declared := re.match(r"(?i)sep=([\t;,|])", sample[0]):
        return declared[1]
    unquoted = re.sub(r'"[^"]*"', "", "\n".join(sample)).split("\n")

    def evenness(separator: str) -> tuple[int, int]:
        counts = Counter(line.count(separator) for line in unquoted if separator in line)
        return counts.total(), max(counts.values(), default=0)

    best = max(_SEPARATORS, key=evenness)
    filled = [line for line in unquoted if line.strip()]
    spaced = sum(len(w := line.split()) > 1 and all(map(NUMBER.fullmatch, w)) for line in filled)
    if spaced > max(evenness(best)[0], len(filled) / 2):
        return " "
    return best if evenness(best)[0] else ","


def _records(lines: Iterator[tuple[int, str]], separator: str, file: str) -> Iterator[_Record]:
    for number, line in lines:
        if separator == " ":
            text = _CELL.join(line.split())
        elif '"' in line:
            text = _CELL.join(_quoted_cells(line, lines, separator, Place(file, number)))
        else:
            text = line.replace(separator, _CELL)
        if text.strip():  # the cell mark counts as white space
            yield number, text


def _quoted_cells(
    line: str, following: Iterable[tuple[int, str]], separator: str, place: Place
) -> list[str]:
    """Return the cells of a row, reading further lines while a quotation is open."""

    def lines() -> Iterator[str]:
        yield line + "\n"
        for _, text in following:
            # A mark inside a later row must not pass for the end of this cell.
            if re.match(rf'(?:[^"]|"")*+"(?!\s*(?:{re.escape(separator)}|$))', text):
                break
            yield text + "\n"
        raise csv.Error

    try:
        return next(csv.reader(lines(), delimiter=separator, skipinitialspace=True))
    except csv.Error:
        raise InputError(_UNCLOSED, place) from None


def _fhwa_records(lines: Iterator[tuple[int, str]], separator: str, file: str) -> Iterator[_Record]:
    """Apostrophes inside text are not escaped, so they count only where a row has extra cells."""
    mark = re.escape(separator)
    cell = re.compile(rf"""(?:^|{mark})(?:"((?:[^"]|"")*)"|('.*?')|([^{mark}]*))(?={mark}|$)""")
    width = 0
    for number, line in lines:
        if not width and _FHWA_HEADER.search(line):
            width, line = line.count(separator), line.replace('"', "")
        count = line.count(separator)
        is_quoted = '"' in line and "\"'" in line  # one mark is quicker to look for
        if count == width > 0 and not is_quoted and line[0].isalnum():
            yield number, line
            continue
        text = line.replace(separator, _CELL)
        if count > width or is_quoted:
            cells = ["".join(parts) for parts in cell.findall(line)]
            text = _CELL.join(cells) if len(cells) > width else text
        if text and not text.isspace():
            yield number, text


def _cut(text: str, separator: str) -> str:
    return text if _CELL in text else text.replace(separator, _CELL)


def _fhwa_frame(
    texts: list[str], separator: str, names: list[str], keep: Callable[[str], bool]
) -> tuple[pl.DataFrame, dict[int, Text]]:
    """Return the rows, cut or not, in their order, and the cause for each that is broken."""
    cut = [n for n, text in enumerate(texts) if _CELL in text or separator not in text]
    if not cut:
        return _frame(texts, separator, names, keep), {}
    padded, broken = _pad_rows([texts[n] for n in cut], len(names), whole_rows=True)
    whole = np.delete(np.arange(len(texts)), cut).tolist()
    uncut = _frame([texts[n] for n in whole], separator, names, keep)
    frame = pl.concat([uncut, _frame(padded, _CELL, names, keep)])[np.argsort(whole + cut)]
    return frame, {cut[position]: cause for position, cause in broken.items()}


def _without_apostrophes(frame: pl.DataFrame) -> pl.DataFrame:
    contents = frame.select(pl.all().str.join("")).row(0)
    quoted = [column for column, text in zip(frame, contents, strict=True) if "'" in text]
    return frame.with_columns(c.str.strip_prefix("'").str.strip_suffix("'") for c in quoted)


def _pad_rows(
    rows: list[str], width: int, *, whole_rows: bool
) -> tuple[list[str], dict[int, Text]]:
    """Return rows of exactly `width` cells, and the cause for each row that is broken."""
    texts, broken = list(rows), {}
    for position, text in enumerate(texts):
        if (count := text.count(_CELL) + 1) != width:
            cells = text.split(_CELL)
            if "".join(cells[width:]).strip() or (whole_rows and count < width):
                remedy = _USE_QUOTES if count > width else _CUT_SHORT
                broken[position] = _CELL_COUNT.format(count=count, width=width, remedy=remedy)
            texts[position] = _CELL.join(cells[:width] + [""] * (width - count))
    return texts, broken


def _frame(
    texts: list[str], separator: str, names: list[str], keep: Callable[[str], bool]
) -> pl.DataFrame:
    wanted = [position for position, name in enumerate(names) if keep(name)] or [0]
    numbered = separator.join(map(str, range(len(names))))
    frame = pl.read_csv(
        _ROW.join([numbered, *texts, ""]).encode(),
        separator=separator,
        eol_char=_ROW,
        quote_char=None,
        infer_schema=False,
        columns=wanted,
    )
    frame.columns = [names[position] for position in wanted]
    return frame.rechunk()
