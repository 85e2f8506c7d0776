"""What a summary adds for an owner's register: where its bad bridges are, and what is due."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any

import polars as pl

from spansage.engine.text import Text
from spansage.inventory.recorded import WORST
from spansage.inventory.running import Batch
from spansage.inventory.withholding import severity
from spansage.inventory.words import BENEATH, COLUMNS, WORK_STATUSES
from spansage.io.formats.registers.values import CLASSES, FISCAL_YEAR_STARTS
from spansage.render.document import Block, Cell, Table

INSPECTION_YEARS = 5  # between periodic inspections, by the ordinance of Japan's Road Act
_ATTENTION = Text("What needs attention", "注意すべき橋梁")
_BRIDGES, _ALL = Text("Bridges", "橋梁"), Text("All", "全体")
_BY_OFFICE = Text("By office", "管理事務所別")
_NO_DETOUR = Text("No detour", "代替路なし")
_OVER_TRAFFIC = Text("Over a road or railway", "跨道橋・跨線橋")
_NO_WORK = Text("No work recorded as started", "措置着手の記録なし")
_OVERDUE = Text(
    "Last inspection in the list is over {years} years old",
    "一覧表の最終点検から{years}年を超過",
).format(years=INSPECTION_YEARS)
_DUE = Text("Inspection due in this fiscal year", "今年度が点検期限")
_IN_BRACKETS = Text("[{text}]", "［{text}］")


def importance(result: Mapping[str, Any]) -> Iterator[Text]:
    """Yield what makes a row's bridge important, and any restriction or work."""
    found = [
        result.get("emergency_route") and COLUMNS["emergency_route"],
        result.get("detour") is False and _NO_DETOUR,
        result.get("beneath") not in (None, "river") and BENEATH.get(result["beneath"]),
        result.get("restriction") and Text(result["restriction"]),
        WORK_STATUSES.get(result.get("work_status") or ""),
    ]
    return (_IN_BRACKETS.format(text=text) for text in found if text)


def register_blocks(batch: Batch, limit: int, today: date | None = None) -> Iterator[Block]:
    """Yield the tables of a register's summary, each with a column for every class."""
    results = batch.results
    if WORST not in results.columns or tuple(batch.kb.classes) != CLASSES:
        return
    headers = [_BRIDGES, _ALL, *map(Text, reversed(CLASSES))]
    groups = _attention(batch, today or date.today())
    rows: list[list[Cell]] = [[label, *_counts(results.filter(chosen))] for label, chosen in groups]
    if rows := [row for row in rows if row[1]]:
        yield Table(_ATTENTION, headers, rows)
    if "office" in results.columns and results["office"].drop_nulls().n_unique() > 1:
        offices = results[["office", WORST]].drop_nulls("office").partition_by("office")
        counted = [(_counts(each), each["office"][0]) for each in offices]
        counted.sort(key=lambda pair: (pair[0][1:], pair[1]), reverse=True)
        table: list[list[Cell]] = [[office, *counts] for counts, office in counted[:limit]]
        title = _BY_OFFICE + Text(f" ({len(table)}/{len(counted)})" if len(counted) > limit else "")
        yield Table(title, [COLUMNS["office"], *headers[1:]], table)


def _counts(results: pl.DataFrame) -> list[int]:
    return [results.height, *(int((results[WORST] == name).sum()) for name in reversed(CLASSES))]


def _attention(batch: Batch, today: date) -> Iterator[tuple[Text, pl.Expr]]:
    inspected = pl.col("inspected_on")
    month = inspected.str.extract(r"-(\d\d)").cast(pl.Int32).fill_null(FISCAL_YEAR_STARTS)
    year = inspected.str.extract(r"(\d{4})").cast(pl.Int32) - (month < FISCAL_YEAR_STARTS)
    waited = today.year - (today.month < FISCAL_YEAR_STARTS) - year
    is_started = pl.col("work_status").is_in(["started", "done"]).fill_null(False)
    groups = [
        ("emergency_route", COLUMNS["emergency_route"], pl.col("emergency_route")),
        ("detour", _NO_DETOUR, ~pl.col("detour")),
        ("beneath", _OVER_TRAFFIC, pl.col("beneath").is_in(["road", "railway"])),
        ("restriction", COLUMNS["restriction"], pl.col("restriction").is_not_null()),
        (
            "work_status",
            _NO_WORK,
            ~is_started & (severity(batch.kb, WORST) >= CLASSES.index("III")),
        ),
        ("inspected_on", _OVERDUE, waited > INSPECTION_YEARS),
        ("inspected_on", _DUE, waited == INSPECTION_YEARS),
    ]
    return ((label, rows) for column, label, rows in groups if column in batch.results.columns)
