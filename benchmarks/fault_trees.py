"""The nine Aralia fault trees: `spansage solve` beside Debian's `scram`, start-up included.

Needs ../shared/data/fault-trees and GNU time. Each run is held to 2 GB and to a time limit.
"""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support import SHARED
from support.planning import ARALIA

MAX_SECONDS, MAX_KB = 30, 2 * 2**20
TREES = SHARED / "data" / "fault-trees"


def measured(command, cap_memory):
    """What the command printed, its CPU seconds and its peak MB, or None if it was stopped."""
    limits = f"ulimit -t {MAX_SECONDS}" + (f"; ulimit -v {MAX_KB}" if cap_memory else "")
    timed = [shutil.which("time"), "-f", "%U %S %M", *map(str, command)]
    run = subprocess.run(["sh", "-c", f'{limits}; exec "$@"', "sh", *timed], capture_output=True)
    if run.returncode:
        return None
    user, system, kilobytes = map(float, run.stderr.split()[-3:])
    return run.stdout.decode("utf-8"), user + system, kilobytes / 1024


def ours(tree):
    with tempfile.TemporaryDirectory() as folder:
        study = Path(folder) / "study.yaml"
        study.write_text(json.dumps({"solver": "fault_tree", "tree": str(tree)}), encoding="utf-8")
        # Its node limit bounds its memory; a cap on address space would count unused libraries.
        run = measured([sys.executable, "-m", "spansage", "solve", study, "--json"], False)
    results = json.loads(run[0])["results"] if run else {}
    return (results["probability"], *run[1:]) if results.get("method") == "exact" else None


def scram(tree):
    # scram always lists cut sets. Keeping to single events spares it that work.
    options = ["--bdd", "--probability", "true", "--importance", "true", "--limit-order", "1"]
    run = measured(["scram", *options, tree], True) if shutil.which("scram") else None
    found = run and re.search(r'<sum-of-products[^>]*probability="([^"]+)"', run[0])
    return (float(found[1]), *run[1:]) if found else None


def shown(result, published):
    if result is None:
        return f"{'no exact result':<36}"
    probability, seconds, megabytes = result
    verdict = "ok" if abs(probability / published - 1) < 5e-6 else "WRONG"
    return f"{probability:.5e} {verdict:<5} {seconds:5.2f} s {megabytes:5.0f} MB  "


if not TREES.is_dir() or not shutil.which("time"):
    sys.exit(f"this needs {TREES} and GNU time")
ours(TREES / "chinese.xml")  # compiles the kernels, if this is their first use
print(f"{'tree':<9}{'spansage':<36}scram")
for name, published in ARALIA.items():
    tree = TREES / f"{name}.xml"
    print(f"{name:<9}{shown(ours(tree), published)}{shown(scram(tree), published)}", flush=True)
