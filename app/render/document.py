"""A result described once, as blocks that both the terminal and a page can show."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from spansage.engine.text import Language, Text

Cell = Text | str | int | float | None
_NO_VALUE = "–"


@dataclass(frozen=True)
class Heading:
    """The title of a section."""

    text: Text


@dataclass(frozen=True)
class Paragraph:
    """Plain text."""

    text: Text


@dataclass(frozen=True)
class Notice:
    """A warning that the reader must not miss."""

    text: Text


@dataclass(frozen=True)
class Bullets:
    """A bulleted list."""

    items: Sequence[Text]


@dataclass(frozen=True)
class Figures:
    """Labelled values."""

    rows: Sequence[tuple[Text, Cell]]


@dataclass(frozen=True)
class Table:
    """A table with a title. `report_only` keeps a long one out of the terminal."""

    title: Text
    columns: Sequence[Text | str]
    rows: Sequence[Sequence[Cell]]
    report_only: bool = False

    def is_numeric(self, column: int) -> bool:
        """Return whether a column holds any number."""
        return any(isinstance(row[column], int | float) for row in self.rows)


@dataclass(frozen=True)
class Plot:
    """A plot, shown only on a page. `draw(figure, lang)` fills a matplotlib Figure."""

    title: Text
    draw: Callable[[Any, Language], object]
    size: tuple[float, float] = (6.8, 3.4)  # inches


Block = Heading | Paragraph | Notice | Bullets | Figures | Table | Plot


@dataclass(frozen=True)
class Document:
    """A titled sequence of blocks."""

    title: Text
    blocks: Sequence[Block]
    subtitle: Text = Text()


def show(cell: Cell, lang: Language) -> str:
    """Return a cell as text: a number to four significant digits, and a dash for no value."""
    if isinstance(cell, Text):
        return cell[lang]
    if cell is None or cell != cell:
        return _NO_VALUE
    if isinstance(cell, float):
        return f"{cell:,.0f}" if 1e4 <= abs(cell) < 1e9 else f"{cell:.4g}"
    return str(cell)
