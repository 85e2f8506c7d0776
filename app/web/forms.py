"""Forms of scores. Goals differ between knowledge bases, so their fields cannot be declared."""

from collections.abc import Mapping
from typing import Annotated

from fastapi import Depends, Request

from spansage.consultation.consultation import Consultation
from spansage.engine.reading.numbers import normalise, parse_number
from spansage.engine.text import Text

_NOT_A_NUMBER = Text(
    "{field}: give a number from 0 to {highest}.", "{field}：0〜{highest}の数値を入力してください。"
)


async def _fields(request: Request) -> dict[str, str]:
    form = await request.form()
    return {key: value.strip() for key, value in form.items() if isinstance(value, str)}


Typed = Annotated[dict[str, str], Depends(_fields)]


def known_goals(sitting: Consultation) -> list[str]:
    """Those that the answers bear on, each after the goals that it rests on."""
    kb = sitting.kb
    return [name for name in kb.goals_behind(kb.top_goals) if name in sitting.record.summary.scores]


def read_scores(
    sitting: Consultation, typed: Mapping[str, str], problems: list[Text]
) -> dict[str, float]:
    """From the fields named goal.ID."""
    return {
        goal: score
        for goal in known_goals(sitting)
        if (score := read_number(typed.get(f"goal.{goal}"), sitting.kb.label(goal), 100, problems))
        is not None
    }


def read_number(text: str | None, field: Text, highest: int, problems: list[Text]) -> float | None:
    """None for a blank, and for one whose problem is noted."""
    if not text:
        return None
    try:
        if 0 <= (number := parse_number(normalise(text))) <= highest:
            return number
    except ValueError:
        pass
    problems.append(_NOT_A_NUMBER.format(field=field, highest=highest))
    return None
