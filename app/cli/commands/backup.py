"""`spansage backup` and `spansage restore`."""

from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from spansage.cli import options
from spansage.cli.options import DEFAULT_DATABASE, Db
from spansage.engine.text import Text

if TYPE_CHECKING:
    from spansage.storage.snapshots import BackupContents

_SOUND = Text(
    "{backup} is sound: {contents}, as of {made_at}",
    "{backup} は正常です（{made_at} 時点、{contents}）",
)
_RESTORED = Text(
    "Restored {contents}, as of {made_at}, to {db}",
    "{db} に復元しました（{made_at} 時点、{contents}）",
)
_DAMAGED = Text(
    "The damaged database is kept in {folder}\n"
    "If the server is running, restart it now: it still holds the damaged file.",
    "破損したデータベースは {folder} に保管しました。\n"
    "サーバーが起動中の場合は、破損したファイルを開いたままのため、すぐに再起動してください。",
)
_REPLACED = Text(
    "What was there before is kept in {folder}", "復元前のデータは {folder} に保管しました。"
)
_USERS_UNCHANGED = Text(
    "The users and their passwords were left as they are.",
    "ユーザーとパスワードは変更していません。",
)


def register(app: typer.Typer) -> None:
    """Add the two commands."""
    app.command()(backup)
    app.command()(restore)


def _contents_text(held: "BackupContents") -> Text:
    return Text(
        str(held), f"橋梁{held.bridges}件、診断{held.consultations}件、ファイル{held.files}件"
    )


def backup(
    out: Annotated[
        Path | None,
        typer.Argument(help="A .zip file, or a folder. By default, it is named by the time."),
    ] = None,
    db: Annotated[Path, typer.Option(metavar="FILE", help="The database.")] = DEFAULT_DATABASE,
    lang: options.Lang = "en",
) -> None:
    """Back up the database and its data folder. The server may be running."""
    from spansage.backup.saving import back_up

    if out is None or out.is_dir():
        out = (out or Path()) / f"{db.stem}-{datetime.now():%Y%m%d-%H%M%S}.zip"
    done = Text("Backed up {contents} to {out}", "{out} にバックアップしました（{contents}）")
    print(done.format(contents=_contents_text(back_up(db, out)), out=out)[lang])


def restore(
    backup: Annotated[Path, typer.Argument(help="A file made by spansage backup.")],
    db: Db = DEFAULT_DATABASE,
    check: Annotated[
        bool, typer.Option("--check", help="Only check the backup; change nothing.")
    ] = False,
    lang: options.Lang = "en",
) -> None:
    """Restore a backup, and keep what it replaces. The server may be running."""
    from spansage.backup import restoring

    found = restoring.check_backup(backup) if check else restoring.restore(backup, db)
    lines = [_SOUND if check else _RESTORED]
    if found.was_damaged or found.kept_at:
        lines.append(_DAMAGED if found.was_damaged else _REPLACED)
    if found.kept_users:
        lines.append(_USERS_UNCHANGED)
    values = {"backup": backup, "db": db, "contents": _contents_text(found.contents)}
    values |= {"made_at": found.made_at, "folder": found.kept_at}
    print("\n".join(line.format(**values)[lang] for line in lines))
