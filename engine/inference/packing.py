"""Tables and goals laid out as the flat arrays that the compiled loops take.

numba is slow to load, so this module is imported only when there are many cases.
"""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from spansage.engine.inference import kernels
from spansage.engine.inference.evidence import SOUNDNESS, Array, Mask
from spansage.engine.inference.kernels import Positions, aligned, scratch
from spansage.engine.inference.links import CompiledLink, Curve
from spansage.engine.inference.terms import degree
from spansage.engine.language.schema import Term

if TYPE_CHECKING:
    from spansage.engine.inference.goals import GoalState, SourceEvidence
    from spansage.engine.inference.tables import CompiledTable, TableEvidence

_LEVELS = len(SOUNDNESS)
_IDENTITY = [(0.0, 0.0), (1.0, 1.0)]


def _packed_lines(lines: Sequence[Curve]) -> Array:
    """Return (lines, points, 3): each point's x, y and slope onward."""
    packed = np.zeros((len(lines), max(map(len, lines), default=1), 3))
    for points, rows in zip(lines, packed, strict=True):
        rows[:, :2] = [*points, *[points[-1]] * (len(rows) - len(points))]
        runs, rises = np.diff(rows[:, :2], axis=0).T
        np.divide(rises, runs, out=rows[:-1, 2], where=runs > 0)
    return packed


class PackedTable:
    """A table whose every term is a line over one column of values.

    A choice is a narrow triangle. A named shape is worked out first, as a further column.
    """

    def __init__(self, table: "CompiledTable") -> None:
        self.conclusions = np.ascontiguousarray(table.conclusions, float)
        self.shaped: list[tuple[int, Term]] = []
        terms: list[tuple[int, Curve]] = []
        for i, fact in enumerate(table.facts):
            terms += [(i, [(n - 0.5, 0), (n, 1), (n + 0.5, 0)]) for n in range(len(fact.options))]
            for term in () if fact.options else fact.terms.values():
                further = len(table.facts) + len(self.shaped)
                terms.append((i, term.points) if term.points else (further, _IDENTITY))
                self.shaped += [] if term.points else [(i, term)]
        self.columns = np.array([column for column, _ in terms], np.int64)
        self.lines = _packed_lines([line for _, line in terms])
        self.sets, self.rules = _packed_rules(table, len(terms))

    def blend(self, values: Sequence[Array], cases: Mask) -> Array:
        """Return (4, cases): the Π and its certainty. It holds for cases that lack no input."""
        degrees = [degree(term, np.nan_to_num(values[i])) for i, term in self.shaped]
        pi = aligned(4, len(cases))
        kernels.blend_rules(
            np.array([*values, *degrees], float),
            self.columns,
            self.lines,
            self.sets,
            self.rules,
            self.conclusions,
            cases,
            pi,
            scratch(kernels.BLEND_SUMS + len(self.lines) + len(self.sets) + 2),  # ones, a product
        )
        return pi


def _packed_rules(table: "CompiledTable", terms: int) -> tuple[Mask, Positions]:
    """Return the sets of terms that rules take together, and each rule's rows of matches."""
    rows: dict[tuple[int, ...], int] = {(term,): term for term in range(terms)}
    rules, first = np.full((len(table.conclusions), max(len(table.facts), 3)), -1, np.int64), 0
    for i, (accepts, ignores) in enumerate(zip(table.accepts, table.ignores, strict=True)):
        for rule in np.flatnonzero(~ignores):
            taken = tuple((first + np.flatnonzero(accepts[:, rule])).tolist())
            rules[rule, i] = rows.setdefault(taken, len(rows))
        first += len(accepts)
    sets = [[term in taken for term in range(terms)] for taken in list(rows)[terms:]]
    return np.array(sets, bool).reshape(-1, terms), np.where(rules < 0, len(rows), rules)


@lru_cache(maxsize=1024)
def _packed_links(links: tuple[CompiledLink, ...]) -> tuple[Array, Array]:
    """Return the links' relations, by the parent's level and then the child's, and their trust."""
    relations = np.array([link.relation.T for link in links]).reshape(-1, _LEVELS, _LEVELS)
    return np.ascontiguousarray(relations), _packed_lines([link.reliability for link in links])


