"""What an ageing study may contain. docs/solvers/ageing.md is the guide to it."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np
from pydantic import Field

from spansage.engine.errors import Fault, InputError, Place, raise_faults
from spansage.engine.reading.models import Model
from spansage.numerics.reliability.ageing import PACE_VARIATION, TEST_RISK
from spansage.numerics.reliability.curves import (
    BETA_LIMIT,
    MODES,
    MORIKAWA,
    Array,
    Curves,
    Mode,
    carbonation_rate,
)
from spansage.numerics.reliability.updating import SLOWEST_PACE
from spansage.solvers.contract import Study
from spansage.solvers.files import StudyFiles
from spansage.solvers.quantities import Length, Ratio
from spansage.solvers.reliability.fields import (
    FASTEST_RATE,
    OLDEST_AGE,
    Age,
    BetaLimit,
    CarbonationRate,
    Interval,
)

# The columns of an owner's table: their headers, unit and limits.
_COLUMNS = {
    "age": (("age", "橋齢"), "year", (1, OLDEST_AGE)),
    "bending": (("bending_beta", "曲げβ"), None, (0.01, 20)),
    "shear": (("shear_beta", "せん断β"), None, (0.01, 20)),
    "depth": (("carbonation_depth", "中性化深さ"), "mm", (0.1, 300)),
}


class BridgeKind(Model):
    """Used only to say whether the reference curves cover this girder."""

    span: Annotated[Length, Field(gt=0)] | None = None
    simply_supported: bool = True
    rc_t_girder: bool = True
    cross_beams: bool = True
    edge_girder: bool = True


class Verification(Model):
    age: Age | None = None
    beta: dict[Mode, Interval] = {}
    decay_ratio: dict[Mode, Interval] = {}
    safety: str | None = None


class AgeingStudy(Study):
    age: Age
    carbonation_rate: CarbonationRate | None = None
    carbonation_depth: Annotated[Length, Field(ge=0)] | None = None
    bridge: BridgeKind = BridgeKind()
    beta_limit: BetaLimit = BETA_LIMIT
    decay_variation: Annotated[Ratio, Field(ge=0.01, le=1)] = PACE_VARIATION
    test_risk: Annotated[Ratio, Field(ge=0.001, le=0.5)] = TEST_RISK
    test: Verification | None = None
    reference: str | None = None

    @property
    def rate(self) -> float:
        if self.carbonation_depth is None:
            return self.carbonation_rate or 0.0
        return float(carbonation_rate(self.carbonation_depth, self.age))

    @property
    def test_age(self) -> float:
        return (self.test and self.test.age) or self.age

    @property
    def latest_age(self) -> float:
        """The age that the updated life is counted from."""
        return max(self.age, self.test_age)

    def faults(self) -> Iterator[Fault]:
        if (self.carbonation_rate is None) == (self.carbonation_depth is None):
            yield self.fault("give carbonation_depth or carbonation_rate, and not both")
        elif self.rate > FASTEST_RATE:
            yield self.fault(
                f"a carbonation rate of {self.rate:.3g} cm/√year is beyond any concrete; check the "
                'unit (a bare rate is in cm/√year; "5.4 mm/√year" is also read)',
                "carbonation_depth" if self.carbonation_rate is None else "carbonation_rate",
            )
        if (test := self.test) and sum(map(bool, (test.beta, test.decay_ratio, test.safety))) != 1:
            yield self.fault("the test needs exactly one of beta, decay_ratio and safety", "test")
        if test and any(low < SLOWEST_PACE for low, _ in test.decay_ratio.values()):
            message = f"a decay_ratio under {SLOWEST_PACE} is not relied on; give the measured beta"
            yield test.fault(message, "decay_ratio")


def reference_curves(study: AgeingStudy, files: StudyFiles) -> Curves:
    """The thesis's curves, with each that the owner's table has a column for refitted."""
    if study.reference is None:
        return MORIKAWA
    columns = _read_reference(study.reference, study.place("reference"), files)
    curves, ages = MORIKAWA, columns.pop("age")
    for name, values in columns.items():
        known = ~np.isnan(values)
        if name in MODES:
            curves = curves.with_safety(name, ages[known], values[known])
        else:
            rates = carbonation_rate(values[known] / 1000, ages[known])
            curves = curves.with_carbonation(ages[known], rates)
    return curves


def _read_reference(name: str, place: Place | None, files: StudyFiles) -> dict[str, Array]:
    from spansage.tables.reader import read_table  # polars is slow to load

    headers = [header for names, _, _ in _COLUMNS.values() for header in names]
    table = read_table(files.find(name, place), expected=headers)
    columns, faults = {}, []
    for key, (names, unit, (low, high)) in _COLUMNS.items():
        if column := table.require(*names) if key == "age" else table.find(*names):
            values = columns[key] = table.numbers(column, unit, blanks=key != "age")
            outside = np.flatnonzero((values < low) | (values > high)).tolist()
            faults += [table.fault(i, column, f"must lie from {low} to {high}") for i in outside]
    raise_faults(faults)
    if not columns.keys() & set(MODES):
        raise InputError('there is no column "bending_beta" or "shear_beta"', Place(table.file))
    return columns
