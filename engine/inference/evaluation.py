"""The whole inference, for any number of cases: facts forward, goals backward, then the verdict."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from spansage.engine.inference.doubts import Doubt, doubts_of, without_future_years
from spansage.engine.inference.evidence import Mask
from spansage.engine.inference.findings import Findings, Interval
from spansage.engine.inference.forward import Chainer, FactProvider, WorkingMemory, chain_by_masks
from spansage.engine.inference.goals import GoalState, evaluate_goals
from spansage.engine.inference.needs import excused_needs, is_met, needed_facts, needs
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text

NO_CLASS = -1


@dataclass(frozen=True)
class Evaluation:
    """The record that results and explanations are read from."""

    memory: WorkingMemory
    goals: Mapping[str, GoalState]
    in_scope: Mask
    complete: Mask  # enough is known for the verdict to be more than a lower bound
    verdict: NDArray[np.int64]  # a position in the knowledge base's classes, or NO_CLASS
    doubts: Sequence[Doubt] = ()  # a case that has one is not complete

    @property
    def upper_bound(self) -> Mask:
        """The cases whose verdict is incomplete, so that the true scores may be worse."""
        return self.in_scope & ~self.complete

    @property
    def notes(self) -> list[tuple[Mask, Text]]:
        """The assumptions behind the verdict, each with the cases that it applies to."""
        return [(cases & self.in_scope, text) for cases, text in excused_needs(self.memory)]

    def allows(self, severest_class: str | None) -> Mask:
        """Return the cases that have a class no worse than `severest_class`; all for None."""
        if severest_class is None:
            return np.ones_like(self.complete)
        limit = self.memory.kb.classes.index(severest_class)
        return (self.verdict <= limit) & (self.verdict != NO_CLASS)


def evaluate(
    kb: KnowledgeBase,
    given: Findings,
    *,
    goals: Iterable[str] | None = None,
    solvers: Mapping[str, FactProvider] | None = None,
    chain: Chainer = chain_by_masks,
    compiled: bool = False,
    asked: Collection[str] = (),
) -> Evaluation:
    """Evaluate `goals` (by default all) and whatever else the verdict and advice rest on.

    `compiled` uses the compiled loops even for a few cases, which suits a long-lived process.
    `asked` names the questions that were asked; a need with `when: asked` applies only to those.
    """
    wanted, useful_solvers = _plan(kb, tuple(kb.top_goals if goals is None else goals))
    needed = {name: solver for name, solver in (solvers or {}).items() if name in useful_solvers}
    findings, doubts = without_future_years(kb, given)
    memory = WorkingMemory(kb, findings, needed, asked)
    chain(memory, kb.steps_before_goals)

    in_scope = _in_scope(memory)
    states = judged = evaluate_goals(kb, _only(findings, in_scope), wanted, compiled=compiled)
    shown_from = kb.mildest_out_of_scope
    if shown_from < len(kb.classes) and not in_scope.all():
        judged = evaluate_goals(kb, findings, wanted, compiled=compiled)
    for name, state in judged.items():
        scored = state.known & in_scope
        # Rounded so that a peak which is exactly on a threshold stays on it after blending.
        memory.measures[f"{name}.weakest"] = state.weakest.round(9)
        memory.measures[f"{name}.score"] = np.where(scored, state.score.round(9), np.nan)
    chain(memory, kb.steps_after_goals)

    doubts += doubts_of(memory)
    complete = _complete(memory, states, doubts) & in_scope
    raised = _verdict(memory, complete)
    verdict = np.where(in_scope | (raised >= shown_from), raised, NO_CLASS)
    return Evaluation(memory, states, in_scope, complete, verdict, doubts)


@lru_cache(maxsize=64)
def _plan(kb: KnowledgeBase, goals: tuple[str, ...]) -> tuple[list[str], set[str]]:
    """Chain backward from the goals and the forward rules to the goals and solvers needed."""
    read = [name for parsed in kb.rules.values() for name in parsed.reads]
    wanted = kb.goals_behind([*goals, *(name for name in read if name in kb.goals)])
    facts = kb.facts_behind([*wanted, *read, *needed_facts(kb)])
    return wanted, {solver for name in facts for solver in kb.facts[name].solver}


def _in_scope(memory: WorkingMemory) -> Mask:
    in_scope = np.ones(memory.findings.count, bool)
    for name, fired in memory.fired.items():
        if memory.kb.rules[name].rule.then.out_of_scope:
            in_scope &= ~fired
    return in_scope


def _only(findings: Findings, cases: Mask) -> Findings:
    if cases.all():
        return findings
    hidden = np.where(cases, 0.0, np.nan)
    shown = {name: Interval(low + hidden, high + hidden) for name, (low, high) in findings.items()}
    return Findings(findings.count, shown)


def _complete(
    memory: WorkingMemory, states: Mapping[str, GoalState], doubts: Iterable[Doubt]
) -> Mask:
    complete = np.zeros(memory.findings.count, bool)
    for interval in memory.findings.values():
        complete |= interval.known
    for need in needs(memory.kb):
        complete &= is_met(memory, need)
    # A finding that the rules could not judge may be the one that matters.
    for state in states.values():
        for table in state.tables.values():
            complete &= ~table.uncovered
    for doubt in doubts:
        complete &= ~doubt.cases
    return complete


def _verdict(memory: WorkingMemory, complete: Mask) -> NDArray[np.int64]:
    """The severest class that a rule raises. The mildest is given only when enough is known."""
    kb = memory.kb
    raised = np.zeros(memory.findings.count, np.int64)
    for name, fired in memory.fired.items():
        if (verdict := kb.rules[name].rule.then.verdict) is not None:
            raised = np.maximum(raised, fired * kb.classes.index(verdict))
    return np.where((raised > 0) | (complete & bool(kb.classes)), raised, NO_CLASS)
