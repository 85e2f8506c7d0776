"""How a study describes the measures to compare, and the motions for their fragility curves."""

from collections.abc import Iterator
from typing import Literal

from pydantic import Field

from spansage.engine.errors import Fault
from spansage.engine.reading.models import Model
from spansage.engine.text import Text
from spansage.numerics.earthquake.damage.demands import DIRECTIONS, Direction
from spansage.numerics.units import GAL
from spansage.solvers.earthquake.fields import Amount
from spansage.solvers.earthquake.ground_motion.schema import MotionSpec, Peak
from spansage.solvers.earthquake.pier_response.schema import JacketSpec, PierBearingSpec
from spansage.solvers.earthquake.seismic.schema import DirectionSpec, Repairs, SystemStudy
from spansage.solvers.quantities import Fraction

MAX_FRAGILITY_POINTS = 200  # peaks times motions
_PEAKS = [gal * GAL for gal in (100, 200, 300, 400, 500, 600, 800, 1000, 1200)]


class Measure(Model):
    """A retrofit measure. `repair` replaces the study's figures for the part that it changes."""

    cost: Amount | None = None
    directions: list[Direction] = Field(default=list(DIRECTIONS), min_length=1)
    repair: Repairs | None = None


class Jacket(Measure, JacketSpec):
    """A jacket round the column."""


class Fuse(Measure, PierBearingSpec):
    """A bearing that is designed to break, and then slides."""

    type: Literal["fuse"] = "fuse"


class Isolation(Measure, PierBearingSpec):
    """An isolation bearing."""

    type: Literal["isolation"] = "isolation"


class Measures(Model):
    """The measures to compare."""

    jacket: Jacket | None = None
    fuse: Fuse | None = None
    isolation: Isolation | None = None

    @property
    def given(self) -> dict[str, Measure]:
        """The measures that the study describes, by name."""
        return {name: measure for name, measure in self if measure}


class Fragility(Model):
    """The points of the fragility curves. Without `motions`, the study's own are scaled."""

    peaks: list[Peak] = _PEAKS
    motions: list[MotionSpec] = []


class RetrofitStudy(SystemStudy):
    """A bridge, and the retrofits to compare for it."""

    measures: Measures
    fragility: Fragility = Field(default_factory=Fragility)
    event_probability: Fraction = 1
    acceptable_probability: Fraction = 1

    def faults(self) -> Iterator[Fault]:
        """Yield everything that prevents a fair comparison."""
        yield from super().faults()
        if not self.measures.given:
            yield self.fault(
                Text(
                    "give at least one of jacket, fuse and isolation",
                    "巻立て（jacket）、ヒューズ支承（fuse）、"
                    "免震支承（isolation）のうち1つ以上を指定してください",
                ),
                "measures",
            )
        for name, measure in self.measures.given.items():
            if self.costs and measure.cost is None:
                yield measure.fault(
                    Text(
                        f"{name} needs its cost, since the study has costs",
                        f"費用（costs）を指定した場合は、{name} にも対策費（cost）が必要です",
                    )
                )
            if not set(measure.directions) & set(self.directions):
                yield measure.fault(
                    Text(
                        f"{name} acts in no direction that is studied",
                        f"{name} は、検討するどの方向にも作用しません",
                    ),
                    "directions",
                )
        for spec in self.directions.values():
            yield from self._faults_of_comparing(spec)
        if len(self.fragility.peaks) * len(self.fragility.motions or [0]) > MAX_FRAGILITY_POINTS:
            limit = Text(
                f"peaks times motions may be {MAX_FRAGILITY_POINTS} at most",
                f"peaks の数と motions の数の積は{MAX_FRAGILITY_POINTS}以下としてください",
            )
            yield self.fault(limit, "fragility")

    def _faults_of_comparing(self, spec: DirectionSpec) -> Iterator[Fault]:
        """Yield inputs that hold only for the bridge as it is, and not after a retrofit."""
        afresh = Text(
            "each retrofit is analysed afresh; use the seismic solver for histories",
            "対策ごとに応答を解析するため、応答波形（histories）は使えません。"
            "solver: seismic を用いてください",
        )
        if spec.histories:
            yield spec.fault(afresh, "histories")
        for item in spec.interactions:
            if item.fit and item.fit.histories:
                yield item.fault(afresh, "fit")
            if item.measure or (item.fit and item.fit.jacket):
                yield item.fault(
                    Text(
                        "each retrofit is analysed, so this would count it twice",
                        "対策の効果は解析に含まれるため、この指定では二重に計上されます",
                    ),
                    "measure",
                )
        for limits in (self.limits, spec.limits):
            if self.measures.jacket and (limits.moment or limits.displacement):
                yield limits.fault(
                    Text(
                        "with a jacket, the pier's limits must come from its column",
                        "巻立てを検討する場合、"
                        "橋脚の境界値は柱の骨格曲線（column）から求める必要があります",
                    )
                )
