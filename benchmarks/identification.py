"""How near identification comes to a made-up bridge, by the number of modes and their noise."""

import sys
from pathlib import Path

import numpy as np

from spansage.numerics.structure.identification.measurements import Errors

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support.structure import identify_from_afar, identify_from_damping

DRAWS = 30


def worst_girder(fit):
    return max(abs(estimate.value - 1) for estimate in fit.estimates[:3])


print("Largest error of a girder, from 9 gauges and starts 35% high and 35% low")
for count in (2, 3, 4, 5):
    exact, usual = (
        max(worst_girder(identify_from_afar(count, start=s, errors=errors)) for s in (1.35, 0.65))
        for errors in (Errors(frequency=0.001, shape=0.001), Errors())
    )
    noisy = np.array(
        [
            worst_girder(identify_from_afar(count, 0.01, n, (1.35, 0.65)[n % 2]))
            for n in range(DRAWS)
        ]
    )
    print(
        f"{count} modes: exact {exact:.1%} (errors stated as 0.1%), {usual:.1%} (default errors); "
        f"1% noise: median {np.median(noisy):.1%}, worst {noisy.max():.1%}, "
        f"{(noisy <= 0.07).sum()} of {DRAWS} within 7%"
    )
print(f"Damping and phase alone: {np.abs(identify_from_damping() - 1).max():.2%}")
