"""Form fields. Goals differ between knowledge bases, so score fields cannot be declared."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from typing import Annotated

from fastapi import Depends, Form, Request

from spansage.consultation.consultation import Consultation
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.members import MAX_MEMBERS, qualify
from spansage.engine.reading.numbers import normalise, parse_number
from spansage.engine.text import Text

MAX_MEMBER_GOALS = 4  # columns of the form
MAX_FIELDS = (MAX_MEMBER_GOALS + 1) * MAX_MEMBERS

_NOT_A_NUMBER = Text(
    "{field}: give a number from 0 to {maximum}.", "{field}：0〜{maximum}の数値を入力してください。"
)


async def _fields(request: Request) -> dict[str, str]:
    form = await request.form(max_fields=MAX_FIELDS)
    return {key: value.strip() for key, value in form.items() if isinstance(value, str)}


FormText = Annotated[str, Form()]
FormInt = Annotated[int, Form()]
FormDate = Annotated[date, Form()]
Typed = Annotated[dict[str, str], Depends(_fields)]


def known_goals(consultation: Consultation) -> list[str]:
    """Return the goals that have a score, each after the goals that it depends on."""
    kb = consultation.kb
    return [
        name for name in kb.goals_behind(kb.top_goals) if name in consultation.record.summary.scores
    ]


def read_scores(
    consultation: Consultation, typed: Mapping[str, str], problems: list[Text]
) -> dict[str, float]:
    """Read the scores in the fields named goal.ID, and add any faults to `problems`."""
    scores = {
        goal: read_number(typed.get(f"goal.{goal}"), consultation.kb.label(goal), 100, problems)
        for goal in known_goals(consultation)
    }
    return {goal: score for goal, score in scores.items() if score is not None}


def member_goals(kb: KnowledgeBase) -> list[str]:
    """Return the goals that are asked of each member: the highest that have no `if`."""
    goals = [name for name, goal in kb.goals.items() if goal.of and not kb.condition_of(goal)]
    lower = {child for name in kb.goals if kb.types_of(name) for child in kb.goals[name].children}
    top = [name for name in goals if name not in lower]
    children = [child for name in top for child in kb.goals[name].children if child in goals]
    return list(dict.fromkeys(top + children))[:MAX_MEMBER_GOALS]


def read_member_scores(
    consultation: Consultation, typed: Mapping[str, str], problems: list[Text]
) -> dict[str, float]:
    """Read the scores in the fields named goal.MEMBER.ID, and add any faults to `problems`."""
    kb, goals = consultation.kb, member_goals(consultation.kb)
    names = [
        qualify(member, goal)
        for member, kind in consultation.members.items()
        for goal in goals
        if kind in (kb.types_of(goal) or ())
    ]
    scores = {n: read_number(typed.get(f"goal.{n}"), kb.label(n), 100, problems) for n in names}
    return {name: score for name, score in scores.items() if score is not None}


def read_number(text: str | None, field: Text, maximum: int, problems: list[Text]) -> float | None:
    """Read a number. Return None for a blank, or for a fault, which is added to `problems`."""
    if not text:
        return None
    with suppress(ValueError):
        if 0 <= (number := parse_number(normalise(text))) <= maximum:
            return number
    problems.append(_NOT_A_NUMBER.format(field=field, maximum=maximum))
    return None
