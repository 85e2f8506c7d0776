"""Imports of an owner's list: what is stored before one, writing it whole, and undoing it."""

import json
import sqlite3
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

from spansage.engine.text import Text
from spansage.storage.database import Database, now
from spansage.storage.errors import Conflict
from spansage.storage.records.bridges import MAX_SPANS, WHOLE_BRIDGE
from spansage.storage.stock.particulars import Listing
from spansage.storage.stock.records import INSPECTION_COLUMNS, RecordedInspection

_OWN_TABLES = {
    "spans",
    "particulars",
    "recorded_inspections",
    "recorded_work",
    "import_changes",
    "remark_opinions",
}
_STATE = ("name", "location", "owner_id", "key", "series", "listing", "listed")
_NOT_LATEST = Text(
    "only the latest import that stands can be undone",
    "取り消せるのは、有効な取込のうち最新のものだけです",
)


@dataclass(slots=True)
class ListedBridge:
    """A bridge as far as an import may change it. A new one has no `id` yet."""

    id: int | None
    name: str
    location: str
    owner_id: str | None
    key: str | None
    series: int | None
    listing: Listing
    listed: dict[str, Any]
    records: list[RecordedInspection] = field(default_factory=list)
    withdrawn: Sequence[RecordedInspection] = ()
    work_dates: Sequence[str] = ()  # of the work that lists have recorded


class BridgeWrite(NamedTuple):
    """One bridge of an import. The records and work dates of `after` are only the new ones."""

    before: ListedBridge | None
    after: ListedBridge


class StoredImport(NamedTuple):
    """An import, as it is listed."""

    id: int
    name: str
    by: str
    at: str
    counts: dict[str, int]
    undone_by: str | None
    undone_at: str | None


class UndoneImport(NamedTuple):
    """How many bridges an undo deleted, put back as they were, and kept for their own records."""

    deleted: int
    restored: int
    kept: int


def listed_bridges(connection: sqlite3.Connection) -> list[ListedBridge]:
    """Return every stored bridge, with what lists have said of it."""
    query = (
        "SELECT id, name, location, owner_id, key, series, coalesce(listing, 'listed'), listed"
        " FROM bridges LEFT JOIN particulars ON bridge_id = id ORDER BY id"
    )
    bridges = {}
    for *head, listed in connection.execute(query):
        bridges[head[0]] = ListedBridge(
            **dict(zip(("id", *_STATE), [*head, json.loads(listed or "{}")], strict=True))
        )
    query = f"SELECT is_withdrawn, {INSPECTION_COLUMNS} FROM recorded_inspections ORDER BY id"
    for is_withdrawn, *row in connection.execute(query):
        record = RecordedInspection(*row)
        bridge = bridges[record.bridge_id]
        if is_withdrawn:
            bridge.withdrawn = [*bridge.withdrawn, record]
        else:
            bridge.records.append(record)
    for number, done_on in connection.execute("SELECT bridge_id, done_on FROM recorded_work"):
        bridges[number].work_dates = [*bridges[number].work_dates, done_on]
    return list(bridges.values())


def write_import(
    connection: sqlite3.Connection,
    name: str,
    by: str,
    counts: Mapping[str, int],
    writes: Iterable[BridgeWrite],
) -> int:
    """Store an import in the caller's transaction, and return its number.

    A bridge without a `series` begins one with this import.
    """
    (number,) = connection.execute(
        "INSERT INTO imports (name, by, at, counts) VALUES (?, ?, ?, ?) RETURNING id",
        (name, by, now(), json.dumps(counts)),
    ).fetchall()[0]
    for before, after in writes:
        after.series = after.series or number
        if before is None:
            _add_bridge(connection, after)
        elif before.key is None:  # it was added by hand, and keeps its spans
            _add_spans(connection, after.id, 0)
        _save(connection, after, is_new=before is None)
        _add_records(connection, after, number)
        state = before and json.dumps([getattr(before, name) for name in _STATE])
        connection.execute("INSERT INTO import_changes VALUES (?, ?, ?)", (number, after.id, state))
    return number


def _add_bridge(connection: sqlite3.Connection, bridge: ListedBridge) -> None:
    bridge.id = connection.execute(
        "INSERT INTO bridges VALUES (NULL, ?, ?, ?)",
        (bridge.name, bridge.location, bridge.owner_id),
    ).lastrowid
    _add_spans(connection, bridge.id, min(max(bridge.listed.get("spans", 1), 1), MAX_SPANS))


def _add_spans(connection: sqlite3.Connection, bridge_id: int | None, count: int) -> None:
    connection.executemany(
        "INSERT OR IGNORE INTO spans (bridge_id, name) VALUES (?, ?)",
        [(bridge_id, str(name)) for name in (WHOLE_BRIDGE, *range(1, count + 1))],
    )


