"""Columns of the records as the covariates of a hazard model."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from spansage.engine.errors import InputError, quote, suggest
from spansage.engine.reading.numbers import normalise, parse_number
from spansage.engine.text import Text
from spansage.numerics.arrays import Array
from spansage.solvers.planning.records.pairing import Records
from spansage.solvers.planning.records.schema import RecordsStudy
from spansage.solvers.planning.records.states import label_key

MAX_TERMS = 30
_OUTSIDE = Text(
    "{name} is {value:g} here, outside the {low:g} to {high:g} of the records.",
    "{name} の値 {value:g} は、点検記録の範囲（{low:g}〜{high:g}）の外です。",
)


@dataclass
class Covariates:
    """`point` is the member that forecasts are for: the study's `at`, and else a typical one."""

    terms: list[str] = field(default_factory=list)
    columns: list[Array] = field(default_factory=list)
    point: list[float] = field(default_factory=list)
    at: dict[str, float | str] = field(default_factory=dict)
    warnings: list[Text] = field(default_factory=list)

    def matrix(self, pairs: int) -> Array:
        return np.array(self.columns, float).reshape(-1, pairs).T

    def add_number(self, study: RecordsStudy, records: Records, name: str) -> None:
        values = records.attribute(name).to_numpy()
        value = float(np.average(values, weights=records.pairs.count))
        if name in study.at:
            try:
                value = parse_number(normalise(study.at[name]))
            except ValueError as error:
                raise InputError(f"at.{name}: {error}", study.place("at", name)) from None
            low, high = values.min(), values.max()
            if not low <= value <= high:
                self.warnings.append(_OUTSIDE.format(name=name, value=value, low=low, high=high))
        self.at[name] = value
        self._add(name, values, value)

    def add_category(self, study: RecordsStudy, records: Records, name: str) -> None:
        """Each level is compared with the commonest."""
        values = records.attribute(name)
        ranked = sorted(values.value_counts(name="rows").rows(), key=lambda row: (-row[1], row[0]))
        levels = [level for level, _ in ranked]
        if len(self.terms) + len(levels) - 1 > MAX_TERMS:
            message = f"{quote(name)} has {len(levels)} values, which makes over {MAX_TERMS} terms"
            raise InputError(f"{message}; group them", study.place("categories"))
        wanted = study.at.get(name, levels[0])
        chosen = next((level for level in levels if label_key(level) == label_key(wanted)), None)
        if chosen is None:
            message = f"no usable pair has {name} {quote(wanted)}{suggest(wanted, levels)}"
            raise InputError(message, study.place("at", name))
        self.at[name] = chosen
        for level in levels[1:]:
            self._add(
                f"{name}: {level} / {levels[0]}", (values == level).to_numpy(), level == chosen
            )

    def _add(self, term: str, values: Array, value: float) -> None:
        self.terms.append(term)
        self.columns.append(values)
        self.point.append(float(value))


def covariates_of(
    study: RecordsStudy, records: Records, numbers: Sequence[str], categories: Sequence[str]
) -> Covariates:
    covariates = Covariates()
    for name in numbers:
        covariates.add_number(study, records, name)
    for name in categories:
        covariates.add_category(study, records, name)
    for name in study.at.keys() - covariates.at.keys():
        message = f"{quote(name)} is not a covariate{suggest(name, covariates.at)}"
        raise InputError(message, study.place("at", name))
    return covariates
