"""The order in which to visit the bridges of a batch."""

from datetime import date

import numpy as np
import polars as pl

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.inventory.recorded import OFF_SCALE, particular, shown_class
from spansage.inventory.results import score_column
from spansage.inventory.second_opinion.review import PROBABILITY
from spansage.inventory.withholding import severity

# Where rows without a class stand among the classes, whose mildest is 0.
_UNKNOWN, _OFF_SCALE = 0.5, 1.5
_IMPORTANCE_OF_BENEATH = {"footpath": 1, "road": 1, "railway": 2}


def ranked(kb: KnowledgeBase, results: pl.DataFrame) -> pl.DataFrame:
    """Add ranks: by the worse of the two classes, then condition, importance and time overdue.

    A bridge of which too little is known comes before those of the mildest class. If no row has
    a class or a score, any order would only be that of the file, so none is given.
    """
    keys = results.with_columns(**_keys(kb, results))[[*_keys(kb, results), "status"]]
    is_known = pl.col("severity").is_not_null() | pl.col("soundness").is_not_null()
    is_recorded = pl.lit(results["recorded_class"].is_not_null())
    # A key that is the same in every row only costs time.
    ties = [name for name in keys.columns[1:-1] if keys[name].count()]
    order = (
        keys.with_row_index()
        .filter(
            is_known.any()
            & (is_known | pl.col("status").is_in(["unknown", "assessed"]) | is_recorded)
        )
        .with_columns(pl.col("severity").fill_null(_UNKNOWN))
        .sort(-pl.col("severity"), *ties, "index", nulls_last=True)
    )
    ranks = pl.repeat(None, results.height, dtype=pl.Int64, eager=True)
    ranks = ranks.scatter(order["index"], np.arange(order.height) + 1)
    return results.with_columns(rank=ranks)


def _keys(kb: KnowledgeBase, results: pl.DataFrame) -> dict[str, pl.Expr]:
    """Return the severity, and then what settles ties, the lowest first."""
    worst = severity(kb, shown_class(results)).cast(pl.Float64)
    scores = [pl.col(score_column(goal)) for goal in kb.top_goals] or [pl.lit(None, pl.Float64)]
    keys = {"severity": worst, "soundness": pl.min_horizontal(scores).round(6)}
    if results["recorded_class"].count():
        keys |= {"on_record": -severity(kb, "recorded_class"), "by_rules": -severity(kb)}
    if OFF_SCALE not in results.columns:
        return keys
    off_scale = pl.when(pl.col(OFF_SCALE).is_not_null()).then(_OFF_SCALE)
    beneath = particular(results, "beneath").replace_strict(_IMPORTANCE_OF_BENEATH, default=0)
    importance = pl.sum_horizontal(
        particular(results, "emergency_route"), ~particular(results, "detour"), beneath
    )
    return keys | {
        "severity": pl.max_horizontal(worst, off_scale),
        "importance": -importance.cast(pl.Int64),
        # Every bridge has the same interval, so the earliest inspection is the most overdue.
        "inspected": particular(results, "inspected_on").fill_null(date.min),
        "likely_severe": -pl.col(PROBABILITY) if PROBABILITY in results else pl.lit(None),
    }
