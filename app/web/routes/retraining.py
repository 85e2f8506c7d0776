"""Retraining from the Learning page: its teachers, its progress, and the choice of its changes."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

from fastapi import APIRouter, File, Form, HTTPException, Response, UploadFile
from fastapi.responses import HTMLResponse

from spansage.engine.errors import InputError
from spansage.engine.language.loader import load_sources
from spansage.engine.text import Text
from spansage.extras import require_extra
from spansage.library import EXAMPLES
from spansage.storage import retrainings
from spansage.storage.database import Database
from spansage.storage.errors import NotFound
from spansage.training import jobs
from spansage.training.words import TASKS
from spansage.web.forms import FormText, Typed
from spansage.web.pages import Author, RequestContext, redirect
from spansage.web.routes.rules import kb_path, open_editor
from spansage.web.uploads import checked_name

router = APIRouter(prefix="/learning/retrainings")
EXAMPLE_SURVEY, EXAMPLE_KB = EXAMPLES / "learning" / "survey.csv", "rc_bridge"
TABLE_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods", ".gz", ".zip", ".json")
MAX_TABLES, MAX_TABLE_MB = 10, 30

_NO_TEACHERS = Text(
    "choose at least one teacher that has something to teach",
    "データのある教師を1つ以上選んでください",
)
_TOO_MANY = Text(
    f"upload at most {MAX_TABLES} tables, each with a name of its own",
    f"表は{MAX_TABLES}個までとし、それぞれ別のファイル名にしてください",
)
_NONE_ACCEPTED = Text("accept at least one change", "採用する変更を1つ以上選んでください")
_NO_REPORT = Text("this retraining has no report", "この再学習にはレポートがありません")
_NOTE = Text("Retrained from {teachers}.", "{teachers} により再学習。")


def _stored_register(database: Database) -> bytes:
    """Return as CSV the records that the second opinion reads, or nothing if none has a class."""
    from spansage.stock.table import stock_table
    from spansage.web.reviewed_records import stock_remarks

    records = stock_remarks(database, sorted(stock_table(database)["id"]))
    # Our own number is the id, since owners' ids may repeat or be missing.
    records = records.drop_nulls("recorded_class").drop("id").rename({"number": "id"})
    return records.write_csv().encode() if records.height else b""


def _stored_teachers(context: RequestContext, kb: str, kinds: list[str]) -> dict[str, bytes]:
    """Return the chosen teachers that the server holds, as tables by name."""
    from spansage.decisions.teacher_rows import teacher_rows
    from spansage.training.tables.writing import write_teachers

    tables = {}
    judged = [kind for kind in ("scorings", "decisions") if kind in kinds]
    if rows := list(teacher_rows(context.database, kb, kinds=judged)):
        with TemporaryDirectory(prefix="spansage-") as folder:
            write_teachers(path := Path(folder, f"{'-and-'.join(judged)}.csv"), rows)
            tables[path.name] = path.read_bytes()
    if "register" in kinds and (table := _stored_register(context.database)):
        tables["stored-register.csv"] = table
    if "example" in kinds:
        tables["synthetic-survey.csv"] = EXAMPLE_SURVEY.read_bytes()
    return tables


@router.post("")
def start(
    context: Author,
    kb: FormText,
    teachers: Annotated[list[str], Form()] = [],  # noqa: B006 (FastAPI copies it)
    files: Annotated[list[UploadFile], File()] = [],  # noqa: B006
) -> Response:
    """Start to retrain the published rules."""
    require_extra("learn")
    rules, tables = context.registry.get(kb), _stored_teachers(context, kb, teachers)
    for count, file in enumerate(file for file in files if file.filename):
        name = checked_name(file, TABLE_ENDINGS, MAX_TABLE_MB)
        if count >= MAX_TABLES or name.casefold() in map(str.casefold, tables):
            raise HTTPException(422, _TOO_MANY)
        tables[name] = file.file.read()
    if not tables:
        raise InputError(_NO_TEACHERS)
    folder, limits = context.registry.folder(kb), context.app_state.studies.limits
    number = jobs.start_retraining(
        context.database, rules, folder, tables, limits, context.user.name
    )
    return redirect(f"/learning/retrainings/{number}")


@router.get("/{number}")
def show(context: Author, number: int) -> Response:
    """Show a retraining's progress, and then its changes."""
    from spansage.training.changes import changes_from_json

    run, done = jobs.follow(context.database, number)
    outcome = retrainings.retraining_outcome(context.database, number)
    return context.page(
        "training/retraining.html",
        run=run,
        tasks=[(TASKS.get(task, Text(task)), fraction) for task, fraction in done.items()],
        outcome=outcome,
        changes=changes_from_json(outcome.changes) if outcome.changes else [],
    )


@router.post("/{number}/cancel")
def cancel(context: Author, number: int) -> Response:
    """Stop a retraining. It changes nothing."""
    jobs.cancel(context.database, number)
    return redirect(f"/learning/retrainings/{number}")


@router.get("/{number}/report")
def report(context: Author, number: int) -> Response:
    """Show a retraining's report."""
    if not (reports := retrainings.retraining_outcome(context.database, number).reports):
        raise NotFound(_NO_REPORT)
    return HTMLResponse(reports[context.lang])


@router.post("/{number}/accept")
def accept(context: Author, number: int, typed: Typed) -> Response:
    """Put the accepted changes in the rules' draft, and go on to its preview."""
    from spansage.training.changes import apply_changes, changes_from_json

    database = context.database
    run = retrainings.get_retraining(database, number)
    stored = retrainings.retraining_outcome(database, number).changes
    changes = changes_from_json(stored) if stored else []
    if not (accepted := [each.id for n, each in enumerate(changes) if f"change.{n}" in typed]):
        raise InputError(_NONE_ACCEPTED)
    old = load_sources(retrainings.retraining_sources(database, number))
    new, note = apply_changes(old, changes, accepted), _NOTE.format(teachers=run.teachers)
    editor = open_editor(context, run.kb_name)
    editor.propose(old.sources, new.sources, context.user.name, note[context.lang])
    return redirect(f"{kb_path(run.kb_name)}/draft")
