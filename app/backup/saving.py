"""Making a backup. It only reads, so the server goes on answering and saving."""

import os
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from spansage.backup.archive import DATA, DATABASE, pack
from spansage.engine.errors import InputError, Place, error_text
from spansage.engine.text import Text
from spansage.io.output import atomic_write
from spansage.storage.database import data_folder
from spansage.storage.snapshots import BackupContents, DatabaseError, count_contents, take_snapshot

_MAX_ATTEMPTS = 5
_UNREADABLE = Text("cannot be read: ", "読み込めません：")
_NO_DATABASE = Text(
    "there is no such database; name it with --db",
    "データベースがありません。--db で指定してください",
)
_BAD_NAME = Text(
    "a backup needs a name of its own that ends in .zip",
    "バックアップには、.zip で終わる専用のファイル名を指定してください",
)
_IN_DATA_FOLDER = Text(
    "a backup cannot be kept inside the data folder",
    "バックアップはデータフォルダーの中には保存できません",
)
_CHANGING = Text(
    "its files keep changing; try again shortly",
    "ファイルが更新され続けています。少し待ってからやり直してください",
)


def back_up(database: Path, out: Path) -> BackupContents:
    """Write a backup to `out`, whole or not at all. A damaged database is refused."""
    if not database.is_file():
        raise InputError(_NO_DATABASE, Place(str(database)))
    folder = data_folder(database).resolve()
    if out.suffix.lower() != ".zip" or out.resolve() == database.resolve():
        raise InputError(_BAD_NAME, Place(str(out)))
    if out.resolve().is_relative_to(folder):
        raise InputError(_IN_DATA_FOLDER, Place(str(out)))
    with (
        atomic_write(out) as draft,
        TemporaryDirectory(prefix=".backup-", dir=draft.parent) as scratch,
    ):
        for _ in range(_MAX_ATTEMPTS):
            if saved := _attempt(database, folder, Path(scratch, DATABASE), draft):
                return saved
        raise InputError(_CHANGING, Place(str(folder)))


def _attempt(database: Path, folder: Path, snapshot: Path, draft: Path) -> BackupContents | None:
    """Write the backup to `draft`. Return None if the data folder changed meanwhile."""
    before = _listing(folder)
    try:
        take_snapshot(database, snapshot)
    except (DatabaseError, InputError) as error:
        message = Text("was not backed up: ", "バックアップできませんでした：") + error_text(error)
        raise InputError(message, Place(str(database))) from None
    files = {f"{DATA}/{path.relative_to(folder).as_posix()}": path for path in before}
    try:
        pack(draft, files | {DATABASE: snapshot})
    except OSError as error:
        if error.filename is None or Path(error.filename) not in before:
            raise
        if isinstance(error, FileNotFoundError):
            return None
        raise InputError(_UNREADABLE + error_text(error), Place(error.filename)) from None
    with draft.open("rb+") as written:
        os.fsync(written.fileno())
    return count_contents(snapshot, len(files)) if _listing(folder) == before else None


def _listing(folder: Path) -> dict[Path, tuple[int, int]]:
    """Return each file's size and time of change."""

    def refuse(error: OSError) -> None:
        if not isinstance(error, FileNotFoundError):
            raise InputError(_UNREADABLE + error_text(error), Place(str(error.filename)))

    listing = {}
    for parent, _, names in os.walk(folder, onerror=refuse, followlinks=True):
        for path in (Path(parent, name) for name in sorted(names)):
            with suppress(FileNotFoundError):
                status = path.stat()
                listing[path] = (status.st_size, status.st_mtime_ns)
    return listing
