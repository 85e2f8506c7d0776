"""Reading the record of a vibration test: a table with a column for each channel."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from spansage.engine.errors import InputError, Place, quote
from spansage.engine.reading.units import conversion_factor
from spansage.io.tables.logger_files import TIME_HEADERS, find_time, read_samples, seconds
from spansage.io.tables.reader import RawTable, header_key, split_unit
from spansage.numerics.arrays import Array

MAX_CHANNELS = 64
_FORCE = ("force", "加振力", "衝撃力")
_COUNTERS = ("no", "index", "sample", "番号", "#")
_LARGEST = 1e30
_MAX_BARE_STEP = 0.5  # s; times with no unit that are further apart are hardly seconds
_UNEVEN = 0.5  # of a step; times are often rounded, but a lost sample adds a whole step


@dataclass(frozen=True)
class Columns:
    """What the study says of the columns. The rest is found from the headers."""

    time: str | None
    force: str | None
    channels: Sequence[str]
    rate: float | None
    time_unit: str | None = None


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
    table = read_samples(path, [*named, *TIME_HEADERS, *_FORCE])
    if len(table) < 2:
        raise InputError("the record has no samples", Place(table.file))
    time = table.require(columns.time) if columns.time else find_time(table)
    force = table.require(columns.force) if columns.force else table.find(*_FORCE)
    channels = [table.require(name) for name in columns.channels] or _other_columns(
        table, time, force
    )
    response, unit = _response(table, channels)
    return Record(
        file=table.file,
        rate=columns.rate or _rate(table, time, columns.time_unit),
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
    if not 1 <= len(channels) <= MAX_CHANNELS:
        message = f"a record needs 1 to {MAX_CHANNELS} channels, and this has {len(channels)}"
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


def _rate(table: RawTable, column: str | None, unit: str | None) -> float:
    if column is None:
        message = "there is no time column; name it under time, or give the sampling_rate"
        raise InputError(message, Place(table.file))
    times, has_unit = seconds(table, column, unit)
    steps, step = np.diff(times), (times[-1] - times[0]) / (len(times) - 1)
    if step <= 0 or np.abs(steps - step).max() > _UNEVEN * step:
        row = int(np.abs(steps - np.median(steps)).argmax()) + 1
        cause = (
            "time does not advance evenly here; mend the gap, "
            "or give the sampling_rate if the times are only rounded"
        )
        raise InputError([table.fault(row, column, cause)])
    if not has_unit and step > _MAX_BARE_STEP:
        cause = f"has no unit, and its step of {step:.4g} is hardly in seconds"
        remedy = "give time_unit: s, ms, us or ns"
        raise InputError(f"column {quote(column)} {cause}; {remedy}", Place(table.file))
    return float(1 / step)
