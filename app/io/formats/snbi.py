"""The US inventory since 2026 (SNBI), read as the NBI items that it replaces.

A bridge is a JSON record, keyed by item ids, with lists of span sets, features, inspections and
elements. A flat table with the same ids is read too. Lengths are taken as feet. The codes follow
FHWA's code lists; how they correspond to those of the NBI is our own reading, and unconfirmed.
"""

import json
import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

import polars as pl

from spansage.io.tables.raw import RawTable, header_key

ELEMENTS = "Elements"
ID_HEADER, _STATE_HEADER = "8 - BID01 Structure number", "1 - BL01 State"
_DATE_HEADER = "90 - BIE03 Inspection date"
_ITEM = re.compile(r"b[a-z]{1,3}\d\d")
_LISTS = ("spansets", "features", "inspections", "postingstatuses", "works", "elements")
# The items that an NBI item takes as they are.
_SAME = {
    "bid01": ID_HEADER,
    "bl01": _STATE_HEADER,
    "bl04": "2 - BL04 District",
    "bl05": "16 - BL05 Latitude (decimal)",
    "bl06": "17 - BL06 Longitude (decimal)",
    "bl11": "9 - BL11 Location",
    "bcl01": "22 - BCL01 Owner",
    "bw01": "27 - BW01 Year built",
    "bg02": "49 - BG02 Length (ft)",
    "bg03": "48 - BG03 Longest span (ft)",
    "bg05": "52 - BG05 Width (ft)",
    "bg16": "CAT29 - BG16 Deck area (ft^2)",
    "bc01": "58 - BC01 Deck",
    "bc02": "59 - BC02 Superstructure",
    "bc03": "60 - BC03 Substructure",
    "bc04": "62 - BC04 Culvert",
    "bc12": "CAT10 - BC12 Condition",
    "bc13": "CAT23 - BC13 Lowest rating",
    "blr05": "66 - BLR05 Inventory rating (rating factor)",
    "blr06": "64 - BLR06 Operating rating (rating factor)",
}
_COMBINED = ("bid02", "bc09", "bc10", "bc11", "bap03", "blr01", "blr04", "blr07", *_LISTS)
# Each is a list of patterns of SNBI codes with their NBI codes, the worst first where that matters.
_STATUSES = {"C": "K", "S[OAPRDM]": "D", "T[OAPRDM]": "E", "P[ADM](-T)?": "B", "PP(-T)?": "P"}
_STATUSES |= {"PR(-T)?": "R", "PO|N": "A"}
_SCOUR_FOUND = {"[01]": "1", "[23]|MA-T": "2", "4": "3", "N": "N", "[5-9]|M[IO]-T": ""}
_SCOUR_APPRAISED = {"[CD]|CD-T": "3", "[0EU]": "6", "BCE-T": "4", "[AB]|AB-T": "8", "N": "N"}
_WORST_SCOUR = "123648N"
_MATERIALS = {
    "C0[12]|CX|CR-T": "1",
    "C0[345]|CP-T": "5",
    "S.*": "3",
    "T.*": "7",
    "M.*": "8",
    ".*": "0",
}
_FORMS = {
    "S.*": "1",
    "G.*": "2",
    "B.*": "5",
    "F02|P.*|C-T": "19",
    "F.*": "7",
    "A.*": "11",
    ".*": "0",
}
_DESIGN_LOADS = {"H1[05]": "2", "H20|HS15": "4", "HS20.*": "5", "HL93.*|RR": "A", "[UX]": "0"}
_REBUILT = re.compile("BR0?1|DK1|SP1|SB1")
_NO_DETOUR_KM, _KM_A_MILE = 199, 1.609344

Record = dict[str, Any]


def is_item(header: str) -> bool:
    """Return whether a header is an SNBI item, or one of its lists."""
    key = header_key(header)
    return bool(_ITEM.fullmatch(key)) or key in _LISTS


