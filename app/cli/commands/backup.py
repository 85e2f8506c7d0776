"""`spansage backup` and `spansage restore`."""

from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from spansage.cli.database_option import DEFAULT_DATABASE, Db


def register(app: typer.Typer) -> None:
    app.command()(backup)
    app.command()(restore)


def backup(
    out: Annotated[
        Path | None,
        typer.Argument(help="A .zip file, or a folder. By default, it is named by the time."),
    ] = None,
    db: Annotated[Path, typer.Option(metavar="FILE", help="The database.")] = DEFAULT_DATABASE,
) -> None:
    """Back up the database and its data folder. The server may be running."""
    from spansage.backup.saving import back_up

    if out is None or out.is_dir():
        out = (out or Path()) / f"{db.stem}-{datetime.now():%Y%m%d-%H%M%S}.zip"
    print(f"Backed up {back_up(db, out)} to {out}")


def restore(
    backup: Annotated[Path, typer.Argument(help="A file made by spansage backup.")],
    db: Db = DEFAULT_DATABASE,
    check: Annotated[
        bool, typer.Option("--check", help="Only check the backup; change nothing.")
    ] = False,
) -> None:
    """Restore a backup, and keep what it replaces. The server may be running."""
    from spansage.backup import restoring

    found = restoring.check_backup(backup) if check else restoring.restore(backup, db)
    held = f"{found.contents}, as of {found.made_at}"
    print(f"{backup} is sound: {held}" if check else f"Restored {held}, to {db}")
    if found.was_damaged:
        print(f"The damaged database is kept in {found.kept_at}")
        print("If the server is running, restart it now: it still holds the damaged file.")
    elif found.kept_at:
        print(f"What was there before is kept in {found.kept_at}")
    if found.kept_users:
        print("The users and their passwords were left as they are.")
