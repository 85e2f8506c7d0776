"""What a strengthening study may contain. docs/solvers/strengthening.md is the guide to it."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from spansage.engine.errors import Fault
from spansage.engine.reading.models import Model
from spansage.engine.text import Text
from spansage.numerics.reliability.ageing import Assumption
from spansage.numerics.reliability.strengthening.evaluation import PlanTarget
from spansage.numerics.reliability.strengthening.planning import GeneticSearch
from spansage.numerics.reliability.strengthening.tendons import Tendon
from spansage.solvers.contract import Study
from spansage.solvers.quantities import Fraction, Length, Number, OneOrMany, Stress, within
from spansage.solvers.reliability.ageing.schema import AgeingStudy
from spansage.solvers.reliability.fields import Age

Weight = Annotated[Number, Field(ge=0.01, le=100)]


class TendonSpec(Model):
    """The position and steel of the external tendons."""

    height: Annotated[Length, within(-1, 5, "m", 1)] = Tendon.height
    stress: Annotated[Stress, within(100, 2000, "MPa", 1e6)] = Tendon.stress
    yield_stress: Annotated[Stress, within(200, 3000, "MPa", 1e6)] = Tendon.yield_stress
    modulus: Annotated[Stress, within(40, 250, "GPa", 1e9)] = Tendon.modulus


class WeightsSpec(Model):
    """The relative weights of the attributes of utility."""

    safety: Weight = 1.0
    prestress: Weight = 1.0
    balance: Weight = 1.0


class SearchSpec(Model):
    """The settings of the genetic algorithm."""

    population: int | None = Field(default=None, ge=10, le=500)
    generations: int | None = Field(default=None, ge=5, le=500)
    crossover: Fraction = GeneticSearch.crossover
    mutation: Fraction = GeneticSearch.mutation


class StrengtheningStudy(Study):
    """The safety and ageing studies of a bridge, and the age that it must reach."""

    safety: str
    ageing: str
    target_age: Age
    periods: Annotated[list[Age], OneOrMany] = Field(default=[], max_length=12)
    assumption: Assumption | None = None
    tendon: TendonSpec = TendonSpec()
    margin: Annotated[Number, Field(ge=0, le=10)] = PlanTarget.margin
    margin_deviation: Annotated[Number, Field(ge=0.01, le=5)] = PlanTarget.std
    weights: WeightsSpec = WeightsSpec()
    search: SearchSpec = SearchSpec()

    def faults(self, ageing: AgeingStudy) -> Iterator[Fault]:
        """Yield the faults of the ages and of the tendon."""
        age = ageing.latest_age
        if ageing.test_age < age:
            yield self.fault(
                Text(
                    f"a plan needs a test of the present age of {age:g}",
                    f"補強計画には、現在の橋齢{age:g}年での試験が必要です",
                ),
                "ageing",
            )
        if self.target_age <= age:
            yield self.fault(
                Text(
                    f"target_age must be beyond the present age of {age:g}",
                    f"目標橋齢（target_age）は、現在の橋齢{age:g}年より後としてください",
                ),
                "target_age",
            )
        if not all(age <= period < self.target_age for period in self.periods):
            message = Text(
                f"periods are ages from the present {age:g} until before target_age",
                f"補強時期（periods）は、現在の橋齢{age:g}年以上、目標橋齢未満としてください",
            )
            yield self.fault(message, "periods")
        if self.tendon.stress >= self.tendon.yield_stress:
            yield self.fault(
                Text(
                    "the tendon's stress must be below its yield_stress",
                    "外ケーブルの応力度（stress）は、降伏応力度（yield_stress）未満としてください",
                ),
                "tendon",
            )
