"""`spansage new`."""

from pathlib import Path
from typing import Annotated

import typer

from spansage.engine.errors import InputError
from spansage.library import kb_folder


def register(app: typer.Typer) -> None:
    app.command()(new)


def new(
    folder: Annotated[Path, typer.Argument(help="A new or empty folder.")],
    original: Annotated[
        str | None,
        typer.Option("--from", metavar="NAME", help="Copy this knowledge base, shipped or yours."),
    ] = None,
    schema: Annotated[
        bool, typer.Option("--schema", help="Only write the JSON Schemas, in a folder that exists.")
    ] = False,
) -> None:
    """Start a knowledge base: a small, commented one, or a copy."""
    from spansage.authoring.folders import SCHEMA_FOLDER, STARTER, start_folder, write_schemas

    if schema and original:
        raise InputError("--schema writes no rules; leave out --from")
    if schema:
        write_schemas(folder)
        print(f"Wrote the schemas in {folder / SCHEMA_FOLDER}.")
    else:
        start_folder(folder, kb_folder(original) if original else STARTER)
        print(f"Made {folder}. Edit its kb.yaml, then run spansage check and spansage test on it.")
