"""Solvers as the engine sees them: suppliers of facts."""

from functools import partial

from spansage.engine.inference import forward
from spansage.engine.inference.findings import Findings, Span
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.solvers.table import SOLVERS, load_solver


def fact_solvers(kb: KnowledgeBase) -> dict[str, forward.Solver]:
    """The solvers that need no study: they read the facts that the knowledge base lists."""
    return {name: partial(_from_facts, kb, name) for name in kb.solvers if name in SOLVERS}


def _from_facts(kb: KnowledgeBase, name: str, findings: Findings) -> dict[str, Span]:
    if not findings.all_known(kb.solvers[name].inputs).any():
        return {}
    supply = load_solver(name).from_facts
    return dict(supply(findings)) if supply else {}
