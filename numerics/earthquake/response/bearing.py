"""A bearing: its spring in the analysis, and the limits by which it is judged."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from spansage.numerics.earthquake.response.springs import Bilinear

_RIGID_HZ = 20.0  # of the deck on a bearing that counts as rigid


@dataclass(frozen=True)
class PierBearing:
    """The bearing between a pier and its deck. Without `stiffness` it is rigid."""

    type: Literal["fixed", "fuse", "isolation"] = "fixed"
    friction_force: float = 0.0
    stiffness: float | None = None
    allowable_force: float | None = None
    yield_force: float | None = None
    breaking_force: float | None = None
    post_yield_stiffness: float | None = None
    allowable_displacement: float | None = None
    ultimate_displacement: float | None = None

    def spring(self, deck_mass: float) -> Bilinear:
        """Return the spring that models the bearing. A broken fuse slides with friction."""
        stiffness = self.stiffness or deck_mass * (2 * np.pi * _RIGID_HZ) ** 2
        if self.breaking_force:
            sliding = min(self.friction_force, self.breaking_force)
            return Bilinear(stiffness, sliding, breaking_force=self.breaking_force)
        if self.post_yield_stiffness and self.yield_force:
            return Bilinear(stiffness, self.yield_force, self.post_yield_stiffness / stiffness)
        return Bilinear(stiffness)

    def criterion(self) -> tuple[str, list[float] | None]:
        """Return the response to judge, and its limits. With no allowable value there is no B."""
        if self.type == "isolation":
            response, allowed = "bearing_displacement", self.allowable_displacement
            failure = self.ultimate_displacement
        else:
            response, allowed = "bearing_force", self.allowable_force
            failure = self.breaking_force or self.yield_force
        return response, [allowed or failure, failure] if failure else None

    def as_fuse(self) -> "PierBearing":
        """Return a fixed bearing as one that breaks at its yield force."""
        return replace(self, type="fuse", breaking_force=self.yield_force, yield_force=None)
