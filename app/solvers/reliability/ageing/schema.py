"""What an ageing study may contain. docs/solvers/ageing.md is the guide to it."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from spansage.engine.errors import Fault
from spansage.engine.reading.models import Model
from spansage.numerics.reliability.ageing import PACE_VARIATION, TEST_RISK
from spansage.numerics.reliability.curves import (
    BETA_LIMIT,
    Mode,
    carbonation_rate,
)
from spansage.numerics.reliability.updating import SLOWEST_PACE
from spansage.solvers.contract import Study
from spansage.solvers.quantities import Length, Ratio
from spansage.solvers.reliability.fields import (
    FASTEST_RATE,
    Age,
    BetaLimit,
    CarbonationRate,
    Interval,
)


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
