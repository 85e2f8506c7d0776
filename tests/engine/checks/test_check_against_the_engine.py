"""The checks reason about rules. Here the engine runs every input, to see that they are right."""

from itertools import product

import numpy as np
import pytest

from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.findings import Findings, Interval
from spansage.engine.language.loader import load_sources
from spansage.engine.reading.answers import parse_answers
from support.authoring import faults_of

HEAD = """\
format: 1
id: random
verdict: {classes: {I: {}, II: {}, III: {}}}
facts:
  a: {ask: A, choices: [t0, t1, t2]}
  b: {ask: B, choices: [t0, t1, t2]}
  x:
    ask: X
    range: [0, 4]
    worse: lower
    terms: {t0: [[2, 0], [3, 1]], t1: [[1, 0], [2, 1], [3, 0]], t2: [[1, 1], [2, 0]]}
"""
VALUES = {"a": [0, 1, 2], "b": [0, 1, 2], "x": np.arange(4, -0.1, -0.5).tolist()}  # best first


def everywhere(kb, *, unknown):
    ladders = [values + [np.nan] * unknown for values in VALUES.values()]
    grids = np.meshgrid(*ladders, indexing="ij")
    spans = {
        name: Interval.exact(grid.ravel() * 1.0) for name, grid in zip(VALUES, grids, strict=True)
    }
    return evaluate(kb, Findings(grids[0].size, spans)), grids[0].shape


def tried(kb, *cases):
    return evaluate(kb, Findings.from_answers([parse_answers(kb.facts, case) for case in cases]))


def random_rule(random, number):
    tests = []
    for name in random.choice(list(VALUES), random.integers(1, 4), replace=False):
        value = random.integers(5) if name == "x" else f"t{random.integers(3)}"
        towards_worse = ["at_most", "below"] if name == "x" else ["at_least", "above"]
        relations = towards_worse * 5 + ["at_least", "at_most", "above", "below"]
        tests.append(f"{name}: {{{random.choice(relations)}: {value}}}")
    when = ", ".join(tests) if random.random() < 0.7 else f"any: [{{{'}, {'.join(tests)}}}]"
    verdict = random.choice(["II", "III"])
    return f"  - {{id: r{number}, if: {{{when}}}, then: {{verdict: {verdict}}}}}\n"


@pytest.mark.parametrize("seed", range(60))
def test_findings_on_forward_rules_agree_with_every_input(seed):
    random = np.random.default_rng(seed)
    sources = {"kb.yaml": f"{HEAD}rules:\n" + "".join(random_rule(random, n) for n in range(4))}
    kb, findings = load_sources(sources), faults_of(sources)
    record, shape = everywhere(kb, unknown=True)
    raised = np.maximum(record.verdict, 0).reshape(shape)
    falls = any((np.diff(np.delete(raised, -1, axis), axis=axis) < 0).any() for axis in range(3))
    assert falls == any(finding.code == "non_monotonic" for finding in findings)

    by_line = {parsed.rule.place().line: name for name, parsed in kb.rules.items()}
    named = {
        code: {by_line[f.line] for f in findings if f.code == code and f.line in by_line}
        for code in ("unreachable", "subsumed")
    }
    assert named["unreachable"] == kb.rules.keys() - record.memory.fired.keys()
    lines = sources["kb.yaml"].splitlines(keepends=True)
    kept = "".join(
        line for n, line in enumerate(lines, 1) if by_line.get(n) not in named["subsumed"]
    )
    assert (
        everywhere(load_sources({"kb.yaml": kept}), unknown=True)[0].verdict == record.verdict
    ).all()
    for finding in (finding for finding in findings if finding.code == "non_monotonic"):
        before, after = tried(kb, finding.example, finding.example | finding.worse).verdict
        assert after < before


@pytest.mark.parametrize("seed", range(30))
def test_findings_on_tables_agree_with_every_input(seed):
    random = np.random.default_rng(seed)
    rules = "".join(
        f"      - {{if: {{a: t{a}, b: t{b}, x: t{x}}}, then: {{peak: "
        f"{80 - 10 * (a + b + x) + 15 * (random.random() < 0.04)}, below: 9, above: 9}}}}\n"
        for a, b, x in product(range(3), repeat=3)
        if random.random() > 0.03
    )
    sources = {"kb.yaml": f"{HEAD}goals:\n  g:\n    tables:\n    - id: t\n      rules:\n{rules}"}
    kb, findings = load_sources(sources), faults_of(sources)
    record, shape = everywhere(kb, unknown=False)
    peaks = record.goals["g"].tables["t"].blend.peak.reshape(shape)
    codes = {finding.code for finding in findings}
    assert ("gap" in codes) == np.isnan(peaks).any()
    rises = any((peaks - np.fmin.accumulate(peaks, axis) > 0.01).any() for axis in range(3))
    assert ("non_monotonic" in codes) == rises
    for finding in (finding for finding in findings if finding.example):
        table = tried(kb, finding.example, finding.example | finding.worse).goals["g"].tables["t"]
        assert table.uncovered[0] if finding.code == "gap" else np.diff(table.blend.peak) > 0
