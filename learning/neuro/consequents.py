"""One small network for each rule, from all the goal's inputs to the five grades (eq. 3.17)."""

import numpy as np
import torch
from torch import Tensor, nn

from spansage.engine.inference.evidence import Array

HIDDEN_UNITS = 8
_MIN_FRACTION = 0.004


class Consequents(nn.Module):
    """The networks share no weight; they are stacked only so that they run together."""

    def __init__(self, inputs: int, conclusions: Array, random: torch.Generator) -> None:
        """Before any training, each gives its rule's own conclusion."""
        super().__init__()
        rules, grades = conclusions.shape
        self.to_hidden = nn.Parameter(
            0.4 * torch.randn(rules * HIDDEN_UNITS, inputs, generator=random)
        )
        self.hidden_bias = nn.Parameter(torch.zeros(rules * HIDDEN_UNITS, 1))
        self.to_grades = nn.Parameter(torch.zeros(rules, grades, HIDDEN_UNITS))
        bias = np.log(conclusions + _MIN_FRACTION)[..., None]
        self.grade_bias = nn.Parameter(torch.tensor(bias, dtype=torch.float32).contiguous())

    def forward(self, features: Tensor) -> Tensor:
        """From (cases, inputs) to (rules, 5, cases). Cases come last because that is quicker."""
        hidden = torch.addmm(self.hidden_bias, self.to_hidden, features.T).tanh()
        by_rule = hidden.view(len(self.to_grades), HIDDEN_UNITS, -1)
        return torch.baddbmm(self.grade_bias, self.to_grades, by_rule).softmax(dim=1)

    def blend(self, features: Tensor, weights: Tensor) -> Tensor:
        """Eq. 3.19, for weights (cases, rules) that sum to 1: the goal's shares, (cases, 5)."""
        return (self(features) * weights.T.contiguous()[:, None]).sum(dim=0).T
