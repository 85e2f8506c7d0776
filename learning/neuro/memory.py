"""The bidirectional associative memory that weighs the rules (eq. 3.14, 3.15, 3.20-3.23).

The thesis prints neither gains nor the number of steps. Ours make the weights follow the
product of eq. 3.18: the input layer is driven by the logarithm of each degree, within the straight
part of its sigmoid, and the rule layer works in the exponential tail of its own.
"""

import numpy as np
from scipy.special import expit

from spansage.engine.inference.evidence import Array
from spansage.learning.training_data import Index

INITIAL_CERTAINTY = 0.6
STEPS = 3

_MIN_DEGREE = 1e-9
_DRIVE = 0.01  # from a log degree to its proposition
_TO_RULES = 2 / _DRIVE  # undoes the drive, the sigmoid's slope of 1/4 and the ±1 links
_RULE_THRESHOLD = 2.0  # above the strongest rule's input
_TO_PROPOSITIONS = 2e-4
_AMONG_PROPOSITIONS = 0.05
_AMONG_RULES = 1.0
_FROM_CONSEQUENTS = 0.05
_AMONG_CONSEQUENTS = 0.1

# Eq. 3.23's β and η, which are not printed either, and R of eq. 3.21.
MAX_STEP = 0.5
USE_RATE = 0.1
FULL_CERTAINTY = 1.0


def _own_and_others(size: int) -> Array:
    return 2 * np.eye(size) - 1


class AssociativeMemory:
    """Three layers: propositions about the inputs, rules, and one consequent for each rule."""

    def __init__(self, propositions: Index, inputs: Index) -> None:
        """`propositions[rule]` has one for each input; `inputs[proposition]` says which it is."""
        self.propositions = propositions
        self.rule_links = np.full((len(propositions), len(inputs)), -1.0)  # eq. 3.14
        np.put_along_axis(self.rule_links, propositions, 1.0, axis=1)
        self.rivals = np.eye(len(inputs)) - (inputs[:, None] == inputs)

    def strengths(self, degrees: Array) -> Array:
        """Return the rules' firing strengths (eq. 3.18) from `degrees` (cases, propositions)."""
        strengths = np.ones((len(degrees), len(self.propositions)))
        for column in self.propositions.T:
            strengths *= degrees[:, column]
        return strengths

    def recall(self, degrees: Array, certainty: Array) -> Array:
        """Return the consequents' weights (cases, rules). They sum to 1 if any rule applies."""
        size = len(certainty)
        # Eq. 3.26, and a last consequent that no rule supports: the others are read against it.
        consequent_links = certainty[:, None] * _own_and_others(size + 1)[:size]
        drive = _DRIVE * np.log(np.maximum(degrees, _MIN_DEGREE))
        v = np.zeros_like(drive)  # about its resting level
        x, z = np.zeros((len(degrees), size)), np.zeros((len(degrees), size + 1))
        for _ in range(STEPS):
            feedback = _TO_PROPOSITIONS * x @ self.rule_links
            v = expit(drive + _AMONG_PROPOSITIONS * v @ self.rivals + feedback) - 0.5
            support = _TO_RULES * v @ self.rule_links.T + _FROM_CONSEQUENTS * z @ consequent_links.T
            threshold = support.max(axis=1, keepdims=True) + _RULE_THRESHOLD
            x = expit(support - threshold + _AMONG_RULES * _inhibition(x))
            z = expit(x @ consequent_links + _AMONG_CONSEQUENTS * _inhibition(z))
        weights = np.maximum(z[:, :size] - z[:, size:], _MIN_DEGREE) * (self.strengths(degrees) > 0)
        return weights / np.maximum(weights.sum(axis=1, keepdims=True), _MIN_DEGREE)


def _inhibition(layer: Array) -> Array:
    """Each neuron is linked by -1 to all the others of its layer."""
    return layer - layer.sum(axis=1, keepdims=True)


def strengthened(certainty: Array, use: Array) -> Array:
    """Return the certainties after a Hebbian update. `use` sums rule weights over confirmed cases.

    Eq. 3.22 as printed has a further factor e^-T, with which it would stall short of eq. 3.21.
    """
    elapsed = MAX_STEP * np.minimum(1, USE_RATE * use / certainty)
    return certainty + (1 - np.exp(-elapsed)) * (FULL_CERTAINTY - certainty)
