"""Fuzzy terms as differentiable functions of their knots."""

import torch
from torch import Tensor

from spansage.learning.rules.knots import KnotGroup

MAX_STRETCH = 4.0  # the natural logarithm of the factor by which a gap may grow or shrink


def moved_knots(group: KnotGroup, stretches: Tensor) -> Tensor:
    """Return the knots with each gap stretched by the exponential of its entry in `stretches`.

    The first gap is the room under the first knot. So the knots stay in order and in range, and
    one that lies on an end of the range stays there.
    """
    values, (low, high) = torch.from_numpy(group.values), group.limits
    factors = stretches.clamp(-MAX_STRETCH, MAX_STRETCH).exp()
    room = min(group.values[0] - low, group.values[1] - group.values[0])
    gaps = torch.cat([room * factors[:1], values.diff() * factors[1:]])
    start, reach = group.values[0] - room, gaps.cumsum(dim=0)
    if group.values[-1] == high or start + reach[-1] > high:
        reach = reach * (high - start) / reach[-1]
    return start + reach


def term_degrees(group: KnotGroup, knots: Tensor, values: Tensor) -> Tensor:
    """Return the degrees (cases, terms) of known values, with the group's knots at `knots`."""
    columns = []
    for term in group.terms:
        corners, heights = knots[term.knots], knots.new_tensor(term.degrees)
        ramps = ((values[:, None] - corners[:-1]) / corners.diff()).clamp(0, 1)
        if term.is_smooth:
            ramps = torch.where(ramps <= 0.5, 2 * ramps**2, 1 - 2 * (1 - ramps) ** 2)
        columns.append(heights[0] + ramps @ heights.diff())
    return torch.stack(columns, dim=1).clamp(min=0)
