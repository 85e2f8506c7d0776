"""Write commands.md from the commands themselves. A test fails when the page is out of date."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

import typer

from spansage.cli.main import build_app

PAGE = Path(__file__).with_name("commands.md")
OPENING = """# Commands

`python docs/write_commands.py` writes this page from the commands' own help.

Results go to standard output, and progress and errors to standard error. The exit status is 0 for
success, 1 for findings (`check`, `test`, `learn`) and 2 for bad input.
"""


def _choices(annotation: Any) -> tuple[str, ...]:
    return get_args(annotation) if get_origin(annotation) is Literal else ()


def _row(parameter: Any) -> str:
    choices = " or ".join(_choices(parameter.type_descriptor.annotation))
    value = (parameter.metavar or "").replace("|", " or ") or choices or parameter.name.upper()
    if parameter.param_type_name == "option":
        value = parameter.opts[0] + ("" if parameter.is_flag else f" {value}")
    meaning = " ".join((parameter.help or "").split())
    if parameter.default not in (None, False, "") and not callable(parameter.default):
        meaning += f" Default: `{parameter.default}`."
    return f"| `{value}` | {meaning.strip()} |"


def _sections(command: Any, name: str) -> Iterator[str]:
    below = getattr(command, "commands", {})
    for word in sorted(below):
        yield from _sections(below[word], f"{name} {word}")
    if not below:
        rows = [_row(p) for p in command.params if not p.hidden]
        table = ["", "| Argument | Meaning |", "|---|---|", *rows] if rows else []
        yield "\n".join([f"## `{name}`", "", (command.help or "").strip(), *table, ""])


def reference() -> str:
    """Return the page's text."""
    return "\n".join([OPENING, *_sections(typer.main.get_command(build_app()), "spansage")])


if __name__ == "__main__":
    PAGE.write_text(reference(), "utf-8", newline="\n")
