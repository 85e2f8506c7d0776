"""What the routes of a consultation share."""

from typing import Annotated, Any

from fastapi import Depends, Response

from spansage.consultation import wording
from spansage.consultation.consultation import Consultation
from spansage.engine.errors import quote
from spansage.engine.text import Text
from spansage.storage.errors import NotFound
from spansage.web.pages import Inspector, RequestContext, redirect


async def _open(context: Inspector, number: int) -> Consultation:
    # Too quick to be worth a thread: readers of the database never wait for its writers.
    return Consultation.open(context.database, number, context.user.name)


OpenConsultation = Annotated[Consultation, Depends(_open)]
"""The consultation whose `number` is in the path."""


def known_fact(consultation: Consultation, name: str) -> str:
    """Return the name, or raise NotFound if the consultation's rules have no such fact."""
    if name not in consultation.kb.facts:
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
        **values,
    )
