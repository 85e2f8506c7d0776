"""`spansage cycle`."""

from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from spansage.cases import named_kb, read_case
from spansage.cli import options
from spansage.cli.options import DEFAULT_DATABASE
from spansage.cli.results import check_ending, deliver
from spansage.engine.errors import InputError, Place
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text
from spansage.library import DEFAULT_KB, example_path, load_kb

if TYPE_CHECKING:
    from spansage.maintenance.history import SpanHistory


def cycle(
    case: Annotated[Path | None, typer.Argument(help="A case file, with any studies.")] = None,
    bridge: Annotated[str | None, typer.Option(help="A stored bridge, in place of a file.")] = None,
    span: Annotated[
        str | None,
        typer.Option(help="Its span. By default the whole bridge, if it was judged so, or else 1."),
    ] = None,
    db: Annotated[
        Path, typer.Option(metavar="FILE", help="The database that holds the bridge.")
    ] = DEFAULT_DATABASE,
    as_of: Annotated[
        datetime | None,
        typer.Option(
            formats=["%Y-%m-%d"], metavar="DATE", help="Judge what is overdue on this day."
        ),
    ] = None,
    kb: Annotated[
        str | None,
        typer.Option(
            metavar="NAME_OR_FOLDER",
            help="A shipped knowledge base, or a folder. By default the case's `kb`, or rc_bridge.",
        ),
    ] = None,
    example: options.Example = None,
    as_json: options.Json = False,
    out: options.Out = None,
    lang: options.Lang = "en",
) -> None:
    """Show the timeline of a span or a bridge, and its next action with the date."""
    from spansage.maintenance.sources import case_history
    from spansage.maintenance.timeline import Timeline

    if sum(source is not None for source in (case, example, bridge)) != 1:
        raise InputError(
            Text(
                "name one case file or --bridge, or try --example kashitani",
                "入力データか --bridge を1つ指定してください（例題：--example kashitani）",
            )
        )
    check_ending(out)
    if bridge is None:
        path = case or example_path(example or "")
        knowledge = load_kb(kb or named_kb(path) or DEFAULT_KB)
        read = read_case(path, knowledge)
        name, history = read.id, case_history(knowledge, read)
    else:
        name, history = _stored(db, bridge, span, load_kb(kb or DEFAULT_KB))
    timeline = Timeline.of(history, as_of.date() if as_of else date.today())
    data = timeline.to_dict(name, lang)
    deliver(timeline.document(name), data, as_json=as_json, out=out, lang=lang)


def _stored(
    db: Path, bridge: str, span: str | None, kb: KnowledgeBase
) -> tuple[str, "SpanHistory"]:
    from spansage.maintenance.sources import stored_histories
    from spansage.storage.database import Database
    from spansage.storage.errors import NotFound
    from spansage.storage.records.bridges import WHOLE_BRIDGE, find_span

    if not db.exists():
        raise InputError(
            Text(
                "does not exist; name the database with --db",
                "ファイルが存在しません。--db でデータベースを指定してください",
            ),
            Place(str(db)),
        )
    with Database(db) as database:
        try:
            found = find_span(database, bridge, span or WHOLE_BRIDGE)
        except NotFound:
            found = find_span(database, bridge, span or "1")
        name = bridge if found.is_whole_bridge else f"{bridge} / {found.name}"
        return name, stored_histories(database, found.bridge_id, kb)[found.id]
