"""A sub-network for each goal, joined as the goals are."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn

from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.inference.findings import Findings
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.learning import grades
from spansage.learning.neuro.antecedents import Antecedent
from spansage.learning.neuro.consequents import Consequents
from spansage.learning.neuro.memory import FIRST_CERTAINTY
from spansage.learning.neuro.rulebase import RuleActivation, RuleBase
from spansage.learning.training_data import Index

CASES_AT_ONCE = 2048


class NetworkInput(NamedTuple):
    """What a goal's consequents are given, and how the memory weighs them."""

    features: Tensor
    weights: Tensor
    known: Mask

    def of(self, cases: Index) -> "NetworkInput":
        return NetworkInput(self.features[cases], self.weights[cases], self.known[cases])


class NetworkOutput(NamedTuple):
    shares: Array  # even where nothing is known
    known: Mask

    @property
    def score(self) -> Array:
        return grades.score_of(self.shares)


class GoalNetwork(nn.Module):
    certainty: Tensor

    def __init__(self, kb: KnowledgeBase, name: str, random: torch.Generator) -> None:
        super().__init__()
        self.base = RuleBase(kb, name)
        self.facts = [name for name in self.base.terms if name in kb.facts]
        self.antecedents = nn.ModuleList(Antecedent(kb.facts[name]) for name in self.facts)
        inputs = sum(len(terms) + 2 for terms in self.base.terms.values())
        self.consequents = Consequents(inputs, self.base.conclusions, random)
        first = np.full(len(self.base.rules), FIRST_CERTAINTY)
        self.register_buffer("certainty", torch.from_numpy(first))

    def read(
        self, findings: Findings, judged: Mapping[str, NetworkOutput]
    ) -> dict[str, RuleActivation]:
        readings = {}
        for name, antecedent in zip(self.facts, self.antecedents, strict=True):
            degrees, doubt = antecedent(findings[name])
            readings[name] = RuleActivation(degrees, findings[name].known, doubt)
        for name in self.base.goal.children:
            shares, known = child = judged[name]
            readings[name] = RuleActivation(shares * known[:, None], known, (child.score - 50) / 25)
        return readings

    def stimulus(self, findings: Findings, judged: Mapping[str, NetworkOutput]) -> NetworkInput:
        """`judged` must hold the goal's children."""
        readings = self.read(findings, judged)
        features = np.column_stack(
            [x for r in readings.values() for x in (r.degrees, ~r.known, r.extra)]
        )
        weights = self.base.memory.recall(self.base.degrees(readings), self.certainty.numpy())
        children = self.base.goal.children
        required = [judged[name].known for name, link in children.items() if link.required]
        known = np.all([weights.any(axis=1), *required], axis=0)
        return NetworkInput(torch.tensor(features).float(), torch.tensor(weights).float(), known)

    @torch.no_grad()
    def judge(self, stimulus: NetworkInput) -> NetworkOutput:
        pieces = zip(*(part.split(CASES_AT_ONCE) for part in stimulus[:2]), strict=True)
        blends = torch.cat([self.consequents.blend(*piece) for piece in pieces]).double().numpy()
        shares = np.where(stimulus.known[:, None], blends, 1.0)
        return NetworkOutput(shares / shares.sum(axis=1, keepdims=True), stimulus.known)


class NeuroModel(nn.Module):
    def __init__(self, kb: KnowledgeBase, seed: int = 0) -> None:
        super().__init__()
        self.kb = kb
        random = torch.Generator().manual_seed(seed % 2**63)
        self.networks = nn.ModuleList(GoalNetwork(kb, name, random) for name in kb.goals)
        self.goals: dict[str, GoalNetwork] = dict(zip(kb.goals, self.networks, strict=True))  # type: ignore[arg-type]

    def judge(self, findings: Findings, wanted: Iterable[str]) -> dict[str, NetworkOutput]:
        """The wanted goals and those that they rest on, from settled findings."""
        judged: dict[str, NetworkOutput] = {}
        for name in self.kb.goals_behind(wanted):
            network = self.goals[name]
            judged[name] = network.judge(network.stimulus(findings, judged))
        return judged
