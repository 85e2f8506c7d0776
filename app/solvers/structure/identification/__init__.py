"""The `identification` solver: a deck's stiffness from its measured modes and deflections."""

from spansage.solvers.structure.identification.analysis import (
    IdentifiedDeck,
    IdentifiedGirder,
    identified_deck,
)
from spansage.solvers.structure.identification.solver import SOLVER

__all__ = ["SOLVER", "IdentifiedDeck", "IdentifiedGirder", "identified_deck"]
