"""The `safety` solver."""

from spansage.solvers.reliability.safety.solver import SOLVER

__all__ = ["SOLVER"]
