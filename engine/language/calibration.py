"""The `calibration` section: how likely teachers are to give a class. See docs/learning.md."""

from typing import Annotated

from pydantic import Field

from spansage.engine.reading.models import Sourced

LogOdds = Annotated[float, Field(ge=-100, le=100)]
# It is never negative, so that a worse finding never lowers the probability.
Weight = Annotated[float, Field(ge=0, le=100)]


class ClassCalibration(Sourced):
    """A logistic model of the probability that teachers give `severe_from` or a severer class."""

    severe_from: str = Field(description="The mildest class that counts as severe.")
    intercept: LogOdds = Field(description="The log odds before all else is added.")
    margin: Weight = Field(
        default=0, description="For each point by which the weakest link is past that class's line."
    )
    rules: dict[str, Weight] = Field(default={}, description="For each of these rules that fires.")
    choices: dict[str, dict[str, LogOdds]] = Field(
        default={}, description="For a fact with choices: what each adds. The worst member counts."
    )
    numbers: dict[str, Annotated[list[tuple[float, LogOdds]], Field(min_length=2)]] = Field(
        default={}, description="For a numeric fact: [value, what it adds], joined by lines."
    )
