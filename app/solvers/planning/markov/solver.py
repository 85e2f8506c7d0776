"""The `markov` solver: transition matrices by counting, and the forecasts that follow from them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise, takewhile
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from spansage.engine.errors import Fault, InputError, quote, raise_faults, suggest
from spansage.engine.text import Text
from spansage.numerics.arrays import Array
from spansage.numerics.planning.grades import curves, markov
from spansage.numerics.planning.grades.strata import (
    Strata,
    Stratum,
    count_strata,
    forecast_unseen,
    rows_by_stratum,
)
from spansage.solvers.contract import Outcome, Solver, require_one_of
from spansage.solvers.files import StudyFiles
from spansage.solvers.planning.fields import Duration
from spansage.solvers.planning.markov import report
from spansage.solvers.planning.records.results import build_outcome, holdout_scores
from spansage.solvers.planning.records.schema import RECORD_SOURCES, RecordsStudy
from spansage.solvers.planning.records.sources import read_records
from spansage.solvers.planning.records.states import StateScale, label_key
from spansage.solvers.quantities import Fraction, Labels, Number, Ratio, Years

_STEP_TOLERANCE = 0.1
_MAX_ROUNDING = 0.01


class MarkovStudy(RecordsStudy):
    """The schema of a `markov` study."""

    matrix: list[list[Fraction]] | None = None
    step: Annotated[Years, Field(ge=0.25, le=100)] | None = None
    longest_interval: Duration | None = 5  # as in the report on Japan's periodic inspections
    repairs: Literal["drop", "keep"] = "drop"
    strata: Labels = Field(default=[], max_length=10)
    thin_below: int = Field(default=30, ge=1)
    scores: list[Annotated[Number, Field(ge=0, le=1000)]] | None = None
    quantiles: tuple[
        Annotated[Ratio, Field(gt=0, lt=0.5)], Annotated[Ratio, Field(gt=0.5, lt=1)]
    ] = (0.32, 0.68)


@dataclass(frozen=True)
class _Chain:
    """The study's settings, as they apply to any of its matrices."""

    study: MarkovStudy
    scale: StateScale
    step: float
    start: int
    scores: Array

    def forecast(self, matrix: Array) -> dict[str, Any]:
        fractions = markov.state_fractions(
            matrix, self.start, int(np.ceil(self.study.horizon / self.step))
        )
        years = np.linspace(0, self.step * (len(fractions) - 1), len(fractions))
        held = np.flatnonzero(markov.unknown_states(matrix) & fractions.any(axis=0)).tolist()
        # Beyond a state with an unknown row, scores and ages would be too optimistic.
        known = slice(held[0] + 1 if held else None)
        pooled = np.add.reduceat(fractions, np.arange(len(matrix))[known], axis=1)
        return {
            "matrix": matrix,
            "years": years,
            "shares": fractions,
            "years_to_state": {
                self.scale.names[state]: self._years_to(matrix, state)
                for state in range(self.start + 1, len(matrix))
            },
            "held_states": self.named(held),
            "score_by_age": None if held else curves.score_by_age(years, fractions, self.scores),
            "age_by_state": curves.age_by_state(
                years, pooled, self.scores[known], self.study.quantiles
            ),
        }

    def _years_to(self, matrix: Array, state: int) -> dict[str, float] | None:
        steps = markov.steps_to_reach(matrix, self.start, state)
        return {"mean": self.step * steps[0], "deviation": self.step * steps[1]} if steps else None

    def describe(self, stratum: Stratum) -> dict[str, Any]:
        return {
            "attributes": dict(zip(self.study.strata, stratum.values, strict=False)),
            "pairs": int(stratum.counts.sum()),
            "counts": stratum.counts.astype(int),
            "thin_states": self.named(stratum.thin_states(self.study.thin_below)),
            "borrowed_states": self.named(stratum.borrowed),
            **self.forecast(stratum.matrix),
        }

    def named(self, states: Sequence[int]) -> list[str]:
        return [self.scale.names[state] for state in states]


def _solve(study: MarkovStudy, files: StudyFiles) -> Outcome:
    scale = study.scale()
    query = study.outlook_query(scale)
    if require_one_of(study, *RECORD_SOURCES, "matrix") == "matrix":
        matrix, support = _given_matrix(study, scale), np.full(len(scale), np.inf)
        chain = _chain(study, scale, study.step or 0, matrix)
        results = chain.forecast(matrix)
    else:
        chain, results, stratum = _from_records(study, files, scale)
        matrix, support = stratum.matrix, stratum.support
    results = {
        "states": scale.names,
        "step_years": chain.step,
        "start": scale.names[chain.start],
        "scores": chain.scores,
        "quantiles": study.quantiles,
        **results,
    }
    if query:
        # A row that rests on a few pairs may well say that nothing happens.
        trusted = np.where(support[:, None] < study.thin_below, np.nan, matrix)
        state, bad, within = query
        probability = markov.probability_of_reaching(trusted, state, bad, within / chain.step)
        results["outlook"] = query.to_results(scale, probability) | {"at": study.at}
    return build_outcome(results, report.blocks(results), list(_warnings(study, results)))


