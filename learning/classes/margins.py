"""How far each case is past the line of each class, as a function of the fitted numbers.

A class comes from the weakest link, so no membership curve is needed: only the level of each
distinct finding, and which members have it. A case has a class where its margin is positive.
"""

from collections.abc import Mapping
from functools import reduce
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor

from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.inference.findings import Findings, Interval
from spansage.engine.inference.forward import WorkingMemory, holds
from spansage.engine.inference.goals import compile_goals, goal_rows, table_rows
from spansage.engine.language.conditions import AllOf, Comparison, Condition
from spansage.learning.rules.numbers import FittableNumbers
from spansage.learning.rules.parameters import TableKey
from spansage.learning.rules.tables import DifferentiableTable
from spansage.learning.training_data import Index

FAR = 1000.0  # points; the margin of a crisp test, and the level of a goal that is unknown


class _Links(NamedTuple):
    """The tables' levels under a goal: the row that has each, and the row and goal of its table."""

    row: Index
    level: Index
    source_row: Index
    source_goal: Index


def stacked_rows(findings: Findings) -> tuple[Findings, Index]:
    """Return the cases and then their members as one set of rows, and each row's case."""
    cases = np.arange(findings.count)
    if not (members := findings.members):
        return Findings(findings.count, findings), cases
    rows = Findings(findings.count + len(members.owner))
    for name in dict.fromkeys([*findings, *members.findings]):
        upper, lower = findings[name], members.findings[name]
        rows[name] = Interval(*np.hstack([upper, lower]))
    return rows, np.concatenate([cases, members.owner])


