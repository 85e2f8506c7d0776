"""Making a backup. It only reads, so the server goes on answering and saving."""

import os
import sqlite3
from contextlib import closing, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from spansage.backup.archive import DATA, DATABASE, pack
from spansage.engine.errors import InputError, Place
from spansage.io.output import atomic_write
from spansage.storage.database import APPLICATION_ID, LOCK_WAIT_S, data_folder

ATTEMPTS = 5


class Damaged(InputError):
    """SQLite finds the file unsound."""


class Contents(NamedTuple):
    bridges: int
    consultations: int
    files: int

    def __str__(self) -> str:
        counts = self._asdict().items()
        return ", ".join(f"{n:,} {name[:-1] if n == 1 else name}" for name, n in counts)


def connect(path: Path) -> closing[sqlite3.Connection]:
    """Not as `Database` does, which would upgrade the file under an older server."""
    return closing(sqlite3.connect(path, LOCK_WAIT_S, isolation_level=None))


def check_database(path: Path) -> None:
    try:
        with connect(path) as connection:
            (verdict,) = connection.execute("PRAGMA integrity_check(1)").fetchone()
            (owner,) = connection.execute("PRAGMA application_id").fetchone()
    except sqlite3.OperationalError as error:
        raise InputError(f"the database cannot be read ({error})") from None
    except (sqlite3.DatabaseError, UnicodeDecodeError) as error:
        verdict = str(error)
    if verdict != "ok":
        raise Damaged(f"the database is damaged ({' '.join(verdict.split())})")
    if owner != APPLICATION_ID:
        raise InputError("the database is not one of Spansage's")


def contents(database: Path, files: int) -> Contents:
    query = "SELECT (SELECT count(*) FROM bridges), (SELECT count(*) FROM consultations), ?"
    with connect(database) as connection:
        return Contents(*connection.execute(query, (files,)).fetchone())


def back_up(database: Path, out: Path) -> Contents:
    """`out` is written whole or not at all, and never from a damaged database."""
    if not database.is_file():
        raise InputError("there is no such database; name it with --db", Place(str(database)))
    folder = data_folder(database).resolve()
    if out.suffix.lower() != ".zip" or out.resolve() == database.resolve():
        raise InputError("a backup needs a name of its own that ends in .zip", Place(str(out)))
    if out.resolve().is_relative_to(folder):
        raise InputError("a backup cannot be kept inside the data folder", Place(str(out)))
    with (
        atomic_write(out) as draft,
        TemporaryDirectory(prefix=".backup-", dir=draft.parent) as scratch,
    ):
        for _ in range(ATTEMPTS):
            if saved := _attempt(database, folder, Path(scratch, DATABASE), draft):
                return saved
        raise InputError("its files keep changing; try again shortly", Place(str(folder)))


def _attempt(database: Path, folder: Path, snapshot: Path, draft: Path) -> Contents | None:
    """None if the folder changed meanwhile, for then it and the snapshot may not agree."""
    before = _listing(folder)
    _take_snapshot(database, snapshot)
    files = {f"{DATA}/{path.relative_to(folder).as_posix()}": path for path in before}
    try:
        pack(draft, files | {DATABASE: snapshot})
    except OSError as error:
        if error.filename is None or Path(error.filename) not in before:
            raise
        if isinstance(error, FileNotFoundError):
            return None
        raise InputError(f"cannot be read: {error.strerror}", Place(error.filename)) from None
    with draft.open("rb+") as written:
        os.fsync(written.fileno())
    return contents(snapshot, len(files)) if _listing(folder) == before else None


def _take_snapshot(database: Path, snapshot: Path) -> None:
    try:
        with connect(database) as source, connect(snapshot) as target:
            source.backup(target)
        check_database(snapshot)
    except (sqlite3.Error, InputError) as error:
        raise InputError(f"was not backed up: {error}", Place(str(database))) from None


def _listing(folder: Path) -> dict[Path, tuple[int, int]]:
    """Each file's size and time of change."""

    def refuse(error: OSError) -> None:
        if not isinstance(error, FileNotFoundError):
            raise InputError(f"cannot be read: {error.strerror}", Place(str(error.filename)))

    listing = {}
    for parent, _, names in os.walk(folder, onerror=refuse, followlinks=True):
        for path in (Path(parent, name) for name in sorted(names)):
            with suppress(FileNotFoundError):
                status = path.stat()
                listing[path] = (status.st_size, status.st_mtime_ns)
    return listing
