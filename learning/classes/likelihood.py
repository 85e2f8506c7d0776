"""The ordinal likelihood of the teachers' classes: a cumulative logit on the rules' margins."""

import numpy as np
import torch
from torch import Tensor

from spansage.engine.inference.evidence import Array
from spansage.learning.classes.margins import ClassMargins
from spansage.learning.rules.numbers import FittableNumbers
from spansage.learning.training_data import NO_EXPERT, ClassData, Index, learned_classes

# The line of a class lies where teachers give that class as often as they do over all their cases,
# which balances rare and common classes. These bound that probability.
LINE_PROBABILITY = (0.25, 0.7)
# The severe class's line lies at this share of that, and of at most a half: a miss costs more.
SEVERE_CAUTION = 0.85
PRIOR_CASES = 50  # that lie half on each side of a line
# Classes share their teachers' habits of wording and judging, so many of them say less than their
# number suggests. Beyond this many, their total weight grows only as the square root.
FULL_WEIGHT_CASES = 400
LAPSE = 0.02  # the fraction of classes that have a reason which the findings do not show
LENIENCY_STD = 0.5  # log odds
# Each quantity of the likelihood itself: its prior value, and the standard deviation of its log.
SCATTER = (8.0, 0.25)  # points of margin for one unit of log odds
CRISP_MARGIN = (15.0, 0.5)  # of a rule that tests no goal
FLOOR = (30.0, 0.4)  # a case with no known finding is this far short of a line
CLASS_STEP = 30.0  # points between two classes, for a rule that tests no goal


class ClassLikelihood:
    """The likelihood as a function of the fitted numbers and of its own `parameters`.

    A teacher's leniency is one of those, so that it does not enter the rules.
    """

    def __init__(self, numbers: FittableNumbers, data: ClassData) -> None:
        self.margins, self.lines = (
            ClassMargins(numbers, data.findings),
            learned_classes(numbers.kb) - 1,
        )
        self.labels = torch.from_numpy(np.minimum(data.labels, self.lines))
        weight = min(FULL_WEIGHT_CASES / data.votes.sum(), 1) ** 0.5
        self.votes, self._teacher = (
            torch.from_numpy(weight * data.votes),
            torch.from_numpy(data.teacher),
        )
        self.line_probability = line_probability(data.labels, self.lines)
        self._sizes = [1, len(self.margins.raised), self.lines, len(data.teachers)]
        self.parameters = torch.zeros(sum(self._sizes), dtype=torch.float64, requires_grad=True)

    def log_odds(
        self, values: Tensor, softness: float = 0.0, offsets: Tensor | None = None
    ) -> Tensor:
        """Return (cases, lines): the log odds that the average teacher gives a class above each."""
        scatter, crisp, floor = (
            value * (std * shifts).exp()
            for (value, std), shifts in zip(
                (SCATTER, CRISP_MARGIN, FLOOR), self.parameters.split(self._sizes), strict=False
            )
        )
        steps = torch.from_numpy(self.margins.raised[:, None] - 1 - np.arange(self.lines))
        margins = self.margins(
            values, crisp[:, None] + CLASS_STEP * steps, -floor.cumsum(dim=0), softness, offsets
        )
        return margins / scatter + torch.from_numpy(self.line_probability).logit()

    def _leniency(self) -> Tensor:
        """Return the leniency behind each class, with a mean of zero over the named teachers'."""
        named = self._teacher != NO_EXPERT
        own = LENIENCY_STD * self.parameters.split(self._sizes)[-1][self._teacher[named]]
        return torch.zeros_like(self.votes).masked_scatter(named, own - own.mean())

    def losses(
        self, values: Tensor, softness: float = 0.0, offsets: Tensor | None = None
    ) -> Tensor:
        """Return the negative log likelihood of each case's class, times its votes."""
        log_odds = self.log_odds(values, softness, offsets) - self._leniency()[:, None]
        return -self.votes * class_probability(log_odds, self.labels).log()

    def loss(self, values: Tensor, softness: float) -> Tensor:
        """Return the negative log of the likelihood and of the prior of its own parameters."""
        return self.losses(values, softness).sum() + self.parameters.square().sum() / 2


def line_probability(labels: Index, lines: int) -> Array:
    """Return the probability of a class above each line, for a case that lies on that line."""
    above = (labels[:, None] > np.arange(lines)).sum(axis=0)
    probability = ((above + PRIOR_CASES / 2) / (len(labels) + PRIOR_CASES)).clip(*LINE_PROBABILITY)
    probability[-1] = SEVERE_CAUTION * min(probability[-1], 0.5)
    return probability


def class_probability(log_odds: Tensor, labels: Tensor) -> Tensor:
    """Return the probability of each case's label, from the log odds (cases, lines)."""
    ends = log_odds.new_ones(len(log_odds), 1)
    at_least = torch.cat([ends, log_odds.sigmoid(), 0 * ends], dim=1)
    exactly = -at_least.diff(dim=1).gather(1, labels[:, None])[:, 0]
    return (1 - LAPSE) * exactly.clamp(min=0) + LAPSE / (log_odds.shape[1] + 1)
