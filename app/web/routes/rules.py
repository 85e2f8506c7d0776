"""The rule editor: the hierarchy, a goal's tables as grids, the draft, and the history."""

import json
from dataclasses import replace
from functools import lru_cache
from typing import Annotated
from urllib.parse import quote as quote_url

from fastapi import APIRouter, Form, Response
from fastapi.responses import HTMLResponse

from spansage.authoring.drawing.diagram import goal_diagram
from spansage.authoring.drawing.pages import diagram_svg
from spansage.authoring.drawing.rule_book import rule_book_html
from spansage.authoring.drawing.term_plot import term_plot
from spansage.authoring.editor.drafts import apply_draft, shared_cells
from spansage.authoring.editor.editor import KnowledgeBaseEditor
from spansage.authoring.editor.releases import has_new_release
from spansage.authoring.editor.review import CheckStatus
from spansage.authoring.editor.rule_files import RuleFiles
from spansage.authoring.editor.starting import start_kb
from spansage.authoring.editor.trial import stored_cases, trial_facts, try_case
from spansage.authoring.entries.mending import entries_to_mend
from spansage.authoring.verifying import run_folder_cases
from spansage.engine.approval.meaning import meaning_hash
from spansage.engine.approval.records import approvals_of
from spansage.engine.checks.authorship import taken_from
from spansage.engine.checks.checking import check
from spansage.engine.errors import InputError, error_text, quote, suggest
from spansage.engine.language.describing import condition_text, terms_text, types_text
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Language, Text
from spansage.storage.errors import NotFound
from spansage.storage.records.consultations import get_consultation
from spansage.storage.rule_drafts import drafted_names
from spansage.storage.rule_versions import list_versions
from spansage.web.pages import Author, NavigationLink, RequestContext, redirect

router = APIRouter(prefix="/rules")
NAVIGATION = [NavigationLink(Text("Rules", "ルール"), "/rules", role="author", order=30)]

MAX_NOTE_LENGTH = 2_000
MAX_BRIDGES_OFFERED = 200
Field = Annotated[str, Form()]
Note = Annotated[str, Form(max_length=MAX_NOTE_LENGTH)]
Tick = Annotated[bool, Form()]


def kb_path(name: str) -> str:
    """Return the address of a knowledge base's first page."""
    return f"/rules/{quote_url(name, safe='')}"


def open_editor(context: RequestContext, name: str) -> KnowledgeBaseEditor:
    """Return the editor of one of the server's knowledge bases."""
    return KnowledgeBaseEditor(context.registry, context.database, name)


@router.get("")
def kb_list(context: Author) -> Response:
    """Show the knowledge bases of this server."""
    drafted = drafted_names(context.database)
    values = {"registry": context.registry, "drafted": drafted, "approvals_of": approvals_of}
    return context.page("rules/list.html", **values)


@router.post("")
def create(context: Author, title: Field = "", id: Field = "") -> Response:
    """Start a knowledge base from nothing."""
    name = start_kb(context.registry, context.database, title, id, context.lang, context.user.name)
    return go_to(context, kb_path(name))


@router.get("/{name}")
def overview(context: Author, name: str) -> Response:
    """Show the hierarchy of a knowledge base, and whether it is approved."""
    editor = open_editor(context, name)
    try:
        kb, faults = editor.working.kb, []
    except InputError as error:
        kb, faults = editor.in_use, error_text(error)[context.lang].splitlines()
    drawing, legend = _drawing(kb, context.lang, f"{kb_path(name)}/goals/")
    return context.page(
        "rules/overview.html",
        editor=editor,
        kb=kb,
        faults=faults,
        drawing=drawing,
        legend=legend,
        has_release=has_new_release(editor),
        approvals=editor.log.of(editor.in_use),
    )


@lru_cache(maxsize=8)
def _drawing(kb: KnowledgeBase, lang: Language, link: str) -> tuple[str, Text]:
    diagram = goal_diagram(kb)
    return diagram_svg(diagram, lang, link) if kb.goals else "", diagram.legend


@router.get("/{name}/status")
def status(context: Author, name: str) -> Response:
    """Show the results of the check and the test cases. They are slow, so they load apart."""
    editor = open_editor(context, name)
    checked = CheckStatus.of(editor.working)
    to_mend = entries_to_mend(editor.working, checked)
    return context.page(
        "rules/status.html", editor=editor, status=checked, new_errors=(), to_mend=to_mend
    )


@router.get("/{name}/book")
def rule_book(context: Author, name: str) -> Response:
    """Show the printable rule book."""
    editor = open_editor(context, name)
    kb = context.registry.get(name)
    kb = replace(
        editor.in_use, main=editor.in_use.main.model_copy(update={"notice": kb.main.notice})
    )
    return HTMLResponse(
        rule_book_html(kb, check(editor.in_use), run_folder_cases(editor.folder, kb), context.lang)
    )


@router.post("/{name}/copy")
def copy(context: Author, name: str, goal: Field = "") -> Response:
    """Copy shipped rules, so that they can be edited."""
    open_editor(context, name).copy(context.user.name)
    return redirect(kb_path(name) + (f"/goals/{quote_url(goal, safe='')}" if goal else ""))


