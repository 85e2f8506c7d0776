import numpy as np
import pytest

from spansage import load_kb
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.findings import MIN_CASES_COMPILED, Findings, Interval
from spansage.library import shipped_kbs
from support.random_cases import random_findings
from support.small_kb import small_kb

AWKWARD = (
    ("peak: 50, below: 20, above: 20", "peak: 52.5, below: 0, above: 0"),
    ("[[0.1, 1], [0.5, 0]]", "{shape: z, at: [0.1, 0.5]}"),
    ("          - {if: {leaking: yes}", "#"),
)


@pytest.mark.parametrize("name", [*shipped_kbs(), "narrow, shaped and with a gap"])
def test_the_compiled_loops_equal_the_array_arithmetic(name):
    kb = load_kb(name) if name in shipped_kbs() else small_kb(*AWKWARD)
    cases = random_findings(kb, MIN_CASES_COMPILED + 77, seed=5, unknown_share=0.2)
    for fact, span in cases.items():
        if kb.facts[fact].terms:
            cases[fact] = Interval(span.low, span.low + np.arange(cases.count) % 3 * 0.1)
    rows = slice(None, None, 3)
    few = {fact: Interval(span.low[rows], span.high[rows]) for fact, span in cases.items()}
    compiled, plain = (
        evaluate(kb, cases),
        evaluate(kb, Findings(len(range(cases.count)[rows]), few)),
    )
    assert (compiled.verdict[rows] == plain.verdict).all()
    for goal, state in plain.goals.items():
        for part in ("membership", "score", "conflict", "known", "weakest"):
            got, expected = getattr(compiled.goals[goal], part)[rows], getattr(state, part)
            np.testing.assert_allclose(got, expected, atol=1e-9, err_msg=f"{goal} {part}")
