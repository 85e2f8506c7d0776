"""Bridges and their spans."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from spansage.engine.errors import InputError, quote, suggest
from spansage.storage.database import Database
from spansage.storage.errors import NotFound

MAX_NAME_LENGTH = 200
MAX_SPANS = 500


@dataclass(frozen=True)
class Bridge:
    id: int
    name: str
    location: str


@dataclass(frozen=True)
class Span:
    id: int
    bridge_id: int
    name: str


def one_line(text: str, what: str, *, required: bool = True) -> str:
    line = " ".join("".join(c if c.isprintable() else " " for c in text).split())
    if required and not line:
        raise InputError(f"{what} is empty")
    if len(line) > MAX_NAME_LENGTH:
        raise InputError(f"{what} is longer than {MAX_NAME_LENGTH} characters")
    return line


@contextmanager
def _refusing(database: Database, message: str) -> Iterator[sqlite3.Connection]:
    """A transaction in which a broken constraint is the user's mistake."""
    try:
        with database.write() as connection:
            yield connection
    except sqlite3.IntegrityError:
        raise InputError(message) from None


def _described(name: str, location: str) -> tuple[str, str]:
    return one_line(name, "the bridge's name"), one_line(location, "the location", required=False)


def _name_taken(name: str) -> str:
    return f"there is already a bridge named {quote(name)}; add its route or number to the name"


def add_bridge(database: Database, name: str, location: str = "", spans: int = 1) -> Bridge:
    """A bridge with spans named 1, 2 and so on."""
    if not 1 <= spans <= MAX_SPANS:
        raise InputError(f"a bridge has from 1 to {MAX_SPANS} spans")
    with _refusing(database, _name_taken(name)) as connection:
        row = connection.execute(
            "INSERT INTO bridges (name, location) VALUES (?, ?) RETURNING *",
            _described(name, location),
        ).fetchall()[0]
        connection.executemany(
            "INSERT INTO spans (bridge_id, name) VALUES (?, ?)",
            [(row["id"], str(number + 1)) for number in range(spans)],
        )
    return Bridge(*row)


def edit_bridge(database: Database, bridge: Bridge, name: str, location: str) -> None:
    with _refusing(database, _name_taken(name)) as connection:
        connection.execute(
            "UPDATE bridges SET name = ?, location = ? WHERE id = ?",
            (*_described(name, location), bridge.id),
        )


def remove_bridge(database: Database, bridge: Bridge) -> None:
    with _refusing(database, "the bridge has consultations; delete them first") as connection:
        connection.execute("DELETE FROM bridges WHERE id = ?", (bridge.id,))


def find_or_add_span(database: Database, bridge_name: str, span_name: str) -> Span:
    bridge_name = one_line(bridge_name, "the bridge's name")
    span_name = one_line(span_name, "the span's name")
    with database.write() as connection:
        connection.execute(
            "INSERT OR IGNORE INTO bridges (name, location) VALUES (?, '')", (bridge_name,)
        )
        row = connection.execute(
            "INSERT INTO spans (bridge_id, name) SELECT id, ? FROM bridges WHERE name = ?"
            " ON CONFLICT DO UPDATE SET name = name RETURNING *",
            (span_name, bridge_name),
        ).fetchall()[0]
    return Span(*row)


def find_span(database: Database, bridge_name: str, span_name: str) -> Span:
    bridges = {bridge.name: bridge for bridge in list_bridges(database)}
    if bridge_name not in bridges:
        raise NotFound(f"there is no bridge {quote(bridge_name)}{suggest(bridge_name, bridges)}")
    spans = {span.name: span for span in list_spans(database, bridges[bridge_name].id)}
    if span_name not in spans:
        raise NotFound(f"the bridge has no span {quote(span_name)}{suggest(span_name, spans)}")
    return spans[span_name]


def get_bridge(database: Database, bridge_id: int) -> Bridge:
    query = "SELECT * FROM bridges WHERE id = ?"
    return Bridge(*database.row(f"bridge {bridge_id}", query, bridge_id))


def get_span(database: Database, span_id: int) -> Span:
    return Span(*database.row(f"span {span_id}", "SELECT * FROM spans WHERE id = ?", span_id))


def list_bridges(database: Database, containing: str = "") -> list[Bridge]:
    query = "SELECT * FROM bridges WHERE instr(lower(name || ' ' || location), lower(?))"
    return [Bridge(*row) for row in database.rows(f"{query} ORDER BY name", containing.strip())]


def list_spans(database: Database, bridge_id: int) -> list[Span]:
    query = "SELECT * FROM spans WHERE bridge_id = ? ORDER BY id"
    return [Span(*row) for row in database.rows(query, bridge_id)]
