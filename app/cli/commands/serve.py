"""`spansage serve`."""

from contextlib import ExitStack, suppress
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated, Any, cast

import typer

from spansage.cli import options
from spansage.cli.options import DEFAULT_DATABASE, Db
from spansage.engine.errors import InputError
from spansage.engine.text import Text

_UNENCRYPTED = Text(
    "Without --https or --certificate, passwords cross the network unencrypted,"
    " and phones cannot work offline.",
    "--https も --certificate もないため、パスワードは暗号化されずに送信され、"
    "端末を圏外で使うこともできません。",
)
_TRUST = Text(
    "On each phone, open {url}/trust once. The certificate's fingerprint is\n{fingerprint}",
    "各端末で一度 {url}/trust を開いてください。証明書のフィンガープリント：\n{fingerprint}",
)
_DEMO = Text("This is a demo: nothing is kept", "デモのため、データは保存されません")
_DATA = Text("It keeps its data in {db}", "データは {db} に保存されます")
_HOW_TO_STOP = Text(". Press Ctrl+C to stop.", "。Ctrl+C で停止します。")


def serve(
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8000,
    db: Db = DEFAULT_DATABASE,
    kb: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME_OR_FOLDER", help="Offer these rules first. May be repeated."),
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
    https: Annotated[
        bool, typer.Option("--https", help="Serve HTTPS with a certificate of the server's own.")
    ] = False,
    approved_only: Annotated[
        bool,
        typer.Option(
            "--approved-only", help="Diagnose only with rules that an engineer has approved."
        ),
    ] = False,
    demo: Annotated[
        bool, typer.Option("--demo", help="Open on a synthetic town, and keep nothing.")
    ] = False,
    lang: options.Lang = "en",
) -> None:
    """Serve the web application and its HTTP API."""
    from spansage.web.certificates import authority_of, make_certificate, own_names
    from spansage.web.serving import address_of, build_server, listen, warm_up
    from spansage.web.state import AppState, is_loopback

    if key and not certificate:
        raise InputError(Text("--key needs --certificate", "--key には --certificate も必要です"))
    if demo and (db != DEFAULT_DATABASE or allow_host or not is_loopback(host)):
        raise InputError(
            Text(
                "--demo has a database of its own, and serves only this machine",
                "--demo は専用のデータベースを使い、このコンピューターからのみ利用できます",
            )
        )
    with ExitStack() as stack:
        if demo:
            db = Path(stack.enter_context(TemporaryDirectory(prefix="spansage-")), "demo.db")
        app_state = AppState(db, kb or (), host, allow_host or (), approved_only=approved_only)
        stack.enter_context(app_state.database)
        listener = stack.enter_context(listen(app_state, host, port))
        if https and not certificate:
            names = [] if host in ("0.0.0.0", "::", "") else [host]
            names += [*(allow_host or ()), *([] if is_loopback(host) else own_names())]
            certificate, key = make_certificate(db, names)
        server = build_server(app_state, certificate, key)
        warm_up(app_state)
        if demo:
            from spansage.demo.town import DemoTown

            town = DemoTown(app_state.database, app_state.studies, date.today())
            cast(Any, server.config.app).state.demo = stack.enter_context(town)
        url = address_of(listener, secure=bool(certificate))
        print(Text(f"Spansage is at {url}", f"Spansage のアドレス： {url}")[lang], flush=True)
        if https and (authority := authority_of(db)):
            typer.echo(_TRUST.format(url=url, fingerprint=authority.fingerprint)[lang], err=True)
        if not (certificate or is_loopback(host)):
            typer.echo(_UNENCRYPTED[lang], err=True)
        typer.echo(((_DEMO if demo else _DATA.format(db=db)) + _HOW_TO_STOP)[lang], err=True)
        with suppress(KeyboardInterrupt):
            server.run([listener])
