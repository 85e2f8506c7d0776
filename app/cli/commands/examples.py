"""`spansage examples`."""

import shutil
from pathlib import Path
from typing import Annotated

import typer

from spansage.io.output import atomic_write
from spansage.library import EXAMPLES


def register(app: typer.Typer) -> None:
    app.command()(examples)


def examples(folder: Annotated[Path, typer.Argument(help="A new or empty folder.")]) -> None:
    """Copy the shipped examples to a folder of your own."""
    with atomic_write(folder) as draft:
        shutil.copytree(EXAMPLES, draft, ignore=shutil.ignore_patterns("__*"))
    print(f"The examples are in {folder}")
