"""Field types that the planning studies share."""

from typing import Annotated

from pydantic import Field

from spansage.solvers.quantities import Number, Years, in_unit

MAX_YEARS = 500

Duration = Annotated[Years, Field(gt=0, le=MAX_YEARS)]
Age = Annotated[Years, Field(ge=0, le=MAX_YEARS)]
WholeYears = Annotated[int, Field(ge=1, le=MAX_YEARS), in_unit("year", bare="year")]
Cost = Annotated[Number, Field(ge=0, le=1e18)]
Rates = Annotated[
    list[Annotated[Number, Field(ge=1e-9, le=1000)]], Field(min_length=1, max_length=19)
]


def percent(probability: float) -> str:
    """Format a probability as a case file would give it."""
    return f"{100 * probability:.4g} %"
