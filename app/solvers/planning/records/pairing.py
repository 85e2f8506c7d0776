"""From records to usable pairs. Whatever is left out is counted under the first reason it meets."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import polars as pl

from spansage.engine.errors import InputError
from spansage.numerics.planning.grades.markov import Pairs
from spansage.solvers.files import StudyFiles
from spansage.solvers.planning.records.schema import RecordsStudy
from spansage.solvers.planning.records.sources import IDENTITY, NBI_UNCHANGING, Source, attribute
from spansage.solvers.planning.records.states import Scale

_BRIDGE, _SPAN = ("bridge", "member"), ("bridge", "member", "span")
_REPAIRED = "span_repaired"
_LEEWAY = 0.5  # years: an inspection due in the fifth year may fall in any month of it
_YEARS = pl.col("end") - pl.col("start")
_IMPROVED = pl.col("after") < pl.col("before")


@dataclass(frozen=True)
class Records:
    frame: pl.DataFrame
    tally: dict[str, Any]

    @cached_property
    def pairs(self) -> Pairs:
        columns = self.frame.select("before", "after", _YEARS, pl.col("count").cast(pl.Float64))
        return Pairs(*(column.to_numpy() for column in columns))

    def attribute(self, name: str) -> pl.Series:
        """As it was at the earlier inspection."""
        return self.frame[attribute(name)]


class _Sieve:
    def __init__(self, frame: pl.DataFrame) -> None:
        self.frame = frame
        self.total = self.size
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


def read_records(
    study: RecordsStudy,
    files: StudyFiles,
    scale: Scale,
    *,
    labels: Sequence[str] = (),
    numbers: Sequence[str] = (),
    keep_repairs: bool = False,
) -> Records:
    """`labels` and `numbers` are columns that every pair needs. A label must not change."""
    of_bridge = [*study.unchanging.bridge, *([NBI_UNCHANGING] if study.nbi else [])]
    of_span = [*study.unchanging.span, *labels]
    source = Source(study, files, scale, {*of_bridge, *of_span} - {*numbers}, numbers)
    tally: dict[str, Any] = {}
    if study.pairs:
        if of_bridge or study.unchanging.span:
            message = "unchanging needs `inspections`, since a pair holds each column only once"
            raise InputError(message, study.place("unchanging"))
        sieve = _Sieve(source.pairs().filter(pl.col("count") > 0))
        sieve.drop_unusable(["before", "after"], ["start", "end"])
        suspects = {}
    else:
        records = _usable_inspections(source.inspections())
        tally = {"records_read": records.total, "records_dropped": records.dropped}
        sieve = _Sieve(_successive(records.frame, [*of_bridge, *of_span]))
        suspects = {
            "bridge_contradicts": (_contradicts(of_bridge), _BRIDGE),
            "span_contradicts": (_contradicts(of_span), _SPAN),
        }
    has_spans = not study.pairs or (study.columns.bridge and study.columns.span)
    if has_spans and not keep_repairs:
        suspects[_REPAIRED] = (_IMPROVED, _SPAN)
    _exclude(sieve, study, suspects, keep_repairs)
    sieve.drop("no_attribute", _any_null([attribute(name) for name in (*labels, *numbers)]))
    tally |= {"pairs_formed": sieve.total, "pairs_dropped": sieve.dropped, "pairs_used": sieve.size}
    if not sieve.size:
        dropped = {**tally.get("records_dropped", {}), **sieve.dropped}
        causes = "".join(f"; {reason.replace('_', ' ')}: {n}" for reason, n in dropped.items())
        raise InputError(f"no pair of inspections can be used{causes}", study.place())
    return Records(sieve.frame, tally | {"notes": source.warnings} if source.warnings else tally)


def _usable_inspections(frame: pl.DataFrame) -> _Sieve:
    sieve, visit = _Sieve(frame), [*IDENTITY, "date"]
    sieve.drop_unusable(["state"], ["date"])
    sieve.drop("conflicting", pl.col("state").n_unique().over(visit) > 1)
    sieve.drop("repeated", ~pl.struct(visit).is_first_distinct())
    sieve.drop("inspected_once", pl.len().over(IDENTITY) == 1)
    return sieve


def _successive(frame: pl.DataFrame, unchanging: Sequence[str]) -> pl.DataFrame:
    continues = pl.all_horizontal(pl.col(key) == pl.col(key).shift(-1) for key in IDENTITY)
    later = {f"later {name}": pl.col(attribute(name)).shift(-1) for name in unchanging}
    return (
        frame.sort(*IDENTITY, "date")
        .with_columns(
            after=pl.col("state").shift(-1), end=pl.col("date").shift(-1), count=1, **later
        )
        .filter(continues)
        .rename({"state": "before", "date": "start"})
    )


def _contradicts(names: Sequence[str]) -> pl.Expr:
    return _any([pl.col(attribute(name)).ne_missing(pl.col(f"later {name}")) for name in names])


def _exclude(
    sieve: _Sieve,
    study: RecordsStudy,
    suspects: Mapping[str, tuple[pl.Expr, Sequence[str]]],
    keep_repairs: bool,
) -> None:
    # Marked before anything is dropped: a repair counts even if its own pair is too long to use.
    marks = {reason: _alongside(sieve.frame, *suspect) for reason, suspect in suspects.items()}
    sieve.frame = sieve.frame.with_columns(**marks)
    sieve.drop("too_short", (_YEARS <= 0) | (study.shortest_interval - _LEEWAY > _YEARS))
    if study.longest_interval:
        sieve.drop("too_long", study.longest_interval + _LEEWAY < _YEARS)
    for reason in marks:
        sieve.drop(reason, pl.col(reason) & ~_IMPROVED if reason == _REPAIRED else pl.col(reason))
    if not keep_repairs:
        sieve.drop("improved", _IMPROVED)


def _alongside(frame: pl.DataFrame, suspect: pl.Expr, group: Sequence[str]) -> pl.Series:
    """The pairs of the same group as a suspect one, over mostly the same years."""
    windows = frame.filter(suspect).group_by(*group, since="start").agg(until=pl.max("end"))
    overlap = pl.min_horizontal("end", "until") - pl.max_horizontal("start", "since")
    shorter = pl.min_horizontal(_YEARS, pl.col("until") - pl.col("since"))
    matches = frame.select(*group, "start", "end").with_row_index().join(windows, on=group)
    marked = np.zeros(len(frame), bool)
    marked[matches.filter(overlap >= shorter / 2)["index"].to_numpy()] = True
    return pl.Series(marked)
