"""Writing CSV that Excel opens correctly, and in which users' text stays text."""

from pathlib import Path

import polars as pl

from spansage.io.output import atomic_write

_FORMULA = r"^[=+\-@\t\r]"
_NOT_ASCII = r"[^\x00-\x7f]"


def write_csv(path: Path, frame: pl.DataFrame) -> None:
    """Write a CSV file. Text that a spreadsheet would take for a formula gets an apostrophe."""
    texts = [name for name, kind in frame.schema.items() if kind == pl.String]
    # Without a BOM, Excel reads the system's code page; plain ASCII is better off without it.
    needs_bom = not "".join(frame.columns).isascii() or any(
        frame[name].str.contains(_NOT_ASCII).any() for name in texts
    )
    guarded = frame.with_columns(frame[name].str.replace(_FORMULA, "'$0") for name in texts)
    with atomic_write(path) as draft, draft.open("wb") as file:
        guarded.write_csv(file, include_bom=needs_bom)
