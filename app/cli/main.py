"""The `spansage` command: it gathers the commands and turns bad input into exit status 2."""

import atexit
import gc
import io
import pkgutil
import signal
import sys
from importlib import import_module
from typing import Annotated

import typer

from spansage.cli import commands
from spansage.cli.options import console
from spansage.engine.errors import InputError
from spansage.render.terminal import styled

BAD_INPUT = 2


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"spansage {version('spansage')}")
        raise typer.Exit


def _spansage(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version.")
    ] = False,
) -> None:
    """Spansage: an expert system for ageing concrete bridges."""


def build_app() -> typer.Typer:
    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
    app.callback()(_spansage)
    for module in pkgutil.iter_modules(commands.__path__):
        import_module(f"{commands.__name__}.{module.name}").register(app)
    return app


def start() -> None:
    """`main` for a process that does nothing else."""
    # What loading makes lives to the end, so searching it for garbage only costs time.
    gc.freeze()
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    main()


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        # Windows would write a redirected stream in its code page, which lacks most of our text.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # Unwind on termination as on Ctrl-C, so that no draft of a file is left behind.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        build_app()(arguments, prog_name="spansage")
    except InputError as error:
        console(stderr=True).print(styled(str(error)), soft_wrap=True)
        sys.exit(BAD_INPUT)
