"""Fuzz a reader for longer than the tests do: python benchmarks/fuzz.py TARGET [MINUTES [SEED]]."""

import sys
import tempfile
import time
import traceback
from collections import Counter
from itertools import count
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from support.fuzzing import TARGETS, survives

target, minutes = TARGETS[sys.argv[1]], float(sys.argv[2]) if sys.argv[2:] else 10
outcomes, crashes, costs = Counter(), set(), {}
deadline = time.monotonic() + 60 * minutes
with tempfile.TemporaryDirectory() as folder:
    for seed in count(int(sys.argv[3]) if sys.argv[3:] else 0):
        if time.monotonic() > deadline:
            break
        started = time.process_time()
        try:
            outcomes["accepted" if survives(target, seed, Path(folder)) else "refused"] += 1
        except KeyboardInterrupt:
            break
        except BaseException as error:  # a panic in a Rust library is not an Exception
            outcomes["crashed"] += 1
            frames = traceback.extract_tb(error.__traceback__)
            last = [frame for frame in frames if not frame.filename.startswith(sys.prefix)][-1]
            if (place := f"{type(error).__name__} at {last.filename}:{last.lineno}") not in crashes:
                crashes.add(place)
                print(f"{place}\n  seed {seed}: {str(error)[:200]!r}", flush=True)
        costs[seed] = time.process_time() - started
slowest = max(costs, key=costs.get)
print(f"{dict(outcomes)} in {sum(costs.values()):.0f} s of CPU time")
print(f"The slowest was seed {slowest}, with {costs[slowest]:.1f} s")
sys.exit(bool(crashes))
