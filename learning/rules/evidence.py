"""The engine's arithmetic of evidence, in torch so that it has gradients."""

from itertools import pairwise

import numpy as np
import torch
from torch import Tensor

from spansage.engine.inference import evidence
from spansage.engine.inference.evidence import NO_EVIDENCE
from spansage.engine.inference.links import CompiledLink

SOUNDNESS = torch.from_numpy(evidence.SOUNDNESS)
_MIN_WIDTH = 1e-12


def pi_evidence(peak: Tensor, below: Tensor, above: Tensor) -> Tensor:
    """Return a Π-shaped membership curve for each peak and pair of widths."""
    offset = SOUNDNESS.to(peak) - peak[:, None]
    width = torch.where(offset < 0, below[:, None], above[:, None])
    distance = (offset.abs() / width.clamp(min=_MIN_WIDTH)).clamp(max=1)
    membership = torch.where(distance <= 0.5, 1 - 2 * distance**2, 2 * (1 - distance) ** 2)
    missed = membership.detach().amax(dim=1, keepdim=True) <= NO_EVIDENCE
    nearest = offset.detach().abs().argmin(dim=1, keepdim=True) == torch.arange(len(SOUNDNESS))
    return membership.masked_fill(missed & nearest, 1.0)


def discount(membership: Tensor, reliability: Tensor) -> Tensor:
    """Move each membership curve towards "no evidence" as its reliability falls."""
    return NO_EVIDENCE + reliability[:, None] * (membership - NO_EVIDENCE)


def combine(sources: list[Tensor]) -> Tensor:
    """Combine the membership curves of several sources, as the engine does."""
    if len(sources) == 1:
        return sources[0]
    not_against, not_for = torch.ones(()), torch.ones(())
    for membership in sources:
        not_against = not_against * (2 * membership).clamp(max=1)
        not_for = not_for * (2 - 2 * membership).clamp(max=1)
    return NO_EVIDENCE + (not_against - not_for) / 2


def score(membership: Tensor) -> Tensor:
    """Return the centroid of each membership curve."""
    return membership @ SOUNDNESS.to(membership) / membership.sum(dim=-1)


class DifferentiableLink:
    """The link from a child goal to its parent: `CompiledLink` with gradients."""

    def __init__(self, link: CompiledLink) -> None:
        self.link = link
        # For each level of the parent, only the few levels of the child that reach it.
        reach = int(np.count_nonzero(link.relation, axis=0).max())
        levels = np.argsort(-link.relation, axis=0, kind="stable")[:reach]
        self.levels = torch.from_numpy(levels.T.copy())
        self.degrees = torch.from_numpy(np.take_along_axis(link.relation, levels, 0).T.copy())
        self.is_identity = np.array_equal(link.relation, np.eye(len(SOUNDNESS)))
        self.is_trusted = all(trust == 1 for _, trust in link.reliability)

    def carry(self, membership: Tensor, child_score: Tensor) -> Tensor:
        """Return the evidence that the child's membership curve gives about the parent."""
        mapped = membership if self.is_identity else self._compose(membership)
        return mapped if self.is_trusted else discount(mapped, self._trust(child_score))

    def _compose(self, membership: Tensor) -> Tensor:
        """Max-min. The maximum is found first, so that only its own level has a gradient."""
        degrees, by_level = self.degrees.to(membership), membership.T.contiguous()
        reaching = by_level.detach()[self.levels].clamp_(max=degrees[..., None])
        best = reaching.max(dim=1).indices  # (levels of the parent, cases)
        chosen = by_level.gather(0, self.levels.gather(1, best))
        return chosen.clamp(max=degrees.gather(1, best)).T.contiguous()

    def _trust(self, child_score: Tensor) -> Tensor:
        points = self.link.reliability
        trust = torch.full_like(child_score, points[0][1])
        for (left, low), (right, high) in pairwise(points):
            trust = trust + (high - low) * ((child_score - left) / (right - left)).clamp(0, 1)
        return trust
