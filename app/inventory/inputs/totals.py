"""Totals, footnotes and repeated headers: the rows of an owner's table that are not bridges.

A row is skipped only if nothing in it could be a bridge's. In doubt, it stays a bridge.
"""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import polars as pl

from spansage.engine.errors import InputError, Place, quote
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import UNKNOWN_WORDS
from spansage.engine.text import Text
from spansage.io.formats.layout import ColumnLayout
from spansage.io.formats.registers.rounds import names_class
from spansage.io.formats.registers.values import class_of
from spansage.io.tables.raw import RawTable, header_key, split_unit

_COUNT = r"(?:計|全)?\s*\d[\d,]*\s*(?:橋梁?|件|箇所|基|bridges?|structures?)"
_AFTER = rf"\s*[:)\]】>]?\s*(?:\(.*\)|{_COUNT})?$"
# Rust's patterns and Python's both read these.
_TOTAL = rf"(?i)^[(\[【<]?(?:(?:総\s*)?[合小中総累]\s*計|(?:grand |sub[ -]?)?totals?){_AFTER}"
_PERHAPS_TOTAL = (
    rf"(?i)(?:(?:計|平均値?|\b(?:sub-?)?totals?)|^(?:sum|average|mean|{_COUNT})){_AFTER}|"
    r"^(?:sub-?)?totals? (?:for|of|in) "
)
_FOOTNOTE = (
    r"(?i)^(?:[※*†#]|[(\[【]?(?:注記?|注意|備考|凡例|出典|資料|出所)(?:$|[\s:)\]】.\d])|"
    r"(?:notes?|sources?|legend|remarks?|n\.b\.)\s*\d*\s*(?:$|[:.)])|以上$|以下余白$)|。$"
)
_MARKED_BRIDGE = re.compile(r"[※*†#]+\s*(?:[A-Za-z-]*\d[\dA-Za-z-]*|\S+橋|.+ [Bb]ridge)")
_READING = r"^(?:\([ァ-ヶぁ-んー\d ]+\)|[ァ-ヶー\d ]+(?:[ハバ]シ|キ[ョヨ]ウ))$"
_NAME_HEADERS = ("橋梁名", "橋名", "橋りょう名", "道路橋名", "施設名", "名称")
_FIGURE = re.compile(rf"(?i)[-+]?[\d,. ]+\s*(?:[a-z%]{{1,3}}\d?|年|本)?|{_COUNT}")

_SKIPPED = Text(
    "{place}: {text} is {kind}, not a bridge, and is left out.",
    "{place}：{text}は{kind}であり橋梁ではないため、除外しました。",
)
_A_TOTAL, _A_FOOTNOTE = Text("a total", "集計行"), Text("a footnote", "注記")
_A_HEADER = Text("the header again", "見出しの繰り返し")
_A_READING = Text("the reading of the name above", "上の行の橋梁名のフリガナ")
_ANOTHER_TABLE = Text(
    "another table starts here, with its class in another column; put it on a sheet of its own",
    "この行から、判定区分の列が異なる別の表が始まっています。別のシートに分けてください",
)

Cells = Mapping[str, str]  # the filled cells of a row, by column


class _SkippedRow(NamedTuple):
    position: int
    text: str
    kind: Text

    @property
    def is_footnote(self) -> bool:
        return self.kind == _A_FOOTNOTE

    @property
    def is_header(self) -> bool:
        return self.kind == _A_HEADER

    def note(self, place: str) -> Text:
        shown = f'"{self.text[:300]}"' if self.is_footnote else quote(self.text)
        return _SKIPPED.format(place=place, text=shown, kind=self.kind)


