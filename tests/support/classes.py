"""Synthetic teachers of classes, and small rules with four classes for them to teach."""

import numpy as np

from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.findings import Findings, Interval
from spansage.engine.language.loader import load_sources
from spansage.learning.members import settled_findings
from spansage.learning.training_data import ClassData, teacher_positions

GRADED_KB = """\
format: 2
id: graded
verdict:
  classes: {I: {}, II: {}, III: {}, IV: {}}
facts:
  rust: {ask: How rusty?, choices: [a, b, c, d, e]}
  wet: {ask: Is it wet?, type: yes_no}
  gap:
    ask: How wide is the gap?
    unit: mm
    range: [0, 40]
    worse: higher
    terms:
      tight: [[0, 1], [20, 0]]
      loose: [[0, 0], [20, 1]]
goals:
  condition:
    combine: worst
    tables:
      - id: rust
        rules:
          - {if: {rust: a}, then: {peak: 95, below: 25, above: 25}}
          - {if: {rust: b}, then: {peak: 62, below: 25, above: 25}}
          - {if: {rust: c}, then: {peak: 45, below: 25, above: 25}}
          - {if: {rust: d}, then: {peak: 28, below: 25, above: 25}}
          - {if: {rust: e}, then: {peak: 8, below: 25, above: 25}}
      - id: gap
        rules:
          - {if: {gap: tight}, then: {peak: 95, below: 25, above: 25}}
          - {if: {gap: loose}, then: {peak: 25, below: 25, above: 25}}
rules:
  - {id: failing, if: {condition: {weakest_below: 12}}, then: {verdict: IV}}
  - {id: serious, if: {condition: {weakest_below: 35}}, then: {verdict: III}}
  - {id: worn, if: {condition: {weakest_below: 70}}, then: {verdict: II}}
"""


def graded_kb(*edits):
    """The rules with each (old, new) replacement made once."""
    text = GRADED_KB
    for old, new in edits:
        assert old in text
        text = text.replace(old, new, 1)
    return load_sources({"kb.yaml": text})


def graded_cases(count, seed, widest_gap=0.0):
    rng = np.random.default_rng(seed)
    values = {
        "rust": rng.choice(5, count, p=[0.3, 0.3, 0.22, 0.15, 0.03]),
        "wet": rng.integers(2, size=count),
        "gap": rng.uniform(0, widest_gap, count).round(1),
    }
    return Findings(count, {name: Interval.exact(1.0 * each) for name, each in values.items()})


def classes_of(kb, findings):
    return evaluate(kb, findings, goals=()).verdict.clip(0)


def class_data(kb, findings, labels, teachers=None):
    names = [f"B{number:04}" for number in range(findings.count)]
    return ClassData(
        settled_findings(evaluate(kb, findings, goals=())),
        names,
        names,
        np.asarray(labels),
        np.ones(findings.count),
        *teacher_positions([None] * findings.count if teachers is None else teachers),
    )
