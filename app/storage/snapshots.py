"""Whole database files: checking one, copying one, and restoring one over another."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

from spansage.engine.errors import InputError
from spansage.engine.text import Text
from spansage.storage.database import APPLICATION_ID, LOCK_WAIT_S, Database

DatabaseError = sqlite3.Error  # the functions here let it through, for the caller to word

_ACCOUNTS = ("users", "logins", "login_attempts")
_DERIVED = ("standings", "stock_changes")  # triggers log each restored bridge as changed
_TABLES = "SELECT name FROM main.sqlite_master WHERE type = 'table' AND name NOT GLOB 'sqlite_*'"
_UNREADABLE = Text("the database cannot be read ({cause})", "データベースを読めません（{cause}）")
_DAMAGED = Text("the database is damaged ({cause})", "データベースが破損しています（{cause}）")
_FOREIGN = Text("the database is not one of Spansage's", "Spansage のデータベースではありません")


class DamagedDatabase(InputError):
    """The file fails SQLite's integrity check."""


class BackupContents(NamedTuple):
    """The numbers of records and files in a backup."""

    bridges: int
    consultations: int
    files: int

    def __str__(self) -> str:
        counts = self._asdict().items()
        return ", ".join(f"{n:,} {name[:-1] if n == 1 else name}" for name, n in counts)


def check_database(path: Path) -> None:
    """Raise InputError unless the file is an undamaged database of Spansage."""
    try:
        with _connect(path) as connection:
            (verdict,) = connection.execute("PRAGMA integrity_check(1)").fetchone()
            (owner,) = connection.execute("PRAGMA application_id").fetchone()
    except sqlite3.OperationalError as error:
        raise InputError(_UNREADABLE.format(cause=error)) from None
    except (sqlite3.DatabaseError, UnicodeDecodeError) as error:
        verdict = str(error)
    if verdict != "ok":
        raise DamagedDatabase(_DAMAGED.format(cause=" ".join(verdict.split())))
    if owner != APPLICATION_ID:
        raise InputError(_FOREIGN)


def count_contents(path: Path, files: int) -> BackupContents:
    """Count the bridges and consultations of a database that has so many files beside it."""
    query = "SELECT (SELECT count(*) FROM bridges), (SELECT count(*) FROM consultations), ?"
    with _connect(path) as connection:
        return BackupContents(*connection.execute(query, (files,)).fetchone())


def take_snapshot(path: Path, snapshot: Path) -> None:
    """Copy a database as it is at one moment, and check the copy."""
    with _connect(path) as source, _connect(snapshot) as target:
        source.backup(target)
    check_database(snapshot)


@contextmanager
def restore_transaction(path: Path, staged: Path) -> Iterator[sqlite3.Connection]:
    """Lock a database against other writers, for `replace_records` and then `commit`."""
    Database(path).close()  # creates or upgrades it
    with _connect(path) as connection:
        connection.execute("ATTACH ? AS staged", (str(staged),))
        connection.execute("BEGIN IMMEDIATE")
        yield connection


def replace_records(connection: sqlite3.Connection) -> bool:
    """Replace the records by the staged ones. Return whether the present users were kept."""
    # An old backup must not bring back a removed user or an old password.
    has_users = bool(connection.execute("SELECT 1 FROM main.users").fetchall())
    left = {"migrations", *_DERIVED, *(_ACCOUNTS if has_users else _ACCOUNTS[1:])}
    _copy_tables(connection, {name for (name,) in connection.execute(_TABLES)} - left)
    _reserve_numbers(connection)
    (restores,) = connection.execute("PRAGMA main.user_version").fetchone()
    connection.execute(f"PRAGMA main.user_version = {restores + 1}")  # see Database.restores
    return has_users


def commit(connection: sqlite3.Connection) -> None:
    """Commit a restore. An interrupt that comes after the commit is ignored."""
    try:
        connection.execute("COMMIT")
    except (KeyboardInterrupt, SystemExit):
        if connection.in_transaction:  # otherwise the data folder must not be moved back
            raise


def _copy_tables(connection: sqlite3.Connection, tables: set[str]) -> None:
    for table in tables:  # all of them first, for a trigger may delete from another
        connection.execute(f'DELETE FROM main."{table}"')
    for table in tables:
        names = connection.execute("SELECT name FROM pragma_table_info(?, 'main')", (table,))
        columns = ", ".join(f'"{name}"' for (name,) in names)
        # NOT INDEXED keeps the rows in their order, also in a table without row ids.
        connection.execute(
            f'INSERT INTO main."{table}" ({columns})'
            f' SELECT {columns} FROM staged."{table}" NOT INDEXED'
        )


def _reserve_numbers(connection: sqlite3.Connection) -> None:
    """No number is given out twice: an open page or a printed report may still name it."""
    highest = connection.execute(
        "SELECT name, max(seq) FROM (SELECT * FROM main.sqlite_sequence"
        " UNION ALL SELECT * FROM staged.sqlite_sequence) GROUP BY name"
    ).fetchall()
    connection.execute("DELETE FROM main.sqlite_sequence")
    connection.executemany("INSERT INTO main.sqlite_sequence VALUES (?, ?)", highest)


def _connect(path: Path) -> closing[sqlite3.Connection]:
    """Connect without upgrading the file, which an older server may be using."""
    return closing(sqlite3.connect(path, LOCK_WAIT_S, isolation_level=None))
