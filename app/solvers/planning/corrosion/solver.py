"""The `corrosion` solver: the probability that each steel member reaches its limits."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from spansage.engine.errors import InputError, error_text, quote, suggest
from spansage.engine.reading.models import Model
from spansage.engine.text import Text
from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.planning.corrosion import CorrosionModel, matched_alpha
from spansage.solvers.contract import Outcome, Solver, Study, require_one_of
from spansage.solvers.files import StudyFiles
from spansage.solvers.planning.corrosion import report
from spansage.solvers.planning.corrosion.members import Plate, read_plates
from spansage.solvers.planning.fault_tree.schema import member_tree, read_tree
from spansage.solvers.planning.fields import Age, Duration, Rates, WholeYears, percent
from spansage.solvers.quantities import Number, Ratio, in_unit
from spansage.solvers.references import referenced_outcome

_MAX_PROBABILITIES = 5_000_000  # members × load cases × years

LossRate = Annotated[float, in_unit("mm/year"), Field(ge=1e-6, le=100)]
Weight = Annotated[Number, Field(ge=0.01, le=1e8)]


class _Lifetime(Model):
    mean: Duration
    deviation: Duration


class _Group(Model):
    """How long the members of one kind take to show the marked loss, or else their α."""

    years: _Lifetime | None = None
    rates_per_year: Rates | None = None
    hazard: str | None = None
    alpha: tuple[Weight, Weight] | None = None


class _CorrosionOutlook(Model):
    age: Age
    within: Duration


class CorrosionStudy(Study):
    """The schema of a `corrosion` study."""

    # Kaito et al. (2011): eq. 1a, eq. 1b, and the loss that their last inspection grade stands for.
    slow_path: LossRate = 0.0013
    fast_path: LossRate = 0.4
    marked_loss: Annotated[Ratio, Field(gt=0, lt=1)] = 0.1
    scatter: Annotated[float, in_unit("mm"), Field(ge=0, le=100)] = 0
    load_cases: list[str] = Field(min_length=1, max_length=20)
    groups: dict[str, _Group]
    members: Any
    tree: Any = None
    horizon: WholeYears = 200
    outlook: _CorrosionOutlook | None = None


@dataclass(frozen=True)
class CorrodingStructure:
    """The members of a study, each with its corrosion model in millimetres."""

    plates: list[Plate]
    models: list[CorrosionModel]
    warnings: list[Text]
    assumed: list[Text]


def read_structure(study: CorrosionStudy, files: StudyFiles) -> CorrodingStructure:
    """Read the members, and fit a corrosion model to each."""
    if study.slow_path >= study.fast_path:
        message = Text(
            "fast_path must be faster than slow_path",
            "fast_path は slow_path より大きい値としてください",
        )
        raise InputError(message, study.place("fast_path"))
    if len(set(study.load_cases)) < len(study.load_cases):
        message = Text("a load case is listed twice", "同じ荷重条件が2回指定されています")
        raise InputError(message, study.place("load_cases"))
    plates = read_plates(study, study.load_cases, files)
    fits = {name: _hazard_fit(group, files) for name, group in study.groups.items() if group.hazard}
    alphas = {name: _alpha_for_loss(study, g, fits.get(name)) for name, g in study.groups.items()}
    models = []
    for plate in plates:
        if plate.group not in alphas:
            message = Text(
                f"the group {quote(plate.group)} is not defined",
                f"部材種別 {quote(plate.group)} は定義されていません",
            )
            raise InputError(message + suggest(plate.group, alphas), plate.place)
        try:
            alpha = alphas[plate.group](study.marked_loss * plate.thickness_mm)
        except SolverError as error:
            member = Text(f"the member {quote(plate.name)}: ", f"部材 {quote(plate.name)}：")
            raise InputError(member + error_text(error), plate.place) from None
        models.append(CorrosionModel(study.slow_path, study.fast_path, alpha, study.scatter))
    warnings = [warning for fit in fits.values() for warning in fit.warnings]
    return CorrodingStructure(
        plates, models, warnings, [a for fit in fits.values() for a in fit.assumed]
    )


def _alpha_for_loss(
    study: CorrosionStudy, group: _Group, fit: Outcome | None
) -> Callable[[float], tuple[float, float]]:
    require_one_of(group, "years", "rates_per_year", "hazard", "alpha")
    if alpha := group.alpha:
        return lambda loss: alpha
    if group.years:
        mean, std = group.years.mean, group.years.deviation
    else:
        stays = 1 / np.array(fit.results["rates_per_year"] if fit else group.rates_per_year)
        mean, std = stays.sum(), np.linalg.norm(stays).item()
    return cache(lambda loss: matched_alpha(study.slow_path, study.fast_path, loss, mean, std))


def _hazard_fit(group: _Group, files: StudyFiles) -> Outcome:
    from spansage.solvers.planning.hazard.solver import HazardStudy  # it loads polars

    outcome = referenced_outcome(HazardStudy, group, "hazard", files)
    if not (outcome.results["rates_per_year"] > 0).all():
        message = Text(
            "this hazard study leaves the rate of a state unknown",
            "この hazard の解析では、ハザード率が不明な状態があります",
        )
        raise InputError(message, group.place("hazard"))
    return outcome


def _solve(study: CorrosionStudy, files: StudyFiles) -> Outcome:
    structure = read_structure(study, files)
    plates, cases, years = structure.plates, study.load_cases, np.arange(study.horizon + 1.0)
    if len(plates) * len(cases) * len(years) > _MAX_PROBABILITIES:
        message = Text(
            f"members × load cases × years is over {_MAX_PROBABILITIES:,}; shorten the horizon",
            f"部材数×荷重条件数×年数が{_MAX_PROBABILITIES:,}を超えています。"
            "horizon を短くしてください",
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
        probabilities = _reached(structure, np.array([age]))[..., 0]
        member, case = np.unravel_index(probabilities.argmax(), probabilities.shape)
        facts["corrosion_limit_chance"] = percent(probability := float(probabilities.max()))
        worst = {"member": plates[member].name, "load_case": cases[case]}
        results["outlook"] = {"age_years": age, "chance": probability, **worst}
    return Outcome(results, report.blocks(results), facts, warnings, structure.assumed)


def _reached(structure: CorrodingStructure, years: Array) -> Array:
    """Return the probability of having reached each limit, as [member, load case, year]."""
    curve = cache(lambda model, loss: model.reached(loss, years))
    return np.array(
        [
            [curve(model, limit * plate.thickness_mm) for limit in plate.limits]
            for plate, model in zip(structure.plates, structure.models, strict=True)
        ]
    )


def _describe(
    plate: Plate, model: CorrosionModel, reached: Array, cases: list[str]
) -> dict[str, Any]:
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


SOLVER = Solver(Text("Corrosion of steel members", "鋼部材の腐食予測"), CorrosionStudy, _solve)
