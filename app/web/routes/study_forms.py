"""Writing a study in a form, and running it for a span."""

from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING, Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Request, Response
from starlette.datastructures import FormData, UploadFile

from spansage.engine.errors import InputError, error_text, quote
from spansage.engine.reading.decoding import decode
from spansage.engine.reading.yaml_reader import parse_yaml
from spansage.engine.text import Text
from spansage.maintenance.studies.attaching import MAX_FILES, MAX_MB, attach_studies
from spansage.solvers.registry import SOLVERS, load_solver
from spansage.storage.errors import NotFound
from spansage.storage.file_names import safe_name
from spansage.storage.records import studies
from spansage.storage.records.bridges import Span, get_bridge, get_span
from spansage.web.pages import Inspector, RequestContext, download, redirect
from spansage.web.uploads import MEGABYTE

if TYPE_CHECKING:
    from spansage.solvers.forms.drafts import StudyDraft

router = APIRouter()
MAX_FIELDS = 20_000
# A programme is for a whole stock, and has pages of its own.
FORM_SOLVERS = [solver for solver in SOLVERS if solver != "programme"]

_CONFIRM = Text(
    "Some values are still the example's. Replace them, or tick that they are assumed.",
    "例題のままの値があります。書き換えるか、仮定値として使うことにチェックしてください。",
)
_NO_DATE = Text("Give the date of the test.", "試験日を入力してください。")
_TOO_MUCH = Text(f"attach at most {MAX_MB} MB at once", f"一度に添付できるのは{MAX_MB} MBまでです")


async def _sent(request: Request) -> FormData:
    return await request.form(max_fields=MAX_FIELDS, max_files=MAX_FILES)


def _known_solver(solver: str) -> str:
    if solver not in FORM_SOLVERS:
        message = Text("there is no form for {name}", "{name} の入力画面はありません")
        raise NotFound(message.format(name=quote(solver)))
    return solver


@router.get("/spans/{number}/studies/new")
def choose(context: Inspector, number: int) -> Response:
    """List the solvers."""
    from spansage.solvers.forms.fields import solver_summary

    span = get_span(context.database, number)
    solvers = {name: (load_solver(name).title, solver_summary(name)) for name in FORM_SOLVERS}
    bridge = get_bridge(context.database, span.bridge_id)
    return context.page("studies/choose.html", span=span, bridge=bridge, solvers=solvers)


@router.get("/spans/{number}/studies/new/{solver}")
def new_form(context: Inspector, number: int, solver: str) -> Response:
    """Show a solver's form, with its example and what is known of the bridge."""
    span = get_span(context.database, number)
    draft, known = _new_draft(context, span, _known_solver(solver))
    return _page(context, span, draft, known=known)


@router.get("/studies/{number}/form")
def stored_form(context: Inspector, number: int) -> Response:
    """Show a stored study in its form, to be changed and run again."""
    from spansage.solvers.forms.starting import stored_draft

    study = studies.get_study(context.database, number)
    files = studies.study_files(context.database, number)
    content = files.get(safe_name(study.name))
    inputs = study.result.inputs if study.result else {}
    data = inputs if content is None else parse_yaml(decode(content, study.name), study.name)
    draft = stored_draft(_known_solver(study.solver), data, context.lang)
    failure = study.result.failure if study.result else None
    is_ours = content == draft.text.encode()  # else the failure's lines are not this form's
    failed = {} if not failure else draft.placed(failure) if is_ours else {"": [failure]}
    return _page(
        context,
        get_span(context.database, study.span_id),
        draft,
        problems=draft.problems() | failed,
        sent={"_tested_on": study.tested_on, "_stored": "yes"},
    )


