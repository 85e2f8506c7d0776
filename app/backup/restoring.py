"""Putting a backup in place. It is checked first, and what it replaces is kept."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from datetime import datetime
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from spansage.backup.archive import DATA, DATABASE, unpack
from spansage.backup.saving import back_up
from spansage.engine.errors import InputError, Place, error_text
from spansage.engine.text import Text
from spansage.storage import snapshots
from spansage.storage.database import Database, data_folder

_NOT_RESTORED = Text(
    "was left as it was ({cause}); if the server is running, stop it and try again",
    "復元せず、元のままにしました（{cause}）。サーバーが動作中であれば、停止してからやり直してください",
)


class RestoreResult(NamedTuple):
    """What a backup holds, and what became of the data that it replaced."""

    made_at: str
    contents: snapshots.BackupContents
    kept_at: Path | None = None  # what was there before: a backup, or a folder of damaged files
    was_damaged: bool = False
    kept_users: bool = False


def check_backup(path: Path) -> RestoreResult:
    """Check a backup and return what it holds, without restoring it."""
    with TemporaryDirectory(prefix="spansage-") as scratch:
        return _unpacked(path, Path(scratch))


def restore(path: Path, database: Path) -> RestoreResult:
    """Restore a backup over a database, and keep a copy of what it replaces."""
    try:
        database.parent.mkdir(parents=True, exist_ok=True)
        # Beside the data folder, so that its successor is put in place by renaming.
        beside = data_folder(database).resolve().parent
        with TemporaryDirectory(prefix=".restore-", dir=beside) as scratch:
            return _put_in_place(_unpacked(path, Path(scratch)), Path(scratch), database)
    except (OSError, snapshots.DatabaseError) as error:
        raise InputError(
            _NOT_RESTORED.format(cause=error_text(error)), Place(str(database))
        ) from None


def _unpacked(path: Path, staged: Path) -> RestoreResult:
    manifest = unpack(path, staged)
    (staged / DATA).mkdir(exist_ok=True)
    try:
        snapshots.check_database(staged / DATABASE)
        Database(staged / DATABASE).close()  # upgrades an older one, and refuses a newer
        held = snapshots.count_contents(staged / DATABASE, len(manifest.files) - 1)
    except (InputError, snapshots.DatabaseError) as error:
        cause = error.faults[0].text if isinstance(error, InputError) else error_text(error)
        raise InputError(cause, Place(str(path))) from None
    return RestoreResult(manifest.made_at, held)


def _put_in_place(restored: RestoreResult, staged: Path, database: Path) -> RestoreResult:
    has_data = database.exists() and database.stat().st_size > 0
    try:
        if has_data:
            snapshots.check_database(database)
    except snapshots.DamagedDatabase:
        kept_at = _free_name(database, "")
        with _set_aside(database, kept_at):
            _replace(staged, database, None)
        return restored._replace(kept_at=kept_at, was_damaged=True)
    except InputError as error:
        message = Text("was left as it was: ", "復元せず、元のままにしました：") + error_text(error)
        raise InputError(message, Place(str(database))) from None
    keep = _free_name(database, ".zip") if has_data or data_folder(database).exists() else None
    return restored._replace(kept_at=keep, kept_users=_replace(staged, database, keep))


def _replace(staged: Path, database: Path, keep: Path | None) -> bool:
    """Replace the records and the folder together. Return whether the users were kept."""
    with snapshots.restore_transaction(database, staged / DATABASE) as connection:
        if keep:  # writers are locked out, so this backup misses nothing
            back_up(database, keep)
        has_users = snapshots.replace_records(connection)
        folder = data_folder(database).resolve()
        with _moved(folder, staged / "replaced"), _moved(staged / DATA, folder):
            snapshots.commit(connection)
    return has_users


@contextmanager
def _moved(source: Path, target: Path) -> Iterator[None]:
    """Move `source`, if it exists, and move it back if the block raises."""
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
    """Move the files of a damaged database to `folder`, since they cannot be backed up."""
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
