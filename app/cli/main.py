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

from spansage.cli import commands, options
from spansage.cli.language import usage_error_in_japanese, with_language_moved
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
    lang: options.Lang = "en",
) -> None:
    """Spansage: an expert system for ageing concrete bridges."""


def build_app() -> typer.Typer:
    """Gather the commands. A module has a function of its own name, or `register(app)`."""
    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
    app.callback()(_spansage)
    for _, name, _ in pkgutil.iter_modules(commands.__path__):
        module = import_module(f"{commands.__name__}.{name}")
        if hasattr(module, "register"):
            module.register(app)
        else:
            app.command()(getattr(module, name))
    return app


def start() -> None:
    """Run `main` in a process that does nothing else."""
    # Objects made by imports live until exit, so the garbage collector can skip them.
    gc.freeze()
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    main()


def main(arguments: list[str] | None = None) -> None:
    """Run the command line and exit. Bad input is reported in the language of --lang."""
    for stream in (sys.stdout, sys.stderr):
        # Windows would write a redirected stream in its code page, which lacks most of our text.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # Unwind on termination as on Ctrl-C, so that no draft of a file is left behind.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    app = typer.main.get_command(build_app())
    if arguments is None:  # typer expands wildcards on Windows only if it reads sys.argv itself
        lang, sys.argv[1:] = with_language_moved(sys.argv[1:], app)
    else:
        lang, arguments = with_language_moved(arguments, app)
    try:
        # In standalone mode typer reports usage errors itself, in English.
        sys.exit(app(arguments, prog_name="spansage", standalone_mode=lang == "en"))
    except InputError as error:
        message = error.describe(lang)
    except typer.Abort:
        sys.exit("中止しました。")
    except Exception as error:
        if not hasattr(error, "format_message"):  # typer does not export its usage errors
            raise
        message = usage_error_in_japanese(error)
    options.console(stderr=True).print(styled(message), soft_wrap=True)
    sys.exit(BAD_INPUT)
