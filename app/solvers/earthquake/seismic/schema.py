"""How a study describes the bridge system: its two directions, limits, interactions and costs."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from spansage.engine.errors import Fault
from spansage.engine.reading.models import Model, TextField
from spansage.engine.text import Text
from spansage.numerics.earthquake.damage.assessment import RepairTable
from spansage.numerics.earthquake.damage.demands import DIRECTIONS, NAMES_JA, Direction, Part
from spansage.solvers.contract import Study
from spansage.solvers.earthquake.fields import Amount, Bending, Factors, Pair, Size, Three
from spansage.solvers.earthquake.ground_motion.schema import MotionSpec
from spansage.solvers.earthquake.pier_response.schema import (
    AnalysisSpec,
    JacketSpec,
    PierBearingSpec,
    PierSpec,
)
from spansage.solvers.quantities import Fraction, Ratio, Seconds


class Limits(Model):
    """The responses at which states C, B and A begin."""

    moment: Three[Bending] | None = None
    displacement: Three[Size] | None = None
    restrainer: Three[Size] | None = None
    seat: Three[Size] | None = None


class SecondAnalysis(Model):
    """How the analysis to fit to differs. By default, the bearing breaks at its yield force."""

    histories: str | None = None
    bearing: PierBearingSpec | None = None
    jacket: JacketSpec | None = None


def _second_analysis(value: Any) -> Any:
    return {} if value is True or value == "yes" else value


class InteractionSpec(Model):
    """How damage to one part, or a measure, changes the damage to another."""

    when: Part | None = None
    affects: Part
    threshold: Ratio = Field(default=0.5, ge=0, lt=1)
    eases: Factors[Fraction] | None = None
    worsens: Factors[Annotated[Ratio, Field(ge=0, le=1000)]] | None = None
    paper: Literal["P-1", "P-2", "P-3"] | None = None
    measure: Literal["jacket", "fuse", "isolation"] | None = None
    fit: Annotated[SecondAnalysis, BeforeValidator(_second_analysis)] | None = None

    def faults(self) -> Iterator[Fault]:
        """Yield a fault unless the factors have just one complete source."""
        if [self.eases, self.worsens, self.paper, self.fit].count(None) != 3:
            yield self.fault(
                Text(
                    "an interaction needs just one of eases, worsens, paper and fit",
                    "相互影響には、eases、worsens、paper、fit のうち1つだけを指定してください",
                )
            )
        if self.measure and not self.paper:
            yield self.fault(
                Text(
                    "measure picks one of the paper's tables, so it needs paper",
                    "measure は論文の表を選ぶ指定のため、paper が必要です",
                ),
                "measure",
            )
        if self.paper and not (self.measure or self.when):
            yield self.fault(
                Text(
                    "the paper's factors need when or measure",
                    "論文の変更変数を用いるには、when または measure が必要です",
                ),
                "paper",
            )


class DirectionSpec(Model):
    """One direction. Its `pier`, `bearing` and each of `limits` replace the study's own."""

    motion: MotionSpec | None = None
    histories: str | None = None
    pier: PierSpec | None = None
    bearing: PierBearingSpec | None = None
    limits: Limits = Field(default_factory=Limits)
    seat_moves_with: Literal["ground", "pier"] | None = None
    strong_part: Pair[Annotated[Seconds, Field(ge=0)]] | None = None
    interactions: list[InteractionSpec] = Field(default=[], max_length=40)


class RepairSpec(Model):
    """The cost and the days of closure to repair one damage state."""

    cost: Amount
    days: Amount = 0


Repairs = dict[Literal["A", "B", "C"], RepairSpec]


class LossCosts(Model):
    """The costs of repair and of closure."""

    currency: TextField = Text()
    closure_per_day: Amount = 0
    repair: dict[Part, Repairs]

    def table(self, changed: dict[Part, Repairs] | None = None) -> RepairTable:
        """Return the cost and days of each repair, with those of `changed` parts replaced."""
        repairs = (self.repair | (changed or {})).items()
        return {part: {s: (r.cost, r.days) for s, r in states.items()} for part, states in repairs}


class SystemStudy(Study):
    """The bridge, as the `seismic` and `retrofit` studies describe it."""

    pier: PierSpec | None = None
    bearing: PierBearingSpec = Field(default_factory=PierBearingSpec)
    limits: Limits = Field(default_factory=Limits)
    transverse: DirectionSpec | None = None
    longitudinal: DirectionSpec | None = None
    judge_pier_by: Literal["both", "moment", "displacement"] = "both"
    analysis: AnalysisSpec = Field(default_factory=AnalysisSpec)
    costs: LossCosts | None = None

    @property
    def directions(self) -> dict[Direction, DirectionSpec]:
        """The directions that the study describes."""
        return {name: spec for name in DIRECTIONS if (spec := getattr(self, name))}

    def faults(self) -> Iterator[Fault]:
        """Yield what is missing or in conflict in each direction."""
        if not self.directions:
            yield self.fault(
                Text(
                    "describe the transverse or the longitudinal direction, or both",
                    "橋軸直角方向（transverse）と橋軸方向（longitudinal）の一方または両方を記述してください",
                )
            )
        for name, spec in self.directions.items():
            if (spec.motion is None) == (spec.histories is None):
                yield self.fault(
                    Text(
                        f"{name} needs either motion or histories",
                        f"{NAMES_JA[name]}には、"
                        "地震動（motion）か応答波形（histories）の一方が必要です",
                    ),
                    name,
                )
            elif spec.motion and not (spec.pier or self.pier):
                yield self.fault(
                    Text(
                        f"{name} has a motion, but no pier to shake",
                        f"{NAMES_JA[name]}には地震動がありますが、橋脚（pier）がありません",
                    ),
                    name,
                )
            yield from (spec.bearing or self.bearing).faults()
            for interaction in spec.interactions:
                yield from interaction.faults()


class SeismicStudy(SystemStudy):
    """A bridge, with or without a jacket."""

    jacket: JacketSpec | None = None

    def faults(self) -> Iterator[Fault]:
        """Yield the faults of the bridge and of its jacket."""
        yield from super().faults()
        for name, spec in self.directions.items() if self.jacket else ():
            if not (spec.pier or self.pier):
                yield self.fault(
                    Text(
                        f"{name} has no pier to put the jacket on",
                        f"{NAMES_JA[name]}には、巻き立てる橋脚（pier）がありません",
                    ),
                    "jacket",
                )
            for item in spec.interactions:
                if item.measure == "jacket":
                    yield item.fault(
                        Text(
                            "the jacket is analysed, so this would count it twice",
                            "巻立ての効果は解析に含まれるため、この指定では二重に計上されます",
                        )
                    )
