"""`spansage test`."""

from typing import Annotated

import typer

from spansage.cli import options
from spansage.cli.results import check_ending, deliver
from spansage.library import kb_folder


def register(app: typer.Typer) -> None:
    """Add the command."""
    app.command("test")(run_tests)


def run_tests(
    kb: options.KbArgument,
    strict: Annotated[
        bool, typer.Option("--strict", help="Also fail if some rule is exercised by no case.")
    ] = False,
    as_json: options.Json = False,
    out: options.Out = None,
    lang: options.Lang = "en",
) -> None:
    """Run the test cases that are kept beside the rules."""
    from spansage.authoring.reports import cases_document, result_data
    from spansage.authoring.verifying import run_folder_cases

    check_ending(out)
    run = run_folder_cases(kb_folder(kb))
    deliver(cases_document(kb, run), result_data(run, lang), as_json=as_json, out=out, lang=lang)
    raise typer.Exit(int(bool(run.failures or (strict and run.unexercised))))
