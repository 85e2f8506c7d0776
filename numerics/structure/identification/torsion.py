"""The girders' torsion as elements of its own, so that it can be identified apart from bending.

Cracks, kerbs and railings change GJ quite differently from EI. Were the two tied together, a high
torsional frequency would be read as stiff girders.
"""

from dataclasses import replace

import numpy as np

from spansage.numerics.structure.grillage import Grillage

_IS_TORSION = np.outer([0, 0, 1, 0, 0, 1], [0, 0, 1, 0, 0, 1])


def with_torsion_apart(model: Grillage) -> Grillage:
    """Return the model with a separate "girder_torsion" element for each girder element."""
    count = model.girder_elements.size
    torsion = model.matrices[:count] * _IS_TORSION
    return replace(
        model,
        parts=(*model.parts, *(p._replace(kind="girder_torsion") for p in model.parts[:count])),
        matrices=np.concatenate(
            [model.matrices[:count] - torsion, model.matrices[count:], torsion]
        ),
        ends=np.concatenate([model.ends, model.ends[:count]]),
        damping=np.concatenate([model.damping, model.damping[:count]]),
        shear_ratios=np.concatenate([model.shear_ratios, np.zeros(count)]),
        dead_load=np.concatenate([model.dead_load, np.zeros((count, 6))]),
    )


def with_torsion_joined(model: Grillage) -> Grillage:
    """Undo `with_torsion_apart`."""
    count = model.girder_elements.size
    matrices = model.matrices[:-count].copy()
    matrices[:count] += model.matrices[-count:]
    names = ("parts", "ends", "damping", "shear_ratios", "dead_load")
    return replace(model, matrices=matrices, **{n: getattr(model, n)[:-count] for n in names})
