"""The first page, and the map."""

from datetime import date
from urllib.parse import quote as quote_url

from fastapi import APIRouter, Response
from fastapi.responses import JSONResponse

from spansage.engine.errors import InputError
from spansage.engine.text import Text
from spansage.maintenance.wording import recorded_date
from spansage.stock import words
from spansage.stock.choices import VIEWS
from spansage.web.forms import FormText
from spansage.web.pages import Inspector, NavigationLink, redirect
from spansage.web.stock.queries import Chosen, Zoom
from spansage.web.stock.tiles import TILE_SOURCES, TILES_COOKIE, map_page, tile_source

router = APIRouter()
NAVIGATION = [NavigationLink(Text("This year", "今年度"), "/", order=5)]

_COOKIE_LIFE_S = 365 * 24 * 3600
_BAD_URL = Text(
    "give the address of the tiles, such as https://tiles.example.org/{z}/{x}/{y}.png",
    "タイルのアドレスを https://tiles.example.org/{z}/{x}/{y}.png の形式で入力してください",
)


@router.get("/")
def home(context: Inspector) -> Response:
    """Show what must be done this year."""
    from spansage.stock.overview import stock_overview
    from spansage.stock.table import stock_snapshot

    overview = stock_overview(stock_snapshot(context.database), date.today())
    if not (overview.views["all"] or overview.views["out"]):
        return context.page("stock/welcome.html")
    shared = {"stock": words, "views": VIEWS, "recorded_date": recorded_date}
    return map_page(context, "stock/overview.html", overview=overview, **shared)


@router.post("/stock/opinions")
def read_more_remarks(context: Inspector) -> Response:
    """Form the second opinion on some more remarks, and say how far that has come."""
    from spansage.stock.opinions import read_remarks
    from spansage.stock.table import stock_table

    unread = read_remarks(context.database)
    doubted = 0 if unread else stock_table(context.database)["is_doubted"].sum()
    return context.page("stock/reading.html", unread=unread, doubted=doubted, views=VIEWS)


@router.get("/map")
def stock_map(context: Inspector, selection: Chosen) -> Response:
    """Show the selected bridges on a map."""
    from spansage.stock.selection import offices
    from spansage.stock.table import stock_snapshot

    return map_page(
        context,
        "stock/map.html",
        selection=selection,
        offices=offices(stock_snapshot(context.database)),
        sources=TILE_SOURCES,
        stock=words,
        views=VIEWS,
    )


@router.get("/map/points")
def map_points(context: Inspector, selection: Chosen, zoom: Zoom = 0, bbox: str = "") -> Response:
    """Return the points and clusters of one view of the map."""
    from spansage.stock.clusters import stock_features
    from spansage.stock.table import stock_snapshot

    snapshot = stock_snapshot(context.database)
    return JSONResponse(stock_features(snapshot, selection, zoom, bbox, context.lang))


@router.post("/map/tiles")
def choose_tiles(
    context: Inspector, selection: Chosen, source: FormText = "", url: FormText = ""
) -> Response:
    """Remember this browser's choice of background."""
    choice = url.strip() if source == "url" else source
    if source and not tile_source(choice):
        raise InputError(_BAD_URL)
    response = redirect(f"/map?{selection.query()}")
    life = _COOKIE_LIFE_S if choice else 0
    response.set_cookie(TILES_COOKIE, quote_url(choice, safe=""), life, httponly=True)
    return response
