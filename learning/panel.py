"""What the teachers agree on, and which experts and cases contradict the rest.

The thesis leaves contradictory teachers open; this treatment is ours.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc

from spansage.engine.inference.evidence import Array, Mask
from spansage.learning.training_data import NO_EXPERT, Index, TrainingData

USUAL_SCATTER = 12.0  # points; stands in until a few opinions can be compared
MIN_SCATTER = 3.0
MISFIT = 2.5  # points that no rule table can explain, however many experts agree
CHANCE = 1e-3  # how rarely an honest expert or case may be named
STRAY_EXPERT = 1.5  # times the others' scatter
STRAY_CASE = 2.0
MIN_STRAY_POINTS = 15.0
MIN_OPINIONS = 5
MIN_CASES = 8
ROUNDS = 4


class PanelConsensus(NamedTuple):
    """Each has the shape (cases, goals), with five shares more for `shares`."""

    score: Array  # NaN where nothing was said
    shares: Array
    votes: Array


class TeacherWeight(NamedTuple):
    """How each expert, or each case, stands to the rest."""

    scores: Array  # how many
    bias: Array  # points above the rest, on average
    gap: Array  # root mean square, in points
    weight: Array  # 1 unless it contradicts the rest


@dataclass(frozen=True)
class Panel:
    consensus: PanelConsensus
    experts: TeacherWeight
    cases: TeacherWeight
    scatter: float  # the standard deviation of one opinion

    @property
    def precision(self) -> Array:
        """(cases, goals): 1 / variance of the consensus, less for a contradictory case."""
        return _precision(self.consensus.votes, self.scatter) * self.cases.weight[:, None]


def weigh(lessons: TrainingData, predicted: Array, *, judge_cases: bool = True) -> Panel:
    """`predicted` (cases, goals) is the rules' score: a second opinion where experts are few."""
    weights = np.ones(len(lessons.experts))
    for _ in range(ROUNDS):
        gaps = lessons.opinions.score - _others(lessons, _votes(lessons, weights), predicted)
        experts = _judge_experts(lessons, gaps)
        weights = experts.weight
    votes = _votes(lessons, weights)
    spread = (votes @ gaps**2 + MIN_OPINIONS * USUAL_SCATTER**2) / (votes.sum() + MIN_OPINIONS)
    scatter = max(float(np.sqrt(spread)), MIN_SCATTER)
    agreed = consensus(lessons, weights)
    cases = _judge_cases(agreed, predicted, scatter)
    if not judge_cases:
        cases = cases._replace(weight=np.ones(len(lessons.cases)))
    return Panel(agreed, experts, cases, scatter)


def consensus(lessons: TrainingData, expert_weights: Array) -> PanelConsensus:
    said, votes = lessons.opinions, _votes(lessons, expert_weights)
    total = _by_item(lessons, votes)
    with np.errstate(invalid="ignore"):
        score = _by_item(lessons, votes * said.score) / total
        shares = np.stack([_by_item(lessons, votes * s) / total for s in said.shares.T], axis=-1)
    return PanelConsensus(score, shares, total)


def own_scatter(lessons: TrainingData, expert_weights: Array, cases: Mask) -> Array:
    """For each opinion on `cases`, its distance from the other teachers' mean; NaN if alone."""
    said, votes = lessons.opinions, _votes(lessons, expert_weights)
    alone = np.full((len(lessons.cases), len(lessons.goals)), np.nan)
    counted = cases[said.case] & (votes == said.votes)
    return np.where(counted, np.abs(said.score - _others(lessons, votes, alone)), np.nan)


def _votes(lessons: TrainingData, expert_weights: Array) -> Array:
    said = lessons.opinions
    return said.votes * np.append(expert_weights, 1.0)[said.expert]  # NO_EXPERT takes the last


def _by_item(lessons: TrainingData, values: Array) -> Array:
    shape = (len(lessons.cases), len(lessons.goals))
    items = lessons.opinions.case * shape[1] + lessons.opinions.goal
    return np.bincount(items, values, shape[0] * shape[1]).reshape(shape).astype(float)


def _others(lessons: TrainingData, votes: Array, predicted: Array) -> Array:
    """For each opinion, the mean of the rest on that case and goal. The rules have one vote."""
    said = lessons.opinions
    item = (said.case, said.goal)
    rules = predicted[item]
    total = _by_item(lessons, votes)[item] - votes + ~np.isnan(rules)
    points = _by_item(lessons, votes * said.score)[item] - votes * said.score + np.nan_to_num(rules)
    return np.divide(points, total, out=np.full(len(total), np.nan), where=total > 1e-9)


def _standing(owner: Index, gaps: Array, size: int) -> tuple[Array, Array, Array]:
    count = np.bincount(owner, minlength=size).astype(float)
    bias, square = (np.bincount(owner, x, size) / np.maximum(count, 1) for x in (gaps, gaps**2))
    return count, bias, np.sqrt(square)


def _judge_experts(lessons: TrainingData, gaps: Array) -> TeacherWeight:
    named = lessons.opinions.expert != NO_EXPERT
    count, bias, gap = _standing(lessons.opinions.expert[named], gaps[named], len(lessons.experts))
    weight = np.ones(len(count))
    judged = np.flatnonzero(count >= MIN_OPINIONS)
    for expert in judged if len(judged) > 1 else ():
        ratio = gap[expert] / max(np.median(gap[judged[judged != expert]]), MIN_SCATTER)
        if ratio > STRAY_EXPERT and chdtrc(count[expert], count[expert] * ratio**2) < CHANCE:
            weight[expert] = ratio**-4.0
    return TeacherWeight(count, bias, gap, weight)


def _precision(votes: Array, scatter: float) -> Array:
    return votes / (MISFIT**2 * votes + scatter**2)


def _judge_cases(agreed: PanelConsensus, predicted: Array, scatter: float) -> TeacherWeight:
    """A case contradicts the rest if rules fitted to all of them still miss it by far."""
    said = agreed.votes > 0
    case, gaps = np.nonzero(said)[0], (agreed.score - predicted)[said]
    count, bias, gap = _standing(case, gaps, len(said))
    weight = np.ones(len(count))
    if (count > 0).sum() >= MIN_CASES:
        standard = gaps * np.sqrt(_precision(agreed.votes[said], scatter))
        standard /= max(1.0, 1.4826 * float(np.median(np.abs(standard))))
        ratio = _standing(case, standard, len(said))[2]
        is_rare = chdtrc(np.maximum(count, 1), count * ratio**2) < CHANCE
        stray = is_rare & (ratio > STRAY_CASE) & (gap > MIN_STRAY_POINTS)
        weight[stray] = (STRAY_CASE / ratio[stray]) ** 2 / 2
    return TeacherWeight(count, bias, gap, weight)
