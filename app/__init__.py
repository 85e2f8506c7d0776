"""Spansage: an expert system for ageing concrete bridges.

The names in `__all__` are the public library. Everything else in the package is internal.
"""

from spansage.api import diagnose, solve
from spansage.caches import redirect_caches as _redirect_caches
from spansage.engine.errors import InputError
from spansage.engine.explanation.results import Diagnosis
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.library import load_kb
from spansage.solvers.studies import Solution

__all__ = ["Diagnosis", "InputError", "KnowledgeBase", "Solution", "diagnose", "load_kb", "solve"]

_redirect_caches()  # early enough: numba and matplotlib are imported only when needed
