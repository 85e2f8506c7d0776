"""What a study identifies, and where each search starts (§4.3.6)."""

import math
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from spansage.engine.errors import InputError
from spansage.numerics.structure.deck import Deck
from spansage.numerics.structure.grillage import Grillage, Kind, Mask, Part
from spansage.numerics.structure.identification.measurements import Measurements
from spansage.numerics.structure.identification.parameters import Parameter, reference_springs
from spansage.numerics.structure.identification.search import MAX_STEPS, Search
from spansage.numerics.structure.materials import modulus_from_pulse_velocity, modulus_from_strength
from spansage.solvers.structure.deck.model import LoadedDeck
from spansage.solvers.structure.identification.schema import CoresSpec, IdentificationStudy, Member

Start = Literal["design", "given", "cores", "deflections"]

MAX_UNKNOWNS = 150
_USUAL_SCATTER = {"modulus": 0.15, "pulse_velocity": 0.2}  # assumed, where none is given
_CORE_TO_GIRDER = 0.1  # assumed: how far one girder's cracking differs from the others'


@dataclass(frozen=True)
class Unknown:
    """The parameter's value times `unit` is the quantity in SI. `design` is the deck's own."""

    member: Member | Literal["mass"]
    name: str
    parameter: Parameter
    unit: float
    design: float
    start: Start = "design"


@dataclass(frozen=True)
class Concrete:
    """From one girder's cores."""

    modulus: float
    modulus_deviation: float
    strength: float | None
    strength_deviation: float | None


def concrete_of(cores: CoresSpec) -> Concrete:
    """The modulus comes from the most direct test that was made."""
    strength = statistics.fmean(cores.strength) if cores.strength else None
    if moduli := cores.modulus or [modulus_from_pulse_velocity(v) for v in cores.pulse_velocity]:
        modulus = statistics.fmean(moduli)
        usual = _USUAL_SCATTER["modulus" if cores.modulus else "pulse_velocity"] * modulus
        deviation = _deviation(moduli, None) or usual
        if not cores.modulus:
            deviation = max(deviation, usual)  # the formula's own scatter remains
    else:
        modulus, deviation = modulus_from_strength(statistics.fmean(cores.strength))
    return Concrete(
        modulus,
        deviation if cores.modulus_deviation is None else cores.modulus_deviation,
        strength,
        _deviation(cores.strength, cores.strength_deviation),
    )


def _deviation(values: Sequence[float], given: float | None) -> float | None:
    return statistics.stdev(values) if given is None and len(values) > 1 else given


def members_to_identify(study: IdentificationStudy, deck: Deck, has_damping: bool) -> set[Member]:
    """As listed, or else all that the deck has."""
    present: dict[Member, bool] = {
        "girders": True,
        "zones": any(girder.zones for girder in deck.girders),
        "torsion": len(deck.girders) > 1 and any(girder.beam.torsion for girder in deck.girders),
        "cross_beams": bool(deck.cross_beams) and len(deck.girders) > 1,
        "slab": deck.slab is not None and len(deck.girders) > 1,
        "bearing_rotation": True,
        "bearing_vertical": any(bearing.vertical is not None for bearing in deck.bearings),
        "damping": has_damping and not study.damping_rise,
    }
    for member in study.identify:
        if not present[member]:
            cause = "the deck has none; describe it there first"
            if member == "damping":
                cause = "no damping ratio or phase is used, or damping_rise fixes it already"
            raise InputError(f"{member} cannot be identified: {cause}", study.place("identify"))
    return set(study.identify) or {member for member, is_there in present.items() if is_there}


def with_reference_springs(deck: Deck, members: set[Member]) -> Deck:
    """The deck on which the parameters are factors: each unknown spring has half fixity."""
    reference, bearings = reference_springs(deck), list(deck.bearings)
    if "bearing_rotation" in members:
        bearings = [replace(bearing, rotation=reference.rotation) for bearing in bearings]
    if "bearing_vertical" in members:
        bearings = [
            b if b.vertical is None else replace(b, vertical=reference.vertical) for b in bearings
        ]
    return replace(deck, bearings=tuple(bearings))


def unknowns_of(
    study: IdentificationStudy, loaded: LoadedDeck, model: Grillage, members: set[Member]
) -> list[Unknown]:
    every = [
        *_girders(study, loaded, model, "zones" in members),
        Unknown("torsion", "", Parameter("rigidity", model.select("girder_torsion")), 1.0, 1.0),
        *_transverse(study, model),
        *_springs(study, loaded.deck, model, "bearing_rotation"),
        *_springs(study, loaded.deck, model, "bearing_vertical"),
        *_damping(model),
    ]
    found = [u for u in every if u.member in members and u.parameter.elements.any()]
    if len(found) > MAX_UNKNOWNS:
        message = f"{len(found)} unknowns are more than the limit of {MAX_UNKNOWNS}; identify fewer"
        raise InputError(message, study.place("identify"))
    if study.errors.mass and (study.modes or study.modes_from):
        mass = Parameter("mass", np.zeros(len(model.parts), bool), spread=study.errors.mass)
        found.append(Unknown("mass", "", mass, 1.0, 1.0))
    return found


