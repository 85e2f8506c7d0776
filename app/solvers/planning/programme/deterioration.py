"""Each bridge's yearly transition matrix, from given rows or from a `markov` or `hazard` study."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from spansage.engine.errors import InputError, Place, quote
from spansage.engine.text import Text
from spansage.numerics.arrays import Array
from spansage.numerics.planning.grades.hazard import transition_matrix
from spansage.numerics.planning.programme.model import Flags, Indices, yearly_root
from spansage.solvers.contract import Results, require_one_of
from spansage.solvers.files import StudyFiles
from spansage.solvers.planning.programme.bridges import BridgeList
from spansage.solvers.planning.programme.care import CareSettings
from spansage.solvers.studies import read_study, run_study

_ROOT_TOLERANCE = 0.02
_WRONG_SOLVER = Text(
    "{name} is a study for {solver}; deterioration needs markov or hazard",
    "{name} は {solver} 用の解析です。deterioration には markov か hazard を指定してください",
)
_OTHER_STATES = Text(
    "{name} has the states {theirs}, and the programme has {ours}; give both the same states",
    "{name} の状態は {theirs} ですが、計画の状態は {ours} です。同じ states を指定してください",
)
_UNKNOWN_ROWS = Text(
    "{name} does not show how the state {state} changes; add records, or give `transitions`",
    "{name} からは状態 {state} の推移が分かりません。記録を追加するか、"
    "transitions を指定してください",
)
_ROUGH_ROOT = Text(
    "No yearly matrix gives the {step:g}-year matrix of {name} exactly: a probability differs by "
    "{error:.2f}. A hazard study has no such error.",
    "{name} の{step:g}年間の推移行列を正確に再現する1年間の行列はなく、"
    "確率に最大{error:.2f}の差があります。"
    "hazard を使えば、この誤差は生じません。",
)
_REPAIRS_KEPT = Text(
    "{name} counts past repairs as deterioration's own, so this plan looks better than it is. "
    "Use repairs: drop.",
    "{name} は過去の補修による回復を推移に含むため、計画が実際より良く見えます。"
    "repairs: drop としてください。",
)
_UNMATCHED = Text(
    "{count:,} bridges have no value of {column} that {name} knows, and deteriorate as its "
    "wider stock does.",
    "{count:,}橋は、{name} にある「{column}」の値に該当しないため、全体の劣化速度を用いています。",
)
_NO_STRATUM = Text(
    "No bridge is in stratum {number} of `strata`.",
    "strata の{number}番目に該当する橋梁はありません。",
)


@dataclass
class StockDeterioration:
    """The distinct matrices, each bridge's own among them, and what their studies said."""

    care: CareSettings
    bridges: BridgeList
    files: StudyFiles
    matrices: list[Array] = field(default_factory=list)
    warnings: list[Text] = field(default_factory=list)
    assumed: list[Text] = field(default_factory=list)

    def assign(self) -> Indices:
        """Return each bridge's stratum. The first entry of `strata` that fits it wins."""
        study, stratum = self.care.study, np.full(len(self.bridges), -1)
        for number, entry in enumerate(self.care["strata"], 1):
            fits = stratum < 0
            for column, words in entry.when.items():
                fits &= self.bridges.matching(column, words, entry.place("when", column))
            if not fits.any():
                self.warnings.append(_NO_STRATUM.format(number=number))
            stratum[fits] = self._of_entry(entry, fits)[fits]
        if (rest := stratum < 0).any():
            if study.deterioration:
                stratum[rest] = self._of_entry(study, rest)[rest]
            else:
                self.care.required("transitions")
                stratum[rest] = self._add(self.care.matrix(self.care.owner("transitions")))
        return stratum

    def _add(self, matrix: Array) -> int:
        self.matrices.append(matrix)
        return len(self.matrices) - 1

    def _of_entry(self, entry: Any, among: Flags) -> Indices:
        if require_one_of(entry, "transitions", "deterioration") == "transitions":
            return np.full(len(self.bridges), self._add(self.care.matrix(entry)))
        name, place = quote(entry.deterioration), entry.place("deterioration")
        path = self.files.find(entry.deterioration, place)
        if (study := read_study(path)).solver not in ("markov", "hazard"):
            raise InputError(_WRONG_SOLVER.format(name=name, solver=study.solver), place)
        solution = run_study(study, self.files.beside(path))
        results, ours = solution.outcome.results, self.care.scale.names
        if results["states"] != ours:
            listed = {"theirs": ", ".join(results["states"]), "ours": ", ".join(ours)}
            raise InputError(_OTHER_STATES.format(name=name, **listed), place)
        self.assumed += solution.assumed
        self.warnings += [Text(f"{path.name}: ") + text for text in solution.outcome.warnings]
        if study.solver == "markov":
            return self._of_markov(results, among, name, place)
        return self._of_hazard(results, among, name, place)

    def _of_markov(self, results: Results, among: Flags, name: str, place: Place | None) -> Indices:
        if results.get("repairs") == "keep":
            self.warnings.append(_REPAIRS_KEPT.format(name=name))
        stratum, errors = np.zeros(len(self.bridges), np.intp), []
        matched: dict[str, Flags] = {}
        for each in sorted([results, *results.get("strata", ())], key=_depth):
            fits = np.ones(len(self.bridges), bool)
            for column, value in each.get("attributes", {}).items():
                fits &= self._matching(column, value)
                matched[column] = matched.get(column, False) | fits
            matrix = np.array(each["matrix"])
            if np.isnan(matrix[-1]).any():  # nothing is worse than the worst state
                matrix[-1] = np.eye(len(matrix))[-1]
            self._check_known(matrix, name, place)
            yearly, error = yearly_root(matrix, results["step_years"])
            stratum[fits] = self._add(yearly)
            errors.append(error * (fits & among).any())
        if max(errors) > _ROOT_TOLERANCE:
            step = results["step_years"]
            self.warnings.append(_ROUGH_ROOT.format(name=name, step=step, error=max(errors)))
        self._warn_unmatched(matched, among, name)
        return stratum

    def _of_hazard(self, results: Results, among: Flags, name: str, place: Place | None) -> Indices:
        rates, states = np.array(results["rates_per_year"]), self.care.scale.names[:-1]
        self._check_known(rates[:, None], name, place)
        shift, matched = np.zeros((len(self.bridges), len(rates))), dict[str, Flags]()
        effects = results.get("effects", ())
        for column, at in results.get("at", {}).items():
            matched[column], departures = self._departures(column, at, [e["term"] for e in effects])
            for effect in (each for each in effects if each["term"] in departures):
                applies = np.array([effect["state"] in (None, state) for state in states])
                shift += np.outer(departures[effect["term"]], effect["coefficient"] * applies)
        self._warn_unmatched(matched, among, name)
        # Rates within 1% of each other share a matrix.
        shifts, stratum = np.unique(shift.clip(-10, 10).round(2), axis=0, return_inverse=True)
        return np.array([self._add(transition_matrix(rates * np.exp(s), 1.0)) for s in shifts])[
            stratum
        ]

    def _departures(self, column: str, at: Any, terms: list[str]) -> tuple[Flags, dict[str, Array]]:
        """Return which bridges have a covariate, and how far each of its terms is from `at`."""
        if not self.bridges.has(column):
            return np.zeros(len(self.bridges), bool), {}
        if not isinstance(at, str):
            values = self.bridges.numbers(column, None) - at
            return np.isfinite(values), {column: np.where(np.isfinite(values), values, 0)}
        own = [term for term in terms if term.startswith(f"{column}: ")]
        levels = {term: term.removeprefix(f"{column}: ").rsplit(" / ", 1) for term in own}
        known = self.bridges.matching(
            column, [at, *(x for pair in levels.values() for x in pair)], None
        )
        return known, {
            term: known * (self._matching(column, level) - float(level == at))
            for term, (level, _) in levels.items()
        }

    def _matching(self, column: str, value: str) -> Flags:
        if not self.bridges.has(column):
            return np.zeros(len(self.bridges), bool)
        return self.bridges.matching(column, [value], None)

    def _warn_unmatched(self, matched: dict[str, Flags], among: Flags, name: str) -> None:
        for column, fits in matched.items():
            if count := int((among & ~fits).sum()):
                self.warnings.append(_UNMATCHED.format(count=count, column=column, name=name))

    def _check_known(self, rows: Array, name: str, place: Place | None) -> None:
        for state in np.flatnonzero(np.isnan(rows).any(axis=1))[:1]:
            label = quote(self.care.scale.names[state])
            raise InputError(_UNKNOWN_ROWS.format(name=name, state=label), place)


def _depth(stratum: Results) -> int:
    return len(stratum.get("attributes", ()))
