"""Field types that the earthquake studies share."""

from typing import Annotated, TypeVar

from pydantic import AfterValidator, Field

from spansage.engine.text import Text
from spansage.solvers.quantities import Force, Length, Moment, Number, OneOrMany, Ratio, Spring

Size = Annotated[Length, Field(ge=1e-4, le=500)]
Load = Annotated[Force, Field(ge=100, le=1e11)]
Bending = Annotated[Moment, Field(ge=100, le=1e13)]
Stiffness = Annotated[Spring, Field(ge=1e3, le=1e15)]
Gain = Annotated[Ratio, Field(ge=0.5, le=20)]
Amount = Annotated[Number, Field(ge=0, le=1e15)]


def _rising(values: list[float]) -> list[float]:
    if values != sorted(values):
        raise ValueError(
            Text("must run from the lowest to the highest", "小さい値から順に並べてください")
        )
    return values


T = TypeVar("T")
Pair = Annotated[list[T], Field(min_length=2, max_length=2), AfterValidator(_rising)]
Three = Annotated[list[T], Field(min_length=3, max_length=3), AfterValidator(_rising)]
Factors = Annotated[list[T], Field(min_length=1), OneOrMany]
