"""Importing 50,000 synthetic bridges, and the pages' times against those with 500.

python benchmarks/stock.py [BRIDGES]
"""

import subprocess
import sys
import time
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from fastapi.testclient import TestClient
from synthetic_stock import write_list

from spansage.storage.stock.records import add_work
from spansage.web.application import create_app
from spansage.web.state import AppState

SMALL, ROUNDS = 500, 21
PAGES = {
    "first page": "/",
    "list": "/bridges",
    "list, by name, page 5": "/bridges?sort=name&page=5",
    "list, a new search": "/bridges?q=橋+{n}",
    "map page": "/map",
    "map, all points": "/map/points?zoom=8",
    "map, a new view": "/map/points?zoom=10&bbox=137.{n},35.7,138.5,36.5",
}
# It reports its own peak of memory, where the system gives one.
COMMAND = """
import atexit, sys, time
from spansage.cli.main import main

def report():
    try:
        from resource import RUSAGE_SELF, getrusage
        unit = 2**20 if sys.platform == "darwin" else 2**10
        peak = f"{getrusage(RUSAGE_SELF).ru_maxrss / unit:.0f} MB"
    except ImportError:
        peak = "memory not measured"
    print(f"{time.process_time():.1f} s of CPU, {peak}", file=sys.stderr)

atexit.register(report)
main()
"""


def timed_import(label: str, table: Path, database: Path) -> None:
    """Import a list with the command, in a process of its own."""
    start = time.perf_counter()
    command = [sys.executable, "-c", COMMAND, "stock", "import", table, "--yes", "--db", database]
    done = subprocess.run(command, check=True, capture_output=True, encoding="utf-8")
    print(f"{label}: {time.perf_counter() - start:.1f} s, {done.stderr.strip()}")


def milliseconds(client: TestClient, path: str) -> np.ndarray:
    """Return the time of one request, by the clock and in CPU time."""
    start = np.array([time.perf_counter(), time.process_time()])
    client.get(path).raise_for_status()
    return 1000 * ([time.perf_counter(), time.process_time()] - start)


def compare(sites: list[AppState]) -> None:
    """Print each page's median time on the two servers, which are asked in turn."""
    clients = [TestClient(create_app(site), base_url="http://127.0.0.1") for site in sites]
    milliseconds(clients[0], "/")  # loads the modules and templates
    print(
        "first request to the large stock: {:.0f} ms, {:.0f} of CPU".format(
            *milliseconds(clients[1], "/")
        )
    )
    for after_change in (False, True):
        print("after a change to one bridge" if after_change else "with no change")
        for label, path in PAGES.items():
            times: list[list[np.ndarray]] = [[], []]
            for n in range(ROUNDS):
                for site, client, own in zip(sites, clients, times, strict=True):
                    if after_change:
                        add_work(site.database, n + 1, "monitoring", "Seen", date.today(), "")
                    own.append(milliseconds(client, path.format(n=n)))
            medians = zip(("clock", "CPU"), *np.median(times, axis=1), strict=True)
            shown = (f"{kind} {a:5.1f} {b:5.1f} ms, ratio {b / a:.1f}" for kind, a, b in medians)
            print(f"  {label:24}", "; ".join(shown))


def main(count: int) -> None:
    """Import last year's list and this year's, at both sizes, and then time the pages."""
    with TemporaryDirectory() as name:
        folder, sites = Path(name), []
        for size in (SMALL, count):
            for year in (date.today().year - 2, date.today().year - 1):
                write_list(folder / "list.csv", size, year)
                timed_import(
                    f"{size:,} bridges, list of {year}", folder / "list.csv", folder / f"{size}.db"
                )
            sites.append(AppState(folder / f"{size}.db"))
        compare(sites)
        for site in sites:
            site.database.close()


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 50_000)
