"""The `corrosion` solver: each steel member's chance of reaching its limit, for each load case."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from spansage.engine.errors import InputError, quote, suggest
from spansage.engine.reading.models import Model
from spansage.engine.text import Text
from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.planning.corrosion import Corrosion, matched_alpha
from spansage.solvers.contract import Outcome, Solver, Study, the_one_given
from spansage.solvers.files import StudyFiles
from spansage.solvers.planning.corrosion import report
from spansage.solvers.planning.corrosion.members import Plate, read_plates
from spansage.solvers.planning.fault_tree.schema import member_tree, read_tree
from spansage.solvers.planning.fields import Age, Duration, Rates, WholeYears, percent
from spansage.solvers.quantities import Number, Ratio, in_unit
from spansage.solvers.references import named_outcome

_MAX_PROBABILITIES = 5_000_000  # members × load cases × years

LossRate = Annotated[float, in_unit("mm/year"), Field(ge=1e-6, le=100)]
Weight = Annotated[Number, Field(ge=0.01, le=1e8)]


class Lifetime(Model):
    mean: Duration
    deviation: Duration


class Group(Model):
    """How long the members of one kind take to show the marked loss, or else their α."""

    years: Lifetime | None = None
    rates_per_year: Rates | None = None
    hazard: str | None = None
    alpha: tuple[Weight, Weight] | None = None


class CorrosionOutlook(Model):
    age: Age
    within: Duration


class CorrosionStudy(Study):
    # Kaito et al. (2011): eq. 1a, eq. 1b, and the loss that their last inspection grade stands for.
    slow_path: LossRate = 0.0013
    fast_path: LossRate = 0.4
    marked_loss: Annotated[Ratio, Field(gt=0, lt=1)] = 0.1
    scatter: Annotated[float, in_unit("mm"), Field(ge=0, le=100)] = 0
    load_cases: list[str] = Field(min_length=1, max_length=20)
    groups: dict[str, Group]
    members: Any
    tree: Any = None
    horizon: WholeYears = 200
    outlook: CorrosionOutlook | None = None


@dataclass(frozen=True)
class Structure:
    plates: list[Plate]
    models: list[Corrosion]
    warnings: list[Text]
    assumed: list[Text]


def read_structure(study: CorrosionStudy, files: StudyFiles) -> Structure:
    """The members, each with its corrosion model in millimetres."""
    if study.slow_path >= study.fast_path:
        raise InputError("fast_path must be faster than slow_path", study.place("fast_path"))
    if len(set(study.load_cases)) < len(study.load_cases):
        raise InputError("a load case is listed twice", study.place("load_cases"))
    plates = read_plates(study, study.load_cases, files)
    fits = {name: _hazard_fit(group, files) for name, group in study.groups.items() if group.hazard}
    alphas = {name: _alpha_for_loss(study, g, fits.get(name)) for name, g in study.groups.items()}
    models = []
    for plate in plates:
        if plate.group not in alphas:
            hint = suggest(plate.group, alphas)
            raise InputError(f"the group {quote(plate.group)} is not defined{hint}", plate.place)
        try:
            alpha = alphas[plate.group](study.marked_loss * plate.thickness_mm)
        except SolverError as error:
            raise InputError(f"the member {quote(plate.name)}: {error}", plate.place) from None
        models.append(Corrosion(study.slow_path, study.fast_path, alpha, study.scatter))
    warnings = [warning for fit in fits.values() for warning in fit.warnings]
    return Structure(plates, models, warnings, [a for fit in fits.values() for a in fit.assumed])


def _alpha_for_loss(
    study: CorrosionStudy, group: Group, fit: Outcome | None
) -> Callable[[float], tuple[float, float]]:
    the_one_given(group, "years", "rates_per_year", "hazard", "alpha")
    if alpha := group.alpha:
        return lambda loss: alpha
    if group.years:
        mean, deviation = group.years.mean, group.years.deviation
    else:
        stays = 1 / np.array(fit.results["rates_per_year"] if fit else group.rates_per_year)
        mean, deviation = stays.sum(), np.linalg.norm(stays).item()
    return cache(
        lambda loss: matched_alpha(study.slow_path, study.fast_path, loss, mean, deviation)
    )


def _hazard_fit(group: Group, files: StudyFiles) -> Outcome:
    from spansage.solvers.planning.hazard.solver import HazardStudy  # it loads polars

    outcome = named_outcome(HazardStudy, group, "hazard", files)
    if not (outcome.results["rates_per_year"] > 0).all():
        raise InputError(
            "this hazard study leaves the rate of a state unknown", group.place("hazard")
        )
    return outcome


def solve(study: CorrosionStudy, files: StudyFiles) -> Outcome:
    structure = read_structure(study, files)
    plates, cases, years = structure.plates, study.load_cases, np.arange(study.horizon + 1.0)
    if len(plates) * len(cases) * len(years) > _MAX_PROBABILITIES:
        message = (
            f"members × load cases × years is over {_MAX_PROBABILITIES:,}; shorten the horizon"
        )
        raise InputError(message, study.place("horizon"))
    reached = _reached(structure, years)
    results: dict[str, Any] = {
        "load_cases": cases,
        "years": years,
        "members": [
            _describe(*member, cases)
            for member in zip(plates, structure.models, reached, strict=True)
        ],
    }
    warnings, facts = structure.warnings, {}
    if study.tree is not None:
        tree = member_tree(read_tree(study, files), [plate.name for plate in plates])
        results["top_event_chance"] = dict(zip(cases, tree(reached), strict=True))
        warnings += tree.warnings
    if study.outlook:
        age = study.outlook.age + study.outlook.within
        chances = _reached(structure, np.array([age]))[..., 0]
        member, case = np.unravel_index(chances.argmax(), chances.shape)
        facts["corrosion_limit_chance"] = percent(chance := float(chances.max()))
        worst = {"member": plates[member].name, "load_case": cases[case]}
        results["outlook"] = {"age_years": age, "chance": chance, **worst}
    return Outcome(results, report.blocks(results), facts, warnings, structure.assumed)


def _reached(structure: Structure, years: Array) -> Array:
    """As [member, load case, year]."""
    curve = cache(lambda model, loss: model.reached(loss, years))
    return np.array(
        [
            [curve(model, limit * plate.thickness_mm) for limit in plate.limits]
            for plate, model in zip(structure.plates, structure.models, strict=True)
        ]
    )


def _describe(plate: Plate, model: Corrosion, reached: Array, cases: list[str]) -> dict[str, Any]:
    losses = {case: x * plate.thickness_mm for case, x in zip(cases, plate.limits, strict=True)}
    return {
        "member": plate.name,
        "group": plate.group,
        "alpha": model.alpha,
        "mean_rate_mm_per_year": model.mean_rate,
        "limit_mm": losses,
        "median_years": {case: model.median_years(loss) for case, loss in losses.items()},
        "chance": dict(zip(cases, reached, strict=True)),
    }


SOLVER = Solver(Text("Corrosion of steel members", "鋼部材の腐食予測"), CorrosionStudy, solve)
