"""How a study describes a pier, its bearing and a jacket, and the model that these make."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from spansage.engine.errors import Fault, InputError, error_text, raise_faults
from spansage.engine.reading.models import Model
from spansage.engine.text import Text
from spansage.numerics.earthquake.response import column as sections
from spansage.numerics.earthquake.response.bearing import PierBearing
from spansage.numerics.earthquake.response.newmark import NewmarkSettings
from spansage.numerics.earthquake.response.pier import Pier
from spansage.numerics.earthquake.response.springs import Takeda
from spansage.numerics.errors import SolverError
from spansage.numerics.units import GRAVITY
from spansage.solvers.earthquake.fields import Bending, Gain, Load, Size, Stiffness
from spansage.solvers.quantities import (
    Force,
    Fraction,
    Length,
    Number,
    RotationalSpring,
    Seconds,
    in_unit,
)

CONCRETE_WEIGHT = 24_500.0  # N/m³, reinforced


# For each type of bearing: the keys that it needs, and those that it may have.
_BEARING_KEYS = {
    "fixed": ((), ("stiffness", "allowable_force", "yield_force", "friction")),
    "fuse": (("breaking_force",), ("stiffness", "allowable_force", "friction")),
    "isolation": (
        ("stiffness", "yield_force", "post_yield_stiffness"),
        ("allowable_displacement", "ultimate_displacement"),
    ),
}
# The keys of a pier that its model takes as they are.
_UNCHANGED_KEYS = {"height", "cap_depth", "deck_rise", "footing_depth", "footing_width"}
_UNCHANGED_KEYS |= {"sway_spring", "rocking_spring", "column_damping", "foundation_damping"}
_RISING_PAIRS = (
    ("allowable_force", "yield_force"),
    ("allowable_force", "breaking_force"),
    ("allowable_displacement", "ultimate_displacement"),
    ("post_yield_stiffness", "stiffness"),
)


class SkeletonPoint(Model):
    """The base moment, with the section's curvature or the displacement of the pier top."""

    moment: Bending
    curvature: Annotated[float, in_unit("1/m", bare="1/m"), Field(ge=1e-9, le=10)] | None = None
    displacement: Size | None = None


class ColumnSpec(Model):
    """The trilinear skeleton curve of a column."""

    cracking: SkeletonPoint
    yielding: SkeletonPoint = Field(alias="yield")
    ultimate: SkeletonPoint
    hinge_length: Size | None = None
    unloading_exponent: Fraction = 0.4


class PierSpec(Model):
    """The sizes, weights, foundation springs and column of a pier."""

    height: Size
    diameter: Size
    cap_depth: Length = Field(ge=0, le=50)
    deck_rise: Length = Field(default=0, ge=0, le=50)
    footing_depth: Size
    footing_width: Size
    deck_weight: Load
    cap_weight: Force = Field(ge=0, le=1e11)
    column_weight: Load | None = None
    footing_weight: Load
    sway_spring: Stiffness
    rocking_spring: RotationalSpring = Field(ge=1e3, le=1e17)
    column: ColumnSpec
    column_damping: Fraction = 0.02
    foundation_damping: Fraction = 0.20


class PierBearingSpec(Model):
    """A fixed, fuse or isolation bearing."""

    type: Literal["fixed", "fuse", "isolation"] = "fixed"
    stiffness: Stiffness | None = None
    allowable_force: Load | None = None
    yield_force: Load | None = None
    breaking_force: Load | None = None
    friction: Fraction = 0.1
    post_yield_stiffness: Stiffness | None = None
    allowable_displacement: Size | None = None
    ultimate_displacement: Size | None = None

    def faults(self) -> Iterator[Fault]:
        """Yield the keys that are missing, out of place or out of order for this type."""
        needed, optional = _BEARING_KEYS[self.type]
        for key in needed:
            if getattr(self, key) is None:
                yield self.fault(
                    Text(
                        f"a bearing of type {self.type} needs {key}",
                        f"種類が {self.type} の支承には {key} が必要です",
                    )
                )
        for key in self.model_fields_set & set(PierBearingSpec.model_fields):
            if key not in (*needed, *optional, "type"):
                yield self.fault(
                    Text(
                        f"{key} does not apply to a bearing of type {self.type}",
                        f"{key} は、種類が {self.type} の支承には指定できません",
                    ),
                    key,
                )
        for lower, upper in _RISING_PAIRS:
            if (getattr(self, lower) or 0) > (getattr(self, upper) or math.inf):
                yield self.fault(
                    Text(
                        f"{lower} must not exceed {upper}", f"{lower} は {upper} 以下としてください"
                    ),
                    lower,
                )

    def properties(self, deck_weight: float) -> PierBearing:
        """Return the bearing as `numerics` takes it."""
        given = self.model_dump(include=set(PierBearingSpec.model_fields) - {"friction"})
        return PierBearing(friction_force=self.friction * deck_weight, **given)