def _from_records(
    study: MarkovStudy, files: StudyFiles, scale: StateScale
) -> tuple[_Chain, dict[str, Any], Stratum]:
    """Return the chain, the results, and the stratum that the study's `at` selects."""
    if len(set(study.strata)) < len(study.strata):
        message = Text("strata lists a column twice", "strata に同じ列が2回指定されています")
        raise InputError(message, study.place("strata"))
    keep = study.repairs == "keep"
    records, tally = read_records(study, files, scale, labels=study.strata, keep_repairs=keep)
    pairs, rows = records.pairs, rows_by_stratum(records, study.strata)
    strata = count_strata(pairs, rows, len(scale))
    chain = _chain(study, scale, study.step or markov.usual_interval(pairs), strata[()].matrix)
    results = {
        "records": tally,
        "repairs": study.repairs,
        "mean_interval_years": float(np.average(pairs.years, weights=pairs.count)),
        **chain.describe(strata[()]),
        "strata": [chain.describe(stratum) for values, stratum in strata.items() if values],
    }
    if study.holdout:
        forecast = partial(forecast_unseen, pairs, rows, len(scale), chain.step)
        results["holdout"] = holdout_scores(study, records, forecast)
    return chain, results, _chosen(study, strata)


def _chain(study: MarkovStudy, scale: StateScale, step: float, matrix: Array) -> _Chain:
    scores = np.array(study.scores or curves.even_scores(len(scale)))
    if len(scores) != len(scale) or any(a <= b for a, b in pairwise(scores)):
        message = Text(
            f"scores needs {len(scale)} falling numbers, one for each state",
            f"scores には、状態ごとに1つずつ、{len(scale)}個の数値を大きい順に指定してください",
        )
        raise InputError(message, study.place("scores"))
    best_known = int(markov.unknown_states(matrix).argmin())
    start = scale.number(study.start, study.place("start")) if study.start else best_known
    return _Chain(study, scale, step, start, scores)


def _given_matrix(study: MarkovStudy, scale: StateScale) -> Array:
    study.refuse_without_records("strata")
    rows, size = study.matrix or [], len(scale)
    if study.step is None:
        message = Text(
            "a matrix needs its `step`, in years",
            "matrix には、推移の間隔 step（年）の指定が必要です",
        )
        raise InputError(message, study.place("matrix"))
    if len(rows) != size or any(len(row) != size for row in rows):
        message = Text(
            f"the matrix needs {size} rows of {size} numbers, one for each state",
            f"matrix は、状態の数に合わせて{size}行{size}列としてください",
        )
        raise InputError(message, study.place("matrix"))
    raise_faults(_unbalanced_rows(study, scale, rows))
    return np.array(rows) / np.sum(rows, axis=1, keepdims=True)


def _unbalanced_rows(
    study: MarkovStudy, scale: StateScale, rows: list[list[float]]
) -> Iterator[Fault]:
    """Yield a fault for each row whose sum differs from 1 by more than rounding explains."""
    for number, row in enumerate(rows):
        decimals = next((n for n in range(2, 9) if np.allclose(np.round(row, n), row, 0, 1e-12)), 9)
        coarsest = 10.0 ** -min(decimals, 3) / 2  # tables often print small entries more finely
        if abs(sum(row) - 1) > min(coarsest * np.count_nonzero(row), _MAX_ROUNDING) + 1e-12:
            state = quote(scale.names[number])
            message = Text(
                f"the row of state {state} sums to {sum(row):.6g}, not 1, "
                "which is more than rounding",
                f"状態 {state} の行の合計が{sum(row):.6g}です。1との差が丸め誤差を超えています",
            )
            yield study.fault(message, "matrix", number)


def _chosen(study: MarkovStudy, strata: Strata) -> Stratum:
    names = list(takewhile(study.at.__contains__, study.strata))
    if len(names) < len(study.at):
        message = Text(
            f"at takes the first of the strata, in their order: {', '.join(study.strata)}",
            f"at には、strata の列を先頭から順に指定してください：{'、'.join(study.strata)}",
        )
        raise InputError(message, study.place("at"))
    values: tuple[str, ...] = ()
    for name in names:
        within = {label_key(key[-1]): key for key in strata if key and key[:-1] == values}
        if label_key(value := study.at[name]) not in within:
            hint = suggest(value, (key[-1] for key in within.values()))
            raise study.no_pair_with(name, hint)
        values = within[label_key(value)]
    return strata[values]


def _warnings(study: MarkovStudy, results: dict[str, Any]) -> Iterator[Text]:
    yield from results.get("records", {}).get("notes", ())
    step = results["step_years"]
    if abs((mean := results.get("mean_interval_years", step)) / step - 1) > _STEP_TOLERANCE:
        yield report.UNEVEN.format(mean=mean, step=step)
    if results["held_states"]:
        yield report.HELD.format(states=", ".join(results["held_states"]))
    if results.get("thin_states"):
        yield report.THIN.format(states=", ".join(results["thin_states"]), least=study.thin_below)
    if thin := [each for each in results.get("strata", ()) if each["thin_states"]]:
        example = report.stratum_name(thin[0])
        yield report.THIN_STRATA.format(count=len(thin), least=study.thin_below, example=example)


SOLVER = Solver(Text("Markov deterioration", "マルコフ連鎖による劣化予測"), MarkovStudy, _solve)
