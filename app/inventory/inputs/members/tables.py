"""Opening a table for a knowledge base with members, and telling that a table has them."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

import polars as pl

from spansage.engine.errors import InputError
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.yaml_reader import read_yaml
from spansage.inventory.inputs import damage_words, registers, sheets
from spansage.inventory.inputs.accounting import Account, unread_columns
from spansage.io.formats import plain
from spansage.io.formats.layout import ColumnLayout, UnreadColumn
from spansage.io.formats.members.columns import (
    MEMBER_HEADERS,
    MemberLayout,
    expected_headers,
    holds_damage,
    is_about_members,
    member_layout,
)
from spansage.io.formats.members.damage_text import damage_entries
from spansage.io.formats.members.names import vocabulary
from spansage.io.tables.raw import RawTable, header_key
from spansage.io.tables.reader import list_sheets
from spansage.library import DEFAULT_KB, load_kb

WHOLE_BRIDGE_KB = "road_bridge"
_MEMBER_HEADERS = [header for headers in MEMBER_HEADERS.values() for header in headers]
_FIGURES = re.compile(r"[\d,. ]+\D?")


def layouts(
    table: RawTable, kb: KnowledgeBase, mapping: plain.MappingFile, *, is_register: bool = False
) -> tuple[ColumnLayout, MemberLayout]:
    """Return the meaning of a table's columns about bridges, and of those about members."""
    members = member_layout(
        replace(table, frame=pl.DataFrame()) if is_register else table, kb, mapping
    )
    own = {n: entry for n, entry in mapping.facts.items() if n in kb.facts and not kb.types_of(n)}
    mapped = {table.require(entry.column) for entry in own.values()}
    described = [column for column in members.descriptions if column not in mapped]
    rest = replace(table, frame=table.frame.drop(*members.columns, *described))
    layout = plain.plain_layout(
        rest, kb, mapping.model_copy(update={"facts": own}), ColumnLayout([])
    )
    layout = replace(layout, feeds=[f for f in layout.feeds if not kb.types_of(f.fact)])
    ignored = plain.ignored_columns(table, mapping) | layout.columns
    unread = list(unread_columns(kb, [c for c in rest.columns if c not in ignored]))
    unread += [UnreadColumn(column, suspect=False) for column in described if column not in ignored]
    return replace(layout, unread=unread), members


def may_hold_finding(table: RawTable, position: int, members: MemberLayout) -> bool:
    """Return whether a row that looks like a total or a footnote says something of a member."""
    cells = {c: text for c, text in table.frame.row(position, named=True).items() if text}
    first = table.frame[position, 0]
    return any(
        text != first and not _FIGURES.fullmatch(text)
        for column, text in cells.items()
        if column in members.columns
    ) or (table.columns[0] in members.texts and bool(re.search(r"-[b-e]\b", first or "")))


def are_registers(paths: Sequence[Path], mapping: Path | plain.MappingFile | None) -> bool:
    """Return whether some table is an owner's register, and none has findings for the default."""
    default, found = load_kb(DEFAULT_KB), False
    with suppress(InputError):  # reading the tables in earnest will report it
        chosen = plain.as_mapping(mapping, load_kb(WHOLE_BRIDGE_KB) if mapping else default)
        expected = registers.with_register_headers(plain.expected_headers(default, chosen))
        fit = partial(sheets.fit_of, kb=default, mapping=chosen)
        for path in paths:
            options = {"expected": expected, "name": str(path), "sheet": None}
            options |= {"size": sheets.SAMPLE_ROWS}  # type: ignore[dict-item]
            for table in sheets.tables_to_read(path, options, fit, Account()):
                columns = registers.columns_for(table, default, chosen)
                if columns and columns.is_whole:
                    found = True
                elif plain.named_contents(table.columns, default, chosen)[0] - {*registers.FACTS}:
                    return False
    return found


def has_members(paths: Sequence[Path], mapping: Path | plain.MappingFile | None) -> bool:
    """Return whether the tables plainly have members, and are not those of the default rules."""
    default = load_kb(DEFAULT_KB)
    with suppress(InputError):  # reading the tables in earnest will report it
        if mapping and _maps_members(mapping, default):
            return True
        if mapping and plain.as_mapping(mapping, default).facts.keys() - {"material"}:
            kb = load_kb(WHOLE_BRIDGE_KB)
            if any(map(kb.types_of, plain.as_mapping(mapping, kb).facts)):
                return False
        return any(_is_for_members(table, default) for table in _candidates(paths, default))
    return False


def _maps_members(path: Path | plain.MappingFile, default: KnowledgeBase) -> bool:
    if isinstance(path, plain.MappingFile):
        return bool(path.members)
    data = read_yaml(path)
    facts = data.get("facts") if isinstance(data, dict) else None
    names = facts if isinstance(facts, dict) else ()
    return isinstance(data, dict) and ("members" in data or any("." in str(n) for n in names))


def _candidates(paths: Sequence[Path], default: KnowledgeBase) -> Iterator[RawTable]:
    """Yield the opening of each table that may have members, as the rules for members read it."""
    usual = [*plain.expected_headers(default, plain.MappingFile()), *_MEMBER_HEADERS]
    for path in paths:
        visible: list[str | None] = [sheet.name for sheet in list_sheets(path) if sheet.visible]
        for sheet in visible or [None]:
            with suppress(InputError):
                opening = partial(sheets.opening, path, sheets.SAMPLE_ROWS, sheet=sheet)
                if _may_have_members(opening(expected=usual), default):
                    kb = load_kb(WHOLE_BRIDGE_KB)
                    names = plain.expected_headers(kb, plain.MappingFile())
                    yield opening(expected=expected_headers(kb, names))


def _may_have_members(table: RawTable, default: KnowledgeBase) -> bool:
    """Return whether the rules for members are worth loading, which takes a moment."""
    keys = set(map(header_key, _MEMBER_HEADERS))
    return any(
        header_key(column) in keys
        or "." in column
        or damage_words.header_names_damage(column)
        or damage_words.header_judges_condition(column)
        or table.frame[column].str.contains(r"-[a-e]\b").any()
        for column in table.columns
        if not any(plain.named_contents([column], default, plain.MappingFile()))
    )


def _is_for_members(table: RawTable, default: KnowledgeBase) -> bool:
    """Return whether more columns speak for members than for the default rules."""
    kb, nothing = load_kb(WHOLE_BRIDGE_KB), plain.MappingFile()
    members = member_layout(table, kb, nothing)
    if not is_about_members(members):
        return False
    if "id" in members.roles and members.roles.keys() & {"type", "code"}:
        return True
    facts = {c: plain.named_contents([c], default, nothing)[0] for c in table.columns}
    read = {
        c for c, names in facts.items() if any(n not in kb.facts or kb.types_of(n) for n in names)
    }
    unread = {column for column in members.columns if not facts[column]}
    unread -= {members.roles.get("type", "")}  # it may be the type of the bridge
    if "grade" not in members.roles:
        unread -= {column for column in members.texts if _is_prose(kb, table, column)}
    if not members.names_members:  # "damage" over free remarks does not make a table of members
        unread -= {c for c in members.roles.values() if not holds_damage(vocabulary(kb), table, c)}
        unread -= {entry.column for entry in members.facts if entry.member is None}
    return len(unread) > len(read)


def _is_prose(kb: KnowledgeBase, table: RawTable, column: str) -> bool:
    cells = table.frame[column].drop_nulls().unique()
    entries = (entry for cell in cells for entry in damage_entries(vocabulary(kb), cell))
    return all(entry.problem for entry in entries)