def is_snbi(headers: Iterable[str]) -> bool:
    """Return whether these are the headers of SNBI bridges, and not of a flat list of elements."""
    keys = set(map(header_key, headers))
    return (
        "bid01" in keys
        and "be01" not in keys
        and not keys.isdisjoint({*_SAME, *_LISTS} - {"bid01", "bl01"})
    )


def as_nbi(table: RawTable) -> RawTable:
    """Return SNBI bridges under NBI headers. Items that give nothing keep their own."""
    keys = {column: header_key(column) for column in table.columns if is_item(column)}
    bridges = [
        {keys[column]: cell for column, cell in row.items() if cell}
        for row in table.frame[list(keys)].iter_rows(named=True)
    ]
    derived = pl.DataFrame(map(_derived, bridges), dict.fromkeys(_derived({}), pl.String))
    names = {column: _SAME[key] for column, key in keys.items() if key in _SAME}
    names |= {column: ELEMENTS for column, key in keys.items() if key == "elements"}
    used = [c for c, key in keys.items() if key in _COMBINED and c not in names]
    return replace(table, frame=table.frame.drop(used).rename(names).hstack(derived))


def has_elements(table: RawTable) -> bool:
    """Return whether a table from `as_nbi` lists elements."""
    return ID_HEADER in table.columns and ELEMENTS in table.columns


def element_table(table: RawTable) -> RawTable:
    """Return a row for each element of the bridges of a table from `as_nbi`."""
    items = ("be01", "be02", "be03", "bcs01", "bcs02", "bcs03", "bcs04")
    rows, positions = [], []
    for position, bridge in enumerate(table.frame.iter_rows(named=True)):
        about = [
            bridge[ID_HEADER],
            bridge.get(_STATE_HEADER),
            (bridge[_DATE_HEADER] or "")[:4] or None,
        ]
        for element in _listed(bridge[ELEMENTS]):
            rows.append([*about, *(element.get(item) for item in items)])
            positions.append(position)
    schema = dict.fromkeys(("BID01", "BL01", "year", *map(str.upper, items)), pl.String)
    return RawTable(table.file, pl.DataFrame(rows, schema, orient="row"), table.rows[positions])


def _listed(cell: str | None) -> list[Record]:
    """Return the records of a nested list, with their filled items as text."""
    try:
        records = json.loads(cell or "[]")
    except (ValueError, RecursionError):
        return []
    return [
        {header_key(k): str(v).strip() for k, v in record.items() if v is not None and v != ""}
        for record in (records if isinstance(records, list) else ())
        if isinstance(record, dict)
    ]


def _code(codes: dict[str, str], text: str | None) -> str | None:
    """An unknown code is passed on in a form that no NBI item takes, to be its cell's error."""
    if text is None:
        return None
    found = (code for pattern, code in codes.items() if re.fullmatch(pattern, text.upper()))
    return next(found, f"SNBI code {text}") or None


def _number(text: str | None) -> float | None:
    return float(text) if text and re.fullmatch(r"\d{1,9}(\.\d*)?", text) else None


def _derived(bridge: Record) -> dict[str, str | None]:
    def listed(name: str) -> list[Record]:
        return _listed(bridge.get(name)) or [bridge]

    carried = [f for f in listed("features") if f.get("bf02", "C").upper() == "C"]
    road = max(carried, key=lambda feature: _number(feature.get("bh09")) or -1, default={})
    legal = _number(bridge.get("blr07"))
    method = "5" if bridge.get("blr04", "").upper() == "N" else None
    rebuilt = [w.get("bw02", "") for w in listed("works") if _REBUILT.search(w.get("bw03", ""))]
    return {
        "7 - BID02 Name": bridge.get("bid02") or road.get("bf03"),
        "7A - BF03 Route carried": road.get("bf03"),
        "31 - BLR01 Design load": _code(_DESIGN_LOADS, bridge.get("blr01")),
        "41 - BPS01 Posting status": _status(listed("postingstatuses")),
        "61 - BC09, BC10 Channel": _channel(bridge),
        "63 - BLR04 Operating rating method": method,
        "65 - BLR04 Inventory rating method": method,
        "70 - BLR07 Legal loads": bridge.get("blr07")
        if legal is None
        else "5"
        if legal >= 1
        else "0",
        _DATE_HEADER: _inspected(listed("inspections")),
        "106 - BW02 Year rebuilt": max(rebuilt, default=None) or None,
        "113 - BC11, BAP03 Scour": _scour(bridge),
        **_traffic(road),
        **_beneath(listed("features")),
        **_spans(listed("spansets")),
    }


