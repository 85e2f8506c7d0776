"""The records that a second opinion is given on: those of an uploaded list, or of the stock."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import polars as pl

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Language, Text
from spansage.inventory.inputs.registers import STRUCT
from spansage.inventory.second_opinion.reading import CASE_COLUMNS
from spansage.inventory.second_opinion.review import DEFAULT_KB, review
from spansage.inventory.second_opinion.shortlist import with_groups
from spansage.inventory.uploaded import load_batch_rows
from spansage.io.formats.registers.particulars import PARTICULARS
from spansage.stock.table import stock_snapshot
from spansage.storage.batches import get_batch
from spansage.storage.database import Database
from spansage.storage.errors import NotFound
from spansage.storage.knowledge import load_stored_kb
from spansage.storage.stock.records import days_of
from spansage.storage.stock.standings import stored_bridges
from spansage.web.pages import RequestContext

_FIELDS = ("remarks", "office", "recorded_class", *CASE_COLUMNS)
# `number` is a row's position in its list, or a bridge's number in the stock.
_SCHEMA = {"number": pl.Int64, "id": pl.String, "name": pl.String}
_SCHEMA |= {name: PARTICULARS[name] for name in _FIELDS}
_NO_REMARK = Text("this record has no remark", "この記録には所見がありません")


@dataclass(frozen=True)
class RecordSource:
    """An uploaded list, by its number, or else the latest inspections of the tracked bridges."""

    database: Database
    inventory: int | None
    kb: KnowledgeBase

    @classmethod
    def of(cls, context: RequestContext, inventory: int | None) -> "RecordSource":
        """Return the source, with the rules that a list was diagnosed by if they read remarks."""
        database = context.database
        if inventory is not None:
            kb = load_stored_kb(database, get_batch(database, inventory).kb_hash)
            if kb.remarks is not None:
                return cls(database, inventory, kb)
        name = context.registry.default if context.kb().remarks else DEFAULT_KB
        return cls(database, inventory, context.registry.for_diagnosis(name))

    def reviewed(self, lang: Language) -> pl.DataFrame:
        """Return each record that has a remark with its second opinion, the most pressing first."""
        if self.inventory is not None:
            return _reviewed_list(self, lang)
        snapshot = stock_snapshot(self.database)
        numbers = snapshot.bridges.filter("in_stock")["id"]
        return snapshot.remember(
            ("second opinion", self.kb.hash, lang),
            lambda: _reviewed(self.kb, stock_remarks(self.database, numbers.to_list()), lang),
        )

    def record(self, number: int) -> pl.DataFrame:
        """Return one record as a table of one row. Raises NotFound if it has no remark."""
        if self.inventory is None:
            found = stock_remarks(self.database, [number])
        else:
            found = _of_list(self.database, self.inventory).filter(pl.col("number") == number)
        if found.is_empty():
            raise NotFound(_NO_REMARK)
        return found


def _reviewed(kb: KnowledgeBase, records: pl.DataFrame, lang: Language) -> pl.DataFrame:
    return with_groups(kb, records.hstack(review(records, lang, kb)))


@lru_cache(maxsize=4)
def _reviewed_list(source: RecordSource, lang: Language) -> pl.DataFrame:
    assert source.inventory is not None
    return _reviewed(source.kb, _of_list(source.database, source.inventory), lang)


def _of_list(database: Database, inventory: int) -> pl.DataFrame:
    about = load_batch_rows(database, inventory).about
    if STRUCT not in about.columns:
        return pl.DataFrame(schema=_SCHEMA)
    own = (pl.col(STRUCT).struct[name] for name in _FIELDS)
    records = about.select(pl.int_range(pl.len()).alias("number"), "id", "name", *own)
    return records.drop_nulls("remarks")


def stock_remarks(database: Database, numbers: Sequence[int]) -> pl.DataFrame:
    """Return those of these bridges whose latest record has a remark, in a register's columns."""
    rows: list[dict[str, Any]] = []
    for stored in stored_bridges(database, numbers):
        if stored.records and (latest := stored.records[-1]).remarks:
            bridge, days = stored.bridge, days_of(latest.inspected_on)
            own = {"number": bridge.id, "id": bridge.owner_id or None, "name": bridge.name}
            own |= {"remarks": latest.remarks, "recorded_class": latest.class_}
            rows.append(stored.entry.values | own | {"inspection_year": days and days[0].year})
    return pl.DataFrame(rows, _SCHEMA)
