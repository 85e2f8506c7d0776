"""Antecedents: from a fact's values to the degrees of its terms (eq. 3.25)."""

import numpy as np
import torch
from torch import Tensor, nn

from spansage.engine.inference.evidence import Array
from spansage.engine.inference.findings import Interval
from spansage.engine.inference.terms import term_degrees
from spansage.engine.language.schema import Fact
from spansage.learning.breakpoints import breakpoints, subdivided

_STEEPEST = 1e-7  # the width, as a share of the range, that stands for an upright side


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
            beside = _STEEPEST * np.ptp(corners)
            corners = np.unique([*subdivided(corners, 8), *corners - beside, *corners + beside])
        self.register_buffer("corners", torch.from_numpy(corners))
        hidden = self._hidden(self.corners).numpy()
        output = np.linalg.lstsq(hidden, term_degrees(fact, corners))[0]
        self.register_buffer("output", torch.from_numpy(output).contiguous())

    def _hidden(self, values: Tensor) -> Tensor:
        rises = (values[:, None] - self.corners[:-1]) / self.corners.diff()
        return nn.functional.pad(rises.clamp(0, 1), (1, 0), value=1.0)

    def forward(self, values: Tensor) -> Tensor:
        return (self._hidden(values) @ self.output).round(decimals=9).clamp(0, 1)


class Antecedent(nn.Module):
    """One fact. A choice matches itself alone, and so needs no network."""

    def __init__(self, fact: Fact) -> None:
        super().__init__()
        self.terms = len(fact.term_names)
        self.network = None if fact.options else AntecedentNetwork(fact)

    def degrees(self, values: Array) -> Array:
        """(cases, terms); all zero where the value is unknown."""
        if self.network is None:
            return (values[:, None] == np.arange(self.terms)).astype(float)
        return np.nan_to_num(self.network(torch.tensor(values)).numpy())

    def forward(self, span: Interval) -> tuple[Array, Array]:
        """The degrees at the middle of a range, and how far they differ between its ends."""
        degrees = self.degrees(span.middle)
        if span.is_exact:
            return degrees, np.zeros(len(degrees))
        return degrees, np.abs(self.degrees(span.high) - self.degrees(span.low)).sum(axis=1) / 2
