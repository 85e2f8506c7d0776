"""Formats that have cells of their own: Parquet, JSON and flat XML."""

import io
import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import IO, Any
from xml.etree.ElementTree import Element, ParseError

import numpy as np
import polars as pl

from spansage.engine.errors import InputError, Place, quote
from spansage.engine.reading.decoding import WESTERN, decode, detect_encoding
from spansage.engine.text import Text
from spansage.io.tables.features import Record, are_features, feature_rows
from spansage.io.tables.header import MAX_COLUMNS, OPENING_ROWS, listed
from spansage.io.tables.raw import REPEAT_MARK, RawTable, distinct_headers, header_key
from spansage.io.tables.sources import WESTERN_NOTE, check_row_count, read_whole

MAX_CELLS = 200_000_000
# Any record may add a column, so even a look at the opening goes through all, up to this many.
MAX_SURVEYED_RECORDS = 2_000_000
_RECORD_KEY = "bid01"  # an object with SNBI's bridge number is a record, not a wrapper of its lists
# A program that cuts text to length can leave half of a character (a lone surrogate).
_ESCAPE = re.compile(r"\\(?:\\|u[dD][89abAB]\w\w\\u[dD][c-fC-F]|(?P<half>u[dD][89a-fA-F]\w\w))")
_TOO_DEEP = Text("is nested too deeply to be a table", "入れ子が深すぎるため、表として読めません")
_LEFT_OUT = Text(
    "Parts of the file that are outside its table were not read: {names}",
    "表に含まれない部分は読み取っていません: {names}",
)


def read_parquet(data: bytes, file: str, size: int, max_rows: int | None) -> Iterator[RawTable]:
    """Read Parquet in pieces. A field of a nested record becomes the column `outer.inner`."""
    try:
        table = pl.scan_parquet(data)
        schema, height = table.collect_schema(), table.select(pl.len()).collect().item()
        check_row_count(height, max_rows, file)
        columns = [c for name, kind in schema.items() for c in _fields(pl.Series(name, [], kind))]
        notes = _left_out([column.name for column in columns if not _has_text(column.dtype)])
        for start in range(0, max(height, 1), size):
            piece = table.slice(start, size).collect()
            flat = [c for column in piece for c in _fields(column) if _has_text(c.dtype)]
            names = distinct_headers(column.name for column in flat)
            frame = pl.DataFrame(dict(zip(names, map(_as_text, flat), strict=True)))
            rows = np.arange(frame.height) + start + 1
            reached = min((start + size) / max(height, 1), 1)
            yield RawTable(file, frame, rows, reached=reached, notes=() if start else notes)
    except pl.exceptions.PolarsError:
        raise InputError(
            Text(
                "is damaged or cut short; write it again",
                "ファイルが壊れているか、途中で切れています。書き出し直してください",
            ),
            Place(file),
        ) from None


def _fields(column: pl.Series) -> Iterator[pl.Series]:
    if column.dtype == pl.Struct:
        for inner in column.struct.unnest():
            yield from _fields(inner.alias(f"{column.name}.{inner.name}"))
    else:
        yield column


def _has_text(kind: Any) -> bool:
    plain = kind.inner if kind == pl.List else kind
    return not (plain.is_nested() or plain == pl.Binary)


def _as_text(column: pl.Series) -> pl.Series:
    if column.dtype == pl.List:
        return column.cast(pl.List(pl.String)).list.join(" ~ ")
    if column.dtype.is_float():
        return column.fill_nan(None).cast(pl.String).str.strip_suffix(".0")
    return column.cast(pl.String)


def _left_out(names: list[str]) -> tuple[Text, ...]:
    return (_LEFT_OUT.format(names=listed([quote(name) for name in names])),) if names else ()


def _rows_to_read(count: int, max_rows: int | None, file: str) -> int | None:
    """Return how many rows to read, or None for all. Raises InputError if there are too many."""
    check_row_count(count, max_rows, file)
    return OPENING_ROWS if max_rows is None and count > MAX_SURVEYED_RECORDS else None


def _text_of(stream: IO[bytes], file: str) -> tuple[str, tuple[Text, ...]]:
    data = read_whole(stream, file)
    notes = (WESTERN_NOTE,) if detect_encoding(data) == WESTERN else ()
    return decode(data, file, western=True), notes


def read_json(stream: IO[bytes], file: str, max_rows: int | None) -> RawTable:
    """Read JSON: a list of records or features, such lists in a wrapper, or one record a line."""
    text, notes = _text_of(stream, file)
    text = _ESCAPE.sub(lambda found: "\ufffd" if found["half"] else found[0], text)
    try:
        wrapper = _parsed(text, file, max_rows)
        records, others = _main_records(wrapper)
        if not records or not all(isinstance(record, dict) for record in records):
            raise InputError(
                Text(
                    'holds no list of records such as [{"id": "B1"}]',
                    '[{"id": "B1"}] のようなレコードの一覧がありません',
                ),
                Place(file),
            )
        records = records[: _rows_to_read(len(records), max_rows, file)]
        if are_features(records):
            records, remarks = feature_rows(records, wrapper)
            notes += tuple(remarks)
        table = _from_records((dict(_flattened(record)) for record in records), file)
        return replace(table, notes=notes + _left_out(others))
    except json.JSONDecodeError as error:
        raise InputError(
            Text(
                f"is not valid JSON: {error.msg}",
                f"JSONの書式に誤りがあります（{error.colno}文字目）",
            ),
            Place(file, error.lineno),
        ) from None
    except RecursionError:
        raise InputError(_TOO_DEEP, Place(file)) from None


