"""Programmes of work: their settings, their latest results, and which are adopted."""

import json
import sqlite3
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from spansage.engine.text import Text
from spansage.storage.database import Database, now
from spansage.storage.errors import Conflict

_CHANGED = Text(
    "the plan has changed since you opened it; reload the page",
    "この計画は、開いた後に変更されています。ページを再読み込みしてください",
)
_ADOPTED = Text(
    "an adopted plan cannot be changed; make a copy, or withdraw it",
    "採用済みの計画は変更できません。複製するか、採用を取り消してください",
)


@dataclass(frozen=True)
class StoredPlan:
    """A plan. Its files are those of `solved_revision`, which may be older than its settings."""

    id: int
    settings: dict[str, Any]
    made_by: str
    made_at: str
    revision: int
    solved_revision: int | None
    solved_at: str | None
    solves: int
    stock: str
    failure: Text
    adopted_by: str | None
    adopted_at: str | None

    @property
    def is_current(self) -> bool:
        """Whether its results are those of its present settings."""
        return self.solved_revision == self.revision


def _plan(row: sqlite3.Row) -> StoredPlan:
    values = dict(row) | {"settings": json.loads(row["settings"])}
    del values["adoption"]
    return StoredPlan(failure=Text(values.pop("failure_en"), values.pop("failure_ja")), **values)


def get_plan(database: Database, number: int) -> StoredPlan:
    """Return a plan, or raise NotFound."""
    what = Text(f"plan {number}", f"計画 {number} ")
    return _plan(database.row(what, "SELECT * FROM plans WHERE id = ?", number))


def list_plans(database: Database) -> list[StoredPlan]:
    """Return the plans, the newest first."""
    return [_plan(row) for row in database.rows("SELECT * FROM plans ORDER BY id DESC")]


def add_plan(database: Database, settings: Mapping[str, Any], by: str) -> StoredPlan:
    """Store a plan that is not yet solved."""
    with database.write() as connection:
        statement = "INSERT INTO plans (settings, made_by, made_at) VALUES (?, ?, ?)"
        number = connection.execute(statement, (json.dumps(settings), by, now())).lastrowid
    return get_plan(database, number or 0)


def _check_open(connection: sqlite3.Connection, plan: StoredPlan) -> None:
    row = connection.execute("SELECT * FROM plans WHERE id = ?", (plan.id,)).fetchone()
    if row and row["adopted_at"]:
        raise Conflict(_ADOPTED)
    if not row or (row["revision"], json.loads(row["settings"])) != (plan.revision, plan.settings):
        raise Conflict(_CHANGED)


def check_seen(seen: int | None, stored: int) -> None:
    """Raise Conflict if a user acts on a revision, or a solve, that is no longer the latest."""
    if seen is not None and seen != stored:
        raise Conflict(_CHANGED)


def check_changeable(database: Database, plan: StoredPlan) -> None:
    """Raise Conflict if a plan is adopted, or has changed since it was read."""
    with database.read() as connection:
        _check_open(connection, plan)


def save_settings(database: Database, plan: StoredPlan, settings: Mapping[str, Any]) -> StoredPlan:
    """Replace a plan's settings. Raise Conflict if it is adopted or has changed."""
    with database.write() as connection:
        _check_open(connection, plan)
        if settings != plan.settings:
            connection.execute(
                "UPDATE plans SET settings = ?, revision = revision + 1, failure_en = '',"
                " failure_ja = '' WHERE id = ?",
                (json.dumps(settings), plan.id),
            )
    return get_plan(database, plan.id)


def save_results(
    database: Database, plan: StoredPlan, stock: str, files: Mapping[str, bytes]
) -> None:
    """Store the results of solving a plan. Raise Conflict if it has changed meanwhile."""
    packed = [(plan.id, name, zlib.compress(content, 3)) for name, content in files.items()]
    with database.write() as connection:
        _check_open(connection, plan)
        connection.executemany("INSERT OR REPLACE INTO plan_files VALUES (?, ?, ?)", packed)
        connection.execute(
            "UPDATE plans SET solved_revision = revision, solved_at = ?, solves = solves + 1,"
            " stock = ?, failure_en = '', failure_ja = '' WHERE id = ?",
            (now(), stock, plan.id),
        )


