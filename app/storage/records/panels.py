"""Panels: engineers who are each asked to score the same cases, as in the thesis's survey."""

import json
from collections.abc import Sequence
from dataclasses import dataclass

from spansage.engine.text import Text
from spansage.storage.database import Database, now


@dataclass(frozen=True)
class SurveyPanel:
    """A panel. `scored` holds each consultation and expert that has a scoring."""

    id: int
    title: str
    experts: list[str]
    consultations: list[int]
    scored: frozenset[tuple[int, str]]

    def left_for(self, expert: str) -> list[int]:
        """Return the consultations that an expert has not scored yet."""
        return [number for number in self.consultations if (number, expert) not in self.scored]


def add_panel(
    database: Database, title: str, experts: Sequence[str], consultations: Sequence[int], by: str
) -> int:
    """Store a panel, and return its number."""
    with database.write() as connection:
        values = (title, json.dumps(list(experts)), by, now())
        number = connection.execute(
            "INSERT INTO panels VALUES (NULL, ?, ?, ?, ?)", values
        ).lastrowid
        cases = [(number, consultation) for consultation in consultations]
        connection.executemany("INSERT OR IGNORE INTO panel_cases VALUES (?, ?)", cases)
    return number or 0


def get_panel(database: Database, number: int) -> SurveyPanel:
    """Return a panel. Raises NotFound."""
    what = Text(f"panel {number}", f"アンケート {number} ")
    title, names = database.row(what, "SELECT title, experts FROM panels WHERE id = ?", number)
    rows = database.rows(
        "SELECT consultation_id, expert FROM panel_cases LEFT JOIN scorings"
        " USING (consultation_id) WHERE panel_id = ? ORDER BY consultation_id",
        number,
    )
    experts = json.loads(names)
    scored = frozenset((case, expert) for case, expert in rows if expert in experts)
    return SurveyPanel(number, title, experts, list(dict.fromkeys(row[0] for row in rows)), scored)


def list_panels(database: Database) -> list[SurveyPanel]:
    """Return all panels, the newest first."""
    rows = database.rows("SELECT id FROM panels ORDER BY id DESC")
    return [get_panel(database, row[0]) for row in rows]


def remove_panel(database: Database, number: int) -> None:
    """Delete a panel. The scores that it brought stay."""
    database.execute("DELETE FROM panels WHERE id = ?", get_panel(database, number).id)
