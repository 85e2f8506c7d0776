"""Members are further rows on the case axis. This reduces their results to their cases."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from spansage.engine.inference.doubts import Doubt
from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.inference.findings import Findings, Interval
from spansage.engine.inference.forward import WorkingMemory
from spansage.engine.inference.goals import GoalState, Positions, no_evidence

if TYPE_CHECKING:
    from spansage.engine.inference.evaluation import Evaluation

NO_MEMBER = -1


def member_rows(given: Findings) -> Findings:
    """Return a row for each member, with its own facts and those of its case."""
    assert given.members is not None
    own, owner, ids = given.members
    rows = Findings(given.count, given).take(owner)
    rows.update(own)
    rows.ids = ids
    return rows


@dataclass(frozen=True)
class MemberEvaluation:
    """The evaluation of the members of `count` cases. `owner` is each member's case."""

    record: "Evaluation"
    owner: Positions
    ids: NDArray[np.str_]
    count: int

    @cached_property
    def _by_id(self) -> Positions:
        return np.argsort(self.ids, kind="stable")

    def any(self, members: Mask) -> Mask:
        """Return the cases that have one of these members."""
        return np.bincount(self.owner[members], minlength=self.count) > 0

    def worst(self, *severities: Array) -> Positions:
        """Return each case's member with the highest severity, or NO_MEMBER if all are NaN.

        Further severities break ties, and then the id does, so that order never matters.
        """
        rows = self._by_id[~np.isnan(severities[0])[self._by_id]]
        for severity in severities:
            values, owners = np.fmax(severity[rows], -np.inf), self.owner[rows]
            highest = np.full(self.count, -np.inf)
            np.maximum.at(highest, owners, values)
            rows = rows[values == highest[owners]]
        worst = np.full(self.count, NO_MEMBER)
        worst[self.owner[rows[::-1]]] = rows[::-1]  # the last to be written stays
        return worst

    @cached_property
    def verdict(self) -> Positions:
        """The severest class of each case's members; 0 if none is raised."""
        raised = np.zeros(self.count, np.int64)
        np.maximum.at(raised, self.owner, self.record.verdict)
        return raised

    @cached_property
    def lowest_score(self) -> Array:
        """Each member's lowest score of a top goal, which ranks the members of one class."""
        kb, goals = self.record.memory.kb, self.record.goals
        tops = [
            name
            for name in goals
            if kb.types_of(name) and not any(map(kb.types_of, kb.goal_graph.predecessors(name)))
        ]
        unknown = np.full(len(self.owner), np.nan)
        return np.fmin.reduce([unknown, *(goals[name].known_score for name in tops)]).round(6)

    @cached_property
    def governing(self) -> Positions:
        """Each case's member of the severest raised class, or NO_MEMBER if none is raised."""
        verdict = self.record.verdict
        return self.worst(np.where(verdict > 0, verdict, np.nan), -self.lowest_score)

    def worst_value(self, name: str, among: Mask | bool = True) -> Interval:
        """Return the worst value of a fact among each case's members."""
        memory = self.record.memory
        severity = (memory.kb.facts[name].direction or 1) * memory.value(name)
        rows = self.worst(np.where(among, severity, np.nan))
        return Interval(*(np.where(rows < 0, np.nan, end[rows]) for end in memory.findings[name]))

    def worst_for_goal(self, name: str) -> Positions:
        """Return each case's member with the lowest score, or else one that has the goal."""
        state = self.record.goals[name]
        severity = np.where(state.known, -state.score.round(9), -1e3)
        return self.worst(np.where(state.applies, severity, np.nan))

    def goal_state(self, name: str) -> GoalState:
        """Return a member goal for the cases: that of the worst member, without its sources."""
        state, rows = self.record.goals[name], self.worst_for_goal(name)
        known = (rows >= 0) & state.known[rows]
        membership, score, conflict, _ = no_evidence(self.count)
        if known.any():
            membership = np.where(known[:, None], state.membership[rows], membership)
            score = np.where(known, state.score[rows], score)
            conflict = np.where(known, state.conflict[rows], conflict)
        weakest, judged = np.full(self.count, np.nan), ~np.isnan(state.weakest)
        np.fmin.at(weakest, self.owner[judged], state.weakest[judged])
        return GoalState(membership, score, conflict, known, weakest, {}, {}, None, rows >= 0)

    def pass_up_facts(self, memory: WorkingMemory) -> None:
        """Give the cases the worst of what their members derived for the cases' own facts."""
        kb = memory.kb
        for step, name, taken in self.record.memory.derivations:
            if kb.types_of(name) is None and kb.step_types(step) is not None:
                value = self.worst_value(name, among=taken)
                if (cases := memory.findings.settle(name, value, kb.facts[name].direction)).any():
                    memory.derivations.append((step, name, cases))

    def pass_up_summaries(self, memory: WorkingMemory, complete: Mask) -> None:
        """Give the cases the worst value of each summary fact. The best needs all to be known."""
        kb, rows = memory.kb, self.record.memory
        for name in (n for each in kb.summaries.values() for n in each.facts if kb.types_of(n)):
            value = self.worst_value(name)
            is_sure = complete & ~self.any(rows.applies(name) & ~rows.findings[name].known)
            memory.findings[name] = value.only(is_sure | (value.low != kb.facts[name].best))

    def doubts(self) -> list[Doubt]:
        """Return the members' contradictions, as doubts of their cases."""
        return [
            Doubt(doubt.kind, self.any(doubt.cases), doubt.text, of_members=True)
            for doubt in self.record.doubts
            if doubt.kind == "contradiction"
        ]
