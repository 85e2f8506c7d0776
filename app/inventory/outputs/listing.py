"""One page of a batch's results, filtered and sorted."""

from dataclasses import dataclass
from typing import Any

import polars as pl

from spansage.engine.errors import InputError, quote, suggest
from spansage.engine.reading.numbers import normalise
from spansage.engine.text import Text
from spansage.inventory.outputs.groups import groups
from spansage.inventory.outputs.summary import scored_goals
from spansage.inventory.recorded import shown_class
from spansage.inventory.results import goals_in_order, score_column
from spansage.inventory.running import Batch
from spansage.inventory.withholding import severity

PAGE_ROWS = 50
MAX_GOALS = 3
_SEARCHED = (
    "id",
    "name",
    "reason",
    "warning",
    "error",
    "likely_causes",
    "route",
    "office",
    "remarks",
)
_CANNOT_SORT = Text(
    "the results cannot be sorted by {key}", "結果を {key} で並べ替えることはできません"
)


@dataclass(frozen=True)
class Listing:
    """One page of results."""

    rows: list[dict[str, Any]]  # results, each with its `position` in the batch
    count: int
    page: int
    pages: int
    goals: dict[str, Text]  # the score columns that are shown, with their labels


def listing(batch: Batch, *, group: str, search: str, sort: str, page: int) -> Listing:
    """Return a page of results. `group` is a group's key, or empty; "-" reverses `sort`."""
    kb, results = batch.kb, batch.results.with_row_index("position")
    scored = scored_goals(batch, goals_in_order(kb))
    goals = {score_column(goal): kb.label(goal) for goal in scored[:MAX_GOALS]}
    keys = {name: pl.col(name) for name in ("rank", "id", "row", "fuzziness", *goals)}
    keys["class"] = -severity(kb, shown_class(results))
    if (key := keys.get(sort.removeprefix("-"))) is None:
        raise InputError(_CANNOT_SORT.format(key=quote(sort)) + suggest(sort, keys))
    if group:
        by_key = {entry.key: entry.rows for entry in groups(kb, results)}
        results = results.filter(by_key.get(group, pl.lit(False)))
    if wanted := normalise(search).lower():
        texts = pl.col(c for c in _SEARCHED if c in results.columns)
        results = results.filter(
            pl.any_horizontal(texts.str.to_lowercase().str.contains(wanted, literal=True))
        )
    pages = max(-(-results.height // PAGE_ROWS), 1)
    page = min(max(page, 1), pages)
    descending = [sort.startswith("-"), False, False]
    shown = results.sort(key, pl.col("rank"), "position", descending=descending, nulls_last=True)
    rows = shown.slice((page - 1) * PAGE_ROWS, PAGE_ROWS).to_dicts()
    return Listing(rows, results.height, page, pages, goals)
