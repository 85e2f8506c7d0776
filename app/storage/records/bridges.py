"""Bridges and their spans."""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from spansage.engine.errors import InputError, quote, suggest
from spansage.engine.text import Text
from spansage.storage.database import Database
from spansage.storage.errors import NotFound
from spansage.storage.remarks import check_length, printable

MAX_NAME_LENGTH = 200
MAX_SPANS = 500
MAX_CHOICES = 10
WHOLE_BRIDGE = "whole bridge"  # the name of the span record that stands for all the spans

_ADD_SPAN = (
    "INSERT INTO spans (bridge_id, name) SELECT id, ? FROM bridges WHERE {}"
    " ON CONFLICT DO UPDATE SET name = name RETURNING *"
)
_BRIDGE_NAME = Text("the bridge's name", "橋梁名")
_SPAN_NAME = Text("the span's name", "径間名")
_LOCATION = Text("the location", "所在地")
_NAME_TAKEN = Text(
    "there is already a bridge named {name}; add its route or number to the name",
    "{name} という名前の橋梁は既にあります。名前に路線名や番号を加えてください",
)
_IN_USE = Text(
    "the bridge has consultations; delete them first",
    "この橋梁には診断の記録があります。先に診断を削除してください",
)
_NO_BRIDGE = Text("there is no bridge {name}", "橋梁 {name} は存在しません")
_AMBIGUOUS = Text(
    "{count} bridges are named {name}; give the owner's id, or # and the number: {choices}",
    "{name} という橋梁は{count}橋あります。管理番号か、# と番号で指定してください：{choices}",
)
_NO_SPAN = Text("the bridge has no span {name}", "この橋梁に径間 {name} はありません")


@dataclass(frozen=True)
class Bridge:
    """A stored bridge. Only one that came from an owner's list has an `owner_id`."""

    id: int
    name: str
    location: str
    owner_id: str | None = None  # empty if the list has no ids


@dataclass(frozen=True)
class Span:
    """One span of a stored bridge, or the record that stands for the whole bridge."""

    id: int
    bridge_id: int
    name: str

    @property
    def is_whole_bridge(self) -> bool:
        """Whether it stands for the whole bridge."""
        return self.name == WHOLE_BRIDGE

    @property
    def label(self) -> Text:
        """What a reader calls it."""
        return span_label(self.name)


def span_label(name: str) -> Text:
    """Return "Span 2" for a span's name, or "Whole bridge"."""
    if name == WHOLE_BRIDGE:
        return Text("Whole bridge", "橋梁全体")
    return Text("Span {name}", "径間 {name}").format(name=name)


def one_line(text: str, what: Text, *, required: bool = True) -> str:
    """Return a name as one line with single spaces. `what` names it in an error."""
    return check_length(" ".join(printable(text).split()), what, MAX_NAME_LENGTH, required)


@contextmanager
def _refusing(database: Database, message: Text) -> Iterator[sqlite3.Connection]:
    """Open a transaction in which a broken constraint is reported as `message`."""
    try:
        with database.write() as connection:
            yield connection
    except sqlite3.IntegrityError:
        raise InputError(message) from None


def _cleaned(name: str, location: str) -> tuple[str, str]:
    return one_line(name, _BRIDGE_NAME), one_line(location, _LOCATION, required=False)


def add_bridge(database: Database, name: str, location: str = "", spans: int = 1) -> Bridge:
    """Store a new bridge, with spans named 1, 2 and so on."""
    if not 1 <= spans <= MAX_SPANS:
        raise InputError(
            Text(
                f"a bridge has from 1 to {MAX_SPANS} spans",
                f"径間数は1〜{MAX_SPANS}の範囲で入力してください",
            )
        )
    with _refusing(database, _NAME_TAKEN.format(name=quote(name))) as connection:
        row = connection.execute(
            "INSERT INTO bridges (name, location) VALUES (?, ?) RETURNING *",
            _cleaned(name, location),
        ).fetchall()[0]
        connection.executemany(
            "INSERT INTO spans (bridge_id, name) VALUES (?, ?)",
            [(row["id"], str(number + 1)) for number in range(spans)],
        )
    return Bridge(*row)


def edit_bridge(database: Database, bridge: Bridge, name: str, location: str) -> None:
    """Change a bridge's name and location."""
    with _refusing(database, _NAME_TAKEN.format(name=quote(name))) as connection:
        connection.execute(
            "UPDATE bridges SET name = ?, location = ? WHERE id = ?",
            (*_cleaned(name, location), bridge.id),
        )


