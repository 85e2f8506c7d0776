"""The recorded inspections that can teach: those with both remarks and a class."""

from spansage.storage.database import Database

_FROM = "FROM recorded_inspections WHERE class NOT NULL AND remarks != '' AND NOT is_withdrawn"


def count_remarks(database: Database) -> int:
    """Return how many bridges have such a record."""
    return database.rows(f"SELECT count(DISTINCT bridge_id) {_FROM}")[0][0]


def classed_remarks(database: Database) -> list[tuple[int, str, str, str]]:
    """Return the bridge, date, class and remarks of each bridge's last such record."""
    latest = f"SELECT max(id) {_FROM} GROUP BY bridge_id"
    query = f"SELECT bridge_id, inspected_on, class, remarks {_FROM} AND id IN ({latest})"
    return [tuple(row) for row in database.rows(query)]
