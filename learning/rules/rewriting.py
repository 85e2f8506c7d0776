"""Fitted numbers back into the rule files, each with a note of what it was and why it moved."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from spansage.engine.explanation.goals import describe_conditions, rule_place
from spansage.engine.language.editing import Route, edit_sources, file_of
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.loader import load_sources
from spansage.engine.language.schema import Table
from spansage.engine.text import Text
from spansage.learning.rules.fitting import RuleFit

LEAST_SUPPORT = 0.05  # cases
_EARLIER_NOTE = re.compile(r"  # learned .*")


@dataclass(frozen=True)
class Move:
    """A rule whose numbers changed or, with no `rule`, a table whose certainty did."""

    goal: str
    table: str
    rule: int | None
    place: str
    shown: Text
    before: dict[str, float]
    after: dict[str, float]
    cases: float  # the scored cases that it took part in, each by its share of the table


def moves(kb: KnowledgeBase, fit: RuleFit) -> list[Move]:
    tables = ((name, table) for name, goal in kb.goals.items() for table in goal.tables)
    return [move for name, table in tables for move in _moves(kb, fit, name, table) if move.after]


def _moves(kb: KnowledgeBase, fit: RuleFit, goal: str, table: Table) -> Iterator[Move]:
    positions = fit.numbers.of_table[goal, table.id]
    support = fit.support.get((goal, table.id), 0.0 * positions[:, 0])

    def changed(among: list[int]) -> tuple[dict[str, float], dict[str, float]]:
        moved = {fit.numbers.entries[i].kind: i for i in among if _has_moved(fit, i)}
        return (
            {kind: float(fit.numbers.authored[i]) for kind, i in moved.items()},
            {kind: float(fit.values[i]) for kind, i in moved.items()},
        )

    shared = [row[3] for row, r in zip(positions, table.rules, strict=True) if r.certainty is None]
    label = table.label or Text(table.id.replace("_", " "))
    yield Move(goal, table.id, None, rule_place(table), label, *changed(shared), support.sum())
    for i, rule in enumerate(table.rules):
        own = list(positions[i, : 3 if rule.certainty is None else 4])
        shown = describe_conditions(kb, rule.when)
        yield Move(goal, table.id, i + 1, rule_place(rule), shown, *changed(own), support[i])


def _has_moved(fit: RuleFit, position: int) -> bool:
    return bool(fit.values[position] != fit.numbers.authored[position])


def rewritten(kb: KnowledgeBase, fit: RuleFit, origin: str = "") -> KnowledgeBase:
    """The knowledge base with the fitted numbers. `origin` names the teachers in the notes."""
    changes: dict[Route, float] = {}
    notes: dict[tuple[str, int], list[int]] = {}
    for position, number in enumerate(fit.numbers.entries):
        if _has_moved(fit, position):
            changes |= dict.fromkeys(number.routes, float(fit.values[position]))
            line = number.holder.written.spots[number.kind].end[0]
            notes.setdefault((file_of(kb, number.routes[0]), line), []).append(position)
    lines = {name: text.split("\n") for name, text in edit_sources(kb, changes).items()}
    support = _support_of_numbers(fit)
    for (file, line), positions in notes.items():
        was = ", ".join(f"{(n := fit.numbers.entries[i]).kind} {n.value:g}" for i in positions)
        cases = max(support[i] for i in positions)
        why = f"{cases:.1f} cases" if cases >= LEAST_SUPPORT else "no case; moved to keep the order"
        plain = _EARLIER_NOTE.sub("", lines[file][line])
        lines[file][line] = f"{plain}  # learned from {' '.join(origin.split())} ({why}); was {was}"
    return load_sources({name: "\n".join(text) for name, text in lines.items()})


def _support_of_numbers(fit: RuleFit) -> list[float]:
    support = [0.0] * len(fit.values)
    for key, cases in fit.support.items():
        for row, count in zip(fit.numbers.of_table[key], cases, strict=True):
            for position in row:
                support[position] += count
    return support