@router.post("/spans/{number}/studies/new/{solver}")
def send_form(
    context: Inspector, number: int, solver: str, form: Annotated[FormData, Depends(_sent)]
) -> Response:
    """Act on a form: change its layout, draw its deck, download its YAML, or run it."""
    from spansage.solvers.forms.entries import read_entry, restructure
    from spansage.solvers.forms.fields import form_of

    span, fields = get_span(context.database, number), form_of(_known_solver(solver))
    sent = {key: value.strip() for key, value in form.items() if isinstance(value, str)}
    start, known = _new_draft(context, span, solver)
    entry, (action, _, name) = read_entry(fields, sent), sent.get("_do", "").partition(" ")
    if action in ("add", "remove", "file"):
        restructure(fields, entry, action, name)
    draft = replace(start, entry=entry, example={} if "_stored" in sent else start.example)
    if action == "draw":
        return context.page("studies/deck.html", views=_views(draft))
    if action == "download":
        return download(draft.text, draft.file_name, "application/yaml")
    if action != "run":
        return _page(context, span, draft, sent=sent, opened=name)
    uploads = [f for f in form.getlist("_files") if isinstance(f, UploadFile) and f.filename]
    if problems := _run(context, span, draft, sent, uploads):
        return _page(context, span, draft, 422, sent=sent, problems=problems, known=known)
    path = f"/bridges/{span.bridge_id}#span-{span.id}"
    is_htmx = "hx-request" in context.request.headers
    return Response(headers={"hx-redirect": path}) if is_htmx else redirect(path)


def _new_draft(context: RequestContext, span: Span, solver: str) -> "tuple[StudyDraft, set[str]]":
    from spansage.maintenance.studies.known import known_of
    from spansage.solvers.forms.starting import new_draft

    return new_draft(solver, context.lang, known_of(context.database, span, date.today().year))


def _attached(context: RequestContext, span: Span) -> list[str]:
    stored = studies.list_studies(context.database, span.id)
    return sorted({name for s in stored for name in studies.study_files(context.database, s.id)})


def _run(
    context: RequestContext,
    span: Span,
    draft: "StudyDraft",
    sent: dict[str, str],
    uploads: list[UploadFile],
) -> dict[str, list[Text]]:
    """Queue the study, or return what is wrong by the names of the fields."""
    from spansage.solvers.forms.starting import example_tables

    if sum(upload.size or 0 for upload in uploads) > MAX_MB * MEGABYTE:
        raise HTTPException(413, _TOO_MUCH)
    files = [(safe_name(upload.filename or ""), upload.file.read()) for upload in uploads]
    at_hand = [*_attached(context, span), *(name for name, _ in files)]
    files += [
        (n, path.read_bytes()) for n, path in example_tables(draft).items() if n not in at_hand
    ]
    problems = draft.problems([*at_hand, *(name for name, _ in files)])
    if draft.unchanged and "_assumed" not in sent:
        problems["_assumed"] = [_CONFIRM]
    try:
        tested_on = date.fromisoformat(sent.get("_tested_on", ""))
    except ValueError:
        return problems | {"_tested_on": [_NO_DATE]}
    if problems:
        return problems
    try:
        files.append((draft.file_name, draft.text.encode()))
        attach_studies(context.database, span, files, tested_on, context.user.name)
    except InputError as error:
        return {"": [error_text(error)]}
    context.app_state.studies.wake()
    return {}


def _views(draft: "StudyDraft") -> list[Any]:
    from spansage.solvers.forms.deck_drawing import plan, section

    return [plan(draft.deck), section(draft.deck)] if draft.deck else []


def _page(
    context: RequestContext, span: Span, draft: "StudyDraft", status: int = 200, **values: Any
) -> Response:
    from spansage.solvers.forms.fields import choice_label, form_of, solver_summary

    return context.page(
        "studies/form.html",
        status,
        **{"problems": {}, "known": (), "sent": {}, "opened": "", **values},
        span=span,
        bridge=get_bridge(context.database, span.bridge_id),
        title=load_solver(draft.solver).title,
        summary=solver_summary(draft.solver),
        form=form_of(draft.solver),
        draft=draft,
        views=_views(draft),
        attached=_attached(context, span),
        choice_label=choice_label,
        today=date.today(),
    )
