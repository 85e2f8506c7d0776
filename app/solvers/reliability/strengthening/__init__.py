"""The `strengthening` solver."""

from spansage.solvers.reliability.strengthening.solver import SOLVER

__all__ = ["SOLVER"]