def _with_goal(editor: KnowledgeBaseEditor, goal: str) -> KnowledgeBase:
    if goal not in (kb := editor.working.kb).goals:
        message = Text(
            f"{editor.name} has no goal {quote(goal)}",
            f"{editor.name} に評価項目 {quote(goal)} はありません",
        )
        raise NotFound(message + suggest(goal, kb.goals))
    return kb


@router.get("/{name}/goals/{goal}")
def goal_editor(context: Author, name: str, goal: str, saved: bool = False) -> Response:
    """Show a goal's tables as grids to edit."""
    editor = open_editor(context, name)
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


def _draft(editor: KnowledgeBaseEditor, goal: str, version: str, cells: str) -> RuleFiles:
    editor.require_version(version)
    kb = apply_draft(_with_goal(editor, goal), goal, _texts(cells))
    return editor.working.with_sources(kb.sources)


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
    editor = open_editor(context, name)
    draft = _draft(editor, goal, version, cells).kb
    kbs = dict.fromkeys([editor.working.kb, draft])
    studies = get_consultation(context.database, stored).studies if stored else ()
    trials = [try_case(kb, goal, _texts(facts), studies, member) for kb in kbs]
    return context.page("rules/trial.html", kb=draft, trials=trials, member=member)


@router.post("/{name}/goals/{goal}/preview")
def preview(context: Author, name: str, goal: str, version: Field, cells: Field = "") -> Response:
    """Show what a draft would change."""
    editor = open_editor(context, name)
    review = editor.review(_draft(editor, goal, version, cells))
    action = f"{kb_path(name)}/goals/{quote_url(goal)}"
    return context.page(
        "rules/review.html", editor=editor, review=review, cells=cells, to_mend=[], action=action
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
    """Publish the changed numbers, together with the rest of the draft."""
    editor = open_editor(context, name)
    files = _draft(editor, goal, version, cells)
    editor.publish(files, version, by=context.user.name, note=note, anyway=anyway)
    return go_to(context, f"{kb_path(name)}/goals/{quote_url(goal)}?saved=1")


@router.post("/{name}/goals/{goal}/keep")
def keep(context: Author, name: str, goal: str, version: Field, cells: Field = "") -> Response:
    """Keep the changed numbers in the draft."""
    editor = open_editor(context, name)
    editor.edit(lambda _: _draft(editor, goal, version, cells).texts, context.user.name)
    return go_to(context, f"{kb_path(name)}/goals/{quote_url(goal)}")


@router.get("/{name}/draft")
def draft_page(context: Author, name: str, published: bool = False) -> Response:
    """Show what publishing the draft would change."""
    editor = open_editor(context, name)
    is_pending = (editor.draft or editor.is_edited_outside) and not editor.is_stale
    review = editor.review(editor.working) if is_pending else None
    return context.page(
        "rules/draft.html",
        editor=editor,
        review=review,
        to_mend=entries_to_mend(editor.working, review.status) if review else [],
        meaning=meaning_hash(review.kb) if review else "",
        published=published,
        cells="",
        action=f"{kb_path(name)}/draft",
    )


@router.post("/{name}/draft")
def publish(
    context: Author, name: str, version: Field, note: Note = "", anyway: Tick = False
) -> Response:
    """Publish the draft."""
    editor = open_editor(context, name)
    editor.require_version(version)
    editor.publish(editor.working, version, by=context.user.name, note=note, anyway=anyway)
    return go_to(context, f"{kb_path(name)}/draft?published=1")


@router.post("/{name}/draft/discard")
def discard(context: Author, name: str, version: Field) -> Response:
    """Delete the draft."""
    open_editor(context, name).discard(version)
    return go_to(context, kb_path(name))


def go_to(context: RequestContext, path: str) -> Response:
    """Redirect. A save is sent by htmx, so that a refusal leaves the author's numbers in place."""
    if "hx-request" in context.request.headers:
        return Response(status_code=204, headers={"hx-redirect": path})
    return redirect(path)


@router.get("/{name}/history")
def history(context: Author, name: str) -> Response:
    """List the saved versions."""
    editor = open_editor(context, name)
    return context.page(
        "rules/history.html", editor=editor, versions=list_versions(context.database, name)
    )


@router.get("/{name}/history/{number}")
def earlier_version(context: Author, name: str, number: int) -> Response:
    """Show what restoring an earlier version would change."""
    editor = open_editor(context, name)
    review = editor.review(editor.earlier(number))
    action = f"{kb_path(name)}/history/{number}"
    return context.page(
        "rules/restore.html",
        editor=editor,
        review=review,
        to_mend=[],
        number=number,
        cells="",
        action=action,
    )


@router.post("/{name}/history/{number}")
def restore(
    context: Author, name: str, number: int, version: Field, note: Note = "", anyway: Tick = False
) -> Response:
    """Restore an earlier version."""
    editor, by = open_editor(context, name), context.user.name
    editor.publish(
        editor.earlier(number), version, restores=number, by=by, note=note, anyway=anyway
    )
    return go_to(context, f"{kb_path(name)}/history")
