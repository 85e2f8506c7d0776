"""Running the application on a socket."""

import socket
from pathlib import Path

import uvicorn

from spansage.engine.errors import InputError
from spansage.storage.users import has_users
from spansage.web.application import create_app
from spansage.web.site import Site

KEEP_ALIVE_S = 75  # an inspector takes longer over a question than the default of five seconds


def listen(site: Site, host: str, port: int) -> socket.socket:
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


def build_server(
    site: Site, certificate: Path | None = None, key: Path | None = None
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
