"""Survey scores and decisions, as the rows of one teacher table."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from spansage.engine.errors import InputError, Place
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.members import split_members
from spansage.engine.text import Text
from spansage.storage.database import Database
from spansage.storage.records.consultations import ConsultationRecord, list_consultations
from spansage.storage.records.decisions import Decision, latest_decisions
from spansage.storage.records.scorings import list_scorings
from spansage.training.tables.writing import TeacherRow, write_teachers

if TYPE_CHECKING:
    from spansage.training.tables.teachers import Teachers

_NO_DATABASE = Text("there is no such database", "このデータベースはありません")
_NO_DECISIONS = Text(
    "has no decision or score to learn from", "学習に使える技術者の判定や評点がありません"
)
_WHICH_KB = Text(
    "has decisions or scores under {names}; choose one with --kb",
    "{names} による判定または評点があります。いずれかを --kb で指定してください",
)


def decided_kb(database_file: Path) -> str:
    """Return the name of the only knowledge base under which a database has teachers."""
    if len(names := list(_rows_by_kb(database_file))) > 1:
        raise InputError(_WHICH_KB.format(names=", ".join(names)), Place(str(database_file)))
    return names[0]


def read_with_decisions(
    paths: Sequence[Path], database_file: Path | None, kb: KnowledgeBase, kb_name: str
) -> "Teachers":
    """Read teacher files, and the decisions and scores of a database, as one set of teachers.

    Those made under `kb_name` are taken, or else those under the knowledge base's id.
    """
    from spansage.training.tables.teachers import read_teachers

    if database_file is None:
        return read_teachers(paths, kb)
    by_kb = _rows_by_kb(database_file)
    if not (rows := by_kb.get(kb_name) or by_kb.get(kb.id)):
        raise InputError(_WHICH_KB.format(names=", ".join(by_kb)), Place(str(database_file)))
    with TemporaryDirectory(prefix="spansage-") as folder:
        write_teachers(table := Path(folder, "decisions.csv"), rows)
        return read_teachers([*paths, table], kb)


def _rows_by_kb(database_file: Path) -> dict[str, list[TeacherRow]]:
    if not database_file.is_file():
        raise InputError(_NO_DATABASE, Place(str(database_file)))
    with Database(database_file) as database:
        names = sorted({record.kb_name for record in list_consultations(database)})
        found = {name: rows for name in names if (rows := list(teacher_rows(database, name)))}
    if not found:
        raise InputError(_NO_DECISIONS, Place(str(database_file)))
    return found


def teacher_rows(
    database: Database, kb_name: str, kinds: Collection[str] = ("scorings", "decisions")
) -> Iterator[TeacherRow]:
    """Yield a row for each scoring and decision, with the facts as they were when judged."""
    versions: dict[str, list[Mapping[str, Any]]] = {}
    for row in _judgements(database, kb_name, kinds):
        # The rows of one case's members are joined when read, so other answers need another name.
        if row.facts not in (earlier := versions.setdefault(row.case, [])):
            earlier.append(row.facts)
        version = earlier.index(row.facts) + 1
        has_members = any(split_members(facts)[1] for facts in earlier)
        yield replace(row, case=f"{row.case} ({version})") if has_members and version > 1 else row


def _judgements(database: Database, kb_name: str, kinds: Collection[str]) -> Iterator[TeacherRow]:
    scorings = list_scorings(database) if "scorings" in kinds else []
    decisions = latest_decisions(database) if "decisions" in kinds else {}
    records = {r.id: r for r in list_consultations(database) if r.kb_name == kb_name}
    for s in scorings:
        if record := records.get(s.consultation_id):
            case, years = _case(record), s.years_of_experience
            yield TeacherRow(case, s.facts, s.scores, record.bridge, s.expert, years)
    for number, decision in decisions.items():
        if record := records.get(number):
            # The rules' own scores are left out: as an engineer's, they would pass for evidence.
            yield TeacherRow(
                _case(record),
                {**decision.facts, **decision.study_facts},
                decision.corrected_scores,
                record.bridge,
                decision.by,
                confirmed=decision.kind == "confirmed",
                note=_note(record, decision),
                class_=_decided_class(decision),
            )


def _decided_class(decision: Decision) -> str | None:
    """Return the class that the engineer gave or agreed with. A lower bound is not a class."""
    decided = decision.decided
    return decided.class_ if decided.complete else None


def _case(record: ConsultationRecord) -> str:
    return f"{record.case_id} #{record.id}"


def _note(record: ConsultationRecord, decision: Decision) -> str:
    parts = [f"{decision.kind} on {decision.day} under the rules {record.kb_hash[:12]}"]
    if decision.corrected_class:
        parts.append(f"class {decision.diagnosed.class_ or 'none'} to {decision.corrected_class}")
    return "; ".join(filter(None, [*parts, " ".join(decision.reason.split())]))
