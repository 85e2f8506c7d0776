"""Putting a backup in place. It is checked first, and what it replaces is kept."""

import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from datetime import datetime
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from spansage.backup.archive import DATA, DATABASE, unpack
from spansage.backup.saving import Contents, Damaged, back_up, check_database, connect, contents
from spansage.engine.errors import InputError, Place
from spansage.storage.database import Database, data_folder

_ACCOUNTS = ("users", "logins", "login_attempts")
_TABLES = "SELECT name FROM main.sqlite_master WHERE type = 'table' AND name NOT GLOB 'sqlite_*'"


class Restored(NamedTuple):
    made_at: str
    contents: Contents
    kept_at: Path | None = None  # what was there before: a backup, or a folder of damaged files
    was_damaged: bool = False
    kept_users: bool = False


def check_backup(path: Path) -> Restored:
    with TemporaryDirectory(prefix="spansage-") as scratch:
        return _unpacked(path, Path(scratch))


def restore(path: Path, database: Path) -> Restored:
    try:
        database.parent.mkdir(parents=True, exist_ok=True)
        # Beside the data folder, so that its successor is put in place by renaming.
        beside = data_folder(database).resolve().parent
        with TemporaryDirectory(prefix=".restore-", dir=beside) as scratch:
            return _put_in_place(_unpacked(path, Path(scratch)), Path(scratch), database)
    except (OSError, sqlite3.Error) as error:
        message = f"was left as it was ({error}); if the server is running, stop it and try again"
        raise InputError(message, Place(str(database))) from None


def _unpacked(path: Path, staged: Path) -> Restored:
    manifest = unpack(path, staged)
    (staged / DATA).mkdir(exist_ok=True)
    try:
        check_database(staged / DATABASE)
        Database(staged / DATABASE).close()  # upgrades an older one, and refuses a newer
        held = contents(staged / DATABASE, len(manifest.files) - 1)
    except (InputError, sqlite3.Error) as error:
        cause = str(error).removeprefix(f"{staged / DATABASE}: ")
        raise InputError(cause, Place(str(path))) from None
    return Restored(manifest.made_at, held)


def _put_in_place(restored: Restored, staged: Path, database: Path) -> Restored:
    has_data = database.exists() and database.stat().st_size > 0
    try:
        if has_data:
            check_database(database)
    except Damaged:
        kept_at = _free_name(database, "")
        with _set_aside(database, kept_at):
            _replace(staged, database, None)
        return restored._replace(kept_at=kept_at, was_damaged=True)
    except InputError as error:
        raise InputError(f"was left as it was: {error}", Place(str(database))) from None
    keep = _free_name(database, ".zip") if has_data or data_folder(database).exists() else None
    return restored._replace(kept_at=keep, kept_users=_replace(staged, database, keep))


def _replace(staged: Path, database: Path, keep: Path | None) -> bool:
    """One transaction, so a server sees the old or the new. Says whether the users were kept."""
    Database(database).close()
    with connect(database) as connection:
        connection.execute("ATTACH ? AS staged", (str(staged / DATABASE),))
        connection.execute("BEGIN IMMEDIATE")  # from here on, nothing is saved that `keep` lacks
        if keep:
            back_up(database, keep)
        # An old backup must not bring back a removed user or an old password.
        has_users = bool(connection.execute("SELECT 1 FROM main.users").fetchall())
        left = {"migrations", *(_ACCOUNTS if has_users else _ACCOUNTS[1:])}
        _copy_tables(connection, {name for (name,) in connection.execute(_TABLES)} - left)
        _reserve_numbers(connection)
        (restores,) = connection.execute("PRAGMA main.user_version").fetchone()
        connection.execute(f"PRAGMA main.user_version = {restores + 1}")  # see Database.restores
        folder = data_folder(database).resolve()
        with _moved(folder, staged / "replaced"), _moved(staged / DATA, folder):
            _commit(connection)
    return has_users


def _commit(connection: sqlite3.Connection) -> None:
    try:
        connection.execute("COMMIT")
    except (KeyboardInterrupt, SystemExit):
        if connection.in_transaction:  # else it came too late, and the folder must stay in step
            raise


def _copy_tables(connection: sqlite3.Connection, tables: set[str]) -> None:
    for table in tables:  # all of them first, for a trigger may delete from another
        connection.execute(f'DELETE FROM main."{table}"')
    for table in tables:
        names = connection.execute("SELECT name FROM pragma_table_info(?, 'main')", (table,))
        columns = ", ".join(f'"{name}"' for (name,) in names)
        connection.execute(
            f'INSERT INTO main."{table}" ({columns})'
            f' SELECT {columns} FROM staged."{table}" ORDER BY rowid'
        )


def _reserve_numbers(connection: sqlite3.Connection) -> None:
    """No number is given out twice: an open page or a printed report may still name it."""
    highest = connection.execute(
        "SELECT name, max(seq) FROM (SELECT * FROM main.sqlite_sequence"
        " UNION ALL SELECT * FROM staged.sqlite_sequence) GROUP BY name"
    ).fetchall()
    connection.execute("DELETE FROM main.sqlite_sequence")
    connection.executemany("INSERT INTO main.sqlite_sequence VALUES (?, ?)", highest)


@contextmanager
def _moved(source: Path, target: Path) -> Iterator[None]:
    """If it exists. It is moved back if the block raises."""
    if not source.exists():
        yield
        return
    source.rename(target)
    try:
        yield
    except BaseException:
        target.replace(source)
        raise


@contextmanager
def _set_aside(database: Path, folder: Path) -> Iterator[None]:
    """A damaged database cannot be backed up, so its files are kept as they are."""
    folder.mkdir()
    with ExitStack() as moves:
        logs = (database.with_name(database.name + ending) for ending in ("-wal", "-shm"))
        for path in (database, *logs, data_folder(database)):
            moves.enter_context(_moved(path, folder / path.name))
        yield


def _free_name(database: Path, ending: str) -> Path:
    stem = f"{database.name}.before-restore-{datetime.now():%Y%m%d-%H%M%S}"
    names = (f"{stem}-{number}" if number > 1 else stem for number in count(1))
    paths = (database.with_name(name + ending) for name in names)
    return next(path for path in paths if not path.exists())
