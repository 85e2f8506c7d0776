"""Running the application on a socket."""

import gc
import socket
from ipaddress import ip_address
from pathlib import Path

import uvicorn

from spansage.consultation.evaluation_queue import prepare_to_serve
from spansage.engine.errors import InputError
from spansage.solvers.registry import SOLVERS, load_solver
from spansage.storage.knowledge import load_stored_kb, store_kb
from spansage.storage.users import has_users
from spansage.web.application import create_app
from spansage.web.state import AppState

KEEP_ALIVE_S = 75  # an inspector takes longer over a question than the default of five seconds


def listen(site: AppState, host: str, port: int) -> socket.socket:
    if site.is_shared and not has_users(site.database):
        raise InputError(
            "serving beyond this machine needs users; first run:"
            f' spansage users add NAME --role author --db "{site.database.path}"'
        )
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family)
    except OSError as error:
        message = f"cannot listen on {host}, port {port}: {error.strerror}; try another --port"
        raise InputError(message) from None
    # Inherited by each connection. Without it, a reply's body waits 40 ms behind its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def address_of(listener: socket.socket, *, secure: bool = False) -> str:
    host, port = listener.getsockname()[:2]
    if ip_address(host).is_unspecified:
        host = socket.gethostname()
    return f"{'https' if secure else 'http'}://{f'[{host}]' if ':' in host else host}:{port}"


def warm_up(site: AppState) -> None:
    """Load now what would otherwise keep the first inspectors waiting."""
    kb = site.registry.get(site.registry.default)
    store_kb(site.database, kb)
    prepare_to_serve(load_stored_kb(site.database, kb.hash))
    for name in kb.solvers.keys() & SOLVERS.keys():
        if kb.solvers[name].inputs:
            load_solver(name)
    gc.freeze()  # all that is loaded stays, so a collection need not stop to look through it


def build_server(
    site: AppState, certificate: Path | None = None, key: Path | None = None
) -> uvicorn.Server:
    config = uvicorn.Config(
        create_app(site),
        log_level="warning",
        timeout_keep_alive=KEEP_ALIVE_S,
        timeout_graceful_shutdown=5,
        ssl_certfile=certificate,
        ssl_keyfile=key,
    )
    try:
        config.load()
    except OSError as error:
        raise InputError(f"the certificate or its key cannot be used: {error.strerror}") from None
    return uvicorn.Server(config)
