"""An owner's table of girders, to which the reference curves are refitted."""

import numpy as np

from spansage.engine.errors import InputError, Place, raise_faults
from spansage.engine.text import Text
from spansage.numerics.arrays import Array
from spansage.numerics.reliability.curves import MODES, MORIKAWA, ReferenceCurves, carbonation_rate
from spansage.solvers.files import StudyFiles
from spansage.solvers.reliability.ageing.schema import AgeingStudy
from spansage.solvers.reliability.fields import MAX_AGE

# The columns of an owner's table: their headers, unit and limits.
_COLUMNS = {
    "age": (("age", "橋齢"), "year", (1, MAX_AGE)),
    "bending": (("bending_beta", "曲げβ"), None, (0.01, 20)),
    "shear": (("shear_beta", "せん断β"), None, (0.01, 20)),
    "depth": (("carbonation_depth", "中性化深さ"), "mm", (0.1, 300)),
}


def reference_curves(study: AgeingStudy, files: StudyFiles) -> ReferenceCurves:
    """Return the thesis's curves, refitted where the owner's table has a column for them."""
    if study.reference is None:
        return MORIKAWA
    columns = _read_reference(study.reference, study.place("reference"), files)
    curves, ages = MORIKAWA, columns.pop("age")
    for name, values in columns.items():
        known = ~np.isnan(values)
        if name in MODES:
            curves = curves.with_safety(name, ages[known], values[known])
        else:
            rates = carbonation_rate(values[known] / 1000, ages[known])
            curves = curves.with_carbonation(ages[known], rates)
    return curves


def _read_reference(name: str, place: Place | None, files: StudyFiles) -> dict[str, Array]:
    from spansage.io.tables.reader import read_table  # polars is slow to load

    headers = [header for names, _, _ in _COLUMNS.values() for header in names]
    table = read_table(files.find(name, place), expected=headers)
    columns, faults = {}, []
    for key, (names, unit, (low, high)) in _COLUMNS.items():
        if column := table.require(*names) if key == "age" else table.find(*names):
            values = columns[key] = table.numbers(column, unit, blanks=key != "age")
            outside = np.flatnonzero((values < low) | (values > high)).tolist()
            cause = Text(f"must lie from {low} to {high}", f"{low}〜{high}の範囲で指定してください")
            faults += [table.fault(i, column, cause) for i in outside]
    raise_faults(faults)
    if not columns.keys() & set(MODES):
        raise InputError(
            Text(
                'there is no column "bending_beta" or "shear_beta"',
                "「曲げβ」（bending_beta）または「せん断β」（shear_beta）の列がありません",
            ),
            Place(table.file),
        )
    return columns
