"""Inventories uploaded to the web application.

Their findings are kept with the rules of that day. Results and explanations are both worked out
from these, in the reader's language, so they always agree.
"""

import io
import json
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache

import polars as pl

from spansage.engine.errors import InputError
from spansage.engine.inference.findings import Findings, Interval
from spansage.engine.text import Language, Text
from spansage.inventory.accounting import Account
from spansage.inventory.assessing import RowEvaluator
from spansage.inventory.reading import Inventory
from spansage.inventory.rows import Chunk, Rows, join_rows, key_by_place, read_rows
from spansage.inventory.running import Batch, finished
from spansage.storage.database import Database, now
from spansage.storage.knowledge import load_stored_kb, store_kb

MAX_ROWS = 1_000_000
MAX_VALUES = 25_000_000  # rows times facts; the whole US inventory has about 12 million
_LOW, _HIGH = "low:", "high:"
_TEXT = "text:"
_NO_STUDIES = "studies are not run on uploaded tables; use spansage batch for this row"


def add_batch(database: Database, inventory: Inventory, name: str, by: str) -> int:
    kb, rows = inventory.kb, _read(inventory)
    store_kb(database, kb)
    with database.write() as connection:
        cursor = connection.execute(
            "INSERT INTO batches VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (
                *(name, kb.id, kb.hash, by, now(), rows.findings.count),
                *(json.dumps(inventory.unmatched), inventory.unjoined, _packed(rows)),
                json.dumps(inventory.account.to_data()),
            ),
        )
    assert cursor.lastrowid is not None
    return cursor.lastrowid


def _read(inventory: Inventory) -> Rows:
    pieces, count, values = [], 0, 0
    for chunk in inventory.chunks():
        count += len(chunk.table)
        values += len(chunk.table) * len(chunk.layout.feeds)
        if count > MAX_ROWS or values > MAX_VALUES:
            raise InputError(
                f"an upload may hold {MAX_ROWS:,} rows and {MAX_VALUES:,} findings; "
                "use spansage batch for a larger one"
            )
        rows = read_rows(inventory.kb, _refusing_studies(chunk))
        pieces.append(replace(rows, source=pl.DataFrame()))
    return join_rows(pieces)


def _refusing_studies(chunk: Chunk) -> Chunk:
    """Passing over a study could make a result milder, and its path is not the server's to open."""
    cells = chunk.texts("studies")
    refused = {
        position: str(chunk.table.fault(position, cells.name, _NO_STUDIES))
        for position in cells.is_not_null().arg_true()
    }
    return replace(chunk, errors={**refused, **chunk.errors})


def _packed(rows: Rows) -> bytes:
    ends = {_LOW + name: span.low for name, span in rows.findings.items()}
    ends |= {_HIGH + name: span.high for name, span in rows.findings.items() if not span.is_exact}
    errors = pl.Series("error", rows.errors, dtype=pl.String)
    packed = io.BytesIO()
    texts = _text_columns("doubts", rows.doubts, rows) + _text_columns(
        "excluded", rows.excluded, rows
    )
    columns = [errors, *texts, *map(pl.Series, ends, ends.values())]
    rows.about.with_columns(columns).write_parquet(packed)
    return packed.getvalue()


def _text_columns(name: str, texts: Mapping[int, Text], rows: Rows) -> list[pl.Series]:
    cells = [texts.get(position) for position in range(rows.findings.count)] if texts else []
    return [
        pl.Series(f"{_TEXT}{name}:{lang}", [text and text[lang] for text in cells], pl.String)
        for lang in ("en", "ja")
        if cells
    ]


def _texts(frame: pl.DataFrame, name: str) -> dict[int, Text]:
    if not (both := frame.select(f"^{_TEXT}{name}:.*$")).width:
        return {}
    return {p: Text(en, ja) for p, en, ja in both.with_row_index().drop_nulls().iter_rows()}


@lru_cache(maxsize=2)
def load_batch_rows(database: Database, number: int) -> Rows:
    query = "SELECT cases FROM batches WHERE id = ?"
    frame = pl.read_parquet(database.row(f"inventory {number}", query, number)[0])
    findings = Findings(frame.height)
    for column in frame.select(f"^{_LOW}.*$"):
        name, low = column.name.removeprefix(_LOW), column.to_numpy()
        is_range = _HIGH + name in frame.columns
        findings[name] = Interval(low, frame[_HIGH + name].to_numpy() if is_range else low)
    about = frame.select(pl.exclude("error", f"^({_LOW}|{_HIGH}|{_TEXT}).*$"))
    if "key" not in about.columns:  # the first format
        nothing = pl.lit(None, pl.String)
        key = pl.when(pl.col("id") != "row " + pl.col("row").cast(pl.String)).then(
            key_by_place("id")
        )
        about = about.with_columns(key=key, sheet=nothing, recorded_class=nothing)
    texts = (_texts(frame, "doubts"), _texts(frame, "excluded"))
    return Rows(about, findings, frame["error"].to_list(), pl.DataFrame(), *texts)


@lru_cache(maxsize=2)
def load_batch(database: Database, number: int, lang: Language) -> Batch:
    query = "SELECT kb_hash, unmatched, unjoined, account FROM batches WHERE id = ?"
    kb_hash, unmatched, unjoined, account = database.row(f"inventory {number}", query, number)
    kb = load_stored_kb(database, kb_hash)
    results = RowEvaluator(kb, lang).rows(load_batch_rows(database, number), {})
    read = Batch(kb, results, json.loads(unmatched), unjoined)
    return finished(replace(read, account=Account.from_data(json.loads(account))), lang)
