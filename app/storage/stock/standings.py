"""The stored summary of each bridge, and the log of changes that keeps it current."""

import json
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from spansage.storage.database import Database
from spansage.storage.records.bridges import Bridge
from spansage.storage.stock.particulars import StockEntry
from spansage.storage.stock.records import (
    INSPECTION_COLUMNS,
    WORK_COLUMNS,
    RecordedInspection,
    RecordedWork,
    in_order,
)

_OUTDATED = " UNION ALL ".join(  # with OR, SQLite would use no index
    f"SELECT bridge_id FROM standings WHERE {condition}"
    for condition in ("expires <= ?", "method < ?", "method > ?")
)
_REVISION = "SELECT coalesce(max(seq), 0) FROM sqlite_sequence WHERE name = 'stock_changes'"
_AMONG = "IN (SELECT value FROM json_each(?))"


class StoredOpinion(NamedTuple):
    """What the rules made of a bridge's remarks. `basis` is a hash of all that it rests on."""

    basis: str
    class_: str | None
    severe_probability: float | None
    is_doubted: bool


class StoredBridge(NamedTuple):
    """A bridge with all that lists gave it. `is_consulted` says that its spans hold more."""

    bridge: Bridge
    entry: StockEntry
    records: Sequence[RecordedInspection]
    work: Sequence[RecordedWork]
    is_consulted: bool
    opinion: StoredOpinion | None


class StandingRow(NamedTuple):
    """A bridge's summary as JSON, and the day from which it must be worked out again."""

    bridge_id: int
    expires: str | None
    summary: str


def stock_revision(database: Database) -> int:
    """Return a number that rises with every change to any bridge."""
    return database.rows(_REVISION)[0][0]


def changed_bridges(database: Database, method: str, today: date) -> tuple[int, list[int]]:
    """Return the last entry of the log, and the bridges whose summary is not current at it."""
    outdated = (str(today), method, method)
    if database.rows(f"{_OUTDATED} LIMIT 1", *outdated):
        database.execute(f"INSERT INTO stock_changes (bridge_id) {_OUTDATED}", *outdated)
    changed = database.rows("SELECT max(id), bridge_id FROM stock_changes GROUP BY bridge_id")
    return max((row[0] for row in changed), default=0), [row[1] for row in changed]


def stored_bridges(database: Database, numbers: Sequence[int]) -> list[StoredBridge]:
    """Return those of these bridges that exist."""
    among = (json.dumps(list(numbers)),)
    records, work = defaultdict(list), defaultdict(list)
    live = f"WHERE bridge_id {_AMONG} AND NOT is_withdrawn ORDER BY id"
    with database.read() as connection:
        query = f"SELECT {INSPECTION_COLUMNS} FROM recorded_inspections {live}"
        for row in connection.execute(query, among):
            records[row["bridge_id"]].append(row)
        for row in connection.execute(f"SELECT {WORK_COLUMNS} FROM recorded_work {live}", among):
            work[row["bridge_id"]].append(RecordedWork(*row))
        query = f"SELECT * FROM remark_opinions WHERE bridge_id {_AMONG}"
        opinions = {row[0]: StoredOpinion(*row[1:]) for row in connection.execute(query, among)}
        rows = connection.execute(
            "SELECT b.*, listed, edited, listing, is_retired, EXISTS (SELECT 1 FROM spans s"
            " WHERE s.bridge_id = b.id AND (EXISTS (SELECT 1 FROM consultations"
            " WHERE span_id = s.id) OR EXISTS (SELECT 1 FROM studies WHERE span_id = s.id)))"
            f" FROM bridges b LEFT JOIN particulars ON bridge_id = id WHERE id {_AMONG}",
            among,
        ).fetchall()
    return [
        StoredBridge(
            Bridge(*own),
            StockEntry(
                json.loads(listed or "{}"),
                json.loads(edited or "{}"),
                listing or "listed",
                bool(is_retired),
            ),
            in_order(records[own[0]]),
            work[own[0]],
            bool(is_consulted),
            opinions.get(own[0]),
        )
        for *own, listed, edited, listing, is_retired, is_consulted in rows
    ]


def save_standings(
    database: Database,
    revision: int,
    method: str,
    numbers: Sequence[int],
    rows: Iterable[StandingRow],
) -> None:
    """Store the summaries of the changed bridges, as of a revision. A later change stays logged."""
    with database.write() as connection:
        if not connection.execute(
            "SELECT 1 FROM stock_changes WHERE id = ?", (revision,)
        ).fetchall():
            return  # another reader has stored these, or newer ones
        connection.executemany("DELETE FROM standings WHERE bridge_id = ?", zip(numbers))
        connection.executemany(
            "INSERT INTO standings VALUES (?, ?, ?, ?, ?)",
            ((row.bridge_id, revision, method, row.expires, row.summary) for row in rows),
        )
        connection.execute("DELETE FROM stock_changes WHERE id <= ?", (revision,))


def save_opinions(database: Database, opinions: Mapping[int, StoredOpinion]) -> None:
    """Store the opinions on the remarks of those of these bridges that still exist."""
    with database.write() as connection:
        connection.executemany(
            "INSERT OR REPLACE INTO remark_opinions"
            " SELECT id, ?, ?, ?, ? FROM bridges WHERE id = ?",
            [(*opinion, number) for number, opinion in opinions.items()],
        )


def summaries_since(database: Database, revision: int) -> tuple[list[str], int, int]:
    """Return the summaries after a revision, the number of all, and the latest revision."""
    with database.read() as connection:
        query = "SELECT summary FROM standings WHERE revision > ?"
        newer = [summary for (summary,) in connection.execute(query, (revision,))]
        query = "SELECT (SELECT count(*) FROM standings), coalesce(max(revision), 0) FROM standings"
        count, latest = connection.execute(query).fetchone()
    return newer, count, latest
