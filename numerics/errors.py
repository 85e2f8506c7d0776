"""How a solver fails."""


class SolverError(ValueError):
    """A solver has no answer. The message gives the cause and the remedy in engineering terms."""
