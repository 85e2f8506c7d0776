"""Reviewing and approving rules, and merging them with a new release."""

from functools import partial
from typing import Annotated

from fastapi import APIRouter, Form, Response

from spansage.authoring.editor.editor import CHANGED_MEANWHILE
from spansage.authoring.editor.releases import pending_merge
from spansage.authoring.editor.review import CheckStatus
from spansage.authoring.entries.listing import entry_lines, listed_by_key
from spansage.authoring.entries.mending import conflict_in_words
from spansage.engine.approval.meaning import meaning_hash
from spansage.engine.approval.parts import review_parts
from spansage.engine.errors import InputError, quote
from spansage.engine.rewriting.merging import ABSENT
from spansage.engine.rewriting.style import inline
from spansage.engine.text import Text
from spansage.storage.errors import Conflict, NotFound
from spansage.web.forms import Typed
from spansage.web.pages import Author, RequestContext
from spansage.web.routes.rules import Field, go_to, kb_path, open_editor

router = APIRouter(prefix="/rules/{name}")

_UNSETTLED = Text(
    "choose a side for each conflict", "すべての競合について、どちらを採用するか選んでください"
)
_NO_PART = Text("the rules have no part {part}", "確認単位 {part} はありません")


def _signer(context: RequestContext, typed: str) -> str:
    """Return who signs. A user who is logged in can sign only in their own name."""
    return context.user.name or typed


@router.get("/approval")
def approval(context: Author, name: str) -> Response:
    """Show who has approved the working rules, and which parts are still to be reviewed."""
    editor = open_editor(context, name)
    kb = editor.working.kb
    return context.page(
        "rules/approval.html",
        editor=editor,
        kb=kb,
        meaning=meaning_hash(kb),
        parts=review_parts(kb, editor.log),
        approvals=editor.log.of(kb),
        status=CheckStatus.of(editor.working),
    )


@router.post("/approval")
def approve(
    context: Author, name: str, meaning: Field, by: Field = "", remark: Field = ""
) -> Response:
    """Approve the working rules."""
    editor = open_editor(context, name)
    editor.approve(meaning, _signer(context, by), remark)
    is_pending = editor.draft or editor.is_edited_outside
    return go_to(context, f"{kb_path(name)}/{'draft' if is_pending else 'approval'}")


@router.get("/approval/part")
def part_page(context: Author, name: str, id: str) -> Response:
    """Show one part of the rules for review, with what has changed since its last review."""
    editor = open_editor(context, name)
    files, kb = editor.working, editor.working.kb
    part = next((each for each in review_parts(kb, editor.log) if each.id == id), None)
    if part is None:
        raise NotFound(_NO_PART.format(part=quote(id)))
    return context.page(
        "rules/part.html",
        editor=editor,
        kb=kb,
        meaning=meaning_hash(kb),
        part=part,
        entries={
            key: (listed_by_key(files, key), list(entry_lines(kb, key))) for key in part.entries
        },
    )


@router.post("/approval/part")
def review_part(
    context: Author, name: str, meaning: Field, id: Field, by: Field = "", remark: Field = ""
) -> Response:
    """Record the review of one part."""
    open_editor(context, name).mark_reviewed(meaning, [id], _signer(context, by), remark)
    return go_to(context, f"{kb_path(name)}/approval")


@router.get("/merge")
def merge_page(context: Author, name: str) -> Response:
    """Show the owner's changes beside the new release's, and the conflicts between them."""
    editor = open_editor(context, name)
    pending = pending_merge(editor)
    return context.page(
        "rules/merge.html",
        editor=editor,
        pending=pending,
        conflicts=pending.merged({})[1] if pending else [],
        in_words=pending and partial(conflict_in_words, pending),
        shown=lambda value: None if value is ABSENT else inline(value),
    )


@router.post("/merge")
def merge(
    context: Author, name: str, version: Field, theirs: Annotated[str, Form()], choices: Typed
) -> Response:
    """Put the merged rules in the draft. Each conflict's choice is in a field named by its id."""
    editor = open_editor(context, name)
    editor.require_version(version)
    if (pending := pending_merge(editor)) is None or pending.theirs.hash != theirs:
        raise Conflict(CHANGED_MEANWHILE)
    files, conflicts = pending.merged(choices)
    if any(choices.get(conflict.id) not in ("ours", "theirs") for conflict in conflicts):
        raise InputError(_UNSETTLED)
    editor.rebase(files, version, context.user.name)
    return go_to(context, f"{kb_path(name)}/draft")
