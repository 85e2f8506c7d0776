"""Which bridge a report or a form is about: its name, route, owner and position."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict
from datetime import date
from pathlib import Path

from pydantic import Field, field_validator

from spansage.engine.reading.models import Model, validate
from spansage.engine.reading.numbers import normalise
from spansage.engine.reading.yaml_reader import parse_yaml, read_yaml_text
from spansage.engine.text import Text
from spansage.render import words
from spansage.render.document import Cell
from spansage.storage.database import Database
from spansage.storage.records.bridges import get_bridge
from spansage.storage.stock.particulars import particulars_of

_NOT_A_DAY = Text(
    "give the whole date, such as 2024-06-03 or R6.6.3",
    "2024-06-03 や 令和6年6月3日 のように、年月日を記入してください",
)


class BridgeIdentity(Model):
    """The `particulars` of a case file, or the same of a stored bridge. None is unknown."""

    name: str | None = None
    kana: str | None = None
    owner_id: str | None = None
    facility_id: str | None = None
    route: str | None = None
    location: str | None = None
    owner: str | None = None
    latitude: float | None = Field(default=None, ge=-90, le=90)
    longitude: float | None = Field(default=None, ge=-180, le=180)
    road_type: str | None = None
    emergency_route: bool | None = None
    emergency_route_text: str | None = None
    detour: bool | None = None
    utilities: str | None = None
    beneath_text: str | None = None
    form_text: str | None = None
    substructure_text: str | None = None
    foundation_text: str | None = None
    inspected_on: date | None = None
    company: str | None = None
    inspector: str | None = None

    @field_validator("inspected_on", mode="before")
    @classmethod
    def _written_day(cls, value: object) -> date | None:
        """Read 2024-06-03, 20240603 or R6.6.3. A bare number is not a count of seconds."""
        if value is None or isinstance(value, date):
            return value
        with suppress(ValueError):
            return date.fromisoformat(str(value))
        from spansage.io.formats.registers.values import inspection_date  # it loads polars

        found = inspection_date(normalise(str(value)))
        if found is None or found.precision != "day":
            raise ValueError(_NOT_A_DAY)
        return found.start

    def heading(self) -> list[tuple[Text, Cell]]:
        """Return what heads a report. The route is there even if it is unknown."""
        rows = [
            (Text("Location", "所在地"), self.location),
            (Text("Owner", "管理者"), self.owner),
            (Text("Bridge number", "管理番号"), self.owner_id or self.facility_id),
            (words.INSPECTED_ON, self.inspected_on and str(self.inspected_on)),
            (Text("Inspector", "点検者"), " ".join(filter(None, (self.company, self.inspector)))),
        ]
        return [(words.ROUTE, self.route), *((label, value) for label, value in rows if value)]


def case_identity(path: Path) -> BridgeIdentity:
    """Read the `particulars` of a case file. Raise InputError with every fault."""
    data = parse_yaml(read_yaml_text(path), str(path), [])
    given = data.get("particulars") if isinstance(data, Mapping) else None
    if not given:
        return BridgeIdentity()
    identity = validate(BridgeIdentity, given, str(path))
    # Ids as they were typed: 1.10 and 1.1 are different bridges.
    ids = [key for key in ("owner_id", "facility_id") if isinstance(given.get(key), int | float)]
    return identity.model_copy(update={key: given.spots[key].text for key in ids})


def stored_identity(database: Database, bridge_id: int) -> BridgeIdentity:
    """Return a stored bridge's identity. The list's inspector made an earlier inspection."""
    bridge = get_bridge(database, bridge_id)
    values = asdict(particulars_of(database, bridge_id)) | {
        "name": bridge.name,
        "location": bridge.location,
        "owner_id": bridge.owner_id,
        "inspector": None,
    }
    return BridgeIdentity().model_copy(
        update={
            name: value for name, value in values.items() if name in BridgeIdentity.model_fields
        }
    )
