"""A bridge's particulars: what the owner's list says, and an engineer's corrections of it."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, Literal

from spansage.storage.database import Database

Listing = Literal["listed", "missing", "removed"]
"""Whether the latest list has the bridge, lacks it, or marks it as no longer the owner's."""


@dataclass(frozen=True)
class Particulars:
    """What does not change between inspections. None is unknown.

    `material`, `form` and `beneath` are choices of `road_bridge`. A field that ends in `_text`
    holds the owner's own words.
    """

    facility_id: str | None = None
    kana: str | None = None
    route: str | None = None
    road_type: str | None = None
    owner: str | None = None
    office: str | None = None
    inspector: str | None = None
    latitude: float | None = None
    longitude: float | None = None
    year_built: int | None = None
    length_m: float | None = None
    width_m: float | None = None
    area_m2: float | None = None
    spans: int | None = None
    material: str | None = None
    form: str | None = None
    beneath: str | None = None
    material_text: str | None = None
    form_text: str | None = None
    beneath_text: str | None = None
    substructure_text: str | None = None
    foundation_text: str | None = None
    utilities: str | None = None
    emergency_route: bool | None = None
    emergency_route_text: str | None = None
    detour: bool | None = None  # true if there is one
    restriction: str | None = None
    work_status: str | None = None  # none, planned, started or done
    work_text: str | None = None
    work_planned_year: int | None = None
    next_inspection_year: int | None = None  # the owner's plan


PARTICULARS = tuple(field.name for field in fields(Particulars))
# What the list derives from a field, or says of it in words, is void once that is corrected.
_VOIDED_BY = {
    "length_m": "area_m2",
    "width_m": "area_m2",
    **{name: f"{name}_text" for name in ("material", "form", "beneath", "emergency_route")},
}


@dataclass(frozen=True)
class StockEntry:
    """A bridge's place in the stock. `listed` also holds the list's `name` and `location`."""

    listed: Mapping[str, Any]
    edited: Mapping[str, Any]
    listing: Listing = "listed"
    is_retired: bool = False

    @property
    def values(self) -> dict[str, Any]:
        """The particulars in force, by field. Some that are unknown may be left out."""
        voided = {_VOIDED_BY[name]: None for name in self.edited if name in _VOIDED_BY}
        merged = {**self.listed, **voided, **self.edited}
        return {name: merged[name] for name in PARTICULARS if name in merged}

    @property
    def particulars(self) -> Particulars:
        """The particulars in force."""
        return Particulars(**self.values)


def stock_entry(database: Database, bridge_id: int) -> StockEntry:
    """Return a bridge's entry, which is empty if nothing was listed or edited."""
    query = "SELECT listed, edited, listing, is_retired FROM particulars WHERE bridge_id = ?"
    for listed, edited, listing, is_retired in database.rows(query, bridge_id):
        return StockEntry(json.loads(listed), json.loads(edited), listing, bool(is_retired))
    return StockEntry({}, {})


def particulars_of(database: Database, bridge_id: int) -> Particulars:
    """Return a bridge's particulars, with an engineer's corrections."""
    return stock_entry(database, bridge_id).particulars


def edit_particulars(database: Database, bridge_id: int, values: Mapping[str, Any]) -> None:
    """Store corrections, which no import overwrites. The list's own value ends a correction."""
    with database.write() as connection:
        connection.execute(
            "INSERT OR IGNORE INTO particulars (bridge_id) SELECT id FROM bridges WHERE id = ?",
            (bridge_id,),
        )
        query = "SELECT listed, edited FROM particulars WHERE bridge_id = ?"
        for row in connection.execute(query, (bridge_id,)).fetchall():
            listed, edited = map(json.loads, row)
            edited |= values
            kept = {n: v for n, v in edited.items() if n not in values or v != listed.get(n)}
            connection.execute(
                "UPDATE particulars SET edited = ? WHERE bridge_id = ?",
                (json.dumps(kept, ensure_ascii=False), bridge_id),
            )


def set_retired(database: Database, bridge_id: int, is_retired: bool) -> None:
    """Take a bridge out of the stock, or put it back. It keeps all of its records."""
    database.execute(
        "INSERT INTO particulars (bridge_id, is_retired) SELECT id, ? FROM bridges WHERE id = ?"
        " ON CONFLICT DO UPDATE SET is_retired = excluded.is_retired",
        is_retired,
        bridge_id,
    )


def fixed_answers(database: Database, bridge_id: int) -> dict[str, str | float]:
    """Return the known particulars as answers to `road_bridge`, as a case file would hold them."""
    known = particulars_of(database, bridge_id)
    answers = {
        "material": known.material,
        "form": known.form,
        "spans": known.spans,
        "beneath": known.beneath,
        "year_built": known.year_built,
        "bridge_length": known.length_m and f"{known.length_m} m",
        "bridge_width": known.width_m and f"{known.width_m} m",
    }
    return {fact: value for fact, value in answers.items() if value}
