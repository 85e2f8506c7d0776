"""Scoring a finished consultation, and exporting scores and decisions as a teacher table."""

from collections.abc import Mapping

from fastapi import APIRouter, Response

from spansage.consultation.consultation import Consultation
from spansage.consultation.studies import all_facts
from spansage.engine.errors import InputError
from spansage.engine.reading.numbers import normalise
from spansage.engine.text import Text
from spansage.storage import scorings
from spansage.storage.consultations import ConsultationRecord, list_consultations, stale
from spansage.storage.decisions import Decision, latest_decisions
from spansage.training.words import SCALE
from spansage.web.consultation_pages import OpenConsultation, consultation_page
from spansage.web.forms import Typed, known_goals, read_number, read_scores
from spansage.web.pages import Author, Inspector, NavigationLink, RequestContext, redirect
from spansage.web.teacher_table import Ending, teacher_table

router = APIRouter()
NAVIGATION = [NavigationLink(Text("Learning", "学習"), "/learning", role="author", order=40)]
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
    visit: RequestContext,
    sitting: Consultation,
    typed: Mapping[str, str],
    problems: list[Text],
    saved: bool,
) -> Response:
    return consultation_page(
        visit,
        sitting,
        "teaching/score.html",
        422 if problems else 200,
        goals=known_goals(sitting),
        typed=typed,
        problems=problems,
        saved=saved,
        experts=[s.expert for s in scorings.scorings_of(visit.database, sitting.record)],
        scale=SCALE,
        years_label=_YEARS,
    )


@router.get("/consultations/{number}/score")
def score_page(visit: Inspector, sitting: OpenConsultation, saved: bool = False) -> Response:
    """Others' scores and the rules' are not shown, so that each opinion is independent."""
    typed = {}
    for own in scorings.scorings_of(visit.database, sitting.record):
        if own.expert == visit.user.name:
            numbers = {f"goal.{goal}": score for goal, score in own.scores.items()}
            given = {"years": own.years_of_experience, **numbers}
            typed = {key: f"{value:g}" for key, value in given.items() if value is not None}
    return _score_page(visit, sitting, typed, [], saved)


@router.post("/consultations/{number}/score")
def save_scores(visit: Inspector, sitting: OpenConsultation, typed: Typed) -> Response:
    record, problems = sitting.record, list[Text]()
    if not record.summary.finished:
        raise InputError("finish the consultation before scoring it")
    if typed.get("revision") != str(record.revision):
        raise stale(record)
    if not (expert := visit.user.name or normalise(typed.get("expert", ""))[:MAX_NAME_LENGTH]):
        problems.append(_NO_NAME)
    years = read_number(typed.get("years"), _YEARS, MAX_YEARS, problems)
    scores = read_scores(sitting, typed, problems)
    if problems or not scores:
        return _score_page(visit, sitting, typed, problems or [_NO_SCORE], saved=False)
    scorings.save_scoring(
        visit.database, record, all_facts(sitting.kb, record), expert, years, scores
    )
    return redirect(f"/consultations/{record.id}/score?saved=true")


@router.get("/learning")
def learning_page(visit: Author) -> Response:
    by_kb: dict[str, list[scorings.Scoring]] = {}
    for scoring in reversed(scorings.list_scorings(visit.database)):
        by_kb.setdefault(scoring.kb_name, []).append(scoring)
    decisions = latest_decisions(visit.database)
    decided: dict[str, list[tuple[ConsultationRecord, Decision]]] = {}
    for record in reversed(list_consultations(visit.database)):
        if record.id in decisions:
            decided.setdefault(record.kb_name, []).append((record, decisions[record.id]))
            by_kb.setdefault(record.kb_name, [])
    return visit.page(
        "teaching/scorings.html", by_kb=by_kb, decided=decided, most_listed=MAX_LISTED
    )


@router.get("/learning/{kb}/teachers.{ending}")
def export(visit: Author, kb: str, ending: Ending) -> Response:
    return teacher_table(visit.database, kb, ending)


@router.post("/learning/scorings/{number}/delete")
def delete(visit: Author, number: int) -> Response:
    scorings.remove_scoring(visit.database, number)
    return redirect("/learning")
