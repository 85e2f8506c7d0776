"""An owner's register as the input of a batch: its particulars, and the classes that it records."""

from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import polars as pl

from spansage.engine.inference.findings import Interval
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text
from spansage.inventory.inputs import damage_words
from spansage.io.formats import plain
from spansage.io.formats.cells import read_cells
from spansage.io.formats.layout import ColumnLayout, ColumnRole, FactColumn, UnreadColumn
from spansage.io.formats.members.columns import holds_damage, member_layout
from spansage.io.formats.members.names import vocabulary
from spansage.io.formats.registers.cells import CellReader
from spansage.io.formats.registers.columns import (
    RegisterColumns,
    is_register_header,
    register_columns,
)
from spansage.io.formats.registers.fields import plain_header
from spansage.io.formats.registers.particulars import PARTICULARS, read_particulars
from spansage.io.formats.registers.rounds import is_class_of_part
from spansage.io.formats.registers.values import CLASSES
from spansage.io.tables.header import ExpectedHeaders
from spansage.io.tables.raw import RawTable

STRUCT = "particulars"  # the column of `Rows.about` that holds them
KEPT = {name: kind for name, kind in PARTICULARS.items() if name != "history"}
# The particular that gives each fact, and its unit.
FACTS = {
    **{name: (name, None) for name in ("year_built", "material", "form", "spans", "beneath")},
    "inspection_year": ("inspection_year", None),
    "bridge_length": ("length_m", "m"),
    "bridge_width": ("width_m", "m"),
}
_FIELD_OF_FACT = {name: field for name, (field, _) in FACTS.items()}
_FIELD_OF_FACT["inspection_year"] = "inspected_on"
_DESCRIPTIVE_FACTS = {
    *("age", "road_type", "traffic", "heavy_vehicles", "design_code", "bridge_class", "widened"),
    *("structure_form", "prestressed", "environment", "coastal", "deicing_salt", "river"),
    *("girder_count", "girder_span", "bearing_type", "seismic_design", "cold_climate"),
}
_FOR_RANKING = ("emergency_route", "detour", "over_railway", "over_road")
_OF_REGISTERS = {"route", "owner", "office", "kana", "location", "remarks", *_FOR_RANKING}
_XROAD = {"作業用番号", "点検記録判定区分", "tenkenkirokuhanteikubun"}


class RegisterCells(NamedTuple):
    """What the columns of a register give, for a piece of its table."""

    particulars: pl.DataFrame
    findings: dict[str, Interval]
    errors: Mapping[int, list[Text]]  # by position
    doubts: list[tuple[int, Text]]


def chosen_fields(mapping: plain.MappingFile) -> dict[str, str]:
    """Return the header of each particular that a mapping names, as a field or as a fact."""
    facts = {_FIELD_OF_FACT[n]: e.column for n, e in mapping.facts.items() if n in _FIELD_OF_FACT}
    return facts | mapping.register_fields


def _with_fields_as_facts(mapping: plain.MappingFile, kb: KnowledgeBase) -> plain.MappingFile:
    """Return the mapping with its fields also as the roles and facts that they give."""
    fields = mapping.fields
    roles = {name: fields[name] for name in plain.ROLE_HEADERS if name in fields}
    facts = {
        fact: plain.MappedColumn(column=fields[field])
        for fact, field in _FIELD_OF_FACT.items()
        if field in fields and fact in kb.facts
    }
    return mapping.model_copy(update=roles | {"facts": facts | mapping.facts})


def check_fields(mapping: plain.MappingFile, tables: Sequence[RawTable]) -> None:
    """Raise InputError if a mapping gives a field a column that none of the tables has."""
    for header in mapping.fields.values():
        if tables and not any(table.find(header) for table in tables):
            tables[0].require(header)


def with_register_headers(expected: Collection[str]) -> ExpectedHeaders:
    """Return the expected headers, and those of registers too."""
    fits: Callable[[str], bool] = getattr(expected, "fits", lambda header: False)
    return ExpectedHeaders(expected, lambda header: is_register_header(header) or fits(header))


