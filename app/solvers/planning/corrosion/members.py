"""The members of a `corrosion` study: written in place, or as a table with one row each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np

from spansage.engine.errors import Fault, InputError, Place, quote, raise_faults
from spansage.engine.reading.models import Model, validate
from spansage.engine.text import Text
from spansage.solvers.files import StudyFiles
from spansage.solvers.planning.fields import Cost
from spansage.solvers.quantities import Ratio, in_unit

MAX_MEMBERS = 5000
MAX_KINDS = 500  # each needs a model of its own
_MAX_THICKNESS_MM = 1000


class PlateEntry(Model):
    """A steel member as it is written in a study."""

    group: str
    thickness: Annotated[float, in_unit("mm")]
    limits: dict[str, Ratio]
    repair_cost: Cost | None = None


@dataclass(frozen=True)
class Plate:
    """A steel member, with its thickness and its limits of loss."""

    name: str
    group: str
    thickness_mm: float
    limits: tuple[float, ...]  # as fractions of the thickness, for each load case
    repair_cost: float | None
    place: Place | None


def read_plates(study: Model, load_cases: Sequence[str], files: StudyFiles) -> list[Plate]:
    """Read and check the study's `members`."""
    data, place = study.written["members"], study.place("members")
    if isinstance(data, str):
        plates = list(_from_table(data, load_cases, files, place))
    elif isinstance(data, dict):
        plates = [_written(name, data, load_cases, study) for name in data]
    else:
        message = Text(
            "members is the path of a table, or name: {…} entries",
            "members には、表のパスか「部材名: 内容」の組を指定してください",
        )
        raise InputError(message, place)
    if not 0 < len(plates) <= MAX_MEMBERS:
        message = Text(
            f"give from 1 to {MAX_MEMBERS:,} members, not {len(plates):,}",
            f"部材数は1〜{MAX_MEMBERS:,}としてください（現在は{len(plates):,}）",
        )
        raise InputError(message, place)
    if len({(plate.group, plate.thickness_mm) for plate in plates}) > MAX_KINDS:
        message = Text(
            f"there are over {MAX_KINDS} pairs of group and thickness; round the thicknesses",
            f"部材種別と板厚の組合せが{MAX_KINDS}通りを超えています。板厚を丸めてください",
        )
        raise InputError(message, place)
    raise_faults(_faults(plates))
    return plates


def _written(name: str, data: Any, load_cases: Sequence[str], study: Model) -> Plate:
    place = study.place("members", name)
    entry = validate(PlateEntry, data[name], place.file if place else "")
    if set(entry.limits) != set(load_cases):
        message = Text(
            f"{quote(name)} needs a limit for each of: {', '.join(load_cases)}",
            f"{quote(name)} には、次の荷重条件ごとに腐食限界が必要です：{'、'.join(load_cases)}",
        )
        raise InputError(message, place)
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
        fractions = tuple(limits[i].tolist())
        yield Plate(names[i], groups[i], thickness[i], fractions, cost, Place(table.file, row))


def _faults(plates: Sequence[Plate]) -> Iterator[Fault]:
    seen = set()
    for plate in plates:
        checks = {
            Text("needs a name of its own", "には、他と重複しない名前が必要です"): not plate.name
            or plate.name in seen,
            Text(
                f"needs a thickness between 0 and {_MAX_THICKNESS_MM} mm",
                f"の板厚は、0より大きく{_MAX_THICKNESS_MM} mm以下としてください",
            ): not (0 < plate.thickness_mm <= _MAX_THICKNESS_MM),
            Text(
                'needs limits that are shares of its thickness, such as 0.4 or "40%"',
                'の腐食限界は、板厚に対する割合（0.4、"40%" など）で指定してください',
            ): not all(0 < limit <= 1 for limit in plate.limits),
            Text("has a negative repair cost", "の補修費が負の値です"): (plate.repair_cost or 0)
            < 0,
        }
        for problem in (problem for problem, is_found in checks.items() if is_found):
            member = Text(f"the member {quote(plate.name)} ", f"部材 {quote(plate.name)} ")
            yield Fault(member + problem, plate.place)
        seen.add(plate.name)
