"""An owner's own table: headers that name facts, or a mapping file that says what they are."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator

from spansage.engine.errors import InputError, Place, quote, raise_faults
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import Fact, word
from spansage.engine.reading.answers import FACT, named, unknown_name
from spansage.engine.reading.models import FormatTwo, Model, refuse_newer_format, validate
from spansage.engine.reading.numbers import normalise
from spansage.engine.reading.yaml_reader import read_yaml
from spansage.engine.text import Text
from spansage.io.formats.headers import EVERYDAY_HEADERS, facts_by_spelling, spelling_key
from spansage.io.formats.layout import ColumnLayout, ColumnRole, FactColumn, MemberRole
from spansage.io.formats.registers.fields import FIELDS
from spansage.io.tables.raw import REPEAT_MARK, RawTable, header_key, quote_all, split_unit

MAPPING_FORMAT = 2
ROLE_HEADERS: dict[ColumnRole, tuple[str, ...]] = {
    "id": (
        *("id", "bridge id", "structure number", "bridge number", "bridge no"),
        *("橋梁ID", "橋梁番号", "橋梁コード", "施設ID", "施設番号", "管理番号", "整理番号"),
    ),
    "name": ("name", "bridge name", "bridge", "橋梁名", "橋名", "橋りょう名", "施設名", "名称"),
    "state": ("state code",),
    "latitude": ("latitude", "lat", "緯度"),
    "longitude": ("longitude", "lon", "lng", "経度"),
    "studies": ("studies", "study", "解析"),
    "recorded_class": (
        *("判定区分", "判定", "健全性", "健全性の診断", "健全性の診断区分", "健全性区分"),
        *("健全性判定", "診断区分", "総合判定", "recorded class", "condition class"),
    ),
}
_REPEATED = Text(
    "the columns {columns} both give {fact}; keep one",
    "列 {columns} はどちらも{fact}の列です。1つにしてください",
)

Word = Annotated[str, BeforeValidator(word)]


class MappedColumn(Model):
    """The column that gives a fact, with its unit and the meaning of its codes."""

    column: Word
    unit: str | None = None
    values: dict[Word, Word | None] = {}


def _mapped(value: Any) -> Any:
    return value if isinstance(value, Mapping) else {"column": value}


class MappingFile(Model):
    """The owner's header for each role and fact that is not found by its name."""

    format: FormatTwo = 1
    id: Word | None = None
    name: Word | None = None
    state: Word | None = None
    latitude: Word | None = None
    longitude: Word | None = None
    studies: Word | None = None
    recorded_class: Word | None = None
    ignore: list[Word] = []  # columns that hold no findings, whatever they look like
    members: dict[MemberRole, Word] = {}  # the columns that name a member and its damage
    facts: dict[str, Annotated[MappedColumn, BeforeValidator(_mapped)]] = {}
    fields: dict[str, Word] = {}  # the columns of a register's particulars, such as `route`

    @property
    def roles(self) -> dict[ColumnRole, str]:
        """The header of each role that the file names."""
        return {role: header for role in ROLE_HEADERS if (header := getattr(self, role))}

    @property
    def register_fields(self) -> dict[str, str]:
        """The header of each particular of a register that the file names."""
        return {name: h for name, h in self.roles.items() if name in FIELDS} | self.fields


def read_mapping(path: Path, kb: KnowledgeBase) -> MappingFile:
    """Read a mapping file, and check its facts against the knowledge base."""
    data = read_yaml(path)
    refuse_newer_format(data, "mapping", MAPPING_FORMAT)
    mapping = validate(MappingFile, data, str(path))
    raise_faults(
        mapping.fault(unknown_name(FACT, name, kb.facts), "facts", name)
        for name in mapping.facts
        if (name.rpartition(".")[2] if kb.member_types else name) not in kb.facts
    )
    raise_faults(
        mapping.fault(unknown_name(Text("field", "諸元"), name, FIELDS), "fields", name)
        for name in mapping.fields
        if name not in FIELDS
    )
    return mapping


def as_mapping(mapping: Path | MappingFile | None, kb: KnowledgeBase) -> MappingFile:
    """Return a mapping that is given as a file, as itself, or not at all."""
    return read_mapping(mapping, kb) if isinstance(mapping, Path) else mapping or MappingFile()


def expected_headers(kb: KnowledgeBase, mapping: MappingFile) -> list[str]:
    """Return every header that a table of bridges may have, to find its header row by."""
    mapped = [*mapping.roles.values(), *(entry.column for entry in mapping.facts.values())]
    mapped += [*mapping.members.values(), *mapping.fields.values()]
    everyday = [h for name, hs in EVERYDAY_HEADERS.items() if name in kb.facts for h in hs]
    everyday += [alias for fact in kb.facts.values() for alias in fact.aliases]
    usual = [*_facts_by_header(kb), *facts_by_spelling(kb), *everyday]
    usual += [header.replace("ひびわれ", "ひび割れ") for header in _facts_by_header(kb)]
    return [*usual, *mapped, *(h for hs in ROLE_HEADERS.values() for h in hs)]


@lru_cache(maxsize=32)
def _facts_by_header(kb: KnowledgeBase) -> dict[str, list[str]]:
    by_label, by_id = defaultdict(list), defaultdict(list)
    for name, fact in kb.facts.items():
        by_id[header_key(name)].append(name)
        for key in {header_key(label) for label in (fact.label.en, fact.label.ja) if label}:
            by_label[key].append(name)
    return dict(by_label | by_id)


