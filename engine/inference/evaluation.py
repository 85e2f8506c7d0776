"""The whole inference, for any number of cases: facts forward, goals backward, then the verdict."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial

import numpy as np
from numpy.typing import NDArray

from spansage.engine.inference import evidence
from spansage.engine.inference.doubts import Doubt, doubts_of, without_future_years
from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.inference.findings import Findings, Members
from spansage.engine.inference.forward import Chainer, FactProvider, WorkingMemory, chain_by_masks
from spansage.engine.inference.goals import GoalState, evaluate_goals
from spansage.engine.inference.members import MemberEvaluation, member_rows
from spansage.engine.inference.needs import excused_needs, is_met, needed_facts, needs
from spansage.engine.language.knowledge import KnowledgeBase, Step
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
    members: MemberEvaluation | None = None

    @property
    def upper_bound(self) -> Mask:
        """The cases whose verdict is incomplete, so that the true scores may be worse."""
        return self.in_scope & ~self.complete

    @property
    def notes(self) -> list[tuple[Mask, Text]]:
        """The assumptions behind the verdict, each with the cases that it applies to."""
        return [(cases & self.in_scope, text) for cases, text in excused_needs(self.memory)]

    @cached_property
    def needs_met(self) -> Mask:
        """(needs, cases): where each of the verdict's needs is met."""
        met = [is_met(self.memory, need) for need in needs(self.memory.kb)]
        return np.array(met, bool).reshape(-1, self.memory.findings.count)

    @property
    def has_all_members(self) -> Mask:
        """The cases that list all the members that they need, and the facts that say which."""
        return self.in_scope & self.needs_met.all(axis=0)

    @cached_property
    def support(self) -> dict[str, tuple[Array, Array]]:
        """The belief for and against each cause, by Dempster's rule. Each rule counts once."""
        kb, count = self.memory.kb, self.memory.findings.count
        doubt = {name: np.ones((2, count)) for name in kb.causes}
        for name, parsed in kb.rules.items():
            for side, masses in enumerate((parsed.rule.then.supports, parsed.rule.then.opposes)):
                for cause, mass in masses.items():
                    doubt[cause][side] *= 1 - mass * self.concluded(name)
        return {name: evidence.belief(*(1 - both)) for name, both in doubt.items()}

    def concluded(self, rule: str) -> Mask:
        """Return the cases for which a rule concluded, or for one of whose members it did."""
        own, members = self.memory.concluded(rule), self.members
        return own | members.any(members.record.memory.concluded(rule)) if members else own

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
    run = partial(_evaluate_rows, kb, wanted=wanted, solvers=needed, compiled=compiled, asked=asked)
    if given.members is None:
        return run(given, chain)
    _, owner, ids = given.members
    of_members = run(member_rows(given), chain_by_masks)
    return run(given, chain, MemberEvaluation(of_members, owner, ids, given.count))


def _evaluate_rows(
    kb: KnowledgeBase,
    given: Findings,
    chain: Chainer,
    members: MemberEvaluation | None = None,
    *,
    wanted: list[str],
    solvers: Mapping[str, FactProvider],
    compiled: bool,
    asked: Collection[str],
) -> Evaluation:
    findings, doubts = without_future_years(kb, given)
    memory = WorkingMemory(kb, findings, solvers, asked)
    of_members = {}
    if members:
        memory.members = Members(members.record.memory.findings, members.owner, members.ids)
        members.pass_up_facts(memory)
        of_members = {name: members.goal_state(name) for name in wanted if kb.types_of(name)}
    before, after = _steps(kb, with_members=not memory.rows_of(None).all())
    chain(memory, before)

    in_scope = _in_scope(memory)
    judge = partial(evaluate_goals, kb, wanted=wanted, compiled=compiled, given=of_members)
    states = judged = judge(_only(findings, in_scope))
    shown_from = kb.mildest_out_of_scope
    if shown_from < len(kb.classes) and not in_scope.all():
        judged = judge(findings)
    for name, state in judged.items():
        scored = state.known & in_scope
        # Rounded so that a peak which is exactly on a threshold stays on it after blending.
        memory.measures[f"{name}.weakest"] = state.weakest.round(9)
        memory.measures[f"{name}.score"] = np.where(scored, state.score.round(9), np.nan)
    chain(memory, after)

    doubts += doubts_of(memory)
    complete = _complete(memory, states, doubts) & in_scope
    if members:
        doubts += members.doubts()
        complete &= members.any(members.owner >= 0) & ~members.any(~members.record.complete)
        members.pass_up_summaries(memory, complete)
    elif kb.member_types:
        complete &= ~memory.rows_of(None)  # nothing of such a case has been inspected
    raised = _verdict(memory, complete, members)
    verdict = np.where(in_scope | (raised >= shown_from), raised, NO_CLASS)
    return Evaluation(memory, states, in_scope, complete, verdict, doubts, members)


@lru_cache(maxsize=64)
def _steps(kb: KnowledgeBase, *, with_members: bool) -> tuple[list[Step], list[Step]]:
    """Return the steps before and after the goals. Members' rules run only where members are."""
    before, after = (
        [s for s in steps if with_members or s.kind != "rule" or not kb.rule_types(s.name)]
        for steps in (kb.steps_before_goals, kb.steps_after_goals)
    )
    return before, after


@lru_cache(maxsize=64)
def _plan(kb: KnowledgeBase, goals: tuple[str, ...]) -> tuple[list[str], set[str]]:
    """Chain backward from the goals and the forward rules to the goals and solvers needed."""
    read = [name for parsed in kb.rules.values() for name in parsed.reads]
    wanted = kb.goals_behind([*goals, *(name for name in read if name in kb.goals)])
    facts = kb.facts_behind([*wanted, *read, *needed_facts(kb)])
    return wanted, {solver for name in facts for solver in kb.facts[name].solver}


def _in_scope(memory: WorkingMemory) -> Mask:
    in_scope = np.ones(memory.findings.count, bool)
    for name in memory.fired:
        if memory.kb.rules[name].rule.then.out_of_scope:
            in_scope &= ~memory.concluded(name)
    return in_scope


def _only(findings: Findings, cases: Mask) -> Findings:
    if cases.all():
        return findings
    return Findings(findings.count, {name: value.only(cases) for name, value in findings.items()})


def _complete(
    memory: WorkingMemory, states: Mapping[str, GoalState], doubts: Iterable[Doubt]
) -> Mask:
    complete = np.zeros(memory.findings.count, bool)
    for interval in memory.findings.values():
        complete |= interval.known
        if complete.all():
            break
    for need in needs(memory.kb):
        complete &= is_met(memory, need)
    # A finding that the rules could not judge may be the one that matters.
    for state in states.values():
        for table in state.tables.values():
            complete &= ~table.uncovered
    for doubt in doubts:
        complete &= ~doubt.cases
    return complete


def _verdict(
    memory: WorkingMemory, complete: Mask, members: MemberEvaluation | None
) -> NDArray[np.int64]:
    """The severest class that a rule raises. The mildest is given only when enough is known."""
    kb = memory.kb
    raised = members.verdict if members else np.zeros(memory.findings.count, np.int64)
    for name in memory.fired:
        if (verdict := kb.rules[name].rule.then.verdict) is not None:
            raised = np.maximum(raised, memory.concluded(name) * kb.classes.index(verdict))
    return np.where((raised > 0) | (complete & bool(kb.classes)), raised, NO_CLASS)
