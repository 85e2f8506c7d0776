"""The rule editor: the hierarchy, a goal's tables as grids, the review, and the history."""

import json
from typing import Annotated
from urllib.parse import quote as quote_url

from fastapi import APIRouter, Form, Response
from fastapi.responses import HTMLResponse

from spansage.authoring.drawing.diagram import goal_diagram
from spansage.authoring.drawing.pages import diagram_svg
from spansage.authoring.drawing.rule_book import rule_book_html
from spansage.authoring.drawing.term_plot import term_plot
from spansage.authoring.editor.drafts import apply_draft, load_cached, shared_cells
from spansage.authoring.editor.editor import KnowledgeBaseEditor
from spansage.authoring.editor.review import CheckStatus
from spansage.authoring.editor.trial import stored_cases, trial_facts, try_case
from spansage.authoring.verifying import run_folder_cases
from spansage.engine.checks.authorship import taken_from
from spansage.engine.checks.checking import check
from spansage.engine.errors import InputError, error_text, quote, suggest
from spansage.engine.language.describing import condition_text, terms_text, types_text
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text
from spansage.storage.errors import NotFound
from spansage.storage.records.consultations import get_consultation
from spansage.storage.rule_versions import VersionAction, list_versions, version_sources
from spansage.web.pages import Author, NavigationLink, RequestContext, redirect

router = APIRouter(prefix="/rules")
NAVIGATION = [NavigationLink(Text("Rules", "ルール"), "/rules", role="author", order=30)]

MAX_NOTE_LENGTH = 2_000
MAX_BRIDGES_OFFERED = 200
Field = Annotated[str, Form()]
Note = Annotated[str, Form(max_length=MAX_NOTE_LENGTH)]
Tick = Annotated[bool, Form()]


def _path(name: str) -> str:
    return f"/rules/{quote_url(name)}"


def _editor(context: RequestContext, name: str) -> KnowledgeBaseEditor:
    return KnowledgeBaseEditor(context.registry, context.database, name)


@router.get("")
def kb_list(context: Author) -> Response:
    """Show the knowledge bases of this server."""
    return context.page("rules/list.html", registry=context.registry)


@router.get("/{name}")
def overview(context: Author, name: str) -> Response:
    """Show the hierarchy of a knowledge base, with the results of its check and test cases."""
    editor = _editor(context, name)
    try:
        kb, faults = load_cached(editor.sources), []
    except InputError as error:
        kb, faults = editor.in_use, error_text(error)[context.lang].splitlines()
    link, diagram = f"{_path(name)}/goals/", goal_diagram(kb)
    return context.page(
        "rules/overview.html",
        editor=editor,
        kb=kb,
        faults=faults,
        drawing=diagram_svg(diagram, context.lang, link) if kb.goals else "",
        legend=diagram.legend,
        status=CheckStatus.of(kb, editor.folder),
    )


@router.get("/{name}/book")
def rule_book(context: Author, name: str) -> Response:
    """Show the printable rule book."""
    editor = _editor(context, name)
    kb = editor.in_use
    return HTMLResponse(
        rule_book_html(kb, check(kb), run_folder_cases(editor.folder, kb), context.lang)
    )


@router.post("/{name}/copy")
def copy(context: Author, name: str, goal: Field = "") -> Response:
    """Copy shipped rules, so that they can be edited."""
    _editor(context, name).copy(context.user.name)
    return redirect(_path(name) + (f"/goals/{quote_url(goal, safe='')}" if goal else ""))


def _with_goal(editor: KnowledgeBaseEditor, goal: str) -> KnowledgeBase:
    if goal not in (kb := load_cached(editor.sources)).goals:
        message = Text(
            f"{editor.name} has no goal {quote(goal)}",
            f"{editor.name} に評価項目 {quote(goal)} はありません",
        )
        raise NotFound(message + suggest(goal, kb.goals))
    return kb


@router.get("/{name}/goals/{goal}")
def goal_editor(context: Author, name: str, goal: str, saved: bool = False) -> Response:
    """Show a goal's tables as grids to edit."""
    editor = _editor(context, name)
    kb = _with_goal(editor, goal)
    own_facts, other_facts = trial_facts(kb, goal)
    newest = sorted(stored_cases(context.database, kb), key=lambda case: -case.record.id)
    return context.page(
        "rules/editor.html",
        editor=editor,
        kb=kb,
        name=goal,
        saved=saved,
        own_facts=own_facts,
        other_facts=other_facts,
        stored=newest[:MAX_BRIDGES_OFFERED],
        shared=shared_cells(kb, goal),
        used=taken_from(kb, kb.goals[goal]),
        terms_text=terms_text,
        types_text=types_text,
        condition_text=condition_text,
        plots=[term_plot(kb.label(n), kb.facts[n]) for n in own_facts if kb.facts[n].terms],
    )


