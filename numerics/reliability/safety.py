"""The safety index of each girder of a deck, in bending and shear (Morikawa 1994, chapter 3)."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import astuple, dataclass, field
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.reliability.capacity import Bending, Member, Normal, Shear
from spansage.numerics.reliability.curves import MODES_JA, Mode
from spansage.numerics.reliability.forces import STEPS, Loading, sampled_moments, stepwise_moments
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
_ROUGH_COV = 0.1  # of section forces, for drawing up the shortlist
_CHEAP_SAMPLES = 50  # of the limit state, for each that solves the grillage
_NEGLIGIBLE_HOGGING = 0.01  # of the greatest moment


@dataclass(frozen=True)
class GirderBridge:
    """A deck and its loads. `members(girder, start, end)` gives the sections between stations."""

    model: Grillage  # at its mean stiffness
    covs: Array  # the coefficient of variation of each girder's stiffness
    members: Callable[[int, float, float], Sequence[Member]]
    correlation: float = 0.0  # between the girders' stiffnesses
    truck: Normal = TRUCK_WEIGHT
    impact: float = 0.0
    model_factors: Mapping[Mode, Normal] = field(default_factory=lambda: MODEL_FACTORS)
    steps: int = STEPS

    @property
    def unit_truck(self) -> Truck:
        """A truck of unit weight, with impact."""
        return Truck(weight=1 + self.impact)

    @property
    def code_impact(self) -> float:
        """The impact factor of a concrete bridge under a truck: 20 / (50 + L), with L in metres.

        From the Japan Road Association's Specifications for Highway Bridges, Part I, for the
        T load. The shortest span gives the greatest.
        """
        return 20 / (50 + min(self.model.deck.spans))

    @property
    def lacks_impact(self) -> bool:
        """Whether `impact` is less than the code's, which is written to two decimals."""
        return self.impact < self.code_impact - 0.005


@dataclass(frozen=True)
class Check:
    """One way to fail: a section's force of one `sign`, with the truck where it is worst."""

    section: Section
    sign: int
    placement: Placement
    member: Member
    forces: tuple[float, float]  # dead, and per unit of truck, at the mean stiffness


@dataclass(frozen=True)
class SafetyAssessment:
    """One mode of failure, at the governing check of each girder in turn."""

    checks: Sequence[Check]
    margins: Margins
    points: DesignPoints


class SamplingCheck(NamedTuple):
    """One girder by sampling. `std_ratios` are perturbation over Monte Carlo, dead then live."""

    failure_probability: float
    standard_error: float
    dead_force: Array  # mean and standard deviation
    std_ratios: list[float | None]


def assess(bridge: GirderBridge, mode: Mode) -> SafetyAssessment:
    """Find the governing check of each girder, and its β."""
    checks = all_checks(bridge, mode)
    forces = np.array([check.forces for check in checks]).T
    rough = margins_of(bridge, mode, checks, np.array([forces, _ROUGH_COV * abs(forces)]))
    checks = [checks[i] for i in lowest(checks, rough.design_points().beta, _SHORTLIST)]
    margins = margins_of(bridge, mode, checks, force_moments(bridge, checks))
    points = converged_points(bridge, mode, checks, margins)
    rows = lowest(checks, points.beta, 1)
    return SafetyAssessment([checks[i] for i in rows], margins.take(rows), points.take(rows))


def sampling_checks(
    bridge: GirderBridge, assessment: SafetyAssessment, count: int, seed: int
) -> Iterator[SamplingCheck]:
    """Check each girder's forces by Monte Carlo on the grillage, and β by importance sampling."""
    rng, margins = np.random.default_rng(seed), assessment.margins
    loading = loading_of(bridge, assessment.checks)
    forces = sampled_moments(loading, bridge.covs, bridge.correlation, count, rng)
    forces[0] *= [check.sign for check in assessment.checks]
    for row, centre in enumerate(assessment.points.standard.T):
        failure = margins.sampled_failure(row, centre, count * _CHEAP_SAMPLES, rng)
        loads = zip(margins.std[3:5, row], *forces[:, :, row], strict=True)
        ratios = [
            float(ours / std) if std > 1e-6 * abs(mean) else None for ours, mean, std in loads
        ]
        yield SamplingCheck(*failure, forces[:, 0, row], ratios)


