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
from spansage.numerics.planning.grades import curves
from spansage.numerics.planning.grades.markov import (
    Pairs,
    chance_of_reaching,
    state_shares,
    steps_to_reach,
    unknown_states,
)
from spansage.solvers.contract import Outcome, Solver, the_one_given
from spansage.solvers.files import StudyFiles
from spansage.solvers.planning.fields import Duration
from spansage.solvers.planning.markov import report
from spansage.solvers.planning.markov.strata import Strata, Stratum, count_strata, rows_by_stratum
from spansage.solvers.planning.records.holdout import Rows, holdout_scores
from spansage.solvers.planning.records.outlook import conclude
from spansage.solvers.planning.records.pairing import Records, read_records
from spansage.solvers.planning.records.schema import RECORD_SOURCES, RecordsStudy
from spansage.solvers.planning.records.states import Scale, label_key
from spansage.solvers.quantities import Labels, Number, Ratio, Share, Years

_STEP_TOLERANCE = 0.1
_MAX_ROUNDING = 0.01


class MarkovStudy(RecordsStudy):
    matrix: list[list[Share]] | None = None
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
    scale: Scale
    step: float
    start: int
    scores: Array

    def forecast(self, matrix: Array) -> dict[str, Any]:
        shares = state_shares(matrix, self.start, int(np.ceil(self.study.horizon / self.step)))
        years = np.linspace(0, self.step * (len(shares) - 1), len(shares))
        held = np.flatnonzero(unknown_states(matrix) & shares.any(axis=0)).tolist()
        # Past a state that holds what reaches it, scores and ages would look too good.
        known = slice(held[0] + 1 if held else None)
        pooled = np.add.reduceat(shares, np.arange(len(matrix))[known], axis=1)
        return {
            "matrix": matrix,
            "years": years,
            "shares": shares,
            "years_to_state": {
                self.scale.names[state]: self._years_to(matrix, state)
                for state in range(self.start + 1, len(matrix))
            },
            "held_states": self.named(held),
            "score_by_age": None if held else curves.score_by_age(years, shares, self.scores),
            "age_by_state": curves.age_by_state(
                years, pooled, self.scores[known], self.study.quantiles
            ),
        }

    def _years_to(self, matrix: Array, state: int) -> dict[str, float] | None:
        steps = steps_to_reach(matrix, self.start, state)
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


def solve(study: MarkovStudy, files: StudyFiles) -> Outcome:
    scale = study.scale()
    question = study.question(scale)
    if the_one_given(study, *RECORD_SOURCES, "matrix") == "matrix":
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
    if question:
        # A row that rests on a few pairs may well say that nothing happens.
        trusted = np.where(support[:, None] < study.thin_below, np.nan, matrix)
        state, bad, within = question
        chance = chance_of_reaching(trusted, state, bad, within / chain.step)
        results["outlook"] = question.answered(scale, chance) | {"at": study.at}
    return conclude(results, report.blocks(results), list(_warnings(study, results)))


def _from_records(
    study: MarkovStudy, files: StudyFiles, scale: Scale
) -> tuple[_Chain, dict[str, Any], Stratum]:
    """Also returns the stratum that the study's `at` picks."""
    if len(set(study.strata)) < len(study.strata):
        raise InputError("strata lists a column twice", study.place("strata"))
    keep = study.repairs == "keep"
    records = read_records(study, files, scale, labels=study.strata, keep_repairs=keep)
    strata = count_strata(records, rows_by_stratum(records, study.strata), len(scale))
    pairs = records.pairs
    chain = _chain(study, scale, study.step or _usual_interval(pairs), strata[()].matrix)
    results = {
        "records": records.tally,
        "repairs": study.repairs,
        "mean_interval_years": float(np.average(pairs.years, weights=pairs.count)),
        **chain.describe(strata[()]),
        "strata": [chain.describe(stratum) for values, stratum in strata.items() if values],
    }
    if study.holdout:
        results["holdout"] = holdout_scores(study, records, partial(_trial, chain, records))
    return chain, results, _chosen(study, strata)


