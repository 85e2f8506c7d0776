"""`spansage learn` on 1,000 synthetic survey rows of rc_bridge, with every goal scored."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from spansage import load_kb
from spansage.training.tables.writing import write_teachers
from support import learning

ROWS = 1000


def peak_memory():
    try:
        import resource
    except ImportError:
        return "peak memory is not measured on Windows"
    per_gigabyte = 2**30 if sys.platform == "darwin" else 2**20
    return f"at most {resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / per_gigabyte:.2f} GB"


def timed(*arguments):
    start = time.perf_counter()
    subprocess.run([sys.executable, *map(str, arguments)], check=True, capture_output=True)
    return time.perf_counter() - start


def main():
    kb = load_kb("rc_bridge")
    goals = list(kb.goals)
    hidden, loading = learning.altered(kb, goals, seed=1), timed("-c", "import torch")
    for experts in (5, 1):
        findings = learning.settled_cases(kb, ROWS // experts, seed=2, unknown_share=0.05)
        truth = learning.scores_of(hidden, findings, goals)
        scores = learning.panel_scores(truth, experts + 1, noise=8, seed=3)[:experts]
        with tempfile.TemporaryDirectory() as folder:
            survey = Path(folder) / "survey.csv"
            write_teachers(survey, learning.survey_rows(kb, findings, goals, scores))
            seconds = timed("-m", "spansage", "learn", survey, "--out", Path(folder) / "learned")
        print(
            f"{findings.count} bridges, {experts} to a bridge: {seconds:.0f} s, "
            f"{seconds / loading:.0f} times as long as importing torch; {peak_memory()}"
        )


if __name__ == "__main__":
    main()
