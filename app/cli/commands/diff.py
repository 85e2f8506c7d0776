"""`spansage diff`."""

from pathlib import Path
from typing import Annotated

import typer

from spansage.cli import options
from spansage.cli.results import check_ending, deliver
from spansage.library import load_kb


def diff(
    old: options.KbArgument,
    new: Annotated[str, typer.Argument(help="Its changed version.")],
    more_cases: Annotated[list[Path] | None, typer.Argument(metavar="", hidden=True)] = None,
    cases: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE…", help="Case files, folders of them, or tables of bridges."),
    ] = None,
    as_json: options.Json = False,
    out: options.Out = None,
    lang: options.Lang = "en",
) -> None:
    """Say which rules changed, and which bridges change score or class."""
    from spansage.authoring.comparison.comparer import VersionComparer
    from spansage.authoring.comparison.report import comparison_document
    from spansage.authoring.reports import result_data

    check_ending(out)
    comparer = VersionComparer(load_kb(old), load_kb(new))
    # An option takes one value, so the second and later files of --cases arrive as arguments.
    for path in [*(cases or ()), *(more_cases or ())]:
        comparer.add_path(path)
    document = comparison_document(old, new, comparer.result)
    deliver(document, result_data(comparer.result, lang), as_json=as_json, out=out, lang=lang)
