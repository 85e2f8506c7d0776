"""Scoring a finished consultation, and exporting the scores as a teacher table."""

from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated, Literal

from fastapi import APIRouter, Depends, Request, Response

from spansage.consulting.sitting import Sitting
from spansage.engine.errors import InputError, quote
from spansage.engine.reading.numbers import normalise, parse_number
from spansage.engine.text import Text
from spansage.storage import scorings
from spansage.storage.consultations import stale
from spansage.storage.errors import NotFound
from spansage.teaching.words import SCALE
from spansage.web.pages import Author, Inspector, Link, Visit, download, redirect
from spansage.web.sittings import Opened, sitting_page

router = APIRouter()
NAVIGATION = [Link(Text("Learning", "学習"), "/learning", role="author", order=40)]
CONSULTATION_LINKS = [Link(Text("Give your scores", "評点を付ける"), "/consultations/{id}/score")]

LONGEST_NAME = 100
MOST_YEARS = 80
MOST_LISTED = 200
_NO_NAME = Text("Give your name.", "氏名を入力してください。")
_NO_SCORE = Text("Score at least one goal.", "1項目以上に評点を付けてください。")
_NOT_A_NUMBER = Text(
    "{field}: give a number from 0 to {highest}.", "{field}：0〜{highest}の数値を入力してください。"
)
_YEARS = Text("Years of experience", "経験年数")
_MEDIA_TYPES = {
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


async def _form(request: Request) -> dict[str, str]:
    """The goals differ from one knowledge base to the next, so the fields cannot be declared."""
    form = await request.form()
    return {key: normalise(value) for key, value in form.items() if isinstance(value, str)}


def _goals(sitting: Sitting) -> list[str]:
    """Those that the answers bear on, each after the goals that it rests on."""
    kb = sitting.kb
    return [name for name in kb.goals_behind(kb.top_goals) if name in sitting.record.summary.scores]


def _score_page(
    visit: Visit, sitting: Sitting, typed: Mapping[str, str], problems: list[Text], saved: bool
) -> Response:
    return sitting_page(
        visit,
        sitting,
        "teaching/score.html",
        422 if problems else 200,
        goals=_goals(sitting),
        typed=typed,
        problems=problems,
        saved=saved,
        experts=[s.expert for s in scorings.scorings_of(visit.database, sitting.record)],
        scale=SCALE,
        years_label=_YEARS,
    )


@router.get("/consultations/{number}/score")
def score_page(visit: Inspector, sitting: Opened, saved: bool = False) -> Response:
    """Others' scores and the rules' are not shown, so that each opinion is independent."""
    typed = {}
    for own in scorings.scorings_of(visit.database, sitting.record):
        if own.expert == visit.user.name:
            numbers = {f"goal.{goal}": score for goal, score in own.scores.items()}
            given = {"years": own.years_of_experience, **numbers}
            typed = {key: f"{value:g}" for key, value in given.items() if value is not None}
    return _score_page(visit, sitting, typed, [], saved)


@router.post("/consultations/{number}/score")
def save_scores(
    visit: Inspector, sitting: Opened, typed: Annotated[dict[str, str], Depends(_form)]
) -> Response:
    record, problems = sitting.record, list[Text]()
    if not record.summary.finished:
        raise InputError("finish the consultation before scoring it")
    if typed.get("revision") != str(record.revision):
        raise stale(record)
    if not (expert := visit.user.name or typed.get("expert", "")[:LONGEST_NAME]):
        problems.append(_NO_NAME)
    years = _number(typed.get("years"), _YEARS, MOST_YEARS, problems)
    scores = {
        goal: score
        for goal in _goals(sitting)
        if (score := _number(typed.get(f"goal.{goal}"), sitting.kb.label(goal), 100, problems))
        is not None
    }
    if problems or not scores:
        return _score_page(visit, sitting, typed, problems or [_NO_SCORE], saved=False)
    scorings.save_scoring(visit.database, record, expert, years, scores)
    return redirect(f"/consultations/{record.id}/score?saved=true")


def _number(text: str | None, field: Text, highest: int, problems: list[Text]) -> float | None:
    if not text:
        return None
    try:
        if 0 <= (number := parse_number(text)) <= highest:
            return number
    except ValueError:
        pass
    problems.append(_NOT_A_NUMBER.format(field=field, highest=highest))
    return None


@router.get("/learning")
def learning_page(visit: Author) -> Response:
    by_kb: dict[str, list[scorings.Scoring]] = {}
    for scoring in reversed(scorings.list_scorings(visit.database)):
        by_kb.setdefault(scoring.kb_name, []).append(scoring)
    return visit.page("teaching/scorings.html", by_kb=by_kb, most_listed=MOST_LISTED)


@router.get("/learning/{kb}/teachers.{ending}")
def export(visit: Author, kb: str, ending: Literal["csv", "xlsx"]) -> Response:
    from spansage.teaching.tables.writing import TeacherRow, write_teachers

    rows = [
        TeacherRow(
            f"{s.bridge} / {s.span} #{s.consultation_id}",
            s.facts,
            s.scores,
            s.bridge,
            s.expert,
            s.years_of_experience,
        )
        for s in scorings.list_scorings(visit.database)
        if s.kb_name == kb
    ]
    if not rows:
        raise NotFound(f"no consultation under {quote(kb)} has been scored")
    with TemporaryDirectory(prefix="spansage-") as folder:
        write_teachers(path := Path(folder, f"teachers.{ending}"), rows)
        return download(path.read_bytes(), f"{kb}-{path.name}", _MEDIA_TYPES[ending])


@router.post("/learning/scorings/{number}/delete")
def delete(visit: Author, number: int) -> Response:
    scorings.remove_scoring(visit.database, number)
    return redirect("/learning")
