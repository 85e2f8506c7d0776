"""Which cases change score or class from one version to the next, and through which changes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from spansage.engine.checks.versions.changes import RuleChange, Subject
from spansage.engine.inference.evaluation import NO_CLASS, Evaluation
from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.inference.members import MemberEvaluation
from spansage.engine.inference.terms import degree
from spansage.engine.reading.answers import as_written
from spansage.engine.reading.members import qualify

MIN_MOVE = 0.05  # a smaller change does not show in a score with one decimal


@dataclass(frozen=True)
class ScoreMove:
    """A goal's score under each version; None where it is unknown."""

    old: float | None
    new: float | None


@dataclass(frozen=True)
class ValueMove:
    """A summarised fact under each version; None where it is unknown."""

    old: str | float | None
    new: str | float | None


@dataclass(frozen=True)
class MemberEffect:
    """A member that changes class."""

    id: str
    old_class: str | None
    new_class: str | None
    milder: bool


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
    members: list[MemberEffect] = field(default_factory=list)
    now_likely: list[str] = field(default_factory=list)  # causes of damage
    no_longer_likely: list[str] = field(default_factory=list)
    summaries: dict[str, ValueMove] = field(default_factory=dict)

    @property
    def changes_class(self) -> bool:
        """Whether the class differs between the versions."""
        return self.old_class != self.new_class

    @property
    def changes_in_detail(self) -> bool:
        """Whether a member's class, a likely cause or a summary differs."""
        return bool(self.members or self.now_likely or self.no_longer_likely or self.summaries)


def effects(
    ids: Sequence[str], old: Evaluation, new: Evaluation, changes: Sequence[RuleChange]
) -> Iterator[CaseEffect]:
    """Yield the cases that change. `old` and `new` evaluate the same cases, in order of `ids`."""
    pair = _Pair(old, new)
    acting = {number: c for number, c in enumerate(changes, 1) if not c.wording_only}
    reached = {number: pair.reached_by(change) for number, change in acting.items()}
    before, after = _classes(old), _classes(new)
    gained, lost = _verdict_rules(new, old), _verdict_rules(old, new)
    likely, unlikely = _likely_causes(new, old), _likely_causes(old, new)
    summaries = {name: pair.by_summary(name) for name in _summarised(old) | _summarised(new)}
    moves = [pair.changed, *likely.values(), *unlikely.values(), *summaries.values()]
    members = _MemberPair.of(old, new)
    if members:
        moves.append(members.any(members.pair.changed))
        for number, change in acting.items():
            reached[number] = reached[number] | members.any(members.pair.reached_by(change))
    for row in np.flatnonzero(np.logical_or.reduce(moves)).tolist():
        yield CaseEffect(
            id=ids[row],
            old_class=before[row],
            new_class=after[row],
            milder=pair.is_milder(row),
            scores=pair.score_moves(row) or (members.score_moves(row) if members else {}),
            causes=[number for number, rows in reached.items() if rows[row]],
            raised_by=[name for name, rows in gained.items() if rows[row]],
            no_longer_raised_by=[name for name, rows in lost.items() if rows[row]],
            members=members.class_moves(row) if members else [],
            now_likely=[name for name, rows in likely.items() if rows[row]],
            no_longer_likely=[name for name, rows in unlikely.items() if rows[row]],
            summaries={
                name: ValueMove(_summary(old, name, row), _summary(new, name, row))
                for name, rows in summaries.items()
                if rows[row]
            },
        )


def _summarised(record: Evaluation) -> dict[str, None]:
    return {name: None for each in record.memory.kb.summaries.values() for name in each.facts}


def _summary(record: Evaluation, name: str, row: int) -> str | float | None:
    answer = record.memory.findings[name].answer(row) if name in _summarised(record) else None
    return as_written(record.memory.kb.facts[name], answer) if answer else None


def _is_likely(record: Evaluation, cause: str) -> Mask:
    if (entry := record.memory.kb.causes.get(cause)) is None:
        return np.zeros_like(record.in_scope)
    return record.support[cause][0] >= entry.likely_from


def _likely_causes(record: Evaluation, other: Evaluation) -> dict[str, Mask]:
    """Return where each cause is likely in `record` but not in `other`."""
    return {n: _is_likely(record, n) & ~_is_likely(other, n) for n in record.memory.kb.causes}


def _classes(record: Evaluation) -> np.ndarray:
    return np.array([*record.memory.kb.classes, None], object)[record.verdict]


