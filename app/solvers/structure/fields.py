"""Field types that the structural studies share."""

from typing import Annotated

from pydantic import Field

from spansage.solvers.quantities import Force, Length, Ratio, Rigidity, Stress, in_unit

Size = Annotated[Length, Field(ge=0.001, le=1000)]
Station = Annotated[Length, Field(ge=0, le=10_000)]
Offset = Annotated[Length, Field(ge=-1000, le=1000)]
Modulus = Annotated[Stress, Field(ge=1e8, le=1e12)]
BendingRigidity = Annotated[Rigidity, Field(ge=1, le=1e15)]
Weight = Annotated[Force, Field(gt=0, le=1e9)]
LineLoad = Annotated[float, in_unit("N/m"), Field(ge=0, le=1e8)]
Damping = Annotated[Ratio, Field(ge=0, le=0.5)]
