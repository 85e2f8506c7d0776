"""What a route works with: the request's user, language and role, and the templates."""

from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any
from urllib.parse import quote as quote_url

from fastapi import Depends, HTTPException, Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse
from jinja2 import ChoiceLoader, Environment, PackageLoader

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Language, Text
from spansage.render.diagnosis_report import diagnosis_templates
from spansage.storage.users import Role, User
from spansage.web.state import AppState

LANGUAGE_COOKIE = "spansage_lang"
_NOT_YOURS = Text(
    "only the user who attached it, or an author, may delete it or change it",
    "削除・変更できるのは、添付した本人または編集者のみです",
)
_AUTHORS_ONLY = Text(
    "only a user with the role of author may do this",
    "この操作には編集者（author）の権限が必要です",
)


@dataclass(frozen=True)
class NavigationLink:
    """A link that is shown to users who have the `role`, the lowest `order` first."""

    label: Text
    path: str
    role: Role = "inspector"
    order: int = 50
    also: tuple[str, ...] = ()  # the other paths whose pages belong under it

    def covers(self, path: str) -> bool:
        """Return whether the page at `path` belongs under this link."""
        return path == self.path or (self.path != "/" and path.startswith((self.path, *self.also)))


@cache
def page_templates() -> Environment:
    """Return the templates of the pages, and those of the reports with their filters."""
    loaders = [PackageLoader("spansage.web"), PackageLoader("spansage.render")]
    return diagnosis_templates().overlay(loader=ChoiceLoader(loaders), auto_reload=False)


class RequestContext:
    """One request, and who makes it."""

    def __init__(self, request: Request) -> None:
        self.request = request
        self.app_state: AppState = request.app.state.app_state
        self.database, self.registry = self.app_state.database, self.app_state.registry
        self.user: User = request.state.user  # None only on the paths that need no login

    @property
    def lang(self) -> Language:
        """The language of the reply. The HTTP API follows only `lang` in the query."""
        request = self.request
        preferred = request.query_params.get("lang", "")
        if not (preferred or request.scope["path"].startswith("/api/")):
            cookie = request.cookies.get(LANGUAGE_COOKIE)
            preferred = cookie or request.headers.get("accept-language", "")
        return "ja" if preferred.lower().startswith("ja") else "en"

    @property
    def address(self) -> str:
        """The client's IP address."""
        return self.request.client.host if self.request.client else ""

    def kb(self, name: str | None = None) -> KnowledgeBase:
        """Return the knowledge base of that name, or the server's default."""
        return self.registry.get(name or self.registry.default)

    def check_may_change(self, owner: str) -> None:
        """Refuse a change to another user's note or photo, unless this user is an author."""
        if owner != self.user.name and not self.user.has_role("author"):
            raise HTTPException(403, _NOT_YOURS)

    def links(self, kind: str) -> list[NavigationLink]:
        """Return the NAVIGATION or CONSULTATION_LINKS that this user may follow."""
        listed = self.request.app.state.links[kind]
        return [link for link in listed if self.user and self.user.has_role(link.role)]

    def page(self, template: str, status: int = 200, /, **values: Any) -> HTMLResponse:
        """Render a page or a fragment. The template also sees `lang` and `context`."""
        html = page_templates().get_template(template).render(values, lang=self.lang, context=self)
        return HTMLResponse(html, status)


async def _any_user(request: Request) -> RequestContext:
    return RequestContext(request)


async def _author_only(request: Request) -> RequestContext:
    if not request.state.user.has_role("author"):
        raise HTTPException(403, _AUTHORS_ONLY)
    return RequestContext(request)


Inspector = Annotated[RequestContext, Depends(_any_user)]
Author = Annotated[RequestContext, Depends(_author_only)]


def redirect(path: str) -> RedirectResponse:
    """Send the browser to `path` after a form, so that reloading repeats nothing."""
    return RedirectResponse(path, 303)


def download(content: str | bytes, name: str, media_type: str) -> Response:
    """Return a response that the browser saves under `name`."""
    disposition = f"attachment; filename*=UTF-8''{quote_url(name, safe='')}"
    return Response(content, media_type=media_type, headers={"content-disposition": disposition})
