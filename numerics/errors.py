"""How a solver fails."""


class SolverError(ValueError):
    """A solver has no answer. It gives the cause and the remedy, in English and in Japanese."""

    def __init__(self, en: str, ja: str = "") -> None:
        super().__init__(en)
        self.ja = ja
