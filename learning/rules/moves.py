"""What a fit changed: the rules, thresholds and terms, each with its old and new numbers."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from spansage.engine.explanation.goals import conditions_text, rule_place
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import RuleTable
from spansage.engine.text import Text
from spansage.learning.rules.parameters import KINDS, SHAPE, Kind

if TYPE_CHECKING:
    from spansage.learning.rules.fitting import RuleFit


@dataclass(frozen=True)
class ParameterChange:
    """A rule whose numbers changed or, with no `rule`, a table whose certainty did."""

    goal: str
    table: str
    rule: int | None
    place: str
    shown: Text
    before: dict[Kind, float]
    after: dict[Kind, float]
    cases: float  # the scored cases that it took part in, each by its weight in the table
    shared_with: list[str] = field(default_factory=list)  # other goals that take the same numbers
    positions: tuple[int, ...] = ()  # of the numbers that moved, among the fitted ones


def parameter_changes(kb: KnowledgeBase, fit: "RuleFit") -> list[ParameterChange]:
    """Return the rules and tables that the fit changed. One that is written once is given once."""
    alike: dict[tuple[int, ...], list[ParameterChange]] = defaultdict(list)
    for name, goal in kb.goals.items():
        for table in goal.tables:
            for positions, move in _moves(kb, fit, name, table):
                if positions:
                    alike[positions].append(move)
    return [_joined(moves) for moves in alike.values()]


def _joined(moves: list[ParameterChange]) -> ParameterChange:
    """Return the move with the most cases, with the cases and the goals of the others."""
    first = max(moves, key=lambda move: move.cases)
    others = dict.fromkeys(move.goal for move in moves if move.goal != first.goal)
    return replace(first, cases=sum(move.cases for move in moves), shared_with=list(others))


def _moves(
    kb: KnowledgeBase, fit: "RuleFit", goal: str, table: RuleTable
) -> Iterator[tuple[tuple[int, ...], ParameterChange]]:
    """Yield the positions of what moved, and the change, for a table and for each of its rules."""
    numbers, positions = fit.numbers.tables, fit.numbers.tables.of_table[goal, table.id]
    support = fit.support.get((goal, table.id), 0.0 * positions[:, 0])

    def move(
        rule: int | None, place: str, shown: Text, among: Mapping[Kind, int], cases: float
    ) -> tuple[tuple[int, ...], ParameterChange]:
        moved = {kind: i for kind, i in among.items() if _has_moved(fit, i)}
        written = [numbers.entries[i] for i in moved.values()]
        places = (f"{n.file}:{n.line + 1}" if n.is_of_entry else place for n in written)
        before = {kind: float(numbers.authored[i]) for kind, i in moved.items()}
        after = {kind: float(fit.values[i]) for kind, i in moved.items()}
        place = ", ".join(dict.fromkeys(places))
        at = tuple(map(int, moved.values()))
        return at, ParameterChange(goal, table.id, rule, place, shown, before, after, cases, [], at)

    shared = [row[3] for row, r in zip(positions, table.rules, strict=True) if r.certainty is None]
    if shared:
        label = table.label or Text(table.id.replace("_", " "))
        yield move(None, rule_place(table, kb), label, {"certainty": shared[0]}, support.sum())
    for i, rule in enumerate(table.rules):
        own = dict(zip(SHAPE if rule.certainty is None else KINDS, positions[i], strict=False))
        yield move(i + 1, rule_place(rule, kb), conditions_text(kb, rule.when), own, support[i])


def _has_moved(fit: "RuleFit", position: int) -> bool:
    return bool(fit.values[position] != fit.numbers.authored[position])


@dataclass(frozen=True)
class BoundaryChange:
    """A threshold of a verdict rule that moved, or the knots of a fact's terms."""

    names: list[str]  # the rules that take the threshold, or the facts that have the terms
    place: str
    before: list[float]
    after: list[float]
    cases: float
    positions: tuple[int, ...]


def threshold_changes(fit: "RuleFit") -> list[BoundaryChange]:
    """Return the thresholds that the fit changed."""
    entries = enumerate(fit.numbers.thresholds.entries, fit.numbers.of_thresholds.start)
    changes = (_boundary(fit, each.rules, [position]) for position, each in entries)
    return [change for change in changes if change.before != change.after]


def term_changes(fit: "RuleFit") -> list[BoundaryChange]:
    """Return the facts whose terms the fit changed."""
    positions = np.arange(len(fit.values))[fit.numbers.of_knots]
    changes = (_boundary(fit, g.facts, positions[g.at].tolist()) for g in fit.numbers.knots.groups)
    return [change for change in changes if change.before != change.after]


def _boundary(fit: "RuleFit", names: list[str], at: list[int]) -> BoundaryChange:
    first = fit.numbers.places[at[0]][0]
    before, after = fit.numbers.authored[at].tolist(), fit.values[at].tolist()
    place, cases = f"{first.file}:{first.line + 1}", float(fit.cases[at].max())
    return BoundaryChange(list(dict.fromkeys(names)), place, before, after, cases, tuple(at))
