"""`spansage solve`."""

from pathlib import Path
from typing import Annotated

import typer

from spansage.cli import options
from spansage.cli.results import REPORT_ENDINGS, check_ending, deliver
from spansage.engine.errors import InputError
from spansage.engine.text import Text
from spansage.library import example_path
from spansage.planning.readers import StockReaders
from spansage.solvers.registry import load_solver
from spansage.solvers.studies import read_study, solve_file

_WORKBOOK = ".xlsx"


def solve(
    study: Annotated[Path | None, typer.Argument(help="A YAML file that names its solver.")] = None,
    example: options.Example = None,
    as_json: options.Json = False,
    out: options.Out = None,
    lang: options.Lang = "en",
    seed: Annotated[int | None, typer.Option(min=0, help="In place of the study's seed.")] = None,
) -> None:
    """Run one solver on a study. --out report.html adds the plots; a programme also has .xlsx."""
    if (study is None) == (example is None):
        raise InputError(
            Text(
                "name one study file, or try --example ageing",
                "解析ファイルを1つ指定してください（例題：--example ageing）",
            )
        )
    path = study or example_path(example or "")
    if out and out.suffix.lower() not in REPORT_ENDINGS:
        has_workbook = load_solver(read_study(path).solver).workbook
        check_ending(out, (*REPORT_ENDINGS, _WORKBOOK) if has_workbook else REPORT_ENDINGS)
    solution = solve_file(path, seed=seed, readers=StockReaders())
    if out and out.suffix.lower() == _WORKBOOK:
        solution.write_workbook(out, lang)
        out = None
    deliver(solution.document(), solution.to_dict(lang), as_json=as_json, out=out, lang=lang)
