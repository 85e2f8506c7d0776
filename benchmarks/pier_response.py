"""A 15,000-step history of a yielding pier, beside OpenSeesPy on the same model.

OpenSees runs all its steps in one call and records nothing. It is also timed on a single
oscillator, which is less work than any model of the pier could be.
"""

import statistics
import sys
import time
from pathlib import Path

import numpy as np
import openseespy.opensees as ops

from spansage.numerics.earthquake.response import pier as model
from spansage.numerics.earthquake.response.newmark import NewmarkSettings

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support import earthquake as models

ROUNDS = 7
MOTION = models.sample_motion().refined(0.002)
STEPS = len(MOTION.acceleration) - 1
OSCILLATOR = models.oscillator(models.UNCRACKED, mass=1.8e8)


def ours():
    return model.responses(models.PIER, model.shake(models.PIER, MOTION, NewmarkSettings()))


def their_steps():
    assert ops.analyze(STEPS, MOTION.time_step) == 0


def seconds(run, prepare=lambda: None):
    spent = []
    for _ in range(ROUNDS):
        prepare()
        start = time.process_time()
        run()
        spent.append(time.process_time() - start)
    return statistics.median(spent)


girder = ours()["girder_displacement"]  # also the warm-up
reference = models.opensees_history(ops, models.opensees_pier(ops, models.PIER, MOTION), MOTION)
gap = np.abs(girder - reference).max() / np.abs(reference).max()
own = seconds(ours)
same = seconds(their_steps, lambda: models.opensees_pier(ops, models.PIER, MOTION))
least = seconds(
    their_steps, lambda: models.opensees_oscillator(ops, OSCILLATOR, MOTION.scaled(0.07))
)
print(f"{STEPS:,} steps; the girder's histories differ by {gap:.3%} of the peak at most")
print(f"Spansage, whole pier      {own * 1e3:6.1f} ms")
print(f"OpenSeesPy, whole pier    {same * 1e3:6.1f} ms: {same / own:.1f} times as long")
print(f"OpenSeesPy, one oscillator{least * 1e3:6.1f} ms: {least / own:.1f} times as long")
