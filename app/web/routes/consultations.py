"""The pages of a consultation while it is being answered."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from typing import Annotated, Any
from urllib.parse import urlencode

from fastapi import APIRouter, Form, Query, Response

from spansage.consultation import wording
from spansage.consultation.consultation import Consultation
from spansage.engine.consultation.questions import parts_in_order
from spansage.engine.errors import InputError
from spansage.storage.attachments import list_attachments
from spansage.storage.bridges import get_span
from spansage.storage.consultations import answer_log
from spansage.storage.errors import Conflict
from spansage.web.consultation_pages import OpenConsultation, consultation_page, known_fact
from spansage.web.pages import Inspector, RequestContext, redirect

router = APIRouter(prefix="/consultations")

Revision = Annotated[int, Form()]
Names = Annotated[list[str], Query(default_factory=list)]


@router.post("")
def start(
    visit: Inspector,
    span: Annotated[int, Form()],
    kb: Annotated[str, Form()],
    inspected_on: Annotated[date, Form()],
) -> Response:
    sitting = Consultation.start(
        visit.database,
        get_span(visit.database, span),
        visit.site.registry.get(kb),
        inspected_on=inspected_on,
        by=visit.user.name,
    )
    return redirect(f"/consultations/{sitting.record.id}")


@router.get("/{number}")
def question_page(
    visit: Inspector,
    sitting: OpenConsultation,
    withdrawn: Names,
    fresh: Names,
    fact: str | None = None,
    part: str | None = None,
    was: str = "",
) -> Response:
    """The next question, or any `fact`. The other parameters tell of the change just made."""
    return _page(visit, sitting, fact, part, withdrawn=withdrawn, fresh=fresh, typed=was)


def _page(
    visit: RequestContext,
    sitting: Consultation,
    fact: str | None = None,
    part: str | None = None,
    status: int = 200,
    *,
    withdrawn: Sequence[str] = (),
    fresh: Sequence[str] = (),
    typed: str = "",
    problem: InputError | None = None,
) -> Response:
    kb, standing = sitting.kb, sitting.standing(part)
    question = standing.question
    name = known_fact(sitting, fact) if fact else question and question.fact
    attached = list_attachments(visit.database, sitting.record.id)
    return consultation_page(
        visit,
        sitting,
        "consultation.html",
        status,
        standing=standing,
        name=name,
        why=question.why if question and question.fact == name else [],
        parts=_parts(sitting, standing.pending),
        attachments=[attachment for attachment in attached if attachment.fact == name],
        withdrawn=[kb.label(other) for other in withdrawn if other in kb.facts],
        fresh=fresh,
        typed=typed,
        problem=problem,
        is_conflict=isinstance(problem, Conflict),
    )


def _parts(sitting: Consultation, pending: Sequence[str]) -> list[dict[str, Any]]:
    kb = sitting.kb
    done, left = (Counter(kb.facts[n].part for n in ns) for ns in (sitting.record.answers, pending))
    return [
        {"id": part, "label": wording.part_label(kb, part), "done": done[part], "left": left[part]}
        for part in parts_in_order(kb)
        if done[part] or left[part]
    ]


def _next_page(sitting: Consultation, **news: Any) -> Response:
    query = urlencode({key: value for key, value in news.items() if value}, doseq=True)
    return redirect(f"/consultations/{sitting.record.id}{'?' * bool(query)}{query}")


def _after_conflict(visit: RequestContext, sitting: Consultation, conflict: Conflict) -> Response:
    return _page(
        visit, Consultation.open(visit.database, sitting.record.id), status=409, problem=conflict
    )


@router.post("/{number}/answers")
def answer(
    visit: Inspector,
    sitting: OpenConsultation,
    revision: Revision,
    fact: Annotated[str, Form()],
    value: Annotated[str, Form()] = "",
    unknown: Annotated[bool, Form()] = False,
) -> Response:
    known_fact(sitting, fact)
    try:
        if not (unknown or value.strip()):
            raise InputError('give a value, or choose "don\'t know"')
        advised = sitting.standing().advice
        changed = sitting.as_seen_at(revision).answer(fact, None if unknown else value)
    except Conflict as conflict:
        return _after_conflict(visit, sitting, conflict)
    except InputError as error:
        return _page(visit, sitting, fact, status=422, problem=error, typed=value)
    fresh = [rule for rule in changed.standing().advice if rule not in advised]
    return _next_page(changed, withdrawn=changed.withdrawn_since(sitting), fresh=fresh)


@router.post("/{number}/withdraw")
def withdraw(
    visit: Inspector, sitting: OpenConsultation, revision: Revision, fact: Annotated[str, Form()]
) -> Response:
    """Going back is withdrawing the last answer. Its question is put again."""
    try:
        changed = sitting.as_seen_at(revision).withdraw(fact)
    except Conflict as conflict:
        return _after_conflict(visit, sitting, conflict)
    others = [name for name in changed.withdrawn_since(sitting) if name != fact]
    was = sitting.record.answers[fact]
    return _next_page(changed, fact=fact, was="" if was is None else str(was), withdrawn=others)


@router.get("/{number}/answers")
def answers_page(visit: Inspector, sitting: OpenConsultation) -> Response:
    attached = list_attachments(visit.database, sitting.record.id)
    return consultation_page(
        visit,
        sitting,
        "answers.html",
        standing=sitting.standing(),
        parts=parts_in_order(sitting.kb),
        attached=Counter(attachment.fact for attachment in attached),
        log=answer_log(visit.database, sitting.record),
    )
