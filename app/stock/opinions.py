"""The second opinion on each bridge's latest remarks. It points to records, and changes no class.

Reading a remark takes about a millisecond, so no import or page waits for all of them.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from spansage.engine.text import Language
from spansage.inventory.second_opinion.review import PROBABILITY, review
from spansage.inventory.second_opinion.shortlist import GROUP, percent, with_groups
from spansage.maintenance.recorded import records_kb
from spansage.stock.refreshing import RemarkCase, remark_basis, remark_case
from spansage.stock.table import stock_snapshot
from spansage.storage.database import Database
from spansage.storage.stock.standings import StoredOpinion, save_opinions, stored_bridges

REMARKS_AT_ONCE = 500
_DOUBTED = ("milder", "likely")  # the groups of the shortlist that may hide a worse class


@dataclass(frozen=True)
class RemarksOpinion:
    """The class that the rules find in a remark, which is a lower bound, and its grounds."""

    class_: str | None
    severe_probability: float | None
    is_doubted: bool
    reason: str

    @property
    def percent(self) -> str:
        """The probability of class III or IV, in words."""
        return percent(self.severe_probability)


def remarks_opinion(database: Database, bridge_id: int, lang: Language) -> RemarksOpinion | None:
    """Return the opinion on one bridge, if its latest recorded inspection has remarks."""
    cases = [*filter(None, map(remark_case, stored_bridges(database, [bridge_id])))]
    return _opinions(cases, lang)[0] if cases else None


def read_remarks(database: Database, limit: int = REMARKS_AT_ONCE) -> int:
    """Store the opinion on up to `limit` unread remarks. Return how many are still unread."""
    unread = stock_snapshot(database).bridges.filter("is_unread", "in_stock")["id"]
    stored = stored_bridges(database, unread[:limit].to_list())
    if cases := {each.bridge.id: case for each in stored if (case := remark_case(each))}:
        opinions = _opinions(list(cases.values()), "en")
        found = {
            number: StoredOpinion(remark_basis(case), o.class_, o.severe_probability, o.is_doubted)
            for (number, case), o in zip(cases.items(), opinions, strict=True)
        }
        save_opinions(database, found)
    return max(0, len(unread) - limit)


def read_all_remarks(database: Database) -> None:
    """Store the opinion on every unread remark."""
    while read_remarks(database, 10 * REMARKS_AT_ONCE):
        pass


def _opinions(cases: Sequence[RemarkCase], lang: Language) -> list[RemarksOpinion]:
    bridges = pl.DataFrame(cases, infer_schema_length=None)
    recorded = bridges["recorded_class"].cast(pl.String)
    results = review(bridges.drop("recorded_class"), lang, records_kb()).with_columns(recorded)
    grouped = with_groups(records_kb(), results.with_row_index()).sort("index")
    is_doubted = pl.col(GROUP).is_in(_DOUBTED).fill_null(False)
    rows = grouped.select("class", PROBABILITY, is_doubted, "reason").iter_rows()
    return [RemarksOpinion(*row) for row in rows]
