"""P(A) from the envelope of one history, beside how often many histories really reach state A."""

import numpy as np

from spansage.library import example_path
from spansage.solvers.studies import solve_file

MOTIONS = 200

runs = [solve_file(example_path("seismic_p1"), seed=seed).results for seed in range(MOTIONS)]
print(f"Pier P-1, transverse, {MOTIONS} synthetic motions")
for name in ("pier_displacement", "pier_moment", "bearing"):
    parts = [run["directions"]["transverse"]["parts"][name] for run in runs]
    severe = [part["states"]["A"] for part in parts]
    low, high = np.percentile(severe, [5, 95])
    counted = np.mean([part["state_reached"] == "A" for part in parts])
    print(f"{name:18} P(A) {np.mean(severe):.2f} ({low:.2f} to {high:.2f}), counted {counted:.2f}")
