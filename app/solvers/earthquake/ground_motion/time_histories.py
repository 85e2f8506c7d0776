"""Histories in plain tables: a ground motion, or the responses from another program."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from spansage.engine.errors import Fault, InputError, Place, error_text, quote, suggest
from spansage.engine.reading.units import conversion_factor
from spansage.engine.text import Text
from spansage.io.tables.logger_files import find_time, read_samples, seconds
from spansage.io.tables.reader import RawTable, read_table, split_unit
from spansage.numerics.arrays import Array
from spansage.numerics.earthquake.damage.demands import ResponseHistories
from spansage.numerics.earthquake.response.newmark import MAX_STEPS
from spansage.solvers.earthquake.ground_motion.directions import is_vertical
from spansage.solvers.earthquake.ground_motion.record_text import MotionRecord, acceleration_factor
from spansage.solvers.earthquake.ground_motion.records import read_opening

MIN_SAMPLES = 20
_READ_AS_TABLE = Text(
    "this was read as a plain table; the formats that are read are JMA CSV, K-NET and KiK-net "
    "(ASCII or CSV), PEER AT2, CSMIP V2, and a plain table of time and acceleration",
    "通常の表として読み込みました。対応する形式は、気象庁のCSV、K-NET・KiK-net（ASCII、CSV）、"
    "PEER AT2、CSMIP V2、時刻と加速度の表です",
)
_TIME = ("time", "t", "時間", "時刻", "経過時間")
_ROUNDED_TIMES = 0.25  # of a step: times are often printed with few digits
_STATED_DIRECTION = re.compile(
    r"(?im)^[#\s]*(?:component|direction|dir\.?|orientation|stream|成分|方向)[ \t]*[:=,][ \t]*(\S+)"
)
# The unit that each response is held in, and its other headers.
_RESPONSES = {
    "moment": ("N*m", "曲げモーメント"),
    "displacement": ("m", "相対変位"),
    "bearing_force": ("N", "支承反力"),
    "bearing_displacement": ("m", "支承変位"),
    "girder_displacement": ("m", "桁変位"),
}


@dataclass(frozen=True)
class SuppliedHistories(ResponseHistories):
    """Responses that were read from a table."""

    unread: Sequence[str] = ()  # columns, which may be misspelt


def read_plain_record(
    path: Path, component: str | None, unit: str | None, time_step: float | None
) -> MotionRecord:
    """Read one column of a table. `unit` and `time_step` supply what the table lacks."""
    clock = None
    try:
        table = read_samples(path, _TIME)
        clock = find_time(table)
        record = _column_as_record(table, clock, component, unit, time_step)
    except InputError as error:
        if clock:
            raise
        raise InputError([Fault(_READ_AS_TABLE, Place(str(path))), *error.faults[:3]]) from None
    stated = _STATED_DIRECTION.search(read_opening(path))  # in a note above the table
    if "" in record.components and stated and is_vertical(stated[1]):
        return replace(record, vertical=[""])
    return record


def _column_as_record(
    table: RawTable,
    clock: str | None,
    component: str | None,
    unit: str | None,
    time_step: float | None,
) -> MotionRecord:
    if clock is None and len(table.columns) > 1 and _never_falls(table, table.columns[0]):
        clock = table.columns[0]
    columns = [name for name in _numeric_columns(table) if name != clock]
    if component is None and len(columns) != 1:
        choice = (
            Text("name one with component", "component で列を指定してください")
            + suggest("", columns)
            if columns
            else Text("it has none", "該当する列がありません")
        )
        cause = Text("needs one column of acceleration; ", "加速度の列が1つ必要です。")
        raise InputError(cause + choice, Place(table.file))
    column = table.require(component) if component else columns[0]
    values = _in_si(table, column, acceleration_factor, unit)
    name = split_unit(column)[0] if len(columns) > 1 else ""
    vertical = [name] if is_vertical(column) else []
    return MotionRecord("table", "", _time_step(table, clock, time_step), {name: values}, vertical)


def read_histories(path: Path) -> SuppliedHistories:
    """Read a table of the responses that another program computed."""
    table = read_table(path, expected=[*_TIME, *_RESPONSES])
    clock, responses, used = table.require(*_TIME), {}, []
    for name, (unit, japanese) in _RESPONSES.items():
        if column := table.find(name, japanese):
            responses[name] = _in_si(table, column, partial(conversion_factor, target=unit))
            used.append(column)
    if not responses:
        wanted = ", ".join(_RESPONSES)
        raise InputError(
            Text(f"has none of the columns {wanted}", f"応答の列（{wanted}）が1つもありません"),
            Place(table.file),
        )
    unread = [column for column in _numeric_columns(table) if column not in (clock, *used)]
    return SuppliedHistories(_time_step(table, clock, None), responses, unread)


def _numeric_columns(table: RawTable) -> list[str]:
    """Return the columns of numbers, leaving out empty ones and remarks."""
    return [name for name in table.columns if table.frame[name].str.contains(r"^[-+−.,]*\d").any()]


def _never_falls(table: RawTable, column: str) -> bool:
    """Return whether a column looks like time. 1% may fall, so that a misprint is found."""
    return len(table) > 1 and bool((np.diff(table.numbers(column)) >= 0).mean() > 0.99)


def _in_si(
    table: RawTable, column: str, factor_of: Callable[[str], float], given: str | None = None
) -> Array:
    units = [unit for unit in (split_unit(column)[1], given) if unit]
    try:
        if not units:
            raise ValueError(
                Text(
                    "its unit is not given; put it in brackets after the header",
                    "単位がありません。見出しの後に括弧書きで記入してください",
                )
            )
        factors = [factor_of(unit) for unit in units]
        if not np.allclose(factors, factors[0]):
            raise ValueError(
                Text(
                    f"the study gives its unit as {quote(given)}",
                    f"解析条件で指定された単位 {quote(given)} と異なります",
                )
            )
    except ValueError as error:
        cause = Text(f"column {quote(column)}: ", f"列 {quote(column)}：") + error_text(error)
        raise InputError(cause, Place(table.file)) from None
    return table.numbers(column) * factors[0]


def _time_step(table: RawTable, clock: str | None, given: float | None) -> float:
    if not MIN_SAMPLES <= len(table) <= MAX_STEPS:
        cause = Text(
            f"has {len(table):,} rows, and needs from {MIN_SAMPLES} to {MAX_STEPS:,}",
            f"{len(table):,}行ありますが、{MIN_SAMPLES}〜{MAX_STEPS:,}行である必要があります",
        )
        raise InputError(cause, Place(table.file))
    if clock is None:
        if given is None:
            raise InputError(
                Text(
                    "has no time column; add one, or give time_step",
                    "時刻の列がありません。列を追加するか、time_step を指定してください",
                ),
                Place(table.file),
            )
        return given
    times, _ = seconds(table, clock)
    gaps = np.diff(times)
    usual = np.median(gaps)
    uneven = (gaps <= 0) | (np.abs(gaps - usual) > _ROUNDED_TIMES * usual)
    if uneven.any():
        cause = Text(
            f"times must rise in equal steps (mostly {usual:g} s); is a row missing or repeated?",
            f"時刻は等間隔（主に {usual:g} s）で増える必要があります。"
            "行の欠落や重複はありませんか？",
        )
        raise InputError([table.fault(int(uneven.argmax()) + 1, clock, cause)])
    step = float(f"{gaps.mean():.9g}")
    if given and not np.isclose(given, step, rtol=1e-3):
        cause = Text(
            f"its times are {step:g} s apart, but the study gives a time_step of {given:g} s",
            f"表の時間刻みは {step:g} s ですが、time_step の指定は {given:g} s です",
        )
        raise InputError(cause, Place(table.file))
    return step
