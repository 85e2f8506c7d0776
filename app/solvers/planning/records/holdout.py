"""A model tried on bridges that it was not fitted to."""

from collections.abc import Callable
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from spansage.engine.errors import InputError
from spansage.numerics.arrays import Array
from spansage.numerics.planning.grades import scores
from spansage.solvers.planning.records.pairing import Records
from spansage.solvers.planning.records.schema import RecordsStudy

Rows = NDArray[np.bool_]


def bridge_draws(records: Records, seed: int) -> Array:
    """A number between 0 and 1 for each pair, evenly spread over bridges and shared within one."""
    bridges = records.frame.select(pl.col("bridge").rank("dense") - 1).to_series().to_numpy()
    count = int(bridges.max()) + 1
    return ((np.random.default_rng(seed).permutation(count) + 0.5) / count)[bridges]


def holdout_scores(
    study: RecordsStudy, records: Records, forecast: Callable[[Rows, Rows], Array]
) -> dict[str, Any]:
    """`forecast(known, unseen)` fits to some rows, and gives the others' chances of each state."""
    unseen = bridge_draws(records, study.seed) < (study.holdout or 0)
    if unseen.all() or not unseen.any():
        message = (
            "holdout splits by bridge, so it needs several; name their column as columns.bridge"
        )
        raise InputError(message, study.place("holdout"))
    known, pairs = records.pairs.where(~unseen), records.pairs.where(unseen)
    chances = forecast(~unseen, unseen)
    states = chances.shape[1]
    return {
        "pairs": int(pairs.count.sum()),
        "model": scores.score(chances, pairs),
        "nothing_changes": scores.score(scores.nothing_changes(pairs, states), pairs),
        "pooled_frequencies": scores.score(scores.pooled_frequencies(known, pairs, states), pairs),
        "calibration": scores.calibration(chances, pairs),
    }
