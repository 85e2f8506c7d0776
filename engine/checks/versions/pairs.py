"""The records of two versions side by side: what moves, and which changes reach it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spansage.engine.checks.versions.entries import RuleChange, Subject
from spansage.engine.inference.evaluation import NO_CLASS, Evaluation
from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.inference.members import MemberEvaluation
from spansage.engine.inference.terms import degree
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


def summarised(record: Evaluation) -> dict[str, None]:
    """Return the facts that the summaries report."""
    return {name: None for each in record.memory.kb.summaries.values() for name in each.facts}


def is_likely(record: Evaluation, cause: str) -> Mask:
    """Return the cases in which a cause is likely; none if the version lacks it."""
    if (entry := record.memory.kb.causes.get(cause)) is None:
        return np.zeros_like(record.in_scope)
    return record.support[cause][0] >= entry.likely_from


def _classes(record: Evaluation) -> np.ndarray:
    return np.array([*record.memory.kb.classes, None], object)[record.verdict]


def _rank(record: Evaluation, row: int) -> float:
    """Return the severity of a class. No class ranks between the mildest and the next."""
    return 0.5 if record.verdict[row] == NO_CLASS else float(record.verdict[row])


def _differs(old: Array, new: Array, *, tolerance: float = 1e-9) -> Mask:
    return (np.isnan(old) != np.isnan(new)) | (np.abs(new - old) >= tolerance)


@dataclass
class RecordPair:
    """The same rows under both versions."""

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
        """The rows in which each goal's score moves."""
        return {goal: _differs(*pair, tolerance=MIN_MOVE) for goal, pair in self.scores.items()}

    @cached_property
    def classes(self) -> list[np.ndarray]:
        """The old and new class of each row."""
        return [_classes(record) for record in self.records]

    @cached_property
    def changed(self) -> Mask:
        """The rows whose class or any of whose scores changes."""
        return np.logical_or.reduce([self.classes[0] != self.classes[1], *self.moved.values()])

    def is_milder(self, row: int) -> bool:
        """Return whether a row gets a milder class."""
        old, new = (classes[row] for classes in self.classes)
        return old != new and _rank(self.new, row) < _rank(self.old, row)

    def score_moves(self, row: int) -> dict[str, ScoreMove]:
        """Return the scores that move in one row."""
        return {
            goal: ScoreMove(*(None if np.isnan(s[row]) else float(s[row]) for s in scores))
            for goal, scores in self.scores.items()
            if self.moved[goal][row]
        }

    def by_summary(self, name: str) -> Mask:
        """Return the rows in which a summarised fact differs."""
        old, new = (
            record.memory.findings[name].middle if name in summarised(record) else self.no_values
            for record in self.records
        )
        return _differs(old, new)

    def reached_by(self, change: RuleChange) -> Mask:
        """Return the rows that a change reaches."""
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
                return is_likely(self.old, subject.name) != is_likely(self.new, subject.name)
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
class MemberPair:
    """The same members under both versions."""

    pair: RecordPair
    members: MemberEvaluation

    @classmethod
    def of(cls, old: Evaluation, new: Evaluation) -> "MemberPair | None":
        """Return the members of two records, if both have the same ones."""
        before, after = old.members, new.members
        if not (before and after and np.array_equal(before.owner, after.owner)):
            return None
        is_same = np.array_equal(before.ids, after.ids)
        return cls(RecordPair(before.record, after.record), after) if is_same else None

    def any(self, rows: Mask) -> Mask:
        """Return the cases that have one of these members."""
        return self.members.any(rows)

    def _changed_rows(self, case: int) -> list[int]:
        return np.flatnonzero((self.members.owner == case) & self.pair.changed).tolist()

    def class_moves(self, case: int) -> list[MemberEffect]:
        """Return the members of a case that change class."""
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
