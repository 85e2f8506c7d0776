"""What must hold of nbi_screening and element_rating for any findings."""

import numpy as np
import pytest

from spansage import load_kb
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.findings import Findings, Interval
from support.random_cases import random_findings, worsened_pairs


def whole_numbers(findings):
    """Otherwise every bridge has a trace of CS4, and so is poor."""
    return Findings(
        findings.count, {n: Interval.exact(np.floor(s.low)) for n, s in findings.items()}
    )


@pytest.mark.parametrize("unknown_share", [0, 0.3])
@pytest.mark.parametrize("name", ["nbi_screening", "element_rating"])
def test_a_worse_finding_never_gives_a_milder_class(name, unknown_share):
    kb = load_kb(name)
    pair = worsened_pairs(kb, 1500, 1, unknown_share=unknown_share)
    before, after = (evaluate(kb, whole_numbers(findings)) for findings in pair)
    assert (after.verdict > before.verdict).any()
    # Learning that there is a deck after all may take the mildest class away, leaving none.
    assert (np.maximum(after.verdict, 0) >= before.verdict).all()


def test_a_poor_component_always_means_repair_or_worse():
    kb = load_kb("nbi_screening")
    findings = random_findings(kb, 1500, 2, unknown_share=0.4)
    findings["material"] = Interval.exact(np.arange(1500.0) % len(kb.facts["material"].options))
    record = evaluate(kb, findings)
    members = ("deck", "superstructure", "substructure", "culvert")
    poor = np.any([findings[f"{member}_rating"].low <= 4 for member in members], axis=0)
    assert (record.verdict[poor] >= kb.classes.index("repair")).all()
    assert record.in_scope.all()
