"""`spansage diagnose` beside the time that Python takes to import its three base libraries."""

import statistics
import subprocess
import sys
import time

COMMANDS = {
    "imports alone": [sys.executable, "-c", "import numpy, yaml, networkx"],
    "diagnose": [sys.executable, "-m", "spansage", "diagnose", "--example", "nakai"],
}
ROUNDS = 9


def seconds(command):
    start = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - start


rounds = [[seconds(command) for command in COMMANDS.values()] for _ in range(ROUNDS)]
baseline, diagnosis = map(statistics.median, zip(*rounds, strict=True))
print(
    f"imports alone {baseline:.2f} s, diagnose {diagnosis:.2f} s: {diagnosis / baseline:.1f} times"
)
