"""The flags that several commands share."""

from pathlib import Path
from typing import Annotated, Literal

import typer
from rich.console import Console

from spansage.engine.text import Language

DEFAULT_DATABASE = Path("spansage.db")
_KB_HELP = "A shipped knowledge base, or a folder."

KbArgument = Annotated[str, typer.Argument(help=_KB_HELP)]
Kb = Annotated[str, typer.Option("--kb", metavar="NAME_OR_FOLDER", help=_KB_HELP)]
Db = Annotated[Path, typer.Option(metavar="FILE", help="The database. It is made if missing.")]
Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
Lang = Annotated[Language, typer.Option("--lang", help="The language of results and errors.")]
Seed = Annotated[int, typer.Option("--seed", min=0, help="The same seed gives the same result.")]
ModelName = Annotated[
    Literal["rules", "neuro"],
    typer.Option("--model", help="Score by the rules, or by the model that `learn` left in --kb."),
]
Example = Annotated[
    str | None,
    typer.Option("--example", metavar="NAME", help="Use a shipped example in place of a file."),
]
Out = Annotated[
    Path | None,
    typer.Option("--out", metavar="FILE", help="Also write the result, as the file's ending says."),
]


def console(*, stderr: bool = False) -> Console:
    """Return a console that prints text literally. Progress and errors use `stderr`."""
    return Console(stderr=stderr, markup=False, highlight=False, emoji=False)