def _rank(record: Evaluation, row: int) -> float:
    """Return the severity of a class. No class ranks between the mildest and the next."""
    return 0.5 if record.verdict[row] == NO_CLASS else float(record.verdict[row])


def _concluded(record: Evaluation, rule: str) -> Mask:
    is_there = rule in record.memory.kb.rules
    return record.concluded(rule) if is_there else np.zeros_like(record.in_scope)


def _verdict_rules(record: Evaluation, other: Evaluation) -> dict[str, Mask]:
    """Return where each rule that raises the class fires in `record` but not in `other`."""
    names = [name for name, parsed in record.memory.kb.rules.items() if parsed.rule.then.verdict]
    return {name: _concluded(record, name) & ~_concluded(other, name) for name in names}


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

    @cached_property
    def classes(self) -> list[np.ndarray]:
        return [_classes(record) for record in self.records]

    @cached_property
    def changed(self) -> Mask:
        """The rows whose class or any of whose scores changes."""
        return np.logical_or.reduce([self.classes[0] != self.classes[1], *self.moved.values()])

    def is_milder(self, row: int) -> bool:
        old, new = (classes[row] for classes in self.classes)
        return old != new and _rank(self.new, row) < _rank(self.old, row)

    def score_moves(self, row: int) -> dict[str, ScoreMove]:
        return {
            goal: ScoreMove(*(None if np.isnan(s[row]) else float(s[row]) for s in scores))
            for goal, scores in self.scores.items()
            if self.moved[goal][row]
        }

    def by_summary(self, name: str) -> Mask:
        old, new = (
            record.memory.findings[name].middle if name in _summarised(record) else self.no_values
            for record in self.records
        )
        return _differs(old, new)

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
            case "cause":
                return _is_likely(self.old, subject.name) != _is_likely(self.new, subject.name)
            case "summary":
                listed = (r.memory.kb.summaries.get(subject.name) for r in self.records)
                names = {name for each in listed if each for name in each.facts}
                return np.logical_or.reduce([self.nowhere, *map(self.by_summary, names)])
            case "member_type" | "use":
                return self.nowhere  # they act through the facts, goals and rules that they change
        return self._by_setting(change.keys)

    def _acts(self, subject: Subject) -> bool:
        """Whether a forward rule does more than advise, in either version."""
        rules = (record.memory.kb.rules.get(subject.name) for record in self.records)
        thens = (parsed.rule.then for parsed in rules if parsed)
        kinds = ("verdict", "derive", "out_of_scope", "ask", "contradiction", "supports", "opposes")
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
        if not keys:
            return self.nowhere
        if keys[0] == "verdict":
            differs = self.classes[0] != self.classes[1]
            return differs & (keys[1:2] != ("needs",) or self.old.complete != self.new.complete)
        if keys[0] != "curves" or len(keys) < 3:
            return self.nowhere
        users = [
            name
            for name, goal in self.new.memory.kb.goals.items()
            if any(getattr(link, keys[1]) == keys[2] for link in goal.children.values())
        ]
        return np.logical_or.reduce([self.nowhere, *map(self._by_goal, users)])


@dataclass
class _MemberPair:
    """The same members under both versions."""

    pair: _Pair
    members: MemberEvaluation

    @classmethod
    def of(cls, old: Evaluation, new: Evaluation) -> "_MemberPair | None":
        before, after = old.members, new.members
        if not (before and after and np.array_equal(before.owner, after.owner)):
            return None
        is_same = np.array_equal(before.ids, after.ids)
        return cls(_Pair(before.record, after.record), after) if is_same else None

    def any(self, rows: Mask) -> Mask:
        return self.members.any(rows)

    def _changed_rows(self, case: int) -> list[int]:
        return np.flatnonzero((self.members.owner == case) & self.pair.changed).tolist()

    def class_moves(self, case: int) -> list[MemberEffect]:
        old, new = self.pair.classes
        return [
            MemberEffect(str(self.members.ids[row]), old[row], new[row], self.pair.is_milder(row))
            for row in self._changed_rows(case)
            if old[row] != new[row]
        ]

    def score_moves(self, case: int) -> dict[str, ScoreMove]:
        """Return the members' moves, for a case whose worst members keep their scores."""
        return {
            qualify(str(self.members.ids[row]), goal): move
            for row in self._changed_rows(case)
            for goal, move in self.pair.score_moves(row).items()
        }
