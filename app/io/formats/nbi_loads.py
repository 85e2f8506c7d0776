"""NBI load ratings (items 64 and 66), which mean what their methods (items 63 and 65) say."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace

import polars as pl

from spansage.engine.errors import quote
from spansage.engine.text import Text
from spansage.io.formats import nbi_codes
from spansage.io.formats.cells import distinct_cells
from spansage.io.tables.raw import RawTable

METHOD_ITEMS = {"64": "63", "66": "65"}
TRUCK_TONNES = 32.4  # a rating factor of 1, as recalled from FHWA's Coding Guide
MAX_USUAL_FACTOR = 4
MAX_FACTOR = 10
MAX_RATING_RATIO = 4  # of the operating to the inventory rating, which is usually about 1.7

_MAY_BE_FACTOR = Text(
    "{cell} may be a rating factor or a load, since its method is one of rating factors; write "
    'the load with its unit, or end the header of a column of factors with "(rating factor)"',
    "{cell}は、評価方法がレーティング・ファクターによるものであるため、係数か荷重か判別できません。"
    "荷重は単位を付けて記入し、係数の列は見出しの末尾に「(rating factor)」と記入してください",
)
_NO_METHOD = Text(
    "its method, {cell}, is not a code of item {item}",
    "評価方法{cell}は項目{item}のコードではありません",
)


def holds_factors(header: str) -> bool:
    """Tell whether a load rating's header says that it holds rating factors."""
    return bool(re.search(r"(?<![a-z])(factors?|rf)(?![a-z])", header.lower()))


def with_ratings_as_loads(table: RawTable, columns: Mapping[str, str]) -> RawTable:
    """Return the table with only loads under items 64 and 66. `columns` has each item's header."""
    for item in METHOD_ITEMS:
        if item in columns:
            table = _as_loads(table, columns, item)
    return table


def _numbers(cells: pl.Series) -> pl.Series:
    plain = cells.cast(pl.Float64, strict=False)
    if plain.null_count() == cells.null_count():
        return plain
    return cells.str.strip_chars("' ").str.replace(",", ".").cast(pl.Float64, strict=False)


def _as_loads(table: RawTable, columns: Mapping[str, str], item: str) -> RawTable:
    column, method_item = columns[item], METHOD_ITEMS[item]
    cells = table.frame[column]
    numbers = _numbers(cells)
    methods = _decoded(table, columns.get(method_item), nbi_codes.RATING_METHOD)
    errors = {}
    if holds_factors(column):
        loads = (numbers * TRUCK_TONNES).round(2).cast(pl.String)
        cells = loads.str.replace(".", table.decimal_mark or ".", literal=True).fill_null(cells)
    else:
        for position in _may_be_factors(table, columns, numbers, methods).arg_true():
            errors[position] = _MAY_BE_FACTOR.format(cell=quote(cells[position]))
    for position in ((methods == "wrong") & cells.is_not_null()).arg_true():
        method = quote(table.frame[columns[method_item]][position])
        errors[position] = _NO_METHOD.format(cell=method, item=method_item)
    cells = cells.clone().scatter(sorted({*errors, *(methods == "none").arg_true()}), None)
    return replace(
        table,
        frame=table.frame.with_columns(cells.alias(column)),
        cell_errors={**table.cell_errors, **{(p, column): text for p, text in errors.items()}},
    )


def _may_be_factors(
    table: RawTable, columns: Mapping[str, str], numbers: pl.Series, methods: pl.Series
) -> pl.Series:
    """FHWA publishes factors converted to loads, but an owner's file may hold the factors.

    A small number is a load only where the column is seen to be converted. A very small one also
    needs its row to agree: the bridge is restricted, or its operating rating is a like load.
    """
    by_factor = (methods == "factor") & (numbers > 0)
    if not (by_factor & (numbers >= MAX_FACTOR)).any():
        return by_factor
    status = _decoded(table, columns.get("41"), nbi_codes.STATUS)
    posting = _decoded(table, columns.get("70"), nbi_codes.POSTING_REQUIRED)
    is_weak = ~status.is_in(["open", "unknown", "wrong"]) | (posting == "yes")
    if "64" in columns:
        operating = _numbers(table.frame[columns["64"]])
        is_alike = operating.is_between(MAX_USUAL_FACTOR, MAX_RATING_RATIO * numbers)
        is_weak |= is_alike.fill_null(False)
    return by_factor & (numbers < MAX_USUAL_FACTOR) & ~is_weak


def _decoded(table: RawTable, column: str | None, decode: Callable[[str], str | None]) -> pl.Series:
    """Return each row's answer, "unknown" or "wrong"."""
    if column is None:
        return pl.repeat("unknown", len(table), eager=True)
    distinct, codes = distinct_cells(table.frame[column])
    answers = dict.fromkeys([*distinct, ""], "wrong")
    for text in answers:
        with suppress(ValueError):
            answers[text] = decode(text) or "unknown"
    return pl.Series([answers[text] for text in (*distinct, "")]).gather(codes)
