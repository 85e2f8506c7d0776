"""The request bodies of the HTTP API, and the router that describes its errors."""

import re
from collections.abc import Mapping
from datetime import date
from typing import Annotated, Any

from fastapi import APIRouter, Depends
from fastapi.routing import APIRoute
from fastapi.security import HTTPBearer
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, StrictFloat

from spansage.engine.errors import Fault, raise_faults
from spansage.engine.reading.members import flatten_members
from spansage.engine.text import Text
from spansage.storage.records.bridges import MAX_NAME_LENGTH
from spansage.web.errors import ErrorResponse

Written = str | int | float
Value = Annotated[
    bool | Written | tuple[StrictFloat, StrictFloat] | None,
    Field(description='As in a case file: 0.3, "0.3 mm", "0.2-0.4" or a choice. Null is unknown.'),
]
KbName = Annotated[
    str | None, Field(description="An id from /api/kbs. By default, the first of them.")
]


def _iso_date(value: Any) -> date:
    """Accept only YYYY-MM-DD, because pydantic would read a number as seconds since 1970."""
    if not (isinstance(value, str) and re.fullmatch(r"[0-9]{4}-[0-9]{2}-[0-9]{2}", value)):
        raise ValueError(
            Text("give a date such as 2024-06-30", "日付は 2024-06-30 の形式で入力してください")
        )
    try:
        return date.fromisoformat(value)
    except ValueError as error:
        raise ValueError(Text(str(error), "存在しない日付です")) from None


Day = Annotated[date, BeforeValidator(_iso_date)]
Name = Annotated[str, Field(min_length=1, max_length=MAX_NAME_LENGTH)]


class _ApiRoute(APIRoute):
    """A route whose token is described as optional, since a server may have no users."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        options["openapi_extra"] = {"security": [{}]} | (options.get("openapi_extra") or {})
        super().__init__(*arguments, **options)


def api_router(prefix: str, tag: str) -> APIRouter:
    """Return a router that describes the token and the errors. The middleware checks tokens."""
    bearer = HTTPBearer(auto_error=False, description="From /api/login, if the server has users.")
    # Not given as a `model`, which would take the media type of the route's own reply.
    failure = {"content": {"application/json": {"schema": ErrorResponse.model_json_schema()}}}
    return APIRouter(
        prefix=prefix,
        tags=[tag],
        dependencies=[Depends(bearer)],
        route_class=_ApiRoute,
        responses={
            "4XX": failure | {"description": "Refused, for these reasons"},
            503: failure | {"description": "The database cannot be written; nothing was saved"},
        },
    )


class Body(BaseModel):
    """A request body. Unknown keys are refused."""

    model_config = ConfigDict(extra="forbid")


class Login(Body):
    """A user's name and password."""

    name: str
    password: str


class Token(BaseModel):
    """The bearer token of a login."""

    token: str


class CaseBody(Body):
    """The facts of one case."""

    kb: KbName = None
    id: str = Field(default="", max_length=MAX_NAME_LENGTH)
    facts: dict[str, Value] = Field(examples=[{"shear_extent": "few", "shear_width": "0.45 mm"}])
    members: list[dict[str, Value | dict[str, Value]]] = Field(
        default=[],
        description="As in a case file: each has a type, an id, its facts and perhaps a span.",
        examples=[[]],
    )


def with_members(facts: dict[str, Any], members: list[Any]) -> Mapping[str, Any]:
    """Return a body's facts and those of its members, under names like "Mg01.cracking"."""
    faults: list[Fault] = []
    flat = flatten_members(members, faults, facts)
    raise_faults(faults)
    return flat


class NewConsultation(Body):
    """The span, date and first answers of a new consultation."""

    bridge: Name = Field(default="Unnamed bridge", description="It is added if it is new.")
    span: Name = "1"
    kb: KbName = None
    inspected_on: Day | None = None
    facts: dict[str, Value] = {}
    members: list[dict[str, Value | dict[str, Value]]] = Field(
        default=[],
        description="As in a case file. Any others that the rules need are proposed.",
        examples=[[]],
    )


class Change(Body):
    """A change to a consultation."""

    revision: int = Field(
        strict=True, description="As last seen. If it has moved on, the reply is 409."
    )


class NewAnswer(Change):
    """An answer to one fact."""

    fact: str = Field(
        description="Any fact; a member's as Mg01.cracking. To give one again changes its answer."
    )
    value: Value


class NewMember(Change):
    """A member to add to a consultation."""

    type: str = Field(examples=["cross_beam"])
    id: str | None = Field(default=None, description="By default, the next of its type.")
    facts: dict[str, Value] = Field(default={}, examples=[{"span": 1}])


class ChecklistAnswer(Change):
    """The findings that a member has, among those of its checklist."""

    member: str
    present: list[str] | None = Field(description="The rest are absent. Null is unknown for all.")
