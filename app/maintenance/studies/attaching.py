"""Attaching studies to a span, and bringing their results into its consultations."""

from collections.abc import Iterable
from datetime import date

from spansage.consultation.consultation import Consultation, studies_for
from spansage.engine.errors import InputError, Place, quote, suggest
from spansage.engine.reading.decoding import decode
from spansage.engine.reading.yaml_reader import MAX_BYTES, parse_yaml, place_of
from spansage.engine.text import Text
from spansage.solvers.registry import SOLVERS
from spansage.storage.database import Database
from spansage.storage.days import TEST, check_day
from spansage.storage.errors import Conflict
from spansage.storage.file_names import safe_name
from spansage.storage.records import studies
from spansage.storage.records.bridges import Span
from spansage.storage.records.consultations import (
    ConsultationRecord,
    current_consultations,
    get_consultation,
    list_consultations,
)

MAX_FILES = 100
MAX_MB = 100  # of the files that are attached at once
MAX_PER_SPAN = 200

_NO_STUDY = Text(
    "none of these files is a study, or changes a study of that date",
    "解析のファイルも、その日付の解析を変更するファイルも含まれていません",
)
_TOO_MANY = Text(
    "a span holds at most {limit} studies; remove some first",
    "1径間に登録できる解析は{limit}件までです。先に不要なものを削除してください",
)
_SAME_NAME = Text(
    "two files are named {name}; rename one",
    "{name} という名前のファイルが2つあります。一方の名前を変えてください",
)
_TOO_LARGE = Text("is larger than {size} MB", "{size} MB を超えています")
_IS_CASE = Text(
    "is a case file; attach its studies, or use spansage consult",
    "点検結果のファイルです。解析のファイルを添付するか、spansage consult を使ってください",
)
_NO_SOLVER = Text("unknown solver {name}", "解析の種類 {name} はありません")


def attach_studies(
    database: Database,
    span: Span,
    uploads: Iterable[tuple[str, bytes]],
    tested_on: date,
    by: str = "",
) -> None:
    """Queue each study among the files, and each of that date's studies that they change."""
    check_day(tested_on, TEST)
    files, earlier = _by_name(uploads), studies.list_studies(database, span.id)
    named = {name: _solver_in(name, content) for name, content in files.items()}
    solvers = {name: solver for solver in SOLVERS for name in named if named[name] == solver}
    for study in {s.name: s for s in earlier if s.tested_on == str(tested_on)}.values():
        if _is_affected(database, study, files):
            solvers.setdefault(study.name, study.solver)
    if not solvers:
        raise InputError(_NO_STUDY)
    if len(earlier) + len(solvers) > MAX_PER_SPAN:
        raise InputError(_TOO_MANY.format(limit=MAX_PER_SPAN))
    studies.add_studies(database, span.id, solvers, files, str(tested_on), by)
    sync_consultations(database, span.bridge_id)  # class I waits for the results


def _by_name(uploads: Iterable[tuple[str, bytes]]) -> dict[str, bytes]:
    files: dict[str, bytes] = {}
    for path, content in uploads:
        if (name := safe_name(path)).casefold() in map(str.casefold, files):
            raise InputError(_SAME_NAME.format(name=quote(name)))
        files[name] = content
    return files


def _solver_in(name: str, content: bytes) -> str | None:
    """Return a study file's solver, or None for another file, such as a deck or a table."""
    if not name.lower().endswith((".yaml", ".yml")):
        return None
    if len(content) > MAX_BYTES:
        raise InputError(_TOO_LARGE.format(size=MAX_BYTES // 2**20), Place(name))
    data = parse_yaml(decode(content, name), name)
    if isinstance(data, dict) and data.keys() & {"facts", "studies"}:
        raise InputError(_IS_CASE, Place(name))
    if not isinstance(data, dict) or "solver" not in data:
        return None
    if (solver := str(data["solver"])) not in SOLVERS:
        raise InputError(
            _NO_SOLVER.format(name=quote(solver)) + suggest(solver, SOLVERS),
            place_of(data, "solver"),
        )
    return solver


def _is_affected(database: Database, study: studies.SpanStudy, files: studies.Files) -> bool:
    """Tell whether a file of the study is replaced, or the study failed and may need one."""
    held = {name.casefold(): c for name, c in studies.study_files(database, study.id).items()}
    is_changed = any(held.get(name.casefold(), new) != new for name, new in files.items())
    return is_changed or study.status == "failed"


def sync_consultations(database: Database, bridge_id: int) -> None:
    """Give each span's current consultations its studies. Earlier ones stay as they were."""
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
    """Return the consultation with its span's studies, and save it if that changes it."""
    wanted = results
    if wanted is None:
        wanted = studies.results_of(studies.list_studies(database, record.span_id))
    if wanted == record.studies:
        return record
    try:
        return Consultation.open(database, record.id).with_studies(wanted).record
    except Conflict:  # an inspector has just answered
        return sync_studies(database, get_consultation(database, record.id), results)