def is_xroad(table: RawTable) -> bool:
    """Return whether a table is an export of xROAD, none of whose columns describes a member."""
    return not _XROAD.isdisjoint(map(plain_header, table.columns))


def columns_for(
    table: RawTable, kb: KnowledgeBase, mapping: plain.MappingFile
) -> RegisterColumns | None:
    """Return what an opening has of a register, if `kb` has the classes that registers record."""
    if tuple(kb.classes) != CLASSES:
        return None
    chosen = chosen_fields(mapping)
    mapped = {table.find(e.column) for n, e in mapping.facts.items() if n not in FACTS}
    mapped |= {table.find(header) for header in mapping.members.values()}
    taken = plain.ignored_columns(table, mapping) | {column for column in mapped if column}
    columns = register_columns(table, {n: h for n, h in chosen.items() if table.find(h)}, taken)
    if columns.fields.keys() & {"id", "name"} and not _has_findings(table, columns, kb, mapping):
        is_japanese = is_xroad(table) or not "".join(columns.columns).isascii()
        is_owners = is_japanese and columns.fields.keys() & _OF_REGISTERS
        if columns.has_classes or is_owners or mapping.fields.keys() - {"id", "name"}:
            return replace(columns, is_whole=True)
    is_of_use = columns.has_classes or columns.fields.keys() & {*_OF_REGISTERS, "beneath"}
    return columns if is_of_use else None


def _has_findings(
    table: RawTable, columns: RegisterColumns, kb: KnowledgeBase, mapping: plain.MappingFile
) -> bool:
    """Return whether any column is for the rules to read, beyond a bridge's particulars."""
    if mapping.members or any(
        n not in FACTS or e.values or e.unit for n, e in mapping.facts.items()
    ):
        return True
    if is_xroad(table):
        return False
    others = [column for column in table.columns if column not in columns.columns]
    if any(_is_finding(table, column, kb) for column in others):
        return True
    return bool(kb.member_types) and _has_members(table, columns, kb)


def _has_members(table: RawTable, columns: RegisterColumns, kb: KnowledgeBase) -> bool:
    """Return whether a table grades its members' damage. Remarks in prose and classes do not."""
    remarks = columns.fields.get("remarks", [])
    aside = {c for c in remarks if not holds_damage(vocabulary(kb), table, c)}
    aside |= {column for each in columns.rounds for column in each.class_columns}
    aside |= {column for column in table.columns if is_class_of_part(table.frame[column])}
    rest = replace(table, frame=table.frame.drop(aside))
    members = member_layout(rest, kb, plain.MappingFile())
    found = {entry.column for entry in members.facts if entry.member or members.names_members}
    return bool(
        found - columns.columns or members.texts or (members.facts and "id" in members.roles)
    )


def _is_finding(table: RawTable, column: str, kb: KnowledgeBase) -> bool:
    facts, roles = plain.named_contents([column], kb, plain.MappingFile())
    # A member's fact with no member, such as その他, is left to `_has_members`.
    is_finding = {name for name in facts if not kb.types_of(name)} - {*FACTS, *_DESCRIPTIVE_FACTS}
    return "studies" in roles or bool(is_finding and not is_class_of_part(table.frame[column]))


def without_register(
    table: RawTable, columns: RegisterColumns | None, kb: KnowledgeBase, mapping: plain.MappingFile
) -> tuple[RawTable, plain.MappingFile]:
    """Return the opening and the mapping without what the register's reader takes."""
    if not (columns and columns.is_whole):
        found = {name: header for name, header in mapping.fields.items() if table.find(header)}
        mapping = _with_fields_as_facts(mapping.model_copy(update={"fields": found}), kb)
    if columns is None:
        return table, mapping
    taken = columns.columns if columns.is_whole else _taken_beside_findings(columns)
    unmapped: dict[str, object] = {"recorded_class": None}
    if columns.is_whole:
        for header in (*mapping.roles.values(), *(e.column for e in mapping.facts.values())):
            table.require(header)
        taken = set(table.columns) if is_xroad(table) else taken
        unmapped |= dict.fromkeys(("id", "name", "latitude", "longitude")) | {"facts": {}}
    elif mapping.recorded_class:
        table.require(mapping.recorded_class)
    return replace(table, frame=table.frame.drop(taken)), mapping.model_copy(update=unmapped)


