"""Pairing of successive inspections. A dropped row is counted under the first reason it meets.

Every frame has the columns of IDENTITY, `selected`, and `attribute_column(name)` for attributes.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import polars as pl

from spansage.numerics.arrays import Array
from spansage.numerics.planning.grades.markov import Pairs

IDENTITY = ("bridge", "member", "span", "element")
_BRIDGE, _SPAN = ("bridge", "member"), ("bridge", "member", "span")
_REPAIRED = "span_repaired"
_TOLERANCE = 0.5  # years: an inspection due in the fifth year may fall in any month of it
_YEARS = pl.col("end") - pl.col("start")
_IMPROVED = pl.col("after") < pl.col("before")
_SPAN_REPAIRS: dict[str, tuple[pl.Expr, Sequence[str]]] = {_REPAIRED: (_IMPROVED, _SPAN)}


def attribute_column(name: str) -> str:
    """Return the column that holds an attribute, apart from the columns that pairing uses."""
    return f"attribute {name}"


@dataclass(frozen=True)
class PairingRules:
    """Which pairs may be used. Intervals are in years."""

    min_interval: float = 0
    max_interval: float | None = None
    keep_repairs: bool = False
    required: Sequence[str] = ()  # attributes that must not be blank
    bridge_constants: Sequence[str] = ()  # if one changes, the whole bridge's pairs are dropped
    span_constants: Sequence[str] = ()


@dataclass(frozen=True)
class PairedRecords:
    """The usable pairs, and how many pairs and records were dropped for each reason."""

    frame: pl.DataFrame
    pairs_dropped: dict[str, int]
    records_read: int | None = None  # None if the input was already paired
    records_dropped: dict[str, int] = field(default_factory=dict)

    @cached_property
    def pairs(self) -> Pairs:
        """The pairs as arrays."""
        columns = self.frame.select("before", "after", _YEARS, pl.col("count").cast(pl.Float64))
        return Pairs(*(column.to_numpy() for column in columns))

    def attribute(self, name: str) -> pl.Series:
        """Return an attribute of each pair, as it was at the earlier inspection."""
        return self.frame[attribute_column(name)]

    def bridge_draws(self, seed: int) -> Array:
        """Return a random number in (0, 1) for each pair. The pairs of one bridge share theirs."""
        bridges = self.frame.select(pl.col("bridge").rank("dense") - 1).to_series().to_numpy()
        count = int(bridges.max()) + 1
        return ((np.random.default_rng(seed).permutation(count) + 0.5) / count)[bridges]


def pair_inspections(frame: pl.DataFrame, rules: PairingRules) -> PairedRecords:
    """Pair each element's successive inspections, from the columns `date` (years) and `state`."""
    records, visit = _RowFilter(frame), [*IDENTITY, "date"]
    records.drop_unusable(["state"], ["date"])
    records.drop("conflicting", pl.col("state").n_unique().over(visit) > 1)
    records.drop("repeated", ~pl.struct(visit).is_first_distinct())
    records.drop("inspected_once", pl.len().over(IDENTITY) == 1)
    rows = _RowFilter(_successive(records.frame, [*rules.bridge_constants, *rules.span_constants]))
    suspects = {
        "bridge_contradicts": (_contradicts(rules.bridge_constants), _BRIDGE),
        "span_contradicts": (_contradicts(rules.span_constants), _SPAN),
    }
    _exclude(rows, rules, suspects | ({} if rules.keep_repairs else _SPAN_REPAIRS))
    return PairedRecords(rows.frame, rows.dropped, len(frame), records.dropped)


def screen_pairs(frame: pl.DataFrame, rules: PairingRules, *, has_spans: bool) -> PairedRecords:
    """Return the usable pairs of a frame with `before`, `after`, `start`, `end` and `count`."""
    rows = _RowFilter(frame.filter(pl.col("count") > 0))
    rows.drop_unusable(["before", "after"], ["start", "end"])
    _exclude(rows, rules, _SPAN_REPAIRS if has_spans and not rules.keep_repairs else {})
    return PairedRecords(rows.frame, rows.dropped)


class _RowFilter:
    def __init__(self, frame: pl.DataFrame) -> None:
        self.frame = frame
        self.dropped: dict[str, int] = {}

    @property
    def size(self) -> int:
        return int(self.frame["count"].sum()) if "count" in self.frame else len(self.frame)

    def drop(self, reason: str, condition: pl.Expr) -> None:
        before = self.size
        self.frame = self.frame.filter(~condition.fill_null(False))
        if self.size < before:
            self.dropped[reason] = self.dropped.get(reason, 0) + before - self.size

    def drop_unusable(self, states: Sequence[str], dates: Sequence[str]) -> None:
        self.drop("not_selected", ~pl.col("selected"))
        self.drop("no_identity", _any_null(IDENTITY))
        self.drop("no_state", _any_null(states))
        self.drop("no_date", _any_null(dates))


def _any(conditions: Sequence[pl.Expr]) -> pl.Expr:
    return pl.any_horizontal(conditions) if conditions else pl.repeat(False, pl.len())


def _any_null(columns: Collection[str]) -> pl.Expr:
    return _any([pl.col(name).is_null() for name in columns])


def _successive(frame: pl.DataFrame, unchanging: Sequence[str]) -> pl.DataFrame:
    continues = pl.all_horizontal(pl.col(key) == pl.col(key).shift(-1) for key in IDENTITY)
    later = {f"later {name}": pl.col(attribute_column(name)).shift(-1) for name in unchanging}
    return (
        frame.sort(*IDENTITY, "date")
        .with_columns(
            after=pl.col("state").shift(-1), end=pl.col("date").shift(-1), count=1, **later
        )
        .filter(continues)
        .rename({"state": "before", "date": "start"})
    )


def _contradicts(names: Sequence[str]) -> pl.Expr:
    return _any(
        [pl.col(attribute_column(name)).ne_missing(pl.col(f"later {name}")) for name in names]
    )


def _exclude(
    rows: _RowFilter, rules: PairingRules, suspects: Mapping[str, tuple[pl.Expr, Sequence[str]]]
) -> None:
    # Marked before anything is dropped: a repair counts even if its own pair is too long to use.
    marks = {reason: _overlapping(rows.frame, *suspect) for reason, suspect in suspects.items()}
    rows.frame = rows.frame.with_columns(**marks)
    rows.drop("too_short", (_YEARS <= 0) | (rules.min_interval - _TOLERANCE > _YEARS))
    if rules.max_interval:
        rows.drop("too_long", rules.max_interval + _TOLERANCE < _YEARS)
    for reason in marks:
        rows.drop(reason, pl.col(reason) & ~_IMPROVED if reason == _REPAIRED else pl.col(reason))
    if not rules.keep_repairs:
        rows.drop("improved", _IMPROVED)
    rows.drop("no_attribute", _any_null([attribute_column(name) for name in rules.required]))


def _overlapping(frame: pl.DataFrame, suspect: pl.Expr, group: Sequence[str]) -> pl.Series:
    """Mark the pairs that are in the group of a suspect pair and cover mostly the same years."""
    windows = frame.filter(suspect).group_by(*group, since="start").agg(until=pl.max("end"))
    overlap = pl.min_horizontal("end", "until") - pl.max_horizontal("start", "since")
    shorter = pl.min_horizontal(_YEARS, pl.col("until") - pl.col("since"))
    matches = frame.select(*group, "start", "end").with_row_index().join(windows, on=group)
    marked = np.zeros(len(frame), bool)
    marked[matches.filter(overlap >= shorter / 2)["index"].to_numpy()] = True
    return pl.Series(marked)