def _status(statuses: list[Record]) -> str | None:
    """Return the worst of the latest statuses. One without a date may be the latest."""
    latest = max(each.get("bps02", "") for each in statuses)
    codes = [_code(_STATUSES, s.get("bps01")) for s in statuses if s.get("bps02", latest) == latest]
    return _worst(codes, "".join(_STATUSES.values()), alarms=5)


def _worst(codes: Iterable[str | None], order: str, alarms: int) -> str | None:
    """Return the code that comes first. A wrong one hides all but the first `alarms`."""
    places = {code: place for place, code in enumerate(order)}
    return min(filter(None, codes), key=lambda code: places.get(code, alarms - 0.5), default=None)


def _channel(bridge: Record) -> str | None:
    return _worst((bridge.get("bc09"), bridge.get("bc10")), "0123456789N", alarms=5)


def _scour(bridge: Record) -> str | None:
    found, appraised = _code(_SCOUR_FOUND, bridge.get("bc11")), bridge.get("bap03")
    return _worst((found, _code(_SCOUR_APPRAISED, appraised)), _WORST_SCOUR, alarms=3)


def _inspected(inspections: list[Record]) -> str | None:
    """Return the date of the latest initial or routine inspection, or else of any."""
    routine = [each for each in inspections if each.get("bie01") in ("1", "2")] or inspections
    latest = max(each.get("bie03") or each.get("bie02") or "" for each in routine)
    return re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", latest) or None


def _traffic(road: Record) -> dict[str, str | None]:
    vehicles, trucks, miles = (_number(road.get(item)) for item in ("bh09", "bh10", "bh17"))
    share = min(100 * trucks / vehicles, 100) if vehicles and trucks is not None else None
    detour = None if miles is None else min(miles * _KM_A_MILE, _NO_DETOUR_KM)
    return {
        "29 - BH09 Daily traffic": road.get("bh09"),
        "109 - BH10 Trucks": None if share is None else f"{share:.2f}",
        "19 - BH17 Detour (km)": None if detour is None else f"{detour:.1f}",
        "100 - BH05 Strategic route": {"1": "1", "2": "3", "N": "0"}.get(road.get("bh05", "")),
    }


def _beneath(features: list[Record]) -> dict[str, str | None]:
    below = [each for each in features if each.get("bf02", "").upper() == "B"]
    kinds = {each.get("bf01", "")[:1].upper() for each in below}
    services = {"R": "2", "H": "1", "P": "3", "W": "5"}
    return {
        "42B - BF01 Service beneath": next((c for k, c in services.items() if k in kinds), None),
        "6A - BF03 Features beneath": ", ".join(f["bf03"] for f in below if "bf03" in f) or None,
    }


def _spans(sets: list[Record]) -> dict[str, str | None]:
    """Approach spans and widenings do not count. Main spans of different kinds are "other"."""
    main = [each for each in sets if each.get("bsp01", "M")[:1].upper() in "MC"] or sets
    count = sum(_number(each.get("bsp02")) or 0 for each in main)

    def shared(code: Callable[[Record], str | None]) -> str | None:
        codes = set(filter(None, map(code, main)))
        return "0" if len(codes) > 1 else next(iter(codes), None)

    protections = {each.get("bsp12", "U").upper() for each in main}
    return {
        "43A - BSP04 Material": shared(lambda each: _code(_MATERIALS, each.get("bsp04"))),
        "43B - BSP06 Span type": shared(lambda each: _code(_FORMS, each.get("bsp06"))),
        "45 - BSP02 Spans": f"{count:.0f}" if count else None,
        "108C - BSP12 Deck protection": "0"
        if "0" in protections
        else None
        if "U" in protections
        else "9",
    }
