"""Synthetic inspections, the Aralia fault trees, and a way to run studies written in a test."""

import numpy as np

from spansage.numerics.planning.grades.markov import Pairs
from spansage.solvers.studies import solve_file

# Published with the trees: OpenPRA, doi:10.5281/zenodo.20160659.
ARALIA = {
    "chinese": 1.17058e-03,
    "baobab2": 7.13018e-04,
    "baobab1": 1.01708e-04,
    "das9209": 1.05800e-13,
    "das9201": 1.34237e-02,
    "edf9201": 3.24591e-01,
    "jbd9601": 7.55091e-01,
    "das9601": 4.23440e-03,
    "cea9601": 1.48409e-03,
}


def states_after(rng, rates, before, years):
    """By drawing each stay, so that no transition matrix is involved. `rates[member, state]`."""
    stays = rng.exponential(1 / rates) * (np.arange(rates.shape[1]) >= before[:, None])
    return (stays.cumsum(axis=1) <= years[..., None]).sum(axis=-1)


def synthetic_pairs(rng, count, rates, effects=None):
    """Pairs at uneven intervals, and their covariates. `effects[covariate, state]` are on logs."""
    effects = np.zeros((0, 1)) if effects is None else np.array(effects)
    covariates = rng.normal(3, 2, (count, len(effects)))
    before, years = rng.integers(len(rates), size=count), rng.uniform(1, 8, count)
    after = states_after(rng, rates * np.exp(covariates @ effects), before, years)
    return Pairs(before, after, years, np.ones(count)), covariates


def solved(folder, study, **files):
    """Solve the YAML `study`. A keyword such as pairs_csv writes pairs.csv beside it."""
    for name, text in files.items():
        (folder / ".".join(name.rsplit("_", 1))).write_text(text, encoding="utf-8")
    (folder / "study.yaml").write_text(study, encoding="utf-8")
    return solve_file(folder / "study.yaml")
