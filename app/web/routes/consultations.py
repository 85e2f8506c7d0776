"""The pages of a consultation while it is being answered."""

from collections import Counter
from collections.abc import Sequence
from typing import Annotated, Any
from urllib.parse import urlencode

from fastapi import APIRouter, Form, Query, Response

from spansage.consultation import wording
from spansage.consultation.consultation import Consultation, check_year
from spansage.engine.consultation.questions import parts_in_order
from spansage.engine.errors import InputError, error_text
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import parse_answer
from spansage.engine.text import Text
from spansage.storage.errors import Conflict
from spansage.storage.records.attachments import list_attachments
from spansage.storage.records.bridges import get_span
from spansage.storage.records.consultations import answer_log
from spansage.web.consultation_pages import (
    OpenConsultation,
    consultation_page,
    known_fact,
    redirect_to,
)
from spansage.web.forms import FormDate, FormInt, FormText
from spansage.web.pages import Inspector, RequestContext

router = APIRouter(prefix="/consultations")

Names = Annotated[list[str], Query(default_factory=list)]
_NO_VALUE = Text(
    'give a value, or choose "don\'t know"', "値を入力するか、「不明」を選んでください"
)


@router.post("")
def start(context: Inspector, span: FormInt, kb: FormText, inspected_on: FormDate) -> Response:
    """Start a consultation of a span."""
    database, by = context.database, context.user.name
    consultation = Consultation.start(
        database, get_span(database, span), context.kb(kb), inspected_on=inspected_on, by=by
    )
    return redirect_to(consultation)


@router.get("/{number}")
def question_page(
    context: Inspector,
    consultation: OpenConsultation,
    withdrawn: Names,
    fresh: Names,
    fact: str | None = None,
    part: str | None = None,
    was: str = "",
) -> Response:
    """Show the next question, or `fact`. The other parameters describe the last change."""
    return _page(context, consultation, fact, part, withdrawn=withdrawn, fresh=fresh, typed=was)


def _page(
    context: RequestContext,
    consultation: Consultation,
    fact: str | None = None,
    part: str | None = None,
    status: int = 200,
    *,
    withdrawn: Sequence[str] = (),
    fresh: Sequence[str] = (),
    typed: str = "",
    problem: InputError | None = None,
) -> Response:
    kb, state = consultation.kb, consultation.state(part)
    question = state.question
    name = known_fact(consultation, fact) if fact else question and question.fact
    attached = list_attachments(context.database, consultation.record.id)
    return consultation_page(
        context,
        consultation,
        "consultation.html",
        status,
        state=state,
        name=name,
        why=question.why if question and question.fact == name else [],
        parts=_parts(consultation, state.pending),
        attachments=[attachment for attachment in attached if attachment.fact == name],
        withdrawn=[kb.label(other) for other in withdrawn if other in kb.facts],
        fresh=fresh,
        typed=typed,
        problem=problem and error_text(problem),
        is_conflict=isinstance(problem, Conflict),
    )


def _parts(consultation: Consultation, pending: Sequence[str]) -> list[dict[str, Any]]:
    kb, answered = consultation.kb, consultation.record.answers
    done, left = (Counter(kb.facts[n].part for n in names) for names in (answered, pending))
    return [
        {"id": part, "label": wording.part_label(kb, part), "done": done[part], "left": left[part]}
        for part in parts_in_order(kb)
        if done[part] or left[part]
    ]


def _next_page(consultation: Consultation, **changes: Any) -> Response:
    query = urlencode({key: value for key, value in changes.items() if value}, doseq=True)
    return redirect_to(consultation, query and f"?{query}")


def _check_value(kb: KnowledgeBase, fact: str, value: str | None) -> None:
    """Refuse a wrong answer under the fact's label, because an inspector never sees its id."""
    try:
        parsed = parse_answer(kb.facts[fact], value)
    except ValueError as error:
        message = Text("{label}: {cause}", "{label}：{cause}")
        raise InputError(message.format(label=kb.label(fact), cause=error_text(error))) from None
    check_year({fact: parsed}, kb.label(fact))


@router.post("/{number}/answers")
def answer(
    context: Inspector,
    consultation: OpenConsultation,
    revision: FormInt,
    fact: FormText,
    value: FormText = "",
    unknown: Annotated[bool, Form()] = False,
) -> Response:
    """Save an answer, or show the question again with what is wrong."""
    known_fact(consultation, fact)
    try:
        if not (unknown or value.strip()):
            raise InputError(_NO_VALUE)
        advised = consultation.state().advice
        _check_value(consultation.as_seen_at(revision).kb, fact, None if unknown else value)
        changed = consultation.answer(fact, None if unknown else value)
    except Conflict as conflict:
        return _page(context, consultation.reloaded(), status=409, problem=conflict)
    except InputError as error:
        return _page(context, consultation, fact, status=422, problem=error, typed=value)
    fresh = [rule for rule in changed.state().advice if rule not in advised]
    return _next_page(changed, withdrawn=changed.withdrawn_since(consultation), fresh=fresh)


@router.post("/{number}/withdraw")
def withdraw(
    context: Inspector, consultation: OpenConsultation, revision: FormInt, fact: FormText
) -> Response:
    """Withdraw an answer, and ask its question again."""
    try:
        changed = consultation.as_seen_at(revision).withdraw(fact)
    except Conflict as conflict:
        return _page(context, consultation.reloaded(), status=409, problem=conflict)
    others = [name for name in changed.withdrawn_since(consultation) if name != fact]
    was = consultation.record.answers[fact]
    return _next_page(changed, fact=fact, was="" if was is None else str(was), withdrawn=others)


@router.get("/{number}/answers")
def answers_page(context: Inspector, consultation: OpenConsultation) -> Response:
    """Show every answer, and the log of changes."""
    attached = list_attachments(context.database, consultation.record.id)
    return consultation_page(
        context,
        consultation,
        "answers.html",
        state=consultation.state(),
        parts=parts_in_order(consultation.kb),
        attached=Counter(attachment.fact for attachment in attached),
        log=answer_log(context.database, consultation.record),
    )