def save_failure(database: Database, plan: StoredPlan, failure: Text) -> None:
    """Store why a plan could not be solved. Its earlier results stay."""
    statement = "UPDATE plans SET failure_en = ?, failure_ja = ? WHERE id = ? AND revision = ?"
    database.execute(statement, failure["en"], failure["ja"], plan.id, plan.revision)


def plan_file(database: Database, number: int, name: str) -> bytes:
    """Return one of a solved plan's files, or raise NotFound."""
    what = Text(f"result of plan {number}", f"計画 {number} の計算結果")
    query = "SELECT content FROM plan_files WHERE plan_id = ? AND name = ?"
    return zlib.decompress(database.row(what, query, number, name)[0])


def adopt(database: Database, plan: StoredPlan, by: str, entries: Mapping[int, Any]) -> None:
    """Put a plan in force, with the timeline entries of each of its bridges."""
    rows = [(plan.id, json.dumps(own), bridge) for bridge, own in entries.items()]
    with database.write() as connection:
        _check_open(connection, plan)
        solves = connection.execute("SELECT solves FROM plans WHERE id = ?", (plan.id,)).fetchone()
        check_seen(plan.solves, solves[0])
        connection.executemany(
            "INSERT INTO plan_bridges SELECT id, ?, ? FROM bridges WHERE id = ?", rows
        )
        connection.execute(
            "UPDATE plans SET adopted_by = ?, adopted_at = ?,"
            " adoption = (SELECT coalesce(max(adoption), 0) + 1 FROM plans) WHERE id = ?",
            (by, now(), plan.id),
        )


def withdraw(database: Database, number: int) -> None:
    """Take a plan out of force. An earlier adopted plan then applies to its bridges again."""
    with database.write() as connection:
        connection.execute("DELETE FROM plan_bridges WHERE plan_id = ?", (number,))
        connection.execute(
            "UPDATE plans SET adopted_by = NULL, adopted_at = NULL, adoption = NULL WHERE id = ?",
            (number,),
        )


def remove_plan(database: Database, plan: StoredPlan) -> None:
    """Delete a plan. Raise Conflict if it is adopted."""
    with database.write() as connection:
        _check_open(connection, plan)
        connection.execute("DELETE FROM plans WHERE id = ?", (plan.id,))


def entries_in_force(database: Database, bridge_id: int) -> tuple[int, list[Any]] | None:
    """Return the latest adopted plan that covers a bridge, with the bridge's timeline entries."""
    query = (
        "SELECT plan_id, entries FROM plan_bridges JOIN plans ON plans.id = plan_id"
        " WHERE bridge_id = ? ORDER BY adoption DESC LIMIT 1"
    )
    return next(((n, json.loads(entries)) for n, entries in database.rows(query, bridge_id)), None)


def plans_in_force(database: Database) -> set[int]:
    """Return the adopted plans that later ones have not replaced for every bridge."""
    query = (
        "SELECT DISTINCT plan_id FROM (SELECT plan_id, max(adoption) FROM plan_bridges"
        " JOIN plans ON plans.id = plan_id GROUP BY bridge_id)"
    )
    return {row[0] for row in database.rows(query)}


def latest_records(database: Database) -> list[tuple[int, int | None, str | None]]:
    """Return each bridge's id, with the NBI rating and remarks of its latest record."""
    query = (
        "SELECT bridge_id, rating, nullif(remarks, ''), max(replace(inspected_on, 'FY', ''))"
        " FROM recorded_inspections WHERE NOT is_withdrawn GROUP BY bridge_id"
    )
    return [row[:3] for row in database.rows(query)]