def facts_named(kb: KnowledgeBase, header: str) -> tuple[list[str], str | None]:
    """Return the facts that a header may mean, and the unit in its brackets."""
    if header in kb.facts:
        return [header], None
    if found := _facts_by_header(kb).get(header_key(header)):
        return found, None
    stem, unit = split_unit(header)
    return ([stem] if stem in kb.facts else _facts_by_header(kb).get(header_key(stem), [])), unit


def _facts_spelt_as(kb: KnowledgeBase, header: str) -> tuple[list[str], str | None]:
    """As `facts_named`, for a variant spelling or an everyday name."""
    if found := facts_by_spelling(kb).get(spelling_key(header)):
        return found, None
    stem, unit = split_unit(header)
    return facts_by_spelling(kb).get(spelling_key(stem), []), unit


def named_contents(
    columns: list[str], kb: KnowledgeBase, mapping: MappingFile
) -> tuple[set[str], set[ColumnRole]]:
    """Return the facts and the roles that these headers seem to give. It refuses nothing."""
    keys = {header_key(name) for c in columns for name in (c, split_unit(c)[0])}
    facts = {name for name, entry in mapping.facts.items() if header_key(entry.column) in keys}
    for column in columns:
        facts.update((facts_named(kb, column)[0] or _facts_spelt_as(kb, column)[0])[:1])
    roles = {role for role, names in ROLE_HEADERS.items() if keys & set(map(header_key, names))}
    return facts, roles | {role for role, h in mapping.roles.items() if header_key(h) in keys}


def ignored_columns(table: RawTable, mapping: MappingFile) -> set[str]:
    """Return the columns that the mapping says hold no findings."""
    keys = set(map(header_key, mapping.ignore))
    return {column for column in table.columns if header_key(column) in keys}


def plain_layout(
    table: RawTable, kb: KnowledgeBase, mapping: MappingFile, known: ColumnLayout
) -> ColumnLayout:
    """Return a table's layout: from the mapping, then the `known` format, then the headers."""
    mapped = [mapped_feed(table, name, kb.facts[name], e) for name, e in mapping.facts.items()]
    feeds = mapped + [f for f in known.feeds if f.fact in kb.facts and f.fact not in mapping.facts]
    roles = {**known.roles, **{role: table.require(h) for role, h in mapping.roles.items()}}
    taken = known.columns | ColumnLayout(feeds, roles).columns | ignored_columns(table, mapping)
    free = [column for column in table.columns if column not in taken]
    feeds += [f for f in _named_feeds(table.file, free, kb) if f.fact not in mapping.facts]
    _refuse_repeats(feeds, kb, table.file)
    feeds += _variant_feeds(free, kb, feeds)
    for role, headers in ROLE_HEADERS.items():
        if role not in roles and role != "recorded_class" and (column := table.find(*headers)):
            roles[role] = column
    if kb.classes and "recorded_class" not in roles:
        with suppress(InputError):  # two such columns stay unread, and are reported as suspect
            column = table.find(*ROLE_HEADERS["recorded_class"])
            if column and column in free and column not in ColumnLayout(feeds).columns:
                roles["recorded_class"] = column
    packed = known.packed_angles and "latitude" in known.roles and mapping.latitude is None
    return replace(known, feeds=feeds, roles=roles, packed_angles=packed)


def _named_feeds(file: str, columns: list[str], kb: KnowledgeBase) -> Iterator[FactColumn]:
    for column in columns:
        names, unit = facts_named(kb, column.partition(REPEAT_MARK)[0])
        if len(names) > 1:
            message = Text(
                f"the header {quote(column)} fits {' and '.join(names)}; use one of these ids",
                f"見出し {quote(column)} は複数の項目（{'、'.join(names)}）に該当します。"
                "いずれかの項目IDを見出しにしてください",
            )
            raise InputError(message, Place(file))
        if names:
            yield FactColumn(names[0], column, header_unit(kb.facts[names[0]], unit))


def _variant_feeds(
    columns: list[str], kb: KnowledgeBase, feeds: list[FactColumn]
) -> list[FactColumn]:
    """Return a feed for each fact that only a variant spelling or an everyday name gives."""
    given, used = {feed.fact for feed in feeds}, ColumnLayout(feeds).columns
    found: dict[str, FactColumn] = {}
    for column in columns:
        names, unit = _facts_spelt_as(kb, column)
        if column not in used and len(names) == 1 and names[0] not in given:
            feed = FactColumn(names[0], column, header_unit(kb.facts[names[0]], unit))
            found.setdefault(feed.fact, feed)
    return list(found.values())


def header_unit(fact: Fact, bracketed: str | None) -> str | None:
    """Return a header's unit. Brackets after a choice, a year or a count hold only a remark."""
    is_measured = fact.unit or (bracketed == "%" and not fact.options)
    return bracketed or None if is_measured else None


def mapped_feed(table: RawTable, name: str, fact: Fact, entry: MappedColumn) -> FactColumn:
    """Return the feed that an entry of a mapping file describes."""
    column = table.require(entry.column)
    values = {normalise(code).casefold(): answer for code, answer in entry.values.items()}
    unit = entry.unit or header_unit(fact, split_unit(column)[1])
    return FactColumn(name, column, unit, partial(_looked_up, values) if values else None)


def _looked_up(values: Mapping[str, str | None], text: str) -> str | None:
    return values.get(normalise(text).casefold(), text)


def _refuse_repeats(feeds: list[FactColumn], kb: KnowledgeBase, file: str) -> None:
    columns: dict[str, str] = {}
    for feed in feeds:
        if (first := columns.setdefault(feed.fact, feed.column)) != feed.column:
            both, fact = quote_all([first, feed.column]), named(feed.fact, kb.label(feed.fact))
            raise InputError(_REPEATED.format(columns=both, fact=fact), Place(file))
