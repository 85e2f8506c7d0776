"""A refused request, as JSON under /api and as a page elsewhere."""

from typing import Any
from urllib.parse import urlencode

from fastapi import Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from pydantic import BaseModel
from starlette.exceptions import HTTPException
from starlette.routing import Match

from spansage.engine.errors import InputError, error_text
from spansage.engine.reading.models import validation_text
from spansage.engine.text import Text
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
_STATUS_JA = {
    400: "送信された内容を読み取れません",
    404: "このアドレスのページはありません",
    405: "このアドレスでは、その操作はできません",
}
_FIELDS_JA = {
    **{"inspected_on": "点検日", "done_on": "実施日", "tested_on": "試験日", "kind": "種別"},
    **{"span": "径間", "spans": "径間数", "kb": "知識ベース", "fact": "項目", "number": "番号"},
    **{"file": "ファイル", "files": "ファイル", "photo": "写真", "page": "ページ"},
}


class ErrorResponse(BaseModel):
    """Everything that is wrong with a request."""

    errors: list[str]


def status_of(error: Exception) -> int:
    """Return the HTTP status for an error."""
    return (
        error.status_code if isinstance(error, HTTPException) else _STATUSES.get(type(error), 422)
    )


def _message(error: Exception) -> Text:
    if isinstance(error, RequestValidationError):
        lines = [_invalid_field(detail) for detail in error.errors()]
        return Text("\n".join(line.en for line in lines), "\n".join(line.ja for line in lines))
    if not isinstance(error, HTTPException):
        return error_text(error)
    detail: object = error.detail  # a plain string comes from the framework
    return (
        detail
        if isinstance(detail, Text)
        else Text(str(detail), _STATUS_JA.get(error.status_code, _STATUS_JA[400]))
    )


def _invalid_field(detail: Any) -> Text:
    name = ".".join(map(str, detail["loc"][1:] or detail["loc"]))
    label = f"「{_FIELDS_JA[name]}」（{name}）" if name in _FIELDS_JA else name
    return Text(f"{name}: {detail['msg']}", f"{label}：{validation_text(detail)['ja']}")


def failure_response(request: Request, error: Exception) -> Response:
    """Report an error in the user's language: as JSON, an htmx notice or a page."""
    status, path, context = status_of(error), request.scope["path"], RequestContext(request)
    # The error may quote a lone surrogate, which UTF-8 cannot hold.
    messages = _message(error)[context.lang].encode(errors="replace").decode().splitlines()
    response: Response
    if path.startswith("/api/"):
        challenge = {"www-authenticate": "Bearer"} if status == 401 else {}
        response = JSONResponse(ErrorResponse(errors=messages).model_dump(), status, challenge)
    elif status == 401:
        login = f"/login?{urlencode({'next': path if request.method == 'GET' else '/'})}"
        is_htmx = "hx-request" in request.headers
        response = Response(None, 401, {"hx-redirect": login}) if is_htmx else redirect(login)
    elif "hx-request" in request.headers:
        response = context.page("failure_notice.html", status, messages=messages)
        response.headers.update(
            {"hx-retarget": "#alerts", "hx-reselect": ".problem", "hx-reswap": "innerHTML"}
        )
        response.headers["hx-push-url"] = "false"
    else:
        response = context.page("failure.html", status, status=status, messages=messages)
    response.headers.update(getattr(error, "headers", None) or {})
    if status == 405 and path.startswith("/api/"):
        # the router names only the methods of the first route with that path
        response.headers["allow"] = ", ".join(m for m in _METHODS if _is_routed(request, m))
    return response


def _is_routed(request: Request, method: str) -> bool:
    scope = {"type": "http", "method": method, "path": request.scope["path"], "headers": []}
    return any(route.matches(scope)[0] == Match.FULL for route in request.app.routes)
