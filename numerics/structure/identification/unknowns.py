"""The unknowns of an identification, and their starting values (§4.3.6)."""

import math
import statistics
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from spansage.numerics.errors import SolverError
from spansage.numerics.structure.deck import Deck
from spansage.numerics.structure.grillage import Grillage, Kind, Mask, Part
from spansage.numerics.structure.identification.measurements import Measurements
from spansage.numerics.structure.identification.parameters import Parameter, reference_springs
from spansage.numerics.structure.identification.search import MAX_STEPS, LeastSquaresSearch
from spansage.numerics.structure.materials import CoreTests, concrete_of

Member = Literal[
    "girders",
    "zones",
    "torsion",
    "cross_beams",
    "slab",
    "bearing_rotation",
    "bearing_vertical",
    "damping",
]
BearingGroups = Literal["together", "by_girder", "by_support", "each"]
Start = Literal["design", "given", "cores", "deflections"]

MAX_UNKNOWNS = 150
_CORE_TO_GIRDER_COV = 0.1  # assumed: how far one girder's cracking differs from the others'


@dataclass(frozen=True)
class UnknownProperty:
    """A property to identify. Its parameter's value times `unit` is in SI, like `design`."""

    member: Member | Literal["mass"]
    name: str
    parameter: Parameter
    unit: float
    design: float
    start: Start = "design"


@dataclass(frozen=True)
class IdentificationSetup:
    """What to identify, and what is known beforehand. Rigidities and cores are by member name."""

    members: set[Member]
    girder_starts: Mapping[str, float]
    cross_beam_starts: Mapping[str, float]
    cores: Mapping[str, CoreTests]
    design_modulus: float | None  # needed only with cores
    bearings: BearingGroups
    damping_rise: float
    mass_error: float  # relative; 0 holds the mass fixed
    cores_error: float  # relative, and common to all girders with cores


class TooManyUnknownsError(SolverError):
    """A setup has more than `MAX_UNKNOWNS` unknowns."""


def identifiable_members(deck: Deck, has_damping: bool) -> set[Member]:
    """Return the kinds of member that the deck has, and so can have identified."""
    present: dict[Member, bool] = {
        "girders": True,
        "zones": any(girder.zones for girder in deck.girders),
        "torsion": len(deck.girders) > 1 and any(girder.beam.torsion for girder in deck.girders),
        "cross_beams": bool(deck.cross_beams) and len(deck.girders) > 1,
        "slab": deck.slab is not None and len(deck.girders) > 1,
        "bearing_rotation": True,
        "bearing_vertical": any(bearing.vertical is not None for bearing in deck.bearings),
        "damping": has_damping,
    }
    return {member for member, is_present in present.items() if is_present}


def with_reference_springs(deck: Deck, members: set[Member]) -> Deck:
    """Return the deck that the parameters multiply: each unknown spring has half fixity."""
    reference, bearings = reference_springs(deck), list(deck.bearings)
    if "bearing_rotation" in members:
        bearings = [replace(bearing, rotation=reference.rotation) for bearing in bearings]
    if "bearing_vertical" in members:
        bearings = [
            b if b.vertical is None else replace(b, vertical=reference.vertical) for b in bearings
        ]
    return replace(deck, bearings=tuple(bearings))


def unknowns_of(setup: IdentificationSetup, deck: Deck, model: Grillage) -> list[UnknownProperty]:
    """Return the unknowns on `model`, which has reference springs. `deck` is as designed."""
    every = [
        *_girders(setup, model),
        UnknownProperty(
            "torsion", "", Parameter("rigidity", model.select("girder_torsion")), 1.0, 1.0
        ),
        *_transverse(setup, model),
        *_springs(setup, deck, model, "bearing_rotation"),
        *_springs(setup, deck, model, "bearing_vertical"),
        *_damping(model),
    ]
    found = [u for u in every if u.member in setup.members and u.parameter.elements.any()]
    if len(found) > MAX_UNKNOWNS:
        raise TooManyUnknownsError(
            f"{len(found)} unknowns are more than the limit of {MAX_UNKNOWNS}; identify fewer",
            f"未知数が{len(found)}個あり、上限の{MAX_UNKNOWNS}個を超えます。対象を減らしてください",
        )
    if setup.mass_error:
        mass = Parameter("mass", np.zeros(len(model.parts), bool), prior_std=setup.mass_error)
        found.append(UnknownProperty("mass", "", mass, 1.0, 1.0))
    return found


def _of_girder(model: Grillage, name: str | None = None, zone: str | None = None) -> Mask:
    return model.select("girder", name, zone) | model.select("girder_torsion", name, zone)


