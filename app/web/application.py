"""The FastAPI application: its routes, static files, error handlers and middleware."""

import pkgutil
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from types import ModuleType
from typing import Any

from fastapi import FastAPI, Response
from fastapi.staticfiles import StaticFiles

from spansage.web import api, routes
from spansage.web.errors import HANDLED, failure_response
from spansage.web.security import SecurityMiddleware
from spansage.web.state import AppState

_BUSIEST = ("/api/consultations", "/consultations")  # routes are tried in turn, so these go first
_MEDIA_TYPES = {
    ".css": "text/css; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".json": "application/json",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".webmanifest": "application/manifest+json",
}


class _Assets(StaticFiles):
    """Static files with fixed media types: Windows may call a script plain text."""

    def file_response(self, full_path: Any, *args: Any, **kwargs: Any) -> Response:
        response = super().file_response(full_path, *args, **kwargs)
        if media_type := _MEDIA_TYPES.get(Path(full_path).suffix):
            response.headers["content-type"] = media_type
        return response


@asynccontextmanager
async def _running_studies(app: FastAPI) -> AsyncIterator[None]:
    app.state.app_state.studies.start()
    try:
        yield
    finally:
        app.state.app_state.studies.stop()


def _modules_with_routes(package: ModuleType) -> list[ModuleType]:
    found = pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
    modules = [import_module(module.name) for module in found]
    return [module for module in modules if hasattr(module, "router")]


def create_app(app_state: AppState) -> FastAPI:
    """Build the application around one server's state."""
    app = FastAPI(
        title="Spansage",
        summary="Diagnoses and guided consultations for ageing concrete bridges.",
        version=version("spansage"),
        docs_url=None,  # FastAPI's own viewers load from a CDN
        redoc_url=None,
        lifespan=_running_studies,
    )
    modules = _modules_with_routes(routes)
    pages = [route for module in modules for route in module.router.routes]
    for page in pages:
        page.include_in_schema = False
    # `include_router` would build every route again, which takes longer than all else here.
    found = [*pages, *(r for m in _modules_with_routes(api) for r in m.router.routes)]
    app.router.routes += sorted(found, key=lambda route: not route.path.startswith(_BUSIEST))
    app.state.app_state = app_state
    app.state.links = {
        kind: sorted(
            (link for module in modules for link in getattr(module, kind, ())),
            key=lambda link: link.order,
        )
        for kind in ("NAVIGATION", "CONSULTATION_LINKS")
    }
    # Some installers link each file of a package to the real one.
    static = _Assets(directory=Path(__file__).with_name("static"), follow_symlink=True)
    app.mount("/static", static)
    for kind in HANDLED:
        app.add_exception_handler(kind, failure_response)
    app.add_middleware(SecurityMiddleware, app_state=app_state)
    return app
