"""What must hold between the entries of a deck."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from spansage.engine.errors import Fault, quote, suggest
from spansage.solvers.structure.deck.schema import BeamSpec, DeckSpec, GirderSpec, ZoneSpec

_MAX_SKEW = math.radians(60)
_MIN_SPACING = 0.1  # m
_MIN_ZONE_LENGTH = 0.05  # of an element


def deck_faults(spec: DeckSpec) -> Iterator[Fault]:
    length = sum(spec.spans) + 1e-9
    yield from _layout_faults(spec)
    yield from repeated_names(spec.girders)
    yield from repeated_names(spec.cross_beams)
    beams = [*spec.girders, *spec.cross_beams]
    if spec.concrete.modulus is None and (spec.slab or any(beam.depth for beam in beams)):
        message = "give the modulus of the concrete, as in concrete: {modulus: 25 GPa}"
        yield spec.fault(message, "concrete")
    for beam in beams:
        yield from _section_faults(spec, beam)
    for girder in spec.girders:
        yield from _zone_faults(girder, length, max(spec.spans) / spec.divisions)
    for cross in spec.cross_beams:
        if any(isinstance(at, float) and at > length for at in cross.at):
            yield cross.fault(f"cross beam {cross.name} lies beyond the deck's {length:g} m", "at")
    yield from _bearing_faults(spec)


def repeated_names(entries: Sequence[BeamSpec | ZoneSpec]) -> Iterator[Fault]:
    for number, entry in enumerate(entries):
        if any(entry.name == earlier.name for earlier in entries[:number]):
            yield entry.fault(f"the name {quote(entry.name)} is used twice", "name")


def _layout_faults(spec: DeckSpec) -> Iterator[Fault]:
    if abs(spec.skew) > _MAX_SKEW + 1e-9:
        yield spec.fault(
            "skew is measured from the square and may be up to 60°: a right deck has 0, "
            "and a Japanese skew angle (斜角) of 70° is 20",
            "skew",
        )
    if any(right - left < _MIN_SPACING for left, right in pairwise(spec.offsets)):
        message = "give girder_spacing, or for each girder an offset that grows from first to last"
        yield spec.fault(message, "girders")
    elif spec.width and spec.width / 2 < max(map(abs, spec.offsets)):
        yield spec.fault("a girder lies outside this width; offsets start at the middle", "width")
    if spec.width and spec.carriageway and spec.carriageway > spec.width:
        yield spec.fault("the carriageway is wider than the deck", "carriageway")
    if not spec.deck_width and (spec.slab or spec.surfacing):
        yield spec.fault("give the width of the deck, since it has only one girder", "girders")


def _section_faults(spec: DeckSpec, beam: BeamSpec) -> Iterator[Fault]:
    is_girder = isinstance(beam, GirderSpec)
    member = f"{'girder' if is_girder else 'cross beam'} {beam.name}"
    if bool(beam.depth) != bool(beam.web_width):
        yield beam.fault(f"{member} needs both depth and web_width, or neither")
    elif beam.depth is None and (beam.rigidity is None or (is_girder and beam.weight is None)):
        other = "rigidity and weight" if is_girder else "rigidity"
        yield beam.fault(f"{member} needs depth and web_width, or else its {other}")
    elif beam.depth and spec.slab and beam.depth <= spec.slab.thickness:
        yield beam.fault(f"the depth of {member} includes the slab, so must exceed it", "depth")


def _zone_faults(girder: GirderSpec, length: float, element: float) -> Iterator[Fault]:
    yield from repeated_names(girder.zones)
    for zone in girder.zones:
        if not zone.start + _MIN_ZONE_LENGTH * element <= zone.end <= length:
            yield zone.fault(
                f"zone {zone.name} must run forwards for {_MIN_ZONE_LENGTH * element:.2g} m or more, "
                f"within the deck's {length:g} m"
            )
    for first, second in pairwise(sorted(girder.zones, key=lambda zone: zone.start)):
        if second.start < first.end:
            yield second.fault(f"zone {second.name} overlaps zone {first.name}")


def _bearing_faults(spec: DeckSpec) -> Iterator[Fault]:
    names, last = [girder.name for girder in spec.girders], len(spec.spans) + 1
    for bearing in spec.bearings:
        for name in bearing.girders:
            if name not in names:
                message = f"the deck has no girder {quote(name)}{suggest(name, names)}"
                yield bearing.fault(message, "girders")
        if not all(1 <= support <= last for support in bearing.supports):
            yield bearing.fault(f"supports are numbered from 1 to {last}", "supports")
