"""Logging in and out, the choice of language, and the style shared with the reports."""

import re
from typing import Annotated

from fastapi import APIRouter, Form, Query, Response

from spansage.engine.text import Language
from spansage.storage import users
from spansage.web.failures import status_of
from spansage.web.pages import LANGUAGE_COOKIE, Inspector, page_templates, redirect
from spansage.web.security import LOGIN_COOKIE, is_https, login_token

router = APIRouter()

LANGUAGE_LASTS_S = 365 * 24 * 3600


def _own_path(path: str) -> str:
    """Never send a visitor on to another site."""
    return path if re.fullmatch(r"/(?!/)[^\\\s]*", path) else "/"


@router.get("/language")
def choose_language(to: Language, then: Annotated[str, Query(alias="next")] = "/") -> Response:
    response = redirect(_own_path(then))
    response.set_cookie(LANGUAGE_COOKIE, to, LANGUAGE_LASTS_S)
    return response


@router.get("/login")
def login_page(visit: Inspector, then: Annotated[str, Query(alias="next")] = "/") -> Response:
    if visit.user:
        return redirect(_own_path(then))
    return visit.page("login.html", then=then, name="", status=200)


@router.post("/login")
def log_in(
    visit: Inspector,
    name: Annotated[str, Form()] = "",
    password: Annotated[str, Form()] = "",
    then: Annotated[str, Form(alias="next")] = "/",
) -> Response:
    try:
        token = users.log_in(visit.database, name, password, visit.address)
    except users.LoginRefused as refusal:
        status = status_of(refusal)
        return visit.page("login.html", status, then=then, name=name, status=status)
    response = redirect(_own_path(then))
    secure = is_https(visit.request)
    response.set_cookie(LOGIN_COOKIE, token, users.LOGIN_LASTS_S, secure=secure, httponly=True)
    return response


@router.post("/logout")
def log_out(visit: Inspector) -> Response:
    users.log_out(visit.database, login_token(visit.request))
    response = redirect("/login")
    response.delete_cookie(LOGIN_COOKIE)
    return response


@router.get("/static/reports.css")
def report_style() -> Response:
    sheets = (page_templates().get_template(name) for name in ("report.css", "diagnosis.css"))
    return Response("\n".join(sheet.render() for sheet in sheets), media_type="text/css")
