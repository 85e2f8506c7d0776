"""Which cases change score or class from one version to the next, and through which changes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spansage.engine.checks.versions.changes import RuleChange, Subject
from spansage.engine.inference.evaluation import NO_CLASS, Evaluation
from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.inference.terms import degree

MIN_MOVE = 0.05  # a smaller change does not show in a score with one decimal


@dataclass(frozen=True)
class ScoreMove:
    """A goal's score under each version; None where it is unknown."""

    old: float | None
    new: float | None


@dataclass(frozen=True)
class CaseEffect:
    """One case that changes. `causes` are the numbers, from 1, of the changes that reach it.

    `raised_by` and `no_longer_raised_by` are the verdict rules that start and stop firing.
    """

    id: str
    old_class: str | None
    new_class: str | None
    milder: bool
    scores: dict[str, ScoreMove]
    causes: list[int]
    raised_by: list[str]
    no_longer_raised_by: list[str]

    @property
    def changes_class(self) -> bool:
        """Whether the class differs between the versions."""
        return self.old_class != self.new_class


def effects(
    ids: Sequence[str], old: Evaluation, new: Evaluation, changes: Sequence[RuleChange]
) -> Iterator[CaseEffect]:
    """Yield the cases that change. `old` and `new` evaluate the same cases, in order of `ids`."""
    pair = _Pair(old, new)
    reached = {n: pair.reached_by(c) for n, c in enumerate(changes, 1) if not c.wording_only}
    before, after = _classes(old), _classes(new)
    gained, lost = _verdict_rules(new, old), _verdict_rules(old, new)
    changed = np.logical_or.reduce([before != after, *pair.moved.values()])
    for row in np.flatnonzero(changed).tolist():
        yield CaseEffect(
            id=ids[row],
            old_class=before[row],
            new_class=after[row],
            milder=before[row] != after[row] and _rank(new, row) < _rank(old, row),
            scores={
                goal: ScoreMove(*(None if np.isnan(s[row]) else float(s[row]) for s in scores))
                for goal, scores in pair.scores.items()
                if pair.moved[goal][row]
            },
            causes=[number for number, rows in reached.items() if rows[row]],
            raised_by=[name for name, rows in gained.items() if rows[row]],
            no_longer_raised_by=[name for name, rows in lost.items() if rows[row]],
        )


def _classes(record: Evaluation) -> np.ndarray:
    return np.array([*record.memory.kb.classes, None], object)[record.verdict]


def _rank(record: Evaluation, row: int) -> float:
    """Return the severity of a class. No class ranks between the mildest and the next."""
    return 0.5 if record.verdict[row] == NO_CLASS else float(record.verdict[row])


def _verdict_rules(record: Evaluation, other: Evaluation) -> dict[str, Mask]:
    """Return where each rule that raises the class fires in `record` but not in `other`."""
    rules = record.memory.kb.rules
    names = [name for name in record.memory.fired if rules[name].rule.then.verdict]
    return {name: record.memory.fired_in(name) & ~other.memory.fired_in(name) for name in names}


def _differs(old: Array, new: Array, *, tolerance: float = 1e-9) -> Mask:
    return (np.isnan(old) != np.isnan(new)) | (np.abs(new - old) >= tolerance)


@dataclass
class _Pair:
    old: Evaluation
    new: Evaluation

    def __post_init__(self) -> None:
        self.records = (self.old, self.new)
        self.nowhere = np.zeros_like(self.new.in_scope)
        self.no_values = np.full(self.nowhere.shape, np.nan)

    @cached_property
    def scores(self) -> dict[str, list[Array]]:
        """The old and new scores of every goal, from the top of the hierarchy down."""
        goals = dict.fromkeys([*self.old.goals, *self.new.goals][::-1])
        return {goal: [self._scores(record, goal) for record in self.records] for goal in goals}

    def _scores(self, record: Evaluation, goal: str) -> Array:
        state = record.goals.get(goal)
        return state.known_score if state else self.no_values

    @cached_property
    def moved(self) -> dict[str, Mask]:
        return {goal: _differs(*pair, tolerance=MIN_MOVE) for goal, pair in self.scores.items()}

    def reached_by(self, change: RuleChange) -> Mask:
        subject = change.subject
        match subject.kind:
            case "table" | "table_rule":
                return self._by_table(subject)
            case "goal":
                return self._by_goal(subject.name)
            case "rule":
                old, new = (record.memory.fired_in(subject.name) for record in self.records)
                return (old != new if change.keys == ("if",) else old | new) & self._acts(subject)
            case "fact":
                return self._by_fact(subject.name, change.keys)
            case "solver":
                kb = self.new.memory.kb
                supplied = (name for name, fact in kb.facts.items() if subject.name in fact.solver)
                return np.logical_or.reduce([self.nowhere, *map(self._by_value, supplied)])
        return self._by_setting(change.keys)

    def _acts(self, subject: Subject) -> bool:
        """Whether a forward rule does more than advise, in either version."""
        rules = (record.memory.kb.rules.get(subject.name) for record in self.records)
        thens = (parsed.rule.then for parsed in rules if parsed)
        kinds = ("verdict", "derive", "out_of_scope", "ask", "contradiction")
        return any(getattr(then, kind) for then in thens for kind in kinds)

    def _by_table(self, subject: Subject) -> Mask:
        reached = self.nowhere
        numbers = subject.old_number, subject.new_number
        for record, number in zip(self.records, numbers, strict=True):
            state = record.goals.get(subject.name)
            evidence = state.tables.get(subject.table or "") if state else None
            if evidence and subject.kind == "table":
                reached = reached | evidence.known
            elif evidence and number:
                reached = reached | (evidence.blend.strengths[:, number - 1] > 0)
        return reached

    def _by_goal(self, goal: str) -> Mask:
        states = [record.goals.get(goal) for record in self.records]
        weakest = (state.weakest if state else self.no_values for state in states)
        return _differs(*self.scores[goal]) | _differs(*weakest)

    def _by_value(self, name: str) -> Mask:
        return _differs(*(record.memory.findings[name].middle for record in self.records))

    def _by_fact(self, name: str, keys: tuple[str, ...]) -> Mask:
        intervals = [record.memory.findings[name] for record in self.records]
        if keys[:1] == ("terms",):
            terms = [record.memory.kb.facts[name].terms.get(keys[1]) for record in self.records]
            values = np.nan_to_num(np.concatenate([*intervals[1], intervals[1].middle]))
            old, new = (degree(term, values) if term else 0 * values for term in terms)
            return _differs(old, new).reshape(3, -1).any(axis=0) & intervals[1].known
        if keys[:1] in (("formula",), ("range",), ("solver",)):
            return self._by_value(name)
        return intervals[0].known | intervals[1].known | (self.old.complete != self.new.complete)

    def _by_setting(self, keys: tuple[str, ...]) -> Mask:
        if keys[0] == "verdict":
            differs = _classes(self.old) != _classes(self.new)
            return differs & (keys[1:2] != ("needs",) or self.old.complete != self.new.complete)
        if keys[0] != "curves":
            return self.nowhere
        users = [
            name
            for name, goal in self.new.memory.kb.goals.items()
            if any(getattr(link, keys[1]) == keys[2] for link in goal.children.values())
        ]
        return np.logical_or.reduce([self.nowhere, *map(self._by_goal, users)])
