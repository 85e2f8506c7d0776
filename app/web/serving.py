"""Running the application on a socket."""

import gc
import socket
import threading
from collections.abc import Iterator
from importlib import import_module
from ipaddress import ip_address
from pathlib import Path

import uvicorn

from spansage.authoring.kb_registry import KnowledgeBaseRegistry
from spansage.consultation.evaluation_queue import prepare_to_serve
from spansage.engine.errors import InputError, error_text
from spansage.engine.text import Text
from spansage.solvers.registry import SOLVERS, load_solver
from spansage.storage.knowledge import as_if_stored
from spansage.storage.users import has_users
from spansage.web.application import create_app
from spansage.web.state import AppState

KEEP_ALIVE_S = 75  # an inspector takes longer over a question than the default of five seconds
WARM_UP_DELAY_S = 1.0  # loading holds the GIL, so whoever is waiting already is served first
_NEEDS_USERS = Text(
    "serving beyond this machine needs users; first run: {command}",
    "他のコンピューターに公開するにはユーザーの登録が必要です。先に次を実行してください：{command}",
)
_NO_PORT = Text(
    "cannot listen on {host}, port {port}: {cause}; try another --port",
    "{host} のポート{port}を使用できません（{cause}）。--port で別のポートを指定してください",
)
_BAD_CERTIFICATE = Text(
    "the certificate or its key cannot be used: {cause}",
    "証明書または秘密鍵を使用できません：{cause}",
)


def listen(app_state: AppState, host: str, port: int) -> socket.socket:
    """Open the listening socket. A shared server must have users."""
    if app_state.is_shared and not has_users(app_state.database):
        command = f'spansage users add NAME --role author --db "{app_state.database.path}"'
        raise InputError(_NEEDS_USERS.format(command=command))
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family)
    except OSError as error:
        raise InputError(_NO_PORT.format(host=host, port=port, cause=error_text(error))) from None
    # Inherited by each connection. Without it, a reply's body waits 40 ms behind its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def address_of(listener: socket.socket, *, secure: bool = False) -> str:
    """Return the URL at which the server is reached."""
    host, port = listener.getsockname()[:2]
    if ip_address(host).is_unspecified:
        host = socket.gethostname()
    return f"{'https' if secure else 'http'}://{f'[{host}]' if ':' in host else host}:{port}"


def warm_up(app_state: AppState) -> threading.Thread:
    """Start loading, in the background, what makes later answers quick. Nothing waits for it."""
    gc.freeze()  # these objects live until exit, so the garbage collector can skip them
    # Not a daemon: a process that ends in the middle of compiling may crash.
    thread = threading.Thread(target=_load_ahead, args=[app_state], name="warm-up")
    thread.start()
    return thread


def _load_ahead(app_state: AppState) -> None:
    main = threading.main_thread()
    main.join(WARM_UP_DELAY_S)  # it returns at once when the server is stopped
    steps = _warm_up_steps(app_state.registry)
    while main.is_alive() and next(steps, None) is not None:
        gc.freeze()


def _warm_up_steps(registry: KnowledgeBaseRegistry) -> Iterator[object]:
    """Yield after each slow step, so that a server that is stopped need not finish them all."""
    kbs = []
    for name in dict.fromkeys([*registry.for_consultations()[:1], registry.default]):
        kbs.append(as_if_stored(registry.get(name)))
        yield name
    for kb in kbs:
        for name in kb.solvers.keys() & SOLVERS.keys():
            if kb.solvers[name].inputs:
                yield load_solver(name)
    yield import_module("matplotlib.figure")
    for kb in kbs:
        if kb.facts:
            prepare_to_serve(kb)
            yield kb


def build_server(
    app_state: AppState, certificate: Path | None = None, key: Path | None = None
) -> uvicorn.Server:
    """Return the uvicorn server, with HTTPS if a certificate is given."""
    config = uvicorn.Config(
        create_app(app_state),
        log_level="warning",
        timeout_keep_alive=KEEP_ALIVE_S,
        timeout_graceful_shutdown=5,
        ssl_certfile=certificate,
        ssl_keyfile=key,
    )
    try:
        config.load()
    except OSError as error:
        raise InputError(_BAD_CERTIFICATE.format(cause=error_text(error))) from None
    return uvicorn.Server(config)
