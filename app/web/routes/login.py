"""Logging in and out, the choice of language, and the style shared with the reports."""

import re
from typing import Annotated

from fastapi import APIRouter, Form, Query, Response

from spansage.engine.text import Language
from spansage.storage import users
from spansage.web.errors import status_of
from spansage.web.forms import FormText
from spansage.web.pages import LANGUAGE_COOKIE, Inspector, page_templates, redirect
from spansage.web.security import LOGIN_COOKIE, is_https, login_token

router = APIRouter()

LANGUAGE_LASTS_S = 365 * 24 * 3600


def _own_path(path: str) -> str:
    """Return the path if it is on this server, else the home page."""
    return path if re.fullmatch(r"/(?!/)[^\\\s]*", path) else "/"


@router.get("/language")
def choose_language(to: Language, then: Annotated[str, Query(alias="next")] = "/") -> Response:
    """Remember the language in a cookie."""
    response = redirect(_own_path(then))
    response.set_cookie(LANGUAGE_COOKIE, to, LANGUAGE_LASTS_S)
    return response


@router.get("/login")
def login_page(context: Inspector, then: Annotated[str, Query(alias="next")] = "/") -> Response:
    """Show the login form."""
    if context.user:
        return redirect(_own_path(then))
    return context.page("login.html", then=then, name="", status=200)


@router.post("/login")
def log_in(
    context: Inspector,
    name: FormText = "",
    password: FormText = "",
    then: Annotated[str, Form(alias="next")] = "/",
) -> Response:
    """Check the password, and set the login cookie."""
    try:
        token = users.log_in(context.database, name, password, context.address)
    except users.LoginRefused as refusal:
        status = status_of(refusal)
        return context.page("login.html", status, then=then, name=name, status=status)
    response = redirect(_own_path(then))
    secure = is_https(context.request)
    response.set_cookie(LOGIN_COOKIE, token, users.LOGIN_DURATION_S, secure=secure, httponly=True)
    return response


@router.post("/logout")
def log_out(context: Inspector) -> Response:
    """End the login, and clear its cookie."""
    users.log_out(context.database, login_token(context.request))
    response = redirect("/login")
    response.delete_cookie(LOGIN_COOKIE)
    return response


@router.get("/static/reports.css")
def report_style() -> Response:
    """Return the style sheet that pages share with reports."""
    sheets = (page_templates().get_template(name) for name in ("report.css", "diagnosis.css"))
    return Response("\n".join(sheet.render() for sheet in sheets), media_type="text/css")
