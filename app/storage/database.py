"""The SQLite file: its connections, transactions and versioned schema."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any, Self

from spansage.engine.errors import InputError, Place
from spansage.storage.errors import NotFound, Unavailable

MIGRATIONS = Path(__file__).with_name("migrations")  # NNN_name.sql; numbers may be skipped
APPLICATION_ID = int.from_bytes(b"Span")
LOCK_WAIT_S = 30


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


def data_folder(database_file: Path) -> Path:
    """It holds what is not in the database, and is backed up with it."""
    return database_file.with_name(f"{database_file.name}.data")


class Database:
    """Safe to share between threads. A write is on the disk when its block ends."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._idle: SimpleQueue[sqlite3.Connection] = SimpleQueue()
        self._writing = threading.Lock()  # SQLite's own wait for a lock polls, and slowly
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            self._migrate()
        except (OSError, sqlite3.Error, InputError) as error:
            self.close()
            raise InputError(f"cannot be used as a database: {error}", Place(str(path))) from None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        with suppress(Empty):
            while True:
                self._idle.get_nowait().close()

    @property
    def restores(self) -> int:
        """It changes whenever a backup is restored over this file."""
        return self.rows("PRAGMA user_version")[0][0]

    def rows(self, query: str, *values: Any) -> list[sqlite3.Row]:
        with self._connection() as connection:
            return connection.execute(query, values).fetchall()

    def row(self, what: str, query: str, *values: Any) -> sqlite3.Row:
        """The first row. Without one, raises NotFound: "there is no `what`"."""
        with suppress(OverflowError):  # a number too large to be anything's id
            if found := self.rows(query, *values):
                return found[0]
        raise NotFound(f"there is no {what}")

    @contextmanager
    def write(self) -> Iterator[sqlite3.Connection]:
        """One transaction, undone if the block raises. Do not nest them."""
        try:
            with self._writing, self._connection() as connection, connection:
                connection.execute("BEGIN IMMEDIATE")
                yield connection
        except sqlite3.OperationalError as error:
            raise Unavailable(f"nothing was saved ({error})") from None

    @contextmanager
    def _connection(self) -> Iterator[sqlite3.Connection]:
        try:
            connection = self._idle.get_nowait()
        except Empty:
            connection = sqlite3.connect(
                self.path, LOCK_WAIT_S, isolation_level=None, check_same_thread=False
            )
            connection.row_factory = sqlite3.Row
            connection.executescript("PRAGMA foreign_keys = ON; PRAGMA synchronous = FULL")
        try:
            yield connection
        finally:
            self._idle.put(connection)

    def _migrate(self) -> None:
        is_ours = self.rows("PRAGMA application_id")[0][0] == APPLICATION_ID
        if not is_ours and self.rows("SELECT 1 FROM sqlite_master"):
            raise InputError("it belongs to another program")
        scripts = {int(path.name[:3]): path for path in MIGRATIONS.glob("[0-9][0-9][0-9]_*.sql")}
        with self.write() as connection:
            connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            connection.execute(
                "CREATE TABLE IF NOT EXISTS migrations (number INTEGER PRIMARY KEY, name, at)"
            )
            applied = dict(connection.execute("SELECT number, name FROM migrations").fetchall())
            if newer := [name for number, name in applied.items() if number not in scripts]:
                raise InputError(
                    f"it has a newer format ({', '.join(newer)}) than this Spansage; upgrade it"
                )
            for number in sorted(scripts.keys() - applied.keys()):
                for statement in _statements(scripts[number].read_text(encoding="utf-8")):
                    connection.execute(statement)
                connection.execute(
                    "INSERT INTO migrations VALUES (?, ?, ?)", (number, scripts[number].stem, now())
                )
        self.rows("PRAGMA journal_mode = WAL")


def _statements(script: str) -> Iterator[str]:
    """`executescript` would commit, and a migration must be applied whole or not at all."""
    statement = ""
    for line in script.splitlines(keepends=True):
        statement += line
        if sqlite3.complete_statement(statement):
            yield statement
            statement = ""
    yield statement
