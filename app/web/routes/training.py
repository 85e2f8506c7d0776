"""Scoring a finished consultation, and exporting scores and decisions as a teacher table."""

from collections.abc import Mapping
from urllib.parse import urlencode

from fastapi import APIRouter, Response

from spansage.consultation.consultation import Consultation
from spansage.consultation.studies import all_facts
from spansage.engine.errors import InputError, error_text
from spansage.engine.reading.members import split_members
from spansage.engine.reading.numbers import normalise
from spansage.engine.text import Text
from spansage.extras import require_extra
from spansage.storage.records import panels, scorings
from spansage.storage.records.consultations import (
    ConsultationRecord,
    list_consultations,
    stale_revision_error,
)
from spansage.storage.records.decisions import Decision, latest_decisions
from spansage.storage.retrainings import list_retrainings
from spansage.storage.stock.teachers import count_remarks
from spansage.training.words import SCALE
from spansage.web.consultation_pages import OpenConsultation, consultation_page, redirect_to
from spansage.web.forms import (
    Typed,
    known_goals,
    member_goals,
    read_member_scores,
    read_number,
    read_scores,
)
from spansage.web.pages import Author, Inspector, NavigationLink, RequestContext, redirect
from spansage.web.routes.retraining import EXAMPLE_KB, TABLE_ENDINGS
from spansage.web.teacher_table import Ending, teacher_table

router = APIRouter()
NAVIGATION = [
    NavigationLink(
        Text("Learning", "学習"), "/learning", role="author", order=40, also=("/panels",)
    )
]
CONSULTATION_LINKS = [
    NavigationLink(Text("Give your scores", "評点を付ける"), "/consultations/{id}/score")
]

MAX_NAME_LENGTH = 100
MAX_YEARS = 80
MAX_LISTED = 200
_NO_NAME = Text("Give your name.", "氏名を入力してください。")
_NO_SCORE = Text("Score at least one goal.", "1項目以上に評点を付けてください。")
_YEARS = Text("Years of experience", "経験年数")


def _score_page(
    context: RequestContext,
    consultation: Consultation,
    typed: Mapping[str, str],
    problems: list[Text],
    saved: bool,
) -> Response:
    return consultation_page(
        context,
        consultation,
        "training/score.html",
        422 if problems else 200,
        goals=known_goals(consultation),
        members=consultation.members,
        member_goals=member_goals(consultation.kb),
        answers_of=split_members(consultation.replies)[1],
        typed=typed,
        problems=problems,
        saved=saved,
        experts=[s.expert for s in scorings.scorings_of(context.database, consultation.record)],
        scale=SCALE,
        years_label=_YEARS,
    )


@router.get("/consultations/{number}/score")
def score_page(
    context: Inspector,
    consultation: OpenConsultation,
    saved: bool = False,
    panel: int | None = None,
    expert: str = "",
) -> Response:
    """Show the scoring form, without others' scores so that each opinion is independent."""
    typed = {"panel": str(panel or ""), "expert": expert}
    for own in scorings.scorings_of(context.database, consultation.record):
        if own.expert == context.user.name:
            numbers = {f"goal.{goal}": score for goal, score in own.scores.items()}
            given = {"years": own.years_of_experience, **numbers}
            typed |= {key: f"{value:g}" for key, value in given.items() if value is not None}
    return _score_page(context, consultation, typed, [], saved)


@router.post("/consultations/{number}/score")
def save_scores(context: Inspector, consultation: OpenConsultation, typed: Typed) -> Response:
    """Save one engineer's scores for a finished consultation."""
    record, problems = consultation.record, list[Text]()
    if not record.summary.finished:
        raise InputError(
            Text(
                "finish the consultation before scoring it",
                "評点は診断を完了してから付けてください",
            )
        )
    if typed.get("revision") != str(record.revision):
        raise stale_revision_error(record)
    if not (expert := context.user.name or normalise(typed.get("expert", ""))[:MAX_NAME_LENGTH]):
        problems.append(_NO_NAME)
    years = read_number(typed.get("years"), _YEARS, MAX_YEARS, problems)
    scores = read_scores(consultation, typed, problems)
    scores |= read_member_scores(consultation, typed, problems)
    if problems or not scores:
        return _score_page(context, consultation, typed, problems or [_NO_SCORE], saved=False)
    scorings.save_scoring(
        context.database, record, all_facts(consultation.kb, record), expert, years, scores
    )
    if (panel := typed.get("panel", "")).isdecimal():
        return redirect(f"/panels/{panel}?{urlencode({'expert': expert})}")
    return redirect_to(consultation, "/score?saved=true")


@router.get("/learning")
def learning_page(context: Author, kb: str = "") -> Response:
    """Show the form that retrains, the panels, and each knowledge base's scores and decisions."""
    by_kb: dict[str, list[scorings.Scoring]] = {}
    for scoring in reversed(scorings.list_scorings(context.database)):
        by_kb.setdefault(scoring.kb_name, []).append(scoring)
    decisions = latest_decisions(context.database)
    decided: dict[str, list[tuple[ConsultationRecord, Decision]]] = {}
    for record in reversed(list_consultations(context.database)):
        if record.id in decisions:
            decided.setdefault(record.kb_name, []).append((record, decisions[record.id]))
            by_kb.setdefault(record.kb_name, [])
    names = context.registry.for_consultations() or context.registry.names()
    chosen = context.kb(kb or next((name for name in names if name in by_kb), names[0]))
    return context.page(
        "training/learning.html",
        by_kb=by_kb,
        decided=decided,
        max_listed=MAX_LISTED,
        chosen=chosen,
        remarks=count_remarks(context.database) if chosen.remarks else None,
        has_example=chosen.id == EXAMPLE_KB,
        endings=",".join(TABLE_ENDINGS),
        lacking=_lacking(),
        runs=list_retrainings(context.database),
        panels=panels.list_panels(context.database),
    )


def _lacking() -> Text | None:
    """Return how to install torch, if it is missing."""
    try:
        require_extra("learn")
    except InputError as error:
        return error_text(error)
    return None


@router.get("/learning/{kb}/teachers.{ending}")
def export(context: Author, kb: str, ending: Ending) -> Response:
    """Download the teacher table."""
    return teacher_table(context.database, kb, ending)


@router.post("/learning/scorings/{number}/delete")
def delete(context: Author, number: int) -> Response:
    """Delete one engineer's scores."""
    scorings.remove_scoring(context.database, number)
    return redirect("/learning")
