"""The safety index of each girder of a deck, in bending and shear (Morikawa 1994, chapter 3)."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import astuple, dataclass, field
from itertools import pairwise, product

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.reliability.capacity import Bending, Capacity, Member, Normal, Shear
from spansage.numerics.reliability.curves import Mode
from spansage.numerics.reliability.forces import STEPS, Loading, stepwise_moments
from spansage.numerics.reliability.form import DesignPoints, Rows
from spansage.numerics.reliability.margin import Margins, require_convergence
from spansage.numerics.structure.grillage import Grillage
from spansage.numerics.structure.loads import Placement, Truck, truck_loads
from spansage.numerics.structure.statics import Effect, Section, respond, section_at
from spansage.numerics.structure.traffic import truck_extremes
from spansage.numerics.units import GRAVITY

TRUCK_WEIGHT = Normal(20.3e3 * GRAVITY, 3.37e3 * GRAVITY)  # eq. 3.33
MODEL_FACTORS: Mapping[Mode, Normal] = {
    "bending": Normal(1.09, 0.34),  # eq. 3.34
    "shear": Normal(1.40, 0.31),  # eq. 3.35
}
_EFFECTS: Mapping[Mode, Effect] = {"bending": "moment", "shear": "shear"}
_SHORTLIST = 12  # sections of each girder that get the stochastic analysis
_ROUGH_VARIATION = 0.1  # of section forces, for drawing up the shortlist
_NEGLIGIBLE_HOGGING = 0.01  # of the greatest moment


@dataclass(frozen=True)
class Bridge:
    """`members(girder, start, end)` gives every cross-section between two stations."""

    model: Grillage  # at its mean stiffness
    variations: Array  # the coefficient of variation of each girder's stiffness
    members: Callable[[int, float, float], Sequence[Member]]
    correlation: float = 0.0  # between the girders' stiffnesses
    truck: Normal = TRUCK_WEIGHT
    impact: float = 0.0
    model_factors: Mapping[Mode, Normal] = field(default_factory=lambda: MODEL_FACTORS)
    steps: int = STEPS

    @property
    def unit_truck(self) -> Truck:
        return Truck(weight=1 + self.impact)


@dataclass(frozen=True)
class Check:
    """One way to fail: a section's force of one `sign`, with the truck where it is worst."""

    section: Section
    sign: int
    placement: Placement
    member: Member
    forces: tuple[float, float]  # dead, and per unit of truck, at the mean stiffness


@dataclass(frozen=True)
class Assessment:
    """One mode of failure, at the governing check of each girder in turn."""

    checks: Sequence[Check]
    margins: Margins
    points: DesignPoints


def code_impact(spans: Sequence[float]) -> float:
    """The impact factor of a concrete bridge under a truck: 20 / (50 + L), with L in metres.

    From the Japan Road Association's Specifications for Highway Bridges, Part I, for the T load.
    The shortest span gives the greatest.
    """
    return 20 / (50 + min(spans))


def assess(bridge: Bridge, mode: Mode) -> Assessment:
    checks = all_checks(bridge, mode)
    forces = np.array([check.forces for check in checks]).T
    rough = margins_of(bridge, mode, checks, np.array([forces, _ROUGH_VARIATION * abs(forces)]))
    checks = [checks[i] for i in lowest(checks, rough.design_points().beta, _SHORTLIST)]
    margins = margins_of(bridge, mode, checks, force_moments(bridge, checks))
    points = solved(bridge, mode, checks, margins)
    rows = lowest(checks, points.beta, 1)
    return Assessment([checks[i] for i in rows], margins.take(rows), points.take(rows))


def solved(bridge: Bridge, mode: Mode, checks: Sequence[Check], margins: Margins) -> DesignPoints:
    """The margins may repeat the checks several times over."""

    def place(row: int) -> str:
        section = checks[row % len(checks)].section
        name = bridge.model.deck.girder_names[section.girder]
        return f"girder {name} in {mode} at {section.station:.3g} m"

    points = margins.design_points()
    require_convergence(points, place)
    return points


