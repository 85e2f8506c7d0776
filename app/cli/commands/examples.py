"""`spansage examples`."""

import shutil
from pathlib import Path
from typing import Annotated

import typer

from spansage.cli import options
from spansage.engine.text import Text
from spansage.io.output import atomic_write
from spansage.library import EXAMPLES


def examples(
    folder: Annotated[Path, typer.Argument(help="A new or empty folder.")],
    lang: options.Lang = "en",
) -> None:
    """Copy the shipped examples to a folder of your own."""
    with atomic_write(folder) as draft:
        shutil.copytree(EXAMPLES, draft, ignore=shutil.ignore_patterns("__*"))
    print(Text(f"The examples are in {folder}", f"例題を {folder} にコピーしました。")[lang])
