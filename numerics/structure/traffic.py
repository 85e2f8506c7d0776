"""The worst position of a truck for each section."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.structure.grillage import Grillage
from spansage.numerics.structure.loads import Placement, Truck, truck_loads, wheel_points
from spansage.numerics.structure.statics import Effect, Section, influence, section_at

_BESIDE = 1e-6  # m; shear jumps as a wheel crosses the section, so both sides are tried
_MAX_NODES_IN_ENVELOPE = 600
_SECTIONS_IN_LARGE_SPAN = 8
_MAX_BATCH_VALUES = 4_000_000


@dataclass(frozen=True)
class Extreme:
    """A section force, and the placement of the truck that gives it."""

    force: float
    placement: Placement


@dataclass(frozen=True)
class Extremes:
    """The least and the greatest force that a truck gives at one section."""

    least: Extreme
    greatest: Extreme

    def adding_to(self, permanent: float) -> Extreme:
        """Return the extreme that gives the larger absolute total with a permanent force."""
        return max(self.greatest, self.least, key=lambda extreme: abs(permanent + extreme.force))


def envelope_sections(model: Grillage, effect: Effect, girder: int) -> list[Section]:
    """Return both sides of each node; on a large deck, of eighth points and cross beams only."""
    stations = model.stations.tolist()
    if model.nodes[..., 0].size > _MAX_NODES_IN_ENVELOPE:
        spans = pairwise(model.deck.supports)
        marks = [np.linspace(*span, _SECTIONS_IN_LARGE_SPAN + 1) for span in spans]
        stations = sorted(
            [*np.ravel(marks), *(s for c in model.deck.cross_beams for s in c.stations)]
        )
    sides = (
        section_at(model, effect, girder, s, before=b) for s in stations for b in (True, False)
    )
    return list(dict.fromkeys(sides))


def truck_extremes(model: Grillage, truck: Truck, sections: Sequence[Section]) -> list[Extremes]:
    """Return each section's extremes over the whole carriageway, in both directions."""
    placements = _placements(model, truck)
    loads = truck_loads(model, truck, placements)
    loads.eliminate_zeros()

    def extreme(forces: Array, row: np.intp) -> Extreme:
        station, offset, heading = placements[row].tolist()
        return Extreme(float(forces[row]), Placement(station, offset, int(heading)))

    found = []
    batch = max(1, _MAX_BATCH_VALUES // max(loads.shape))
    for first in range(0, len(sections), batch):
        surfaces = influence(model, sections[first : first + batch])
        for forces in np.ascontiguousarray((loads @ surfaces.reshape(loads.shape[1], -1)).T):
            least, greatest = extreme(forces, forces.argmin()), extreme(forces, forces.argmax())
            found.append(Extremes(least, greatest))
    return found


def _placements(model: Grillage, truck: Truck) -> Array:
    """Return rows of (station, offset, heading), with wheels on the influence peaks."""
    middles = (model.stations[1:] + model.stations[:-1]) / 2
    targets = np.concatenate([model.stations - _BESIDE, model.stations + _BESIDE, middles])
    offsets = _offsets(model, truck)
    rows: list[tuple[float, ...]] = []
    for heading in (1, -1):
        ahead, _ = wheel_points(model.deck, truck, np.array([[0.0, 0.0, heading]]))
        stations = np.unique(np.subtract.outer(targets, ahead).round(9))
        rows += product(stations, offsets, [heading])
    return np.array(rows)


def _offsets(model: Grillage, truck: Truck) -> Array:
    left, right = model.deck.carriageway
    margin = truck.track / 2 + truck.clearance
    if right - left < 2 * margin - 1e-9:
        raise SolverError(
            f"the carriageway is {right - left:.3g} m wide and the truck needs {2 * margin:.3g} m; "
            "give the width between the kerbs, or a narrower truck",
            f"車道幅員は{right - left:.3g} mですが、"
            f"トラックには{2 * margin:.3g} m必要です。地覆間の幅を指定するか、"
            "トラックの幅を小さくしてください",
        )
    lines = [girder.offset for girder in model.deck.girders]
    on_girders = np.add.outer(lines, [-truck.track / 2, truck.track / 2])
    return np.unique(np.clip(np.append(on_girders, [left, right]), left + margin, right - margin))
