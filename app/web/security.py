"""What every request passes before a route sees it: Host, Origin, login and size."""

from urllib.parse import urlsplit

from fastapi import HTTPException, Request
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from spansage.engine.errors import InputError
from spansage.engine.text import Text
from spansage.storage.users import LoginRefused, User, has_users, user_of
from spansage.web.errors import failure_response
from spansage.web.state import AppState
from spansage.web.uploads import MAX_UPLOAD_MB, MEGABYTE

LOGIN_COOKIE = "spansage_login"
MAX_BODY_MB = 2  # of anything but an upload
LOCAL_USER = User("", "author")  # the user of a server that has no accounts

_OPEN_PATHS = (  # none of them holds anything about a bridge
    *("/login", "/api/login", "/language"),
    *("/field", "/field-worker.js", "/trust", "/trust/authority.crt"),
)
_SAFE_METHODS = ("GET", "HEAD")
_WRONG_HOST = Text(
    "this server does not answer to that name; see --allow-host",
    "このホスト名では接続できません。サーバーの --allow-host を確認してください",
)
_FOREIGN_PAGE = Text(
    "a page of another site may not make changes here", "他のサイトのページからは変更できません"
)
CONTENT_SECURITY_POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:;"
    " base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)
_HEADERS = {  # a route's own header of the same name stands
    "content-security-policy": CONTENT_SECURITY_POLICY,
    "x-content-type-options": "nosniff",
    "referrer-policy": "same-origin",
    "cache-control": "no-cache",
}


def login_token(request: Request) -> str:
    """Return the request's bearer token, or else its login cookie."""
    scheme, _, token = request.headers.get("authorization", "").partition(" ")
    return token if scheme.lower() == "bearer" else request.cookies.get(LOGIN_COOKIE, "")


def is_https(request: Request) -> bool:
    """Return whether the browser uses HTTPS, to this server or to a proxy before it.

    The headers need no trust: a false one only makes its sender's own cookie stricter.
    """
    headers = {
        name: ",".join(request.headers.getlist(name)).lower().replace('"', "")
        for name in ("origin", "x-forwarded-proto", "forwarded")
    }
    return (
        request.url.scheme == "https"
        or headers["origin"].startswith("https://")
        or "https" in headers["x-forwarded-proto"]
        or "proto=https" in headers["forwarded"]
    )


class SecurityMiddleware:
    """ASGI middleware that checks each request, and adds security headers to each reply."""

    def __init__(self, app: ASGIApp, app_state: AppState) -> None:
        self.app, self.app_state = app, app_state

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
            self.app_state.reload_if_restored()
        except (HTTPException, InputError) as refusal:
            await failure_response(request, refusal)(scope, receive, send_with_headers)
        else:
            await self.app(scope, receive, send_with_headers)

    def _check_host(self, request: Request) -> None:
        try:
            host = urlsplit(f"//{request.headers.get('host', '')}").hostname or ""
        except ValueError:
            host = ""
        if not self.app_state.accepts_host(host):
            raise HTTPException(400, _WRONG_HOST)

    def _user(self, request: Request) -> User | None:
        database, path = self.app_state.database, request.scope["path"]
        if path.startswith("/static/"):
            return None
        if (token := login_token(request)) and (user := user_of(database, token)):
            return user
        if not (self.app_state.is_shared or has_users(database)):
            return LOCAL_USER
        if path not in _OPEN_PATHS:
            raise LoginRefused(Text("log in first", "ログインしてください"))
        return None


def _check_origin(request: Request) -> None:
    """Refuse a change from another site's page. Only browsers send an origin or hold cookies."""
    if request.method in _SAFE_METHODS:
        return
    host = request.headers["host"]
    if "origin" in request.headers:
        is_foreign = request.headers["origin"] not in (f"http://{host}", f"https://{host}")
    else:
        is_foreign = request.headers.get("sec-fetch-site", "none") not in ("none", "same-origin")
    if is_foreign:
        raise HTTPException(403, _FOREIGN_PAGE)


def _limited(request: Request, receive: Receive) -> Receive:
    """Refuse a body that is too long, by its declared length and then as it arrives."""
    is_form = request.headers.get("content-type", "").startswith("multipart/")
    max_mb = MAX_UPLOAD_MB if is_form and request.state.user else MAX_BODY_MB
    received = 0

    def check(size: int) -> None:
        if size > max_mb * MEGABYTE:
            raise HTTPException(
                413,
                Text(
                    f"the request is larger than {max_mb} MB",
                    f"送信データが上限の{max_mb} MBを超えています",
                ),
            )

    async def counted() -> Message:
        nonlocal received
        message = await receive()
        received += len(message.get("body", b""))
        check(received)
        return message

    check(int(request.headers.get("content-length", 0)))
    return counted
