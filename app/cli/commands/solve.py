"""`spansage solve`."""

from pathlib import Path
from typing import Annotated

import typer

from spansage.cli import options
from spansage.cli.results import check_ending, deliver
from spansage.engine.errors import InputError
from spansage.engine.text import Text
from spansage.library import example_path
from spansage.solvers.studies import solve_file


def solve(
    study: Annotated[Path | None, typer.Argument(help="A YAML file that names its solver.")] = None,
    example: options.Example = None,
    as_json: options.Json = False,
    out: options.Out = None,
    lang: options.Lang = "en",
    seed: Annotated[int | None, typer.Option(min=0, help="In place of the study's seed.")] = None,
) -> None:
    """Run one solver on a study. --out report.html adds the plots."""
    if (study is None) == (example is None):
        raise InputError(
            Text(
                "name one study file, or try --example ageing",
                "解析ファイルを1つ指定してください（例題：--example ageing）",
            )
        )
    check_ending(out)
    solution = solve_file(study or example_path(example or ""), seed=seed)
    deliver(solution.document(), solution.to_dict(lang), as_json=as_json, out=out, lang=lang)
