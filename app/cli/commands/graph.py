"""`spansage graph`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from spansage.cli import options
from spansage.cli.results import WROTE, check_ending
from spansage.engine.errors import InputError
from spansage.engine.text import Language, Text
from spansage.io.output import write_text
from spansage.library import kb_folder, load_kb

Form = Literal["mermaid", "svg", "book"]
_FORMS = {".svg": "svg", ".mmd": "mermaid", ".md": "mermaid", ".html": "book"}


def graph(
    kb: options.KbArgument,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help=".svg, .mmd or .md for Mermaid, .html for the rule book."
        ),
    ] = None,
    form: Annotated[
        Form, typer.Option("--format", help="What to print without --out.")
    ] = "mermaid",
    goal: Annotated[
        list[str] | None, typer.Option(help="Draw only this and what is under it.")
    ] = None,
    facts: Annotated[bool, typer.Option("--facts", help="Also draw the facts.")] = False,
    lang: options.Lang = "en",
) -> None:
    """Draw the hierarchy of goals, or write a rule book for review and signature."""
    check_ending(out, _FORMS)
    chosen = _FORMS[out.suffix.lower()] if out else form
    if chosen == "book" and (goal or facts):
        raise InputError(
            Text(
                "the rule book is always whole; leave out --goal and --facts",
                "ルール集は常に全体を出力します。--goal と --facts は指定しないでください",
            )
        )
    text = _book(kb, lang) if chosen == "book" else _drawing(kb, chosen, goal or [], facts, lang)
    if out is None:
        print(text, end="")
    else:
        write_text(out, f"```mermaid\n{text}```\n" if out.suffix.lower() == ".md" else text)
        print(WROTE.format(path=out)[lang])


def _drawing(kb: str, form: str, goals: list[str], facts: bool, lang: Language) -> str:
    from spansage.authoring.drawing.diagram import goal_diagram, mermaid, whole_diagram
    from spansage.authoring.drawing.pages import diagram_svg

    rules = load_kb(kb)
    diagram = (
        goal_diagram(rules, goals, facts=facts) if goals else whole_diagram(rules, facts=facts)
    )
    if not diagram.boxes:
        raise InputError(
            Text(f"{kb} has no goals to draw", f"{kb} には図にする評価項目がありません")
        )
    return mermaid(diagram, lang) if form == "mermaid" else f"{diagram_svg(diagram, lang)}\n"


def _book(name: str, lang: Language) -> str:
    from spansage.authoring.drawing.rule_book import rule_book_html
    from spansage.authoring.verifying import run_folder_cases
    from spansage.engine.checks.checking import check
    from spansage.engine.language.folders import read_sources
    from spansage.engine.language.loader import load_sources

    folder = kb_folder(name)
    kb = load_sources(read_sources(folder))  # so that a printed place is a bare file name
    return rule_book_html(kb, check(kb), run_folder_cases(folder, kb), lang)
