"""The forms that list a consultation's members, and that answer a member's checklist."""

from collections.abc import Callable
from typing import Annotated

from fastapi import APIRouter, Form, Response

from spansage.consultation.consultation import Consultation
from spansage.engine.consultation.proposals import place_facts
from spansage.engine.errors import InputError, error_text
from spansage.storage.errors import Conflict
from spansage.web.consultation_pages import (
    OpenConsultation,
    consultation_page,
    next_page,
    question_response,
    redirect_after,
    redirect_to,
)
from spansage.web.forms import FormInt, FormText, Typed
from spansage.web.pages import Inspector, RequestContext

router = APIRouter(prefix="/consultations/{number}")


@router.get("/members")
def members_page(context: Inspector, consultation: OpenConsultation) -> Response:
    """Show the members with their classes, and the forms to add and remove one."""
    if not consultation.kb.member_types:
        return redirect_to(consultation)
    return _page(context, consultation)


def _page(
    context: RequestContext,
    consultation: Consultation,
    problem: InputError | None = None,
    typed: dict[str, str] | None = None,
) -> Response:
    return consultation_page(
        context,
        consultation,
        "consultation_members.html",
        200 if problem is None else 409 if isinstance(problem, Conflict) else 422,
        state=consultation.state(),
        places=place_facts(consultation.kb),
        problem=problem and error_text(problem),
        typed=typed or {},
    )


def _change(
    context: RequestContext,
    consultation: Consultation,
    revision: int,
    change: Callable[[Consultation], Consultation],
    typed: dict[str, str] | None = None,
) -> Response:
    try:
        return redirect_to(change(consultation.as_seen_at(revision)), "/members")
    except InputError as error:
        return _page(context, consultation.reloaded(), error, typed)


@router.post("/members")
def add(
    context: Inspector,
    consultation: OpenConsultation,
    revision: FormInt,
    member_type: FormText,
    typed: Typed,
    member: FormText = "",
) -> Response:
    """Add a member. Its place comes in the fields named place.FACT."""
    given = ((name, typed.get(f"place.{name}")) for name in place_facts(consultation.kb))
    place = {name: value for name, value in given if value}
    return _change(
        context, consultation, revision, lambda c: c.add_member(member_type, member, place), typed
    )


@router.post("/members/needed")
def add_needed(context: Inspector, consultation: OpenConsultation, revision: FormInt) -> Response:
    """Add the members that a full verdict needs."""
    return _change(context, consultation, revision, Consultation.with_needed_members)


@router.post("/members/remove")
def remove(
    context: Inspector, consultation: OpenConsultation, revision: FormInt, member: FormText
) -> Response:
    """Remove a member, with its answers."""
    return _change(context, consultation, revision, lambda c: c.remove_member(member))


@router.post("/checklist")
def tick(
    context: Inspector,
    consultation: OpenConsultation,
    revision: FormInt,
    member: FormText,
    present: Annotated[list[str], Form(default_factory=list)],
    unknown: Annotated[bool, Form()] = False,
) -> Response:
    """Save a member's checklist, and go on to the first finding that was ticked."""
    try:
        changed = consultation.as_seen_at(revision).tick(member, None if unknown else present)
    except Conflict as conflict:
        return question_response(context, consultation.reloaded(), status=409, problem=conflict)
    except InputError as error:
        return question_response(
            context, consultation, member=member, status=422, problem=error, ticking=True
        )
    if changed.record.revision == revision:  # every item was ticked, which stores nothing
        return next_page(changed, fact=changed.checklist(member)[0])
    return redirect_after(consultation, changed)
