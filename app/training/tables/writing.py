"""Writing a teacher table from stored judgements."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import polars as pl

from spansage.engine.reading.members import split_members
from spansage.io.csv_writer import write_csv
from spansage.io.xlsx_writer import write_workbook
from spansage.training.tables.columns import TEACHER_FORMAT

_OPTIONAL = ("member_id", "bridge", "expert", "years_of_experience", "confirmed", "note")


@dataclass(frozen=True)
class TeacherRow:
    """One row of a teacher table. `facts` are as in a case file; `scores` are 0-100, by goal.

    Those of members, named like "A1.scour", are written in a further row for each member.
    """

    case: str
    facts: Mapping[str, Any]
    scores: Mapping[str, float] = field(default_factory=dict)
    bridge: str | None = None
    expert: str | None = None
    years_of_experience: float | None = None
    confirmed: bool = False  # an engineer agreed with the diagnosis of these facts
    note: str | None = None
    member_id: str | None = None
    class_: str | None = None


def write_teachers(path: Path, rows: Sequence[TeacherRow]) -> None:
    """Write a teacher table: a workbook if `path` ends in .xlsx, and otherwise CSV."""
    rows = [part for row in rows for part in _by_member(row)]
    columns: dict[str, list[Any]] = {"case": [row.case for row in rows]}
    for name in _OPTIONAL:
        values = [getattr(row, name) for row in rows]
        if name == "confirmed":
            values = ["yes" if value else None for value in values]
        if any(value is not None for value in values) or (
            name == "confirmed" and not any(row.scores for row in rows)
        ):
            columns[name] = values
    if any(row.class_ for row in rows):
        columns["class"] = [row.class_ for row in rows]
    for fact in dict.fromkeys(fact for row in rows for fact in row.facts):
        columns[fact] = [_cell(row.facts.get(fact)) for row in rows]
    for goal in dict.fromkeys(goal for row in rows for goal in row.scores):
        scores = [_cell(row.scores.get(goal)) for row in rows]
        # Under the goal's bare name, very low scores would be refused as ratings from 0 to 9.
        is_low = max(filter(None, scores), default=0) <= 10
        columns[f"{goal}_score" if is_low else goal] = scores
    columns["format"] = [TEACHER_FORMAT if columns.keys() & {"class", "member_id"} else 1] * len(
        rows
    )
    if path.suffix.lower() == ".xlsx":
        write_workbook(path, {"Teachers": (list(columns), zip(*columns.values(), strict=True))})
    else:
        write_csv(path, pl.DataFrame(columns, strict=False))


def _by_member(row: TeacherRow) -> Iterator[TeacherRow]:
    """Yield the row with only the bridge's own facts and scores, and then one for each member."""
    (facts, of_members), (scores, scored) = split_members(row.facts), split_members(row.scores)
    yield replace(row, facts=facts, scores=scores)
    blank = replace(row, confirmed=False, note=None, class_=None)
    for name in of_members | scored:
        facts, scores = of_members.get(name, {}), scored.get(name, {})
        yield replace(blank, member_id=name, facts=facts, scores=scores)


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return " ~ ".join(map(str, value)) if isinstance(value, list | tuple) else value
