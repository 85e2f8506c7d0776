"""How a command hands over its result: in the terminal, as JSON, or in the --out file."""

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any

from spansage.cli.options import console
from spansage.engine.errors import InputError, Place
from spansage.engine.text import Language
from spansage.io.output import to_json, write_text
from spansage.render.document import Document
from spansage.render.terminal_document import print_document

REPORT_ENDINGS = (".html", ".json")


def check_ending(out: Path | None, endings: Collection[str] = REPORT_ENDINGS) -> None:
    """Called before the work, so that a mistyped name costs no waiting."""
    if out and out.suffix.lower() not in endings:
        raise InputError(f"--out must end in {' or '.join(endings)}", Place(str(out)))


def deliver(
    document: Document, data: Any, *, as_json: bool, out: Path | None, lang: Language
) -> None:
    if out and out.suffix.lower() == ".html":
        from spansage.render.html import document_html

        write_text(out, document_html(document, lang))
    elif out:
        write_text(out, to_json(data))
    if as_json:
        print(to_json(data), end="")
    else:
        print_document(console(), document, lang)


def new_template_path(named: Sequence[Path], default: str, example: str) -> Path:
    """Where --template writes: the one workbook that is named, and never an existing file."""
    if len(named) > 1 or any(path.suffix.lower() != ".xlsx" for path in named):
        raise InputError(f"--template reads no table; name one new file with --out {example}")
    path = named[0] if named else Path(default)
    if path.exists():
        raise InputError("exists, and may have been filled in; name a new file", Place(str(path)))
    return path
