"""From a safety study to the bridge that `numerics` assesses."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from spansage.engine.errors import Fault, InputError, raise_faults
from spansage.engine.text import Text
from spansage.numerics.arrays import Array
from spansage.numerics.reliability.capacity import Member, Normal
from spansage.numerics.reliability.safety import MODEL_FACTORS, TRUCK_WEIGHT, GirderBridge
from spansage.numerics.structure.beams import tee_second_moment
from spansage.numerics.structure.grillage import Grillage
from spansage.numerics.structure.materials import modulus_from_strength
from spansage.numerics.structure.mesh import build_grillage
from spansage.solvers.contract import require_one_of
from spansage.solvers.files import StudyFiles
from spansage.solvers.references import referenced_study
from spansage.solvers.reliability.safety.loads import assumptions
from spansage.solvers.reliability.safety.schema import MAX_COV, GirderEntry, SafetyStudy
from spansage.solvers.reliability.safety.warnings import bridge_warnings
from spansage.solvers.structure.deck.model import LoadedDeck, load_deck
from spansage.solvers.structure.identification.analysis import identified_deck
from spansage.solvers.structure.identification.schema import IdentificationStudy

_NEEDED = (
    *("main_bars", "effective_depth", "stirrups", "steel_strength", "concrete_strength"),
    *("depth", "web_width", "flange_thickness"),
)
_CREDIBLE = (0.02, 10)  # of the design rigidity


@dataclass(frozen=True)
class DescribedBridge:
    """A bridge with each girder's EI, now and with its cracks closed."""

    bridge: GirderBridge
    rigidities: Array
    gross_rigidities: Array
    warnings: Sequence[Text]
    assumed: Sequence[Text]


@dataclass(frozen=True)
class _Girder:
    """What the deck, the identification and the study's entries say of one girder."""

    name: str
    study: SafetyStudy
    known: Mapping[str, Any]

    @property
    def entries(self) -> list[GirderEntry]:
        return [entry for entry in self.study.girders if entry.covers(self.name)]

    def values(self, station: float | None = None) -> dict[str, Any]:
        """Return the values at a station or, without one, for the girder as a whole."""
        values = {key: value for key, value in self.known.items() if value is not None}
        for entry in self.entries:
            ends = (entry.start or 0, entry.end or math.inf)
            if not entry.is_stretch or (station is not None and ends[0] <= station <= ends[1]):
                values |= {k: getattr(v, "normal", v) for k, v in entry if v is not None}
        cored, stated = self.known.get("core_strength"), values.get("concrete_strength")
        if cored and stated and cored < stated.mean:
            # A stated strength never hides weaker cores. It lends its scatter if they have none.
            scaled = Normal(cored, stated.std * cored / stated.mean)
            values["concrete_strength"] = self.known["concrete_strength"] or scaled
        return values

    def members(self, start: float, end: float) -> list[Member]:
        cuts = {at for e in self.entries for at in (e.start, e.end) if at}
        stations = sorted({start, end, *(at for at in cuts if start + 1e-6 < at < end - 1e-6)})
        return list(dict.fromkeys(self.member((a + b) / 2) for a, b in pairwise(stations)))

    def member(self, station: float) -> Member:
        given = self.values(station)
        needed = [*_NEEDED, "stirrup_spacing"] if given.get("stirrups") else _NEEDED
        if missing := [key for key in needed if key not in given]:
            cause = Text(
                f"girder {self.name} at {station:.3g} m needs {', '.join(missing)}",
                f"主桁{self.name}の {station:.3g} m の位置には、{'、'.join(missing)} が必要です",
            )
            raise InputError(cause, self.study.place("girders"))
        if max(given["effective_depth"], given["flange_thickness"]) >= given["depth"]:
            cause = Text(
                f"girder {self.name} has an effective_depth or flange_thickness beyond its depth",
                f"主桁{self.name}の有効高さ（effective_depth）またはフランジ厚（flange_thickness）が、"
                "桁高以上です",
            )
            raise InputError(cause, self.study.place("girders"))
        web = given["web_width"]
        return Member(
            depth=given["depth"],
            web_width=web,
            flange_width=max(
                web, given.get("flange_width") or min(given["strip"], web + given["wings"])
            ),
            flange_thickness=given["flange_thickness"],
            effective_depth=given["effective_depth"],
            main_bars=given["main_bars"],
            top_bars=given.get("top_bars", 0.0),
            stirrups_per_metre=given["stirrups"] / given.get("stirrup_spacing", 1.0),
            steel=given["steel_strength"],
            concrete=given["concrete_strength"],
        )

    def modulus(self, station: float) -> Normal:
        from_strength = modulus_from_strength(self.member(station).concrete.mean)
        return self.values().get("modulus") or Normal(*from_strength)

    def cov(self, station: float) -> float:
        """Return the stiffness's cov: the concrete's scatter, with the identification's error."""
        given, modulus = self.values(), self.modulus(station)
        estimate = math.hypot(modulus.std / modulus.mean, given.get("relative_error", 0.0))
        return given.get("stiffness_variation", estimate)