def _taken_beside_findings(columns: RegisterColumns) -> set[str]:
    taken = {column for each in columns.rounds for column in each.class_columns}
    return taken | {c for name in _FOR_RANKING for c in columns.fields.get(name, ())}


def used_columns(columns: RegisterColumns | None) -> set[str]:
    """Return the columns that the register's reader accounts for."""
    if columns is None:
        return set()
    return columns.columns if columns.is_whole else _taken_beside_findings(columns)


def with_register(
    layout: ColumnLayout, columns: RegisterColumns | None, table: RawTable, kb: KnowledgeBase
) -> ColumnLayout:
    """Return the layout of a table's other columns, with the register added."""
    if columns is None:
        return layout
    if not columns.is_whole:
        return _beside_findings(layout, columns, table, kb)
    named: tuple[ColumnRole, ...] = ("id", "name")
    roles = {role: columns.fields[role][0] for role in named if role in columns.fields}
    # An owner's 交通量 may be a count where the rules have a choice. It is then listed as unused.
    feeds = [feed for feed in layout.feeds if _suits(table, feed, kb)]
    unread = [
        *layout.unread,
        *(UnreadColumn(f.column, False) for f in layout.feeds if f not in feeds),
    ]
    unread += [UnreadColumn(column, False) for column in columns.fields.get("remarks", ())]
    return replace(layout, feeds=feeds, roles=roles, unread=unread, register=columns)


def _beside_findings(
    layout: ColumnLayout, columns: RegisterColumns, table: RawTable, kb: KnowledgeBase
) -> ColumnLayout:
    """In a register that also has findings, take the id, and excuse dates and road classes."""
    roles = dict(layout.roles)
    if not columns.has_classes:
        return replace(layout, register=columns)
    if "id" in columns.fields:
        roles.setdefault("id", columns.fields["id"][0])
    of_road = columns.fields.get("road_type", ())
    feeds = [f for f in layout.feeds if f.column not in of_road or _suits(table, f, kb)]
    dates = {column for each in columns.rounds for column in each.dates}
    unread = [entry for entry in layout.unread if entry.column not in dates]
    return replace(layout, feeds=feeds, roles=roles, unread=unread, register=columns)


def _suits(table: RawTable, feed: FactColumn, kb: KnowledgeBase) -> bool:
    with suppress(ValueError):
        wrong = read_cells(table, feed, kb.facts[feed.fact])[1]
        return 2 * len(wrong) <= table.frame[feed.column].count()
    return False


def watched_alone(layout: ColumnLayout) -> ColumnLayout:
    """Return a register's layout for a batch in which no table has findings.

    No row can then get a full verdict, so only words for damage in unused columns are pointed out.
    """
    assert layout.register is not None
    if not layout.register.has_classes:  # one of them may be the class, under a strange header
        return layout
    unread = [
        entry._replace(suspect=entry.suspect and damage_words.header_names_damage(entry.column))
        for entry in layout.unread
        if entry.column not in layout.register.columns
    ]
    return replace(layout, unread=unread)


def read_register_cells(
    kb: KnowledgeBase, table: RawTable, columns: RegisterColumns
) -> RegisterCells:
    """Read a piece of a register. Beside findings, its particulars only help to rank."""
    reader = CellReader(table)
    particulars = read_particulars(reader, columns, kb.facts)[list(KEPT)]
    doubts = [(position, text) for position, texts in reader.warnings.items() for text in texts]
    if not columns.is_whole:
        return RegisterCells(particulars, {}, {}, doubts)
    texts = RawTable(table.file, particulars.select(pl.all().cast(pl.String)), table.rows)
    findings = {
        name: read_cells(texts, FactColumn(name, column, unit), kb.facts[name])[0]
        for name, (column, unit) in FACTS.items()
        if name in kb.facts and particulars[column].count()
    }
    return RegisterCells(particulars, findings, reader.errors, doubts)
