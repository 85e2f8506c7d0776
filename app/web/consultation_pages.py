"""What the routes of a consultation share."""

from typing import Annotated, Any

from fastapi import Depends, Response

from spansage.consultation import wording
from spansage.consultation.consultation import Consultation
from spansage.engine.errors import quote
from spansage.storage.errors import NotFound
from spansage.web.pages import Inspector, RequestContext


async def _open(visit: Inspector, number: int) -> Consultation:
    # Too quick to be worth a thread: readers of the database never wait for its writers.
    return Consultation.open(visit.database, number, visit.user.name)


OpenConsultation = Annotated[Consultation, Depends(_open)]
"""The consultation whose `number` is in the path."""


def known_fact(sitting: Consultation, name: str) -> str:
    if name not in sitting.kb.facts:
        raise NotFound(f"these rules have no fact {quote(name)}")
    return name


def consultation_page(
    visit: RequestContext, sitting: Consultation, template: str, status: int = 200, /, **values: Any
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
