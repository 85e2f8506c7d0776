"""`spansage diagnose`."""

from pathlib import Path
from typing import Annotated

import typer

from spansage import api
from spansage.cases import named_kb
from spansage.cli import options
from spansage.cli.results import check_ending, write_result
from spansage.engine.errors import InputError
from spansage.engine.text import Text
from spansage.io.output import to_json
from spansage.library import DEFAULT_KB, example_path, load_kb
from spansage.render.terminal import TerminalReport
from spansage.render.terminal_document import print_document


def diagnose(
    case: Annotated[Path | None, typer.Argument(help="A YAML file of id and facts.")] = None,
    kb: Annotated[
        str | None,
        typer.Option(
            metavar="NAME_OR_FOLDER",
            help="A shipped knowledge base, or a folder. By default the case's `kb`, or rc_bridge.",
        ),
    ] = None,
    explain: Annotated[
        str | None, typer.Option(metavar="GOAL", help="Show the rules and answers behind a goal.")
    ] = None,
    model: options.ModelName = "rules",
    example: options.Example = None,
    as_json: options.Json = False,
    out: options.Out = None,
    lang: options.Lang = "en",
) -> None:
    """Diagnose one bridge from a case file. --out report.html writes a printable report."""
    if (case is None) == (example is None):
        raise InputError(
            Text(
                "name one case file, or try --example nakai",
                "入力データのファイルを1つ指定してください（例題：--example nakai）",
            )
        )
    check_ending(out)
    path = case or example_path(example or "")
    rules = kb or named_kb(path) or DEFAULT_KB
    knowledge = load_kb(rules)
    if explain:
        knowledge.goals_behind([explain])
    result = api.diagnose(path, knowledge if model == "rules" else rules, model=model)
    if out:
        from spansage.render.diagnosis_report import report_html

        write_result(out, lambda: report_html(result, lang, knowledge), result.to_dict(lang))
    if as_json:
        print(to_json(result.to_dict(lang)), end="")
    elif explain and model == "neuro":
        from spansage.neuro import weights_document

        print_document(options.console(), weights_document(result, explain), lang)
    elif explain:
        TerminalReport(options.console(), result, lang).explanation(explain)
    else:
        TerminalReport(options.console(), result, lang).summary()
