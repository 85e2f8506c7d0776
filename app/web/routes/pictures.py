"""The pictures of a knowledge base's questions and choices."""

from fastapi import APIRouter, Response

from spansage.engine.errors import quote
from spansage.engine.text import Text
from spansage.pictures import MEDIA_TYPES, find_picture
from spansage.storage.errors import NotFound
from spansage.web.pages import Inspector

router = APIRouter()
# An author's SVG may hold a script, which must not run even if the picture is opened alone.
_HEADERS = {
    "content-security-policy": "default-src 'none'; style-src 'unsafe-inline'; sandbox",
    "cache-control": "private, max-age=3600",
}


@router.get("/pictures/{kb}/{name}")
def picture(context: Inspector, kb: str, name: str) -> Response:
    """Return a picture by its file name."""
    if (path := find_picture(context.app_state.registry.folder(kb), name)) is None:
        message = Text("there is no picture {name}", "図 {name} は存在しません")
        raise NotFound(message.format(name=quote(name)))
    return Response(path.read_bytes(), media_type=MEDIA_TYPES[path.suffix], headers=_HEADERS)
