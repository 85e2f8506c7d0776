"""`spansage serve`."""

from contextlib import ExitStack, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

import typer

from spansage.cli.database_option import DEFAULT_DATABASE, Db
from spansage.engine.errors import InputError


def register(app: typer.Typer) -> None:
    app.command()(serve)


def serve(
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8000,
    db: Db = DEFAULT_DATABASE,
    kb: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME_OR_FOLDER", help="Also offer these rules. May be repeated."),
    ] = None,
    host: Annotated[
        str, typer.Option(help="The address to listen on. Beyond loopback it needs users.")
    ] = "127.0.0.1",
    allow_host: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="A name that the server is reached by. May be repeated."),
    ] = None,
    certificate: Annotated[Path | None, typer.Option(help="A PEM file, to serve HTTPS.")] = None,
    key: Annotated[Path | None, typer.Option(help="The certificate's private key.")] = None,
    demo: Annotated[
        bool, typer.Option("--demo", help="Open with the example bridges, and keep nothing.")
    ] = False,
) -> None:
    """Serve the web application and its HTTP API."""
    from spansage.maintenance.demo import load_demo
    from spansage.web.serving import address_of, build_server, listen, warm_up
    from spansage.web.state import AppState, is_loopback

    if key and not certificate:
        raise InputError("--key needs --certificate")
    if demo and (db != DEFAULT_DATABASE or allow_host or not is_loopback(host)):
        raise InputError("--demo has a database of its own, and serves only this machine")
    with ExitStack() as stack:
        if demo:
            db = Path(stack.enter_context(TemporaryDirectory(prefix="spansage-")), "demo.db")
        site = AppState(db, kb or (), host, allow_host or ())
        stack.enter_context(site.database)
        listener = stack.enter_context(listen(site, host, port))
        if demo:
            load_demo(site.database)
        server = build_server(site, certificate, key)
        warm_up(site)
        print(f"Spansage is at {address_of(listener, secure=bool(certificate))}", flush=True)
        if not (certificate or is_loopback(host)):
            typer.echo("Without --certificate, passwords cross the network unencrypted.", err=True)
        keeps = "This is a demo: nothing is kept" if demo else f"It keeps its data in {db}"
        typer.echo(f"{keeps}. Press Ctrl+C to stop.", err=True)
        with suppress(KeyboardInterrupt):
            server.run([listener])
