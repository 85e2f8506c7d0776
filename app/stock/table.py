"""The whole stock as one table, kept in memory and brought up to date on every reading."""

import io
import threading
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

import polars as pl

from spansage.maintenance.history import EARLY, STATUTORY_CLASSES
from spansage.stock.refreshing import refresh_standings
from spansage.storage.database import Database
from spansage.storage.stock.standings import stock_revision, summaries_since

T = TypeVar("T")

_DATES = ("next_inspection", "work_due", "action_due")
_TEXTS = (
    *("owner_id", "name", "location", "route", "office", "class", "source", "inspected_on"),
    *("material", "form", "beneath", "work_status", "restriction", "listing", "words", "found"),
    *("action", "action_en", "action_ja", "remarks_class", *_DATES),
)
_FLAGS = (
    *("is_lower_bound", "needs_work", "work_done", "needs_weight_limit", "has_future_date"),
    *("at_once", "emergency_route", "detour", "is_retired", "is_consulted", "is_doubted"),
    "is_unread",
)
_NUMBERS = ("length_m", "width_m", "area_m2", "latitude", "longitude", "severe_probability")
_SCHEMA: dict[str, Any] = {
    **dict.fromkeys(("id", "inspection_year", "year_built", "spans"), pl.Int64),
    **dict.fromkeys(_TEXTS, pl.String),
    **dict.fromkeys(_FLAGS, pl.Boolean),
    **dict.fromkeys(_NUMBERS, pl.Float64),
}
_LEVELS = {name: level for level, name in enumerate(STATUTORY_CLASSES)}
_UNKNOWN_LEVEL = 1.5  # a bridge without a class comes before those of class II
_BENEATH = {"footpath": 1, "road": 1, "railway": 2}  # points of importance; model-written
_MAX_REMEMBERED = 64


@dataclass
class StockSnapshot:
    """Every bridge at one moment, the most pressing first, with what was worked out from that."""

    bridges: pl.DataFrame
    revision: int = 0  # of the latest summary in it
    version: int = -1  # of the stock, when it was read
    _remembered: dict[Hashable, Any] = field(default_factory=dict)

    def remember(self, key: Hashable, make: Callable[[], T]) -> T:
        """Return what `make` gives, which is worked out once for this snapshot and key."""
        if (value := self._remembered.get(key)) is None:
            if len(self._remembered) >= _MAX_REMEMBERED:
                self._remembered.clear()
            value = self._remembered[key] = make()
        return value


_SNAPSHOTS: WeakKeyDictionary[Database, StockSnapshot] = WeakKeyDictionary()
_READING = threading.Lock()


def stock_table(database: Database) -> pl.DataFrame:
    """Return a row for each bridge in the stock, the most pressing first. See docs/stock.md."""
    return stock_snapshot(database).bridges.filter("in_stock")


def stock_snapshot(database: Database) -> StockSnapshot:
    """Return every bridge as it is now, with those that are out of the stock."""
    with _READING:
        version, old = stock_revision(database), _SNAPSHOTS.get(database)
        if refresh_standings(database) or old is None or old.version != version:
            old = _SNAPSHOTS[database] = _read(database, old, version)
        return old


def _read(database: Database, old: StockSnapshot | None, version: int) -> StockSnapshot:
    summaries, count, revision = summaries_since(database, old.revision if old else 0)
    bridges = _frame(summaries)
    if old:
        kept = old.bridges.filter(~pl.col("id").is_in(bridges["id"].to_list()))
        bridges = pl.concat([kept, bridges])
        if bridges.height != count:  # some were deleted
            return _read(database, None, version)
    return StockSnapshot(_by_priority(bridges), revision, version)


def _frame(summaries: list[str]) -> pl.DataFrame:
    lines = io.BytesIO("\n".join(summaries).encode())
    bridges = pl.read_ndjson(lines, schema=_SCHEMA) if summaries else pl.DataFrame(schema=_SCHEMA)
    level = pl.col("class").replace_strict(_LEVELS, default=-1, return_dtype=pl.Int8)
    return bridges.with_columns(
        pl.col(_DATES).str.to_date("%Y-%m-%d", strict=False),
        pl.col("is_doubted", "is_unread").fill_null(False),
        level=level,
        area_m2=pl.coalesce("area_m2", (pl.col("length_m") * pl.col("width_m")).round(2)),
        importance=pl.sum_horizontal(
            pl.col("emergency_route").cast(pl.Int64),
            (~pl.col("detour")).cast(pl.Int64),
            pl.col("beneath").replace_strict(_BENEATH, default=0, return_dtype=pl.Int64),
        ),
        # No list takes a bridge of class III or IV out of sight. Only an author does.
        in_stock=~pl.col("is_retired") & ((pl.col("listing") != "removed") | (level >= EARLY)),
    )


def _by_priority(bridges: pl.DataFrame) -> pl.DataFrame:
    level = pl.when(pl.col("level") < 0).then(_UNKNOWN_LEVEL).otherwise("level")
    keys = (-level, "work_done", -pl.col("importance"), "work_due", "next_inspection", "id")
    return bridges.sort(keys).rechunk()
