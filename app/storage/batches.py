"""Uploaded inventories: the findings of their rows, and an account of what was not read."""

import json
from typing import Any, NamedTuple

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text
from spansage.storage.database import Database, now
from spansage.storage.knowledge import store_kb

_COLUMNS = "id, name, kb_name, kb_hash, by, at, row_count"


class StoredBatch(NamedTuple):
    """An uploaded inventory, as it is listed."""

    id: int
    name: str
    kb_name: str
    kb_hash: str
    by: str
    at: str
    row_count: int


class BatchContents(NamedTuple):
    """What was read from the files of an uploaded inventory."""

    cases: bytes  # Parquet: each row's id, place, error and findings
    unmatched: dict[str, list[str]]  # by file, the unused columns
    unjoined: int  # bridges that have elements but no row
    account: dict[str, Any]


def store_batch(
    database: Database, kb: KnowledgeBase, name: str, by: str, count: int, contents: BatchContents
) -> int:
    """Store an inventory of `count` rows with its knowledge base, and return its number."""
    store_kb(database, kb)
    cases, unmatched, unjoined, account = contents
    read = (json.dumps(unmatched), unjoined, cases, json.dumps(account))
    with database.write() as connection:
        cursor = connection.execute(
            "INSERT INTO batches VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (name, kb.id, kb.hash, by, now(), count, *read),
        )
    assert cursor.lastrowid is not None
    return cursor.lastrowid


def list_batches(database: Database, kb_name: str | None = None) -> list[StoredBatch]:
    """Return the uploaded inventories, newest first: all, or those of one knowledge base."""
    query = f"SELECT {_COLUMNS} FROM batches WHERE kb_name = coalesce(?, kb_name) ORDER BY id DESC"
    return [StoredBatch(*row) for row in database.rows(query, kb_name)]


def get_batch(database: Database, number: int) -> StoredBatch:
    """Return an uploaded inventory. Raises NotFound."""
    return StoredBatch(*_select(database, _COLUMNS, number))


def batch_contents(database: Database, number: int) -> BatchContents:
    """Return what was read from an uploaded inventory. Raises NotFound."""
    columns = "cases, unmatched, unjoined, account"
    cases, unmatched, unjoined, account = _select(database, columns, number)
    return BatchContents(cases, json.loads(unmatched), unjoined, json.loads(account))


def delete_batch(database: Database, number: int) -> None:
    """Delete an uploaded inventory."""
    database.execute("DELETE FROM batches WHERE id = ?", number)


def _select(database: Database, columns: str, number: int) -> Any:
    what = Text(f"inventory {number}", f"一覧表 {number}")
    return database.row(what, f"SELECT {columns} FROM batches WHERE id = ?", number)


def store_batch_register(
    database: Database, number: int, bridges: bytes, details: dict[str, Any]
) -> None:
    """Store the particulars of an inventory's bridges, as Parquet, with how they were read."""
    query = "INSERT INTO batch_registers VALUES (?, ?, ?)"
    database.execute(query, number, bridges, json.dumps(details))


def has_batch_register(database: Database, number: int) -> bool:
    """Return whether the particulars of an inventory's bridges are stored."""
    return bool(database.rows("SELECT 1 FROM batch_registers WHERE batch_id = ?", number))


def batch_register(database: Database, number: int) -> tuple[bytes, dict[str, Any]]:
    """Return what `store_batch_register` stored. Raises NotFound."""
    what = Text(f"list of the bridges of inventory {number}", f"一覧表 {number} の橋梁の諸元")
    query = "SELECT bridges, details FROM batch_registers WHERE batch_id = ?"
    bridges, details = database.row(what, query, number)
    return bridges, json.loads(details)
