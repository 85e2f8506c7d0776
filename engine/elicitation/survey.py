"""From experts' scores to the Π of each rule (§2.2.3), and where the experts disagree."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from statistics import fmean

from spansage.engine.text import Text

MIN_ANSWERS = 2
GRADE_STEP = 25  # the step between two words of the scale, such as moderate and slightly safe
MIN_BIAS = 10

Scores = Mapping[str, float]
"""By expert."""

_SPLIT = Text(
    "The answers fall in two groups, {gap:g} points apart: {low} against {high}. "
    "The mean lies between two opinions; discuss it.",
    "回答が{gap:g}点離れた2群に分かれています（{low} と {high}）。平均で済ませず協議してください。",
)
_WIDE = Text(
    "The answers are two grades or more apart, from {low} to {high}.",
    "回答に2段階以上の開きがあります（{low}〜{high}）。",
)
_UNANIMOUS = Text(
    "All gave the same score, so the rule would allow no doubt. Consider widening it.",
    "全員が同じ点数のため、あいまいさのないルールになります。幅を持たせることを検討してください。",
)
_TOO_FEW = Text(
    "Fewer than two experts answered, so the rule is left as it is.",
    "回答者が2人未満のため、ルールは変更しません。",
)


@dataclass(frozen=True)
class Pi:
    """The peak and the two widths of a Π function."""

    peak: float
    below: float
    above: float


@dataclass(frozen=True)
class RuleConsensus:
    """The experts' view of one rule, counted from 1. `then` is None if too few answered."""

    rule: int
    answers: Scores
    then: Pi | None
    disagreement: bool
    remark: Text


def fit_pi(scores: Scores) -> Pi:
    """Fit a Π that peaks at the mean, and gives the lowest and highest score a degree of 0.5."""
    peak = round(fmean(scores.values()), 2)
    below, above = 2 * (peak - min(scores.values())), 2 * (max(scores.values()) - peak)
    return Pi(peak, max(0.0, round(below, 2)), max(0.0, round(above, 2)))


def consensus(rule: int, scores: Scores) -> RuleConsensus:
    """Return the Π for one rule, with a remark on how far the experts agree."""
    if len(scores) < MIN_ANSWERS:
        return RuleConsensus(rule, scores, None, False, _TOO_FEW)
    disagreement = _disagreement(scores)
    remark = _UNANIMOUS if len(set(scores.values())) == 1 else disagreement
    return RuleConsensus(rule, scores, fit_pi(scores), bool(disagreement), remark)


def _disagreement(scores: Scores) -> Text:
    ranked = sorted(scores, key=scores.__getitem__)
    values = [scores[expert] for expert in ranked]
    named = [f"{expert} ({scores[expert]:g})" for expert in ranked]
    gap, cut = max((values[i] - values[i - 1], i) for i in range(1, len(values)))
    if gap > GRADE_STEP:
        return _SPLIT.format(gap=gap, low=", ".join(named[:cut]), high=", ".join(named[cut:]))
    if values[-1] - values[0] >= 2 * GRADE_STEP:
        return _WIDE.format(low=named[0], high=named[-1])
    return Text()


def leanings(answers: Mapping[int, Scores]) -> Iterator[tuple[str, float]]:
    """Yield each expert whose mean offset from the others is at least MIN_BIAS points."""
    offsets: dict[str, list[float]] = {}
    for scores in (scores for scores in answers.values() if len(scores) > 1):
        total = sum(scores.values())
        for expert, score in scores.items():
            offsets.setdefault(expert, []).append(score - (total - score) / (len(scores) - 1))
    means = ((expert, round(fmean(own), 1)) for expert, own in offsets.items())
    return ((expert, mean) for expert, mean in means if abs(mean) >= MIN_BIAS)
