"""`spansage consult`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from spansage.cases import read_case
from spansage.cli import options
from spansage.cli.database_option import DEFAULT_DATABASE, Db
from spansage.cli.results import check_ending
from spansage.engine.errors import InputError, Place
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import as_written
from spansage.engine.text import Language, Text
from spansage.library import DEFAULT_KB, example_path, load_kb
from spansage.output import to_json, write_text
from spansage.render.terminal import TerminalReport, styled

if TYPE_CHECKING:
    from spansage.consulting.sitting import Sitting

UNNAMED = "Unnamed bridge"

_SAVED = Text(
    "Each answer is saved at once. To go on later: {command}",
    "回答はその都度保存されます。再開するには：{command}",
)


def register(app: typer.Typer) -> None:
    app.command()(consult)


def consult(
    case: Annotated[Path | None, typer.Argument(help="A case file to start from.")] = None,
    bridge: Annotated[str | None, typer.Option(help="The bridge to file it under.")] = None,
    span: Annotated[str, typer.Option(help="The span to file it under.")] = "1",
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
    from spansage.consulting.sitting import Sitting
    from spansage.storage.bridges import find_or_add_span
    from spansage.storage.database import Database

    check_ending(out, (".yaml", ".yml", ".html", ".json"))
    if sum(source is not None for source in (case, example, resume)) > 1:
        raise InputError("give only one of a case file, --example and --resume")
    if resume is not None and not db.exists():
        raise InputError("does not exist, so there is nothing to resume", Place(str(db)))
    knowledge = load_kb(kb or DEFAULT_KB)
    name, facts = _starting_point(example_path(example) if example else case, knowledge)
    with Database(db) as database:
        if resume is None:
            where = find_or_add_span(database, bridge or name, span)
            sitting = Sitting.start(database, where, knowledge, facts)
        else:
            sitting = Sitting.open(database, resume)
            if kb and knowledge.hash != sitting.kb.hash:
                sitting = sitting.rerun(knowledge)
        _hand_over(_converse(sitting, lang), as_json, out, lang)


def _starting_point(path: Path | None, kb: KnowledgeBase) -> tuple[str, dict[str, Any]]:
    if path is None:
        return UNNAMED, {}
    case = read_case(path, kb)
    if case.studies:
        message = "has studies, which a consultation would leave out; use spansage diagnose"
        raise InputError(message, Place(str(path)))
    return case.id, {name: as_written(kb.facts[name], a) for name, a in case.answers.items()}


def _converse(sitting: "Sitting", lang: Language) -> "Sitting":
    """The questions go to standard error, so that standard output holds only the result."""
    from spansage.consulting.dialogue import Dialogue, input_lines
    from spansage.consulting.wording import LEFT_BEHIND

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


def _hand_over(sitting: "Sitting", as_json: bool, out: Path | None, lang: Language) -> None:
    from spansage.consulting.exports import case_file, report

    result = sitting.diagnosis()
    if out and out.suffix.lower() == ".html":
        write_text(out, report(sitting, result, lang))
    elif out and out.suffix.lower() == ".json":
        write_text(out, to_json(result.to_dict(lang)))
    elif out:
        write_text(out, case_file(sitting, lang))
    if as_json:
        print(to_json(result.to_dict(lang)), end="")
    else:
        TerminalReport(options.console(), result, lang).summary()
