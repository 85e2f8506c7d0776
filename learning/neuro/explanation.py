"""The model's explanation of one case: the rules that decided each goal, and their weights."""

from collections.abc import Mapping
from dataclasses import dataclass

import torch

from spansage.engine.explanation.goals import conditions_text, rule_place
from spansage.engine.inference.findings import Findings
from spansage.engine.text import Text
from spansage.learning import grades
from spansage.learning.neuro.model import NetworkOutput, NeuroModel
from spansage.learning.neuro.rulebase import NeuroRule

MIN_WEIGHT_SHOWN = 0.001
_CHILD_RULE = Text("{goal}: {low:.0f} to {high:.0f} points", "{goal}：{low:.0f}〜{high:.0f}点")


@dataclass(frozen=True)
class RuleWeight:
    """One rule's part in a goal, whose grades are the weighted mean of its rules' (eq. 3.19)."""

    source: str  # a table's id, or a child goal
    number: int
    place: str
    shown: Text
    strength: float  # eq. 3.18
    certainty: float
    weight: float
    score: float  # of this rule's own network


@torch.no_grad()
def rule_weights(
    model: NeuroModel, goal: str, findings: Findings, judged: Mapping[str, NetworkOutput]
) -> list[RuleWeight]:
    """Return the rules of a goal in the first case of `findings`, the largest weight first."""
    network = model.goals[goal]
    base, inputs = network.base, network.inputs_for(findings, judged)
    degrees = base.degrees(network.read(findings, judged), network.where(findings)[1])
    strengths = base.memory.strengths(degrees)[0]
    scores = grades.score_of(network.consequents(inputs.features)[..., 0].numpy())
    figures = zip(strengths, network.certainty, inputs.weights[0], scores, strict=True)
    weights = [
        RuleWeight(rule.source, rule.number, *_described(model, goal, rule), *map(float, own))
        for rule, own in zip(base.rules, figures, strict=True)
        if own[2] >= MIN_WEIGHT_SHOWN and inputs.known[0]
    ]
    return sorted(weights, key=lambda rule: -rule.weight)


def _described(model: NeuroModel, name: str, rule: NeuroRule) -> tuple[str, Text]:
    kb, goal = model.kb, model.kb.goals[name]
    if rule.source in goal.children:
        high = rule.number * grades.GRADE_WIDTH
        low = high - grades.GRADE_WIDTH
        shown = _CHILD_RULE.format(goal=kb.label(rule.source), low=low, high=high)
        return rule_place(goal.children[rule.source], kb), shown
    written = next(table for table in goal.tables if table.id == rule.source).rules[rule.number - 1]
    return rule_place(written, kb), conditions_text(kb, written.when)
