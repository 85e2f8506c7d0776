"""The damage states of a bridge system, and what they add up to."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spansage.engine.errors import InputError
from spansage.numerics.arrays import Array
from spansage.numerics.earthquake import losses
from spansage.numerics.earthquake.chain import Effect, Interaction, run_chains, transitions
from spansage.numerics.earthquake.first_passage import (
    expected_crossings,
    state_probabilities,
    time_grid,
)
from spansage.solvers.earthquake.seismic.demands import PART_OF, Setup
from spansage.solvers.earthquake.seismic.interactions import interactions_of
from spansage.solvers.earthquake.seismic.schema import (
    DIRECTIONS,
    Costs,
    Direction,
    InteractionSpec,
    Part,
    Repairs,
)
from spansage.solvers.files import StudyFiles

STATES = "DCBA"  # a bearing has only the last three, and C is its undamaged state
# What a whole study covers. As in the paper, a girder is unseated only along the bridge.
_EXPECTED: tuple[tuple[Direction, Part], ...] = (
    *((direction, "pier") for direction in DIRECTIONS),
    *((direction, "bearing") for direction in DIRECTIONS),
    ("longitudinal", "seat"),
)


def states_of(passed: Array) -> dict[str, float]:
    """The probability of each state, the severest first."""
    pairs = zip(STATES[::-1], state_probabilities(passed)[::-1].tolist(), strict=False)
    return dict(pairs)


@dataclass(frozen=True)
class Influence:
    """An interaction on one track. `effect` is None if its cause never reached the threshold."""

    spec: InteractionSpec
    interaction: Interaction
    effect: Effect | None


@dataclass(frozen=True, eq=False)
class Chains:
    """One direction. `passed` holds, by track, the probability of each limit over `times`."""

    setup: Setup
    times: Array
    passed: dict[str, Array]
    influences: list[Influence]


@dataclass(frozen=True)
class Loss:
    repair_cost: float
    closure_days: float
    closure_cost: float

    @property
    def total(self) -> float:
        return self.repair_cost + self.closure_cost


@dataclass(frozen=True, eq=False)
class Assessment:
    directions: list[Chains]

    @cached_property
    def parts(self) -> dict[tuple[Direction, Part], Array]:
        """The final probability of passing each limit. A pier takes the worse of its tracks."""
        worst: dict[tuple[Direction, Part], Array] = {}
        for chains in self.directions:
            for name in chains.setup.judged:
                key = chains.setup.direction, PART_OF[name]
                worst[key] = np.maximum(worst.get(key, 0), chains.passed[name][-1])
        return worst

    @cached_property
    def severe(self) -> dict[tuple[Direction, Part], float]:
        """P(A) of every part but a fuse, which is meant to break."""
        fuses = [(direction, "bearing") for direction in self._on_fuses]
        return {key: float(passed[-1]) for key, passed in self.parts.items() if key not in fuses}

    @property
    def severe_probability(self) -> float:
        return float(losses.either(self.severe.values()))

    @property
    def limit_passed(self) -> bool:
        """Whether a history itself, leaving probability aside, took a part into state A."""
        return any(
            track.limits_passed == len(track.limits)
            for chains in self.directions
            for name, track in chains.setup.tracks.items()
            if name != "bearing" or chains.setup.direction not in self._on_fuses
        )

    @property
    def unassessed(self) -> list[tuple[Direction, Part]]:
        """A deck on fuses slides, so it can leave its seat sideways too."""
        expected = list(_EXPECTED)
        if "transverse" in self._on_fuses:
            expected.append(("transverse", "seat"))
        return [key for key in expected if key not in self.parts]

    @property
    def _on_fuses(self) -> list[Direction]:
        setups = (chains.setup for chains in self.directions)
        return [setup.direction for setup in setups if setup.bearing.type == "fuse"]

    def in_either_direction(self) -> dict[Part, Array]:
        parts = dict.fromkeys(part for _, part in self.parts)
        return {
            part: losses.either(passed for key, passed in self.parts.items() if key[1] == part)
            for part in parts
        }

    def loss(self, costs: Costs, changed: Mapping[Part, Repairs] | None = None) -> Loss:
        """A part is mended once, for the worse of its two directions."""
        repairs, money, days = {**costs.repair, **(changed or {})}, [], []
        for part, passed in self.in_either_direction().items():
            damaged = STATES[-len(passed) :]
            figures = {str(state): repair for state, repair in repairs.get(part, {}).items()}
            if sorted(figures) != sorted(damaged):
                cause = f"the repair of the {part} needs figures for just {', '.join(damaged)}"
                raise InputError(cause, costs.place("repair", part))
            states = state_probabilities(passed)
            money.append((states, np.array([0, *(figures[state].cost for state in damaged)])))
            days.append((states, np.array([0, *(figures[state].days for state in damaged)])))
        closure = losses.expected_longest(days)
        return Loss(losses.expected_total(money), closure, closure * costs.closure_per_day)


def assess(setups: list[Setup], files: StudyFiles) -> Assessment:
    return Assessment([_chains(setup, files) for setup in setups])


def _chains(setup: Setup, files: StudyFiles) -> Chains:
    if not setup.judged:
        cause = f"{setup.direction} has no part with both a response and limits to judge it by"
        raise InputError(cause, setup.spec.place())
    times = time_grid([track.envelope for track in setup.tracks.values()])
    moves = {
        name: transitions(expected_crossings(track.envelope, track.limits, times))
        for name, track in setup.tracks.items()
    }
    pairs = list(interactions_of(setup, files))
    passed, effects = run_chains(moves, [interaction for _, interaction in pairs])
    influences = [Influence(spec, item, effects.get(item)) for spec, item in pairs]
    return Chains(setup, times, passed, influences)