def _parsed(text: str, file: str, max_rows: int | None) -> Record:
    """The JSON as an object, with numbers as they are written."""
    decoder = json.JSONDecoder(
        parse_int=str, parse_float=str, parse_constant=lambda c: None if c == "NaN" else c
    )
    try:
        value = decoder.decode(text)
    except json.JSONDecodeError as error:
        if error.msg != "Extra data":
            raise
        lines = [line for line in text.split("\n") if line.strip()]
        value = list(map(decoder.decode, lines[: _rows_to_read(len(lines), max_rows, file)]))
    if isinstance(value, list):
        return {"records": value}
    if _RECORD_KEY in map(header_key, value):
        return {"records": [value]}
    return {"features": [value]} if value.get("type") == "Feature" else value


def _main_records(wrapper: Record) -> tuple[list[Any], list[str]]:
    """Return the features, or the longest list and any like it; and the names of the rest."""
    if isinstance(features := wrapper.get("features"), list) and (
        not features or (isinstance(features[0], dict) and are_features(features[:1]))
    ):
        return features, []
    lists = dict(_record_lists(wrapper))
    keys = set(max(lists.values(), key=len, default=[{}])[0])
    alike = [name for name, each in lists.items() if len(keys & set(each[0])) >= len(keys) * 0.6]
    return [r for name in alike for r in lists[name]], [n for n in lists if n not in alike]


def _record_lists(wrapper: Record, prefix: str = "") -> Iterator[tuple[str, list[Any]]]:
    for key, value in wrapper.items():
        if isinstance(value, list) and value and isinstance(value[0], dict):
            yield prefix + key, value
        elif isinstance(value, dict):
            yield from _record_lists(value, f"{prefix}{key}.")


def _flattened(record: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str | None]]:
    for key, value in record.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        elif isinstance(value, list) and any(isinstance(item, dict) for item in value):
            yield prefix + key, json.dumps(value)  # the reader of a format may open it
        elif isinstance(value, list):
            yield prefix + key, " ~ ".join(map(str, value))
        else:
            yield prefix + key, str(value).lower() if isinstance(value, bool) else value


def read_xml(stream: IO[bytes], file: str, max_rows: int | None) -> RawTable:
    """Read XML. Each child of the root is a row, and its attributes and children are cells."""
    from defusedxml import DefusedXmlException

    from spansage.io.tables.markup import local_name, walk

    def cells(node: Element, prefix: str = "") -> Iterator[tuple[str, str | None]]:
        yield from ((prefix + key, value) for key, value in node.items() if key[0] != "{")
        for child in node:
            name = prefix + local_name(child.tag)
            if not len(child):
                yield name, child.text
            if len(child) or child.attrib:
                yield from cells(child, f"{name}.")

    def records() -> Iterator[dict[str, str | None]]:
        depth, count, last = 0, 0, None
        for event, node in walk(io.StringIO(text), ("start", "end")):
            depth += 1 if event == "start" else -1
            if event == "end" and depth == 1 and not node.tag.endswith("}schema"):
                record = _with_repeats(cells(node))
                if (count := count + 1) == 1 and (tag := local_name(node.tag)) not in record:
                    starts = sum(text.count(f"<{tag}{end}") for end in "> ")
                    last = _rows_to_read(starts, max_rows, file)
                yield record
                node.clear()
                if count == last:
                    return

    text, notes = _text_of(stream, file)
    text = text.lstrip()
    try:
        return replace(_from_records(records(), file), notes=notes)
    except RecursionError:
        raise InputError(_TOO_DEEP, Place(file)) from None
    except ParseError as error:
        raise InputError(
            Text(
                f"is not valid XML: {error}",
                f"XMLの書式に誤りがあります（{error.position[1] + 1}文字目）",
            ),
            Place(file, error.position[0]),
        ) from None
    except DefusedXmlException:
        raise InputError(
            Text(
                "declares XML entities, which are not read",
                "XMLの実体宣言を含むファイルは読み込めません",
            ),
            Place(file),
        ) from None


def _with_repeats(cells: Iterable[tuple[str, str | None]]) -> dict[str, str | None]:
    """A record in which a repeated name keeps each of its values, as a repeated header does."""
    pairs = list(cells)
    if len(record := dict(pairs)) == len(pairs):
        return record
    record, seen = {}, Counter[str]()
    for name, value in pairs:
        seen[name] += 1
        record[name if seen[name] == 1 else f"{name}{REPEAT_MARK}{seen[name]}"] = value
    return record


def _from_records(records: Iterable[dict[str, str | None]], file: str) -> RawTable:
    columns: dict[str, list[str | None]] = {}
    count = 0
    for count, record in enumerate(records, start=1):
        for key in record:
            if key not in columns:
                columns[key] = [None] * (count - 1)
        if len(columns) > MAX_COLUMNS or count * len(columns) > MAX_CELLS:
            raise InputError(
                Text(
                    f"has more than {MAX_COLUMNS:,} columns or {MAX_CELLS:,} cells",
                    f"上限の{MAX_COLUMNS:,}列または{MAX_CELLS:,}セルを超えています",
                ),
                Place(file),
            )
        for key, cells in columns.items():
            cells.append(record.get(key))
    if not columns:
        raise InputError(Text("holds no records", "レコードがありません"), Place(file))
    names = distinct_headers(columns)
    frame = pl.DataFrame(map(pl.Series, names, columns.values(), [pl.String] * len(names)))
    return RawTable(file, frame, np.arange(count) + 1)
