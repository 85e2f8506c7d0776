"""The US National Bridge Inventory: FHWA's delimited files, and InfoBridge exports.

Both name each column by its item in FHWA's Recording and Coding Guide (1995), so the layouts of
all years are read alike. An item gives the fact of the name below, if a knowledge base has it.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import NamedTuple

from spansage.engine.errors import quote
from spansage.engine.reading.years import parse_year
from spansage.inventory.formats.layout import Feed, Layout, Role
from spansage.tables.reader import split_unit

EXPECTED_HEADERS = ("STRUCTURE_NUMBER_008", "8 - Structure Number")
_FHWA_ITEM = re.compile(r"[A-Z_]+_(\d{3}[A-E]?)", re.IGNORECASE)
_INFOBRIDGE_ITEM = re.compile(r"(\d{1,3}[A-E]?|CAT\d+) - .+", re.IGNORECASE)
_UNNUMBERED = {"DECK_AREA": "CAT29", "CAT29": "CAT29"}
_INFOBRIDGE_UNITS = {
    "us tons": "short_ton",
    "metric tons": "t",
    "ft.": "ft",
    "sq. ft.": "ft^2",
    "miles": "mi",
}
_FIRST_INSPECTIONS = 68  # the standards date from 1968, so an earlier two-digit year is 20xx


def _decode(codes: Mapping[str, str | None], text: str) -> str | None:
    """By its code, or by the opening of InfoBridge's words for it."""
    word = text.casefold().removesuffix(".0")
    code = word.partition(" - ")[0]
    for key in (code, code.lstrip("0") or "0"):
        if key in codes:
            return codes[key]
    if openings := [key for key in codes if len(key) > 2 and word.startswith(key)]:
        return codes[max(openings, key=len)]
    known = ", ".join(key.upper() for key in codes if len(key) <= 2)
    raise ValueError(f"{quote(text)} is not a code of this item (known: {known})")


def _codes(unknown: str = "", **answers: str) -> Callable[[str], str | None]:
    """Each answer with its codes and words, separated by commas."""
    groups = [*answers.items(), (None, unknown)]
    return partial(_decode, {c: answer for answer, codes in groups for c in codes.split(",") if c})


def _rating(text: str) -> str | None:
    code = text.strip("'").partition(" - ")[0].removesuffix(".0")
    if not re.fullmatch(r"0?\d|[Nn*]", code):
        raise ValueError(f"{quote(text)} is not a rating; it must be 0 to 9, or N")
    return code if code.isdigit() else None


def _is_rated(text: str) -> str | None:
    return "no" if text.strip("'").upper() == "N" else "yes" if text[0].isdigit() else None


def _unless_zero(text: str) -> str | None:
    return text if text.strip("0.") else None


def _inspection_year(text: str) -> str | None:
    """From MMYY, which may have lost its leading zero, or from a date."""
    if packed := re.fullmatch(r"(?:0?[1-9]|1[0-2])(\d\d)(?:\.0)?", text):
        return str(int(packed[1]) + (1900 if int(packed[1]) >= _FIRST_INSPECTIONS else 2000))
    if year := re.search(r"\b(19|20)\d\d\b", text):
        return year[0]
    return str(parse_year(text)) if text.strip("0") else None


_MATERIAL = _codes(
    reinforced_concrete="1,2,concrete",
    prestressed_concrete="5,6,prestressed",
    steel="3,4,steel",
    timber="7,wood,timber",
    masonry="8,masonry",
    other="9,0,aluminum,other",
)
_STATUS = _codes(
    open="a,g,open,new structure",
    restricted="r,posted for other",
    posted="p,posted",
    posting_recommended="b,posting recommended",
    shored="d,e,open with temporary,open temporary,temporary",
    closed="k,closed,bridge closed",
)
_SCOUR = _codes(
    stable="n,9,8,7,5",
    action_needed="4",
    unevaluated="6,u,t",
    critical="3",
    unstable="2",
    failing="1,0",
)
_DESIGN_LOAD = _codes(
    hs20_or_more="5,6,9,a,b,8,hs 20,hs20,hs 25,hs25,hl 93,hl93,greater,ms 18,ms 22,railroad",
    h20_or_hs15="3,4,h 20,h20,hs 15,hs15,m 18,ms 13",
    h15_or_less="1,2,7,h 10,h10,h 15,h15,m 9,m 13,pedestrian",
    unknown="0,c,other,unknown",
)
_DECK_PROTECTION = _codes(
    yes="1,2,3,4,6,7,9,epoxy,galvanized,other,cathodic,polymer,internally",
    no="0,none",
    unknown="8,n,unknown,not applicable",
)


class Item(NamedTuple):
    number: str
    unit: str | None = None  # in FHWA's files
    translate: Callable[[str], str | None] | None = None


ITEMS = {
    "detour_length": Item("19", "km"),
    "year_built": Item("27", translate=_unless_zero),
    "lanes": Item("28A"),
    "daily_traffic": Item("29"),
    "design_load": Item("31", translate=_DESIGN_LOAD),
    "traffic_status": Item("41", translate=_STATUS),
    "material": Item("43A", translate=_MATERIAL),
    "longest_span": Item("48", "m", _unless_zero),
    "structure_length": Item("49", "m", _unless_zero),
    "deck_width": Item("52", "m", _unless_zero),
    "has_deck": Item("58", translate=_is_rated),
    "deck_rating": Item("58", translate=_rating),
    "superstructure_rating": Item("59", translate=_rating),
    "substructure_rating": Item("60", translate=_rating),
    "channel_rating": Item("61", translate=_rating),
    "culvert_rating": Item("62", translate=_rating),
    "operating_rating": Item("64", "t"),
    "inventory_rating": Item("66", "t"),
    "inspection_year": Item("90", translate=_inspection_year),
    "year_rebuilt": Item("106", translate=_unless_zero),
    "deck_protection": Item("108C", translate=_DECK_PROTECTION),
    "truck_share": Item("109", "%"),
    "scour": Item("113", translate=_SCOUR),
    "deck_area": Item("CAT29", "m^2", _unless_zero),
}
_ROLES: dict[Role, str] = {
    "id": "8",
    "name": "7",
    "state": "1",
    "latitude": "16",
    "longitude": "17",
}


def item_columns(headers: Iterable[str]) -> dict[str, str]:
    """The header of each item, by its number, such as "58" or "43A"."""
    columns: dict[str, str] = {}
    for header in headers:
        if named := _FHWA_ITEM.fullmatch(header) or _INFOBRIDGE_ITEM.fullmatch(header):
            number = named[1].upper().lstrip("0")
            if number not in columns or "code" in header.lower():  # a code before its name
                columns[number] = header
        elif header.upper() in _UNNUMBERED:
            columns[_UNNUMBERED[header.upper()]] = header
    return columns


def is_nbi(headers: Iterable[str]) -> bool:
    return "structure" in item_columns(headers).get("8", "").lower()


def nbi_layout(headers: Iterable[str]) -> Layout:
    columns = item_columns(headers)
    feeds = [
        Feed(fact, columns[item.number], _unit(columns[item.number], item), item.translate)
        for fact, item in ITEMS.items()
        if item.number in columns
    ]
    roles = {role: columns[number] for role, number in _ROLES.items() if number in columns}
    return Layout(feeds, roles, packed_angles="decimal" not in roles.get("latitude", "").lower())


def _unit(header: str, item: Item) -> str | None:
    written = split_unit(header)[1]
    if not written or item.unit in (None, "%"):
        return item.unit
    return _INFOBRIDGE_UNITS.get(written.lower(), written)
