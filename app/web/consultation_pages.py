"""What the routes of a consultation share."""

from typing import Annotated, Any

from fastapi import Depends, Response

from spansage.consultation import wording
from spansage.consultation.consultation import Sitting
from spansage.engine.errors import quote
from spansage.storage.errors import NotFound
from spansage.web.pages import Inspector, Visit


async def _open(visit: Inspector, number: int) -> Sitting:
    # Too quick to be worth a thread: readers of the database never wait for its writers.
    return Sitting.open(visit.database, number, visit.user.name)


Opened = Annotated[Sitting, Depends(_open)]
"""The consultation whose `number` is in the path."""


def known_fact(sitting: Sitting, name: str) -> str:
    if name not in sitting.kb.facts:
        raise NotFound(f"these rules have no fact {quote(name)}")
    return name


def sitting_page(
    visit: Visit, sitting: Sitting, template: str, status: int = 200, /, **values: Any
) -> Response:
    """For a template that extends sitting.html."""
    return visit.page(
        template,
        status,
        record=sitting.record,
        kb=sitting.kb,
        replies=sitting.replies,
        left_behind=sitting.left_behind(),
        url=f"/consultations/{sitting.record.id}",
        wording=wording,
        **values,
    )
