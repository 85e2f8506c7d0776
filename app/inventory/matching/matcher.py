"""What each column of a list is taken for, what it may be, and what a user chose.

A choice is "field:route", "fact:shear_width", "member:damage", IGNORED, or "" for none. Only the
choices that differ from what is recognised anyway are kept.
"""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from difflib import SequenceMatcher
from functools import cached_property
from pathlib import Path

import polars as pl

from spansage.engine.errors import InputError
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text
from spansage.inventory.inputs import registers, sheets
from spansage.inventory.inputs.accounting import Account, unread_columns
from spansage.inventory.inputs.members.tables import has_members
from spansage.inventory.register import register_headers, register_openings
from spansage.io.formats import elements, nbi, plain
from spansage.io.formats.members.columns import MEMBER_HEADERS
from spansage.io.formats.registers.columns import register_columns
from spansage.io.formats.registers.fields import CLASS_MARKS, FIELDS, plain_header
from spansage.io.formats.registers.rounds import holds_numerals
from spansage.io.tables.raw import RawTable, quote_all
from spansage.library import DEFAULT_KB, load_kb
from spansage.storage.column_matches import list_matches
from spansage.storage.database import Database

IGNORED = "ignored"
MIN_SHARED_HEADERS = 0.6  # of two lists that count as the same layout
MIN_SIMILARITY = 0.6  # of a header and the label that is suggested for it
MEMBER_ROLES = {
    "type": Text("Type of member", "部材の種類"),
    "id": Text("Member id", "部材番号"),
    "span": Text("Span number", "径間番号"),
    "damage": Text("Type of damage", "損傷の種類"),
    "grade": Text("Grade of damage (a to e)", "損傷程度（a～e）"),
}
_OF_CLASSES = {f"field:{name}" for name in ("recorded_class", *CLASS_MARKS)}
# What the cells of a column look like. Each must hold for nearly all of them.
_LOOKS = {
    "latitude": r"^(?:2[4-9]|3\d|4[0-5])\.\d{3,}$",
    "longitude": r"^1[2-4]\d\.\d{3,}$",
    "name": r"(?i)(?:橋|bridge)(?:\(.*\))?$",
    "route": r"(?:線|号)$",
    "inspected_on": r"^(?:20(?:1[4-9]|[2-9]\d)(?:\D|\d\d$|$)|(?:R|令和)\d)",
    "year_built": r"^(?:(?:19|20)\d\d(?:\.0|年度?)?|(?:[SH]|昭和|平成)\d\d?(?:年度?)?)$",
    "id": r"^[0-9A-Za-z]+(?:[-_][0-9A-Za-z]+)+$|^[A-Za-z]+\d+$",
}
_TWICE = Text(
    "The columns {columns} are matched to the same thing. Choose one of them.",
    "列{columns}に同じ項目が選ばれています。どちらか1つにしてください。",
)


