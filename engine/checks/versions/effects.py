"""Which cases change score or class from one version to the next, and through which changes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from spansage.engine.checks.versions.entries import RuleChange
from spansage.engine.checks.versions.pairs import (
    MemberEffect,
    MemberPair,
    RecordPair,
    ScoreMove,
    ValueMove,
    is_likely,
    summarised,
)
from spansage.engine.inference.evaluation import Evaluation
from spansage.engine.inference.evidence import Mask
from spansage.engine.reading.answers import as_written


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
    pair = RecordPair(old, new)
    acting = {number: c for number, c in enumerate(changes, 1) if not c.wording_only}
    reached = {number: pair.reached_by(change) for number, change in acting.items()}
    before, after = pair.classes
    gained, lost = _verdict_rules(new, old), _verdict_rules(old, new)
    likely, unlikely = _likely_causes(new, old), _likely_causes(old, new)
    summaries = {name: pair.by_summary(name) for name in summarised(old) | summarised(new)}
    moves = [pair.changed, *likely.values(), *unlikely.values(), *summaries.values()]
    members = MemberPair.of(old, new)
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


def _summary(record: Evaluation, name: str, row: int) -> str | float | None:
    answer = record.memory.findings[name].answer(row) if name in summarised(record) else None
    return as_written(record.memory.kb.facts[name], answer) if answer else None


def _likely_causes(record: Evaluation, other: Evaluation) -> dict[str, Mask]:
    """Return where each cause is likely in `record` but not in `other`."""
    return {n: is_likely(record, n) & ~is_likely(other, n) for n in record.memory.kb.causes}


def _concluded(record: Evaluation, rule: str) -> Mask:
    is_there = rule in record.memory.kb.rules
    return record.concluded(rule) if is_there else np.zeros_like(record.in_scope)


def _verdict_rules(record: Evaluation, other: Evaluation) -> dict[str, Mask]:
    """Return where each rule that raises the class fires in `record` but not in `other`."""
    names = [name for name, parsed in record.memory.kb.rules.items() if parsed.rule.then.verdict]
    return {name: _concluded(record, name) & ~_concluded(other, name) for name in names}
