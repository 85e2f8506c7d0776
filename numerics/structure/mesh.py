"""Meshing a deck as a grillage."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise, product

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.structure.beams import beam_stiffness, own_weight, shear_ratio
from spansage.numerics.structure.deck import Beam, Deck, Girder, Zone
from spansage.numerics.structure.grillage import Grillage, Indices, Mask, Part
from spansage.numerics.units import GRAVITY

MAX_NODES = 3000
_SAME_STATION = 0.02  # as a fraction of an element's usual length
_WHOLE = Zone("", 0.0, 0.0)

Node = tuple[int, int]  # girder, station


@dataclass(frozen=True)
class _Element:
    part: Part
    ends: tuple[Node, Node]
    matrix: Array
    damping: float
    shear_ratio: float = 0.0
    dead_load: Array = field(default_factory=lambda: np.zeros(6))


def build_grillage(deck: Deck, also_at: Sequence[float] = ()) -> Grillage:
    """Build the deck's grillage, with more nodes at the stations `also_at`."""
    stations = _stations(deck, [at for at in also_at if 0 < at < deck.length])
    if (count := len(stations) * len(deck.girders)) > MAX_NODES:
        raise SolverError(
            f"the grillage would have {count:,} nodes and the most is {MAX_NODES:,}; "
            "lower the divisions of a span, or analyse fewer spans together",
            f"節点数が{count:,}になり、上限の{MAX_NODES:,}を超えます。"
            "分割数（divisions）か、一度に解析する径間数を減らしてください",
        )
    elements = [*_girders(deck, stations), *_transverse(deck, stations), *_springs(deck, stations)]
    ends = np.array([element.ends for element in elements])
    matrices = np.array([element.matrix for element in elements])
    dead_load = np.array([element.dead_load for element in elements])
    free = _free(deck, stations, ends, matrices)
    nodes = np.full(free.shape, free.sum())
    nodes[free] = np.arange(free.sum())
    return Grillage(
        deck=deck,
        stations=stations,
        nodes=nodes,
        parts=tuple(element.part for element in elements),
        ends=ends,
        matrices=matrices,
        damping=np.array([element.damping for element in elements]),
        shear_ratios=np.array([element.shear_ratio for element in elements]),
        dead_load=dead_load,
        mass=_lumped_mass(deck, stations, ends, dead_load)[free],
    )


def nearest_station(stations: Array, station: float) -> int:
    """Return the index of the station that is nearest to `station`."""
    return int(np.abs(stations - station).argmin())


def _stations(deck: Deck, also_at: list[float]) -> Array:
    """Return the nodes' stations: supports, cross beams and zone ends, then even divisions."""
    step = min(deck.spans) / deck.divisions
    stations = list(deck.supports)

    def add(candidates: list[float], clearance: float) -> None:
        for station in candidates:
            if np.abs(np.subtract(stations, station)).min() > clearance:
                stations.append(station)

    zones = [zone for girder in deck.girders for zone in girder.zones]
    add([at for beam in deck.cross_beams for at in beam.stations], _SAME_STATION * step)
    add([at for zone in zones for at in (zone.start, zone.end)], _SAME_STATION * step)
    add(also_at, _SAME_STATION * step)
    for start, end in pairwise(deck.supports):
        add([(start + end) / 2], _SAME_STATION * step)
        add(np.linspace(start, end, deck.divisions + 1).tolist(), step / 4)
    return np.sort(stations)


def _tributary(stations: Array) -> Array:
    halves = np.diff(stations) / 2
    return np.append(halves, 0) + np.insert(halves, 0, 0)


def _beam(part: Part, ends: tuple[Node, Node], beam: Beam, length: float, angle: float) -> _Element:
    matrix, load = beam_stiffness(beam, length, angle), own_weight(beam, length, angle)
    return _Element(part, ends, matrix, beam.damping, shear_ratio(beam, length), load)


def _stiffer(beam: Beam, factor: float) -> Beam:
    shear = beam.shear and beam.shear * factor
    return replace(beam, bending=beam.bending * factor, torsion=beam.torsion * factor, shear=shear)


def _zone_at(girder: Girder, station: float) -> Zone:
    return next((zone for zone in girder.zones if zone.start <= station <= zone.end), _WHOLE)


def _girders(deck: Deck, stations: Array) -> Iterator[_Element]:
    for g, girder in enumerate(deck.girders):
        for s, (start, end) in enumerate(pairwise(stations)):
            zone = _zone_at(girder, (start + end) / 2)
            beam = _stiffer(girder.beam, zone.stiffness)
            if zone.damping is not None:
                beam = replace(beam, damping=zone.damping)
            part = Part("girder", girder.name, zone.name)
            yield _beam(part, ((g, s), (g, s + 1)), beam, end - start, 0.0)


def _transverse(deck: Deck, stations: Array) -> Iterator[_Element]:
    lines = [
        (Part("cross_beam", cross.name), nearest_station(stations, at), cross.beam)
        for cross in deck.cross_beams
        for at in cross.stations
    ]
    if deck.slab:
        widths = _tributary(stations) * np.cos(deck.skew)
        lines += [(Part("slab"), s, _stiffer(deck.slab, width)) for s, width in enumerate(widths)]
    gaps = np.diff([girder.offset for girder in deck.girders]) / np.cos(deck.skew)
    for (part, s, beam), (g, gap) in product(lines, enumerate(gaps)):
        yield _beam(part, ((g, s), (g + 1, s)), beam, gap, np.pi / 2 - deck.skew)


def _springs(deck: Deck, stations: Array) -> Iterator[_Element]:
    for bearing in deck.bearings:
        node = (bearing.girder, nearest_station(stations, deck.supports[bearing.support]))
        name, support = deck.girders[bearing.girder].name, str(bearing.support + 1)
        springs = (
            (Part("vertical_spring", name, support), [bearing.vertical or 0.0, 0.0]),
            (Part("rotation_spring", name, support), [0.0, bearing.rotation]),
        )
        for part, diagonal in springs:
            if any(diagonal):
                yield _Element(part, (node, node), np.diag(diagonal + [0.0] * 4), bearing.damping)


def _free(deck: Deck, stations: Array, ends: Indices, matrices: Array) -> Mask:
    """Return which freedoms are not held, by (girder, station, 3)."""
    diagonal = np.zeros((len(deck.girders), len(stations), 3))
    np.add.at(diagonal, (ends[..., 0], ends[..., 1]), matrices.diagonal(0, 1, 2).reshape(-1, 2, 3))
    free = diagonal > 0
    supports = [nearest_station(stations, at) for at in deck.supports]
    free[:, supports, 0] = False
    for bearing in deck.bearings:
        free[bearing.girder, supports[bearing.support], 0] = bearing.vertical is not None
    if len(deck.girders) == 1 or not (deck.slab or deck.cross_beams):
        free[:, supports, 2] = False  # with nothing across it, a girder's bearings keep it upright
    return free


def _lumped_mass(deck: Deck, stations: Array, ends: Indices, dead_load: Array) -> Array:
    mass = np.zeros((len(deck.girders), len(stations), 3))
    np.add.at(mass[..., 0], (ends[..., 0], ends[..., 1]), dead_load[:, [0, 3]] / GRAVITY)
    mass[..., 2] = np.outer([girder.roll_inertia for girder in deck.girders], _tributary(stations))
    return mass
