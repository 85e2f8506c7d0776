"""What an ageing study may contain. docs/solvers/ageing.md is the guide to it."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from spansage.engine.errors import Fault
from spansage.engine.reading.models import Model
from spansage.engine.text import Text
from spansage.numerics.reliability.ageing import DECAY_COV, TEST_RISK
from spansage.numerics.reliability.curves import BETA_LIMIT, Mode, carbonation_rate
from spansage.numerics.reliability.updating import MIN_DECAY_RATIO
from spansage.solvers.contract import Study
from spansage.solvers.quantities import Length, Ratio
from spansage.solvers.reliability.fields import (
    MAX_CARBONATION_RATE,
    Age,
    BetaLimit,
    CarbonationRate,
    NumberRange,
)


class BridgeKind(Model):
    """The type of bridge, used only to say whether the reference curves cover it."""

    span: Annotated[Length, Field(gt=0)] | None = None
    simply_supported: bool = True
    rc_t_girder: bool = True
    cross_beams: bool = True
    edge_girder: bool = True


class Verification(Model):
    """The result of a verification test."""

    age: Age | None = None
    beta: dict[Mode, NumberRange] = {}
    decay_ratio: dict[Mode, NumberRange] = {}
    safety: str | None = None


class AgeingStudy(Study):
    """A girder's age and carbonation, and any test of it."""

    age: Age
    carbonation_rate: CarbonationRate | None = None
    carbonation_depth: Annotated[Length, Field(ge=0)] | None = None
    bridge: BridgeKind = BridgeKind()
    beta_limit: BetaLimit = BETA_LIMIT
    decay_variation: Annotated[Ratio, Field(ge=0.01, le=1)] = DECAY_COV
    test_risk: Annotated[Ratio, Field(ge=0.001, le=0.5)] = TEST_RISK
    test: Verification | None = None
    reference: str | None = None

    @property
    def rate(self) -> float:
        """The carbonation rate in cm/√year, as given or from the depth."""
        if self.carbonation_depth is None:
            return self.carbonation_rate or 0.0
        return float(carbonation_rate(self.carbonation_depth, self.age))

    @property
    def test_age(self) -> float:
        """The age at the test, which by default is `age`."""
        return (self.test and self.test.age) or self.age

    @property
    def latest_age(self) -> float:
        """The age that the updated life is counted from."""
        return max(self.age, self.test_age)

    def faults(self) -> Iterator[Fault]:
        """Yield the faults of the carbonation and of the test."""
        if (self.carbonation_rate is None) == (self.carbonation_depth is None):
            yield self.fault(
                Text(
                    "give carbonation_depth or carbonation_rate, and not both",
                    "中性化深さ（carbonation_depth）か中性化速度係数（carbonation_rate）の一方を指定してください",
                )
            )
        elif self.rate > MAX_CARBONATION_RATE:
            key = "carbonation_depth" if self.carbonation_rate is None else "carbonation_rate"
            yield self.fault(
                Text(
                    f"a carbonation rate of {self.rate:.3g} cm/√year is beyond any concrete; "
                    'check the unit (a bare rate is in cm/√year; "5.4 mm/√year" is also read)',
                    f"中性化速度係数 {self.rate:.3g} cm/√年は過大です。"
                    "単位を確認してください（単位がなければ cm/√年とみなします。"
                    "「5.4 mm/√年」とも書けます）",
                ),
                key,
            )
        if (test := self.test) and sum(map(bool, (test.beta, test.decay_ratio, test.safety))) != 1:
            yield self.fault(
                Text(
                    "the test needs exactly one of beta, decay_ratio and safety",
                    "試験（test）には、beta、decay_ratio、safety のうち1つだけを指定してください",
                ),
                "test",
            )
        if test and any(low < MIN_DECAY_RATIO for low, _ in test.decay_ratio.values()):
            message = Text(
                f"a decay_ratio under {MIN_DECAY_RATIO} is not relied on; give the measured beta",
                f"{MIN_DECAY_RATIO}未満の decay_ratio は信頼できません。"
                "測定したβ（beta）を指定してください",
            )
            yield test.fault(message, "decay_ratio")
