"""`spansage consult`."""

import sys
from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from spansage.cases import Case, read_case
from spansage.cli import options
from spansage.cli.database_option import DEFAULT_DATABASE, Db
from spansage.cli.results import check_ending
from spansage.engine.errors import InputError, Place
from spansage.engine.reading.answers import as_written
from spansage.engine.text import Language, Text
from spansage.io.output import to_json, write_text
from spansage.library import DEFAULT_KB, example_path, load_kb
from spansage.render.terminal import TerminalReport, styled

if TYPE_CHECKING:
    from spansage.consultation.consultation import Consultation
    from spansage.storage.bridges import Span
    from spansage.storage.database import Database

UNNAMED = "Unnamed bridge"

_SAVED = Text(
    "Each answer is saved at once. To go on later: {command}",
    "回答はその都度保存されます。再開するには：{command}",
)
_RUNNING = Text("Running the studies of the case…", "ケースの解析を実行しています…")


def register(app: typer.Typer) -> None:
    app.command()(consult)


def consult(
    case: Annotated[Path | None, typer.Argument(help="A case file to start from.")] = None,
    bridge: Annotated[str | None, typer.Option(help="The bridge to file it under.")] = None,
    span: Annotated[str, typer.Option(help="The span to file it under.")] = "1",
    inspected_on: Annotated[
        datetime | None,
        typer.Option(formats=["%Y-%m-%d"], metavar="DATE", help="The date to file it under."),
    ] = None,
    resume: Annotated[
        int | None, typer.Option(metavar="NUMBER", help="Go on with a stored consultation.")
    ] = None,
    kb: Annotated[
        str | None,
        typer.Option(
            metavar="NAME_OR_FOLDER",
            help=f"The rules; by default {DEFAULT_KB}. With --resume, run it again under these.",
        ),
    ] = None,
    db: Db = DEFAULT_DATABASE,
    example: options.Example = None,
    as_json: options.Json = False,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write a case (.yaml), a report (.html) or .json."),
    ] = None,
    lang: options.Lang = "en",
) -> None:
    """Reach a diagnosis by answering questions, typed or piped."""
    from spansage.consultation.consultation import Consultation, check_dates
    from spansage.storage.bridges import find_or_add_span
    from spansage.storage.database import Database

    check_ending(out, (".yaml", ".yml", ".html", ".json"))
    if sum(source is not None for source in (case, example, resume)) > 1:
        raise InputError("give only one of a case file, --example and --resume")
    if resume is not None and inspected_on:
        raise InputError("a stored consultation keeps its date; correct it on its result page")
    if resume is not None and not db.exists():
        raise InputError("does not exist, so there is nothing to resume", Place(str(db)))
    knowledge = load_kb(kb or DEFAULT_KB)
    path = example_path(example) if example else case
    read = read_case(path, knowledge) if path else Case(UNNAMED, {})
    day = inspected_on.date() if inspected_on else None
    check_dates(day, read.answers)
    with Database(db) as database:
        if resume is None:
            where = find_or_add_span(database, bridge or read.id, span)
            if path and read.studies:
                _run_studies(database, where, read, path, day, lang)
            facts = {n: as_written(knowledge.facts[n], a) for n, a in read.answers.items()}
            sitting = Consultation.start(database, where, knowledge, facts, inspected_on=day)
        else:
            sitting = Consultation.open(database, resume)
            if kb and knowledge.hash != sitting.kb.hash:
                sitting = sitting.rerun(knowledge)
        _hand_over(_converse(sitting, lang), as_json, out, lang)


def _run_studies(
    database: "Database", span: "Span", case: Case, path: Path, day: date | None, lang: Language
) -> None:
    """They are kept with the span, as if they had been attached in the browser."""
    from spansage.consultation.dates import year_inspected
    from spansage.maintenance.studies.running import runs_of_case
    from spansage.storage.days import latest_day
    from spansage.storage.studies import add_run

    console = options.console(stderr=True)
    console.print(styled(_RUNNING[lang], "dim"))
    tested_on = min(str(day or year_inspected(case.answers) or date.today()), str(latest_day()))
    for run in runs_of_case(case, path):
        add_run(database, span.id, run, tested_on)
        if run.result.failure:
            console.print(styled(f"{run.result.name}: {run.result.failure}", "yellow"))


def _converse(sitting: "Consultation", lang: Language) -> "Consultation":
    """The questions go to standard error, so that standard output holds only the result."""
    from spansage.consultation.dialogue import Dialogue, input_lines
    from spansage.consultation.wording import LEFT_BEHIND

    console, path = options.console(stderr=True), sitting.database.path
    command = f"spansage consult --resume {sitting.record.id}"
    command += "" if path == DEFAULT_DATABASE else f' --db "{path}"'
    console.print(styled(sitting.record.case_id, "bold"))
    console.print(styled(_SAVED.format(command=command)[lang]), soft_wrap=True)
    if lost := sitting.left_behind():
        console.print(styled(f"{LEFT_BEHIND[lang]}: {', '.join(lost)}", "yellow"))
    dialogue = Dialogue(sitting, console, lang, typed=sys.stdin.isatty())
    dialogue.run(input_lines())
    return dialogue.sitting


def _hand_over(sitting: "Consultation", as_json: bool, out: Path | None, lang: Language) -> None:
    from spansage.consultation.exports import case_file
    from spansage.maintenance.report import consultation_report

    result = sitting.diagnosis()
    if out and out.suffix.lower() == ".html":
        write_text(out, consultation_report(sitting, result, lang))
    elif out and out.suffix.lower() == ".json":
        write_text(out, to_json(result.to_dict(lang)))
    elif out:
        write_text(out, case_file(sitting, lang))
    if as_json:
        print(to_json(result.to_dict(lang)), end="")
    else:
        TerminalReport(options.console(), result, lang).summary()
    _tell_standing(sitting, result.verdict.class_, lang)


def _tell_standing(sitting: "Consultation", class_: str | None, lang: Language) -> None:
    """Say so if the span's history gives it another class than this consultation does."""
    from spansage.maintenance.sources import stored_status
    from spansage.maintenance.wording import STANDING

    standing = stored_status(sitting.database, sitting.record)
    if standing.verdict.class_ not in (None, class_) or standing.weight_limit:
        lines = [f"{STANDING[lang]}: {standing.reason[lang]}"]
        lines += [action.title[lang] for action in standing.urgent_actions]
        options.console(stderr=True).print(styled("\n".join(lines), "bold yellow"))
