"""How well `durability` of nbi_screening foretells which bridges will become poor.

A cohort is the bridges that are not poor in one year. A bridge counts as having become poor if any
of its ratings is 4 or less in a later year of the window. One that is rebuilt, or leaves the
records, before that is left out. The yardstick is the lowest rating plus the mean rating.

Run as `python benchmarks/nbi_durability.py DATA`, where DATA holds `nbi-history` and `nbi`.
"""

import gzip
import json
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import polars as pl
from scipy.stats import rankdata

from spansage import load_kb
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.findings import Findings, Interval
from spansage.inventory.inputs.reading import read_inventory

PARTS = ("deck", "superstructure", "substructure", "culvert")
RATINGS = [f"{part}_rating" for part in PARTS]
POOR, RESAMPLES = 4, 300
KB = load_kb("nbi_screening")


def massachusetts(data: Path) -> pl.DataFrame:
    """Return a row for each bridge and year. A row for several structures has their best rating."""
    rows = pl.read_csv(data / "nbi-history/MA_bridge_years.csv.gz", infer_schema_length=None)
    alone = rows.filter((pl.col("num_obs_in_year").max() == 1).over("bridgeID"))
    ratings = {name: pl.col(part) for name, part in zip(RATINGS, PARTS, strict=True)}
    has_deck = pl.col("deck").is_not_null()  # an N became an empty cell
    choices = list(KB.facts["has_deck"].options)
    ratings["has_deck"] = (
        pl.when(has_deck).then(choices.index("yes")).otherwise(choices.index("no"))
    )
    return alone.select(
        id="bridgeID", inspection_year="data_year", year_built="year_built", **ratings
    )


def nebraska(data: Path) -> pl.DataFrame:
    """Return a row for each bridge and year."""
    with gzip.open(data / "nbi-history/nebraska_651_bridges_1992-2018.json.gz") as file:
        bridges = json.load(file)
    keys = ("year", "year built", *PARTS[:3])
    rows = [
        (name, *map(str, values))
        for name, lists in bridges.items()
        for values in zip(*(lists[key] for key in keys), strict=True)
    ]
    frame = pl.DataFrame(rows, ["id", "inspection_year", "year_built", *RATINGS[:3]], orient="row")
    frame = frame.with_columns(pl.exclude("id").cast(pl.Float64, strict=False))
    built = pl.when(pl.col("year_built") > 0).then("year_built")
    return frame.with_columns(built, culvert_rating=pl.lit(None, pl.Float64))


def annual_files(data: Path, files: dict[int, str]) -> pl.DataFrame:
    """Return every fact of FHWA's files of these years, so that material and traffic count too."""
    years = []
    for year, name in files.items():
        rows = read_inventory([data / "nbi" / name], KB)
        facts = pl.DataFrame({n: each.low for n, each in rows.findings.items()}, nan_to_null=True)
        years.append(facts.with_columns(id=rows.about["id"], inspection_year=pl.lit(float(year))))
    return pl.concat(years, how="diagonal")


def cohort(history: pl.DataFrame, first: int, last: int) -> pl.DataFrame:
    """Return the bridges that are not poor in the `first` year, and whether they became so."""
    year = pl.col("inspection_year")
    history = history.with_columns(lowest=pl.min_horizontal(RATINGS)).drop_nulls("lowest")
    start = history.filter(year == first, pl.col("lowest") > POOR)
    later = history.filter(year > first, year <= last, pl.col("year_built").fill_null(0) <= first)
    outcomes = later.group_by("id").agg(became_poor=pl.min("lowest") <= POOR, seen=year.max())
    known = outcomes.filter(pl.col("became_poor") | (pl.col("seen") == last))
    return start.join(known, on="id", maintain_order="left")


def durability(bridges: pl.DataFrame) -> np.ndarray:
    """Return the score of each bridge, from what was known in the first year."""
    findings = Findings(bridges.height)
    for name in KB.facts.keys() & bridges.columns:
        findings[name] = Interval.exact(bridges[name].cast(pl.Float64).to_numpy(writable=True))
    return evaluate(KB, findings).goals["durability"].score.round(6)


def auc(scores: np.ndarray, became_poor: np.ndarray) -> float:
    """Return the chance that a bridge which became poor scored lower than one which did not."""
    poor, others = became_poor.sum(), (~became_poor).sum()
    return float((rankdata(-scores)[became_poor].sum() - poor * (poor + 1) / 2) / (poor * others))


def cohorts(data: Path) -> Iterator[tuple[str, pl.DataFrame]]:
    """Yield each cohort with its name."""
    alabama = {year: f"AL_first300_{year}.txt.gz" for year in (2017, 2025)}
    histories = {
        "Massachusetts": (massachusetts(data), [(2000, 2012), (2004, 2016)]),
        "Nebraska": (nebraska(data), [(1992, 2004), (2000, 2012), (2006, 2018)]),
        "Delaware": (
            annual_files(data, {2022: "DE22.txt.gz", 2025: "DE25.txt.gz"}),
            [(2022, 2025)],
        ),
        "Alabama": (annual_files(data, alabama), [(2017, 2025)]),
    }
    for state, (history, windows) in histories.items():
        for first, last in windows:
            yield f"{state} {first}-{last}", cohort(history, first, last)


def main() -> None:
    """Print both AUCs for each cohort, and a bootstrap interval of their difference."""
    random = np.random.default_rng(0)
    print(f"{'':26}bridges  poor  durability  ratings  difference (95%)")
    for name, bridges in cohorts(Path(sys.argv[1])):
        poor, ours = bridges["became_poor"].to_numpy(), durability(bridges)
        bare = (bridges["lowest"] + bridges[RATINGS].mean_horizontal()).round(6).to_numpy()
        if poor.sum() < 2:
            print(f"{name:26}{len(poor):7}{poor.sum():6}  too few became poor")
            continue
        samples = [random.integers(len(poor), size=len(poor)) for _ in range(RESAMPLES)]
        gains = [auc(ours[s], poor[s]) - auc(bare[s], poor[s]) for s in samples if poor[s].any()]
        low, high = np.quantile(gains, [0.025, 0.975])
        figures = f"{auc(ours, poor):12.3f}{auc(bare, poor):9.3f}  {low:+.3f} to {high:+.3f}"
        print(f"{name:26}{len(poor):7}{poor.sum():6}{figures}")


if __name__ == "__main__":
    main()
