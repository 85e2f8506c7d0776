"""Forecasts of real inspections, scored on records that the models have not seen.

Needs ../shared/data. With --plot, it also redraws docs/images/calibration.png.
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
import numpy as np
import polars as pl
from matplotlib.figure import Figure

from spansage.numerics.planning.grades import scores
from spansage.numerics.planning.grades.hazard import transition_rows
from spansage.numerics.planning.grades.hazard_fit import fit_pairs
from spansage.numerics.planning.grades.markov import Pairs, count_transitions, counted_matrix
from spansage.solvers.files import StudyFiles
from spansage.solvers.planning.records.report import draw_calibration
from spansage.solvers.planning.records.sources import read_records
from spansage.solvers.studies import parse_study
from support import ROOT, SHARED

FITTED_UNTIL, FORECAST_FOR, FOLDS, RESAMPLES = 2008, 2016, 5, 1000
MASSACHUSETTS = {
    "inspections": "nbi-history/MA_bridge_years.csv.gz",
    "columns": {"bridge": "bridgeID", "date": "data_year", "state": "deck"},
    "states": [9, 8, 7, 6, 5, 4, [3, 2, 1, 0]],
    "only": {"num_obs_in_year": 1},  # other rows hold the best of several structures
}
MIYAGI = {
    "pairs": "japan/miyagi_markov_input_without_supply.txt",
    "columns": {"bridge": "matched_shisetsu_bangou", "years": "interval"},
    "states": ["I", "II", "III", "IV"],
}


def records_of(keys):
    study = parse_study({"solver": "hazard", **keys}, "benchmark")
    return read_records(study, StudyFiles(SHARED / "data"), study.scale(), keep_repairs=True)[0]


def forecasts(known, unseen, states, step):
    """Each model's chances for the unseen pairs, from the known ones."""
    unrepaired = known.where(known.after >= known.before)
    rates = np.tile(fit_pairs(unrepaired, states).rates(), (len(unseen.years), 1))

    def chain(pairs):
        matrix = counted_matrix(count_transitions(pairs.where(pairs.years <= step), states))
        steps = np.maximum(np.round(unseen.years / step), 1).astype(int)
        powers = np.array([np.linalg.matrix_power(matrix, n) for n in range(steps.max() + 1)])
        return powers[steps, unseen.before]

    repaired = {"markov, repairs kept": chain(known)} if (known.after < known.before).any() else {}
    return {
        "nothing changes": scores.nothing_changes(unseen, states),
        "pooled frequencies": scores.pooled_frequencies(known, unseen, states),
        "hazard": transition_rows(rates, unseen),
        "markov": chain(unrepaired),
        **repaired,
    }


def report(title, probabilities, pairs, bridges):
    """The interval is of the gain over the better baseline, from resampling whole bridges."""
    errors = {name: scores.ranked_errors(each, pairs) for name, each in probabilities.items()}
    baseline = min(errors["nothing changes"], errors["pooled frequencies"], key=np.mean)
    bridge = np.unique(bridges, return_inverse=True)[1]
    weights = np.random.default_rng(0).poisson(1, (RESAMPLES, bridge.max() + 1))[:, bridge]
    print(f"\n{title}: {len(bridge):,} forecasts of {bridge.max() + 1:,} bridges")
    print(f"{'':22}log-loss  RPS      gain over the better baseline (95% interval)")
    for name, each in probabilities.items():
        found, gain = scores.score(each, pairs), 1 - errors[name].mean() / baseline.mean()
        low, high = np.quantile(1 - weights @ errors[name] / (weights @ baseline), [0.025, 0.975])
        figures = f"{found.log_loss:<10.3f}{found.ranked_probability:<9.4f}"
        print(f"{name:22}{figures}{gain:+.0%} ({low:+.0%} to {high:+.0%})")
    return title, {
        name: scores.calibration(probabilities[name], pairs) for name in list(probabilities)[2:]
    }


def massachusetts():
    records = records_of(MASSACHUSETTS)
    start, end = pl.col("start").floor(), pl.col("end").floor()
    known = records.pairs.where(records.frame["end"].to_numpy() < FITTED_UNTIL + 1)
    spans = (
        records.frame.filter(start >= FITTED_UNTIL, end <= FORECAST_FOR)
        .group_by("bridge", maintain_order=True)
        .agg(
            pl.first("before"),
            pl.last("after"),
            years=end.max() - start.min(),
            improved=(pl.col("after") < pl.col("before")).any(),
        )
        .filter(pl.col("years") == FORECAST_FOR - FITTED_UNTIL)
    )
    for title, decks in (
        ("all decks", spans),
        ("decks not repaired", spans.filter(improved=False)),
    ):
        pairs = Pairs(
            *(c.to_numpy() for c in decks["before", "after", "years"]), np.ones(len(decks))
        )
        probabilities = forecasts(known, pairs, len(MASSACHUSETTS["states"]), step=1)
        yield report(f"Massachusetts, {title}", probabilities, pairs, decks["bridge"].to_numpy())


def miyagi():
    records, probabilities = records_of(MIYAGI), {}
    pairs, folds = records.pairs, (FOLDS * records.bridge_draws(seed=0)).astype(int)
    for fold in range(FOLDS):
        unseen = folds == fold
        for name, each in forecasts(pairs.where(~unseen), pairs.where(unseen), 4, step=5).items():
            probabilities.setdefault(name, np.empty((len(folds), 4)))[unseen] = each
    return report(
        "Miyagi, split by bridge", probabilities, pairs, records.frame["bridge"].to_numpy()
    )


if not SHARED.is_dir():
    sys.exit(f"this needs the public data in {SHARED}")
panels = [*massachusetts(), miyagi()]
if "--plot" in sys.argv:
    figure = Figure(figsize=(11, 3.9), layout="constrained")
    for axes, (title, curves) in zip(figure.subplots(1, len(panels)), panels, strict=True):
        draw_calibration(axes, curves, "en")
        axes.set_title(title, fontsize=10)
        axes.legend(frameon=False, fontsize=8)
    figure.savefig(ROOT / "docs" / "images" / "calibration.png", dpi=100)
