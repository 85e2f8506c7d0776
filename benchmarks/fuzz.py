"""Fuzz a parser for longer than the tests do: python benchmarks/fuzz.py TARGET [MINUTES]."""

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
outcomes, crashes = Counter(), {}
deadline = time.monotonic() + 60 * minutes
with tempfile.TemporaryDirectory() as folder:
    for seed in count():
        if time.monotonic() > deadline:
            break
        try:
            outcomes["accepted" if survives(target, seed, Path(folder)) else "refused"] += 1
        except Exception as error:
            outcomes["crashed"] += 1
            frames = traceback.extract_tb(error.__traceback__)
            last = [frame for frame in frames if "site-packages" not in frame.filename][-1]
            place = f"{type(error).__name__} at {last.filename}:{last.lineno}"
            crashes.setdefault(place, f"seed {seed}: {str(error)[:200]}")
print(dict(outcomes))
for place, example in crashes.items():
    print(f"{place}\n  {example}")
sys.exit(bool(crashes))
