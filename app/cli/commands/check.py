"""`spansage check`."""

from typing import Annotated

import typer

from spansage.cli import options
from spansage.cli.results import check_ending, deliver
from spansage.library import kb_folder


def check(
    kb: options.KbArgument,
    notes: Annotated[
        bool, typer.Option("--notes", help="Also list each missing translation and source.")
    ] = False,
    as_json: options.Json = False,
    out: options.Out = None,
    lang: options.Lang = "en",
) -> None:
    """Find gaps, conflicts and other faults in the rules."""
    from spansage.authoring.reports import check_document, result_data
    from spansage.engine.checks.checking import check_sources, has_errors
    from spansage.engine.language.folders import read_sources

    check_ending(out)
    folder = kb_folder(kb)
    findings = check_sources(read_sources(folder), folder)
    document = check_document(kb, findings, all_notes=notes)
    deliver(
        document, result_data({"findings": findings}, lang), as_json=as_json, out=out, lang=lang
    )
    raise typer.Exit(int(has_errors(findings)))
