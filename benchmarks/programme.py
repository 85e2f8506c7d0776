"""Programmes for real stocks beside the peers' plans, and how the work grows with the stock.

python benchmarks/programme.py            # Yamaguchi, Nagano and Oregon, at three budgets
python benchmarks/programme.py scaling    # 5,000 and 50,000 bridges, each in its own process
"""

import resource
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl

import spansage
from spansage.numerics.planning.programme import peers, simulation
from spansage.numerics.planning.programme.planner import best_plan
from spansage.planning.sources import register_bridges
from spansage.solvers.files import StudyFiles
from spansage.solvers.planning.programme.case import ProgrammeCase
from spansage.solvers.studies import parse_study

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
# The file, the first year, and the yearly budgets in millions.
STOCKS = {
    "Yamaguchi": ("japan/yamaguchi_processed_bridge_data.csv.gz", 2023, (1500, 3000, 6000)),
    "Nagano": ("japan/xroad/pref.csv.gz", 2026, (2000, 4000, 8000)),
    "Oregon": ("nbi/OR22.txt.gz", 2023, (75, 150, 300)),
}
RUNS = 100


def simulated_saving(problem, choice, pace):
    """The mean saving of a fixed plan when deterioration is `pace` times what it assumed."""
    options = replace(problem.options, model=simulation.at_pace(problem.options.model, pace))
    idle = simulation.no_care(options)
    costs = [
        simulation.simulate(options, policy, options.years, RUNS, 0).life_cycle_cost.mean()
        for policy in (idle, replace(idle, choice=choice))
    ]
    return costs[0] - costs[1]


def compare(name, bridges, start, millions, keys):
    study = parse_study(
        {"solver": "programme", "budget": millions * 1e6, "start": start, **keys}, name
    )
    problem = ProgrammeCase(study, StudyFiles(DATA), bridges).problem
    began = time.process_time()
    others = [peers.worst_first(problem), peers.benefit_cost(problem)]
    best = best_plan(problem, others)
    seconds, plans = time.process_time() - began, [best.choice, *others]
    assert all(map(problem.fits, plans))
    assert problem.rank(best.choice) <= min(map(problem.rank, others))
    idle = problem.options.do_nothing.sum()
    shares = [(idle - problem.total_cost(plan)) / (idle - best.lower_bound) for plan in plans]
    cells = [name, f"{millions:,}", " / ".join(f"{100 * share:.2f}" for share in shares)]
    if problem.tiers:
        missed = " / ".join(str(problem.missed(plan).sum()) for plan in plans)
        cells.append(f"{missed} (bound {sum(best.fewest_missed.values())})")
    for pace in (0.7, 1.3):
        ours, *theirs = (simulated_saving(problem, plan, pace) for plan in plans)
        cells.append(" / ".join(f"{100 * saving / ours:.1f}" for saving in theirs))
    print("|", " | ".join([*cells, f"{seconds:.1f}"]), "|", flush=True)


def real_stocks():
    read = {
        name: register_bridges([DATA / file], None, None) for name, (file, *_) in STOCKS.items()
    }
    for title, keys in (("No deadlines", {"deadlines": {}}), ("The shipped deadlines", {})):
        print(
            f"\n{title}. Ours / worst first / benefit over cost: % of the bound's saving, misses;"
        )
        print("then the peers' simulated saving as % of ours, 30% slower and faster; CPU seconds")
        for name, (_, start, budgets) in STOCKS.items():
            for millions in budgets:
                compare(name, read[name], start, millions, keys)


def scaling():
    """Whole studies, from the table to the results, of bridges drawn from Yamaguchi's."""
    file, start, budgets = STOCKS["Yamaguchi"]
    stock = register_bridges([DATA / file], None, None).frame
    with TemporaryDirectory() as folder:
        for millions in budgets:
            for count in (5_000, 50_000):
                drawn = stock.sample(count, with_replacement=True, seed=count)
                # No two bridges are alike, so that nothing is gained by grouping them.
                area = pl.col("area") * (0.9 + 0.2 * pl.int_range(count).shuffle(0) / count)
                columns = ("state", area, "inspected", "emergency_route", "beneath")
                drawn.select(*columns, id=pl.int_range(count)).write_csv(Path(folder, "stock.csv"))
                study, budget = Path(folder, "study.yaml"), millions * 1e6 * count / stock.height
                study.write_text(
                    f"solver: programme\nbridges: stock.csv\nstart: {start}\nbudget: {budget:.0f}\n"
                )
                print(
                    f"{count:,} bridges, at Yamaguchi's {millions:,} million:", end=" ", flush=True
                )
                subprocess.run([sys.executable, __file__, str(study)], check=True)


def one_study(path):
    began = time.perf_counter()
    results = spansage.solve(path).results
    usage = resource.getrusage(resource.RUSAGE_SELF)
    print(
        f"{time.perf_counter() - began:.1f} s ({time.process_time():.1f} s of CPU), "
        f"{usage.ru_maxrss / 1024:,.0f} MB, {results['share_of_possible_saving']:.2%} of the bound"
    )


if __name__ == "__main__":
    if not DATA.is_dir():
        sys.exit(f"this needs the public data in {DATA}")
    match sys.argv[1:]:
        case []:
            real_stocks()
        case ["scaling"]:
            scaling()
        case [path]:
            one_study(path)
