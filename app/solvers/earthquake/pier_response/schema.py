"""How a study describes a pier, its bearing and a jacket, and the model that these make."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from spansage.engine.errors import Fault, InputError, raise_faults
from spansage.engine.reading.models import Model
from spansage.numerics.earthquake import column as sections
from spansage.numerics.earthquake.newmark import Stepping
from spansage.numerics.earthquake.pier import Pier, rigid_bearing_stiffness
from spansage.numerics.earthquake.springs import Bilinear, Takeda
from spansage.numerics.errors import SolverError
from spansage.numerics.units import GRAVITY
from spansage.solvers.earthquake.fields import Bending, Gain, Load, Size, Stiffness
from spansage.solvers.quantities import (
    Force,
    Length,
    Number,
    RotationalSpring,
    Seconds,
    Share,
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
    cracking: SkeletonPoint
    yielding: SkeletonPoint = Field(alias="yield")
    ultimate: SkeletonPoint
    hinge_length: Size | None = None
    unloading_exponent: Share = 0.4


class PierSpec(Model):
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
    column_damping: Share = 0.02
    foundation_damping: Share = 0.20


class BearingSpec(Model):
    type: Literal["fixed", "fuse", "isolation"] = "fixed"
    stiffness: Stiffness | None = None
    allowable_force: Load | None = None
    yield_force: Load | None = None
    breaking_force: Load | None = None
    friction: Share = 0.1
    post_yield_stiffness: Stiffness | None = None
    allowable_displacement: Size | None = None
    ultimate_displacement: Size | None = None

    def faults(self) -> Iterator[Fault]:
        needed, optional = _BEARING_KEYS[self.type]
        for key in needed:
            if getattr(self, key) is None:
                yield self.fault(f"a bearing of type {self.type} needs {key}")
        for key in self.model_fields_set & set(BearingSpec.model_fields):
            if key not in (*needed, *optional, "type"):
                yield self.fault(f"{key} does not apply to a bearing of type {self.type}", key)
        for lower, upper in _RISING_PAIRS:
            if (getattr(self, lower) or 0) > (getattr(self, upper) or math.inf):
                yield self.fault(f"{lower} must not exceed {upper}", lower)


class JacketSpec(Model):
    """The jacketed `column` in full, or what the jacket multiplies the old one by."""

    column: ColumnSpec | None = None
    strength: Gain = 1
    stiffness: Gain = 1
    ductility: Gain = 1

    def faults(self) -> Iterator[Fault]:
        has_ratios = self.model_fields_set & {"strength", "stiffness", "ductility"}
        if bool(has_ratios) == bool(self.column):
            yield self.fault("a jacket needs either column, or strength, stiffness or ductility")


class AnalysisSpec(Model):
    time_step: Seconds = Field(default=Stepping.time_step, ge=1e-5, le=0.02)
    tolerance: Number = Field(default=Stepping.tolerance, gt=0, le=1e-3)
    iterations: int = Field(default=Stepping.iterations, ge=1, le=200)

    @property
    def stepping(self) -> Stepping:
        return Stepping(**self.model_dump())


def build_pier(spec: PierSpec, bearing: BearingSpec, jacket: JacketSpec | None = None) -> Pier:
    raise_faults([*bearing.faults(), *(jacket.faults() if jacket else ())])
    column = _column(spec, jacket.column if jacket and jacket.column else spec.column)
    if jacket:
        column = sections.jacketed(column, jacket.strength, jacket.stiffness, jacket.ductility)
        _check([column.cracking, column.yielding, column.ultimate], jacket)
    round_column = CONCRETE_WEIGHT * math.pi / 4 * spec.diameter**2 * spec.height
    return Pier(
        height=spec.height,
        cap_depth=spec.cap_depth,
        deck_rise=spec.deck_rise,
        footing_depth=spec.footing_depth,
        footing_width=spec.footing_width,
        deck_mass=spec.deck_weight / GRAVITY,
        cap_mass=spec.cap_weight / GRAVITY,
        column_mass=(spec.column_weight or round_column) / GRAVITY,
        footing_mass=spec.footing_weight / GRAVITY,
        sway_spring=spec.sway_spring,
        rocking_spring=spec.rocking_spring,
        column=column,
        bearing=_bearing(bearing, spec.deck_weight),
        column_damping=spec.column_damping,
        foundation_damping=spec.foundation_damping,
    )


def _bearing(spec: BearingSpec, deck_weight: float) -> Bilinear:
    stiffness = spec.stiffness or rigid_bearing_stiffness(deck_weight / GRAVITY)
    if spec.breaking_force:
        sliding = min(spec.friction * deck_weight, spec.breaking_force)
        return Bilinear(stiffness, sliding, breaking_force=spec.breaking_force)
    if spec.post_yield_stiffness and spec.yield_force:
        return Bilinear(stiffness, spec.yield_force, spec.post_yield_stiffness / stiffness)
    return Bilinear(stiffness)


def _column(pier: PierSpec, spec: ColumnSpec) -> Takeda:
    given = (spec.cracking, spec.yielding, spec.ultimate)
    top = pier.height + pier.cap_depth
    section = [(point.curvature, point.moment) for point in given if point.curvature]
    points = [(point.displacement / top, point.moment) for point in given if point.displacement]
    if sorted([len(section), len(points)]) != [0, len(given)]:
        cause = "give a curvature at all three points of the column, or a displacement at all three"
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
        raise InputError(f"column: {error}", spec.place()) from None
