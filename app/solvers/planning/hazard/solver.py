"""The `hazard` solver: how fast each state is left, by maximum likelihood."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from spansage.engine.errors import InputError, quote
from spansage.engine.reading.models import Model
from spansage.engine.text import Text
from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.planning.grades.hazard import arrival, transition_matrix, transition_rows
from spansage.numerics.planning.grades.hazard_fit import HazardFit, Undetermined, fit_pairs
from spansage.numerics.planning.grades.scores import understated_states, worsening
from spansage.numerics.planning.grades.totals_fit import compare_totals, fit_totals
from spansage.solvers.contract import Outcome, Solver, the_one_given
from spansage.solvers.files import StudyFiles
from spansage.solvers.planning.fields import Age, Rates
from spansage.solvers.planning.hazard import report
from spansage.solvers.planning.hazard.covariates import MAX_TERMS, Covariates, covariates_of
from spansage.solvers.planning.records.holdout import Rows, holdout_scores
from spansage.solvers.planning.records.outlook import Outlook, conclude
from spansage.solvers.planning.records.pairing import Records, read_records
from spansage.solvers.planning.records.schema import RECORD_SOURCES, RecordsStudy
from spansage.solvers.planning.records.states import Scale
from spansage.solvers.quantities import Labels

_Z_95 = 1.959964
_DRAWS = 2000
_LOOSE_ERROR = 0.35  # of a log rate: its 95% interval then runs from half to double
_POOR_FIT = 0.001
_LOG_RATE_RANGE = (-40, 10)


class Totals(Model):
    age: Age
    counts: list[Annotated[int, Field(ge=0, le=10**9)]]


class HazardStudy(RecordsStudy):
    totals: list[Totals] | None = Field(default=None, max_length=100)
    same_members: bool = True
    rates_per_year: Rates | None = None
    covariates: Labels = Field(default=[], max_length=MAX_TERMS)
    categories: Labels = []
    effects: Literal["shared", "per_state"] = "shared"


@dataclass(frozen=True)
class _Hazards:
    rates: Array
    log_covariance: Array | None = None
    results: dict[str, Any] = field(default_factory=dict)
    warnings: Sequence[Text] = ()


def solve(study: HazardStudy, files: StudyFiles) -> Outcome:
    scale = study.scale()
    question = study.question(scale)
    hazards = _hazards(study, files, scale)
    results = {
        "states": scale.names,
        "rates_per_year": hazards.rates,
        **hazards.results,
        **_forecast(study, scale, hazards.rates),
    }
    if question:
        results["outlook"] = _outlook(question, scale, hazards, study.seed)
    notes = results.get("records", {}).get("notes", ())
    warnings = [*notes, *hazards.warnings, *_warnings(scale, hazards)]
    return conclude(results, report.blocks(results), warnings)


def _hazards(study: HazardStudy, files: StudyFiles, scale: Scale) -> _Hazards:
    source = the_one_given(study, *RECORD_SOURCES, "totals", "rates_per_year")
    if source not in RECORD_SOURCES:
        study.refuse_without_records("covariates", "categories")
    if study.rates_per_year:
        if len(study.rates_per_year) != len(scale) - 1:
            message = f"give {len(scale) - 1} rates, one for each state but the last"
            raise InputError(message, study.place("rates_per_year"))
        return _Hazards(np.array(study.rates_per_year))
    covariates = Covariates()
    try:
        if source == "totals":
            return _from_totals(study, scale)
        if twice := set(study.covariates) & set(study.categories):
            raise InputError(f"{quote(min(twice))} cannot be both", study.place("categories"))
        records = read_records(
            study, files, scale, labels=study.categories, numbers=study.covariates
        )
        covariates = covariates_of(study, records, study.covariates, study.categories)
        return _from_records(study, scale, records, covariates)
    except Undetermined as error:
        raise SolverError(_why_undetermined(error, scale, covariates)) from None


def _why_undetermined(error: Undetermined, scale: Scale, covariates: Covariates) -> str:
    if error.covariate is not None:
        term = covariates.terms[error.covariate]
        return (
            f"the records do not determine the effect of {quote(term)}: "
            "it never varies, it follows other covariates, or none or all of its pairs get worse; "
            "leave it out or merge it"
        )
    return (
        f"the records do not determine the rate of state {quote(scale.names[error.state or 0])}: "
        "too few are found in it, or they cover too few ages; merge it with a neighbour, "
        "as in states: [a, [b, c], d]"
    )


def _from_records(
    study: HazardStudy, scale: Scale, records: Records, covariates: Covariates
) -> _Hazards:
    pairs = records.pairs
    design = covariates.matrix(len(pairs.years))
    fit_to = partial(fit_pairs, states=len(scale), per_state=study.effects == "per_state")
    fit = fit_to(pairs, covariates=design)

    def trial(known: Rows, unseen: Rows) -> Array:
        rates = fit_to(pairs.where(known), covariates=design[known]).rates(design[unseen])
        return transition_rows(np.nan_to_num(rates), pairs.where(unseen))

    rates = np.pad(np.nan_to_num(fit.rates(design)), ((0, 0), (0, 1)))
    chances = -np.expm1(-rates[np.arange(len(rates)), pairs.before] * pairs.years)
    results: dict[str, Any] = {
        "records": records.tally,
        "by_interval": worsening(chances, pairs),
        "understated_states": [scale.names[s] for s in understated_states(chances, pairs)],
    }
    if covariates.terms:
        results |= {"at": covariates.at, "effects": list(_effects(study, scale, fit, covariates))}
    if study.holdout:
        results["holdout"] = holdout_scores(study, records, trial)
    return _estimated(fit, covariates, results)


def _effects(
    study: HazardStudy, scale: Scale, fit: HazardFit, covariates: Covariates
) -> Iterator[dict[str, Any]]:
    states, is_shared = np.flatnonzero(fit.is_left), study.effects == "shared"
    for row, term in enumerate(covariates.terms, 1):
        for state in states[:1] if is_shared else states:
            yield {
                "term": term,
                "state": None if is_shared else scale.names[state],
                "coefficient": float(fit.coefficients[row, state]),
                "standard_error": float(fit.errors[row, state]),
            }


def _from_totals(study: HazardStudy, scale: Scale) -> _Hazards:
    """A row of age 0 gives the states at the start. Without one, all start in the best."""
    by_age: dict[float, list[int]] = {}
    for row in study.totals or ():
        if len(row.counts) != len(scale) or not any(row.counts):
            raise InputError(
                f"counts needs {len(scale)} numbers, not all zero", row.place("counts")
            )
        if by_age.setdefault(row.age, row.counts) is not row.counts:
            raise InputError(
                f"the age {row.age:g} comes twice; add up its counts", row.place("age")
            )
    start = np.array(by_age.pop(0, np.eye(len(scale))[0]), float)
    if not (ages := sorted(by_age)):
        raise InputError("totals needs counts at an age above 0", study.place("totals"))
    counts = np.array([by_age[age] for age in ages], float)
    fit = fit_totals(start, np.array(ages), counts, same_members=study.same_members)
    expected, agreement = compare_totals(fit, start, np.array(ages), counts)
    totals = {"ages": ages, "counts": counts.astype(int), "expected": expected, "p": agreement}
    hazards = _estimated(fit, Covariates(), {"totals": totals})
    return replace(hazards, warnings=[report.POOR_FIT] if agreement < _POOR_FIT else [])


def _estimated(fit: HazardFit, covariates: Covariates, results: dict[str, Any]) -> _Hazards:
    with np.errstate(over="ignore"):
        rates = fit.rates(covariates.point)
    slowest, fastest = np.exp(_LOG_RATE_RANGE)
    if ((rates < slowest) | (rates > fastest))[fit.is_left].any():
        raise SolverError("the values of `at` lie too far outside the records to forecast for")
    covariance = fit.log_rate_covariance(covariates.point)
    log_errors = np.where(fit.is_left, np.sqrt(np.diag(covariance)), np.nan)
    ends = rates[:, None] * np.exp(_Z_95 * np.outer(log_errors, [-1, 1]))
    # No exit in T years of stays puts the rate below -ln(0.025) / T.
    never_left = rates == 0
    ends[never_left] = np.outer(1 / fit.years_observed[never_left], [0, -np.log(0.025)])
    errors = {
        "standard_errors_per_year": rates * log_errors,
        "intervals_per_year": ends,
        "log_likelihood": fit.log_likelihood,
    }
    return _Hazards(rates, covariance, errors | results, covariates.warnings)


def _forecast(study: HazardStudy, scale: Scale, rates: Array) -> dict[str, Any]:
    best_known = int(np.isnan(rates).argmin())
    start = scale.number(study.start, study.place("start")) if study.start else best_known
    years, held = np.arange(study.horizon + 1.0), np.nan_to_num(rates)
    yearly = transition_matrix(held, 1.0)
    yearly[:-1][np.isnan(rates)] = np.nan
    return {
        "start": scale.names[start],
        "yearly_matrix": yearly,
        "years_to_state": {
            scale.names[state]: arrival(rates[start:state])
            for state in range(start + 1, len(scale))
        },
        "years": years,
        "shares": transition_matrix(held, years)[:, start],
    }


def _outlook(question: Outlook, scale: Scale, hazards: _Hazards, seed: int) -> dict[str, Any]:
    state, bad, within = question
    way = slice(state, bad)
    if not (hazards.rates[way] > 0).all():
        return question.answered(scale, None)
    outlook = question.answered(scale, float(transition_matrix(hazards.rates[way], within)[0, -1]))
    if hazards.log_covariance is not None and state < bad:
        logs = np.random.default_rng(seed).multivariate_normal(
            np.log(hazards.rates[way]), hazards.log_covariance[way, way], _DRAWS
        )
        chances = transition_matrix(np.exp(logs.clip(*_LOG_RATE_RANGE)), within)[:, 0, -1]
        outlook["interval"] = np.quantile(chances, [0.025, 0.975]).tolist()
    return outlook


def _warnings(scale: Scale, hazards: _Hazards) -> Iterator[Text]:
    if hazards.log_covariance is None:
        return
    if "by_interval" in hazards.results and hazards.results["by_interval"].is_misfit:
        yield report.INTERVALS_MISFIT
    if states := hazards.results.get("understated_states"):
        yield report.UNDERSTATED.format(states=", ".join(states))
    is_loose = np.sqrt(np.diag(hazards.log_covariance)) > _LOOSE_ERROR
    for text, chosen in ((report.NEVER_LEFT, ~(hazards.rates > 0)), (report.LOOSE, is_loose)):
        if chosen.any():
            yield text.format(states=", ".join(scale.names[i] for i in np.flatnonzero(chosen)))


SOLVER = Solver(
    Text("Deterioration hazards", "指数ハザードモデルによる劣化予測"), HazardStudy, solve
)
