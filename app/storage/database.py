"""The SQLite file: its connections, transactions and versioned schema."""

import sqlite3
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any, Self

from spansage.engine.errors import InputError, Place, error_text
from spansage.engine.text import Text
from spansage.storage.errors import NotFound, Unavailable

MIGRATIONS = Path(__file__).with_name("migrations")  # NNN_name.sql; numbers may be skipped
APPLICATION_ID = int.from_bytes(b"Span")
LOCK_WAIT_S = 30

Write = Callable[[sqlite3.Connection], None]


def now() -> str:
    """Return the present time in UTC, as it is stored."""
    return datetime.now(UTC).isoformat(timespec="seconds")


def data_folder(database_file: Path) -> Path:
    """Return the folder for what is not in the database. It is backed up with the database."""
    return database_file.with_name(f"{database_file.name}.data")


class Database:
    """An open database, which threads may share. A write is on the disk when its block ends."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._idle: SimpleQueue[sqlite3.Connection] = SimpleQueue()
        self._writing = threading.Lock()  # SQLite's own wait for a lock polls, and slowly
        self._grouped: SimpleQueue[tuple[Write, Future[None]]] = SimpleQueue()
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            self._migrate()
        except (OSError, sqlite3.Error, InputError) as error:
            self.close()
            message = Text("cannot be used as a database: ", "データベースとして使用できません：")
            raise InputError(message + error_text(error), Place(str(path))) from None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the connections that are not in use."""
        with suppress(Empty):
            while True:
                self._idle.get_nowait().close()

    @property
    def restores(self) -> int:
        """The number of times that a backup has been restored over this file."""
        return self.rows("PRAGMA user_version")[0][0]

    def rows(self, query: str, *values: Any) -> list[sqlite3.Row]:
        """Return all the rows of a query."""
        with self._connection() as connection:
            return connection.execute(query, values).fetchall()

    def row(self, what: Text, query: str, *values: Any) -> sqlite3.Row:
        """Return the first row of a query. Without one, raise NotFound for `what`."""
        with suppress(OverflowError):  # a number too large to be anything's id
            if found := self.rows(query, *values):
                return found[0]
        raise NotFound(Text("there is no {what}", "{what}は存在しません").format(what=what))

    @contextmanager
    def read(self) -> Iterator[sqlite3.Connection]:
        """Open a transaction in which every query sees the same state."""
        with self._connection() as connection, connection:
            connection.execute("BEGIN")
            yield connection

    def execute(self, statement: str, *values: Any) -> None:
        """Run one statement that writes, in a transaction of its own."""
        with self.write() as connection:
            connection.execute(statement, values)

    @contextmanager
    def write(self) -> Iterator[sqlite3.Connection]:
        """Open a transaction, which is rolled back if the block raises. Do not nest them."""
        with self._writing, self._transaction() as connection:
            yield connection

    def write_in_group(self, write: Write) -> None:
        """Run `write` atomically, and share one commit with the others that are waiting.

        It is on the disk when this returns. It may run in another thread, and must use only the
        connection that it is given.
        """
        outcome: Future[None] = Future()
        self._grouped.put((write, outcome))
        with self._writing:
            if not outcome.done():
                self._commit_group([self._grouped.get() for _ in range(self._grouped.qsize())])
        outcome.result()

    def _commit_group(self, group: list[tuple[Write, Future[None]]]) -> None:
        try:
            with self._transaction() as connection:
                for write, _ in group:
                    write(connection)
        except BaseException as error:  # nothing was saved, and each must be told
            if len(group) > 1 and not isinstance(error, Unavailable | KeyboardInterrupt):
                for each in group:  # so that one's failure is not everyone's
                    self._commit_group([each])
            else:
                for _, outcome in group:
                    outcome.set_exception(error)
        else:
            for _, outcome in group:
                outcome.set_result(None)

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        try:
            with self._connection() as connection, connection:
                connection.execute("BEGIN IMMEDIATE")
                yield connection
        except sqlite3.OperationalError as error:
            raise Unavailable(
                Text(f"nothing was saved ({error})", f"保存できませんでした（{error}）")
            ) from None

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

    @contextmanager
    def _without_foreign_keys(self) -> Iterator[None]:
        """Let a migration rebuild a table without a cascade. There is only one connection yet."""
        self.rows("PRAGMA foreign_keys = OFF")
        try:
            yield
        finally:
            self.rows("PRAGMA foreign_keys = ON")

    def _migrate(self) -> None:
        is_ours = self.rows("PRAGMA application_id")[0][0] == APPLICATION_ID
        if not is_ours and self.rows("SELECT 1 FROM sqlite_master"):
            raise InputError(Text("it belongs to another program", "他のプログラムのファイルです"))
        scripts = {int(path.name[:3]): path for path in MIGRATIONS.glob("[0-9][0-9][0-9]_*.sql")}
        with self._without_foreign_keys(), self.write() as connection:
            connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            connection.execute(
                "CREATE TABLE IF NOT EXISTS migrations (number INTEGER PRIMARY KEY, name, at)"
            )
            applied = dict(connection.execute("SELECT number, name FROM migrations").fetchall())
            if newer := ", ".join(applied[number] for number in applied if number not in scripts):
                raise InputError(
                    Text(
                        f"it has a newer format ({newer}) than this Spansage; upgrade it",
                        f"新しい形式（{newer}）です。Spansage を更新してください",
                    )
                )
            for number in sorted(scripts.keys() - applied.keys()):
                for statement in _statements(scripts[number].read_text(encoding="utf-8")):
                    connection.execute(statement)
                connection.execute(
                    "INSERT INTO migrations VALUES (?, ?, ?)", (number, scripts[number].stem, now())
                )
        self.rows("PRAGMA journal_mode = WAL")


def _statements(script: str) -> Iterator[str]:
    """Split a script. `executescript` would commit, and a migration must be atomic."""
    statement = ""
    for line in script.splitlines(keepends=True):
        statement += line
        if sqlite3.complete_statement(statement):
            yield statement
            statement = ""
    yield statement
