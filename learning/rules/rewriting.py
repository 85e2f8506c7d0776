"""Writing fitted parameters into the rule files, each with a comment on its old value."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np

from spansage.engine.errors import InputError
from spansage.engine.explanation.goals import conditions_text, rule_place
from spansage.engine.inference.evidence import Array
from spansage.engine.language.editing import KeyPath, edit_sources
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.loader import load_sources
from spansage.engine.language.schema import RuleTable
from spansage.engine.reading.yaml_reader import parse_yaml
from spansage.engine.text import Text
from spansage.learning.rules.fitting import RuleFit
from spansage.learning.rules.parameters import KINDS, SHAPE, Kind

MIN_SUPPORT = 0.05  # cases
_EARLIER_NOTE = re.compile(r"  # learned from .*")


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


def parameter_changes(kb: KnowledgeBase, fit: RuleFit) -> list[ParameterChange]:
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
    kb: KnowledgeBase, fit: RuleFit, goal: str, table: RuleTable
) -> Iterator[tuple[tuple[int, ...], ParameterChange]]:
    """Yield the positions of what moved, and the change, for a table and for each of its rules."""
    numbers, positions = fit.numbers, fit.numbers.of_table[goal, table.id]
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
        change = ParameterChange(goal, table.id, rule, place, shown, before, after, cases)
        return tuple(moved.values()), change

    shared = [row[3] for row, r in zip(positions, table.rules, strict=True) if r.certainty is None]
    if shared:
        label = table.label or Text(table.id.replace("_", " "))
        yield move(None, rule_place(table, kb), label, {"certainty": shared[0]}, support.sum())
    for i, rule in enumerate(table.rules):
        own = dict(zip(SHAPE if rule.certainty is None else KINDS, positions[i], strict=False))
        yield move(i + 1, rule_place(rule, kb), conditions_text(kb, rule.when), own, support[i])


def _has_moved(fit: RuleFit, position: int) -> bool:
    return bool(fit.values[position] != fit.numbers.authored[position])


def rewritten(kb: KnowledgeBase, fit: RuleFit, origin: str = "") -> KnowledgeBase:
    """Return the knowledge base with the fitted values. `origin` names the data in comments."""
    changes: dict[KeyPath, float] = {}
    moved: dict[str, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for position, number in enumerate(fit.numbers.entries):
        if _has_moved(fit, position):
            changes |= dict.fromkeys(number.routes, float(fit.values[position]))
            moved[number.file][number.line].append(position)
    sources, support = edit_sources(kb, changes), _support_of_numbers(fit)
    source = "".join(filter(str.isprintable, origin)) or "teachers"

    def note(positions: list[int]) -> str:
        numbers, cases = [fit.numbers.entries[i] for i in positions], support[positions].max()
        why = f"{cases:.1f} cases" if cases >= MIN_SUPPORT else "no case; kept in order"
        was = ", ".join(f"{number.name} {number.value:g}" for number in numbers)
        return f"learned from {source} ({why}); was {was}"

    for file, lines in moved.items():
        notes = {line: note(positions) for line, positions in lines.items()}
        sources[file] = _annotated(sources[file], notes, file)
    return load_sources(sources)


def _annotated(text: str, notes: Mapping[int, str], file: str) -> str:
    """Add each note at the end of its line or, if that would alter a YAML text, of the file."""
    lines = text.splitlines(keepends=True)
    for line, note in notes.items():
        content = lines[line].rstrip("\n")
        lines[line] = f"{_EARLIER_NOTE.sub('', content)}  # {note}{lines[line][len(content) :]}"
    with suppress(InputError):
        if parse_yaml("".join(lines), file) == parse_yaml(text, file):
            return "".join(lines)
    return text + "".join(f"\n# line {line + 1}: {note}" for line, note in notes.items()) + "\n"


def _support_of_numbers(fit: RuleFit) -> Array:
    support = np.zeros(len(fit.values))
    for key, cases in fit.support.items():
        # A number that a rule takes twice, as for both its widths, has the rule's cases once.
        for positions, count in zip(fit.numbers.of_table[key], cases, strict=True):
            support[positions] += count
    return support
