"""Inventories uploaded to the web application.

Their findings are stored with the rules used at upload. Results and explanations are both computed
from these, in the reader's language, so they always agree.
"""

import io
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache

import numpy as np
import polars as pl

from spansage.engine.errors import InputError, error_text
from spansage.engine.inference.findings import Findings, Interval, Members
from spansage.engine.text import Language, Text
from spansage.inventory.evaluating import RowEvaluator
from spansage.inventory.inputs.accounting import Account
from spansage.inventory.inputs.reading import Inventory
from spansage.inventory.inputs.rows import Chunk, Rows, join_rows, key_by_place, read_rows
from spansage.inventory.member_results import MEMBERS, nested
from spansage.inventory.register import Register
from spansage.inventory.running import Batch, finished
from spansage.storage.batches import (
    BatchContents,
    batch_contents,
    batch_register,
    get_batch,
    store_batch,
    store_batch_register,
)
from spansage.storage.database import Database
from spansage.storage.knowledge import load_stored_kb

MAX_ROWS = 1_000_000
MAX_VALUES = 25_000_000  # rows times facts; the whole US inventory has about 12 million
_LOW, _HIGH = "low:", "high:"
_TEXT = "text:"
_NO_STUDIES = Text(
    "studies are not run on uploaded tables; use spansage batch for this row",
    "アップロードした一覧表では解析を実行しません。この行には spansage batch を使ってください",
)


def add_batch(database: Database, inventory: Inventory, name: str, by: str) -> int:
    """Read and store an uploaded inventory, and return its number."""
    rows, account = _read(inventory), inventory.account
    contents = BatchContents(
        _packed(rows), inventory.unmatched, inventory.unjoined, account.to_data()
    )
    return store_batch(database, inventory.kb, name, by, rows.findings.count, contents)


def keep_register(database: Database, number: int, register: Register) -> None:
    """Store the particulars of an inventory's bridges, so that they can be imported later."""
    packed = io.BytesIO()
    register.bridges.write_parquet(packed)
    details = {"columns": register.columns, "unmatched": register.unmatched}
    account = {"account": register.account.to_data()}
    store_batch_register(database, number, packed.getvalue(), details | account)


def stored_register(database: Database, number: int) -> Register:
    """Return the bridges of an uploaded inventory. Raises NotFound if they were not stored."""
    packed, details = batch_register(database, number)
    account = Account.from_data(details["account"])
    return Register(pl.read_parquet(packed), details["columns"], details["unmatched"], account)


def _read(inventory: Inventory) -> Rows:
    pieces, count, values = [], 0, 0
    for chunk in inventory.chunks():
        count += len(chunk.table)
        values += len(chunk.table) * len(chunk.layout.feeds)
        if chunk.gathered and (members := chunk.gathered.findings.members):
            values += members.findings.count * len(members.findings)
        if count > MAX_ROWS or values > MAX_VALUES:
            raise InputError(
                Text(
                    f"an upload may hold {MAX_ROWS:,} rows and {MAX_VALUES:,} findings; "
                    "use spansage batch for a larger one",
                    f"アップロードの上限は{MAX_ROWS:,}行、点検結果{MAX_VALUES:,}件です。"
                    "これを超える場合は spansage batch を使ってください",
                )
            )
        rows = read_rows(inventory.kb, _refusing_studies(chunk))
        pieces.append(replace(rows, source=pl.DataFrame()))
    return join_rows(pieces)


def _refusing_studies(chunk: Chunk) -> Chunk:
    """Give an error to rows that name studies, whose paths the server must not open."""
    cells = chunk.texts("studies")
    refused = {
        position: error_text(InputError([chunk.table.fault(position, cells.name, _NO_STUDIES)]))
        for position in cells.is_not_null().arg_true()
    }
    return replace(chunk, errors={**refused, **chunk.errors})


def _ends(findings: Findings) -> dict[str, np.ndarray]:
    ends = {_LOW + name: interval.low for name, interval in findings.items()}
    return ends | {_HIGH + n: each.high for n, each in findings.items() if not each.is_exact}


def _findings(frame: pl.DataFrame) -> Findings:
    findings = Findings(frame.height)
    for column in frame.select(f"^{_LOW}.*$"):
        name, low = column.name.removeprefix(_LOW), column.to_numpy()
        is_range = _HIGH + name in frame.columns
        findings[name] = Interval(low, frame[_HIGH + name].to_numpy() if is_range else low)
    if MEMBERS in frame.columns:
        sizes = frame[MEMBERS].list.len().to_numpy()
        own = frame[MEMBERS].filter(sizes > 0).explode().struct.unnest()
        owner = np.repeat(np.arange(frame.height), sizes)
        findings.members = Members(_findings(own), owner, np.array(own["id"].to_list()))
    return findings


def _packed(rows: Rows) -> bytes:
    ends = _ends(rows.findings)
    errors = pl.Series("error", rows.errors, dtype=pl.String)
    packed = io.BytesIO()
    texts = {"errors": rows.error_texts, "doubts": rows.doubts, "excluded": rows.excluded}
    texts["notes"] = rows.notes
    columns = [errors, *map(pl.Series, ends, ends.values())]
    if members := rows.findings.members:
        own = pl.DataFrame({"id": members.ids, **_ends(members.findings)})
        columns.append(nested(own, members.owner, rows.findings.count))
    columns += [c for name, each in texts.items() for c in _text_columns(name, each, rows)]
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
    """Return the rows of a stored inventory."""
    frame = pl.read_parquet(batch_contents(database, number).cases)
    about = frame.select(pl.exclude("error", MEMBERS, f"^({_LOW}|{_HIGH}|{_TEXT}).*$"))
    if "key" not in about.columns:  # the first format
        nothing = pl.lit(None, pl.String)
        key = pl.when(pl.col("id") != "row " + pl.col("row").cast(pl.String)).then(
            key_by_place("id")
        )
        about = about.with_columns(key=key, sheet=nothing, recorded_class=nothing)
    texts = (_texts(frame, "doubts"), _texts(frame, "excluded"), _texts(frame, "notes"))
    english = (
        frame[["error"]].with_row_index().drop_nulls().iter_rows()
    )  # all that old uploads have
    errors = _texts(frame, "errors") or {position: Text(error) for position, error in english}
    return Rows(about, _findings(frame), errors, pl.DataFrame(), *texts)


@lru_cache(maxsize=2)
def load_batch(database: Database, number: int, lang: Language) -> Batch:
    """Return the results of a stored inventory, in one language."""
    kb = load_stored_kb(database, get_batch(database, number).kb_hash)
    _, unmatched, unjoined, account = batch_contents(database, number)
    results = RowEvaluator(kb, lang).rows(load_batch_rows(database, number), {})
    return finished(Batch(kb, results, unmatched, unjoined, Account.from_data(account)), lang)
