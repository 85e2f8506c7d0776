"""What a safety study may contain. docs/solvers/safety.md is the guide to it."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from spansage.engine.errors import Fault
from spansage.engine.reading.models import Model
from spansage.engine.text import Text
from spansage.numerics.reliability.capacity import Normal
from spansage.numerics.reliability.curves import BETA_LIMIT, Mode
from spansage.numerics.reliability.forces import STEPS
from spansage.solvers.contract import Study
from spansage.solvers.quantities import (
    Area,
    Force,
    Fraction,
    Name,
    Number,
    OneOrMany,
    Ratio,
    Stress,
    not_negative,
    within,
)
from spansage.solvers.reliability.fields import BetaLimit
from spansage.solvers.structure.deck.schema import DeckEntry
from spansage.solvers.structure.fields import BendingRigidity, Size, Station

MAX_COV = 0.6
WHOLE_GIRDER_KEYS = ("rigidity", "modulus", "stiffness_variation")


class _Scattered(Model):
    mean: float
    deviation: float

    @property
    def normal(self) -> Normal:
        return Normal(self.mean, self.deviation)


class ConcreteStrength(_Scattered):
    """The compressive strength of concrete."""

    mean: Annotated[Stress, within(2, 200, "MPa", 1e6)]
    deviation: Annotated[Stress, not_negative, within(0, 100, "MPa", 1e6)]


class SteelStrength(_Scattered):
    """The yield strength of the bars."""

    mean: Annotated[Stress, within(100, 2000, "MPa", 1e6)]
    deviation: Annotated[Stress, not_negative, within(0, 500, "MPa", 1e6)]


class Modulus(_Scattered):
    """The elastic modulus of concrete."""

    mean: Annotated[Stress, within(1, 100, "GPa", 1e9)]
    deviation: Annotated[Stress, not_negative, within(0, 50, "GPa", 1e9)]


class TruckWeight(_Scattered):
    """The weight of the truck."""

    mean: Annotated[Force, within(5, 5000, "kN", 1e3)]
    deviation: Annotated[Force, not_negative, within(0, 2000, "kN", 1e3)]


class ModelFactor(_Scattered):
    """The ratio of tested to computed capacity."""

    mean: Annotated[Number, Field(ge=0.1, le=10)]
    deviation: Annotated[Number, not_negative, Field(ge=0.01, le=10)]


Bars = Annotated[Area, within(0, 5000, "cm2", 1e-4)]


class GirderEntry(Model):
    """Values for all girders or the named ones, whole or in part. A later entry overrides."""

    name: Annotated[list[Name], OneOrMany] = []
    start: Station | None = Field(default=None, alias="from")
    end: Station | None = Field(default=None, alias="to")
    main_bars: Annotated[Bars, within(0.1, 5000, "cm2", 1e-4)] | None = None
    top_bars: Bars | None = None
    effective_depth: Size | None = None
    stirrups: Bars | None = None
    stirrup_spacing: Annotated[Size, within(2, 200, "cm", 0.01)] | None = None
    steel_strength: SteelStrength | None = None
    concrete_strength: ConcreteStrength | None = None
    depth: Size | None = None
    web_width: Size | None = None
    flange_width: Size | None = None
    flange_thickness: Size | None = None
    rigidity: BendingRigidity | None = None
    modulus: Modulus | None = None
    stiffness_variation: Annotated[Ratio, not_negative, Field(le=MAX_COV)] | None = None

    @property
    def is_stretch(self) -> bool:
        """Whether the entry is for only part of the length."""
        return self.start is not None or self.end is not None

    def covers(self, girder: str) -> bool:
        """Return whether the entry applies to a girder."""
        return not self.name or girder in self.name

    def faults(self, length: float) -> Iterator[Fault]:
        """Yield the faults of the stretch, on a deck of this length."""
        end = length if self.end is None else self.end
        if not (self.start or 0) < end <= length + 1e-6:
            yield self.fault(
                Text(
                    f"from and to must run forwards, within the deck's {length:g} m",
                    f"from と to は、橋長 {length:g} m の範囲内で from < to としてください",
                )
            )
        for key in WHOLE_GIRDER_KEYS:
            if self.is_stretch and getattr(self, key) is not None:
                yield self.fault(
                    Text(
                        f"{key} is of a whole girder; for a stretch, use a deck zone",
                        f"{key} は主桁全体の値です。区間の値は deck の zones で指定します",
                    ),
                    key,
                )


class SafetyStudy(Study):
    """A deck or its identification, its reinforcement and its loads."""

    deck: DeckEntry | None = None
    identification: str | None = None
    girders: Annotated[list[GirderEntry], OneOrMany] = Field(min_length=1, max_length=300)
    truck: TruckWeight | None = None
    impact: Fraction = 0.0
    model_factor: dict[Mode, ModelFactor] = {}
    stiffness_correlation: Fraction = 0.0
    bearing_restraint: bool = False
    beta_limit: BetaLimit = BETA_LIMIT
    steps: int = Field(default=STEPS, ge=7, le=100)
    samples: int | None = Field(default=None, ge=100, le=20_000)
