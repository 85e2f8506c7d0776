"""Bridges and their spans."""

from fastapi import APIRouter, Response

from spansage.engine.text import Text
from spansage.web.pages import Inspector, Link, redirect

router = APIRouter()
NAVIGATION = [Link(Text("Bridges", "橋梁"), "/bridges", order=10)]


@router.get("/")
def home() -> Response:
    return redirect("/bridges")


@router.get("/bridges")
def bridge_list(visit: Inspector) -> Response:
    return visit.page("base.html")
