"""The members of a `corrosion` study: written in place, or as a table with one row each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np

from spansage.engine.errors import Fault, InputError, Place, quote, raise_faults
from spansage.engine.reading.models import Model, validate
from spansage.solvers.files import StudyFiles
from spansage.solvers.planning.fields import Cost
from spansage.solvers.quantities import Ratio, in_unit

MAX_MEMBERS = 5000
MAX_KINDS = 500  # each needs a model of its own
_THICKEST_MM = 1000


class MemberEntry(Model):
    group: str
    thickness: Annotated[float, in_unit("mm")]
    limits: dict[str, Ratio]
    repair_cost: Cost | None = None


@dataclass(frozen=True)
class Plate:
    name: str
    group: str
    thickness_mm: float
    limits: tuple[float, ...]  # as shares of the thickness, for each load case
    repair_cost: float | None
    place: Place | None


def read_plates(study: Model, load_cases: Sequence[str], files: StudyFiles) -> list[Plate]:
    """The study's `members`."""
    data, place = study.written["members"], study.place("members")
    if isinstance(data, str):
        plates = list(_from_table(data, load_cases, files, place))
    elif isinstance(data, dict):
        plates = [_written(name, data, load_cases, study) for name in data]
    else:
        raise InputError("members is the path of a table, or name: {…} entries", place)
    if not 0 < len(plates) <= MAX_MEMBERS:
        raise InputError(f"give from 1 to {MAX_MEMBERS:,} members, not {len(plates):,}", place)
    if len({(plate.group, plate.thickness_mm) for plate in plates}) > MAX_KINDS:
        message = f"there are over {MAX_KINDS} pairs of group and thickness; round the thicknesses"
        raise InputError(message, place)
    raise_faults(_faults(plates))
    return plates


def _written(name: str, data: Any, load_cases: Sequence[str], study: Model) -> Plate:
    place = study.place("members", name)
    entry = validate(MemberEntry, data[name], place.file if place else "")
    if set(entry.limits) != set(load_cases):
        raise InputError(f"{quote(name)} needs a limit for each of: {', '.join(load_cases)}", place)
    limits = tuple(entry.limits[case] for case in load_cases)
    return Plate(name, entry.group, entry.thickness, limits, entry.repair_cost, place)


def _from_table(
    name: str, load_cases: Sequence[str], files: StudyFiles, place: Place | None
) -> Iterator[Plate]:
    from spansage.io.tables.reader import read_table

    table = read_table(files.find(name, place), expected=["member", "group", "thickness"])
    names = table.frame[table.require("member", "部材")].fill_null("")
    groups = table.frame[table.require("group", "部材種別")].fill_null("")
    thickness = table.numbers(table.require("thickness", "板厚"), "mm").tolist()
    limits = np.column_stack([table.numbers(table.require(case), "1") for case in load_cases])
    priced = table.find("repair_cost", "補修費")
    costs = table.numbers(priced, blanks=True) if priced else np.full(len(table), np.nan)
    for i, row in enumerate(table.rows.tolist()):
        cost = None if np.isnan(costs[i]) else float(costs[i])
        shares = tuple(limits[i].tolist())
        yield Plate(names[i], groups[i], thickness[i], shares, cost, Place(table.file, row))


def _faults(plates: Sequence[Plate]) -> Iterator[Fault]:
    seen = set()
    for plate in plates:
        checks = {
            "needs a name of its own": not plate.name or plate.name in seen,
            f"needs a thickness between 0 and {_THICKEST_MM} mm": not (
                0 < plate.thickness_mm <= _THICKEST_MM
            ),
            'needs limits that are shares of its thickness, such as 0.4 or "40%"': not all(
                0 < limit <= 1 for limit in plate.limits
            ),
            "has a negative repair cost": (plate.repair_cost or 0) < 0,
        }
        for problem in (problem for problem, is_found in checks.items() if is_found):
            yield Fault(f"the member {quote(plate.name)} {problem}", plate.place)
        seen.add(plate.name)
