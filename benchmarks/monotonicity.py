"""How often making one finding worse gives a milder class, or raises a top-level score."""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from spansage import load_kb
from spansage.engine.inference.evaluation import evaluate
from support.random_cases import worsened_pairs

CASES = 20_000
POPULATIONS = {
    "mixed condition": {},
    "mixed condition, 30% unknown": {"unknown_share": 0.3},
    "every answer equally likely": {"graded": False},
}

kb = load_kb()
goals = [name for name in kb.goals if name.endswith(("serviceability", "carrying", "durability"))]
for population, options in POPULATIONS.items():
    before, after = (evaluate(kb, cases) for cases in worsened_pairs(kb, CASES, 1, **options))
    rises = np.array([after.goals[name].score - before.goals[name].score for name in goals])
    milder = (after.verdict < before.verdict) & (after.verdict >= 0)
    print(f"{population}: classes none, I-IV {np.bincount(before.verdict + 1, minlength=5)}")
    print(f"  milder class: {milder.sum()} of {CASES}")
    print(
        f"  any of the top {len(goals)} scores up by over 2: {(rises > 2).any(axis=0).mean():.2%}"
    )
    print(f"  serviceability up by over 2: {(rises[goals.index('serviceability')] > 2).mean():.2%}")
    print(f"  largest rise: {rises.max():.1f}")
