"""`spansage stock`: an owner's tracked bridges."""

import sys
from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from spansage.cli import options
from spansage.cli.options import DEFAULT_DATABASE, Db
from spansage.cli.results import WROTE, check_ending, deliver
from spansage.engine.errors import InputError, Place
from spansage.engine.text import Language, Text
from spansage.stock import words
from spansage.stock.choices import EXPORT_ENDINGS, Sort, StockSelection, View
from spansage.storage.database import Database

Yes = Annotated[bool, typer.Option("--yes", "-y", help="Go ahead without asking.")]

_NOT_WRITTEN = Text(
    "Nothing has been written. To import, add --yes.",
    "まだ書き込んでいません。取り込むには --yes を付けてください。",
)
_NOT_YET = Text("Nothing has been written yet.", "まだ書き込んでいません。")
_IMPORT = Text("Import?", "取り込みますか？")
_IMPORTED = Text(
    "Imported, as number {number}. `spansage stock undo` takes it back.",
    "取り込みました（取込 {number}）。`spansage stock undo` で取り消せます。",
)
_UNDO = Text("Undo the import of {name} ({at})?", "{name} の取込（{at}）を取り消しますか？")
_NOT_UNDONE = Text(
    "Nothing was undone. To undo the import of {name}, add --yes.",
    "取り消していません。{name} の取込を取り消すには --yes を付けてください。",
)
_NO_IMPORT = Text("there is no import to undo", "取り消せる取込がありません")
_NO_DATABASE = Text(
    "does not exist; import a list first, or name the database with --db",
    "ファイルが存在しません。先に一覧表を取り込むか、--db でデータベースを指定してください",
)


def register(app: typer.Typer) -> None:
    """Add the group of commands."""
    group = typer.Typer(no_args_is_help=True, help="Keep an owner's bridges, from its own list.")
    group.command("import")(import_list)
    for command in (undo, due, export):
        group.command()(command)
    app.add_typer(group, name="stock")


def _existing(db: Path) -> Database:
    if not db.exists():
        raise InputError(_NO_DATABASE, Place(str(db)))
    return Database(db)


def _agrees(question: Text, lang: Language) -> bool:
    return sys.stdin.isatty() and typer.confirm(question[lang], err=True)


def import_list(
    files: Annotated[list[Path], typer.Argument(help="The list: CSV, Excel or JSON.")],
    mapping: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Says which column holds what.")
    ] = None,
    sheet: Annotated[str | None, typer.Option(help="The sheet of a workbook.")] = None,
    yes: Yes = False,
    db: Db = DEFAULT_DATABASE,
    as_json: options.Json = False,
    out: options.Out = None,
    lang: options.Lang = "en",
) -> None:
    """Show what is new, changed and gone in a list, and then import it."""
    from spansage.inventory.matching.matcher import remembered_mapping
    from spansage.inventory.register import read_register
    from spansage.stock.importing import import_register, preview_import
    from spansage.stock.preview import preview_data, preview_document
    from spansage.stock.refreshing import refresh_standings

    check_ending(out)
    name, asks = ", ".join(file.name for file in files), sys.stdin.isatty() and not (yes or as_json)
    with Database(db) as database:
        columns = mapping or remembered_mapping(database, files)
        listed = read_register(files, columns, sheet=sheet, lang=lang)
        if yes:
            number, plan = import_register(database, listed.bridges, name, "")
        else:
            number, plan = None, preview_import(database, listed.bridges)
        outcome = _IMPORTED.format(number=number) if number else _NOT_YET if asks else _NOT_WRITTEN
        document = preview_document(plan, listed, outcome if plan.changes else words.NO_CHANGE)
        data = preview_data(plan, listed, number, lang) if as_json or out else None
        deliver(document, data, as_json=as_json, out=out, lang=lang)
        if asks and plan.changes and _agrees(_IMPORT, lang):
            number, _ = import_register(database, listed.bridges, name, "", plan.digest)
            print(_IMPORTED.format(number=number)[lang])
        if number:
            refresh_standings(database)  # so that the first page need not


def undo(yes: Yes = False, db: Db = DEFAULT_DATABASE, lang: options.Lang = "en") -> None:
    """Undo the latest import. What engineers have added since is kept."""
    from spansage.storage.stock.imports import list_imports, undo_import

    with _existing(db) as database:
        latest = next((each for each in list_imports(database) if not each.undone_at), None)
        if latest is None:
            raise InputError(_NO_IMPORT)
        if yes or _agrees(_UNDO.format(name=latest.name, at=latest.at), lang):
            print(words.UNDONE.format(**undo_import(database, latest.id, "")._asdict())[lang])
        else:
            print(_NOT_UNDONE.format(name=latest.name)[lang])


def due(
    db: Db = DEFAULT_DATABASE,
    as_json: options.Json = False,
    out: options.Out = None,
    lang: options.Lang = "en",
) -> None:
    """Show what must be done this year."""
    from spansage.stock.opinions import read_all_remarks
    from spansage.stock.overview import overview_data, overview_document, stock_overview
    from spansage.stock.table import stock_snapshot

    check_ending(out)
    with _existing(db) as database:
        read_all_remarks(database)
        overview = stock_overview(stock_snapshot(database), date.today())
    data = overview_data(overview, lang)
    deliver(overview_document(overview), data, as_json=as_json, out=out, lang=lang)


def export(
    out: Annotated[Path, typer.Option(metavar="FILE", help="A .csv, .xlsx or .geojson file.")],
    show: Annotated[
        View, typer.Option(metavar="VIEW", help="Which bridges; see the docs.")
    ] = "all",
    search: Annotated[str, typer.Option(help="Words in the name, id, route or place.")] = "",
    sort: Annotated[Sort, typer.Option(metavar="KEY", help="The order of the rows.")] = "priority",
    db: Db = DEFAULT_DATABASE,
    lang: options.Lang = "en",
) -> None:
    """Write the bridges, with their present classes and due dates."""
    from spansage.stock.exports import write_stock
    from spansage.stock.opinions import read_all_remarks
    from spansage.stock.selection import selected_bridges

    check_ending(out, EXPORT_ENDINGS)
    with _existing(db) as database:
        read_all_remarks(database)
        write_stock(
            out, selected_bridges(database, StockSelection(show, q=search, sort=sort)), lang
        )
    print(WROTE.format(path=out)[lang])
