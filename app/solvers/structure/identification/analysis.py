"""Running an identification study, for its own solver and for the studies that name it."""

from dataclasses import dataclass, field, replace
from functools import lru_cache

from spansage.engine.text import Text
from spansage.numerics.errors import SolverError
from spansage.numerics.structure.grillage import Grillage
from spansage.numerics.structure.identification.fit import Estimate, Fit, identify
from spansage.numerics.structure.identification.measurements import Measurements
from spansage.numerics.structure.identification.screen import Sign, screen
from spansage.numerics.structure.identification.torsion import (
    with_torsion_apart,
    with_torsion_joined,
)
from spansage.numerics.structure.mesh import build_grillage
from spansage.solvers.contract import Outcome
from spansage.solvers.files import StudyFiles
from spansage.solvers.references import named_outcome
from spansage.solvers.structure.deck.model import LoadedDeck, load_deck
from spansage.solvers.structure.identification import measurements, unknowns
from spansage.solvers.structure.identification.schema import IdentificationStudy, ModeSpec
from spansage.solvers.structure.identification.unknowns import Concrete, Unknown
from spansage.solvers.structure.identification.warnings import fit_warnings


@dataclass(frozen=True)
class Analysis:
    loaded: LoadedDeck
    modes: list[ModeSpec]
    data: Measurements
    concrete: dict[str, Concrete]
    signs: list[Sign]
    fit: Fit
    estimates: list[tuple[Unknown, Estimate]]
    warnings: list[Text]
    assumed: list[Text]


@dataclass(frozen=True)
class IdentifiedGirder:
    """In SI. The concrete's figures are from its cores, where it had any."""

    rigidity: float
    standard_error: float
    strength: float | None = None
    strength_deviation: float | None = None
    modulus: float | None = None
    modulus_deviation: float | None = None


@dataclass(frozen=True)
class IdentifiedDeck:
    """`loaded` is the deck as designed, and `model` the grillage as identified."""

    loaded: LoadedDeck
    model: Grillage
    girders: dict[str, IdentifiedGirder]
    warnings: list[Text]
    assumed: list[Text]


def analyse(study: IdentificationStudy, files: StudyFiles) -> Analysis:
    loaded, extraction = load_deck(study, files), _extraction(study, files)
    measurements.check_study(study, loaded, extraction.results["channels"] if extraction else [])
    modes = measurements.all_modes(study, extraction)
    analysis = _solved(_Problem(repr((study, loaded.spec, modes)), study, loaded, modes))
    if extraction is None:
        return analysis
    warnings = [*analysis.warnings, *extraction.warnings]
    return replace(analysis, warnings=warnings, assumed=[*analysis.assumed, *extraction.assumed])


@dataclass(frozen=True)
class _Problem:
    """Problems are equal if their `values` are, whichever files those were read from."""

    values: str
    study: IdentificationStudy = field(compare=False)
    loaded: LoadedDeck = field(compare=False)
    modes: list[ModeSpec] = field(compare=False)


@lru_cache(maxsize=2)  # the safety, ageing and strengthening of one case all rest on the same fit
def _solved(problem: _Problem) -> Analysis:
    study, loaded, modes = problem.study, problem.loaded, problem.modes
    has_damping = any(
        (mode.damping and "damping" in study.use) or (mode.phase and "phase" in study.use)
        for mode in modes
    )
    members = unknowns.members_to_identify(study, loaded.deck, has_damping)
    sound = build_grillage(loaded.deck)
    model = with_torsion_apart(
        build_grillage(unknowns.with_reference_springs(loaded.deck, members))
    )
    # The two differ in their elements, and loads are held by element.
    on_sound, data = (measurements.measurements(study, modes, each) for each in (sound, model))
    sought = unknowns.unknowns_of(study, loaded, model, members)
    sought = unknowns.started_from_deflections(sought, sound, on_sound)
    fit = identify(model, [unknown.parameter for unknown in sought], data)
    estimates = list(zip(sought, fit.estimates, strict=True))
    _refuse_absurd(estimates)
    return Analysis(
        loaded=loaded,
        modes=modes,
        data=data,
        concrete={name: unknowns.concrete_of(cores) for name, cores in study.cores.items()},
        signs=screen(sound, on_sound),
        fit=fit,
        estimates=estimates,
        warnings=[*fit_warnings(fit, estimates), *loaded.warnings],
        assumed=loaded.spec.assumed,
    )


def _extraction(study: IdentificationStudy, files: StudyFiles) -> Outcome | None:
    if study.modes_from is None:
        return None
    from spansage.solvers.structure.modal_extraction.solver import (
        ExtractionStudy,  # it loads polars
    )

    return named_outcome(ExtractionStudy, study, "modes_from", files)


def _refuse_absurd(estimates: list[tuple[Unknown, Estimate]]) -> None:
    for unknown, estimate in estimates:
        if unknown.member == "girders" and estimate.is_at_limit:
            raise SolverError(
                f"the search ran to its limit with girder {unknown.name} at {estimate.value:.3g} "
                "times its design rigidity; check the units of the measurements and of the deck"
            )


def identified_deck(study: IdentificationStudy, files: StudyFiles) -> IdentifiedDeck:
    """For a study that names this one."""
    analysis = analyse(study, files)
    fitted = {u.name: estimate for u, estimate in analysis.estimates if u.member == "girders"}
    girders = {}
    for girder in analysis.loaded.deck.girders:
        design, estimate = girder.beam.bending, fitted.get(girder.name)
        concrete = analysis.concrete.get(girder.name)
        girders[girder.name] = IdentifiedGirder(
            rigidity=design * (estimate.value if estimate else 1.0),
            standard_error=design * (estimate.standard_error if estimate else 1.0),
            **(vars(concrete) if concrete else {}),
        )
    assumed = [*study.assumed, *analysis.assumed]
    model = with_torsion_joined(analysis.fit.model)
    return IdentifiedDeck(analysis.loaded, model, girders, analysis.warnings, assumed)