class ColumnMatcher:
    """The columns of the first table of some files that is in no national format."""

    def __init__(self, paths: Sequence[Path], kb: KnowledgeBase | None = None) -> None:
        self.paths, self.kb = paths, kb or load_kb(DEFAULT_KB)
        self.table: RawTable | None = next(self._tables(), None)

    def _tables(self) -> Iterator[RawTable]:
        nothing = plain.MappingFile()
        expected = register_headers(nothing)
        expected.update(plain.expected_headers(self.kb, nothing), *MEMBER_HEADERS.values())
        for path in self.paths:
            options = {"expected": expected, "name": path.name, "sheet": None}
            for table in register_openings(path, options, nothing, Account()):
                if not (nbi.is_nbi(table.columns) or elements.is_elements(table)):
                    yield table

    @cached_property
    def recognised(self) -> dict[str, str]:
        """What each column is taken for without help."""
        assert self.table is not None
        found = {}
        for column in self.table.columns:
            if facts := plain.named_contents([column], self.kb, plain.MappingFile())[0]:
                found[column] = f"fact:{min(facts)}"
        own = {c: choice for c, choice in found.items() if choice in self.options["facts"]}
        fields = reversed(register_columns(self.table).by_field().items())
        return own | {column: f"field:{name}" for name, column in fields}

    @cached_property
    def also_read(self) -> set[str]:
        """The columns that are read as a whole, such as those of earlier inspections."""
        assert self.table is not None
        return register_columns(self.table).columns - self.recognised.keys()

    @cached_property
    def options(self) -> dict[str, dict[str, Text]]:
        """The choices and their labels, in groups."""
        asked = [n for n, f in self.kb.facts.items() if f.ask and not self.kb.types_of(n)]
        return {
            "fields": {f"field:{name}": field.label for name, field in FIELDS.items()},
            "members": {f"member:{role}": label for role, label in MEMBER_ROLES.items()},
            "facts": {f"fact:{n}": self.kb.label(n) for n in asked if n not in registers.FACTS},
        }

    def remembered(self, database: Database) -> dict[str, str] | None:
        """Return the choices that were last made for this layout, or None if none were."""
        headers = set(self.table.columns if self.table else ())
        for match in list_matches(database):
            shared = len(headers.intersection(match.headers)) / len(headers.union(match.headers))
            if shared >= MIN_SHARED_HEADERS and headers.issuperset(match.choices):
                return match.choices
        return None

    def is_needed(self, database: Database) -> bool:
        """Return whether the list says too little without help, and has had none."""
        if self.table is None or self.remembered(database) is not None:
            return False
        found = set(self.recognised.values())
        has_findings = any(choice.startswith("fact:") for choice in found)
        is_named = bool(found & {"field:id", "field:name"})
        if has_findings or (is_named and found & _OF_CLASSES):
            return False
        return not has_members(self.paths, None)

    def suggestions(self) -> dict[str, str]:
        """Return a likely choice for the columns that are not recognised, by header and cells."""
        assert self.table is not None
        free = [c for c in self.table.columns if c not in self.recognised.keys() | self.also_read]
        taken, found = set(self.recognised.values()), dict[str, str]()
        likely = {u.column: f"fact:{u.likely_fact}" for u in unread_columns(self.kb, free[:200])}
        offered = {choice for group in self.options.values() for choice in group}
        for column in free[:200]:
            guesses = [*_by_cells(self.table.frame[column]), likely.get(column), _by_header(column)]
            for choice in guesses:
                if (
                    choice
                    and choice in offered - taken
                    and not (choice in _OF_CLASSES and taken & _OF_CLASSES)
                ):
                    found[column] = choice
                    taken.add(choice)
                    break
        return found

    def changes(self, chosen: Mapping[str, str]) -> dict[str, str]:
        """Return what to remember of a choice for every column. Raises InputError."""
        offered = {IGNORED, *(choice for group in self.options.values() for choice in group)}
        chosen = {c: choice if choice in offered else "" for c, choice in chosen.items()}
        for choice, count in Counter(chosen.values()).items():
            if count > 1 and choice not in ("", IGNORED):
                twice = [column for column in chosen if chosen[column] == choice]
                raise InputError(_TWICE.format(columns=quote_all(twice)))
        changed = {c: v or IGNORED for c, v in chosen.items() if v != self.recognised.get(c, "")}
        if _OF_CLASSES & set(changed.values()):  # the columns of a class are chosen together
            changed |= {c: choice for c, choice in chosen.items() if choice in _OF_CLASSES}
        return changed

    def mapping(self, choices: Mapping[str, str] | None) -> plain.MappingFile:
        """Return the mapping that some choices amount to."""
        named: dict[str, dict[str, str]] = {"field": {}, "fact": {}, "member": {}}
        for column, choice in (choices or {}).items():
            kind, _, name = choice.partition(":")
            if kind in named and (kind != "fact" or name in self.kb.facts):
                named[kind][name] = column
        ignored = [column for column, choice in (choices or {}).items() if choice == IGNORED]
        given = {"fields": named["field"], "facts": named["fact"], "members": named["member"]}
        return plain.MappingFile.model_validate(given | {"ignore": ignored})


def _by_cells(cells: pl.Series) -> Iterator[str]:
    filled = cells.head(sheets.SAMPLE_ROWS).drop_nulls()
    is_graded = filled.is_in(list("1234")).all() and filled.n_unique() > 1
    is_counted = re.search("数|No|番", cells.name)
    if holds_numerals(filled) or (is_graded and not is_counted):
        yield "field:recorded_class"
    for name, pattern in _LOOKS.items():
        if filled.str.contains(pattern).sum() > 0.8 * len(filled):
            yield f"field:{name}"


def _by_header(column: str) -> str | None:
    key = plain_header(column)
    similarity, name = max(
        (SequenceMatcher(None, key, plain_header(label)).ratio(), name)
        for name, field in FIELDS.items()
        for label in (field.label.en, field.label.ja)
        if name not in CLASS_MARKS
    )
    return f"field:{name}" if similarity >= MIN_SIMILARITY else None


def remembered_mapping(database: Database, paths: Sequence[Path]) -> plain.MappingFile:
    """Return the mapping that was last chosen for lists of this layout, or an empty one."""
    with suppress(InputError):  # reading the files in earnest will report it
        matcher = ColumnMatcher(paths)
        return matcher.mapping(matcher.remembered(database))
    return plain.MappingFile()
