"""Which sheets of a workbook hold bridges."""

from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import Any

from spansage.engine.errors import InputError
from spansage.inventory.accounting import Account, SheetEntry, SheetUse
from spansage.tables.reader import RawTable, list_sheets, stream_table

# How well a sheet's headers fit a knowledge base.
NO_FIT, ONE_FACT, FITS = range(3)


def opening(path: Path, **options: Any) -> RawTable:
    """Return a table's headers and its first row."""
    with closing(stream_table(path, size=1, most_rows=None, **options)) as pieces:
        return next(pieces)


def tables_to_read(
    path: Path, options: dict[str, Any], fit: Callable[[RawTable], int], account: Account
) -> list[RawTable]:
    """Return the opening of each table to read in a file, and enter every sheet in the `account`.

    These are the sheet that is asked for, or else all the visible sheets that fit. A lone column
    that names a fact counts only if no sheet fits better, since a legend often has one.
    """
    file, asked = options["name"], options["sheet"]
    sheets = list_sheets(path, name=file)
    uses: dict[str, SheetUse] = {
        name: "not_asked_for" if asked else "empty" if visible else "hidden"
        for name, visible in sheets
    }
    tables = []
    if len(sheets) > 1 and not asked:
        found = [_filled(path, options | {"sheet": s.name}) for s in sheets if s.visible]
        fits = [(table, fit(table)) for table in found if table is not None]
        best = max([ONE_FACT, *(level for table, level in fits if len(table))])
        tables = [table for table, level in fits if level == best and len(table)]
        uses |= {t.sheet or "": "does_not_fit" for t, level in fits if level < best}
    tables = tables or [opening(path, **options)]
    uses |= {table.sheet: "read" for table in tables if table.sheet}
    account.sheets += [SheetEntry(file, name, use) for name, use in uses.items()]
    return tables


def _filled(path: Path, options: dict[str, Any]) -> RawTable | None:
    try:
        return opening(path, **options)
    except InputError as error:
        if all("is empty" in fault.message for fault in error.faults):
            return None
        raise
