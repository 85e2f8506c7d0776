"""How users matched the columns of their lists."""

import json
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from spansage.storage.database import Database, now

MAX_MATCHES = 200  # older ones are forgotten


class ColumnMatch(NamedTuple):
    """The headers of a list, and what some of them were said to hold."""

    headers: list[str]
    choices: dict[str, str]


def save_match(
    database: Database, headers: Sequence[str], choices: Mapping[str, str], by: str
) -> None:
    """Remember a match, in place of any for the same headers."""
    with database.write() as connection:
        connection.execute(
            "INSERT OR REPLACE INTO column_matches VALUES (NULL, ?, ?, ?, ?)",
            (json.dumps(sorted(headers)), json.dumps(dict(choices)), by, now()),
        )
        connection.execute(
            "DELETE FROM column_matches WHERE id NOT IN "
            "(SELECT id FROM column_matches ORDER BY id DESC LIMIT ?)",
            (MAX_MATCHES,),
        )


def list_matches(database: Database) -> list[ColumnMatch]:
    """Return the remembered matches, newest first."""
    rows = database.rows("SELECT headers, choices FROM column_matches ORDER BY id DESC")
    return [ColumnMatch(json.loads(headers), json.loads(choices)) for headers, choices in rows]
