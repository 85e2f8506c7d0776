"""Histories in plain tables: a ground motion, or the responses from another program."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from spansage.engine.errors import Fault, InputError, Place, quote, suggest
from spansage.engine.reading.units import conversion_factor
from spansage.io.tables.logger_files import find_time, read_samples, seconds
from spansage.io.tables.reader import RawTable, read_table, split_unit
from spansage.numerics.arrays import Array
from spansage.numerics.earthquake.newmark import MAX_STEPS
from spansage.solvers.earthquake.ground_motion.directions import is_vertical
from spansage.solvers.earthquake.ground_motion.record_text import Record, acceleration_factor
from spansage.solvers.earthquake.ground_motion.records import FORMATS, opening_of

MIN_SAMPLES = 20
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
class Histories:
    time_step: float
    responses: dict[str, Array]
    unread: Sequence[str] = ()  # columns, which may be misspelt


def read_plain_record(
    path: Path, component: str | None, unit: str | None, time_step: float | None
) -> Record:
    """One column of a table. `unit` and `time_step` stand in for what the table does not say."""
    clock = None
    try:
        table = read_samples(path, _TIME)
        clock = find_time(table)
        record = _column_as_record(table, clock, component, unit, time_step)
    except InputError as error:
        if clock:
            raise
        cause = f"this was read as a plain table; the formats that are read are {FORMATS}"
        raise InputError([Fault(cause, Place(str(path))), *error.faults[:3]]) from None
    stated = _STATED_DIRECTION.search(opening_of(path))  # in a note above the table
    if "" in record.components and stated and is_vertical(stated[1]):
        return replace(record, vertical=[""])
    return record


def _column_as_record(
    table: RawTable,
    clock: str | None,
    component: str | None,
    unit: str | None,
    time_step: float | None,
) -> Record:
    if clock is None and len(table.columns) > 1 and _never_falls(table, table.columns[0]):
        clock = table.columns[0]
    columns = [name for name in _numeric_columns(table) if name != clock]
    if component is None and len(columns) != 1:
        choice = f"name one with component{suggest('', columns)}" if columns else "it has none"
        raise InputError(f"needs one column of acceleration; {choice}", Place(table.file))
    column = table.require(component) if component else columns[0]
    values = _in_si(table, column, acceleration_factor, unit)
    name = split_unit(column)[0] if len(columns) > 1 else ""
    vertical = [name] if is_vertical(column) else []
    return Record("table", "", _time_step(table, clock, time_step), {name: values}, vertical)


def read_histories(path: Path) -> Histories:
    table = read_table(path, expected=[*_TIME, *_RESPONSES])
    clock, responses, used = table.require(*_TIME), {}, []
    for name, (unit, japanese) in _RESPONSES.items():
        if column := table.find(name, japanese):
            responses[name] = _in_si(table, column, partial(conversion_factor, target=unit))
            used.append(column)
    if not responses:
        wanted = ", ".join(_RESPONSES)
        raise InputError(f"has none of the columns {wanted}", Place(table.file))
    unread = [column for column in _numeric_columns(table) if column not in (clock, *used)]
    return Histories(_time_step(table, clock, None), responses, unread)


def _numeric_columns(table: RawTable) -> list[str]:
    """Without empty ones and remarks."""
    return [name for name in table.columns if table.frame[name].str.contains(r"^[-+−.,]*\d").any()]


def _never_falls(table: RawTable, column: str) -> bool:
    """Nearly never, so that a time column with a misprint is still known, and the fault found."""
    return len(table) > 1 and bool((np.diff(table.numbers(column)) >= 0).mean() > 0.99)


def _in_si(
    table: RawTable, column: str, factor_of: Callable[[str], float], given: str | None = None
) -> Array:
    units = [unit for unit in (split_unit(column)[1], given) if unit]
    try:
        if not units:
            raise ValueError("its unit is not given; put it in brackets after the header")
        factors = [factor_of(unit) for unit in units]
        if not np.allclose(factors, factors[0]):
            raise ValueError(f"the study gives its unit as {quote(given)}")
    except ValueError as error:
        raise InputError(f"column {quote(column)}: {error}", Place(table.file)) from None
    return table.numbers(column) * factors[0]


def _time_step(table: RawTable, clock: str | None, given: float | None) -> float:
    if not MIN_SAMPLES <= len(table) <= MAX_STEPS:
        wanted = f"from {MIN_SAMPLES} to {MAX_STEPS:,}"
        raise InputError(f"has {len(table):,} rows, and needs {wanted}", Place(table.file))
    if clock is None:
        if given is None:
            raise InputError("has no time column; add one, or give time_step", Place(table.file))
        return given
    times, _ = seconds(table, clock)
    gaps = np.diff(times)
    usual = np.median(gaps)
    uneven = (gaps <= 0) | (np.abs(gaps - usual) > _ROUNDED_TIMES * usual)
    if uneven.any():
        cause = (
            f"times must rise in equal steps (mostly {usual:g} s); is a row missing or repeated?"
        )
        raise InputError([table.fault(int(uneven.argmax()) + 1, clock, cause)])
    step = float(f"{gaps.mean():.9g}")
    if given and not np.isclose(given, step, rtol=1e-3):
        cause = f"its times are {step:g} s apart, but the study gives a time_step of {given:g} s"
        raise InputError(cause, Place(table.file))
    return step
