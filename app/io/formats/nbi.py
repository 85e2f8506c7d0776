"""The US National Bridge Inventory: FHWA's delimited files, and InfoBridge exports.

Both name each column by its item in FHWA's Recording and Coding Guide (1995), so the layouts of
all years are read alike. An item gives the fact of the name below, if a knowledge base has it.
"""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from spansage.engine.reading.years import parse_year
from spansage.io.formats import nbi_codes, nbi_loads
from spansage.io.formats.layout import ColumnLayout, ColumnRole, Exclusion, FactColumn
from spansage.io.tables.reader import split_unit

EXPECTED_HEADERS = ("STRUCTURE_NUMBER_008", "8 - Structure Number")
_FHWA_ITEM = re.compile(r"[A-Z_]+_(\d{3}[A-E]?)(?: ?\(.*\))?", re.IGNORECASE)
_INFOBRIDGE_ITEM = re.compile(r"(\d{1,3}[A-E]?|CAT\d+) - .+", re.IGNORECASE)
_UNNUMBERED = {
    **dict.fromkeys(("BRIDGE_CONDITION", "CAT10"), "CAT10"),
    **dict.fromkeys(("LOWEST_RATING", "LOWEST_CONDITION_RATING", "CAT23"), "CAT23"),
    **dict.fromkeys(("DECK_AREA", "CAT29"), "CAT29"),
}
_INFOBRIDGE_UNITS = {
    "us tons": "short_ton",
    "metric tons": "t",
    "ft.": "ft",
    "sq. ft.": "ft^2",
    "miles": "mi",
}
_FIRST_INSPECTIONS = 68  # the standards date from 1968, so an earlier two-digit year is 20xx


def _unless_zero(text: str) -> str | None:
    return text if text.strip("0.") else None


def inspection_year(text: str) -> str | None:
    """Read the year from MMYY, which may have lost its leading zero, or from a date."""
    if packed := re.fullmatch(r"(?:0?[1-9]|1[0-2])(\d\d)(?:\.0)?", text):
        return str(int(packed[1]) + (1900 if int(packed[1]) >= _FIRST_INSPECTIONS else 2000))
    if year := re.search(r"\b(19|20)\d\d\b", text):
        return year[0]
    return str(parse_year(text)) if text.strip("0") else None


class _Item(NamedTuple):
    number: str
    unit: str | None = None  # in FHWA's files
    translate: Callable[[str], str | None] | None = None


ITEMS = {
    "detour_length": _Item("19", "km"),
    "year_built": _Item("27", translate=_unless_zero),
    "lanes": _Item("28A"),
    "daily_traffic": _Item("29"),
    "design_load": _Item("31", translate=nbi_codes.DESIGN_LOAD),
    "traffic_status": _Item("41", translate=nbi_codes.STATUS),
    "material": _Item("43A", translate=nbi_codes.MATERIAL),
    "longest_span": _Item("48", "m", _unless_zero),
    "structure_length": _Item("49", "m", _unless_zero),
    "deck_width": _Item("52", "m", _unless_zero),
    "has_deck": _Item("58", translate=nbi_codes.IS_RATED),
    "deck_rating": _Item("58", translate=nbi_codes.RATING),
    "superstructure_rating": _Item("59", translate=nbi_codes.RATING),
    "substructure_rating": _Item("60", translate=nbi_codes.RATING),
    "channel_rating": _Item("61", translate=nbi_codes.CHANNEL_RATING),
    "culvert_rating": _Item("62", translate=nbi_codes.RATING),
    "operating_rating": _Item("64", "t"),
    "inventory_rating": _Item("66", "t"),
    "posting_required": _Item("70", translate=nbi_codes.POSTING_REQUIRED),
    "inspection_year": _Item("90", translate=inspection_year),
    "year_rebuilt": _Item("106", translate=_unless_zero),
    "deck_protection": _Item("108C", translate=nbi_codes.DECK_PROTECTION),
    "truck_share": _Item("109", "%"),
    "scour": _Item("113", translate=nbi_codes.SCOUR),
    "bridge_condition": _Item("CAT10", translate=nbi_codes.CONDITION),
    "lowest_rating": _Item("CAT23", translate=nbi_codes.RATING),
    "deck_area": _Item("CAT29", "m^2", _unless_zero),
}
_ROLES: dict[ColumnRole, str] = {
    "id": "8",
    "name": "7",
    "state": "1",
    "latitude": "16",
    "longitude": "17",
}


def item_columns(headers: Iterable[str]) -> dict[str, str]:
    """Return the header of each item, by its number, such as "58" or "43A"."""
    columns: dict[str, str] = {}
    for header in headers:
        if named := _FHWA_ITEM.fullmatch(header) or _INFOBRIDGE_ITEM.fullmatch(header):
            number = named[1].upper().lstrip("0")
            if number not in columns or "code" in header.lower():  # a code before its name
                columns[number] = header
        elif unnumbered := _UNNUMBERED.get(header.upper().replace(" ", "_")):
            columns[unnumbered] = header
    return columns


def is_nbi(headers: Iterable[str]) -> bool:
    """Return whether these are the headers of an NBI file."""
    return "structure" in item_columns(headers).get("8", "").lower()


def nbi_layout(headers: Iterable[str]) -> ColumnLayout:
    """Return the facts and roles of an NBI file's columns."""
    columns = item_columns(headers)
    feeds = [
        FactColumn(fact, columns[item.number], _unit(columns[item.number], item), item.translate)
        for fact, item in ITEMS.items()
        if item.number in columns
    ]
    roles = {role: columns[number] for role, number in _ROLES.items() if number in columns}
    return ColumnLayout(
        feeds,
        roles,
        packed_angles="decimal" not in roles.get("latitude", "").lower(),
        exclusions=[Exclusion(columns["5A"], nbi_codes.route_under)] if "5A" in columns else [],
    )


def method_columns(headers: Iterable[str]) -> set[str]:
    """Return the columns that give no fact, but say how to read the load ratings."""
    columns = item_columns(headers)
    return {columns[item] for item in nbi_loads.METHOD_ITEMS.values() if item in columns}


def _unit(header: str, item: _Item) -> str | None:
    written = split_unit(header)[1]
    if not written or item.unit in (None, "%") or nbi_loads.holds_factors(header):
        return item.unit
    return _INFOBRIDGE_UNITS.get(written.lower(), written)
