"""Reading the record of a vibration test: a table with a column for each channel."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import polars as pl

from spansage.engine.errors import InputError, Place, quote
from spansage.engine.reading.units import conversion_factor
from spansage.numerics.arrays import Array
from spansage.tables.reader import RawTable, header_key, read_table, split_unit

MOST_CHANNELS = 64
_TIME = ("time", "t", "timestamp", "datetime", "時間", "時刻", "経過時間")
_FORCE = ("force", "加振力", "衝撃力")
_COUNTERS = ("no", "index", "sample", "番号")
_CLOCKS = ("%Y-%m-%d %H:%M:%S%.f", "%Y-%m-%dT%H:%M:%S%.f", "%Y/%m/%d %H:%M:%S%.f")
_SECONDS = {"s": 1, "sec": 1, "秒": 1, "-": 1, "ms": 1e-3, "msec": 1e-3, "μs": 1e-6, "us": 1e-6}
_LARGEST = 1e30
_UNEVEN = 0.5  # of a step; times are often rounded, but a lost sample adds a whole step


@dataclass(frozen=True)
class Columns:
    """What the study says of the columns. The rest is found from the headers."""

    time: str | None
    force: str | None
    channels: Sequence[str]
    rate: float | None


@dataclass(frozen=True)
class Record:
    file: str
    rate: float
    channels: list[str]
    response: Array  # (sample, channel)
    force: Array | None
    unit: str | None


def read_record(path: Path, columns: Columns) -> Record:
    named = [name for name in (columns.time, columns.force, *columns.channels) if name]
    table = read_table(path, expected=[*named, *_TIME, *_FORCE])
    if len(table) < 2:
        raise InputError("the record has no samples", Place(table.file))
    time = table.require(columns.time) if columns.time else table.find(*_TIME)
    force = table.require(columns.force) if columns.force else table.find(*_FORCE)
    channels = [table.require(name) for name in columns.channels] or _other_columns(
        table, time, force
    )
    response, unit = _response(table, channels)
    return Record(
        file=table.file,
        rate=columns.rate or _rate(table, time),
        channels=[split_unit(channel)[0] for channel in channels],
        response=response,
        force=_signal(table, force) if force else None,
        unit=unit,
    )


def _other_columns(table: RawTable, *taken: str | None) -> list[str]:
    """Those that hold numbers: a column of remarks is not a channel."""
    return [
        column
        for column in table.columns
        if column not in taken
        and header_key(column) not in _COUNTERS
        and table.frame[column].str.contains(r"\d").sum() > len(table) / 2
    ]


def _signal(table: RawTable, column: str) -> Array:
    values = table.numbers(column)
    if not 1 / _LARGEST < np.ptp(values) < _LARGEST:
        cause = "is not a signal: it never changes, or is far too large"
        raise InputError(f"column {quote(column)} {cause}", Place(table.file))
    return values


def _response(table: RawTable, channels: Sequence[str]) -> tuple[Array, str | None]:
    """A shape needs all channels in one unit, though it does not matter which."""
    if not 1 <= len(channels) <= MOST_CHANNELS:
        message = f"a record needs 1 to {MOST_CHANNELS} channels, and this has {len(channels)}"
        raise InputError(message, Place(table.file))
    values = np.column_stack([_signal(table, channel) for channel in channels])
    units = [split_unit(channel)[1] for channel in channels]
    if len(set(units)) == 1:
        return values, units[0]
    try:
        return values * [conversion_factor(unit or "1", "m/s^2") for unit in units], "m/s2"
    except ValueError:
        raise InputError(
            f"the columns {', '.join(map(quote, channels))} are not all accelerations with a unit; "
            "list the accelerometers under channels, and name the force's column if there is one",
            Place(table.file),
        ) from None


def _rate(table: RawTable, column: str | None) -> float:
    if column is None:
        message = "there is no time column; name it under time, or give the sampling_rate"
        raise InputError(message, Place(table.file))
    times = _seconds(table, column)
    steps, step = np.diff(times), (times[-1] - times[0]) / (len(times) - 1)
    if step <= 0 or np.abs(steps - step).max() > _UNEVEN * step:
        row = int(np.abs(steps - np.median(steps)).argmax()) + 1
        cause = (
            "time does not advance evenly here; mend the gap, "
            "or give the sampling_rate if the times are only rounded"
        )
        raise InputError([table.fault(row, column, cause)])
    return float(1 / step)


def _seconds(table: RawTable, column: str) -> Array:
    cells = table.frame[column]
    for stamps in (cells, "2000-01-01 " + cells):
        for clock in _CLOCKS:
            moments = stamps.str.to_datetime(clock, time_unit="us", strict=False)
            if not moments.null_count():
                return (moments - moments[0]).cast(pl.Int64).to_numpy() / 1e6
    unit = (split_unit(column)[1] or "s").casefold()
    if unit not in _SECONDS:
        message = f"column {quote(column)}: give the time in s or ms, or give the sampling_rate"
        raise InputError(message, Place(table.file))
    return table.numbers(column) * _SECONDS[unit]
