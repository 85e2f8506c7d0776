"""The goals of a knowledge base on fixed cases, as a differentiable function of its parameters."""

from collections.abc import Iterable, Mapping
from itertools import compress
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor

from spansage.engine.inference.evidence import NO_EVIDENCE, SAME_SCORE, Array, Mask
from spansage.engine.inference.findings import Findings
from spansage.engine.inference.forward import WorkingMemory
from spansage.engine.inference.goals import compile_goals, goal_rows, table_rows
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.learning.members import from_members, worst_members
from spansage.learning.rules import evidence
from spansage.learning.rules.knots import TermKnots
from spansage.learning.rules.parameters import RuleParameters, TableKey
from spansage.learning.rules.tables import DifferentiableTable
from spansage.learning.training_data import Index


class GoalOutput(NamedTuple):
    """A goal's membership curve and score in each case."""

    membership: Tensor
    score: Tensor


class DifferentiableEngine:
    """`evaluate_goals` with gradients. Which goals are known does not depend on the parameters."""

    def __init__(
        self,
        kb: KnowledgeBase,
        findings: Findings,
        wanted: Iterable[str],
        numbers: RuleParameters | None = None,
        terms: TermKnots | None = None,
    ) -> None:
        compiled, memory = compile_goals(kb), WorkingMemory(kb, findings, {})
        self.kb, self.findings, self.numbers = kb, findings, numbers or RuleParameters(kb)
        self.terms = terms
        self.goals = {name: compiled[name] for name in kb.goals_behind(wanted)}
        self.of_members: DifferentiableEngine | None = None
        if findings.members:
            rows, goals = findings.members.findings, filter(kb.types_of, self.goals)
            self.of_members = DifferentiableEngine(kb, rows, goals, self.numbers, terms)
        self.tables: dict[TableKey, DifferentiableTable] = {}
        self.known: dict[str, Mask] = {}
        self.applies: dict[str, Mask] = {}
        self._links: dict[tuple[str, str], evidence.DifferentiableLink] = {}
        self._known_sources: dict[str, Mask] = {}
        for name in self.goals:
            self._prepare(name, memory)

    def _prepare(self, name: str, memory: WorkingMemory) -> None:
        goal, rows = self.goals[name], goal_rows(memory, name)
        for table in self.kb.goals[name].tables:
            arrays, cases = goal.tables[table.id], table_rows(memory, table, rows)
            self.tables[name, table.id] = DifferentiableTable(
                arrays, self.findings, cases, self.terms
            )
        for child, link in goal.links.items():
            self._links[name, child] = evidence.DifferentiableLink(link)
        sources = [self.tables[name, table].known for table in goal.tables]
        self._known_sources[name] = np.array(sources + [self.known[c] for c in goal.links])
        required = [self.known[child] | ~self.applies[child] for child in goal.required]
        known = np.all([self._known_sources[name].any(axis=0), rows, *required], axis=0)
        if self.of_members and self.kb.types_of(name):
            theirs = self.of_members
            worst = self._worst_members(name, np.zeros(theirs.findings.count))
            known = from_members(worst, theirs.known[name], known)
            rows = from_members(worst, theirs.applies[name], rows)
        self.known[name], self.applies[name] = known, rows

    def __call__(self, values: Tensor, knots: Tensor | None = None) -> dict[str, GoalOutput]:
        """Evaluate the goals with `values` for `numbers.authored`, and `knots` for the terms'."""
        of_members = self.of_members(values, knots) if self.of_members else {}
        judged: dict[str, GoalOutput] = {}
        for name in self.goals:
            membership = self._membership(name, values, knots, judged)
            if name in of_members and self.kb.types_of(name):
                theirs = of_members[name]
                worst = torch.from_numpy(self._worst_members(name, theirs.score.detach().numpy()))
                membership = theirs.membership[worst].where(worst[:, None] >= 0, membership)
            if not self.known[name].all():
                unknown = torch.from_numpy(~self.known[name])[:, None]
                membership = membership.masked_fill(unknown, NO_EVIDENCE)
            judged[name] = GoalOutput(membership, evidence.score(membership))
        return judged

    def rule_weights(self, key: TableKey, cases: Mask | Array) -> Array:
        """Return how many of these cases each rule of a table takes part in, by its weight."""
        weights = cases @ self.tables[key].rule_weights
        if self.of_members and self.findings.members and self.kb.types_of(key[0]):
            owner = self.findings.members.owner
            sizes = np.bincount(owner)[owner]  # the members of a case count as one case
            weights = weights + self.of_members.rule_weights(key, cases[owner] / sizes)
        return weights

    def _membership(
        self, name: str, values: Tensor, knots: Tensor | None, judged: Mapping[str, GoalOutput]
    ) -> Tensor:
        """Join a goal's sources. One that is known in no case is left out, to save time."""
        goal, known = self.goals[name], self._known_sources[name]
        used = np.asarray(known.any(axis=1))
        if not used.any():
            return values.new_full((self.findings.count, len(evidence.SOUNDNESS)), NO_EVIDENCE)
        sources = [
            self.tables[name, source].membership(values[self.numbers.of_table[name, source]], knots)
            if source in goal.tables
            else self._links[name, source].carry(*judged[source])
            for source in compress([*goal.tables, *goal.links], used)
        ]
        return _worst(sources, known[used]) if goal.takes_worst else evidence.combine(sources)

    def _worst_members(self, goal: str, scores: Array) -> Index:
        assert self.findings.members is not None
        assert self.of_members is not None
        known, applies = self.of_members.known[goal], self.of_members.applies[goal]
        return worst_members(self.findings.members, self.findings.count, scores, known, applies)


def _worst(sources: list[Tensor], known: Mask) -> Tensor:
    stacked = torch.stack(sources)
    scores = evidence.score(stacked.detach()).masked_fill(torch.from_numpy(~known), np.inf)
    governing = (scores <= scores.amin(dim=0) + SAME_SCORE).max(dim=0).indices
    return stacked[governing, torch.arange(stacked.shape[1])]