def converged_points(
    bridge: GirderBridge, mode: Mode, checks: Sequence[Check], margins: Margins
) -> DesignPoints:
    """Find the design points, or raise SolverError. The margins may repeat the checks."""

    def place(row: int) -> tuple[str, str]:
        section = checks[row % len(checks)].section
        name = bridge.model.deck.girder_names[section.girder]
        at = f"{section.station:.3g} m"
        return f"girder {name} in {mode} at {at}", f"主桁{name}（{MODES_JA[mode]}、{at} の位置）"

    points = margins.design_points()
    require_convergence(points, place)
    return points


def lowest(checks: Sequence[Check], betas: Array, count: int) -> Rows:
    """Return the positions of each girder's lowest checks, girder by girder; ties keep order."""
    girders = np.array([check.section.girder for check in checks])
    order = np.argsort(betas.round(6), kind="stable")
    return np.concatenate([order[girders[order] == g][:count] for g in np.unique(girders)])


def all_checks(bridge: GirderBridge, mode: Mode) -> list[Check]:
    """Return checks at both ends of every element. A simple span is not checked in hogging."""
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


def _places(bridge: GirderBridge, effect: Effect) -> Iterator[tuple[Section, Sequence[Member]]]:
    model = bridge.model
    for girder, (start, end) in product(range(len(bridge.covs)), pairwise(model.stations)):
        members = bridge.members(girder, start, end)
        yield section_at(model, effect, girder, start), members
        yield section_at(model, effect, girder, end, before=True), members


def _loaded_in_bending(bridge: GirderBridge, checks: Sequence[Check]) -> list[Check]:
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
            f"{bare.section.station:.3g} m, where it has no top_bars; give their area",
            f"主桁{deck.girder_names[bare.section.girder]}の {bare.section.station:.3g} m では、"
            "負の曲げモーメントが生じます。上側鉄筋（top_bars）の断面積を指定してください",
        )
    return loaded


def loading_of(bridge: GirderBridge, checks: Sequence[Check]) -> Loading:
    """Return the checks' sections, each with its own truck."""
    placements = np.array([astuple(check.placement) for check in checks])
    loads = truck_loads(bridge.model, bridge.unit_truck, placements)
    trucks = loads.T.toarray().reshape(-1, 6, len(checks))
    return Loading(bridge.model, [check.section for check in checks], trucks)


def force_moments(
    bridge: GirderBridge, checks: Sequence[Check], loading: Loading | None = None
) -> Array:
    """Return `stepwise_moments`, with each force in its check's direction."""
    loading = loading or loading_of(bridge, checks)
    moments = stepwise_moments(loading, bridge.covs, bridge.correlation, bridge.steps)
    moments[0] *= [check.sign for check in checks]
    return moments


def margins_of(bridge: GirderBridge, mode: Mode, checks: Sequence[Check], forces: Array) -> Margins:
    """Return the limit states of the checks, under `forces` as from `force_moments`."""
    given = [(bridge.model_factors[mode], c.member.steel, c.member.concrete) for c in checks]
    truck = np.broadcast_to(np.reshape(bridge.truck, (2, 1, 1)), (2, 1, len(checks)))
    mean, std = np.concatenate([np.transpose(given), forces, truck], axis=1)
    kind = Shear if mode == "shear" else Bending
    sizes = [c.member.shear() if mode == "shear" else c.member.bending(c.sign) for c in checks]
    return Margins(kind(*np.transpose(sizes)), mean, std)
