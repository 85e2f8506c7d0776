"""Showing a bridge's particulars, and checking an engineer's corrections of them."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from spansage.engine.errors import Fault, InputError, quote, suggest
from spansage.engine.reading.numbers import normalise, parse_number
from spansage.engine.text import Text
from spansage.maintenance.recorded import records_kb
from spansage.stock.words import LABELS, VALUES, YES_NO
from spansage.storage.database import Database
from spansage.storage.records.bridges import get_bridge, one_line
from spansage.storage.stock.particulars import edit_particulars, stock_entry

EDITABLE = (
    *("kana", "route", "owner", "office", "facility_id", "latitude", "longitude", "year_built"),
    *("length_m", "width_m", "spans", "material", "form", "beneath", "emergency_route", "detour"),
    *("substructure_text", "foundation_text", "utilities"),
)
_CHOICES = ("material", "form", "beneath")
_FLAGS = ("emergency_route", "detour")
_WHOLE_NUMBERS = ("year_built", "spans")
_FACTS = {"length_m": "bridge_length", "width_m": "bridge_width"} | {n: n for n in _WHOLE_NUMBERS}
_RANGES = {"latitude": (-90.0, 90.0), "longitude": (-180.0, 180.0)}
_UNKNOWN = Text(
    "{name} is not a particular that can be edited", "{name} は編集できる諸元ではありません"
)
_NOT_A_NUMBER = Text(
    "{label}: give a number from {low:g} to {high:g}",
    "{label}：{low:g}〜{high:g}の数値を入力してください",
)
_NOT_A_CHOICE = Text("{label}: choose from {choices}", "{label}：{choices} から選んでください")


def choices_of(field: str) -> Mapping[str, Text]:
    """Return the values that a particular can take, with their labels. Most have no such list."""
    if field in _CHOICES:
        return records_kb().facts[field].options
    if field in _FLAGS:
        return {str(value).lower(): label for value, label in YES_NO.items()}
    return VALUES.get(field, {})


def typed_value(value: Any) -> str:
    """Return a value as a form shows it."""
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else f"{value:.10g}" if isinstance(value, float) else str(value)


def shown_value(field: str, value: Any) -> Text:
    """Return a particular in words."""
    text = typed_value(value)
    return choices_of(field).get(text) or Text(text or "–")


def correct_particulars(database: Database, bridge_id: int, given: Mapping[str, Any]) -> None:
    """Store those of the given particulars that differ. An empty one becomes unknown."""
    present, changed = stock_entry(database, get_bridge(database, bridge_id).id).values, {}
    faults: list[Fault] = []
    for field, value in given.items():
        try:
            if field not in EDITABLE:
                raise InputError(_UNKNOWN.format(name=quote(field)) + suggest(field, EDITABLE))
            if (text := typed_value(value).strip()) != typed_value(present.get(field)):
                changed[field] = _parsed(field, text) if text else None
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(faults)
    if changed:
        edit_particulars(database, bridge_id, changed)


def _parsed(field: str, text: str) -> Any:
    if choices := choices_of(field):
        if text not in choices:
            raise InputError(_NOT_A_CHOICE.format(label=LABELS[field], choices=", ".join(choices)))
        return text == "true" if field in _FLAGS else text
    limits = records_kb().facts[_FACTS[field]].range if field in _FACTS else _RANGES.get(field)
    if limits is None:
        return one_line(text, LABELS[field])
    with suppress(ValueError):
        number, is_whole = parse_number(normalise(text)), field in _WHOLE_NUMBERS
        if limits[0] <= number <= limits[1] and not (is_whole and number % 1):
            return int(number) if is_whole else number
    raise InputError(_NOT_A_NUMBER.format(label=LABELS[field], low=limits[0], high=limits[1]))
