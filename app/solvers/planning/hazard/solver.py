"""The `hazard` solver: how fast each state is left, by maximum likelihood."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from spansage.engine.errors import InputError, error_text, quote, suggest
from spansage.engine.reading.models import Model
from spansage.engine.reading.numbers import normalise, parse_number
from spansage.engine.text import Text
from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.planning.grades import hazard
from spansage.numerics.planning.grades.covariates import Covariates, ranked_levels
from spansage.numerics.planning.grades.hazard_fit import HazardFit, UndeterminedError, fit_pairs
from spansage.numerics.planning.grades.markov import Mask
from spansage.numerics.planning.grades.pairing import PairedRecords
from spansage.numerics.planning.grades.scores import understated_states, worsening
from spansage.numerics.planning.grades.totals_fit import compare_totals, fit_totals
from spansage.solvers.contract import Outcome, Results, Solver, require_one_of
from spansage.solvers.files import StudyFiles
from spansage.solvers.planning.fields import Age, Rates
from spansage.solvers.planning.hazard import report
from spansage.solvers.planning.records.results import build_outcome, holdout_scores
from spansage.solvers.planning.records.schema import RECORD_SOURCES, OutlookQuery, RecordsStudy
from spansage.solvers.planning.records.sources import read_records
from spansage.solvers.planning.records.states import StateScale, label_key
from spansage.solvers.quantities import Labels

_MAX_TERMS = 30
_IMPRECISE_ERROR = 0.35  # of a log rate: its 95% interval then runs from half to double
_POOR_FIT = 0.001


class _Totals(Model):
    age: Age
    counts: list[Annotated[int, Field(ge=0, le=10**9)]]


class HazardStudy(RecordsStudy):
    """The schema of a `hazard` study."""

    totals: list[_Totals] | None = Field(default=None, max_length=100)
    same_members: bool = True
    rates_per_year: Rates | None = None
    covariates: Labels = Field(default=[], max_length=_MAX_TERMS)
    categories: Labels = []
    effects: Literal["shared", "per_state"] = "shared"


@dataclass(frozen=True)
class _Hazards:
    rates: Array
    log_covariance: Array | None = None
    results: dict[str, Any] = field(default_factory=dict)
    warnings: Sequence[Text] = ()


def _solve(study: HazardStudy, files: StudyFiles) -> Outcome:
    scale = study.scale()
    query = study.outlook_query(scale)
    hazards = _hazards(study, files, scale)
    results = {
        "states": scale.names,
        "rates_per_year": hazards.rates,
        **hazards.results,
        **_forecast(study, scale, hazards.rates),
    }
    if query:
        results["outlook"] = _outlook(query, scale, hazards, study.seed)
    notes = results.get("records", {}).get("notes", ())
    warnings = [*notes, *hazards.warnings, *_warnings(scale, hazards)]
    return build_outcome(results, report.blocks(results), warnings)


def _hazards(study: HazardStudy, files: StudyFiles, scale: StateScale) -> _Hazards:
    source = require_one_of(study, *RECORD_SOURCES, "totals", "rates_per_year")
    if source not in RECORD_SOURCES:
        study.refuse_without_records("covariates", "categories")
    if study.rates_per_year:
        if len(study.rates_per_year) != len(scale) - 1:
            message = Text(
                f"give {len(scale) - 1} rates, one for each state but the last",
                "最後の状態を除く各状態に1つずつ、"
                f"{len(scale) - 1}個のハザード率を指定してください",
            )
            raise InputError(message, study.place("rates_per_year"))
        return _Hazards(np.array(study.rates_per_year))
    covariates = Covariates()
    try:
        if source == "totals":
            return _from_totals(study, scale)
        if twice := set(study.covariates) & set(study.categories):
            message = Text(
                f"{quote(min(twice))} cannot be both",
                f"{quote(min(twice))} を covariates と categories の両方には指定できません",
            )
            raise InputError(message, study.place("categories"))
        records, tally = read_records(
            study, files, scale, labels=study.categories, numbers=study.covariates
        )
        warnings = list(_add_numbers(study, records, covariates))
        _add_categories(study, records, covariates)
        return replace(_from_records(study, scale, records, tally, covariates), warnings=warnings)
    except UndeterminedError as error:
        raise _undetermined_error(error, scale, covariates) from None


def _add_numbers(
    study: HazardStudy, records: PairedRecords, covariates: Covariates
) -> Iterator[Text]:
    """Add the numeric covariates, and yield a warning for each `at` outside the records."""
    for name in study.covariates:
        try:
            value = parse_number(normalise(study.at[name])) if name in study.at else None
        except ValueError as error:
            message = Text(f"at.{name}: ") + error_text(error)
            raise InputError(message, study.place("at", name)) from None
        covariates.add_number(records, name, value)
        low, high = covariates.columns[-1].min(), covariates.columns[-1].max()
        if value is not None and not low <= value <= high:
            yield report.OUTSIDE.format(name=name, value=value, low=low, high=high)


def _add_categories(study: HazardStudy, records: PairedRecords, covariates: Covariates) -> None:
    for name in study.categories:
        levels = ranked_levels(records, name)
        if len(covariates.terms) + len(levels) - 1 > _MAX_TERMS:
            message = Text(
                f"{quote(name)} has {len(levels)} values, which makes over {_MAX_TERMS} terms; "
                "group them",
                f"{quote(name)} には値が{len(levels)}種類あり、"
                f"説明変数が{_MAX_TERMS}個を超えます。値をまとめてください",
            )
            raise InputError(message, study.place("categories"))
        wanted = study.at.get(name, levels[0])
        chosen = next((level for level in levels if label_key(level) == label_key(wanted)), None)
        if chosen is None:
            raise study.no_pair_with(name, suggest(wanted, levels))
        covariates.add_category(records, name, chosen)
    for name in study.at.keys() - covariates.at.keys():
        message = Text(
            f"{quote(name)} is not a covariate", f"{quote(name)} は説明変数ではありません"
        )
        raise InputError(message + suggest(name, covariates.at), study.place("at", name))


def _undetermined_error(
    error: UndeterminedError, scale: StateScale, covariates: Covariates
) -> SolverError:
    if error.covariate is not None:
        term = covariates.terms[error.covariate]
        return SolverError(
            f"the records do not determine the effect of {quote(term)}: "
            "it never varies, it follows other covariates, or none or all of its pairs get worse; "
            "leave it out or merge it",
            f"点検記録から {quote(term)} の効果を推定できません。値が一定であるか、"
            "他の説明変数と連動しているか、該当する組がすべて悪化している"
            "（または1組も悪化していない）ためです。この変数を除くか、"
            "他とまとめてください",
        )
    state = quote(scale.names[error.state or 0])
    return SolverError(
        f"the records do not determine the rate of state {state}: "
        "too few are found in it, or they cover too few ages; merge it with a neighbour, "
        "as in states: [a, [b, c], d]",
        f"点検記録から状態 {state} のハザード率を推定できません。"
        "この状態の記録が少ないか、経過年数の種類が少ないためです。"
        "states: [a, [b, c], d] のように、隣の状態とまとめてください",
    )


def _from_records(
    study: HazardStudy,
    scale: StateScale,
    records: PairedRecords,
    tally: Results,
    covariates: Covariates,
) -> _Hazards:
    pairs = records.pairs
    design = covariates.matrix(len(pairs.years))
    fit_to = partial(fit_pairs, states=len(scale), per_state=study.effects == "per_state")
    fit = fit_to(pairs, covariates=design)

    def forecast(unseen: Mask) -> Array:
        rates = fit_to(pairs.where(~unseen), covariates=design[~unseen]).rates(design[unseen])
        return hazard.transition_rows(np.nan_to_num(rates), pairs.where(unseen))

    worse = hazard.worsening_probabilities(fit.rates(design), pairs)
    results: dict[str, Any] = {
        "records": tally,
        "by_interval": worsening(worse, pairs),
        "understated_states": [scale.names[s] for s in understated_states(worse, pairs)],
    }
    if covariates.terms:
        results |= {"at": covariates.at, "effects": list(_effects(study, scale, fit, covariates))}
    if study.holdout:
        results["holdout"] = holdout_scores(study, records, forecast)
    return _estimated(fit, covariates, results)


def _effects(
    study: HazardStudy, scale: StateScale, fit: HazardFit, covariates: Covariates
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


def _from_totals(study: HazardStudy, scale: StateScale) -> _Hazards:
    """Fit to totals. A row of age 0 gives the initial states; by default all are the best."""
    by_age: dict[float, list[int]] = {}
    for row in study.totals or ():
        if len(row.counts) != len(scale) or not any(row.counts):
            message = Text(
                f"counts needs {len(scale)} numbers, not all zero",
                f"counts には{len(scale)}個の数を指定してください（すべて0は不可）",
            )
            raise InputError(message, row.place("counts"))
        if by_age.setdefault(row.age, row.counts) is not row.counts:
            message = Text(
                f"the age {row.age:g} comes twice; add up its counts",
                f"経過年数{row.age:g}年が2回あります。個数を合計して1行にしてください",
            )
            raise InputError(message, row.place("age"))
    start = np.array(by_age.pop(0, np.eye(len(scale))[0]), float)
    if not (ages := sorted(by_age)):
        message = Text(
            "totals needs counts at an age above 0",
            "totals には、経過年数が0より大きい時点の個数が必要です",
        )
        raise InputError(message, study.place("totals"))
    counts = np.array([by_age[age] for age in ages], float)
    fit = fit_totals(start, np.array(ages), counts, same_members=study.same_members)
    expected, agreement = compare_totals(fit, start, np.array(ages), counts)
    totals = {"ages": ages, "counts": counts.astype(int), "expected": expected, "p": agreement}
    hazards = _estimated(fit, Covariates(), {"totals": totals})
    return replace(hazards, warnings=[report.POOR_FIT] if agreement < _POOR_FIT else [])


def _estimated(fit: HazardFit, covariates: Covariates, results: dict[str, Any]) -> _Hazards:
    rates, std_errors, ends = fit.rate_estimates(covariates.point)
    errors = {
        "standard_errors_per_year": std_errors,
        "intervals_per_year": ends,
        "log_likelihood": fit.log_likelihood,
    }
    return _Hazards(rates, fit.log_rate_covariance(covariates.point), errors | results)


def _forecast(study: HazardStudy, scale: StateScale, rates: Array) -> dict[str, Any]:
    best_known = int(np.isnan(rates).argmin())
    start = scale.number(study.start, study.place("start")) if study.start else best_known
    years, held = np.arange(study.horizon + 1.0), np.nan_to_num(rates)
    yearly = hazard.transition_matrix(held, 1.0)
    yearly[:-1][np.isnan(rates)] = np.nan
    return {
        "start": scale.names[start],
        "yearly_matrix": yearly,
        "years_to_state": {
            scale.names[state]: hazard.passage_time(rates[start:state])
            for state in range(start + 1, len(scale))
        },
        "years": years,
        "shares": hazard.transition_matrix(held, years)[:, start],
    }


def _outlook(
    query: OutlookQuery, scale: StateScale, hazards: _Hazards, seed: int
) -> dict[str, Any]:
    state, bad, within = query
    way = slice(state, bad)
    if not (hazards.rates[way] > 0).all():
        return query.to_results(scale, None)
    matrix = hazard.transition_matrix(hazards.rates[way], within)
    outlook = query.to_results(scale, float(matrix[0, -1]))
    if hazards.log_covariance is not None and state < bad:
        covariance = hazards.log_covariance[way, way]
        outlook["interval"] = hazard.passage_interval(hazards.rates[way], covariance, within, seed)
    return outlook


def _warnings(scale: StateScale, hazards: _Hazards) -> Iterator[Text]:
    if hazards.log_covariance is None:
        return
    if "by_interval" in hazards.results and hazards.results["by_interval"].is_misfit:
        yield report.INTERVALS_MISFIT
    if states := hazards.results.get("understated_states"):
        yield report.UNDERSTATED.format(states=", ".join(states))
    is_imprecise = np.sqrt(np.diag(hazards.log_covariance)) > _IMPRECISE_ERROR
    for text, chosen in (
        (report.NEVER_LEFT, ~(hazards.rates > 0)),
        (report.IMPRECISE, is_imprecise),
    ):
        if chosen.any():
            yield text.format(states=", ".join(scale.names[i] for i in np.flatnonzero(chosen)))


SOLVER = Solver(
    Text("Deterioration hazards", "指数ハザードモデルによる劣化予測"), HazardStudy, _solve
)
