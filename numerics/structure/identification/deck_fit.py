"""The identification of a whole deck, and the loss of stiffness that it shows."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from spansage.numerics.errors import SolverError
from spansage.numerics.structure.deck import Deck
from spansage.numerics.structure.grillage import Grillage
from spansage.numerics.structure.identification import unknowns
from spansage.numerics.structure.identification.fit import ModelFit, ParameterEstimate, identify
from spansage.numerics.structure.identification.measurements import Measurements
from spansage.numerics.structure.identification.screen import DamageSign, screen
from spansage.numerics.structure.identification.torsion import with_torsion_apart
from spansage.numerics.structure.materials import CoreConcrete, concrete_of
from spansage.numerics.structure.mesh import build_grillage

TOO_STIFF = 1.5  # times the design rigidity
_MIN_SIGNIFICANT_LOSS = 0.25  # a smaller one is within the error of a barely determined girder

Estimates = list[tuple[unknowns.UnknownProperty, ParameterEstimate]]


@dataclass(frozen=True)
class IdentifiedGirder:
    """A girder's identified EI, and the statistics of its cores if it had any."""

    rigidity: float
    standard_error: float
    strength: float | None = None
    strength_deviation: float | None = None
    modulus: float | None = None
    modulus_deviation: float | None = None


@dataclass(frozen=True)
class DeckFit:
    """The result of an identification. `signs` are those of the quick screen."""

    data: Measurements
    concrete: dict[str, CoreConcrete]
    signs: list[DamageSign]
    fit: ModelFit
    estimates: Estimates

    def girders(self) -> Iterator[tuple[str, IdentifiedGirder]]:
        """Yield each girder by name. One not fitted has its design EI, with an error of 100%."""
        fitted = {u.name: estimate for u, estimate in self.estimates if u.member == "girders"}
        for girder in self.fit.model.deck.girders:
            found, design = fitted.get(girder.name), girder.beam.bending
            value, error = (found.value, found.standard_error) if found else (1.0, 1.0)
            cores = vars(self.concrete[girder.name]) if girder.name in self.concrete else {}
            yield girder.name, IdentifiedGirder(design * value, design * error, **cores)


def fit_deck(
    deck: Deck, setup: unknowns.IdentificationSetup, measure: Callable[[Grillage], Measurements]
) -> DeckFit:
    """Fit the deck's unknowns to the measurements, which `measure` places on a given grillage."""
    sound = build_grillage(deck)
    model = with_torsion_apart(build_grillage(unknowns.with_reference_springs(deck, setup.members)))
    on_sound, data = measure(sound), measure(model)  # loads are held by element, and those differ
    sought = unknowns.unknowns_of(setup, deck, model)
    sought = unknowns.started_from_deflections(sought, sound, on_sound)
    fit = identify(model, [unknown.parameter for unknown in sought], data)
    estimates = list(zip(sought, fit.estimates, strict=True))
    _refuse_absurd(estimates)
    concrete = {name: concrete_of(cores) for name, cores in setup.cores.items()}
    return DeckFit(data, concrete, screen(sound, on_sound), fit, estimates)


def _refuse_absurd(estimates: Estimates) -> None:
    for unknown, estimate in estimates:
        if unknown.member == "girders" and estimate.is_at_limit:
            raise SolverError(
                f"the search ran to its limit with girder {unknown.name} at {estimate.value:.3g} "
                "times its design rigidity; check the units of the measurements and of the deck",
                f"主桁{unknown.name}の剛性が設計値の{estimate.value:.3g}倍となり、"
                "探索範囲の限界に達しました。測定値と構造諸元の単位を確認してください",
            )


class StiffnessLoss(NamedTuple):
    """The worst loss of stiffness, or None if unknown. If `is_partial`, it may be greater."""

    fraction: float | None
    is_partial: bool


def stiffness_loss(estimates: Estimates) -> StiffnessLoss:
    """Return the worst girder's or zone's loss. If undetermined, it counts 1 σ stiffer."""
    fitted = [(u, found) for u, found in estimates if u.member in ("girders", "zones")]
    ratios = [
        found.value * u.unit / u.design * math.exp(found.coordinate_error * (found.basis == "none"))
        for u, found in fitted
    ]
    is_partial = not any(u.member == "girders" for u, _ in fitted) or any(
        found.basis == "none" or found.value > TOO_STIFF for _, found in fitted
    )
    loss = 1 - min([1.0, *ratios])
    return StiffnessLoss(None if is_partial and loss < _MIN_SIGNIFICANT_LOSS else loss, is_partial)
