"""Find rules of one table that cover the same inputs: conflicts and redundant rules."""

import math
from collections.abc import Iterator

import numpy as np

from spansage.engine.checks.findings import Example, RawFinding
from spansage.engine.checks.tables.axes import Axes, written
from spansage.engine.checks.tables.grid import flat_cells
from spansage.engine.language.describing import conclusion_text
from spansage.engine.language.schema import Goal, RuleTable
from spansage.engine.text import Text

_CONFLICT = Text(
    "Rule {rule} of the table {table} concludes {ours}, but rule {other} concludes {theirs} "
    "from the same findings. The two would be averaged; keep one, or narrow their conditions.",
    "表 {table} のルール{rule}の結論は{ours}ですが、同じ所見に対するルール{other}の結論は"
    "{theirs}です。両者は平均されるため、一方を削除するか条件を分けてください。",
)
_WITH_CERTAINTY = Text("{shape} with certainty {certainty:g}", "{shape}・確信度{certainty:g}")
_SUBSUMED = Text(
    "Rule {rule} of the table {table} repeats what rule {others} concludes from the same "
    "findings, and so doubles its weight. Remove it.",
    "表 {table} のルール{rule}は、同じ所見に対するルール{others}の結論と重複し、"
    "重みを二重にします。削除してください。",
)
_NO_RULE = -1


class Overlaps:
    """The combinations of terms (cells) that each rule of a table covers."""

    def __init__(self, goal: Goal, table: RuleTable, axes: Axes) -> None:
        self.goal, self.table, self.axes = goal, table, axes
        terms = {name: axes[name].fact.term_names for name in table.inputs}
        self.shape = [len(names) for names in terms.values()]
        positions = {name: {t: i for i, t in enumerate(names)} for name, names in terms.items()}
        self.cells = [
            flat_cells(
                [[at[t] for t in rule.when.get(name, at)] for name, at in positions.items()],
                self.shape,
            )
            for rule in table.rules
        ]
        self.conclusions = [
            (*vars(r.then).values(), table.certainty if r.certainty is None else r.certainty)
            for r in table.rules
        ]

    def conflicts(self) -> Iterator[RawFinding]:
        """Yield each rule that disagrees with the first rule to cover one of its cells."""
        first = np.full(math.prod(self.shape), _NO_RULE)
        for rule, cells in enumerate(self.cells):
            earlier = first[cells]
            first[cells[earlier == _NO_RULE]] = rule
            for other in sorted(set(earlier.tolist()) - {_NO_RULE}):
                if self.conclusions[other] != self.conclusions[rule]:
                    message = _CONFLICT.format(
                        rule=rule + 1,
                        other=other + 1,
                        table=self.table.id,
                        ours=self._conclusion(rule, other),
                        theirs=self._conclusion(other, rule),
                    )
                    cell = cells[earlier == other][0]
                    yield self._finding("conflict", message, [rule, other], cell)
                    break

    def subsumed(self) -> Iterator[RawFinding]:
        """Yield each rule whose cells are covered by wider rules with the same conclusion."""
        alike: dict[tuple[float, ...], list[int]] = {}
        for rule in sorted(range(len(self.cells)), key=lambda rule: -len(self.cells[rule])):
            alike.setdefault(self.conclusions[rule], []).append(rule)
        first = np.full(math.prod(self.shape), _NO_RULE)
        for rules in alike.values():
            for rule in rules:
                cells = self.cells[rule]
                earlier = first[cells]
                first[cells[earlier == _NO_RULE]] = rule
                if _NO_RULE not in (others := set(earlier.tolist())):
                    numbers = ", ".join(str(other + 1) for other in sorted(others))
                    message = _SUBSUMED.format(rule=rule + 1, table=self.table.id, others=numbers)
                    yield self._finding("subsumed", message, [rule, *sorted(others)], cells[0])
            for rule in rules:
                first[self.cells[rule]] = _NO_RULE

    def _conclusion(self, rule: int, other: int) -> Text:
        shape = conclusion_text(self.table.rules[rule].then)
        certainty = self.conclusions[rule][-1]
        if certainty == self.conclusions[other][-1]:
            return shape
        return _WITH_CERTAINTY.format(shape=shape, certainty=certainty)

    def _finding(self, code: str, message: Text, positions: list[int], cell: int) -> RawFinding:
        rules = [self.table.rules[position] for position in positions]
        places = [rule.place() for rule in rules]
        entries = [*rules, self.table, self.goal]
        return RawFinding(code, message, places, entries, self._example(cell))

    def _example(self, cell: int) -> Example:
        example = {}
        for name, at in zip(self.table.inputs, np.unravel_index(cell, self.shape), strict=True):
            axis = self.axes[name]
            if (value := axis.example([axis.fact.term_names[at]])) is not None:
                example[name] = written(axis.fact, value)
        return example
