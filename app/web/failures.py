"""A refused request, as JSON under /api and as a page elsewhere."""

from urllib.parse import urlencode

from fastapi import Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from pydantic import BaseModel
from starlette.exceptions import HTTPException
from starlette.routing import Match

from spansage.engine.errors import InputError
from spansage.storage.errors import Conflict, NotFound, Unavailable
from spansage.storage.users import LoginRefused, TooManyAttempts
from spansage.web.pages import RequestContext, redirect

HANDLED = (InputError, HTTPException, RequestValidationError)
_METHODS = ("GET", "POST", "PUT", "PATCH", "DELETE")
_STATUSES: dict[type, int] = {
    TooManyAttempts: 429,
    LoginRefused: 401,
    NotFound: 404,
    Conflict: 409,
    Unavailable: 503,
}


class ErrorResponse(BaseModel):
    """Everything that is wrong with a request."""

    errors: list[str]


def status_of(error: Exception) -> int:
    return (
        error.status_code if isinstance(error, HTTPException) else _STATUSES.get(type(error), 422)
    )


def _messages(error: Exception) -> list[str]:
    if isinstance(error, RequestValidationError):
        return [
            f"{'.'.join(map(str, fault['loc'][1:] or fault['loc']))}: {fault['msg']}"
            for fault in error.errors()
        ]
    text = str(error.detail if isinstance(error, HTTPException) else error)
    return text.encode(errors="replace").decode().splitlines()  # it may quote a lone surrogate


def failure_response(request: Request, error: Exception) -> Response:
    status, messages, path = status_of(error), _messages(error), request.scope["path"]
    response: Response
    if path.startswith("/api/"):
        challenge = {"www-authenticate": "Bearer"} if status == 401 else {}
        response = JSONResponse(ErrorResponse(errors=messages).model_dump(), status, challenge)
    elif status == 401:
        login = f"/login?{urlencode({'next': path if request.method == 'GET' else '/'})}"
        is_htmx = "hx-request" in request.headers
        response = Response(None, 401, {"hx-redirect": login}) if is_htmx else redirect(login)
    else:
        page = RequestContext(request).page
        if "hx-request" in request.headers:
            response = page("failure_notice.html", status, messages=messages)
            response.headers.update(
                {"hx-retarget": "#alerts", "hx-reselect": ".problem", "hx-reswap": "innerHTML"}
            )
            response.headers["hx-push-url"] = "false"
        else:
            response = page("failure.html", status, status=status, messages=messages)
    response.headers.update(getattr(error, "headers", None) or {})
    if status == 405 and path.startswith("/api/"):
        # the router names only the methods of the first route with that path
        response.headers["allow"] = ", ".join(m for m in _METHODS if _is_routed(request, m))
    return response


def _is_routed(request: Request, method: str) -> bool:
    scope = {"type": "http", "method": method, "path": request.scope["path"], "headers": []}
    return any(route.matches(scope)[0] == Match.FULL for route in request.app.routes)