def lowest(checks: Sequence[Check], betas: Array, count: int) -> Rows:
    """The positions of each girder's lowest checks, girder by girder. Of equals, the first."""
    girders = np.array([check.section.girder for check in checks])
    order = np.argsort(betas.round(6), kind="stable")
    return np.concatenate([order[girders[order] == g][:count] for g in np.unique(girders)])


def all_checks(bridge: Bridge, mode: Mode) -> list[Check]:
    """Both ends of every element. A simple span is not checked in hogging."""
    model, effect = bridge.model, _EFFECTS[mode]
    places = list(_places(bridge, effect))
    dead = getattr(respond(model, model.dead_load), effect).ravel()
    extremes = truck_extremes(model, bridge.unit_truck, [section for section, _ in places])
    checks = [
        Check(section, sign, worst.placement, member, (sign * permanent, sign * worst.force))
        for (section, members), permanent, found in zip(places, dead, extremes, strict=True)
        for sign, worst in ((1, found.greatest), (-1, found.least))
        for member in members
    ]
    return checks if mode == "shear" else _loaded_in_bending(bridge, checks)


def _places(bridge: Bridge, effect: Effect) -> Iterator[tuple[Section, Sequence[Member]]]:
    model = bridge.model
    for girder, (start, end) in product(range(len(bridge.variations)), pairwise(model.stations)):
        members = bridge.members(girder, start, end)
        yield section_at(model, effect, girder, start), members
        yield section_at(model, effect, girder, end, before=True), members


def _loaded_in_bending(bridge: Bridge, checks: Sequence[Check]) -> list[Check]:
    deck = bridge.model.deck
    totals = [check.forces[0] + bridge.truck.mean * check.forces[1] for check in checks]
    least = _NEGLIGIBLE_HOGGING * max(totals)
    loaded = [
        check
        for check, total in zip(checks, totals, strict=True)
        if check.sign > 0 or (len(deck.spans) > 1 and total > least)
    ]
    if bare := next((c for c in loaded if c.sign < 0 and not c.member.top_bars), None):
        raise SolverError(
            f"girder {deck.girder_names[bare.section.girder]} hogs at "
            f"{bare.section.station:.3g} m, where it has no top_bars; give their area"
        )
    return loaded


def loading_of(bridge: Bridge, checks: Sequence[Check]) -> Loading:
    placements = np.array([astuple(check.placement) for check in checks])
    loads = truck_loads(bridge.model, bridge.unit_truck, placements)
    trucks = loads.T.toarray().reshape(-1, 6, len(checks))
    return Loading(bridge.model, [check.section for check in checks], trucks)


def force_moments(bridge: Bridge, checks: Sequence[Check], loading: Loading | None = None) -> Array:
    """As `stepwise_moments`, with each force in its check's direction."""
    loading = loading or loading_of(bridge, checks)
    moments = stepwise_moments(loading, bridge.variations, bridge.correlation, bridge.steps)
    moments[0] *= [check.sign for check in checks]
    return moments


def capacity_of(mode: Mode, checks: Sequence[Check]) -> Capacity:
    if mode == "shear":
        return Shear(*np.transpose([check.member.shear() for check in checks]))
    return Bending(*np.transpose([check.member.bending(check.sign) for check in checks]))


def margins_of(bridge: Bridge, mode: Mode, checks: Sequence[Check], forces: Array) -> Margins:
    given = [(bridge.model_factors[mode], c.member.steel, c.member.concrete) for c in checks]
    truck = np.broadcast_to(np.reshape(bridge.truck, (2, 1, 1)), (2, 1, len(checks)))
    mean, deviation = np.concatenate([np.transpose(given), forces, truck], axis=1)
    return Margins(capacity_of(mode, checks), mean, deviation)
