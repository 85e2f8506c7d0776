"""Which sheets of a workbook hold bridges."""

from collections.abc import Callable, Generator, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from spansage.engine.errors import Fault, InputError, quote
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text
from spansage.inventory.inputs import registers
from spansage.inventory.inputs.accounting import Account, SheetEntry, SheetUse, unread_columns
from spansage.io.formats import elements, nbi, plain, snbi
from spansage.io.formats.cells import read_cells
from spansage.io.formats.layout import FactColumn
from spansage.io.formats.members.columns import is_about_members, member_layout
from spansage.io.tables.header import EMPTY_CODE
from spansage.io.tables.reader import RawTable, list_sheets, stream_table

# How well a sheet's headers fit a knowledge base.
NO_FIT, ONE_FACT, FITS = range(3)
SAMPLE_ROWS = 500  # from which the columns about members are told


def opening(path: Path, size: int = 1, **options: Any) -> RawTable:
    """Return a table's headers and its first rows."""
    with closing(stream_bridges(path, size=size, max_rows=None, **options)) as pieces:
        return next(pieces)


def stream_bridges(
    path: Path, keep: Callable[[str], bool] = lambda header: True, **options: Any
) -> Generator[RawTable, None, None]:
    """Read a table in pieces, as `stream_table` does. SNBI bridges come as rows of the NBI."""
    with closing(
        stream_table(path, keep=lambda h: keep(h) or snbi.is_item(h), **options)
    ) as pieces:
        for table in pieces:
            yield snbi.as_nbi(table) if snbi.is_snbi(table.columns) else table


def fit_of(table: RawTable, kb: KnowledgeBase, mapping: plain.MappingFile) -> int:
    """Return how well the opening of a sheet fits a table of bridges."""
    if elements.is_elements(table) or nbi.is_nbi(table.columns):
        return FITS
    with suppress(InputError):  # the mapping may be that of another sheet
        if kb.member_types and is_about_members(member_layout(table, kb, mapping)):
            return FITS
    register = registers.columns_for(table, kb, mapping)
    if register and register.has_classes and register.fields.keys() & {"id", "name"}:
        return FITS
    facts, roles = plain.named_contents(table.columns, kb, mapping)
    has_findings = bool(facts or roles & {"recorded_class", "studies"})
    if len(facts) > 1 or (has_findings and roles & {"id", "name"}):
        return FITS
    # A list of damage by bridge must put those bridges in doubt, even if none of it is read.
    if roles & {"id", "name"} and any(u.suspect for u in unread_columns(kb, table.columns)):
        return FITS
    if not facts:
        return NO_FIT
    return FITS if _has_answer(table.take(range(len(table))[:1]), kb, facts.pop()) else ONE_FACT


def _has_answer(table: RawTable, kb: KnowledgeBase, fact: str) -> bool:
    """Return whether the column of this fact holds an answer, where a legend would hold words."""
    for column in table.columns:
        if fact in plain.named_contents([column], kb, plain.MappingFile())[0]:
            return bool(read_cells(table, FactColumn(fact, column), kb.facts[fact])[0].known.any())
    return True  # the mapping names it


@contextmanager
def naming_sheet(table: RawTable) -> Iterator[None]:
    """Add the name of the table's sheet to any InputError."""
    try:
        yield
    except InputError as error:
        if table.sheet is None:
            raise
        where = Text(f" (in the sheet {quote(table.sheet)})", f"（シート {quote(table.sheet)}）")
        raise InputError(Fault(f.text + where, f.place, f.code) for f in error.faults) from None


def tables_to_read(
    path: Path, options: dict[str, Any], fit: Callable[[RawTable], int], account: Account
) -> list[RawTable]:
    """Return the opening of each table to read in a file, and enter every sheet in the `account`.

    These are the sheet that is asked for, or else all the visible sheets that fit. A lone fact
    with no answer below it counts only if no sheet fits better, since a legend often has one.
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
        if all(fault.code == EMPTY_CODE for fault in error.faults):
            return None
        raise
