"""The results that the `markov` and `hazard` studies share: outlook and hold-out scores."""

from collections.abc import Callable, Sequence
from typing import Any

from spansage.engine.errors import InputError
from spansage.engine.text import Text
from spansage.numerics.arrays import Array
from spansage.numerics.planning.grades.markov import Mask
from spansage.numerics.planning.grades.pairing import PairedRecords
from spansage.numerics.planning.grades.scores import score_holdout
from spansage.render.document import Block
from spansage.solvers.contract import Outcome, Results
from spansage.solvers.planning.fields import percent
from spansage.solvers.planning.records.schema import RecordsStudy

_UNKNOWN = Text(
    "Too few inspections show how the states from {state} onwards change, so the chance of "
    "reaching {bad} is unknown.",
    "状態 {state} 以降の推移を示す点検記録が少ないため、{bad} に達する確率は不明です。",
)
_NEVER_SEEN = Text(
    "The chance is 0 only because the model has no way from {state} to {bad} so soon. That does "
    "not make it impossible.",
    "確率が0なのは、この期間内に {state} から {bad} に達する推移がモデルにないためです。"
    "起こり得ないという意味ではありません。",
)


def build_outcome(results: Results, blocks: Sequence[Block], warnings: Sequence[Text]) -> Outcome:
    """Return the outcome, with the outlook's probability as a fact if it is known."""
    if not (outlook := results.get("outlook")):
        return Outcome(results, blocks, {}, warnings)
    if outlook["chance"] is None:
        return Outcome(results, blocks, {}, [*warnings, _UNKNOWN.format(**outlook)])
    if outlook["chance"] == 0:
        warnings = [*warnings, _NEVER_SEEN.format(**outlook)]
    return Outcome(results, blocks, {"bad_state_chance": percent(outlook["chance"])}, warnings)


def holdout_scores(
    study: RecordsStudy, records: PairedRecords, forecast: Callable[[Mask], Array]
) -> dict[str, Any]:
    """Score a model on held-out bridges. `forecast(unseen)` must be fitted to the other rows."""
    unseen = records.bridge_draws(study.seed) < (study.holdout or 0)
    if unseen.all() or not unseen.any():
        message = Text(
            "holdout splits by bridge, so it needs several; name their column as columns.bridge",
            "holdout は橋梁単位でデータを分けるため、複数の橋梁が必要です。"
            "橋梁の列を columns.bridge に指定してください",
        )
        raise InputError(message, study.place("holdout"))
    return vars(score_holdout(forecast(unseen), records.pairs, unseen))
