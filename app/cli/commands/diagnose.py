"""`spansage diagnose`."""

from pathlib import Path
from typing import Annotated

import typer

from spansage import api
from spansage.cli import options
from spansage.engine.errors import InputError, Place
from spansage.library import DEFAULT_KB, example_path, load_kb
from spansage.output import to_json, write_text
from spansage.render.terminal import TerminalReport


def register(app: typer.Typer) -> None:
    app.command()(diagnose)


def diagnose(
    case: Annotated[Path | None, typer.Argument(help="A YAML file of id and facts.")] = None,
    kb: options.Kb = DEFAULT_KB,
    explain: Annotated[
        str | None, typer.Option(metavar="GOAL", help="Show the rules and answers behind a goal.")
    ] = None,
    example: options.Example = None,
    as_json: options.Json = False,
    out: options.Out = None,
    lang: options.Lang = "en",
) -> None:
    """Diagnose one bridge from a case file."""
    if (case is None) == (example is None):
        raise InputError("name one case file, or try --example nakai")
    if out and out.suffix.lower() != ".json":
        raise InputError("--out writes .json", Place(str(out)))
    knowledge = load_kb(kb)
    if explain:
        knowledge.goals_behind([explain])
    result = api.diagnose(case or example_path(example or ""), knowledge)
    if out:
        write_text(out, to_json(result.to_dict(lang)))
    if as_json:
        print(to_json(result.to_dict(lang)), end="")
    elif explain:
        TerminalReport(options.console(), result, lang).explanation(explain)
    else:
        TerminalReport(options.console(), result, lang).summary()
