"""The ageing forecast from the facts of any number of cases, with no study."""

from itertools import product

import numpy as np

from spansage.engine.inference.findings import Findings, Interval
from spansage.numerics.reliability.ageing import carbonation_outlook


def from_facts(findings: Findings) -> dict[str, Interval]:
    """Forecast from `age` in years and `carbonation_depth` in mm, at the ends of their ranges."""
    age, depth = findings["age"], findings["carbonation_depth"]
    usable = depth.known & (age.high >= 1)  # a newer bridge has no rate to speak of
    ages, depths = ([end[usable] for end in s[: 2 - s.is_exact]] for s in (age, depth))
    corners = [carbonation_outlook(np.maximum(t, 1), d / 1000) for t, d in product(ages, depths)]
    intervals = {}
    for name in corners[0]:
        values = np.concatenate([corner[name] for corner in corners])
        low, high = np.full((2, findings.count), np.nan)
        low[usable], high[usable] = values.min(axis=0), values.max(axis=0)
        intervals[name] = Interval(low, high)
    return intervals
