import numpy as np
import pytest

from spansage import load_kb
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.findings import MIN_CASES_COMPILED, Interval
from spansage.library import shipped_kbs
from support.random_bridges import RandomBridges, judge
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
    compiled = evaluate(kb, cases)
    # Several cases look their choices up in a list, and one alone does not.
    for rows in (np.arange(0, cases.count, 3), *np.arange(5)[:, None]):
        assert_equal_records(compiled, rows, evaluate(kb, cases.take(rows)))


def test_the_compiled_loops_equal_the_array_arithmetic_for_members():
    kb = load_kb("road_bridge")
    draw = RandomBridges(kb, seed=3)
    bridges = [draw.bridge() for _ in range(20)]
    plain = judge(kb, bridges).members.record
    count = len(plain.verdict)
    compiled = judge(kb, bridges * (MIN_CASES_COMPILED // count + 1)).members.record
    assert_equal_records(compiled, np.arange(count), plain)


def assert_equal_records(compiled, rows, plain):
    assert (compiled.verdict[rows] == plain.verdict).all()
    for goal, state in plain.goals.items():
        other = compiled.goals[goal]
        parts = ["membership", "score", "conflict", "known", "weakest"]
        for part in parts + ["governing"] * (state.governing is not None):
            got, expected = getattr(other, part)[rows], getattr(state, part)
            if part == "governing":
                got, expected = got[state.known], expected[state.known]
            np.testing.assert_allclose(got, expected, atol=1e-9, err_msg=f"{goal} {part}")
        for name, table in state.tables.items():
            got = other.tables[name].at(rows)
            assert (got.uncovered == table.uncovered).all(), name
            np.testing.assert_allclose(got.blend.pi, table.blend.pi, atol=1e-9, err_msg=name)
            np.testing.assert_allclose(got.blend.strengths, table.blend.strengths, atol=1e-9)
