"""A sub-network for each goal, joined as the goals are."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn

from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.inference.findings import Findings
from spansage.engine.inference.forward import WorkingMemory
from spansage.engine.inference.goals import goal_rows, table_rows
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.learning import grades
from spansage.learning.members import from_members, worst_members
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
    applies: Mask

    def of(self, cases: Index) -> "NetworkInput":
        """Return the input of these cases only."""
        return NetworkInput(
            self.features[cases], self.weights[cases], self.known[cases], self.applies[cases]
        )


class NetworkOutput(NamedTuple):
    """A goal's shares of the five grades in each case. They mean nothing unless `known`."""

    shares: Array
    known: Mask
    applies: Mask

    def of(self, cases: Index) -> "NetworkOutput":
        """Return the output of these cases only."""
        return NetworkOutput(self.shares[cases], self.known[cases], self.applies[cases])

    @property
    def score(self) -> Array:
        """The score of each case, from 0 to 100."""
        return grades.score_of(self.shares)


class GoalNetwork(nn.Module):
    """The network of one goal: antecedents, an associative memory and consequents."""

    certainty: Tensor

    def __init__(self, kb: KnowledgeBase, name: str, random: torch.Generator) -> None:
        super().__init__()
        self.name, self.base = name, RuleBase(kb, name)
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
            shares, known, _ = child = judged[name]
            readings[name] = RuleActivation(shares * known[:, None], known, (child.score - 50) / 25)
        return readings

    def where(self, findings: Findings) -> tuple[Mask, Mask]:
        """Return the cases to which the goal applies, and (cases, sources) its tables and links."""
        memory, goal = WorkingMemory(self.base.kb, findings, {}), self.base.goal
        rows = goal_rows(memory, self.name)
        tables = [table_rows(memory, table, rows) for table in goal.tables]
        return rows, np.column_stack(tables + [rows] * len(goal.children))

    def inputs_for(self, findings: Findings, judged: Mapping[str, NetworkOutput]) -> NetworkInput:
        """Return the input of the consequents. `judged` must hold the goal's children."""
        readings, (rows, sources) = self.read(findings, judged), self.where(findings)
        columns = [x for r in readings.values() for x in (r.degrees, ~r.known, r.extra)]
        features = torch.tensor(np.column_stack(columns)).float()
        weights = np.zeros((findings.count, len(self.base.rules)))
        if rows.any():
            own = {
                name: RuleActivation(r.degrees[rows], r.known[rows], r.extra[rows])
                for name, r in readings.items()
            }
            degrees = self.base.degrees(own, sources[rows])
            weights[rows] = self.base.memory.recall(degrees, self.certainty.numpy())
        children = (judged[name] for name, link in self.base.goal.children.items() if link.required)
        known = np.all([weights.any(axis=1), *(c.known | ~c.applies for c in children)], axis=0)
        return NetworkInput(features, torch.tensor(weights).float(), known, rows)

    @torch.no_grad()
    def judge(self, inputs: NetworkInput) -> NetworkOutput:
        """Return the goal's output for each case, without gradients."""
        shares, known = np.ones((len(inputs.known), len(grades.CENTRES))), inputs.known.nonzero()[0]
        for start in range(0, len(known), CASES_AT_ONCE):
            cases = known[start : start + CASES_AT_ONCE]
            shares[cases] = self.consequents.blend(*inputs.of(cases)[:2]).numpy()
        shares /= shares.sum(axis=1, keepdims=True)
        return NetworkOutput(shares, inputs.known, inputs.applies)


class ForwardPass:
    """The outputs for some cases and for their members, as goals are judged, children first."""

    def __init__(self, findings: Findings) -> None:
        self.findings = findings
        self.outputs: dict[str, NetworkOutput] = {}
        self.of_members = ForwardPass(findings.members.findings) if findings.members else None

    def inputs_for(self, network: GoalNetwork) -> NetworkInput:
        """Return the input of a goal whose children have been judged."""
        return network.inputs_for(self.findings, self.outputs)

    def judge(self, network: GoalNetwork, inputs: NetworkInput | None = None) -> None:
        """Add a goal's output. For a case with members, a member goal is its worst member's."""
        name, members = network.name, self.findings.members
        output = network.judge(inputs or self.inputs_for(network))
        if members and self.of_members:
            self.of_members.judge(network)
            if network.base.kb.types_of(name):
                theirs = self.of_members.outputs[name]
                worst = worst_members(members, self.findings.count, theirs.score, *theirs[1:])
                output = NetworkOutput(*map(partial(from_members, worst), theirs, output))
        self.outputs[name] = output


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
        return self.forward_pass(findings, wanted).outputs

    def forward_pass(self, findings: Findings, wanted: Iterable[str]) -> ForwardPass:
        """As `judge`, with the outputs for the cases' members as well."""
        done = ForwardPass(findings)
        for name in self.kb.goals_behind(wanted):
            done.judge(self.goals[name])
        return done