class JacketSpec(Model):
    """The jacketed `column` in full, or what the jacket multiplies the old one by."""

    column: ColumnSpec | None = None
    strength: Gain = 1
    stiffness: Gain = 1
    ductility: Gain = 1

    def faults(self) -> Iterator[Fault]:
        """Yield a fault unless just one of the two forms is given."""
        has_ratios = self.model_fields_set & {"strength", "stiffness", "ductility"}
        if bool(has_ratios) == bool(self.column):
            yield self.fault(
                Text(
                    "a jacket needs either column, or strength, stiffness or ductility",
                    "巻立てには、柱の骨格曲線（column）か、倍率（strength、stiffness、"
                    "ductility）の一方を指定してください",
                )
            )


class AnalysisSpec(Model):
    """The settings of the time integration."""

    time_step: Seconds = Field(default=NewmarkSettings.time_step, ge=1e-5, le=0.02)
    tolerance: Number = Field(default=NewmarkSettings.tolerance, gt=0, le=1e-3)
    iterations: int = Field(default=NewmarkSettings.iterations, ge=1, le=200)

    @property
    def settings(self) -> NewmarkSettings:
        """The settings as `numerics` takes them."""
        return NewmarkSettings(**self.model_dump())


def build_pier(spec: PierSpec, bearing: PierBearingSpec, jacket: JacketSpec | None = None) -> Pier:
    """Check a pier with its bearing and jacket, and return its model."""
    raise_faults([*bearing.faults(), *(jacket.faults() if jacket else ())])
    column = _column(spec, jacket.column if jacket and jacket.column else spec.column)
    if jacket:
        column = sections.jacketed(column, jacket.strength, jacket.stiffness, jacket.ductility)
        _check([column.cracking, column.yielding, column.ultimate], jacket)
    round_column = CONCRETE_WEIGHT * math.pi / 4 * spec.diameter**2 * spec.height
    return Pier(
        **spec.model_dump(include=_UNCHANGED_KEYS),
        deck_mass=spec.deck_weight / GRAVITY,
        cap_mass=spec.cap_weight / GRAVITY,
        column_mass=(spec.column_weight or round_column) / GRAVITY,
        footing_mass=spec.footing_weight / GRAVITY,
        column=column,
        bearing=bearing.properties(spec.deck_weight).spring(spec.deck_weight / GRAVITY),
    )


def _column(pier: PierSpec, spec: ColumnSpec) -> Takeda:
    given = (spec.cracking, spec.yielding, spec.ultimate)
    top = pier.height + pier.cap_depth
    section = [(point.curvature, point.moment) for point in given if point.curvature]
    points = [(point.displacement / top, point.moment) for point in given if point.displacement]
    if sorted([len(section), len(points)]) != [0, len(given)]:
        cause = Text(
            "give a curvature at all three points of the column, or a displacement at all three",
            "柱の3点すべてに曲率（curvature）を、"
            "または3点すべてに変位（displacement）を指定してください",
        )
        raise InputError(cause, spec.place())
    if section:
        _check(section, spec)
        lever = top + pier.deck_rise
        hinge = spec.hinge_length or sections.hinge_length(lever, pier.diameter)
        points = sections.chord_rotations(section, pier.height, lever, min(hinge, pier.height))
    _check(points, spec)
    return Takeda(points[0], points[1], points[2], spec.unloading_exponent)


def _check(points: list[sections.Point], spec: Model) -> None:
    try:
        sections.check_skeleton(points)
    except SolverError as error:
        raise InputError(
            Text("column: ", "柱（column）：") + error_text(error), spec.place()
        ) from None
