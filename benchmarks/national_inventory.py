"""A synthetic national inventory from file to Parquet: time, memory, and how they grow.

Rows have all 123 columns of FHWA's layout. Each is a row of the Oregon example, with the items
that screening reads drawn at random.
"""

import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import polars as pl
import psutil

from spansage.io.formats.nbi import item_columns
from spansage.library import EXAMPLES

SIZES = (62_000, 620_000)
ROUNDS = 3
READ_ALONE = {
    "our reader, the columns that are used": """
from spansage import load_kb
from spansage.inventory.inputs.reading import Inventory
for chunk in Inventory([path], load_kb("nbi_screening")).chunks(): pass
""",
    "polars.read_csv, every column as text": """
import polars
polars.read_csv(path, quote_char=None, infer_schema=False)
""",
}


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


def measure(*arguments):
    """The least wall time of a new Python process, and its greatest resident memory in GB."""
    seconds, memory = [], 0
    for _ in range(ROUNDS):
        start = time.perf_counter()
        command = [sys.executable, *map(str, arguments)]
        process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        while process.poll() is None:
            memory = max(memory, process.memory_info().rss)
            time.sleep(0.01)
        if process.returncode:
            sys.exit(f"failed: {command}")
        seconds.append(time.perf_counter() - start)
    return min(seconds), memory / 1e9


with TemporaryDirectory() as folder:
    source, out, times = Path(folder, "nbi.txt"), Path(folder, "results.parquet"), []
    for size in SIZES:
        write_inventory(source, size)
        seconds, memory = measure("-m", "spansage", "batch", source, "--out", out)
        results = pl.read_parquet(out, columns=["error"])
        assert results.height == results["error"].null_count() == size
        megabytes = source.stat().st_size / 1e6
        print(f"{size:,} rows ({megabytes:.0f} MB) to Parquet: {seconds:.1f} s, {memory:.2f} GB")
        times.append(seconds)
    print(f"ten times the rows take {times[1] / times[0]:.1f} times as long")
    for way, code in READ_ALONE.items():
        opening = "import pathlib, sys; path = pathlib.Path(sys.argv[1])"
        seconds, _ = measure("-c", opening + code, source)
        print(
            f"reading alone ({way}): {seconds:.1f} s; the batch is {times[1] / seconds:.1f} times"
        )
