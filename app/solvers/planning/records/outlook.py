"""The chance of reaching a bad state before the next inspection, which advice is drawn from."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from spansage.engine.text import Text
from spansage.render.document import Block
from spansage.solvers.contract import Outcome, Results
from spansage.solvers.planning.fields import percent
from spansage.solvers.planning.records.states import Scale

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


class Outlook(NamedTuple):
    state: int
    bad: int
    within: float

    def answered(self, scale: Scale, chance: float | None) -> dict[str, Any]:
        names = {"state": scale.names[self.state], "bad": scale.names[self.bad]}
        return {**names, "within_years": self.within, "chance": chance}


def conclude(results: Results, blocks: Sequence[Block], warnings: Sequence[Text]) -> Outcome:
    if not (outlook := results.get("outlook")):
        return Outcome(results, blocks, {}, warnings)
    if outlook["chance"] is None:
        return Outcome(results, blocks, {}, [*warnings, _UNKNOWN.format(**outlook)])
    if outlook["chance"] == 0:
        warnings = [*warnings, _NEVER_SEEN.format(**outlook)]
    return Outcome(results, blocks, {"bad_state_chance": percent(outlook["chance"])}, warnings)