def _of_girder(model: Grillage, name: str | None = None, zone: str | None = None) -> Mask:
    return model.select("girder", name, zone) | model.select("girder_torsion", name, zone)


def _girders(
    study: IdentificationStudy, loaded: LoadedDeck, model: Grillage, zones_apart: bool
) -> Iterator[Unknown]:
    for girder in model.deck.girders:
        name, design = girder.name, girder.beam.bending
        elements = _of_girder(model, name, "" if zones_apart else None)
        parameter = Parameter("rigidity", elements, damping_rise=study.damping_rise)
        start: Start = "design"
        if name in study.start.girders:
            parameter, start = replace(parameter, start=study.start.girders[name] / design), "given"
        elif name in study.cores:
            parameter, start = _from_cores(parameter, study, name, loaded), "cores"
        yield Unknown("girders", name, parameter, design, design, start)
        for zone in girder.zones:
            # A zone is where the girder differs, so cores do not hold it near its start.
            elements, rigidity = _of_girder(model, name, zone.name), design * zone.stiffness
            own = replace(parameter.without_cores(), elements=elements)
            # One that the deck describes as weakened has lost that much already.
            sound = max(rigidity, design)
            yield Unknown("zones", f"{name}: {zone.name}", own, rigidity, sound, start)


def _from_cores(
    parameter: Parameter, study: IdentificationStudy, name: str, loaded: LoadedDeck
) -> Parameter:
    cores, concrete = study.cores[name], concrete_of(study.cores[name])
    assert loaded.spec.concrete.modulus is not None
    return replace(
        parameter,
        start=concrete.modulus / loaded.spec.concrete.modulus * cores.effective_section,
        spread=math.hypot(concrete.modulus_deviation / concrete.modulus, _CORE_TO_GIRDER),
        shared_spread=study.errors.cores,
    )


def _transverse(study: IdentificationStudy, model: Grillage) -> Iterator[Unknown]:
    for cross in model.deck.cross_beams:
        design, given = cross.beam.bending, study.start.cross_beams.get(cross.name)
        elements = model.select("cross_beam", cross.name)
        parameter = Parameter("rigidity", elements, (given or design) / design)
        start: Start = "given" if given else "design"
        yield Unknown("cross_beams", cross.name, parameter, design, design, start)
    if slab := model.deck.slab:
        parameter = Parameter("rigidity", model.select("slab"))
        yield Unknown("slab", "", parameter, slab.bending, slab.bending)


def _springs(
    study: IdentificationStudy, deck: Deck, model: Grillage, member: Member
) -> Iterator[Unknown]:
    is_rotation = member == "bearing_rotation"
    kind: Kind = "rotation_spring" if is_rotation else "vertical_spring"
    reference = reference_springs(deck)
    unit = reference.rotation if is_rotation else reference.vertical or 0.0
    groups: dict[str, dict[Part, float]] = {}
    for bearing in deck.bearings:
        girder, support = deck.girder_names[bearing.girder], str(bearing.support + 1)
        names = {"together": "", "by_girder": girder, "by_support": support}
        if (design := bearing.rotation if is_rotation else bearing.vertical) is not None:
            group = groups.setdefault(names.get(study.bearings, f"{girder}-{support}"), {})
            group[Part(kind, girder, support)] = design
    for name, springs in groups.items():
        design = statistics.fmean(springs.values())
        elements = np.array([part in springs for part in model.parts])
        yield Unknown(member, name, Parameter("spring", elements, design / unit), unit, design)


def _damping(model: Grillage) -> Iterator[Unknown]:
    groups = {name: _of_girder(model, name) for name in model.deck.girder_names}
    for name, elements in (groups | {"": ~_of_girder(model)}).items():
        if elements.any():
            design = float(model.damping[elements].mean())
            parameter = Parameter("damping", elements, max(design, 0.005))
            yield Unknown("damping", name, parameter, 1.0, design)


def started_from_deflections(
    unknowns: Sequence[Unknown], sound: Grillage, data: Measurements
) -> list[Unknown]:
    """Girders with no better start take it from a fit of the girders alone to the load tests."""
    girders = {unknown.name: unknown for unknown in unknowns if unknown.member == "girders"}
    if not data.load_tests or all(girder.start != "design" for girder in girders.values()):
        return list(unknowns)
    parameters = [Parameter("rigidity", sound.select("girder", name)) for name in girders]
    search = Search(sound, parameters, MAX_STEPS)
    found = search.descend(Measurements(load_tests=data.load_tests), search.start)
    starts = dict(zip(girders, np.exp(found.coordinates).tolist(), strict=True))
    return [
        replace(u, parameter=replace(u.parameter, start=starts[u.name]), start="deflections")
        if u.member == "girders" and u.start == "design"
        else u
        for u in unknowns
    ]
