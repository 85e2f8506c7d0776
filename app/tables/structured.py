"""Formats that have cells of their own: Parquet, JSON and flat XML."""

import io
import json
from collections.abc import Iterable, Iterator
from typing import IO, Any
from xml.etree.ElementTree import ParseError

import numpy as np
import polars as pl

from spansage.engine.errors import InputError, Place
from spansage.engine.reading.decoding import decode
from spansage.tables.header import MOST_COLUMNS
from spansage.tables.raw import RawTable, distinct_headers
from spansage.tables.sources import read_whole

MOST_CELLS = 200_000_000


def read_parquet(data: bytes, file: str, size: int) -> Iterator[RawTable]:
    try:
        table = pl.scan_parquet(data)
        schema, height = table.collect_schema(), table.select(pl.len()).collect().item()
        flat = [
            name for name, kind in schema.items() if not (kind.is_nested() or kind == pl.Binary)
        ]
        for start in range(0, max(height, 1), size):
            piece = table.slice(start, size).collect()
            frame = pl.DataFrame(_as_text(piece[name]) for name in flat)
            frame.columns = distinct_headers(flat)
            yield RawTable(
                file,
                frame,
                np.arange(frame.height) + start + 1,
                reached=min((start + size) / max(height, 1), 1),
            )
    except pl.exceptions.PolarsError:
        raise InputError("is damaged or cut short; write it again", Place(file)) from None


def _as_text(column: pl.Series) -> pl.Series:
    if column.dtype.is_float():
        return column.fill_nan(None).cast(pl.String).str.strip_suffix(".0")
    return column.cast(pl.String)


def read_json(stream: IO[bytes], file: str) -> RawTable:
    """A list of records, the longest such list in a wrapper, or one record a line."""
    text = decode(read_whole(stream, file), file)
    decoder = json.JSONDecoder(
        parse_int=str, parse_float=str, parse_constant=lambda c: None if c == "NaN" else c
    )
    try:
        try:
            records = max(_record_lists(decoder.decode(text)), key=len, default=None)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
            records = [decoder.decode(line) for line in text.split("\n") if line.strip()]
        if records is None or not all(isinstance(record, dict) for record in records):
            raise InputError('holds no list of records such as [{"id": "B1"}]', Place(file))
        return _from_records((dict(_flattened(record)) for record in records), file)
    except json.JSONDecodeError as error:
        raise InputError(f"is not valid JSON: {error.msg}", Place(file, error.lineno)) from None
    except RecursionError:
        raise InputError("is nested too deeply to be a table", Place(file)) from None


def _record_lists(value: Any) -> Iterator[list[Any]]:
    if isinstance(value, list) and value and isinstance(value[0], dict):
        yield value
    elif isinstance(value, dict):
        for inner in value.values():
            yield from _record_lists(inner)


def _flattened(record: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str | None]]:
    for key, value in record.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        elif isinstance(value, list):
            yield prefix + key, " ~ ".join(map(str, value))
        else:
            yield prefix + key, str(value).lower() if isinstance(value, bool) else value


def read_xml(stream: IO[bytes], file: str) -> RawTable:
    """Each child of the root is a row, and each of its children a cell."""
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import iterparse

    def records() -> Iterator[dict[str, str | None]]:
        depth = 0
        text = decode(read_whole(stream, file), file).lstrip()
        for event, node in iterparse(io.StringIO(text), events=("start", "end")):
            depth += 1 if event == "start" else -1
            if event == "end" and depth == 1:
                if not node.tag.endswith("}schema"):
                    yield {cell.tag.rpartition("}")[2]: cell.text for cell in node}
                node.clear()

    try:
        return _from_records(records(), file)
    except ParseError as error:
        raise InputError(f"is not valid XML: {error}", Place(file, error.position[0])) from None
    except DefusedXmlException:
        raise InputError("declares XML entities, which are not read", Place(file)) from None


def _from_records(records: Iterable[dict[str, str | None]], file: str) -> RawTable:
    columns: dict[str, list[str | None]] = {}
    count = 0
    for count, record in enumerate(records, start=1):
        for key in record:
            if key not in columns:
                columns[key] = [None] * (count - 1)
        if len(columns) > MOST_COLUMNS or count * len(columns) > MOST_CELLS:
            raise InputError(
                f"has more than {MOST_COLUMNS:,} columns or {MOST_CELLS:,} cells", Place(file)
            )
        for key, cells in columns.items():
            cells.append(record.get(key))
    if not columns:
        raise InputError("holds no records", Place(file))
    names = distinct_headers(columns)
    frame = pl.DataFrame(map(pl.Series, names, columns.values(), [pl.String] * len(names)))
    return RawTable(file, frame, np.arange(count) + 1)
