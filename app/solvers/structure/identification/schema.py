"""How an identification study is written."""

from typing import Annotated, Literal

from pydantic import Field

from spansage.engine.reading.models import Model
from spansage.numerics.structure.identification.measurements import MEASURES, Errors, Measure
from spansage.numerics.structure.identification.unknowns import BearingGroups, Member
from spansage.solvers.quantities import (
    Frequency,
    Length,
    Name,
    Number,
    OneOrMany,
    Ratio,
    Speed,
    Stress,
    in_unit,
)
from spansage.solvers.structure.deck.model import DeckStudy
from spansage.solvers.structure.deck.positions import Gauges, LoadingSpec
from spansage.solvers.structure.fields import BendingRigidity, Modulus

Phase = Annotated[float, in_unit("rad"), Field(ge=-7, le=7)]
Error = Annotated[Ratio, Field(ge=1e-4, le=1)]
Deviation = Annotated[Stress, Field(ge=0, le=1e11)]

_DEFAULT = Errors()


class ModeSpec(Model):
    """A measured mode. `parked` is the load that stood on the deck during the test."""

    frequency: Annotated[Frequency, Field(ge=0.05, le=2000)]
    damping: Annotated[Ratio, Field(ge=1e-4, le=0.5)] | None = None
    shape: dict[Name, Annotated[Number, Field(ge=-1e9, le=1e9)]] = {}
    phase: dict[Name, Phase] = {}
    order: int | None = Field(default=None, ge=1, le=30)
    parked: LoadingSpec | None = None


class LoadTestSpec(LoadingSpec):
    """A load case, and the deflections measured under it."""

    deflections: dict[Name, Annotated[Length, Field(ge=-1, le=1)]] = Field(min_length=1)


class CoresSpec(Model):
    """The tests on one girder's cores. Each is one mean, or a list of specimens."""

    strength: Annotated[list[Annotated[Stress, Field(ge=1e6, le=2e8)]], OneOrMany] = []
    strength_deviation: Deviation | None = None
    modulus: Annotated[list[Modulus], OneOrMany] = []
    modulus_deviation: Deviation | None = None
    pulse_velocity: Annotated[list[Annotated[Speed, Field(ge=1500, le=5500)]], OneOrMany] = []
    effective_section: Annotated[Ratio, Field(ge=0.05, le=1.5)] = 1.0


class StartSpec(Model):
    """The rigidities from which the search starts, by member name."""

    girders: dict[Name, BendingRigidity] = {}
    cross_beams: dict[Name, BendingRigidity] = {}


class ErrorsSpec(Model):
    """Standard deviations, which should cover model error as well as instrument error."""

    frequency: Error = _DEFAULT.frequency
    shape: Error = _DEFAULT.shape
    damping: Error = _DEFAULT.damping
    phase: Annotated[Phase, Field(ge=1e-5)] = _DEFAULT.phase
    deflection: Error = _DEFAULT.deflection
    mass: Annotated[Ratio, Field(ge=0, le=0.5)] = 0.05
    cores: Error = 0.2  # what cores cannot see in any girder, cracking above all
    weights: Literal["per_gauge", "per_set"] = "per_gauge"


class IdentificationStudy(DeckStudy):
    """A deck, its field tests, and what to identify from them."""

    gauges: Gauges = {}
    modes: list[ModeSpec] = Field(default=[], max_length=30)
    modes_from: str | None = None
    load_tests: list[LoadTestSpec] = Field(default=[], max_length=50)
    cores: dict[Name, CoresSpec] = {}
    start: StartSpec = StartSpec()
    identify: Annotated[list[Member], OneOrMany] = []
    bearings: BearingGroups = "together"
    use: Annotated[list[Measure], OneOrMany] = list(MEASURES)
    errors: ErrorsSpec = ErrorsSpec()
    damping_rise: Annotated[Ratio, Field(ge=0, le=0.45)] = 0.0
