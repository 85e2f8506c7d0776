"""Running an identification study, for its own solver and for the studies that name it."""

from dataclasses import dataclass, field, replace
from functools import lru_cache, partial

from spansage.engine.errors import InputError, error_text
from spansage.engine.text import Text
from spansage.numerics.structure.grillage import Grillage
from spansage.numerics.structure.identification import unknowns
from spansage.numerics.structure.identification.deck_fit import DeckFit, IdentifiedGirder, fit_deck
from spansage.numerics.structure.identification.torsion import with_torsion_joined
from spansage.numerics.structure.materials import CoreTests
from spansage.solvers.contract import Outcome
from spansage.solvers.files import StudyFiles
from spansage.solvers.references import referenced_outcome
from spansage.solvers.structure.deck.model import LoadedDeck, load_deck
from spansage.solvers.structure.identification import measurements
from spansage.solvers.structure.identification.schema import IdentificationStudy, ModeSpec
from spansage.solvers.structure.identification.warnings import fit_warnings

_NO_MEMBER = Text(
    "the deck has none; describe it there first",
    "この部材がありません。先に deck に記述してください",
)
_NO_DAMPING = Text(
    "no damping ratio or phase is used, or damping_rise fixes it already",
    "減衰定数も位相も使われていないか、damping_rise によって既に定まっています",
)


@dataclass(frozen=True)
class Analysis:
    """A solved identification, with the inputs that its report needs."""

    loaded: LoadedDeck
    modes: list[ModeSpec]
    found: DeckFit
    warnings: list[Text]
    assumed: list[Text]


@dataclass(frozen=True)
class IdentifiedDeck:
    """A deck as designed (`loaded`), and as identified (`model` and `girders`)."""

    loaded: LoadedDeck
    model: Grillage
    girders: dict[str, IdentifiedGirder]
    warnings: list[Text]
    assumed: list[Text]


def analyse(study: IdentificationStudy, files: StudyFiles) -> Analysis:
    """Check the study and identify its deck."""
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
    """The key of the cache. Problems are equal if their `values` are, whatever their files."""

    values: str
    study: IdentificationStudy = field(compare=False)
    loaded: LoadedDeck = field(compare=False)
    modes: list[ModeSpec] = field(compare=False)


@lru_cache(maxsize=2)  # the safety, ageing and strengthening of one case all rest on the same fit
def _solved(problem: _Problem) -> Analysis:
    study, loaded, modes = problem.study, problem.loaded, problem.modes
    measure = partial(measurements.measurements, study, modes)
    try:
        found = fit_deck(loaded.deck, _setup(study, loaded, modes), measure)
    except unknowns.TooManyUnknownsError as error:
        raise InputError(error_text(error), study.place("identify")) from None
    warnings = [*fit_warnings(found), *loaded.warnings]
    return Analysis(loaded, modes, found, warnings, loaded.spec.assumed)


def _setup(
    study: IdentificationStudy, loaded: LoadedDeck, modes: list[ModeSpec]
) -> unknowns.IdentificationSetup:
    has_damping = any(
        (mode.damping and "damping" in study.use) or (mode.phase and "phase" in study.use)
        for mode in modes
    )
    present = unknowns.identifiable_members(loaded.deck, has_damping and not study.damping_rise)
    for member in study.identify:
        if member not in present:
            cause = _NO_DAMPING if member == "damping" else _NO_MEMBER
            message = Text(f"{member} cannot be identified: ", f"{member} は同定できません。")
            raise InputError(message + cause, study.place("identify"))
    return unknowns.IdentificationSetup(
        members=set(study.identify) or present,
        girder_starts=study.start.girders,
        cross_beam_starts=study.start.cross_beams,
        cores={name: CoreTests(**dict(cores)) for name, cores in study.cores.items()},
        design_modulus=loaded.spec.concrete.modulus,
        bearings=study.bearings,
        damping_rise=study.damping_rise,
        mass_error=study.errors.mass if study.modes or study.modes_from else 0.0,
        cores_error=study.errors.cores,
    )


def _extraction(study: IdentificationStudy, files: StudyFiles) -> Outcome | None:
    if study.modes_from is None:
        return None
    from spansage.solvers.structure.modal_extraction import solver  # it loads polars

    return referenced_outcome(solver.ExtractionStudy, study, "modes_from", files)


def identified_deck(study: IdentificationStudy, files: StudyFiles) -> IdentifiedDeck:
    """Return the identified deck, for another study that names this one."""
    analysis = analyse(study, files)
    girders = dict(analysis.found.girders())
    assumed = [*study.assumed, *analysis.assumed]
    model = with_torsion_joined(analysis.found.fit.model)
    return IdentifiedDeck(analysis.loaded, model, girders, analysis.warnings, assumed)