class ClassMargins:
    """The margins of fixed cases. `findings` must hold the derived facts, of members too."""

    def __init__(self, numbers: FittableNumbers, findings: Findings) -> None:
        self.numbers, self.kb, self.count = numbers, numbers.kb, findings.count
        self.rows, self.owner = stacked_rows(findings)
        self._memory = memory = WorkingMemory(self.kb, self.rows, {})
        self.tables: dict[TableKey, DifferentiableTable] = {}
        self._links: dict[str, _Links] = {}
        self.rule_rows: dict[str, Index] = {}  # where each rule could fire, with some numbers
        self._crisp: dict[tuple[str, Comparison], Tensor] = {}
        for name, parsed in self.kb.rules.items():
            if parsed.rule.then.verdict in self.kb.classes[1:]:
                could = self._could_hold(parsed.condition)
                if (rows := np.flatnonzero(could & memory.rows_of(self.kb.rule_types(name)))).size:
                    self.rule_rows[name] = rows
        rules = [self.kb.rules[name] for name in self.rule_rows]
        self.raised = np.array(
            [self.kb.classes.index(r.rule.then.verdict or "") for r in rules], int
        )
        self._tested = list(dict.fromkeys(n for r in rules for n in r.reads if n in self.kb.goals))
        sizes = [len(rows) for rows in self.rule_rows.values()]
        self._rule_of = torch.from_numpy(np.repeat(np.arange(len(sizes)), sizes))
        fired_rows = np.concatenate([np.zeros(0, int), *self.rule_rows.values()])
        self._case_of = torch.from_numpy(self.owner[fired_rows])

    def _could_hold(self, condition: Condition) -> Mask:
        if not isinstance(condition, Comparison):
            join = np.logical_and if isinstance(condition, AllOf) else np.logical_or
            return reduce(join, map(self._could_hold, condition.parts))
        if condition.measure:
            return np.bincount(self._links_of(condition.name).row, minlength=self.rows.count) > 0
        return holds(condition, self._memory)

    def _links_of(self, goal: str) -> _Links:
        if goal in self._links:
            return self._links[goal]
        applies, found = goal_rows(self._memory, goal), [np.zeros((4, 0), np.int64)]
        for table in self.kb.goals[goal].tables:
            if (cases := table_rows(self._memory, table, applies)).any():
                found.append(self._add_table((goal, table.id), cases))
        found += [np.array(self._links_of(child)) for child in self.kb.goals[goal].children]
        links = np.hstack(found)
        links = links[:, applies[links[0]]]
        if self.kb.types_of(goal) and self._is_drawn_on_by_cases(goal):
            links = np.hstack([links, np.vstack([self.owner[links[0]], links[1:]])])
        self._links[goal] = _Links(*np.unique(links, axis=1))
        return self._links[goal]

    def _is_drawn_on_by_cases(self, goal: str) -> bool:
        return not all(map(self.kb.types_of, self.kb.goal_graph.predecessors(goal)))

    def _add_table(self, key: TableKey, cases: Mask) -> Index:
        rows, compiled = np.flatnonzero(cases), compile_goals(self.kb)[key[0]].tables[key[1]]
        inputs = Findings(self.rows.count, {n: self.rows[n] for n in compiled.inputs}).take(rows)
        table = DifferentiableTable(compiled, inputs, cases[rows], self.numbers.knots)
        start = sum(len(earlier.has_level) for earlier in self.tables.values())
        self.tables[key] = table
        goal = np.full(len(rows), list(self.kb.goals).index(key[0]))
        links = np.array([rows, start + table.distinct, rows, goal])
        return links[:, table.has_level[table.distinct]]

    def rows_with(self, goal: str) -> Index:
        """Return the rows in which one of a goal's own tables gives a level."""
        links = self._links[goal]
        return np.unique(links.source_row[links.source_goal == list(self.kb.goals).index(goal)])

    def _levels(self, values: Tensor) -> Tensor:
        knots, of_table = values[self.numbers.of_knots], self.numbers.tables.of_table
        levels = [t.levels(values[of_table[key][:, 0]], knots) for key, t in self.tables.items()]
        return torch.cat([values.new_zeros(0), *levels])

    def weakest(
        self, values: Tensor, softness: float = 0.0, offsets: Tensor | None = None
    ) -> dict[str, Tensor]:
        """Return the weakest link of each tested goal in each row, or `FAR` if it has none.

        `offsets` (goals, rows) are added to the levels of each goal's own tables.
        """
        levels, weakest = self._levels(values), {}
        for goal in self._tested:
            row, level, source_row, source_goal = map(torch.from_numpy, self._links[goal])
            own = levels[level] + (0 if offsets is None else offsets[source_goal, source_row])
            weakest[goal] = -soft_max(-own, row, own.new_full((self.rows.count,), -FAR), softness)
        return weakest

    def __call__(
        self,
        values: Tensor,
        crisp: Tensor,
        floors: Tensor,
        softness: float = 0.0,
        offsets: Tensor | None = None,
    ) -> Tensor:
        """Return the margins (cases, lines), where line k lies under class k + 1.

        `crisp` (rules, lines) is the margin of a rule that fires whatever the numbers are, and
        `floors` is the least margin of each line. `softness`, in points, smooths every maximum.
        """
        weakest = self.weakest(values, softness, offsets)
        of_rules = [
            self._margin(name, self.kb.rules[name].condition, values, weakest)
            for name in self.rule_rows
        ]
        margins, lines = torch.cat([values.new_zeros(0), *of_rules]), []
        raised = torch.from_numpy(self.raised)[self._rule_of]
        for line, floor in enumerate(floors):
            own = torch.where(margins > FAR / 2, crisp[self._rule_of, line], margins)
            kept = raised > line
            lines.append(
                soft_max(own[kept], self._case_of[kept], floor.expand(self.count), softness)
            )
        return torch.stack(lines, dim=1)

    def _margin(
        self, rule: str, condition: Condition, values: Tensor, weakest: Mapping[str, Tensor]
    ) -> Tensor:
        if not isinstance(condition, Comparison):
            join = torch.minimum if isinstance(condition, AllOf) else torch.maximum
            return reduce(join, [self._margin(rule, c, values, weakest) for c in condition.parts])
        rows = self.rule_rows[rule]
        if condition.measure:
            position = self.numbers.thresholds.position(rule, condition)
            return values[self.numbers.of_thresholds][position] - weakest[condition.name][rows]
        if (rule, condition) not in self._crisp:
            met = holds(condition, self._memory)[rows]
            self._crisp[rule, condition] = torch.from_numpy(np.where(met, FAR, -FAR))
        return self._crisp[rule, condition]

    @torch.no_grad()
    def classes(self, values: Array, offsets: Tensor | None = None) -> Index:
        """Return the class that the rules raise in each case; 0 where they raise none."""
        lines = torch.ones(len(self.kb.classes) - 1, dtype=torch.float64)
        crisp = lines.expand(len(self.raised), -1)
        margins = self(torch.from_numpy(values), crisp, -lines, 0.0, offsets)
        return (margins > 1e-9).sum(dim=1).numpy()

    def support(self) -> dict[TableKey, Array]:
        """Return in how many cases each rule of each table gives a level, by its weight."""
        pairs = [np.array([self.owner[x.row], x.level]) for x in self._links.values()]
        used = np.unique(np.hstack([np.zeros((2, 0), int), *pairs]), axis=1)[1]
        support, start = {}, 0
        for key, table in self.tables.items():
            peaks = torch.from_numpy(self.numbers.authored[self.numbers.tables.of_table[key][:, 0]])
            levels = table.levels(peaks.requires_grad_())
            levels[used[(used >= start) & (used < start + len(levels))] - start].sum().backward()
            assert peaks.grad is not None
            support[key], start = peaks.grad.numpy(), start + len(levels)
        return support


def soft_max(values: Tensor, groups: Tensor, floor: Tensor, softness: float) -> Tensor:
    """Return the greatest of each group's values and its floor, smoothed over `softness`."""
    if not softness:
        return floor.scatter_reduce(0, groups, values, "amax")
    top = floor.detach().scatter_reduce(0, groups, values.detach(), "amax")
    terms = ((values - top[groups]) / softness).exp()
    return top + softness * ((floor - top) / softness).exp().index_add(0, groups, terms).log()
