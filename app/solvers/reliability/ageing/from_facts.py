"""The ageing forecast from the facts of any number of cases, with no study."""

from collections.abc import Callable
from itertools import product

import numpy as np

from spansage.engine.inference.findings import Findings, Interval
from spansage.numerics.arrays import Array
from spansage.numerics.reliability.ageing import ASSUMPTIONS, Forecast, forecast
from spansage.numerics.reliability.curves import MODES, carbonation_rate


def from_facts(findings: Findings) -> dict[str, Interval]:
    """From `age` in years and `carbonation_depth` in mm, over the ends of their ranges."""
    age, depth = findings["age"], findings["carbonation_depth"]
    usable = depth.known & (age.high >= 1)  # a newer bridge has no rate to speak of
    ages, depths = ([end[usable] for end in s[: 2 - s.is_exact]] for s in (age, depth))
    corners = [_outlook(np.maximum(t, 1), d / 1000) for t, d in product(ages, depths)]
    spans = {}
    for name in corners[0]:
        values = np.concatenate([corner[name] for corner in corners])
        low, high = np.full((2, findings.count), np.nan)
        low[usable], high[usable] = values.min(axis=0), values.max(axis=0)
        spans[name] = Interval(low, high)
    return spans


def _outlook(age: Array, depth_m: Array) -> dict[str, Array]:
    """Each fact as (assumptions, cases), for the mode that comes first."""
    rate = carbonation_rate(depth_m, age)
    forecasts = [[forecast(age, rate, mode, name) for name in ASSUMPTIONS] for mode in MODES]

    def first(measure: Callable[[Forecast], Array]) -> Array:
        return np.min([[measure(curve) for curve in row] for row in forecasts], axis=0)

    return {
        "forecast_beta": first(lambda f: f.beta(age))[:1].round(3),
        "forecast_life": np.maximum(0, first(Forecast.limit_age) - age).round(1),
        "test_due_age": first(Forecast.test_due_age).round(1),
    }