def rows_to_skip(kb: KnowledgeBase, table: RawTable, layout: ColumnLayout) -> Iterator[_SkippedRow]:
    """Return the totals, footnotes and repeated headers of a table, in order."""
    _check_one_header(table, layout)
    first = pl.coalesce(pl.all())
    labels = [first, *(pl.col(layout.roles[r]) for r in layout.roles if r in ("id", "name"))]
    marked = [label.str.contains(p) for label in labels for p in (_TOTAL, _PERHAPS_TOTAL)]
    marked += [first.str.contains(_FOOTNOTE), first.is_in(table.columns)]
    if name := layout.roles.get("name") if layout.register else None:
        marked.append(pl.col(name).str.contains(_READING))
    candidates = table.frame.select(pl.any_horizontal(marked).fill_null(False)).to_series()
    for position in candidates.arg_true():
        cells = {c: text for c, text in table.frame.row(position, named=True).items() if text}
        if _is_header(cells):
            yield _SkippedRow(position, next(iter(cells.values())), _A_HEADER)
        elif position in table.unread:
            continue
        elif (
            name
            and position
            and _is_reading(cells, name, table.frame.row(position - 1, named=True))
        ):
            yield _SkippedRow(position, cells[name], _A_READING)
        elif label := _total_label(kb, cells, layout):
            yield _SkippedRow(position, label, _A_TOTAL)
        elif _is_footnote(cells, layout):
            yield _SkippedRow(position, " ".join(dict.fromkeys(cells.values())), _A_FOOTNOTE)


def _check_one_header(table: RawTable, layout: ColumnLayout) -> None:
    """Refuse a second header that moves the class, for another column would be read as it."""
    rounds = layout.register.rounds if layout.register else []
    classes = [column for each in rounds for column in each.classes if column in table.columns]
    if not classes or not (name := layout.roles.get("name")):
        return
    is_header = pl.any_horizontal(pl.all().is_in([name, *_NAME_HEADERS]))
    for position in table.frame.select(is_header.fill_null(False)).to_series().arg_true():
        cells = table.frame.row(position, named=True)
        moved = (c for c, text in cells.items() if text and header_key(text) not in header_key(c))
        named = {c for c in moved if names_class(cells[c])}
        if named - set(classes):
            raise InputError(_ANOTHER_TABLE, Place(table.file, int(table.rows[position])))


def _is_reading(cells: Cells, name: str, above: Mapping[str, str | None]) -> bool:
    """Return whether a row only adds the reading of the name to the row above."""
    is_repeat = all(text == above[column] for column, text in cells.items() if column != name)
    is_below_name = bool(above[name]) and not re.search(_READING, above[name] or "")
    return is_repeat and is_below_name and bool(re.search(_READING, cells.get(name, "")))


def _is_header(cells: Cells) -> bool:
    return len(cells) > 1 and all(
        header_key(text) in (header_key(column), header_key(split_unit(column)[0]))
        for column, text in cells.items()
    )


def _total_label(kb: KnowledgeBase, cells: Cells, layout: ColumnLayout) -> str | None:
    """Return the word that makes a row a total, if the row holds nothing else but figures."""
    label = next((t for t in cells.values() if re.search(_TOTAL, t)), None)
    is_certain = label is not None
    label = label or next((t for t in cells.values() if re.search(_PERHAPS_TOTAL, t)), None)
    rest = {c: t for c, t in cells.items() if t != label and t.casefold() not in UNKNOWN_WORDS}
    for role, column in layout.roles.items():
        if column in rest and role != "state" and not re.fullmatch(_COUNT, rest[column], re.I):
            return None  # it has an id, a name, a position or a class of its own
    for each in layout.register.rounds if layout.register and not is_certain else ():
        if any(class_of(rest[column]) for column in each.classes if column in rest):
            return None
    for feed in layout.feeds:
        if feed.column in rest:
            fact = kb.facts[feed.fact]
            is_finding = bool(fact.options or fact.direction or fact.type)
            if not _FIGURE.fullmatch(rest[feed.column]) or (is_finding and not is_certain):
                return None
    return label


def _is_footnote(cells: Cells, layout: ColumnLayout) -> bool:
    first, *others = dict.fromkeys(cells.values())  # a merged cell repeats its text
    if not re.search(_FOOTNOTE, first) or len(others) > 1:
        return False
    if not others:
        is_remark = cells.keys() <= {unread.column for unread in layout.unread}
        return not _MARKED_BRIDGE.fullmatch(first) and not (is_remark and first.endswith("。"))
    # A bare mark, such as 注1, with its text in the next cell.
    facts = {feed.column for feed in layout.feeds}
    is_mark = not _MARKED_BRIDGE.fullmatch(first) and len(first) <= 8
    return is_mark and not any(text != first for c, text in cells.items() if c in facts)
