"""The HTTP API: logging in, the knowledge bases, and a diagnosis in one request."""

from typing import Any

from fastapi import Response

from spansage.cases import case_of, diagnose_case
from spansage.engine.text import Language, Text
from spansage.storage import users
from spansage.storage.records.bridges import one_line
from spansage.web.api.models import (
    CaseBody,
    FactView,
    KbView,
    Login,
    Token,
    api_router,
    with_members,
)
from spansage.web.pages import Author, Inspector
from spansage.web.teacher_table import MEDIA_TYPES, Ending, teacher_table

router = api_router("/api", "diagnosis")


@router.post("/login")
def log_in(context: Inspector, body: Login) -> Token:
    """Log in. Send the token with each request, as `Authorization: Bearer TOKEN`."""
    return Token(token=users.log_in(context.database, body.name, body.password, context.address))


@router.get("/kbs")
def knowledge_bases(context: Inspector, lang: Language = "en") -> list[KbView]:
    """List the knowledge bases that the server has loaded."""
    return [
        KbView(id=kb.id, title=kb.main.title[lang], hash=kb.hash, classes=kb.classes)
        for kb in map(context.registry.get, context.registry.names())
    ]


@router.get("/kbs/{name}/facts")
def facts(context: Inspector, name: str, lang: Language = "en") -> list[FactView]:
    """List the facts of a knowledge base."""
    kb = context.registry.get(name)
    return [FactView(**FactView.fields_of(kb, fact, lang)) for fact in kb.facts]


@router.get(
    "/kbs/{name}/teachers.{ending}",
    response_class=Response,
    responses={200: {"content": {media_type: {} for media_type in MEDIA_TYPES.values()}}},
)
def teachers(context: Author, name: str, ending: Ending) -> Response:
    """Export engineers' scores and decisions for `spansage learn`. Only an author may."""
    return teacher_table(context.database, name, ending)


@router.post("/diagnose")
def diagnose(context: Inspector, body: CaseBody, lang: Language = "en") -> dict[str, Any]:
    """Return what `spansage diagnose --json` prints for this case. Nothing is stored."""
    kb = context.registry.for_diagnosis(body.kb)
    name = one_line(body.id, Text("the id", "橋梁の識別名"), required=False)
    given = with_members(body.facts, body.members)
    return diagnose_case(kb, case_of(kb, given, name)).to_dict(lang)
