"""The goals of a knowledge base on fixed cases, as a differentiable function of its parameters."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor

from spansage.engine.inference.evidence import NO_EVIDENCE, SAME_SCORE, Mask
from spansage.engine.inference.findings import Findings
from spansage.engine.inference.goals import compile_goals
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.learning.rules import evidence
from spansage.learning.rules.parameters import RuleParameters, TableKey
from spansage.learning.rules.tables import DifferentiableTable


class GoalOutput(NamedTuple):
    """A goal's membership curve and score in each case."""

    membership: Tensor
    score: Tensor


class DifferentiableEngine:
    """`evaluate_goals` with gradients. Which goals are known does not depend on the parameters."""

    def __init__(self, kb: KnowledgeBase, findings: Findings, wanted: Iterable[str]) -> None:
        compiled = compile_goals(kb)
        self.numbers = RuleParameters(kb)
        self.goals = {name: compiled[name] for name in kb.goals_behind(wanted)}
        self.tables: dict[TableKey, DifferentiableTable] = {}
        self.known: dict[str, Mask] = {}
        self._links: dict[tuple[str, str], evidence.DifferentiableLink] = {}
        self._known_sources: dict[str, Tensor] = {}
        for name, goal in self.goals.items():
            for table_id, table in goal.tables.items():
                self.tables[name, table_id] = DifferentiableTable(table, findings)
            for child, link in goal.links.items():
                self._links[name, child] = evidence.DifferentiableLink(link)
            known = [self.tables[name, table_id].known for table_id in goal.tables]
            known += [self.known[child] for child in goal.links]
            required = [self.known[child] for child in goal.required]
            self.known[name] = np.all([np.any(known, axis=0), *required], axis=0)
            self._known_sources[name] = torch.from_numpy(np.array(known))

    def __call__(self, values: Tensor) -> dict[str, GoalOutput]:
        """Evaluate the goals with `values` in place of `numbers.authored`."""
        judged: dict[str, GoalOutput] = {}
        for name, goal in self.goals.items():
            sources = [
                self.tables[name, table].membership(values[self.numbers.of_table[name, table]])
                for table in goal.tables
            ]
            sources += [self._links[name, child].carry(*judged[child]) for child in goal.links]
            membership = (
                self._worst(name, sources) if goal.takes_worst else evidence.combine(sources)
            )
            if not self.known[name].all():
                unknown = torch.from_numpy(~self.known[name])[:, None]
                membership = membership.masked_fill(unknown, NO_EVIDENCE)
            judged[name] = GoalOutput(membership, evidence.score(membership))
        return judged

    def _worst(self, goal: str, sources: list[Tensor]) -> Tensor:
        stacked = torch.stack(sources)
        scores = evidence.score(stacked.detach()).masked_fill(~self._known_sources[goal], np.inf)
        governing = (scores <= scores.amin(dim=0) + SAME_SCORE).max(dim=0).indices
        return stacked[governing, torch.arange(stacked.shape[1])]
