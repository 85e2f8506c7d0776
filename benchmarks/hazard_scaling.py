"""The time to fit hazards to ten times the pairs, and how near the fit is to the true values.

Every synthetic pair has its own interval and two covariates, so no two can be merged.
"""

import os
import statistics
import sys
import time
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = "1"
sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
import numpy as np

from spansage.numerics.planning.grades.hazard_fit import fit_pairs
from support.planning import synthetic_pairs

RATES = np.array([0.12, 0.08, 0.08, 0.03])
EFFECTS = [[0.1] * 4, [-0.05] * 4]
SIZES, ROUNDS = (10_000, 100_000, 1_000_000), 5


def timed(pairs, covariates):
    start = time.process_time()
    fit = fit_pairs(pairs, len(RATES) + 1, covariates)
    return time.process_time() - start, fit


data = [synthetic_pairs(np.random.default_rng(0), size, RATES, EFFECTS) for size in SIZES]
rounds = [[timed(*each) for each in data] for _ in range(ROUNDS)]
previous = None
for size, runs in zip(SIZES, zip(*rounds, strict=True), strict=True):
    seconds, fit = statistics.median(run[0] for run in runs), runs[0][1]
    worst = np.abs((fit.coefficients - [np.log(RATES), *EFFECTS]) / fit.errors).max()
    ratio = f", {seconds / previous:.1f} times the last" if previous else ""
    print(f"{size:>9,} pairs: {seconds:.3f} s{ratio}; furthest by {worst:.1f} standard errors")
    previous = seconds
