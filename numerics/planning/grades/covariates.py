"""Attributes of paired records as the covariates of a hazard model."""

from dataclasses import dataclass, field

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.planning.grades.pairing import PairedRecords


@dataclass
class Covariates:
    """A design matrix. `at` holds the attributes to forecast for, and `point` is their row."""

    terms: list[str] = field(default_factory=list)
    columns: list[Array] = field(default_factory=list)
    point: list[float] = field(default_factory=list)
    at: dict[str, float | str] = field(default_factory=dict)

    def matrix(self, pairs: int) -> Array:
        """Return the design matrix, as [pair, term]."""
        return np.array(self.columns, float).reshape(-1, pairs).T

    def add_number(self, records: PairedRecords, name: str, at: float | None) -> None:
        """Add a numeric attribute. Without `at`, forecasts are for its weighted mean."""
        values = records.attribute(name).to_numpy()
        at = float(np.average(values, weights=records.pairs.count)) if at is None else at
        self.at[name] = at
        self._add(name, values, at)

    def add_category(self, records: PairedRecords, name: str, at: str) -> None:
        """Add a dummy variable for each level of an attribute except the most common one."""
        base, *others = ranked_levels(records, name)
        values, self.at[name] = records.attribute(name), at
        for level in others:
            self._add(f"{name}: {level} / {base}", (values == level).to_numpy(), level == at)

    def _add(self, term: str, values: Array, value: float) -> None:
        self.terms.append(term)
        self.columns.append(values)
        self.point.append(float(value))


def ranked_levels(records: PairedRecords, name: str) -> list[str]:
    """Return the distinct values of an attribute, the most common first."""
    counts = records.attribute(name).value_counts(name="rows").rows()
    return [level for level, _ in sorted(counts, key=lambda row: (-row[1], row[0]))]
