"""The `calibration` section: how likely teachers are to give a class. See docs/learning.md."""

from typing import Annotated

from pydantic import Field

from spansage.engine.reading.models import Sourced

# No weight is negative, so that a worse finding never lowers the probability.
Weight = Annotated[float, Field(ge=0, le=100)]


class Calibration(Sourced):
    """A logistic model of the probability that teachers give `severe_from` or a severer class."""

    severe_from: str = Field(description="The mildest class that counts as severe.")
    intercept: float = Field(ge=-100, le=100, description="The log odds before all else is added.")
    margin: Weight = Field(
        default=0,
        description="For each point by which the weakest link is under that class's line.",
    )
    amount: Weight = Field(default=0, description="For the amount of damage, on a log scale.")
    rules: dict[str, Weight] = Field(default={}, description="For each of these rules that fires.")
