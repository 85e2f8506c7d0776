"""What an owner must do this year, and how the stock is changing."""

from collections import Counter, defaultdict
from dataclasses import asdict, dataclass
from datetime import date
from typing import Any

import polars as pl

from spansage.engine.text import Language, Text
from spansage.maintenance.history import STATUTORY_CLASSES
from spansage.render.document import Block, Document, Figures, Heading, Table
from spansage.stock import words
from spansage.stock.choices import VIEWS, View
from spansage.stock.exports import public_rows
from spansage.stock.selection import view_condition, year_end
from spansage.stock.table import StockSnapshot
from spansage.storage.stock.records import fiscal_year

OVERVIEW_FORMAT = 1
MOST_PRESSING = 6
TREND_YEARS = 10
YEARS_AHEAD = 5


@dataclass(frozen=True)
class YearDue:
    """The inspections and the class III repairs that fall due in a fiscal year."""

    year: int
    inspections: int
    repairs: int


@dataclass(frozen=True)
class YearFound:
    """How many bridges the inspections of a fiscal year put in each class."""

    year: int
    classes: dict[str, int]

    @property
    def total(self) -> int:
        """The number of bridges."""
        return sum(self.classes.values())


@dataclass(frozen=True)
class StockOverview:
    """The figures of the first page. `views` counts the bridges of each view."""

    today: date
    fiscal_year: int
    year_end: date
    classes: dict[str, int]
    views: dict[View, int]
    ahead: list[YearDue]  # without what is overdue
    trend: list[YearFound]
    changes: dict[str, int]  # worse, same and better, since each bridge's previous inspection
    pressing: pl.DataFrame
    unplaced: int  # bridges without a position
    unread: int  # remarks that have no second opinion yet
    has_remarks: bool


def stock_overview(snapshot: StockSnapshot, today: date) -> StockOverview:
    """Count the stock's classes, and what is due."""
    return snapshot.remember(("overview", today), lambda: _overview(snapshot.bridges, today))


def _overview(bridges: pl.DataFrame, today: date) -> StockOverview:
    conditions = {view: view_condition(view, today) for view in VIEWS}
    views = bridges.select(**{view: each.sum() for view, each in conditions.items()})
    stock = bridges.select("in_stock", "class", "found", "latitude", "is_unread").filter("in_stock")
    classes = dict(stock["class"].fill_null("none").value_counts().iter_rows())
    inspections = _by_year(bridges, "next_inspection", conditions["all"], today)
    repairs = _by_year(bridges, "work_due", conditions["no_work"], today)
    year, (trend, changes) = fiscal_year(today), _trend(stock["found"])
    return StockOverview(
        today,
        year,
        year_end(today),
        classes={name: classes.get(name, 0) for name in (*reversed(STATUTORY_CLASSES), "none")},
        views=dict(zip(VIEWS, views.row(0), strict=True)),
        ahead=[YearDue(y, inspections[y], repairs[y]) for y in range(year, year + YEARS_AHEAD)],
        trend=trend,
        changes=changes,
        pressing=bridges[bridges["in_stock"].arg_true()[:MOST_PRESSING]],
        unplaced=stock["latitude"].null_count(),
        unread=int(stock["is_unread"].sum()),
        has_remarks=bridges["is_unread"].any() or bridges["remarks_class"].count() > 0,
    )


def _by_year(bridges: pl.DataFrame, column: str, condition: pl.Expr, today: date) -> Counter[int]:
    due = pl.col(column)
    days = bridges.select(due.filter(condition & (due >= today))).to_series()
    years = Counter[int]()
    for day, count in days.value_counts().iter_rows():
        years[fiscal_year(day)] += count
    return years


def _trend(found: pl.Series) -> tuple[list[YearFound], dict[str, int]]:
    """Add up the summaries' `found`, which reads "2018:1 2023:2": years and classes from 0."""
    years, changes = defaultdict[int, Counter[int]](Counter), Counter[str]()
    for steps, count in found.value_counts().iter_rows():
        pairs = [tuple(map(int, step.split(":"))) for step in steps.split()]
        for year, level in pairs:
            years[year][level] += count
        if len(pairs) > 1:
            rise = pairs[-1][1] - pairs[-2][1]
            changes["worse" if rise > 0 else "better" if rise < 0 else "same"] += count
    trend = [
        YearFound(year, {name: years[year][n] for n, name in enumerate(STATUTORY_CLASSES)})
        for year in sorted(years)[-TREND_YEARS:]
    ]
    return trend, {name: changes[name] for name in ("worse", "same", "better")}


def overview_data(overview: StockOverview, lang: Language) -> dict[str, Any]:
    """Return the overview as plain data."""
    return {
        "format": OVERVIEW_FORMAT,
        "as_of": str(overview.today),
        "fiscal_year": overview.fiscal_year,
        "classes": overview.classes,
        "views": overview.views,
        "unread_remarks": overview.unread,
        "ahead": [asdict(year) for year in overview.ahead],
        "trend": [asdict(year) for year in overview.trend],
        "changes": overview.changes,
        "pressing": public_rows(overview.pressing, lang).to_dicts(),
    }


def overview_document(overview: StockOverview) -> Document:
    """Return the overview for the terminal or a file."""
    classes = [
        (words.CLASSES[name] if name == "none" else Text(f"{name} ") + words.CLASSES[name], count)
        for name, count in overview.classes.items()
    ]
    columns = ("owner_id", "name", "class", "inspected_on")
    pressing = [
        (*(row[column] for column in columns), Text(row["action_en"], row["action_ja"]))
        for row in overview.pressing.iter_rows(named=True)
    ]
    blocks: list[Block] = [
        Figures([(VIEWS[view], count) for view, count in overview.views.items() if count]),
        Heading(words.LABELS["class"]),
        Figures(classes),
        Table(words.MOST_PRESSING, [words.LABELS[name] for name in (*columns, "action")], pressing),
    ]
    year = words.FISCAL_YEAR.format(year=overview.fiscal_year, end=overview.year_end)
    return Document(words.THIS_YEAR, blocks, year)
