"""How a study describes the bridge system: its two directions, limits, interactions and costs."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from spansage.engine.errors import Fault
from spansage.engine.reading.models import Model, TextField
from spansage.engine.text import Text
from spansage.solvers.contract import Study
from spansage.solvers.earthquake.fields import Amount, Bending, Factors, Pair, Size, Three
from spansage.solvers.earthquake.ground_motion.schema import MotionSpec
from spansage.solvers.earthquake.pier_response.schema import (
    AnalysisSpec,
    BearingSpec,
    JacketSpec,
    PierSpec,
)
from spansage.solvers.quantities import Ratio, Seconds, Share

Direction = Literal["transverse", "longitudinal"]
Part = Literal["pier", "bearing", "restrainer", "seat"]
DIRECTIONS: tuple[Direction, ...] = ("transverse", "longitudinal")


class Limits(Model):
    """Where states C, B and A begin."""

    moment: Three[Bending] | None = None
    displacement: Three[Size] | None = None
    restrainer: Three[Size] | None = None
    seat: Three[Size] | None = None


class SecondAnalysis(Model):
    """What differs from the first. With nothing, the bearing breaks at its yield force."""

    histories: str | None = None
    bearing: BearingSpec | None = None
    jacket: JacketSpec | None = None


def _second_analysis(value: Any) -> Any:
    return {} if value is True or value == "yes" else value


class InteractionSpec(Model):
    when: Part | None = None
    affects: Part
    threshold: Ratio = Field(default=0.5, ge=0, lt=1)
    eases: Factors[Share] | None = None
    worsens: Factors[Annotated[Ratio, Field(ge=0, le=1000)]] | None = None
    paper: Literal["P-1", "P-2", "P-3"] | None = None
    measure: Literal["jacket", "fuse", "isolation"] | None = None
    fit: Annotated[SecondAnalysis, BeforeValidator(_second_analysis)] | None = None

    def faults(self) -> Iterator[Fault]:
        if [self.eases, self.worsens, self.paper, self.fit].count(None) != 3:
            yield self.fault("an interaction needs just one of eases, worsens, paper and fit")
        if self.measure and not self.paper:
            yield self.fault(
                "measure picks one of the paper's tables, so it needs paper", "measure"
            )
        if self.paper and not (self.measure or self.when):
            yield self.fault("the paper's factors need when or measure", "paper")


class DirectionSpec(Model):
    """`pier`, `bearing` and each of `limits` stand in for the study's own."""

    motion: MotionSpec | None = None
    histories: str | None = None
    pier: PierSpec | None = None
    bearing: BearingSpec | None = None
    limits: Limits = Field(default_factory=Limits)
    seat_moves_with: Literal["ground", "pier"] | None = None
    strong_part: Pair[Annotated[Seconds, Field(ge=0)]] | None = None
    interactions: list[InteractionSpec] = Field(default=[], max_length=40)


class Repair(Model):
    cost: Amount
    days: Amount = 0


Repairs = dict[Literal["A", "B", "C"], Repair]


class Costs(Model):
    currency: TextField = Text()
    closure_per_day: Amount = 0
    repair: dict[Part, Repairs]


class SystemStudy(Study):
    pier: PierSpec | None = None
    bearing: BearingSpec = Field(default_factory=BearingSpec)
    limits: Limits = Field(default_factory=Limits)
    transverse: DirectionSpec | None = None
    longitudinal: DirectionSpec | None = None
    judge_pier_by: Literal["both", "moment", "displacement"] = "both"
    analysis: AnalysisSpec = Field(default_factory=AnalysisSpec)
    costs: Costs | None = None

    @property
    def directions(self) -> dict[Direction, DirectionSpec]:
        return {name: spec for name in DIRECTIONS if (spec := getattr(self, name))}

    def faults(self) -> Iterator[Fault]:
        if not self.directions:
            yield self.fault("describe the transverse or the longitudinal direction, or both")
        for name, spec in self.directions.items():
            if (spec.motion is None) == (spec.histories is None):
                yield self.fault(f"{name} needs either motion or histories", name)
            elif spec.motion and not (spec.pier or self.pier):
                yield self.fault(f"{name} has a motion, but no pier to shake", name)
            yield from (spec.bearing or self.bearing).faults()
            for interaction in spec.interactions:
                yield from interaction.faults()
