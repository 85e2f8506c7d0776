"""`spansage consult`."""

import sys
from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from spansage.cases import Case, named_kb, read_case
from spansage.cli import options
from spansage.cli.options import DEFAULT_DATABASE, Db
from spansage.cli.results import check_ending, write_result
from spansage.engine.errors import InputError, Place
from spansage.engine.reading.answers import as_written
from spansage.engine.text import Language, Text
from spansage.io.output import to_json, write_text
from spansage.library import DEFAULT_KB, example_path, load_kb
from spansage.render.terminal import TerminalReport, styled

if TYPE_CHECKING:
    from spansage.consultation.consultation import Consultation
    from spansage.storage.database import Database
    from spansage.storage.records.bridges import Span

_SAVED = Text(
    "Each answer is saved at once. To go on later: {command}",
    "回答はその都度保存されます。再開するには：{command}",
)
_RUNNING = Text("Running the studies of the case…", "入力データに含まれる解析を実行しています…")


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
            help=f"The rules; by default the case's `kb`, or {DEFAULT_KB}. "
            "With --resume, run it again under these.",
        ),
    ] = None,
    db: Db = DEFAULT_DATABASE,
    example: options.Example = None,
    as_json: options.Json = False,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write a case (.yaml), a report (.html) or .json."),
    ] = None,
    appendix: Annotated[
        bool, typer.Option("--appendix", help="Add every fact and rule to the report.")
    ] = False,
    lang: options.Lang = "en",
) -> None:
    """Reach a diagnosis by answering questions, typed or piped."""
    from spansage.consultation.consultation import Consultation, check_dates
    from spansage.consultation.scope import span_name
    from spansage.storage.database import Database
    from spansage.storage.records.bridges import find_or_add_span

    check_ending(out, (".yaml", ".yml", ".html", ".json"))
    if sum(source is not None for source in (case, example, resume)) > 1:
        raise InputError(
            Text(
                "give only one of a case file, --example and --resume",
                "入力データのファイル、--example、--resume は、どれか1つだけ指定してください",
            )
        )
    if resume is not None and inspected_on:
        raise InputError(
            Text(
                "a stored consultation keeps its date; correct it on its result page",
                "保存済みの診断の点検日はここでは変更できません。診断結果のページで訂正してください",
            )
        )
    if resume is not None and not db.exists():
        raise InputError(
            Text(
                "does not exist, so there is nothing to resume",
                "ファイルが存在しないため、再開できる診断がありません",
            ),
            Place(str(db)),
        )
    path = example_path(example) if example else case
    knowledge = load_kb(kb or (path and named_kb(path)) or DEFAULT_KB)
    read = read_case(path, knowledge) if path else Case("Unnamed bridge", {})
    day = inspected_on.date() if inspected_on else None
    check_dates(day, read.answers)
    with Database(db) as database:
        if resume is None:
            stored_span = find_or_add_span(database, bridge or read.id, span_name(span, knowledge))
            if path and read.studies:
                _run_studies(database, stored_span, read, path, day, lang)
            facts = {n: as_written(knowledge.facts[n], a) for n, a in read.answers.items()}
            consultation = Consultation.start(
                database, stored_span, knowledge, facts, inspected_on=day
            )
        else:
            consultation = Consultation.open(database, resume)
            if kb and knowledge.hash != consultation.kb.hash:
                consultation = consultation.rerun(knowledge)
        _deliver(_converse(consultation, lang), as_json, out, lang, appendix)


def _run_studies(
    database: "Database", span: "Span", case: Case, path: Path, day: date | None, lang: Language
) -> None:
    """Run the case's studies, and store them with the span as the browser does."""
    from spansage.consultation.dates import year_inspected
    from spansage.maintenance.studies.running import runs_of_case
    from spansage.storage.days import latest_day
    from spansage.storage.records.studies import add_run

    console = options.console(stderr=True)
    console.print(styled(_RUNNING[lang], "dim"))
    tested_on = min(str(day or year_inspected(case.answers) or date.today()), str(latest_day()))
    for run in runs_of_case(case, path):
        add_run(database, span.id, run, tested_on)
        if run.result.failure:
            console.print(styled(f"{run.result.name}: {run.result.failure[lang]}", "yellow"))


def _converse(consultation: "Consultation", lang: Language) -> "Consultation":
    """Ask the questions on standard error, so that standard output holds only the result."""
    from spansage.consultation.dialogue import Dialogue, input_lines
    from spansage.consultation.wording import LEFT_BEHIND

    console, path = options.console(stderr=True), consultation.database.path
    command = f"spansage consult --resume {consultation.record.id}"
    command += "" if path == DEFAULT_DATABASE else f' --db "{path}"'
    console.print(styled(consultation.record.case_id, "bold"))
    console.print(styled(_SAVED.format(command=command)[lang]), soft_wrap=True)
    if lost := consultation.left_behind():
        console.print(styled(f"{LEFT_BEHIND[lang]}: {', '.join(lost)}", "yellow"))
    dialogue = Dialogue(consultation, console, lang, interactive=sys.stdin.isatty())
    dialogue.run(input_lines())
    return dialogue.consultation


def _deliver(
    consultation: "Consultation", as_json: bool, out: Path | None, lang: Language, appendix: bool
) -> None:
    from spansage.consultation.exports import case_file
    from spansage.maintenance.report import consultation_report

    result = consultation.diagnosis()
    if out and out.suffix.lower() in (".yaml", ".yml"):
        write_text(out, case_file(consultation, lang))
    else:
        write_result(
            out,
            lambda: consultation_report(consultation, result, lang, appendix=appendix),
            result.to_dict(lang),
        )
    if as_json:
        print(to_json(result.to_dict(lang)), end="")
    else:
        TerminalReport(options.console(), result, lang).summary()
    _print_span_status(consultation, result.verdict.class_, lang)


def _print_span_status(consultation: "Consultation", class_: str | None, lang: Language) -> None:
    """Print the span's status, if its history gives another class or a weight limit."""
    from spansage.maintenance.sources import stored_status
    from spansage.maintenance.wording import SPAN_STATUS

    status = stored_status(consultation.database, consultation.record)
    if status.verdict.class_ not in (None, class_) or status.weight_limit:
        lines = [f"{SPAN_STATUS[lang]}: {status.reason[lang]}"]
        lines += [action.title[lang] for action in status.urgent_actions]
        options.console(stderr=True).print(styled("\n".join(lines), "bold yellow"))
