"""Which bridges a list, map or export shows, and in what order."""

from datetime import date

import numpy as np
import polars as pl

from spansage.maintenance.history import EARLY, EMERGENCY
from spansage.stock.choices import StockSelection, View
from spansage.stock.matching import plain_text
from spansage.stock.table import StockSnapshot, stock_snapshot
from spansage.storage.database import Database
from spansage.storage.stock.records import FISCAL, days_of, fiscal_year

_SORT_COLUMNS = {"class": "level", "inspected": "inspection_year", "length": "length_m"}


def year_end(today: date) -> date:
    """Return the last day of the present fiscal year."""
    days = days_of(f"{FISCAL}{fiscal_year(today)}")
    assert days is not None
    return days[1]


def view_condition(view: View, today: date) -> pl.Expr:
    """Return the condition of a view. Each but `out` holds only bridges that are in the stock."""
    level, work, inspection = pl.col("level"), pl.col("work_due"), pl.col("next_inspection")
    unrepaired, end = (level == EARLY) & pl.col("needs_work"), year_end(today)
    conditions = {
        "all": pl.lit(True),
        "emergency": (level == EMERGENCY) & pl.col("needs_work"),
        "weight_limit": pl.col("needs_weight_limit"),
        "no_work": unrepaired,
        "work_overdue": unrepaired & (work.is_null() | (work < today)),
        "work_due": unrepaired & work.is_between(today, end),
        "inspection_overdue": inspection < today,
        "inspection_due": inspection.is_between(today, end),
        "after_work": pl.col("work_done"),
        "unknown": pl.col("is_lower_bound") | inspection.is_null(),
        "doubted": pl.col("is_doubted"),
        "future_date": pl.col("has_future_date"),
        "gone": pl.col("listing") != "listed",
    }
    if view == "out":
        return ~pl.col("in_stock")
    return pl.col("in_stock") & conditions[view].fill_null(False)


def selected(snapshot: StockSnapshot, selection: StockSelection, today: date) -> np.ndarray:
    """Return the positions in the snapshot of the selected bridges, in their order."""

    def find() -> np.ndarray:
        mask = snapshot.bridges.select(_condition(selection, today)).to_series().to_numpy()
        order = snapshot.remember(
            (selection.sort, selection.descending), lambda: _order(snapshot.bridges, selection)
        )
        return order[mask[order]]

    return snapshot.remember((selection, today), find)


def _condition(selection: StockSelection, today: date) -> pl.Expr:
    condition = view_condition(selection.show, today)
    if selection.classes:
        condition &= pl.col("class").fill_null("none").is_in(selection.classes)
    if selection.office:
        condition &= pl.col("office").eq_missing(selection.office)
    for word in selection.q.split():
        condition &= pl.col("words").str.contains(plain_text(word), literal=True)
    return condition


def _order(bridges: pl.DataFrame, selection: StockSelection) -> np.ndarray:
    if selection.sort == "priority":
        return np.arange(bridges.height)[:: -1 if selection.descending else 1]
    column = _SORT_COLUMNS.get(selection.sort, selection.sort)
    numbered = bridges.select(column).with_row_index()
    ordered = numbered.sort(
        column, descending=selection.descending, nulls_last=True, maintain_order=True
    )
    return ordered["index"].to_numpy()


def offices(snapshot: StockSnapshot) -> list[str]:
    """Return the offices that have bridges, by name."""
    column = snapshot.bridges["office"]
    return snapshot.remember("offices", lambda: column.drop_nulls().unique().sort().to_list())


def selected_bridges(database: Database, selection: StockSelection) -> pl.DataFrame:
    """Return all the selected bridges, as they are now."""
    snapshot = stock_snapshot(database)
    return snapshot.bridges[selected(snapshot, selection, date.today())]


def page_of_bridges(
    snapshot: StockSnapshot, selection: StockSelection, page: int, size: int
) -> tuple[pl.DataFrame, int]:
    """Return one page of the selected bridges, counted from 1, and the number of them all."""
    rows = selected(snapshot, selection, date.today())
    start = min((page - 1) * size, len(rows))
    return snapshot.bridges[rows[start : start + size]], len(rows)
