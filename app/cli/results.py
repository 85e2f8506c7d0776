"""How a command delivers its result: in the terminal, as JSON, or in the --out file."""

from collections.abc import Callable, Collection, Sequence
from pathlib import Path
from typing import Any

from spansage.cli.options import console
from spansage.engine.errors import InputError, Place
from spansage.engine.text import Language, Text
from spansage.io.output import to_json, write_text
from spansage.render.document import Document
from spansage.render.terminal_document import print_document

REPORT_ENDINGS = (".html", ".json")
WROTE = Text("Wrote {path}.", "{path} に書き出しました。")


def check_ending(out: Path | None, endings: Collection[str] = REPORT_ENDINGS) -> None:
    """Refuse an --out file of the wrong type. Call it before the work starts."""
    if out and out.suffix.lower() not in endings:
        raise InputError(
            Text(
                f"--out must end in {' or '.join(endings)}",
                f"--out の拡張子は {'、'.join(endings)} にしてください",
            ),
            Place(str(out)),
        )


def write_result(out: Path | None, html: Callable[[], str], data: Any) -> None:
    """Write the report or its data as JSON, as the file's ending says, if a file is named."""
    if out:
        write_text(out, html() if out.suffix.lower() == ".html" else to_json(data))


def deliver(
    document: Document, data: Any, *, as_json: bool, out: Path | None, lang: Language
) -> None:
    """Print a result, as text or JSON, and write it to `out` if that is given."""
    if out:
        from spansage.render.html import document_html

        write_result(out, lambda: document_html(document, lang), data)
    if as_json:
        print(to_json(data), end="")
    else:
        print_document(console(), document, lang)


def new_template_path(named: Sequence[Path], default: str, example: str) -> Path:
    """Return the workbook that --template writes. An existing file is refused."""
    if len(named) > 1 or any(path.suffix.lower() != ".xlsx" for path in named):
        raise InputError(
            Text(
                f"--template reads no table; name one new file with --out {example}",
                f"--template には、表ではなく新しいファイルを1つ指定します（--out {example}）",
            )
        )
    path = named[0] if named else Path(default)
    if path.exists():
        raise InputError(
            Text(
                "exists, and may have been filled in; name a new file",
                "既に存在し、記入済みの可能性があります。新しいファイル名を指定してください",
            ),
            Place(str(path)),
        )
    return path
