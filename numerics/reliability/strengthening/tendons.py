"""What external tendons do to the girders of a simple span: their stiffness, forces and β.

A tendon is anchored at the centroid over each support and deviated at the third points.
A plan is each girder's prestress as a ratio of its greatest; arrays of plans are (plan, girder).
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.reliability.capacity import Capacity, UnbondedBending, jsce_prestressed_web
from spansage.numerics.reliability.curves import MODES, Mode
from spansage.numerics.reliability.forces import Loading, with_girder_factors
from spansage.numerics.reliability.margin import Margins
from spansage.numerics.reliability.safety import (
    Check,
    GirderBridge,
    all_checks,
    converged_points,
    force_moments,
    loading_of,
    lowest,
    margins_of,
)
from spansage.numerics.structure.loads import point_load
from spansage.numerics.structure.mesh import nearest_station
from spansage.numerics.structure.statics import influence

MAX_GIRDERS_BY_STATIONS = 600
_PLASTIC_LENGTH = 10  # Pannell's, in depths of the neutral axis
_CRUSHING_STRAIN = 0.003
_MAX_COMPRESSION = 0.6  # of the concrete's mean strength
_PROBE_RATIOS = (0.0, 0.15, 0.3, 0.5, 0.75, 1.0)


@dataclass(frozen=True)
class Tendon:
    """An external tendon."""

    height: float = 0.1  # above the soffit, between the deviators
    stress: float = 1000e6  # after losses
    yield_stress: float = 1570e6
    modulus: float = 195e9


@dataclass(frozen=True)
class StrengthenedDeck:
    """A deck with tendons. `recovery` is each girder's EI with closed cracks over its EI now."""

    bridge: GirderBridge
    tendon: Tendon
    recovery: Array

    def __post_init__(self) -> None:
        model = self.bridge.model
        if len(model.deck.spans) > 1:
            raise SolverError(
                "tendons are planned for a simple span, and this deck is continuous",
                "外ケーブル補強の計画は単純桁が対象ですが、この橋は連続桁です",
            )
        if len(self.recovery) * len(model.stations) > MAX_GIRDERS_BY_STATIONS:
            raise SolverError(
                f"the deck has over {MAX_GIRDERS_BY_STATIONS} nodes, the most for planning "
                "tendons; lower its divisions",
                f"節点数が、補強計画の上限{MAX_GIRDERS_BY_STATIONS}を超えています。"
                "分割数（divisions）を減らしてください",
            )
        for name, eccentricity in zip(model.deck.girder_names, self.eccentricity, strict=True):
            if eccentricity <= 0:
                raise SolverError(
                    f"the tendon must lie below the centroid of girder {name}",
                    f"外ケーブルは、主桁{name}の図心より下に配置してください",
                )

    @cached_property
    def checks(self) -> dict[Mode, list[Check]]:
        """The checks of each mode, before strengthening."""
        return {mode: all_checks(self.bridge, mode) for mode in MODES}

    @cached_property
    def _midspans(self) -> list[Check]:
        moments = np.array([c.forces[0] for c in self.checks["bending"]])
        return [self.checks["bending"][i] for i in lowest(self.checks["bending"], -moments, 1)]

    @cached_property
    def eccentricity(self) -> Array:
        """The depth of each tendon below the centroid at midspan."""
        members = [check.member for check in self._midspans]
        return np.array([m.depth - m.centroid - self.tendon.height for m in members])

    @cached_property
    def greatest_prestress(self) -> Array:
        """P′ₜ, the most that neither cracks the top nor crushes the soffit under dead load."""
        limits = []
        for check, eccentricity in zip(self._midspans, self.eccentricity, strict=True):
            member, dead = check.member, max(check.forces[0], 0.0)
            above, below = member.kern
            thrust = _MAX_COMPRESSION * member.concrete.mean * member.area
            crushing = (thrust * above + dead) / (above + eccentricity)
            cracking = dead / (eccentricity - below) if eccentricity > below else np.inf
            limits.append(min(crushing, cracking))
        return np.array(limits)

    @cached_property
    def closing_prestress(self) -> Array:
        """The prestress that leaves no tension at the soffit under dead load and the mean truck."""
        moments = [c.forces[0] + self.bridge.truck.mean * c.forces[1] for c in self._midspans]
        return np.array(moments) / (self.eccentricity + [c.member.kern[0] for c in self._midspans])

    def closure(self, plans: Array) -> Array:
        """Return how far the cracks have closed, from 0 to 1."""
        return np.clip(plans * self.greatest_prestress / self.closing_prestress, 0, 1)

    def stiffening(self, closure: Array) -> Array:
        """Return each girder's stiffness after closure, over its stiffness now."""
        return 1 + (self.recovery - 1) * closure

    def betas(self, plan: Array) -> Array:
        """Return β by (girder, mode), from the whole stochastic analysis of the stiffened deck."""
        bridge = self._stiffened(self.closure(plan))
        by_mode = []
        for mode in MODES:
            checks = all_checks(bridge, mode)
            effects = self._effects(bridge, checks, loading_of(bridge, checks))
            found = self._check_betas(mode, checks, effects[None], plan[None])
            by_mode.append(_by_girder(checks, found)[0])
        return np.transpose(by_mode)

    def quick_betas(self, plans: Array) -> Array:
        """Return β by (plan, girder, mode), with section forces interpolated in stiffness."""
        closure, by_mode = self.closure(plans), []
        for mode, (checks, effects) in self._interpolations.items():
            found = self._check_betas(mode, checks, effects(closure), plans)
            by_mode.append(_by_girder(checks, found))
        return np.stack(by_mode, axis=-1)

    @cached_property
    def _interpolations(self) -> dict[Mode, tuple[list[Check], Callable[[Array], Array]]]:
        shortlists = {mode: self._shortlist(mode) for mode in MODES}
        return {mode: (checks, self._interpolation(checks)) for mode, checks in shortlists.items()}

    def _shortlist(self, mode: Mode) -> list[Check]:
        """The checks that govern under some even prestress, or prestress of one girder alone."""
        checks, count = self.checks[mode], len(self.recovery)
        plans = np.vstack([np.outer(_PROBE_RATIOS, np.ones(count)), np.eye(count)])
        effects = self._effects(self.bridge, checks, loading_of(self.bridge, checks))
        found = self._check_betas(mode, checks, np.array([effects] * len(plans)), plans)
        return [checks[i] for i in np.unique([lowest(checks, betas, 1) for betas in found])]

    def _interpolation(self, checks: Sequence[Check]) -> Callable[[Array], Array]:
        """A parabola in each girder's closure, through the grillage's results about half-way."""
        trucks = loading_of(self.bridge, checks).trucks

        def at(closure: Array) -> Array:
            bridge = self._stiffened(closure)
            loading = Loading(bridge.model, [check.section for check in checks], trucks)
            return self._effects(bridge, checks, loading)

        steps = np.eye(len(self.recovery)) / 2
        middle = at(np.full(len(steps), 0.5))
        open_, shut = (np.array([at(0.5 + way * step) for step in steps]) for way in (-1, 1))
        slope, curvature = shut - open_, 2 * (shut + open_ - 2 * middle)

        def effects(closure: Array) -> Array:
            off = closure - 0.5
            return middle + np.tensordot(off, slope, 1) + np.tensordot(off**2, curvature, 1)

        return effects

    def _stiffened(self, closure: Array) -> GirderBridge:
        model = with_girder_factors(self.bridge.model, self.stiffening(closure))
        return replace(self.bridge, model=model)

    @cached_property
    def _deviators(self) -> Array:
        stations = self.bridge.model.stations
        return stations[[nearest_station(stations, stations[-1] * k / 3) for k in (1, 2)]]

    def _drape(self, checks: Sequence[Check]) -> Array:
        """The eccentricity of its own girder's tendon at each check."""
        stations, girders = np.array([(c.section.station, c.section.girder) for c in checks]).T
        corners = [0, *self._deviators, self.bridge.model.stations[-1]]
        return np.interp(stations, corners, [0, 1, 1, 0]) * self.eccentricity[girders.astype(int)]

    def _effects(self, bridge: GirderBridge, checks: Sequence[Check], loading: Loading) -> Array:
        """By check: four rows of force moments, then the force from a unit pull in each girder.

        The deck shares a tendon's lift among the girders. Shear takes all of its effect, and
        bending only what the sharing adds, since the rest is in the capacity.
        """
        model = bridge.model
        runs = (self._deviators[0], model.stations[-1] - self._deviators[1])
        lifts = [
            sum(
                point_load(model, at, girder.offset, -eccentricity / run)
                for at, run in zip(self._deviators, runs, strict=True)
            )
            for girder, eccentricity in zip(model.deck.girders, self.eccentricity, strict=True)
        ]
        pulls = np.tensordot(np.array(lifts), influence(model, loading.sections), 2)
        if checks[0].section.effect == "moment":
            pulls[loading.girders, np.arange(len(checks))] += self._drape(checks)
        moments = force_moments(bridge, checks, loading).reshape(4, -1)
        return np.vstack([moments, pulls * [check.sign for check in checks]])

    def _check_betas(
        self, mode: Mode, checks: Sequence[Check], effects: Array, plans: Array
    ) -> Array:
        """Return β by (plan, check)."""
        prestress = plans * self.greatest_prestress
        plain = margins_of(self.bridge, mode, checks, np.zeros((2, 2, len(checks))))
        rows = np.tile(np.arange(len(checks)), len(plans))
        margins = plain.take(rows)
        forces = effects[:, :4].transpose(1, 0, 2).reshape(2, 2, -1)
        margins.mean[3:5], margins.std[3:5] = forces
        margins.mean[3] += np.einsum("pg,pgc->pc", prestress, effects[:, 4:]).ravel()
        own = prestress[:, [check.section.girder for check in checks]]
        margins = replace(margins, capacity=self._capacity(mode, checks, margins, own))
        return converged_points(self.bridge, mode, checks, margins).beta.reshape(len(plans), -1)

    def _capacity(
        self, mode: Mode, checks: Sequence[Check], margins: Margins, prestress: Array
    ) -> Capacity:
        members, drape = [check.member for check in checks], self._drape(checks)
        if mode == "shear":
            gains = [
                jsce_prestressed_web(m, force * (m.kern[0] + e))
                for m, force, e in zip(members, prestress.T, drape, strict=True)
            ]
            # The model factor was measured for eq. 3.26, so it must not enlarge the gain.
            gain = np.transpose(gains).ravel() / self.bridge.model_factors[mode].mean
            return margins.capacity._replace(prestressed_web=gain)  # type: ignore[call-arg]
        tendon, area = self.tendon, prestress.ravel() / self.tendon.stress
        stretch = (
            _PLASTIC_LENGTH * _CRUSHING_STRAIN * tendon.modulus / self.bridge.model.deck.length
        )
        depth = np.tile(drape + [member.centroid for member in members], len(prestress))
        pull = (prestress.ravel(), depth, stretch * area, tendon.yield_stress * area)
        return UnbondedBending._make((*margins.capacity, *pull))


def _by_girder(checks: Sequence[Check], betas: Array) -> Array:
    """The lowest of each girder's checks, which stand together."""
    _, starts = np.unique([check.section.girder for check in checks], return_index=True)
    return np.minimum.reduceat(betas, starts, axis=1)
