"""A consultation's answers: read, checked, and turned into what is stored."""

from collections.abc import Mapping
from datetime import date
from functools import lru_cache
from typing import Any

from spansage.consultation.evaluation_queue import consultation_state
from spansage.engine.consultation.answers import Replies
from spansage.engine.consultation.state import Progress
from spansage.engine.errors import InputError
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import Answer, as_written, parse_answer, parse_answers
from spansage.engine.reading.numbers import normalise
from spansage.engine.text import Text
from spansage.storage.days import INSPECTION, check_day, is_future
from spansage.storage.records.consultations import ConsultationSummary, StoredAnswers
from spansage.storage.records.studies import StudyResults

YEAR_FACT = "inspection_year"  # a knowledge base that has this fact is given the date's year
_YEAR_LABEL = Text(YEAR_FACT, f"「点検年」（{YEAR_FACT}）")
_FUTURE_YEAR = Text("{label}: {year} is in the future", "{label}：{year}年は未来の年です")


def read_replies(kb: KnowledgeBase, facts: Mapping[str, Any]) -> Replies:
    """Parse answers, with None for "don't know". Raises InputError with every fault."""
    answers = parse_answers(kb.facts, facts)
    return {name: answers.get(name) for name in map(normalise, facts)}


def check_year(replies: Replies, label: Text = _YEAR_LABEL) -> None:
    """Raise InputError if the answers put the inspection in a year that has not begun."""
    if (year := replies.get(YEAR_FACT)) and is_future(str(int(year.low))):
        raise InputError(_FUTURE_YEAR.format(label=label, year=int(year.low)))


def check_dates(inspected_on: date | None, replies: Replies) -> None:
    """Raise InputError unless a new consultation may have this date and these answers."""
    if inspected_on:
        check_day(inspected_on, INSPECTION)
    check_year(replies)


@lru_cache(maxsize=20_000)
def read_stored(kb: KnowledgeBase, name: str, value: str | float | None) -> Answer | None:
    """Parse one stored answer."""
    return parse_answer(kb.facts[name], value)


def as_stored(kb: KnowledgeBase, replies: Replies) -> StoredAnswers:
    """Return answers in the form that is stored."""
    return {name: answer and as_written(kb.facts[name], answer) for name, answer in replies.items()}


def summarise(kb: KnowledgeBase, replies: Replies, studies: StudyResults) -> ConsultationSummary:
    """Return the class and scores that are stored with the answers."""
    state = consultation_state(kb, Progress(replies), studies)
    return ConsultationSummary(
        class_=state.verdict.class_,
        complete=state.verdict.complete,
        finished=state.question is None,
        scores={name: round(reading.score, 2) for name, reading in state.goals.items()},
    )
