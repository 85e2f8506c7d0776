"""The flag of the commands that keep something."""

from pathlib import Path
from typing import Annotated

import typer

DEFAULT_DATABASE = Path("spansage.db")

Db = Annotated[
    Path, typer.Option("--db", metavar="FILE", help="The database. It is made if it is missing.")
]
