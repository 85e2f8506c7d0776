"""Any list of bridges as one frame of particulars, in the same columns whatever its format."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import polars as pl

from spansage.engine.errors import InputError, Place, quote
from spansage.engine.text import Language, Text
from spansage.inventory.inputs import sheets
from spansage.inventory.inputs.accounting import Account
from spansage.inventory.inputs.registers import check_fields, chosen_fields
from spansage.inventory.inputs.repeats import merged_rows
from spansage.inventory.inputs.rows import joined, place_of_row
from spansage.inventory.inputs.totals import rows_to_skip
from spansage.io.formats import elements, nbi, plain
from spansage.io.formats.layout import ColumnLayout, ColumnRole
from spansage.io.formats.registers import national
from spansage.io.formats.registers.cells import CellReader
from spansage.io.formats.registers.columns import (
    RegisterColumns,
    is_register_header,
    register_columns,
)
from spansage.io.formats.registers.particulars import PARTICULARS, read_particulars
from spansage.io.tables.header import ExpectedHeaders
from spansage.io.tables.reader import RawTable
from spansage.library import load_kb

MAX_BRIDGES = 2_000_000  # in one file; Japan has about 730,000
JAPANESE_KB, NBI_KB = "road_bridge", "nbi_screening"
SCHEMA: dict[str, Any] = {
    "key": pl.String,
    **PARTICULARS,
    **dict.fromkeys(("kb", "file", "sheet"), pl.String),
    "row": pl.Int64,
    **dict.fromkeys(("warning", "error"), pl.String),
}
_NO_BRIDGES = Text(
    "has no column of bridge ids or names among {headers}; say which column holds them",
    "橋梁の管理番号または名称の列がありません（{headers}）。該当する列を指定してください",
)
_NO_ROWS = Text("has no rows of bridges", "橋梁の行がありません")
_REPEATED = Text(
    "Another row has the same id, or the same name and place.",
    "管理番号、または名称と位置が同じ行がほかにあります。",
)


@dataclass
class Register:
    """A row for each bridge, with the columns of SCHEMA, and an account of what was not read."""

    bridges: pl.DataFrame
    columns: dict[str, dict[str, str]] = field(default_factory=dict)  # by file and field
    unmatched: dict[str, list[str]] = field(default_factory=dict)  # by file
    account: Account = field(default_factory=Account)


def read_register(
    paths: Sequence[Path],
    mapping: Path | plain.MappingFile | None = None,
    *,
    sheet: str | None = None,
    bare_names: bool = False,
    lang: Language = "en",
) -> Register:
    """Read the particulars and recorded inspections of every bridge in these files.

    A wrong cell is left empty and named in its row's `error`. Raises InputError only for a file
    that cannot be used. With `bare_names`, a file is named without its folder.
    """
    mapping = plain.as_mapping(mapping, load_kb(JAPANESE_KB))
    register, pieces = Register(pl.DataFrame(schema=SCHEMA)), list[pl.DataFrame]()
    openings: list[RawTable] = []
    for path in paths:
        options = {"name": path.name if bare_names else str(path), "sheet": sheet}
        options |= {"expected": register_headers(mapping)}  # type: ignore[dict-item]
        for opening in register_openings(path, options, mapping, register.account):
            openings.append(opening)
            with sheets.naming_sheet(opening):
                own = options | {"sheet": opening.sheet}
                pieces += _pieces(path, own, opening, mapping, register, lang)
    check_fields(mapping, openings)
    if not sum(piece.height for piece in pieces):
        raise InputError(_NO_ROWS, Place(paths[0].name if bare_names else str(paths[0])))
    warned = pl.concat_str("warning", pl.lit(_REPEATED[lang]), separator=" ", ignore_nulls=True)
    is_repeated = pl.col("key").is_duplicated() & ~pl.col("removed")
    register.bridges = merged_rows(pl.concat(pieces)).with_columns(
        warning=pl.when(is_repeated).then(warned).otherwise("warning")
    )
    return register


def register_headers(mapping: plain.MappingFile) -> ExpectedHeaders:
    """Return the headers by which the header row of a register is found."""
    names = [*nbi.EXPECTED_HEADERS, *chosen_fields(mapping).values()]
    return ExpectedHeaders(names, is_register_header)


def register_openings(
    path: Path, options: dict[str, Any], mapping: plain.MappingFile, account: Account
) -> list[RawTable]:
    """Return the opening of each table of a file that lists bridges."""

    def fit(table: RawTable) -> int:
        if nbi.is_nbi(table.columns):
            return sheets.FITS
        found = register_columns(table, _chosen_in(table, mapping)).by_field()
        return sheets.FITS if found.keys() & {"id", "name"} and len(found) > 1 else sheets.NO_FIT

    found = sheets.tables_to_read(path, options | {"size": sheets.SAMPLE_ROWS}, fit, account)
    return [table for table in found if not elements.is_elements(table)]


def _chosen_in(table: RawTable, mapping: plain.MappingFile) -> dict[str, str]:
    return {name: header for name, header in chosen_fields(mapping).items() if table.find(header)}


def _pieces(
    path: Path,
    options: dict[str, Any],
    opening: RawTable,
    mapping: plain.MappingFile,
    register: Register,
    lang: Language,
) -> Iterator[pl.DataFrame]:
    columns, file = None, opening.file
    if nbi.is_nbi(opening.columns):
        items = nbi.item_columns(opening.columns)
        used = {column for item, column in items.items() if item in national.ITEMS_READ}
        register.columns[file] = {"id": items["8"]}
        options = options | {"keep": used.__contains__}
    else:
        ignored = plain.ignored_columns(opening, mapping)
        columns = register_columns(opening, _chosen_in(opening, mapping), ignored)
        if not columns.fields.keys() & {"id", "name"}:
            headers = ", ".join(map(quote, opening.columns[:6]))
            raise InputError(_NO_BRIDGES.format(headers=headers), Place(file))
        used, register.columns[file] = columns.columns, columns.by_field()
    unused = [*register.unmatched.get(file, ()), *(c for c in opening.columns if c not in used)]
    register.unmatched[file] = list(dict.fromkeys(unused))
    for table in sheets.stream_bridges(path, max_rows=MAX_BRIDGES, **options):
        register.account.add_notes(table.notes)
        if columns:
            table = _only_bridges(table, columns, register.account)
        if len(table):
            yield _frame(table, columns, lang)


def _only_bridges(table: RawTable, columns: RegisterColumns, account: Account) -> RawTable:
    found = columns.by_field()
    named: tuple[ColumnRole, ...] = ("id", "name", "recorded_class")
    layout = ColumnLayout(
        [], {role: found[role] for role in named if role in found}, register=columns
    )
    skipped = {row.position: row for row in rows_to_skip(load_kb(JAPANESE_KB), table, layout)}
    account.add_notes(row.note(place_of_row(table, p)) for p, row in skipped.items())
    return table.take([p for p in range(len(table)) if p not in skipped])


def _frame(table: RawTable, columns: RegisterColumns | None, lang: Language) -> pl.DataFrame:
    reader = CellReader(table)
    if columns:
        frame = read_particulars(reader, columns, load_kb(JAPANESE_KB).facts)
        state = pl.lit(None, pl.String)
    else:
        frame = national.read_nbi_particulars(reader)
        column = nbi.item_columns(table.columns).get("1")
        codes = table.frame[column] if column else reader.nulls()
        state = elements.state_code(pl.lit(codes)).cast(pl.String)
    for position, cause in table.broken.items():
        reader.errors[position] = [cause]
    errors = {
        p: [Text(f"{place_of_row(table, p)}: ") + joined(dict.fromkeys(causes), "; ", "；")]
        for p, causes in reader.errors.items()
    }
    frame = frame.with_columns(
        kb=pl.lit(JAPANESE_KB if columns else NBI_KB),
        file=pl.lit(table.file),
        sheet=pl.lit(table.sheet, pl.String),
        row=pl.Series(table.rows, dtype=pl.Int64),
        warning=_localised(reader.warnings, len(table), lang),
        error=_localised(errors, len(table), lang),
    )
    place = [pl.col(c).cast(pl.String).fill_null("") for c in ("route", "latitude", "longitude")]
    by_id = pl.concat_str(state, "id", separator="|", ignore_nulls=True)
    key = pl.coalesce(
        pl.when(pl.col("id").is_not_null()).then(by_id),
        pl.concat_str("name", *place, separator="@"),
        pl.format("row {}", "row"),
    )
    return frame.with_columns(key=key).select(*SCHEMA)


def _localised(texts: Mapping[int, list[Text]], count: int, lang: Language) -> pl.Series:
    cells = [
        joined(dict.fromkeys(texts[p]), " ", "")[lang] if p in texts else None for p in range(count)
    ]
    return pl.Series(cells, dtype=pl.String)
