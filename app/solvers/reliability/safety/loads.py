"""The loads behind a β, and the β that the code's impact factor would give."""

from dataclasses import replace
from typing import Any

from spansage.numerics.errors import SolverError
from spansage.numerics.reliability.curves import MODES
from spansage.numerics.reliability.safety import Bridge, assess, code_impact

NOT_COUNTED = ("other_vehicles", "crowd", "snow", "wind", "temperature", "settlement", "earthquake")
_ROUNDING = 0.005  # an impact factor is written to two decimals


def load_results(bridge: Bridge) -> dict[str, Any]:
    """The `loads` of a safety study's results."""
    return {
        "truck_kn": {"mean": bridge.truck.mean / 1e3, "deviation": bridge.truck.deviation / 1e3},
        "impact": bridge.impact,
        "code_impact": code_impact(bridge.model.deck.spans),
        "not_counted": [*(() if bridge.impact else ["impact"]), *NOT_COUNTED],
    }


def lacks_impact(bridge: Bridge) -> bool:
    """Whether the study takes less impact than the code does."""
    return bridge.impact < code_impact(bridge.model.deck.spans) - _ROUNDING


def with_code_impact(bridge: Bridge) -> dict[str, Any]:
    """The lowest β under the code's impact factor, where it lies, and each girder's β.

    Where that analysis has no answer, `beta` is None and `failure` says why.
    """
    deck = bridge.model.deck
    loaded = replace(bridge, impact=code_impact(deck.spans))
    try:
        betas = {mode: assess(loaded, mode).points.beta.tolist() for mode in MODES}
    except SolverError as error:
        return {"beta": None, "failure": str(error)}
    girders = {n: {m: betas[m][row] for m in MODES} for row, n in enumerate(deck.girder_names)}
    beta, name, mode = min((girders[n][m], n, m) for n in girders for m in MODES)
    return {"beta": beta, "governing": {"girder": name, "mode": mode}, "girders": girders}
