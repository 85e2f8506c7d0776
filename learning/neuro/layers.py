"""The layers of a goal: antecedents (eq. 3.25), and a consequent for each rule (eq. 3.17)."""

import numpy as np
import torch
from torch import Tensor, nn

from spansage.engine.inference.evidence import Array
from spansage.engine.inference.findings import Interval
from spansage.engine.inference.terms import term_degrees
from spansage.engine.language.schema import Fact
from spansage.learning.breakpoints import breakpoints, subdivided

_MIN_WIDTH = 1e-7  # the width, as a fraction of the range, given to a vertical side

HIDDEN_UNITS = 8
_MIN_FRACTION = 0.004


class AntecedentNetwork(nn.Module):
    """One hidden layer of saturating units, each rising between two corners of the terms.

    The output weights are learned by least squares from points on the terms.
    """

    corners: Tensor
    output: Tensor

    def __init__(self, fact: Fact) -> None:
        super().__init__()
        corners = breakpoints(fact)
        if any(term.shape for term in fact.terms.values()):
            beside = _MIN_WIDTH * np.ptp(corners)
            corners = np.unique([*subdivided(corners, 8), *corners - beside, *corners + beside])
        self.register_buffer("corners", torch.from_numpy(corners))
        hidden = self._hidden(self.corners).numpy()
        output = np.linalg.lstsq(hidden, term_degrees(fact, corners))[0]
        self.register_buffer("output", torch.from_numpy(output).contiguous())

    def _hidden(self, values: Tensor) -> Tensor:
        rises = (values[:, None] - self.corners[:-1]) / self.corners.diff()
        return nn.functional.pad(rises.clamp(0, 1), (1, 0), value=1.0)

    def forward(self, values: Tensor) -> Tensor:
        """Return the degree of each term, in the shape (cases, terms)."""
        return (self._hidden(values) @ self.output).round(decimals=9).clamp(0, 1)


class Antecedent(nn.Module):
    """The degrees of one fact's terms. A choice matches only itself, and needs no network."""

    def __init__(self, fact: Fact) -> None:
        super().__init__()
        self.terms = len(fact.term_names)
        self.network = None if fact.options else AntecedentNetwork(fact)

    def degrees(self, values: Array) -> Array:
        """Return the degrees (cases, terms), all zero where the value is unknown."""
        if self.network is None:
            return (values[:, None] == np.arange(self.terms)).astype(float)
        return np.nan_to_num(self.network(torch.tensor(values)).numpy())

    def forward(self, interval: Interval) -> tuple[Array, Array]:
        """Return the degrees at the middle of a range, and how far those at its ends differ."""
        degrees = self.degrees(interval.middle)
        if interval.is_exact:
            return degrees, np.zeros(len(degrees))
        difference = self.degrees(interval.high) - self.degrees(interval.low)
        return degrees, np.abs(difference).sum(axis=1) / 2


class Consequents(nn.Module):
    """The networks of a goal's rules. They share no weight, and are stacked only for speed."""

    def __init__(self, inputs: int, conclusions: Array, random: torch.Generator) -> None:
        """Start each network at its rule's own conclusion."""
        super().__init__()
        rules, grades = conclusions.shape
        noise = torch.randn(rules * HIDDEN_UNITS, inputs, generator=random)
        self.to_hidden = nn.Parameter(0.4 * noise)
        self.hidden_bias = nn.Parameter(torch.zeros(rules * HIDDEN_UNITS, 1))
        self.to_grades = nn.Parameter(torch.zeros(rules, grades, HIDDEN_UNITS))
        bias = np.log(conclusions + _MIN_FRACTION)[..., None]
        self.grade_bias = nn.Parameter(torch.tensor(bias, dtype=torch.float32).contiguous())

    def forward(self, features: Tensor) -> Tensor:
        """Map (cases, inputs) to (rules, 5, cases). Cases come last because that is quicker."""
        hidden = torch.addmm(self.hidden_bias, self.to_hidden, features.T).tanh()
        by_rule = hidden.view(len(self.to_grades), HIDDEN_UNITS, -1)
        return torch.baddbmm(self.grade_bias, self.to_grades, by_rule).softmax(dim=1)

    def blend(self, features: Tensor, weights: Tensor) -> Tensor:
        """Return the goal's shares (cases, 5) for weights (cases, rules) of sum 1 (eq. 3.19)."""
        return (self(features) * weights.T.contiguous()[:, None]).sum(dim=0).T
