"""The HTTP API: logging in, the knowledge bases, and a diagnosis in one request."""

from typing import Any

from fastapi import Response

from spansage.cases import Case, diagnose_case, mentioned
from spansage.engine.reading.answers import parse_answers
from spansage.engine.text import Language
from spansage.storage import users
from spansage.storage.bridges import one_line
from spansage.web.api.models import CaseBody, FactView, KbView, Login, Token, api_router
from spansage.web.pages import Author, Inspector
from spansage.web.teacher_table import MEDIA_TYPES, Ending, teacher_table

router = api_router("/api", "diagnosis")


@router.post("/login")
def log_in(visit: Inspector, body: Login) -> Token:
    """Send the token with each request, as `Authorization: Bearer TOKEN`."""
    return Token(token=users.log_in(visit.database, body.name, body.password, visit.address))


@router.get("/kbs")
def knowledge_bases(visit: Inspector, lang: Language = "en") -> list[KbView]:
    """The knowledge bases that the server has loaded."""
    return [
        KbView(id=kb.id, title=kb.main.title[lang], hash=kb.hash, classes=kb.classes)
        for kb in map(visit.site.registry.get, visit.site.registry.names())
    ]


@router.get("/kbs/{name}/facts")
def facts(visit: Inspector, name: str, lang: Language = "en") -> list[FactView]:
    kb = visit.site.registry.get(name)
    return [FactView(**FactView.fields_of(kb, fact, lang)) for fact in kb.facts]


@router.get(
    "/kbs/{name}/teachers.{ending}",
    response_class=Response,
    responses={200: {"content": {media_type: {} for media_type in MEDIA_TYPES.values()}}},
)
def teachers(visit: Author, name: str, ending: Ending) -> Response:
    """Engineers' scores and decisions, as a table for `spansage learn`. Only for an author."""
    return teacher_table(visit.database, name, ending)


@router.post("/diagnose")
def diagnose(visit: Inspector, body: CaseBody, lang: Language = "en") -> dict[str, Any]:
    """What `spansage diagnose --json` prints for these facts. Nothing is stored."""
    kb = visit.site.registry.get(body.kb or visit.site.registry.default)
    name = one_line(body.id, "the id", required=False)
    case = Case(name, parse_answers(kb.facts, body.facts), asked=mentioned(body.facts))
    return diagnose_case(kb, case).to_dict(lang)
