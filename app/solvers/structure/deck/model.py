"""Loading the deck of a study, and converting it for `numerics`."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise, product

from spansage.engine.errors import Fault, raise_faults
from spansage.engine.reading.models import Model, refuse_newer_format, validate
from spansage.engine.reading.yaml_reader import read_yaml
from spansage.engine.text import Text
from spansage.numerics.structure.beams import ConcreteSections
from spansage.numerics.structure.deck import Beam, Bearing, CrossBeam, Deck, Girder, Zone
from spansage.solvers.contract import Study
from spansage.solvers.files import StudyFiles
from spansage.solvers.structure.deck.schema import (
    DECK_FORMAT,
    BeamSpec,
    CrossBeamSpec,
    DeckEntry,
    DeckSpec,
    GirderSpec,
)
from spansage.solvers.structure.deck.validation import deck_faults, unknown_girder

_WIDE_SKEW = math.radians(30)
_SKEW_WARNING = Text(
    "The skew is over 30°. Slab strips and cross beams are taken parallel to the supports, "
    "which tends to overstate the girders' moments and deflections.",
    "支承線の傾きが30°を超えています。床版と横桁を支承線に平行な部材としているため、"
    "主桁の曲げモーメントとたわみは大きめになる傾向があります。",
)


class DeckStudy(Study):
    """A study of one deck, which it describes or names as a file."""

    deck: DeckEntry


@dataclass(frozen=True)
class LoadedDeck:
    """A checked deck. Its study must pass `spec.assumed` and `warnings` on to the outcome."""

    deck: Deck
    spec: DeckSpec
    warnings: Sequence[Text]

    def girder_faults(self, name: str, owner: Model, *path: str | int) -> Iterator[Fault]:
        """Yield a fault at `path` in `owner` if the deck has no such girder."""
        if name not in self.deck.girder_names:
            yield owner.fault(unknown_girder(name, self.deck.girder_names), *path)


def load_deck(study: Study, files: StudyFiles) -> LoadedDeck:
    """Read and check the deck under the study's key `deck`, which may name a file."""
    spec: DeckSpec | str = dict(study)["deck"]
    if isinstance(spec, str):
        path = files.find(spec, study.place("deck"))
        data = read_yaml(path)
        refuse_newer_format(data, "deck", DECK_FORMAT)
        spec = validate(DeckSpec, data, str(path))
    raise_faults(deck_faults(spec))
    return LoadedDeck(_deck(spec), spec, [_SKEW_WARNING] if abs(spec.skew) > _WIDE_SKEW else [])


def _deck(spec: DeckSpec) -> Deck:
    offsets = spec.offsets
    half_width = spec.deck_width / 2
    edges = [-half_width, *((a + b) / 2 for a, b in pairwise(offsets)), half_width]
    girders = zip(spec.girders, offsets, pairwise(edges), strict=True)
    kerb = (spec.carriageway or spec.deck_width) / 2
    return Deck(
        spans=tuple(spec.spans),
        girders=tuple(_girder(spec, *girder) for girder in girders),
        carriageway=(-kerb, kerb),
        cross_beams=tuple(_cross_beam(spec, beam) for beam in spec.cross_beams),
        slab=_slab(spec),
        bearings=tuple(_bearings(spec)),
        skew=spec.skew,
        divisions=spec.divisions,
    )


def _sections(spec: DeckSpec) -> ConcreteSections:
    concrete, slab = spec.concrete, spec.slab.thickness if spec.slab else 0.0
    return ConcreteSections(concrete.modulus or 0.0, concrete.poisson, concrete.unit_weight, slab)


def _as_stated(spec: DeckSpec, given: BeamSpec, beam: Beam) -> Beam:
    """Return the beam with the values that the user gave in place of the computed ones."""
    stated = {
        "bending": given.rigidity,
        "torsion": given.torsional_rigidity,
        "shear": given.shear_rigidity,
        "weight": given.weight,
    }
    beam = replace(beam, **{key: value for key, value in stated.items() if value is not None})
    return replace(beam, damping=spec.damping if given.damping is None else given.damping)


def _girder(spec: DeckSpec, given: GirderSpec, offset: float, strip: tuple[float, float]) -> Girder:
    left, right = strip
    sections, beam = _sections(spec), Beam(0.0)
    if given.depth and given.web_width:
        beam = sections.girder(given.depth, given.web_width, right - left, min(spec.spans))
    beam = _as_stated(spec, given, beam)
    kerb = (spec.carriageway or spec.deck_width) / 2
    surfacing = spec.surfacing * max(0.0, min(right, kerb) - max(left, -kerb))
    return Girder(
        name=given.name,
        offset=offset,
        beam=replace(beam, weight=beam.weight + surfacing + given.added_weight),
        roll_inertia=sections.roll_inertia(right - left, surfacing),
        zones=tuple(Zone(z.name, z.start, z.end, z.stiffness, z.damping) for z in given.zones),
    )


def _cross_beam(spec: DeckSpec, given: CrossBeamSpec) -> CrossBeam:
    supports = [0.0, *accumulate(spec.spans)]
    words: dict[object, list[float]] = {
        "supports": supports,
        "midspan": [(start + end) / 2 for start, end in pairwise(supports)],
    }
    stations = {station for at in given.at for station in words.get(at, [at])}
    beam = Beam(0.0)
    if given.depth and given.web_width:
        sections, girders = _sections(spec), len(spec.girders)
        beam = sections.cross_beam(given.depth, given.web_width, spec.deck_width, girders)
    return CrossBeam(given.name, tuple(sorted(stations)), _as_stated(spec, given, beam))


def _slab(spec: DeckSpec) -> Beam | None:
    if spec.slab is None:
        return None
    damping = spec.damping if spec.slab.damping is None else spec.slab.damping
    return _sections(spec).slab(spec.slab.stiffness, damping)


def _bearings(spec: DeckSpec) -> Iterator[Bearing]:
    for (g, girder), support in product(enumerate(spec.girders), range(len(spec.spans) + 1)):
        bearing = Bearing(g, support, damping=spec.damping)
        for given in spec.bearings:
            under_girder = not given.girders or girder.name in given.girders
            if under_girder and (not given.supports or support + 1 in given.supports):
                springs = given.model_dump(include={"rotation", "vertical"}, exclude_none=True)
                bearing = replace(bearing, **springs)
        yield bearing