def _save(connection: sqlite3.Connection, bridge: ListedBridge, *, is_new: bool = False) -> None:
    if not is_new:
        connection.execute(
            "UPDATE bridges SET name = ?, location = ?, owner_id = ? WHERE id = ?",
            (bridge.name, bridge.location, bridge.owner_id, bridge.id),
        )
    listed = json.dumps(bridge.listed, ensure_ascii=False)
    connection.execute(
        "INSERT INTO particulars (bridge_id, key, series, listing, listed)"
        " VALUES (?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET key = excluded.key,"
        " series = excluded.series, listing = excluded.listing, listed = excluded.listed",
        (bridge.id, bridge.key, bridge.series, bridge.listing, listed),
    )


def _add_records(connection: sqlite3.Connection, bridge: ListedBridge, number: int) -> None:
    for r in bridge.records:
        found = (r.inspected_on, r.class_, r.class_text, r.rating, r.remarks, r.entered_on)
        connection.execute(
            "INSERT INTO recorded_inspections VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, NULL, 0)",
            (bridge.id, *found, number),
        )
    for done_on in bridge.work_dates:
        connection.execute(
            "INSERT INTO recorded_work VALUES (NULL, ?, ?, 'repair', '', '', ?, ?, 0)",
            (bridge.id, done_on, str(date.today()), number),
        )


def _stored(row: sqlite3.Row) -> StoredImport:
    return StoredImport(**dict(row) | {"counts": json.loads(row["counts"])})


def list_imports(database: Database) -> list[StoredImport]:
    """Return the imports, the latest first, with those that were undone."""
    return [_stored(row) for row in database.rows("SELECT * FROM imports ORDER BY id DESC")]


def get_import(database: Database, number: int) -> StoredImport:
    """Return an import by its number, or raise NotFound."""
    what = Text(f"import {number}", f"取込 {number} ")
    return _stored(database.row(what, "SELECT * FROM imports WHERE id = ?", number))


def undo_import(database: Database, number: int, by: str) -> UndoneImport:
    """Undo the latest import. A bridge that it added is kept whole if anyone has worked on it."""
    get_import(database, number)
    with database.write() as connection:
        latest = connection.execute("SELECT max(id) FROM imports WHERE undone_at IS NULL")
        if latest.fetchone()[0] != number:
            raise Conflict(_NOT_LATEST)
        query = "SELECT bridge_id, before FROM import_changes WHERE import_id = ?"
        changes = dict(connection.execute(query, (number,)).fetchall())
        added = {bridge for bridge, before in changes.items() if before is None}
        kept = added & _worked_on(connection)
        connection.executemany("DELETE FROM bridges WHERE id = ?", zip(added - kept))
        for table in ("recorded_inspections", "recorded_work"):
            connection.executemany(
                f"UPDATE {table} SET import_id = NULL WHERE bridge_id = ?", zip(kept)
            )
            connection.execute(f"DELETE FROM {table} WHERE import_id = ?", (number,))
        for bridge in changes.keys() - added:
            _put_back(connection, ListedBridge(bridge, *json.loads(changes[bridge])))
        connection.execute("DELETE FROM import_changes WHERE import_id = ?", (number,))
        connection.execute(
            "UPDATE imports SET undone_by = ?, undone_at = ? WHERE id = ?", (by, now(), number)
        )
    return UndoneImport(len(added - kept), len(changes) - len(added), len(kept))


def _put_back(connection: sqlite3.Connection, old: ListedBridge) -> None:
    """Restore a bridge, but for a name or location that an engineer has given it since."""
    query = "SELECT name, location, listed FROM bridges JOIN particulars ON bridge_id = id"
    name, location, listed = connection.execute(f"{query} WHERE id = ?", (old.id,)).fetchone()
    listed = json.loads(listed)
    old.name = old.name if name == listed.get("name") else name
    old.location = old.location if location == listed.get("location", "") else location
    taken = "SELECT 1 FROM bridges WHERE name = ? AND owner_id IS NULL"
    if old.owner_id is None and connection.execute(taken, (old.name,)).fetchall():
        old.owner_id = ""
    _save(connection, old)


def _worked_on(connection: sqlite3.Connection) -> set[int]:
    """Return the bridges that hold anything besides what lists gave them."""
    queries = [
        "SELECT bridge_id FROM recorded_work WHERE import_id IS NULL",
        "SELECT bridge_id FROM recorded_inspections WHERE confirmed_by NOT NULL",
        "SELECT id FROM bridges JOIN particulars ON bridge_id = id WHERE edited != '{}'"
        " OR is_retired OR name != json_extract(listed, '$.name')"
        " OR location != coalesce(json_extract(listed, '$.location'), '')",
    ]
    references = connection.execute(
        'SELECT m.name, k."table", k."from" FROM sqlite_master m, pragma_foreign_key_list(m.name) k'
        " WHERE m.type = 'table' AND k.\"table\" IN ('bridges', 'spans')"
    )
    for table, target, column in references.fetchall():
        if table not in _OWN_TABLES:
            held = f'SELECT "{column}" FROM "{table}"'
            by_span = f"SELECT bridge_id FROM spans WHERE id IN ({held})"
            queries.append(held if target == "bridges" else by_span)
    return {number for query in queries for (number,) in connection.execute(query)}
