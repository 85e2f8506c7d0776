"""A document in the terminal, without its plots."""

from rich import box
from rich.console import Console, RenderableType
from rich.table import Table as Grid

from spansage.engine.text import Language
from spansage.render import words
from spansage.render.document import (
    Block,
    Bullets,
    Document,
    Figures,
    Heading,
    Notice,
    Paragraph,
    Table,
    show,
)
from spansage.render.terminal import bullet, styled


def print_document(console: Console, document: Document, lang: Language) -> None:
    """Print a document, without its plots and its report-only tables."""
    console.print(styled(document.title[lang], "bold reverse"))
    if document.subtitle:
        console.print(styled(document.subtitle[lang]))
    follows_heading = False
    for block in document.blocks:
        if parts := _render(block, lang):
            if not follows_heading:
                console.print()
            for part in parts:
                console.print(part)
            follows_heading = isinstance(block, Heading)


def _render(block: Block, lang: Language) -> list[RenderableType]:
    match block:
        case Heading(text):
            return [styled(text[lang], "bold underline")]
        case Paragraph(text):
            return [styled(text[lang])]
        case Notice(text):
            return [styled(f"{words.WARNING[lang]}: {text[lang]}", "yellow")]
        case Bullets(items):
            return [bullet(item[lang]) for item in items]
        case Figures(rows):
            grid = Grid.grid(padding=(0, 2))
            for label, value in rows:
                grid.add_row(styled(label[lang]), styled(show(value, lang), "bold"))
            return [grid]
        case Table(report_only=False):
            grid = Grid(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, padding=(0, 1, 0, 0))
            for position, column in enumerate(block.columns):
                heading, is_numeric = styled(show(column, lang)), block.is_numeric(position)
                grid.add_column(heading, justify="right" if is_numeric else "left", overflow="fold")
            for row in block.rows:
                grid.add_row(*(styled(show(cell, lang)) for cell in row))
            return [styled(block.title[lang], "bold"), grid] if block.title else [grid]
    return []
