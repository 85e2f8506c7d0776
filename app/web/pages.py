"""What a route works with: the visitor, their language and role, and the templates."""

from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any
from urllib.parse import quote as quote_url

from fastapi import Depends, HTTPException, Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse
from jinja2 import ChoiceLoader, Environment, PackageLoader

from spansage.engine.text import Language, Text
from spansage.render.diagnosis_report import diagnosis_templates
from spansage.storage.database import Database
from spansage.storage.users import Role, User
from spansage.web.state import AppState

LANGUAGE_COOKIE = "spansage_lang"


@dataclass(frozen=True)
class NavigationLink:
    """Shown to users who have the `role`, the lowest `order` first."""

    label: Text
    path: str
    role: Role = "inspector"
    order: int = 50


@cache
def page_templates() -> Environment:
    """The web's own templates, and those of the reports with their filters."""
    loaders = [PackageLoader("spansage.web"), PackageLoader("spansage.render")]
    return diagnosis_templates().overlay(loader=ChoiceLoader(loaders), auto_reload=False)


class RequestContext:
    """One request, and who makes it."""

    def __init__(self, request: Request) -> None:
        self.request = request
        self.site: AppState = request.app.state.site
        self.database: Database = self.site.database
        self.user: User = request.state.user  # None only on the paths that need no login

    @property
    def lang(self) -> Language:
        request = self.request
        chosen = request.query_params.get("lang") or request.cookies.get(LANGUAGE_COOKIE)
        preferred = chosen or request.headers.get("accept-language", "")
        return "ja" if preferred.lower().startswith("ja") else "en"

    @property
    def address(self) -> str:
        return self.request.client.host if self.request.client else ""

    def links(self, kind: str) -> list[NavigationLink]:
        """The route modules' NAVIGATION or CONSULTATION_LINKS that this user may follow."""
        listed = self.request.app.state.links[kind]
        return [link for link in listed if self.user and self.user.has_role(link.role)]

    def page(self, template: str, status: int = 200, /, **values: Any) -> HTMLResponse:
        """A whole page or a fragment. The template also sees `lang` and `visit`."""
        html = page_templates().get_template(template).render(values, lang=self.lang, visit=self)
        return HTMLResponse(html, status)


async def _any_visit(request: Request) -> RequestContext:
    return RequestContext(request)


async def _authors_visit(request: Request) -> RequestContext:
    if not request.state.user.has_role("author"):
        raise HTTPException(403, "only a user with the role of author may do this")
    return RequestContext(request)


Inspector = Annotated[RequestContext, Depends(_any_visit)]
Author = Annotated[RequestContext, Depends(_authors_visit)]


def redirect(path: str) -> RedirectResponse:
    """After a form: the browser fetches `path`, so that reloading repeats nothing."""
    return RedirectResponse(path, 303)


def download(content: str | bytes, name: str, media_type: str) -> Response:
    disposition = f"attachment; filename*=UTF-8''{quote_url(name, safe='')}"
    return Response(content, media_type=media_type, headers={"content-disposition": disposition})
