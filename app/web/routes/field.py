"""The field application's page and service worker, and the settling of clashes."""

import hashlib
import json
from functools import cache
from pathlib import Path

from fastapi import APIRouter, Response
from fastapi.responses import HTMLResponse

from spansage.consultation.field.merging import settle_clash
from spansage.consultation.replies import read_stored
from spansage.engine.text import Text
from spansage.storage.errors import NotFound
from spansage.web.certificates import authority_of
from spansage.web.consultation_pages import OpenConsultation, consultation_page, redirect_to
from spansage.web.forms import FormInt, FormText
from spansage.web.pages import Inspector, NavigationLink, download

router = APIRouter()
NAVIGATION = [NavigationLink(Text("On site", "現地点検"), "/field", order=15)]

_FOLDER = Path(__file__).parents[1] / "static" / "field"
_NO_AUTHORITY = Text(
    "this server has no certificate authority of its own; start it with --https",
    "このサーバーには独自の認証局がありません。--https を付けて起動してください",
)


@router.get("/field")
def field_page() -> Response:
    """Return the field application. It holds no data, so it opens when a login has expired."""
    return HTMLResponse((_FOLDER / "index.html").read_text("utf-8"))


@cache
def _worker_script() -> str:
    """The worker, after the files to keep and their hash. A changed file renews them all."""
    files = sorted(path for path in _FOLDER.rglob("*") if path.is_file())
    version = hashlib.sha256(b"\0".join(path.read_bytes() for path in files)).hexdigest()[:16]
    urls = [f"/static/field/{path.relative_to(_FOLDER).as_posix()}" for path in files]
    constants = f"const VERSION = {json.dumps(version)};\nconst FILES = {json.dumps(urls)};\n"
    return constants + (_FOLDER / "worker.js").read_text("utf-8")


@router.get("/field-worker.js")
def worker() -> Response:
    """Return the service worker, from the root so that it may serve /field."""
    return Response(_worker_script(), media_type="text/javascript")


@router.get("/trust")
def trust_page(context: Inspector) -> Response:
    """Say what a phone needs to work offline, and how to make it trust this server."""
    return context.page("trust.html", authority=authority_of(context.database.path))


@router.get("/trust/authority.crt")
def authority_certificate(context: Inspector) -> Response:
    """Return the public certificate of the server's own authority."""
    if (authority := authority_of(context.database.path)) is None:
        raise NotFound(_NO_AUTHORITY)
    return download(authority.der, "spansage-authority.crt", "application/x-x509-ca-cert")


@router.get("/consultations/{number}/clashes")
def clashes_page(context: Inspector, consultation: OpenConsultation) -> Response:
    """Show the answers on which people disagree."""
    return consultation_page(context, consultation, "clashes.html", read=read_stored)


@router.post("/consultations/{number}/clashes")
def settle(
    consultation: OpenConsultation, revision: FormInt, fact: FormText, choice: FormInt
) -> Response:
    """Take one of a clash's answers."""
    return redirect_to(settle_clash(consultation.as_seen_at(revision), fact, choice), "/clashes")
