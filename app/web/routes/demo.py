"""The notice of `serve --demo`, which follows the town while it is being filled."""

from fastapi import APIRouter, HTTPException, Response

from spansage.web.pages import Inspector

router = APIRouter()

_STOP_POLLING = 286  # htmx's status


@router.get("/demo")
def demo_notice(context: Inspector) -> Response:
    """Say whether the demo is ready."""
    if not (demo := getattr(context.request.app.state, "demo", None)):
        raise HTTPException(404)
    status = 200 if demo.is_filling else _STOP_POLLING
    return context.page("demo_notice.html", status, demo=demo, has_just_filled=True)
