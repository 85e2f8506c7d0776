"""The members of an `inspection_interval` study, which corrode or move through grades."""

from collections.abc import Sequence
from dataclasses import dataclass

from pydantic import Field

from spansage.engine.errors import InputError, Place, quote
from spansage.engine.reading.models import Model
from spansage.engine.text import Text
from spansage.numerics.planning.renewal import CorrodingMember, GradedMember, Member
from spansage.solvers.files import StudyFiles
from spansage.solvers.planning.corrosion.members import MAX_KINDS
from spansage.solvers.planning.corrosion.solver import CorrosionStudy, read_structure
from spansage.solvers.planning.fault_tree.parsed_tree import ParsedTree
from spansage.solvers.planning.fault_tree.schema import read_tree
from spansage.solvers.planning.fields import Cost, Rates
from spansage.solvers.planning.records.states import StateList, StateScale


class _GradedEntry(Model):
    rates_per_year: Rates
    state: str
    repair_cost: Cost | None = None


class Graded(Model):
    """The schema of members that deteriorate through inspection grades."""

    states: StateList
    repair_at: str
    fails_at: dict[str, str] = Field(min_length=1, max_length=20)  # by load case
    members: dict[str, _GradedEntry] = Field(min_length=1, max_length=MAX_KINDS)


@dataclass(frozen=True)
class InspectedMembers:
    """The members to inspect, with their load cases, repair costs and fault tree."""

    load_cases: list[str]
    members: dict[str, Member]
    repair_costs: list[float | None]
    tree: ParsedTree | None = None
    warnings: Sequence[Text] = ()
    assumed: Sequence[Text] = ()


def corroding(
    study: CorrosionStudy, files: StudyFiles, age: float, repair_at: float | None
) -> InspectedMembers:
    """Return the members of a `corrosion` study, at the given age."""
    structure = read_structure(study, files)
    members: dict[str, Member] = {}
    for plate, model in zip(structure.plates, structure.models, strict=True):
        fractions = (repair_at or study.marked_loss, *plate.limits)
        repaired, *limits = (fraction * plate.thickness_mm for fraction in fractions)
        members[plate.name] = CorrodingMember(model, age, repaired, tuple(limits))
    costs = [plate.repair_cost for plate in structure.plates]
    tree = None if study.tree is None else read_tree(study, files)
    assumed = [*study.assumed, *structure.assumed]
    return InspectedMembers(study.load_cases, members, costs, tree, structure.warnings, assumed)


def graded(entry: Graded) -> InspectedMembers:
    """Return the members that are listed under `graded`."""
    scale = StateScale(entry.states, entry.place("states"))

    def damaged(label: str, place: Place | None) -> int:
        if not (state := scale.number(label, place)):
            message = Text(
                f"{quote(label)} is the state of a new member; name a later one",
                f"{quote(label)} は新設時の状態です。これより後の状態を指定してください",
            )
            raise InputError(message, place)
        return state

    repair_at = damaged(entry.repair_at, entry.place("repair_at"))
    limits = tuple(damaged(x, entry.place("fails_at", case)) for case, x in entry.fails_at.items())
    members: dict[str, Member] = {}
    for name, member in entry.members.items():
        if len(member.rates_per_year) != len(scale) - 1:
            message = Text(
                f"{quote(name)} needs {len(scale) - 1} rates, one for each state but the last",
                f"{quote(name)} には、最後の状態を除く各状態に1つずつ、"
                f"{len(scale) - 1}個のハザード率が必要です",
            )
            raise InputError(message, member.place("rates_per_year"))
        state = scale.number(member.state, member.place("state"))
        members[name] = GradedMember(tuple(member.rates_per_year), state, repair_at, limits)
    costs = [member.repair_cost for member in entry.members.values()]
    return InspectedMembers(list(entry.fails_at), members, costs)
