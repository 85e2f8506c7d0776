"""The row that is being read, and how its cells become facts of a member."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from spansage.engine.errors import error_text, quote
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import UNKNOWN_WORDS, Answer, fact_error, named
from spansage.engine.text import Text
from spansage.inventory.inputs import damage_words
from spansage.inventory.inputs.members.bridges import GatheredBridge
from spansage.io.formats.cells import read_cell
from spansage.io.formats.layout import FactColumn, MemberRole
from spansage.io.formats.members.columns import MemberColumn, MemberLayout
from spansage.io.formats.members.names import (
    SPAN,
    MemberName,
    vocabulary,
)
from spansage.io.formats.plain import header_unit
from spansage.io.tables.raw import RawTable, in_column

_LACKS = Text("a member of type {type} has no {fact}", "{type}には{fact}がありません")
_NOT_READ = Text(
    "{place}: {text} in the column {column} was not read.",
    "{place}: 列{column}の{text}は読み取っていません。",
)
Cells = Mapping[str, str]  # the filled cells of a row, by column


@dataclass(slots=True)
class MemberSubject:
    """What one row says of one member."""

    name: MemberName
    span: Answer | None
    serial: int | None = None  # None: a further member of its type, if it has no id
    answers: list[tuple[str, Answer]] = field(default_factory=list)


class MemberRow:
    """One row after another of a piece of a table."""

    cells: Cells
    bridge: GatheredBridge
    place: str

    def __init__(self, kb: KnowledgeBase, layout: MemberLayout, table: RawTable) -> None:
        self.kb, self.layout, self.table, self.words = kb, layout, table, vocabulary(kb)
        self.answer = cache(self._answer)

    def cell(self, role: MemberRole) -> str | None:
        """Return the row's cell in the column with this role, unless it is unknown."""
        text = self.cells.get(self.layout.roles.get(role, ""))
        return None if text is None or text.casefold() in UNKNOWN_WORDS else text

    def error(self, column: str, cause: Text) -> None:
        """Record why a cell of the row is wrong."""
        self.bridge.add_error(Text(f"{self.place}: ") + in_column(column, cause))

    def not_read(self, column: str, text: str) -> None:
        """Put the bridge in doubt, for a text that may be a finding."""
        values = {"place": self.place, "column": quote(column), "text": quote(text)}
        self.bridge.add_doubt(_NOT_READ.format(**values))

    def take(
        self,
        subject: MemberSubject,
        column: str,
        names: tuple[str, ...],
        text: str,
        entry: MemberColumn | None = None,
    ) -> None:
        """Give a member the first of the facts with these names that can take the text."""
        if not (kind := subject.name.type):
            return
        options = (entry.unit, entry.translate) if entry else (None, None)
        causes = []
        for fact in (fact for name in names for fact in self.words.facts_of(kind, name)):
            found = self.answer(fact, text, *options)
            if isinstance(found, Text):
                causes.append(found)
                continue
            if fact == SPAN:
                subject.span = found or subject.span
            elif found:
                subject.answers.append((fact, found))
            return
        other = next((fact for name in names for fact in self.words.facts(name)), names[0])
        if causes:
            self.error(column, causes[0])
        elif other not in self.words.damage or self.answer(other, text, *options) != (0, 0):
            label = named(other, self.kb.label(other)) if other in self.kb.facts else other
            type_label = Text(kind, self.kb.member_types[kind].label["ja"])
            self.error(column, _LACKS.format(type=type_label, fact=label))

    def _answer(
        self, name: str, text: str, unit: str | None, translate: Any
    ) -> Answer | Text | None:
        """Return the value of a cell, or why it has none."""
        fact = self.kb.facts[name]
        feed = FactColumn(name, "", header_unit(fact, unit), translate)
        if name in self.words.damage and text in damage_words.NOTHING_FOUND:
            return Answer(0, 0)
        try:
            return read_cell(self.table, text, feed, fact)
        except ValueError as error:
            return fact_error(name, fact, error_text(error))
