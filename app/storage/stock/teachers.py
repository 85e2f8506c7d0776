"""The recorded inspections that can teach: those with both remarks and a class."""

from spansage.storage.database import Database


def count_remarks(database: Database) -> int:
    """Return how many bridges have such a record."""
    return database.rows(
        "SELECT count(DISTINCT bridge_id) FROM recorded_inspections"
        " WHERE class NOT NULL AND remarks != '' AND NOT is_withdrawn"
    )[0][0]
