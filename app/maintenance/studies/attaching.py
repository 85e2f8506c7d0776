"""Attaching studies to a span, and bringing their results into its consultations."""

from collections.abc import Iterable
from datetime import date

from spansage.consultation.consultation import Consultation, studies_for
from spansage.engine.errors import InputError, Place, quote, suggest
from spansage.engine.reading.decoding import decode
from spansage.engine.reading.yaml_reader import MAX_BYTES, parse_yaml, place_of
from spansage.solvers.registry import SOLVERS
from spansage.storage import studies
from spansage.storage.bridges import Span
from spansage.storage.consultations import (
    ConsultationRecord,
    current_consultations,
    get_consultation,
    list_consultations,
)
from spansage.storage.database import Database
from spansage.storage.days import check_day
from spansage.storage.errors import Conflict
from spansage.storage.file_names import safe_name

MAX_FILES = 100
MAX_MB = 100  # of the files that are attached at once
MAX_PER_SPAN = 200


def attach_studies(
    database: Database,
    span: Span,
    uploads: Iterable[tuple[str, bytes]],
    tested_on: date,
    by: str = "",
) -> None:
    """Queue each study among the files, and each of that date's studies that they change."""
    check_day(tested_on, "the test")
    files, earlier = _by_name(uploads), studies.list_studies(database, span.id)
    named = {name: _solver_in(name, content) for name, content in files.items()}
    solvers = {name: solver for solver in SOLVERS for name in named if named[name] == solver}
    for study in {s.name: s for s in earlier if s.tested_on == str(tested_on)}.values():
        if _is_affected(database, study, files):
            solvers.setdefault(study.name, study.solver)
    if not solvers:
        raise InputError("none of these files is a study, or changes a study of that date")
    if len(earlier) + len(solvers) > MAX_PER_SPAN:
        raise InputError(f"a span holds at most {MAX_PER_SPAN} studies; remove some first")
    studies.add_studies(database, span.id, solvers, files, str(tested_on), by)
    sync_consultations(database, span.bridge_id)  # class I waits for the results


def _by_name(uploads: Iterable[tuple[str, bytes]]) -> dict[str, bytes]:
    files: dict[str, bytes] = {}
    for path, content in uploads:
        if (name := safe_name(path)).casefold() in map(str.casefold, files):
            raise InputError(f"two files are named {quote(name)}; rename one")
        files[name] = content
    return files


def _solver_in(name: str, content: bytes) -> str | None:
    """None for a file that studies only read, such as a deck or a table."""
    if not name.lower().endswith((".yaml", ".yml")):
        return None
    if len(content) > MAX_BYTES:
        raise InputError(f"is larger than {MAX_BYTES // 2**20} MB", Place(name))
    data = parse_yaml(decode(content, name), name)
    if isinstance(data, dict) and data.keys() & {"facts", "studies"}:
        raise InputError("is a case file; attach its studies, or use spansage consult", Place(name))
    if not isinstance(data, dict) or "solver" not in data:
        return None
    if (solver := str(data["solver"])) not in SOLVERS:
        message = f"unknown solver {quote(solver)}{suggest(solver, SOLVERS)}"
        raise InputError(message, place_of(data, "solver"))
    return solver


def _is_affected(database: Database, study: studies.SpanStudy, files: studies.Files) -> bool:
    """A file that it has is replaced, or it failed, perhaps for want of one."""
    held = {name.casefold(): c for name, c in studies.study_files(database, study.id).items()}
    is_changed = any(held.get(name.casefold(), new) != new for name, new in files.items())
    return is_changed or study.status == "failed"


def sync_consultations(database: Database, bridge_id: int) -> None:
    """Each span's current consultations take its studies. Earlier ones stay as they were."""
    current = {
        sync_studies(database, record).id for record in current_consultations(database, bridge_id)
    }
    for record in list_consultations(database, bridge_id):
        is_waiting = any(result.failure == studies.UNFINISHED for result in record.studies)
        if is_waiting and record.id not in current:  # it was superseded while a study ran
            sync_studies(
                database, record, studies_for(database, record.span_id, record.inspected_on)
            )


def sync_studies(
    database: Database, record: ConsultationRecord, results: studies.StudyResults | None = None
) -> ConsultationRecord:
    """The consultation with its span's studies, saved if that changes it."""
    wanted = results
    if wanted is None:
        wanted = studies.results_of(studies.list_studies(database, record.span_id))
    if wanted == record.studies:
        return record
    try:
        return Consultation.open(database, record.id).with_studies(wanted).record
    except Conflict:  # an inspector has just answered
        return sync_studies(database, get_consultation(database, record.id), results)