def remove_bridge(database: Database, bridge: Bridge) -> None:
    """Delete a bridge that has no consultations."""
    with _refusing(database, _IN_USE) as connection:
        connection.execute("DELETE FROM bridges WHERE id = ?", (bridge.id,))


def find_bridge(database: Database, name: str) -> Bridge | None:
    """Return the bridge with this name, owner's id or "#number". Raise if several have it."""
    number = int(name[1:]) if re.fullmatch(r"#[0-9]{1,18}", name) else None
    for condition, value in (
        ("name = ? AND owner_id IS NULL", name),
        ("owner_id = ?", name),
        ("name = ?", name),
        ("id = ?", number),
    ):
        rows = database.rows(f"SELECT * FROM bridges WHERE {condition}", value)
        found = [Bridge(*row) for row in rows]
        if len(found) > 1:
            choices = ", ".join(f"{b.owner_id} (#{b.id})" for b in found[:MAX_CHOICES])
            raise InputError(_AMBIGUOUS.format(count=len(found), name=quote(name), choices=choices))
        if found:
            return found[0]
    return None


def find_or_add_span(database: Database, bridge_name: str, span_name: str) -> Span:
    """Return the named span, adding it and its bridge if they are new. See `find_bridge`."""
    bridge_name, span_name = one_line(bridge_name, _BRIDGE_NAME), one_line(span_name, _SPAN_NAME)
    if bridge := find_bridge(database, bridge_name):
        return span_of_bridge(database, bridge.id, span_name)
    with database.write() as connection:
        connection.execute(
            "INSERT OR IGNORE INTO bridges (name, location) VALUES (?, '')", (bridge_name,)
        )
        query = _ADD_SPAN.format("name = ? AND owner_id IS NULL")
        return Span(*connection.execute(query, (span_name, bridge_name)).fetchall()[0])


def span_of_bridge(database: Database, bridge_id: int, span_name: str = WHOLE_BRIDGE) -> Span:
    """Return a bridge's named span, or its whole-bridge record, adding that if it is new."""
    span_name = one_line(span_name, _SPAN_NAME)
    query = "SELECT * FROM spans WHERE bridge_id = ? AND name = ?"
    if not (rows := database.rows(query, get_bridge(database, bridge_id).id, span_name)):
        with database.write() as connection:
            rows = connection.execute(_ADD_SPAN.format("id = ?"), (span_name, bridge_id)).fetchall()
    if not rows:  # deleted just now
        raise NotFound(_NO_BRIDGE.format(name=bridge_id))
    return Span(*rows[0])


def find_span(database: Database, bridge_name: str, span_name: str) -> Span:
    """Return the named span, or raise NotFound. See `find_bridge`."""
    if (bridge := find_bridge(database, bridge_name)) is None:
        names = {each.name for each in list_bridges(database)}
        raise NotFound(_NO_BRIDGE.format(name=quote(bridge_name)) + suggest(bridge_name, names))
    spans = {span.name: span for span in list_spans(database, bridge.id)}
    if span_name not in spans:
        raise NotFound(_NO_SPAN.format(name=quote(span_name)) + suggest(span_name, spans))
    return spans[span_name]


def get_bridge(database: Database, bridge_id: int) -> Bridge:
    """Return a bridge by its id, or raise NotFound."""
    query = "SELECT * FROM bridges WHERE id = ?"
    return Bridge(
        *database.row(Text(f"bridge {bridge_id}", f"橋梁 {bridge_id} "), query, bridge_id)
    )


def get_span(database: Database, span_id: int) -> Span:
    """Return a span by its id, or raise NotFound."""
    query = "SELECT * FROM spans WHERE id = ?"
    return Span(*database.row(Text(f"span {span_id}", f"径間 {span_id} "), query, span_id))


def list_bridges(database: Database, containing: str = "") -> list[Bridge]:
    """Return the bridges whose name or location contains the text, sorted by name."""
    query = "SELECT * FROM bridges WHERE instr(lower(name || ' ' || location), lower(?))"
    return [Bridge(*row) for row in database.rows(f"{query} ORDER BY name", containing.strip())]


def list_spans(database: Database, bridge_id: int) -> list[Span]:
    """Return a bridge's spans in their order, after the whole bridge if it has a record."""
    query = "SELECT * FROM spans WHERE bridge_id = ? ORDER BY name != ?, id"
    return [Span(*row) for row in database.rows(query, bridge_id, WHOLE_BRIDGE)]
