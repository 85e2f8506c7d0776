"""What every request passes before a route sees it: Host, Origin, login and size."""

from urllib.parse import urlsplit

from fastapi import HTTPException, Request
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from spansage.engine.errors import InputError
from spansage.storage.users import LoginRefused, User, has_users, user_of
from spansage.web.failures import failure_response
from spansage.web.restores import RestoreWatch
from spansage.web.state import AppState
from spansage.web.uploads import MAX_UPLOAD_MB, MEGABYTE

LOGIN_COOKIE = "spansage_login"
MAX_BODY_MB = 2  # of anything but an upload
LOCAL_USER = User("", "author")  # whoever sits at a server that has no users

_OPEN_PATHS = ("/login", "/api/login", "/language")
_READING = ("GET", "HEAD")
_HEADERS = {
    "content-security-policy": (
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:;"
        " base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "x-content-type-options": "nosniff",
    "referrer-policy": "same-origin",
    "cache-control": "no-cache",
}


def login_token(request: Request) -> str:
    scheme, _, token = request.headers.get("authorization", "").partition(" ")
    return token if scheme.lower() == "bearer" else request.cookies.get(LOGIN_COOKIE, "")


def is_https(request: Request) -> bool:
    """Whether the browser uses HTTPS, to this server or to a proxy before it.

    The headers need no trust: a false one only makes its sender's own cookie stricter.
    """
    said = {
        name: ",".join(request.headers.getlist(name)).lower().replace('"', "")
        for name in ("origin", "x-forwarded-proto", "forwarded")
    }
    return (
        request.url.scheme == "https"
        or said["origin"].startswith("https://")
        or "https" in said["x-forwarded-proto"]
        or "proto=https" in said["forwarded"]
    )


class SecurityMiddleware:
    def __init__(self, app: ASGIApp, site: AppState) -> None:
        self.app, self.site, self.restores = app, site, RestoreWatch(site)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self.app(scope, receive, send)
            return

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        request = Request(scope)
        request.state.user = None
        try:
            self._check_host(request)
            _check_origin(request)
            request.state.user = self._user(request)
            receive = _limited(request, receive)
            self.restores.catch_up()
        except (HTTPException, InputError) as refusal:
            await failure_response(request, refusal)(scope, receive, send_with_headers)
        else:
            await self.app(scope, receive, send_with_headers)

    def _check_host(self, request: Request) -> None:
        try:
            host = urlsplit(f"//{request.headers.get('host', '')}").hostname or ""
        except ValueError:
            host = ""
        if not self.site.answers_to(host):
            raise HTTPException(400, "this server does not answer to that name; see --allow-host")

    def _user(self, request: Request) -> User | None:
        database, path = self.site.database, request.scope["path"]
        if path.startswith("/static/"):
            return None
        if (token := login_token(request)) and (user := user_of(database, token)):
            return user
        if not (self.site.is_shared or has_users(database)):
            return LOCAL_USER
        if path not in _OPEN_PATHS:
            raise LoginRefused("log in first")
        return None


def _check_origin(request: Request) -> None:
    """A browser says where a change comes from. Other clients say nothing, and hold no cookie."""
    if request.method in _READING:
        return
    host = request.headers["host"]
    if "origin" in request.headers:
        is_foreign = request.headers["origin"] not in (f"http://{host}", f"https://{host}")
    else:
        is_foreign = request.headers.get("sec-fetch-site", "none") not in ("none", "same-origin")
    if is_foreign:
        raise HTTPException(403, "a page of another site may not make changes here")


def _limited(request: Request, receive: Receive) -> Receive:
    """Refuse a body that says it is too long at once, and any other when it becomes so."""
    is_form = request.headers.get("content-type", "").startswith("multipart/")
    most_mb = MAX_UPLOAD_MB if is_form and request.state.user else MAX_BODY_MB
    received = 0

    def check(size: int) -> None:
        if size > most_mb * MEGABYTE:
            raise HTTPException(413, f"the request is larger than {most_mb} MB")

    async def counted() -> Message:
        nonlocal received
        message = await receive()
        received += len(message.get("body", b""))
        check(received)
        return message

    check(int(request.headers.get("content-length", 0)))
    return counted
