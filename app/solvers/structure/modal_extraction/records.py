"""Reading the record of a vibration test: a table with a column for each channel."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from spansage.engine.errors import InputError, Place, quote
from spansage.engine.reading.units import conversion_factor
from spansage.engine.text import Text
from spansage.io.tables.logger_files import TIME_HEADERS, find_time, read_samples, seconds
from spansage.io.tables.reader import RawTable, header_key, split_unit
from spansage.numerics.arrays import Array

MAX_CHANNELS = 64
_FORCE = ("force", "加振力", "衝撃力")
_COUNTERS = ("no", "index", "sample", "番号", "#")
_MAX_RANGE = 1e30
_MAX_BARE_STEP = 0.5  # s; times with no unit that are further apart are hardly seconds
_MAX_JITTER = 0.5  # of a step; times are often rounded, but a lost sample adds a whole step


@dataclass(frozen=True)
class RecordColumns:
    """The columns that the study names. The others are found from the headers."""

    time: str | None
    force: str | None
    channels: Sequence[str]
    rate: float | None
    time_unit: str | None = None


@dataclass(frozen=True)
class VibrationRecord:
    """The samples of one file. `rate` is in Hz, and `unit` is that of the response."""

    file: str
    rate: float
    channels: list[str]
    response: Array  # (sample, channel)
    force: Array | None
    unit: str | None


def read_record(path: Path, columns: RecordColumns) -> VibrationRecord:
    """Read the response channels, the force if any, and the sampling rate."""
    named = [name for name in (columns.time, columns.force, *columns.channels) if name]
    table = read_samples(path, [*named, *TIME_HEADERS, *_FORCE])
    if len(table) < 2:
        raise InputError(
            Text("the record has no samples", "記録にデータがありません"), Place(table.file)
        )
    time = table.require(columns.time) if columns.time else find_time(table)
    force = table.require(columns.force) if columns.force else table.find(*_FORCE)
    channels = [table.require(name) for name in columns.channels] or _other_columns(
        table, time, force
    )
    response, unit = _response(table, channels)
    return VibrationRecord(
        file=table.file,
        rate=columns.rate or _rate(table, time, columns.time_unit),
        channels=[split_unit(channel)[0] for channel in channels],
        response=response,
        force=_signal(table, force) if force else None,
        unit=unit,
    )


def _other_columns(table: RawTable, *taken: str | None) -> list[str]:
    """Return the remaining columns that hold numbers: a column of remarks is not a channel."""
    return [
        column
        for column in table.columns
        if column not in taken
        and header_key(column) not in _COUNTERS
        and table.frame[column].str.contains(r"\d").sum() > len(table) / 2
    ]


def _signal(table: RawTable, column: str) -> Array:
    values = table.numbers(column)
    if not 1 / _MAX_RANGE < np.ptp(values) < _MAX_RANGE:
        message = Text(
            f"column {quote(column)} is not a signal: it never changes, or is far too large",
            f"列 {quote(column)} は波形として読めません。値が変化しないか、大きすぎます",
        )
        raise InputError(message, Place(table.file))
    return values


def _response(table: RawTable, channels: Sequence[str]) -> tuple[Array, str | None]:
    """Return the channels in one common unit, which a mode shape needs, and that unit."""
    if not 1 <= len(channels) <= MAX_CHANNELS:
        message = Text(
            f"a record needs 1 to {MAX_CHANNELS} channels, and this has {len(channels)}",
            f"チャンネル数は1～{MAX_CHANNELS}にしてください。この記録では{len(channels)}です",
        )
        raise InputError(message, Place(table.file))
    values = np.column_stack([_signal(table, channel) for channel in channels])
    units = [split_unit(channel)[1] for channel in channels]
    if len(set(units)) == 1:
        return values, units[0]
    try:
        return values * [conversion_factor(unit or "1", "m/s^2") for unit in units], "m/s2"
    except ValueError:
        raise InputError(
            Text(
                f"the columns {', '.join(map(quote, channels))} are not all accelerations with a "
                "unit; list the accelerometers under channels, "
                "and name the force's column if there is one",
                f"列 {', '.join(map(quote, channels))} の中に、"
                "単位付きの加速度でないものがあります。加速度計の列を channels に、"
                "加振力の列があれば force に指定してください",
            ),
            Place(table.file),
        ) from None


def _rate(table: RawTable, column: str | None, unit: str | None) -> float:
    if column is None:
        message = Text(
            "there is no time column; name it under time, or give the sampling_rate",
            "時刻の列がありません。time に列名を指定するか、"
            "サンプリング周波数（sampling_rate）を指定してください",
        )
        raise InputError(message, Place(table.file))
    times, has_unit = seconds(table, column, unit)
    steps, step = np.diff(times), (times[-1] - times[0]) / (len(times) - 1)
    if step <= 0 or np.abs(steps - step).max() > _MAX_JITTER * step:
        row = int(np.abs(steps - np.median(steps)).argmax()) + 1
        cause = Text(
            "time does not advance evenly here; mend the gap, "
            "or give the sampling_rate if the times are only rounded",
            "ここで時刻の間隔が一定でなくなります。欠測を修正してください。"
            "時刻が丸められているだけなら、sampling_rate を指定してください",
        )
        raise InputError([table.fault(row, column, cause)])
    if not has_unit and step > _MAX_BARE_STEP:
        raise InputError(
            Text(
                f"column {quote(column)} has no unit, and its step of {step:.4g} "
                "is hardly in seconds; give time_unit: s, ms, us or ns",
                f"列 {quote(column)} に単位がなく、間隔{step:.4g}は秒とは考えにくい値です。"
                "time_unit に s、ms、us、ns のいずれかを指定してください",
            ),
            Place(table.file),
        )
    return float(1 / step)
