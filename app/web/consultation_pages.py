"""What the routes of a consultation share."""

from collections import Counter
from collections.abc import Sequence
from typing import Annotated, Any
from urllib.parse import urlencode

from fastapi import Depends, Response

from spansage.consultation import wording
from spansage.consultation.consultation import Consultation
from spansage.consultation.growth import last_findings
from spansage.engine.consultation.checklists import checklist_of
from spansage.engine.consultation.proposals import begun_members
from spansage.engine.consultation.questions import parts_in_order
from spansage.engine.consultation.state import ConsultationState
from spansage.engine.errors import InputError, error_text, quote
from spansage.engine.language.schema import MEMBER
from spansage.engine.reading.members import qualify, split_name
from spansage.engine.text import Text
from spansage.storage.errors import Conflict, NotFound
from spansage.storage.records.attachments import list_attachments
from spansage.storage.records.field import open_clashes
from spansage.web.pages import Inspector, RequestContext, redirect

MAX_NAMED = 100  # members in one address


async def _open(context: Inspector, number: int) -> Consultation:
    # Too quick to be worth a thread: readers of the database never wait for its writers.
    return Consultation.open(context.database, number, context.user.name)


OpenConsultation = Annotated[Consultation, Depends(_open)]
"""The consultation whose `number` is in the path."""


def known_fact(consultation: Consultation, name: str) -> str:
    """Return the name, or raise NotFound if the case, or the member named, has no such fact."""
    kb, (member, fact) = consultation.kb, split_name(name)
    types, member_type = kb.types_of(fact), consultation.members.get(member or "")
    if fact not in kb.facts or not (member_type in types if types else member is None):
        raise NotFound(
            Text(
                f"these rules have no fact {quote(name)}",
                f"この知識ベースに項目 {quote(name)} はありません",
            )
        )
    return name


def redirect_to(consultation: Consultation, page: str = "") -> Response:
    """Redirect the browser to one of the consultation's pages."""
    return redirect(f"/consultations/{consultation.record.id}{page}")


def next_page(consultation: Consultation, **changes: Any) -> Response:
    """Redirect to the question page, with those of `changes` that are not empty."""
    query = urlencode({key: value for key, value in changes.items() if value}, doseq=True)
    return redirect_to(consultation, query and f"?{query}")


def redirect_after(before: Consultation, after: Consultation) -> Response:
    """Redirect to the next question, and say what an answer brought about."""
    advised = before.state().advice
    return next_page(
        after,
        withdrawn=after.findings_withdrawn_since(before),
        fresh=[rule for rule in after.state().advice if rule not in advised],
        added=len(after.members.keys() - before.members.keys()),
        dropped=[member for member in before.members if member not in after.members][:MAX_NAMED],
    )


def consultation_page(
    context: RequestContext,
    consultation: Consultation,
    template: str,
    status: int = 200,
    /,
    **values: Any,
) -> Response:
    """Render a template that extends consultation_base.html."""
    return context.page(
        template,
        status,
        record=consultation.record,
        kb=consultation.kb,
        replies=consultation.replies,
        left_behind=consultation.left_behind(),
        url=f"/consultations/{consultation.record.id}",
        wording=wording,
        clashes=open_clashes(context.database, consultation.record.id),
        begun=begun_members(consultation.kb, consultation.replies),
        **values,
    )


def question_response(
    context: RequestContext,
    consultation: Consultation,
    fact: str | None = None,
    part: str | None = None,
    *,
    member: str | None = None,
    ticking: bool = False,
    status: int = 200,
    typed: str = "",
    problem: InputError | None = None,
    withdrawn: Sequence[str] = (),
    **changes: Any,
) -> Response:
    """Render the next question, or `fact`. A member's type stands for the member as a whole."""
    kb = consultation.kb
    member = split_name(known_fact(consultation, fact))[0] if fact else member
    state = consultation.state(part, member)
    question = state.question
    name = fact or (question.fact if question else None)
    checklist = question.checklist if question and not fact else ()
    is_whole = name is not None and member is not None and name == qualify(member, MEMBER)
    if is_whole and question and split_name(question.fact)[0] == member:
        checklist = question.checklist
    if ticking and member in state.members:
        checklist = consultation.checklist(member or "")
    member = split_name(checklist[0] if checklist else name or "")[0]
    name = qualify(member, MEMBER) if checklist and member else name
    attached = list_attachments(context.database, consultation.record.id)
    return consultation_page(
        context,
        consultation,
        "consultation.html",
        status,
        state=state,
        name=name,
        member=state.members.get(member or ""),
        is_whole_member=is_whole or bool(checklist),
        checklist=checklist,
        checklist_ask=checklist and (listed := checklist_of(kb)) and listed.ask,
        open_items=consultation.checklist(member) if member else [],
        last=consultation.last_answers(),
        own_label=lambda name: kb.label(split_name(name)[1]),
        why=question.why if question and question.fact in (name, *checklist) else [],
        parts=_parts(consultation, state),
        attachments=[attachment for attachment in attached if attachment.fact == name],
        withdrawn=[kb.label(other) for other in withdrawn if split_name(other)[1] in kb.facts],
        typed=typed,
        last_findings=last_findings(consultation, checklist or [name or ""]),
        problem=problem and error_text(problem),
        is_conflict=isinstance(problem, Conflict),
        **{"fresh": (), "added": 0, "dropped": ()} | changes,
    )


def _parts(consultation: Consultation, state: ConsultationState) -> list[dict[str, Any]]:
    """Count the answers of each part, and the most that may be left. Members count apart."""
    kb, lists = consultation.kb, (consultation.record.answers, state.pending, state.askable)
    done, now, ever = (Counter(kb.facts[n].part for n in each if n in kb.facts) for each in lists)
    left = {part: ever[part] if now[part] else 0 for part in parts_in_order(kb)}
    return [
        {"id": part, "label": wording.part_label(kb, part), "done": done[part], "left": left[part]}
        for part in parts_in_order(kb)
        if done[part] or left[part]
    ]
