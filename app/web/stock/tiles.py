"""The background of a map. It is each user's choice, and none by default."""

import re
from typing import Any, NamedTuple
from urllib.parse import unquote

from fastapi import Response

from spansage.engine.text import Text
from spansage.web.pages import RequestContext
from spansage.web.security import CONTENT_SECURITY_POLICY

TILES_COOKIE = "spansage_tiles"
MAX_URL_LENGTH = 500

# The origin goes into a header, so it may hold nothing but a plain host and a port.
_TEMPLATE = re.compile(r"(https?://[A-Za-z0-9][A-Za-z0-9.-]*(?::[0-9]{1,5})?)/[!#-&(-;=?-~]*")
_GSI = "https://cyberjapandata.gsi.go.jp/xyz"
_GSI_CREDIT = ("地理院タイル", "https://maps.gsi.go.jp/development/ichiran.html")


class TileSource(NamedTuple):
    """Where tiles come from, and whom the map credits."""

    label: Text
    url: str
    credit: str = ""
    credit_url: str = ""


TILE_SOURCES = {
    "gsi": TileSource(
        Text("GSI map (Japan)", "地理院地図（淡色）"), _GSI + "/pale/{z}/{x}/{y}.png", *_GSI_CREDIT
    ),
    "gsi_photo": TileSource(
        Text("GSI aerial photographs (Japan)", "地理院地図（写真）"),
        _GSI + "/seamlessphoto/{z}/{x}/{y}.jpg",
        *_GSI_CREDIT,
    ),
    "osm": TileSource(
        Text("OpenStreetMap", "OpenStreetMap"),
        "https://tile.openstreetmap.org/{z}/{x}/{y}.png",
        "© OpenStreetMap contributors",
        "https://www.openstreetmap.org/copyright",
    ),
}


def tile_source(choice: str) -> TileSource | None:
    """Return a named source, or one for a URL with {z}, {x} and {y}. None for anything else."""
    if choice in TILE_SOURCES:
        return TILE_SOURCES[choice]
    has_places = set(re.findall(r"\{([^{}]*)\}", choice)) == {"z", "x", "y"}
    is_valid = has_places and len(choice) <= MAX_URL_LENGTH and _TEMPLATE.fullmatch(choice)
    return TileSource(Text(choice), choice) if is_valid else None


def map_page(context: RequestContext, template: str, /, **values: Any) -> Response:
    """Render a page with a map, which may load images from the user's tile server only."""
    tiles = tile_source(unquote(context.request.cookies.get(TILES_COOKIE, "")))
    page = context.page(template, tiles=tiles, **values)
    if tiles and (url := _TEMPLATE.fullmatch(tiles.url)):
        policy = CONTENT_SECURITY_POLICY.replace("img-src ", f"img-src {url[1]} ")
        page.headers["content-security-policy"] = policy
    return page
