"""The pages of a consultation while it is being answered."""

from collections import Counter
from typing import Annotated

from fastapi import APIRouter, Form, Query, Response

from spansage.consultation.consultation import Consultation, check_year
from spansage.engine.consultation.questions import parts_in_order
from spansage.engine.errors import InputError, error_text
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import parse_answer
from spansage.engine.reading.members import split_name
from spansage.engine.text import Text
from spansage.storage.errors import Conflict
from spansage.storage.records.attachments import list_attachments
from spansage.storage.records.bridges import get_span
from spansage.storage.records.consultations import answer_log
from spansage.web.answer_tables import member_rows
from spansage.web.consultation_pages import (
    OpenConsultation,
    consultation_page,
    known_fact,
    next_page,
    question_response,
    redirect_after,
    redirect_to,
)
from spansage.web.forms import FormDate, FormInt, FormText
from spansage.web.pages import Inspector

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
        database,
        get_span(database, span),
        context.registry.for_diagnosis(kb),
        inspected_on=inspected_on,
        by=by,
    )
    return redirect_to(consultation)


@router.get("/{number}")
def question_page(
    context: Inspector,
    consultation: OpenConsultation,
    withdrawn: Names,
    fresh: Names,
    dropped: Names,
    fact: str | None = None,
    part: str | None = None,
    member: str | None = None,
    was: str = "",
    added: int = 0,
    ticking: bool = False,
) -> Response:
    """Show the next question, or `fact`, or with `ticking` the checklist of `member`.

    The other parameters describe the last change.
    """
    return question_response(
        context,
        consultation,
        fact,
        part,
        member=member,
        ticking=ticking,
        typed=was,
        withdrawn=withdrawn,
        fresh=fresh,
        added=added,
        dropped=dropped,
    )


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
        _check_value(consultation.as_seen_at(revision).kb, fact, None if unknown else value)
        changed = consultation.answer(fact, None if unknown else value)
    except Conflict as conflict:
        return question_response(context, consultation.reloaded(), status=409, problem=conflict)
    except InputError as error:
        return question_response(
            context, consultation, fact, status=422, problem=error, typed=value
        )
    return redirect_after(consultation, changed)


@router.post("/{number}/withdraw")
def withdraw(
    context: Inspector, consultation: OpenConsultation, revision: FormInt, fact: FormText
) -> Response:
    """Withdraw an answer, and ask its question again."""
    try:
        changed = consultation.as_seen_at(revision).withdraw(fact)
    except Conflict as conflict:
        return question_response(context, consultation.reloaded(), status=409, problem=conflict)
    others = [name for name in changed.findings_withdrawn_since(consultation) if name != fact]
    was = consultation.record.answers[fact]
    return next_page(changed, fact=fact, was="" if was is None else str(was), withdrawn=others)


@router.post("/{number}/back")
def back(context: Inspector, consultation: OpenConsultation, revision: FormInt) -> Response:
    """Withdraw the last answer, or all that a checklist gave."""
    try:
        changed = consultation.as_seen_at(revision).back()
    except Conflict as conflict:
        return question_response(context, consultation.reloaded(), status=409, problem=conflict)
    return next_page(changed, member=split_name(consultation.last_answers()[0])[0])


@router.get("/{number}/answers")
def answers_page(context: Inspector, consultation: OpenConsultation) -> Response:
    """Show every answer, and the log of changes."""
    attached = Counter(a.fact for a in list_attachments(context.database, consultation.record.id))
    return consultation_page(
        context,
        consultation,
        "answers.html",
        state=consultation.state(),
        parts=parts_in_order(consultation.kb),
        attached=attached,
        member_rows=member_rows(consultation, attached),
        log=answer_log(context.database, consultation.record),
    )
