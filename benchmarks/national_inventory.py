"""A synthetic national inventory from file to Parquet: time, memory, and how they grow.

Rows have all 123 columns of FHWA's layout. Each is a row of the Oregon example, with the items
that screening reads drawn at random.
"""

import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import polars as pl
import psutil

from spansage.io.formats.nbi import item_columns
from spansage.library import EXAMPLES

SIZES = (62_000, 620_000)
ROUNDS = 3
READ_CSV = "import polars, sys; polars.read_csv(sys.argv[1], quote_char=None, infer_schema=False)"


def write_inventory(path, count):
    rng = np.random.default_rng(0)
    real = pl.read_csv(
        EXAMPLES / "inventory" / "oregon_nbi_2022.txt", quote_char=None, infer_schema=False
    )
    capacity = rng.gamma(8, 6, count).clip(0, 99.9)
    items = {
        "8": np.char.zfill(np.arange(count).astype(str), 15),
        "16": rng.integers(26, 49, count) * 10**6 + rng.integers(0, 600_000, count),
        "17": rng.integers(68, 124, count) * 10**6 + rng.integers(0, 600_000, count),
        "27": rng.integers(1900, 2020, count),
        "29": rng.lognormal(7, 2, count).clip(0, 400_000).astype(int),
        "43A": rng.choice(list("1122556347"), count),
        **{item: rng.binomial(9, 0.73, count) for item in ("58", "59", "60")},
        "64": capacity.round(1),
        "66": (0.6 * capacity).round(1),
    }
    headers = item_columns(real.columns)
    rows = real[rng.integers(0, real.height, count)]
    rows = rows.with_columns(pl.Series(headers[item], values) for item, values in items.items())
    rows.write_csv(path, quote_style="never")


def run(*arguments):
    """A new Python process's seconds by the clock and of processor time, and its memory in GB."""
    start, cpu, memory = time.perf_counter(), 0.0, 0
    command = [sys.executable, *map(str, arguments)]
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.NoSuchProcess):
            cpu, memory = sum(process.cpu_times()[:2]), max(memory, process.memory_info().rss)
        time.sleep(0.01)
    if process.returncode:
        sys.exit(f"failed: {command}")
    return time.perf_counter() - start, cpu, memory / 1e9


def measure(name, *arguments):
    """Print and return the least times of several runs."""
    runs = np.array([run(*arguments) for _ in range(ROUNDS)])
    clock, cpu, _ = runs.min(axis=0)
    print(f"{name}: {clock:.1f} s ({cpu:.1f} s of processor time), {runs[:, 2].max():.2f} GB")
    return np.array([clock, cpu])


with TemporaryDirectory() as folder:
    source, out, times = Path(folder, "nbi.txt"), Path(folder, "results.parquet"), []
    for size in SIZES:
        write_inventory(source, size)
        name = f"{size:,} rows ({source.stat().st_size / 1e6:.0f} MB) to Parquet"
        times.append(measure(name, "-m", "spansage", "batch", source, "--out", out))
        results = pl.read_parquet(out, columns=["error"])
        assert results.height == results["error"].null_count() == size
    reading = measure("polars.read_csv, every column as text", "-c", READ_CSV, source)
    for name, other in (("a tenth of the rows", times[0]), ("polars.read_csv", reading)):
        clock, cpu = times[1] / other
        print(f"The batch takes {clock:.1f} times as long as {name} ({cpu:.1f} in processor time)")
