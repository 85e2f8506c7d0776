"""The `ageing` solver."""

from spansage.solvers.reliability.ageing.solver import SOLVER

__all__ = ["SOLVER"]