class PackedGoals:
    """Every goal's score, conflict and levels in one array, from which its parents read."""

    def __init__(self, goals: Sequence[str], count: int) -> None:
        self.positions = {name: position for position, name in enumerate(goals)}
        self.goals = aligned(len(goals), 2 + _LEVELS, count)
        self.stored: set[str] = set()

    def join(self, sources: "SourceEvidence", known: Mask) -> tuple[Array, Array, Array, Positions]:
        """Return a goal's membership, score, conflict and governing source."""
        count, names, takes_worst = len(known), list(sources), sources.goal.takes_worst
        used = np.flatnonzero(sources.known.any(axis=1)).tolist()  # the rest give no evidence
        tables = {n: sources.tables[names[n]] for n in used if names[n] in sources.tables}
        children = [names[n] for n in used[len(tables) :]]
        pis, given = [table.blend.pi for table in tables.values()], sources.known[used]
        positions: list[int | Positions] = [*used]
        if takes_worst and len(tables) > 1:
            pi, worst = _worst_table(tables, count)
            pis, positions = [pi], [worst, *used[len(tables) :]]
            given = np.vstack([worst >= 0, given[len(tables) :]])
        goal, chosen = self.goals[self.positions[sources.name]], np.zeros(count, np.int64)
        kernels.join_goal(
            np.ascontiguousarray(pis[0] if len(pis) == 1 else pis).reshape(-1, 4, count),
            self.goals,
            np.array([self._position(name, sources.children[name]) for name in children], np.int64),
            *_packed_links(tuple(sources.goal.links[name] for name in children)),
            given,
            known,
            takes_worst and len(given) > 1,
            goal,
            chosen,
            scratch(len(given) + 2, kernels.WORKING_ROWS),
            np.empty(len(given), bool),
        )
        self.stored.add(sources.name)
        governing = _governing(chosen, positions, known) if takes_worst else chosen
        # The score is copied, so that whoever keeps it does not keep every goal's levels too.
        return goal[2:].T, goal[0].copy(), goal[1], governing

    def _position(self, name: str, state: "GoalState") -> int:
        """Return where a child is held, and put it there if it was not joined here."""
        if name not in self.stored:
            goal = self.goals[self.positions[name]]
            goal[0], goal[2:] = state.score, state.membership.T
            self.stored.add(name)
        return self.positions[name]


def _worst_table(tables: Mapping[int, "TableEvidence"], count: int) -> tuple[Array, Positions]:
    """Return the Π of each case's table with the lowest score, and its position or else -1."""
    worst, governing = aligned(5, count), np.full(count, -1, np.int64)
    worst[:4], worst[4] = np.nan, np.inf
    work = scratch(2, kernels.WORKING_ROWS)
    for position, table in tables.items():
        pi = np.ascontiguousarray(table.blend.pi)
        kernels.keep_worse_table(pi, table.known, position, worst, governing, work)
    return worst[:4], governing


def _governing(chosen: Positions, positions: Sequence[int | Positions], known: Mask) -> Positions:
    """Turn each case's choice among the sources that were joined into a position among all."""
    others = np.array([0, *positions[1:]], np.int64)[chosen]
    return np.where(chosen == 0, np.maximum(positions[0], 0), others) * known


def load_loops() -> None:
    """Compile the loops that join goals, or load them, so that no later evaluation waits."""
    goals, nowhere = aligned(1, 2 + _LEVELS, 0), np.zeros(0, bool)
    children, given = np.zeros(0, np.int64), nowhere.reshape(0, 0)
    sources = (aligned(0, 4, 0), goals, children, *_packed_links(()), given)
    work = scratch(2, kernels.WORKING_ROWS)
    kernels.join_goal(*sources, nowhere, False, goals[0], children, work, nowhere)
    kernels.keep_worse_table(goals[0], nowhere, 0, goals[0], children, work)
