"""How a study describes the measures to compare, and the motions for their fragility curves."""

from collections.abc import Iterator
from typing import Literal

from pydantic import Field

from spansage.engine.errors import Fault
from spansage.engine.reading.models import Model
from spansage.numerics.units import GAL
from spansage.solvers.earthquake.fields import Amount
from spansage.solvers.earthquake.ground_motion.schema import MotionSpec, Peak
from spansage.solvers.earthquake.pier_response.schema import BearingSpec, JacketSpec
from spansage.solvers.earthquake.seismic.schema import (
    DIRECTIONS,
    Direction,
    DirectionSpec,
    Repairs,
    SystemStudy,
)
from spansage.solvers.quantities import Share

MAX_FRAGILITY_POINTS = 200  # peaks times motions
_PEAKS = [gal * GAL for gal in (100, 200, 300, 400, 500, 600, 800, 1000, 1200)]


class Measure(Model):
    """`repair` stands in for the study's figures for the part that the measure changes."""

    cost: Amount | None = None
    directions: list[Direction] = Field(default=list(DIRECTIONS), min_length=1)
    repair: Repairs | None = None


class Jacket(Measure, JacketSpec):
    pass


class Fuse(Measure, BearingSpec):
    type: Literal["fuse"] = "fuse"


class Isolation(Measure, BearingSpec):
    type: Literal["isolation"] = "isolation"


class Measures(Model):
    jacket: Jacket | None = None
    fuse: Fuse | None = None
    isolation: Isolation | None = None

    @property
    def given(self) -> dict[str, Measure]:
        return {name: measure for name, measure in self if measure}


class Fragility(Model):
    """Without `motions`, the study's own are scaled together."""

    peaks: list[Peak] = _PEAKS
    motions: list[MotionSpec] = []


class RetrofitStudy(SystemStudy):
    measures: Measures
    fragility: Fragility = Field(default_factory=Fragility)
    event_probability: Share = 1
    acceptable_probability: Share = 1

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if not self.measures.given:
            yield self.fault("give at least one of jacket, fuse and isolation", "measures")
        for name, measure in self.measures.given.items():
            if self.costs and measure.cost is None:
                yield measure.fault(f"{name} needs its cost, since the study has costs")
            if not set(measure.directions) & set(self.directions):
                yield measure.fault(f"{name} acts in no direction that is studied", "directions")
        for spec in self.directions.values():
            yield from self._faults_of_comparing(spec)
        if len(self.fragility.peaks) * len(self.fragility.motions or [0]) > MAX_FRAGILITY_POINTS:
            limit = f"peaks times motions may be {MAX_FRAGILITY_POINTS} at most"
            yield self.fault(limit, "fragility")

    def _faults_of_comparing(self, spec: DirectionSpec) -> Iterator[Fault]:
        """What holds only for the bridge as it is cannot be carried over to a retrofit."""
        afresh = "each retrofit is analysed afresh; use the seismic solver for histories"
        if spec.histories:
            yield spec.fault(afresh, "histories")
        for item in spec.interactions:
            if item.fit and item.fit.histories:
                yield item.fault(afresh, "fit")
            if item.measure or (item.fit and item.fit.jacket):
                yield item.fault(
                    "each retrofit is analysed, so this would count it twice", "measure"
                )
        for limits in (self.limits, spec.limits):
            if self.measures.jacket and (limits.moment or limits.displacement):
                yield limits.fault("with a jacket, the pier's limits must come from its column")