def _chain(study: MarkovStudy, scale: Scale, step: float, matrix: Array) -> _Chain:
    scores = np.array(study.scores or curves.even_scores(len(scale)))
    if len(scores) != len(scale) or any(a <= b for a, b in pairwise(scores)):
        message = f"scores needs {len(scale)} falling numbers, one for each state"
        raise InputError(message, study.place("scores"))
    best_known = int(unknown_states(matrix).argmin())
    start = scale.number(study.start, study.place("start")) if study.start else best_known
    return _Chain(study, scale, step, start, scores)


def _usual_interval(pairs: Pairs) -> float:
    whole_years = np.maximum(pairs.years.round(), 1).astype(int)
    return float(np.bincount(whole_years, pairs.count).argmax())


def _given_matrix(study: MarkovStudy, scale: Scale) -> Array:
    study.refuse_without_records("strata")
    rows, size = study.matrix or [], len(scale)
    if study.step is None:
        raise InputError("a matrix needs its `step`, in years", study.place("matrix"))
    if len(rows) != size or any(len(row) != size for row in rows):
        message = f"the matrix needs {size} rows of {size} numbers, one for each state"
        raise InputError(message, study.place("matrix"))
    raise_faults(_unbalanced_rows(study, scale, rows))
    return np.array(rows) / np.sum(rows, axis=1, keepdims=True)


def _unbalanced_rows(study: MarkovStudy, scale: Scale, rows: list[list[float]]) -> Iterator[Fault]:
    """A row may be off by half a unit in the last decimal of each entry, as printed tables are."""
    for number, row in enumerate(rows):
        decimals = next((n for n in range(2, 9) if np.allclose(np.round(row, n), row, 0, 1e-12)), 9)
        coarsest = 10.0 ** -min(decimals, 3) / 2  # tables often print small entries more finely
        if abs(sum(row) - 1) > min(coarsest * np.count_nonzero(row), _MAX_ROUNDING) + 1e-12:
            message = f"the row of state {quote(scale.names[number])} sums to {sum(row):.6g}, not 1"
            yield study.fault(f"{message}, which is more than rounding", "matrix", number)


def _chosen(study: MarkovStudy, strata: Strata) -> Stratum:
    names = list(takewhile(study.at.__contains__, study.strata))
    if len(names) < len(study.at):
        message = f"at takes the first of the strata, in their order: {', '.join(study.strata)}"
        raise InputError(message, study.place("at"))
    values: tuple[str, ...] = ()
    for name in names:
        within = {label_key(key[-1]): key for key in strata if key and key[:-1] == values}
        if label_key(value := study.at[name]) not in within:
            hint = suggest(value, (key[-1] for key in within.values()))
            raise InputError(
                f"no usable pair has {name} {quote(value)}{hint}", study.place("at", name)
            )
        values = within[label_key(value)]
    return strata[values]


def _trial(chain: _Chain, records: Records, known: Rows, unseen: Rows) -> Array:
    """Each unseen pair gets its finest stratum's forecast, at the nearest whole number of steps."""
    rows, pairs = rows_by_stratum(records, chain.study.strata), records.pairs
    fitted = {values: chosen[known[chosen]] for values, chosen in rows.items()}
    steps = np.maximum(pairs.years / chain.step, 1).round().astype(int)
    chances = np.empty((len(steps), len(chain.scale)))
    for values, stratum in count_strata(records, fitted, len(chain.scale)).items():
        for state in range(len(chain.scale)):
            chosen = rows[values][pairs.before[rows[values]] == state]
            chances[chosen] = state_shares(stratum.matrix, state, steps.max())[steps[chosen]]
    return chances[unseen]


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


SOLVER = Solver(Text("Markov deterioration", "マルコフ連鎖による劣化予測"), MarkovStudy, solve)
