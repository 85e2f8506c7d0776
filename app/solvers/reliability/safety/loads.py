"""The loads that a β counts and leaves out, and the β under the code's impact factor."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from spansage.engine.errors import error_text
from spansage.engine.text import Text
from spansage.numerics.errors import SolverError
from spansage.numerics.reliability.curves import MODES
from spansage.numerics.reliability.safety import GirderBridge, assess
from spansage.numerics.units import GRAVITY
from spansage.solvers.contract import Results

NOT_COUNTED = ("other_vehicles", "crowd", "snow", "wind", "temperature", "settlement", "earthquake")
_NO_IMPACT = Text(
    "β = {beta:.2f} counts no impact, as in the thesis behind its limit.",
    "β = {beta:.2f} は、限界値の根拠となった論文と同じく衝撃を考慮していません。",
)
_LOW_IMPACT = Text(
    "β = {beta:.2f} counts an impact factor of only {impact:.2f}.",
    "β = {beta:.2f} は、衝撃係数を {impact:.2f} しか見込んでいません。",
)
_WITH_IMPACT = Text(
    "{lead} With the Japanese highway code's impact factor, 20/(50 + L) = {code:.2f}, {result}. "
    "To count it, give the study impact: {code:.2f}.",
    "{lead}道路橋示方書の衝撃係数 20/(50 + L) = {code:.2f} を見込むと、{result}。"
    "考慮するには impact: {code:.2f} を指定してください。",
)
_ABOVE = Text("β is {beta:.2f}", "β = {beta:.2f} です")
_BELOW = Text(
    "β is {beta:.2f}, which is below the limit of {limit:.2f}",
    "β = {beta:.2f} となり、限界値 {limit:.2f} を下回ります",
)
_NO_ANSWER = Text(
    "β is lower, but cannot be found: {cause}", "βは低下しますが算定できません：{cause}"
)
_PLAN_IMPACT = Text(
    "Every β here counts an impact factor of {impact:.2f}, where the Japanese highway code has "
    "{code:.2f}. With the code's, β is lower and more prestress may be needed.",
    "ここでのβは衝撃係数を {impact:.2f} とした値です。道路橋示方書の {code:.2f} を見込むとβは"
    "低下し、より大きなプレストレスが必要になる場合があります。",
)
_LOADS = Text(
    "The loads are the deck's weight and one truck of {mean:.1f} ± {std:.1f} tf, with an "
    "impact factor of {impact:.2f}. Other vehicles, crowds, snow, wind, temperature, settlement "
    "and earthquakes are not counted.",
    "荷重は死荷重とトラック1台（{mean:.1f} ± {std:.1f} tf、衝撃係数 {impact:.2f}）です。"
    "他の車両、群集、雪、風、温度、支点沈下、地震は考慮していません。",
)
_SECTIONS = Text(
    "The bars have the areas given, with no further loss to corrosion, and are fully anchored. "
    "Bond, torsion, fatigue, the slab, the bearings and the piers are not checked.",
    "鉄筋は入力した断面積のままで（腐食による減少なし）、定着は十分と仮定しています。"
    "付着、ねじり、疲労、床版、支承、下部構造は照査していません。",
)


def load_results(bridge: GirderBridge) -> dict[str, Any]:
    """Return the `loads` of a safety study's results."""
    return {
        "truck_kn": {"mean": bridge.truck.mean / 1e3, "deviation": bridge.truck.std / 1e3},
        "impact": bridge.impact,
        "code_impact": bridge.code_impact,
        "not_counted": [*(() if bridge.impact else ["impact"]), *NOT_COUNTED],
    }


def with_code_impact(bridge: GirderBridge) -> tuple[dict[str, Any], Text]:
    """Return the lowest β under the code's impact factor, where it lies, and each girder's β.

    Where that analysis has no answer, `beta` is None and `failure` and the text say why.
    """
    deck = bridge.model.deck
    loaded = replace(bridge, impact=bridge.code_impact)
    try:
        betas = {mode: assess(loaded, mode).points.beta.tolist() for mode in MODES}
    except SolverError as error:
        return {"beta": None, "failure": str(error)}, error_text(error)
    girders = {n: {m: betas[m][row] for m in MODES} for row, n in enumerate(deck.girder_names)}
    beta, name, mode = min((girders[n][m], n, m) for n in girders for m in MODES)
    return {"beta": beta, "governing": {"girder": name, "mode": mode}, "girders": girders}, Text()


def impact_warnings(results: Results, failure: Text) -> Iterator[Text]:
    """Yield the β under the code's impact factor, where the study takes less impact."""
    if not (found := results["with_code_impact"]):
        return
    loads, limit = results["loads"], results["beta_limit"]
    lead = _LOW_IMPACT if loads["impact"] else _NO_IMPACT
    if found["beta"] is None:
        result = _NO_ANSWER.format(cause=failure)
    else:
        wording = _BELOW if found["beta"] < limit else _ABOVE
        result = wording.format(beta=found["beta"], limit=limit)
    yield _WITH_IMPACT.format(
        lead=lead.format(beta=results["beta"], impact=loads["impact"]),
        code=loads["code_impact"],
        result=result,
    )


def plan_warnings(bridge: GirderBridge) -> Iterator[Text]:
    """Yield a warning where a strengthening plan takes less impact than the code."""
    if bridge.lacks_impact:
        yield _PLAN_IMPACT.format(impact=bridge.impact, code=bridge.code_impact)


def assumptions(bridge: GirderBridge) -> list[Text]:
    """Return the assumptions behind every β of this bridge."""
    mean, std = (weight / GRAVITY / 1e3 for weight in bridge.truck)
    return [_LOADS.format(mean=mean, std=std, impact=bridge.impact), _SECTIONS]