def _girders(setup: IdentificationSetup, model: Grillage) -> Iterator[UnknownProperty]:
    for girder in model.deck.girders:
        name, design = girder.name, girder.beam.bending
        elements = _of_girder(model, name, "" if "zones" in setup.members else None)
        parameter = Parameter("rigidity", elements, damping_rise=setup.damping_rise)
        start: Start = "design"
        if name in setup.girder_starts:
            parameter, start = replace(parameter, start=setup.girder_starts[name] / design), "given"
        elif name in setup.cores:
            parameter, start = _from_cores(parameter, setup, name), "cores"
        yield UnknownProperty("girders", name, parameter, design, design, start)
        for zone in girder.zones:
            # A zone is where the girder differs, so cores do not hold it near its start.
            elements, rigidity = _of_girder(model, name, zone.name), design * zone.stiffness
            own = replace(parameter.without_cores(), elements=elements)
            # One that the deck describes as weakened has lost that much already.
            sound = max(rigidity, design)
            yield UnknownProperty("zones", f"{name}: {zone.name}", own, rigidity, sound, start)


def _from_cores(parameter: Parameter, setup: IdentificationSetup, name: str) -> Parameter:
    cores, concrete = setup.cores[name], concrete_of(setup.cores[name])
    assert setup.design_modulus is not None
    return replace(
        parameter,
        start=concrete.modulus / setup.design_modulus * cores.effective_section,
        prior_std=math.hypot(concrete.modulus_deviation / concrete.modulus, _CORE_TO_GIRDER_COV),
        shared_std=setup.cores_error,
    )


def _transverse(setup: IdentificationSetup, model: Grillage) -> Iterator[UnknownProperty]:
    for cross in model.deck.cross_beams:
        design, given = cross.beam.bending, setup.cross_beam_starts.get(cross.name)
        elements = model.select("cross_beam", cross.name)
        parameter = Parameter("rigidity", elements, (given or design) / design)
        start: Start = "given" if given else "design"
        yield UnknownProperty("cross_beams", cross.name, parameter, design, design, start)
    if slab := model.deck.slab:
        parameter = Parameter("rigidity", model.select("slab"))
        yield UnknownProperty("slab", "", parameter, slab.bending, slab.bending)


def _springs(
    setup: IdentificationSetup, deck: Deck, model: Grillage, member: Member
) -> Iterator[UnknownProperty]:
    is_rotation = member == "bearing_rotation"
    kind: Kind = "rotation_spring" if is_rotation else "vertical_spring"
    reference = reference_springs(deck)
    unit = reference.rotation if is_rotation else reference.vertical or 0.0
    groups: dict[str, dict[Part, float]] = {}
    for bearing in deck.bearings:
        girder, support = deck.girder_names[bearing.girder], str(bearing.support + 1)
        names = {"together": "", "by_girder": girder, "by_support": support}
        if (design := bearing.rotation if is_rotation else bearing.vertical) is not None:
            group = groups.setdefault(names.get(setup.bearings, f"{girder}-{support}"), {})
            group[Part(kind, girder, support)] = design
    for name, springs in groups.items():
        design = statistics.fmean(springs.values())
        elements = np.array([part in springs for part in model.parts])
        yield UnknownProperty(
            member, name, Parameter("spring", elements, design / unit), unit, design
        )


def _damping(model: Grillage) -> Iterator[UnknownProperty]:
    groups = {name: _of_girder(model, name) for name in model.deck.girder_names}
    for name, elements in (groups | {"": ~_of_girder(model)}).items():
        if elements.any():
            design = float(model.damping[elements].mean())
            parameter = Parameter("damping", elements, max(design, 0.005))
            yield UnknownProperty("damping", name, parameter, 1.0, design)


def started_from_deflections(
    unknowns: Sequence[UnknownProperty], sound: Grillage, data: Measurements
) -> list[UnknownProperty]:
    """Return the unknowns, starting girders with no better value from a fit to the load tests."""
    girders = {unknown.name: unknown for unknown in unknowns if unknown.member == "girders"}
    if not data.load_tests or all(girder.start != "design" for girder in girders.values()):
        return list(unknowns)
    parameters = [Parameter("rigidity", sound.select("girder", name)) for name in girders]
    search = LeastSquaresSearch(sound, parameters, MAX_STEPS)
    found = search.descend(Measurements(load_tests=data.load_tests), search.start)
    starts = dict(zip(girders, np.exp(found.coordinates).tolist(), strict=True))
    return [
        replace(u, parameter=replace(u.parameter, start=starts[u.name]), start="deflections")
        if u.member == "girders" and u.start == "design"
        else u
        for u in unknowns
    ]
