"""How the opening of a list is read with a choice of columns."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from spansage.engine.text import Text
from spansage.inventory.matching.matcher import ColumnMatcher
from spansage.inventory.recorded import inspection_dates
from spansage.inventory.register import JAPANESE_KB
from spansage.io.formats import plain
from spansage.io.formats.cells import check_unit, read_cells
from spansage.io.formats.registers.cells import CellReader
from spansage.io.formats.registers.columns import register_columns
from spansage.io.formats.registers.fields import FIELDS
from spansage.io.formats.registers.particulars import read_particulars
from spansage.io.formats.registers.values import CLASSES
from spansage.io.tables.raw import in_column
from spansage.library import load_kb

PREVIEW_ROWS, MAX_CAUTIONS = 5, 4
_PREVIEWED = (
    *("id", "name", "recorded_class", "inspected_on", "route", "year_built", "length_m"),
    *("width_m", "latitude", "longitude", "office", "remarks"),
)
_NO_NAMES = Text(
    "No column gives the bridges' ids or names yet.", "管理番号または橋梁名の列が選ばれていません。"
)
_NO_CLASSES = Text(
    "No column gives a class or a finding yet, so the bridges cannot be ranked.",
    "判定区分または点検結果の列が選ばれていないため、優先順位を付けられません。",
)


class MatchPreview(NamedTuple):
    """The first rows as they are read, and what is still wrong."""

    labels: list[Text]
    rows: list[tuple[Any, ...]]
    rows_tried: int
    classes: dict[str, int]
    cautions: list[Text]


def match_preview(matcher: ColumnMatcher, choices: Mapping[str, str]) -> MatchPreview:
    """Read the opening of a list with these choices. Raises InputError for a wrong unit."""
    assert matcher.table is not None
    table, mapping = matcher.table, matcher.mapping(choices)
    reader, columns = CellReader(table), register_columns(table, mapping.fields, choices)
    bridges = read_particulars(reader, columns, load_kb(JAPANESE_KB).facts)
    bridges = bridges.with_columns(inspected_on=inspection_dates())
    shown = [(FIELDS[name].label, bridges[name]) for name in _PREVIEWED if bridges[name].count()]
    facts = _checked_facts(matcher, matcher.recognised | dict(choices), reader)
    shown += [(matcher.kb.label(name), table.frame[column]) for column, name in facts.items()]
    causes = [
        t for found in (reader.errors, reader.warnings) for row in found.values() for t in row
    ]
    cautions = [
        *([] if columns.fields.keys() & {"id", "name"} else [_NO_NAMES]),
        *([] if columns.has_classes or facts or mapping.members else [_NO_CLASSES]),
        *list(dict.fromkeys(causes))[:MAX_CAUTIONS],
    ]
    counts = {name: int((bridges["recorded_class"] == name).sum()) for name in reversed(CLASSES)}
    rows = list(zip(*(cells.head(PREVIEW_ROWS) for _, cells in shown), strict=True))
    classes = counts if columns.has_classes else {}
    return MatchPreview([label for label, _ in shown], rows, len(table), classes, cautions)


def _checked_facts(
    matcher: ColumnMatcher, choices: Mapping[str, str], reader: CellReader
) -> dict[str, str]:
    """Return the fact of each column that gives one, and add its wrong cells to the reader's."""
    offered, table = matcher.options["facts"], reader.table
    facts = {c: choice.removeprefix("fact:") for c, choice in choices.items() if choice in offered}
    for column, name in facts.items():
        fact = matcher.kb.facts[name]
        feed = plain.mapped_feed(table, name, fact, plain.MappedColumn(column=column))
        check_unit(feed, fact, table.file)
        for position, cause in read_cells(table, feed, fact)[1].items():
            reader.errors[position].append(in_column(column, cause))
    return facts
