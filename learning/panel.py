"""What the teachers agree on, and which experts and cases contradict the rest.

The thesis leaves contradictory teachers open; this treatment is ours.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc

from spansage.engine.inference.evidence import Array, Mask
from spansage.learning.training_data import NO_EXPERT, Index, TrainingData

PRIOR_STD = 12.0  # points; the prior standard deviation of one score
MIN_STD = 3.0
MODEL_ERROR = 2.5  # points that no rule table can explain, however many experts agree
SIGNIFICANCE_LEVEL = 1e-3  # the probability of wrongly naming an expert or case as an outlier
OUTLIER_EXPERT_RATIO = 1.5  # times the others' scatter
OUTLIER_CASE_RATIO = 2.0
MIN_OUTLIER_POINTS = 15.0
MIN_OPINIONS = 5
MIN_CASES = 8
ROUNDS = 4


class PanelConsensus(NamedTuple):
    """The teachers' weighted mean, in the shape (cases, goals); `shares` has a last axis of 5."""

    score: Array  # NaN where no score was given
    shares: Array
    votes: Array


class TeacherWeight(NamedTuple):
    """How each expert, or each case, differs from the rest, and the weight that follows."""

    scores: Array  # how many
    bias: Array  # points above the rest, on average
    gap: Array  # root mean square, in points
    weight: Array  # 1 unless it contradicts the rest


@dataclass(frozen=True)
class Panel:
    """The teachers' consensus, with the weight of each expert and case."""

    consensus: PanelConsensus
    experts: TeacherWeight
    cases: TeacherWeight
    scatter: float  # the standard deviation of one opinion

    @property
    def precision(self) -> Array:
        """1 / variance of the consensus, in the shape (cases, goals); less for an outlier."""
        return _precision(self.consensus.votes, self.scatter) * self.cases.weight[:, None]


def weigh(data: TrainingData, predicted: Array, *, judge_cases: bool = True) -> Panel:
    """Weigh the experts and cases. `predicted` (cases, goals), the rules' score, has one vote."""
    weights = np.ones(len(data.experts))
    for _ in range(ROUNDS):
        gaps = data.opinions.score - _others(data, _votes(data, weights), predicted)
        experts = _weigh_experts(data, gaps)
        weights = experts.weight
    votes = _votes(data, weights)
    variance = (votes @ gaps**2 + MIN_OPINIONS * PRIOR_STD**2) / (votes.sum() + MIN_OPINIONS)
    scatter = max(float(np.sqrt(variance)), MIN_STD)
    agreed = consensus(data, weights)
    cases = _weigh_cases(agreed, predicted, scatter)
    if not judge_cases:
        cases = cases._replace(weight=np.ones(len(data.cases)))
    return Panel(agreed, experts, cases, scatter)


def consensus(data: TrainingData, expert_weights: Array) -> PanelConsensus:
    """Return the weighted mean of the teachers' scores for each case and goal."""
    given, votes = data.opinions, _votes(data, expert_weights)
    total = _by_item(data, votes)
    with np.errstate(invalid="ignore"):
        score = _by_item(data, votes * given.score) / total
        shares = np.stack([_by_item(data, votes * s) / total for s in given.shares.T], axis=-1)
    return PanelConsensus(score, shares, total)


def leave_one_out_errors(data: TrainingData, expert_weights: Array, cases: Mask) -> Array:
    """Return each score's distance from the other teachers' mean on `cases`; NaN if alone."""
    given, votes = data.opinions, _votes(data, expert_weights)
    alone = np.full((len(data.cases), len(data.goals)), np.nan)
    counted = cases[given.case] & (votes == given.votes)
    return np.where(counted, np.abs(given.score - _others(data, votes, alone)), np.nan)


def _votes(data: TrainingData, expert_weights: Array) -> Array:
    given = data.opinions
    return given.votes * np.append(expert_weights, 1.0)[given.expert]  # NO_EXPERT takes the last


def _by_item(data: TrainingData, values: Array) -> Array:
    shape = (len(data.cases), len(data.goals))
    items = data.opinions.case * shape[1] + data.opinions.goal
    return np.bincount(items, values, shape[0] * shape[1]).reshape(shape).astype(float)


def _others(data: TrainingData, votes: Array, predicted: Array) -> Array:
    """Return, for each score, the mean of the rest on that case and goal. The rules vote too."""
    given = data.opinions
    item = (given.case, given.goal)
    rules = predicted[item]
    total = _by_item(data, votes)[item] - votes + ~np.isnan(rules)
    points = _by_item(data, votes * given.score)[item] - votes * given.score + np.nan_to_num(rules)
    return np.divide(points, total, out=np.full(len(total), np.nan), where=total > 1e-9)


def _bias_and_rms(owner: Index, gaps: Array, size: int) -> tuple[Array, Array, Array]:
    count = np.bincount(owner, minlength=size).astype(float)
    bias, square = (np.bincount(owner, x, size) / np.maximum(count, 1) for x in (gaps, gaps**2))
    return count, bias, np.sqrt(square)


def _weigh_experts(data: TrainingData, gaps: Array) -> TeacherWeight:
    named = data.opinions.expert != NO_EXPERT
    count, bias, gap = _bias_and_rms(data.opinions.expert[named], gaps[named], len(data.experts))
    weight = np.ones(len(count))
    judged = np.flatnonzero(count >= MIN_OPINIONS)
    for expert in judged if len(judged) > 1 else ():
        ratio = gap[expert] / max(np.median(gap[judged[judged != expert]]), MIN_STD)
        if (
            ratio > OUTLIER_EXPERT_RATIO
            and chdtrc(count[expert], count[expert] * ratio**2) < SIGNIFICANCE_LEVEL
        ):
            weight[expert] = ratio**-4.0
    return TeacherWeight(count, bias, gap, weight)


def _precision(votes: Array, scatter: float) -> Array:
    return votes / (MODEL_ERROR**2 * votes + scatter**2)


def _weigh_cases(agreed: PanelConsensus, predicted: Array, scatter: float) -> TeacherWeight:
    """Weigh the cases. One is an outlier if rules fitted to all of them still miss it by far."""
    given = agreed.votes > 0
    case, gaps = np.nonzero(given)[0], (agreed.score - predicted)[given]
    count, bias, gap = _bias_and_rms(case, gaps, len(given))
    weight = np.ones(len(count))
    if (count > 0).sum() >= MIN_CASES:
        standard = gaps * np.sqrt(_precision(agreed.votes[given], scatter))
        standard /= max(1.0, 1.4826 * float(np.median(np.abs(standard))))
        ratio = _bias_and_rms(case, standard, len(given))[2]
        is_rare = chdtrc(np.maximum(count, 1), count * ratio**2) < SIGNIFICANCE_LEVEL
        is_outlier = is_rare & (ratio > OUTLIER_CASE_RATIO) & (gap > MIN_OUTLIER_POINTS)
        weight[is_outlier] = (OUTLIER_CASE_RATIO / ratio[is_outlier]) ** 2 / 2
    return TeacherWeight(count, bias, gap, weight)