def describe_bridge(study: SafetyStudy, files: StudyFiles) -> DescribedBridge:
    """Build the bridge of a safety study, from its deck or its identification."""
    loaded, model, measured, warnings, assumed = _source(study, files)
    deck = loaded.deck
    raise_faults(_entry_faults(study, loaded))
    girders = [
        _Girder(name, study, _from_deck(loaded, number) | measured.get(name, {}))
        for number, name in enumerate(deck.girder_names)
    ]
    stated = [girder.values().get("rigidity") for girder in girders]
    rigidities = np.array(
        [ei or g.beam.bending for ei, g in zip(stated, deck.girders, strict=True)]
    )
    if not measured:
        model = model.with_girder_rigidities(rigidities)
    if not study.bearing_restraint:
        model = model.scaled(~model.select("rotation_spring"))
    covs = np.array([girder.cov(deck.spans[0] / 2) for girder in girders])
    bridge = GirderBridge(
        model=model,
        covs=np.minimum(covs, MAX_COV),
        members=lambda girder, start, end: girders[girder].members(start, end),
        correlation=study.stiffness_correlation,
        truck=study.truck.normal if study.truck else TRUCK_WEIGHT,
        impact=study.impact,
        model_factors={**MODEL_FACTORS, **{m: f.normal for m, f in study.model_factor.items()}},
        steps=study.steps,
    )
    gross = [_gross_rigidity(loaded, number, girder) for number, girder in enumerate(girders)]
    warnings = [*warnings, *bridge_warnings(study, loaded.spec, bridge, stated, covs)]
    assumed = [*assumed, *assumptions(bridge)]
    return DescribedBridge(bridge, rigidities, np.maximum(gross, rigidities), warnings, assumed)


def _source(
    study: SafetyStudy, files: StudyFiles
) -> tuple[LoadedDeck, Grillage, dict[str, dict[str, Any]], Sequence[Text], Sequence[Text]]:
    """The deck, its grillage, what tests found of each girder, warnings and assumptions."""
    if require_one_of(study, "deck", "identification") == "deck":
        loaded = load_deck(study, files)
        return loaded, build_grillage(loaded.deck), {}, loaded.warnings, loaded.spec.assumed
    found = identified_deck(*referenced_study(IdentificationStudy, study, "identification", files))
    measured = {
        name: {
            "rigidity": girder.rigidity,
            "relative_error": girder.standard_error / girder.rigidity,
            "core_strength": girder.strength,
            "concrete_strength": _normal(girder.strength, girder.strength_deviation),
            "modulus": _normal(girder.modulus, girder.modulus_deviation),
        }
        for name, girder in found.girders.items()
    }
    return found.loaded, found.model, measured, found.warnings, found.assumed


def _normal(mean: float | None, std: float | None) -> Normal | None:
    """Return None without a standard deviation: a mean alone would overstate β."""
    return Normal(mean, std) if mean and std else None


def _entry_faults(study: SafetyStudy, loaded: LoadedDeck) -> Iterator[Fault]:
    for entry in study.girders:
        yield from entry.faults(loaded.deck.length)
        for name in entry.name:
            yield from loaded.girder_faults(name, entry, "name")
        if entry.rigidity and study.identification:
            yield entry.fault(
                Text(
                    "the identification gives the rigidity; take it out here",
                    "曲げ剛性は同定結果から得られます。ここの rigidity は削除してください",
                ),
                "rigidity",
            )
        for girder in loaded.deck.girders:
            fraction = (entry.rigidity or girder.beam.bending) / girder.beam.bending
            if entry.covers(girder.name) and not _CREDIBLE[0] <= fraction <= _CREDIBLE[1]:
                message = Text(
                    f"this is {fraction:.2g} times the design rigidity of girder "
                    f"{girder.name}; check its unit",
                    f"主桁{girder.name}の設計剛性の{fraction:.2g}倍です。単位を確認してください",
                )
                yield entry.fault(message, "rigidity")


def _from_deck(loaded: LoadedDeck, number: int) -> dict[str, Any]:
    spec, half = loaded.spec, loaded.spec.deck_width / 2
    edges = [-half, *((a + b) / 2 for a, b in pairwise(spec.offsets)), half]
    return {
        "depth": spec.girders[number].depth,
        "web_width": spec.girders[number].web_width,
        "flange_thickness": spec.slab.thickness if spec.slab else None,
        "strip": edges[number + 1] - edges[number],
        "wings": min(spec.spans) / 4,  # the flange reaches a span's eighth on each side
    }


def _gross_rigidity(loaded: LoadedDeck, number: int, girder: _Girder) -> float:
    middle = loaded.deck.spans[0] / 2
    if design_modulus := loaded.spec.concrete.modulus:
        inertia = loaded.deck.girders[number].beam.bending / design_modulus
    else:
        m = girder.member(middle)
        inertia = tee_second_moment(m.depth, m.web_width, m.flange_width, m.flange_thickness)
    return girder.modulus(middle).mean * inertia
