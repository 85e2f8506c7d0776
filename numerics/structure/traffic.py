"""The worst position of a truck for each section."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.structure.grillage import Grillage
from spansage.numerics.structure.loads import Placement, Truck, truck_loads, wheel_points
from spansage.numerics.structure.statics import Section, influence

_BESIDE = 1e-6  # m; shear jumps as a wheel crosses the section, so both sides are tried
_VALUES_AT_ONCE = 4_000_000


@dataclass(frozen=True)
class Extreme:
    force: float
    placement: Placement


@dataclass(frozen=True)
class Extremes:
    least: Extreme
    greatest: Extreme

    def adding_to(self, permanent: float) -> Extreme:
        """The one that gives the larger total, of either sign, with a permanent force."""
        return max(self.greatest, self.least, key=lambda extreme: abs(permanent + extreme.force))


def truck_extremes(model: Grillage, truck: Truck, sections: Sequence[Section]) -> list[Extremes]:
    """Over the whole carriageway, in both directions."""
    placements = _placements(model, truck)
    loads = truck_loads(model, truck, placements)
    loads.eliminate_zeros()

    def extreme(forces: Array, row: np.intp) -> Extreme:
        station, offset, heading = placements[row].tolist()
        return Extreme(float(forces[row]), Placement(station, offset, int(heading)))

    found = []
    batch = max(1, _VALUES_AT_ONCE // max(loads.shape))
    for first in range(0, len(sections), batch):
        surfaces = influence(model, sections[first : first + batch])
        for forces in np.ascontiguousarray((loads @ surfaces.reshape(loads.shape[1], -1)).T):
            least, greatest = extreme(forces, forces.argmin()), extreme(forces, forces.argmax())
            found.append(Extremes(least, greatest))
    return found


def _placements(model: Grillage, truck: Truck) -> Array:
    """Rows of (station, offset, heading). Influence surfaces have their peaks and kinks at nodes
    and along girders, so each wheel is tried on each."""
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
            "give the width between the kerbs, or a narrower truck"
        )
    lines = [girder.offset for girder in model.deck.girders]
    on_girders = np.add.outer(lines, [-truck.track / 2, truck.track / 2])
    return np.unique(np.clip(np.append(on_girders, [left, right]), left + margin, right - margin))
