"""`spansage new`."""

from pathlib import Path
from typing import Annotated

import typer

from spansage.cli import options
from spansage.engine.errors import InputError
from spansage.engine.text import Text
from spansage.library import kb_folder

_MADE = Text(
    "Made {folder}. Edit its kb.yaml, then run spansage check and spansage test on it.",
    "{folder} を作成しました。kb.yaml の編集後、spansage check と spansage test を実行します。",
)


def new(
    folder: Annotated[Path, typer.Argument(help="A new or empty folder.")],
    original: Annotated[
        str | None,
        typer.Option("--from", metavar="NAME", help="Copy this knowledge base, shipped or yours."),
    ] = None,
    schema: Annotated[
        bool, typer.Option("--schema", help="Only write the JSON Schemas, in a folder that exists.")
    ] = False,
    lang: options.Lang = "en",
) -> None:
    """Start a knowledge base: a small, commented one, or a copy."""
    from spansage.authoring.folders import SCHEMA_FOLDER, STARTER, start_folder, write_schemas

    if schema and original:
        raise InputError(
            Text(
                "--schema writes no rules; leave out --from",
                "--schema はルールを書き出しません。--from は指定しないでください",
            )
        )
    if schema:
        write_schemas(folder)
        path = folder / SCHEMA_FOLDER
        print(Text(f"Wrote the schemas in {path}.", f"スキーマを {path} に書き出しました。")[lang])
    else:
        start_folder(folder, kb_folder(original) if original else STARTER)
        print(_MADE.format(folder=folder)[lang])
