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
from spansage.learning.neuro.layers import Antecedent, Consequents
from spansage.learning.neuro.memory import INITIAL_CERTAINTY
from spansage.learning.neuro.rulebase import RuleActivation, RuleBase
from spansage.learning.training_data import Index

CASES_AT_ONCE = 2048


class NetworkInput(NamedTuple):
    """The input of a goal's consequents, and the weights that the memory gives them."""

    features: Tensor
    weights: Tensor
    known: Mask

    def of(self, cases: Index) -> "NetworkInput":
        """Return the input of these cases only."""
        return NetworkInput(self.features[cases], self.weights[cases], self.known[cases])


class NetworkOutput(NamedTuple):
    """A goal's shares of the five grades in each case. They mean nothing unless `known`."""

    shares: Array
    known: Mask

    @property
    def score(self) -> Array:
        """The score of each case, from 0 to 100."""
        return grades.score_of(self.shares)


class GoalNetwork(nn.Module):
    """The network of one goal: antecedents, an associative memory and consequents."""

    certainty: Tensor

    def __init__(self, kb: KnowledgeBase, name: str, random: torch.Generator) -> None:
        super().__init__()
        self.base = RuleBase(kb, name)
        self.facts = [name for name in self.base.terms if name in kb.facts]
        self.antecedents = nn.ModuleList(Antecedent(kb.facts[name]) for name in self.facts)
        inputs = sum(len(terms) + 2 for terms in self.base.terms.values())
        self.consequents = Consequents(inputs, self.base.conclusions, random)
        first = np.full(len(self.base.rules), INITIAL_CERTAINTY)
        self.register_buffer("certainty", torch.from_numpy(first))

    def read(
        self, findings: Findings, judged: Mapping[str, NetworkOutput]
    ) -> dict[str, RuleActivation]:
        """Return the degrees of each input fact and child goal."""
        readings = {}
        for name, antecedent in zip(self.facts, self.antecedents, strict=True):
            degrees, doubt = antecedent(findings[name])
            readings[name] = RuleActivation(degrees, findings[name].known, doubt)
        for name in self.base.goal.children:
            shares, known = child = judged[name]
            readings[name] = RuleActivation(shares * known[:, None], known, (child.score - 50) / 25)
        return readings

    def inputs_for(self, findings: Findings, judged: Mapping[str, NetworkOutput]) -> NetworkInput:
        """Return the input of the consequents. `judged` must hold the goal's children."""
        readings = self.read(findings, judged)
        columns = [x for r in readings.values() for x in (r.degrees, ~r.known, r.extra)]
        features = np.column_stack(columns)
        weights = self.base.memory.recall(self.base.degrees(readings), self.certainty.numpy())
        children = self.base.goal.children
        required = [judged[name].known for name, link in children.items() if link.required]
        known = np.all([weights.any(axis=1), *required], axis=0)
        return NetworkInput(torch.tensor(features).float(), torch.tensor(weights).float(), known)

    @torch.no_grad()
    def judge(self, inputs: NetworkInput) -> NetworkOutput:
        """Return the goal's output for each case, without gradients."""
        pieces = zip(*(part.split(CASES_AT_ONCE) for part in inputs[:2]), strict=True)
        blends = torch.cat([self.consequents.blend(*piece) for piece in pieces]).double().numpy()
        shares = np.where(inputs.known[:, None], blends, 1.0)
        return NetworkOutput(shares / shares.sum(axis=1, keepdims=True), inputs.known)


class NeuroModel(nn.Module):
    """The neuro-fuzzy model of a knowledge base: one network for each goal."""

    def __init__(self, kb: KnowledgeBase, seed: int = 0) -> None:
        super().__init__()
        self.kb = kb
        random = torch.Generator().manual_seed(seed % 2**63)
        self.networks = nn.ModuleList(GoalNetwork(kb, name, random) for name in kb.goals)
        self.goals: dict[str, GoalNetwork] = dict(zip(kb.goals, self.networks, strict=True))  # type: ignore[arg-type]

    def judge(self, findings: Findings, wanted: Iterable[str]) -> dict[str, NetworkOutput]:
        """Evaluate the wanted goals and those below them. `findings` must include derived facts."""
        judged: dict[str, NetworkOutput] = {}
        for name in self.kb.goals_behind(wanted):
            network = self.goals[name]
            judged[name] = network.judge(network.inputs_for(findings, judged))
        return judged