def _texts(field: str) -> dict[str, str]:
    """Parse a JSON field of texts. A grid can have more cells than a form may have fields."""
    try:
        texts = json.loads(field or "{}")
    except (ValueError, RecursionError):
        texts = None
    if not (isinstance(texts, dict) and all(isinstance(text, str) for text in texts.values())):
        raise InputError(
            Text(
                "the form is not as the page sends it; open the page again",
                "送信された内容の形式が正しくありません。ページを開き直してください",
            )
        )
    return texts


def _draft(editor: KnowledgeBaseEditor, goal: str, version: str, cells: str) -> KnowledgeBase:
    editor.require_version(version)
    return apply_draft(_with_goal(editor, goal), goal, _texts(cells))


@router.post("/{name}/goals/{goal}/try")
def trial(
    context: Author,
    name: str,
    goal: str,
    version: Field,
    cells: Field = "",
    facts: Field = "",
    stored: Annotated[int, Form(ge=0, lt=2**63)] = 0,
    member: Field = "",
) -> Response:
    """Evaluate one case with the saved rules and with the draft."""
    editor = _editor(context, name)
    draft = _draft(editor, goal, version, cells)
    kbs = dict.fromkeys([load_cached(editor.sources), draft])
    studies = get_consultation(context.database, stored).studies if stored else ()
    trials = [try_case(kb, goal, _texts(facts), studies, member) for kb in kbs]
    return context.page("rules/trial.html", kb=draft, trials=trials, member=member)


@router.post("/{name}/goals/{goal}/preview")
def preview(context: Author, name: str, goal: str, version: Field, cells: Field = "") -> Response:
    """Show what a draft would change."""
    editor = _editor(context, name)
    review = editor.review(_draft(editor, goal, version, cells))
    action = f"{_path(name)}/goals/{quote_url(goal)}"
    return context.page(
        "rules/review.html", editor=editor, review=review, cells=cells, action=action
    )


@router.post("/{name}/goals/{goal}")
def save(
    context: Author,
    name: str,
    goal: str,
    version: Field,
    cells: Field = "",
    note: Note = "",
    anyway: Tick = False,
) -> Response:
    """Save a draft."""
    editor = _editor(context, name)
    _save(context, editor, _draft(editor, goal, version, cells), version, "edited", note, anyway)
    return _go_to(context, f"{_path(name)}/goals/{quote_url(goal)}?saved=1")


def _save(
    context: RequestContext,
    editor: KnowledgeBaseEditor,
    draft: KnowledgeBase,
    version: str,
    action: VersionAction,
    note: str,
    anyway: bool,
) -> None:
    if not (anyway and note.strip()) and CheckStatus.of(draft, editor.folder).has_failures:
        raise InputError(
            Text(
                "the check or a test case fails; to save all the same, give the reason",
                "検査またはテスト事例が不合格です。それでも保存する場合は理由を入力してください",
            )
        )
    editor.save(draft, version, action, by=context.user.name, note=note.strip())


def _go_to(context: RequestContext, path: str) -> Response:
    """Redirect. A save is sent by htmx, so that a refusal leaves the author's numbers in place."""
    if "hx-request" in context.request.headers:
        return Response(status_code=204, headers={"hx-redirect": path})
    return redirect(path)


@router.get("/{name}/history")
def history(context: Author, name: str) -> Response:
    """List the saved versions."""
    editor = _editor(context, name)
    return context.page(
        "rules/history.html", editor=editor, versions=list_versions(context.database, name)
    )


@router.get("/{name}/history/{number}")
def earlier_version(context: Author, name: str, number: int) -> Response:
    """Show what restoring an earlier version would change."""
    editor = _editor(context, name)
    review = editor.review(load_cached(version_sources(context.database, name, number)))
    action = f"{_path(name)}/history/{number}"
    return context.page(
        "rules/restore.html", editor=editor, review=review, number=number, cells="", action=action
    )


@router.post("/{name}/history/{number}")
def restore(
    context: Author, name: str, number: int, version: Field, note: Note = "", anyway: Tick = False
) -> Response:
    """Restore an earlier version."""
    draft = load_cached(version_sources(context.database, name, number))
    _save(context, _editor(context, name), draft, version, "restored", note, anyway)
    return _go_to(context, f"{_path(name)}/history")
