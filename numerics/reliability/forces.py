"""Section forces when the girders' stiffness is random (Morikawa 1994, §3.2).

Each girder's stiffness is 1 + α times its mean. α is normal, within ±`MAX_STIFFNESS_CHANGE`.
Results are arrays of (mean or std, dead or truck load, section).
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr

from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.structure.grillage import Grillage, Indices
from spansage.numerics.structure.statics import Section, direct_part, section_row

MAX_STIFFNESS_CHANGE = 0.9
STEPS = 16  # on each side of the mean
MAX_GIRDER_FREEDOMS = 700
_NO_SCATTER = 1e-9
_MAX_STDS = 4  # standard deviations


@dataclass(frozen=True)
class Loading:
    """Sections, each under the dead load and under its own of `trucks`, (element, 6, section)."""

    model: Grillage
    sections: Sequence[Section]
    trucks: Array

    @cached_property
    def rows(self) -> Array:
        """The force at each section for unit displacements, by (freedom, section)."""
        return np.stack([section_row(self.model, section) for section in self.sections], axis=1)

    @cached_property
    def forces(self) -> Array:
        """The nodal forces by (freedom, load). The dead load comes first."""
        return self.model.scatter(np.dstack([self.model.dead_load, self.trucks]))

    @cached_property
    def direct(self) -> Array:
        """The force from loads on each section's own element, by (dead or truck, section)."""
        dead = [direct_part(section, self.model.dead_load) for section in self.sections]
        live = [direct_part(s, self.trucks[..., i]) for i, s in enumerate(self.sections)]
        return np.array([dead, live])

    @cached_property
    def girders(self) -> Indices:
        """The girder of each section."""
        return np.array([section.girder for section in self.sections])


def stepwise_moments(
    loading: Loading, covs: Array, correlation: float = 0.0, steps: int = STEPS
) -> Array:
    """Return mean and std by stepwise perturbation of one girder at a time (eq. 3.10)."""
    model = loading.model
    displacements, influences = model.solve(loading.forces), model.solve(loading.rows)
    at_mean = _paired(loading.rows, displacements)
    mean, variance = at_mean + loading.direct, np.zeros_like(at_mean)
    slopes = np.zeros((len(covs), *at_mean.shape))
    for girder in np.flatnonzero(covs > _NO_SCATTER):
        alphas, weights = _levels(covs[girder], steps)
        shed = _shed_forces(model, int(girder), alphas, displacements, influences)
        own = 1 + alphas[:, None, None] * (loading.girders == girder)
        changes = own * (at_mean - shed) - at_mean
        shift = np.tensordot(weights, changes, 1)
        mean += shift
        variance += np.tensordot(weights, (changes - shift) ** 2, 1)
        slopes[girder] = np.tensordot(weights * alphas, changes, 1) / (weights @ alphas**2) ** 0.5
    variance += correlation * (slopes.sum(axis=0) ** 2 - (slopes**2).sum(axis=0))
    return np.array([mean, np.sqrt(np.maximum(variance, 0))])


def _paired(rows: Array, displacements: Array) -> Array:
    return np.array([displacements[:, 0] @ rows, (displacements[:, 1:] * rows).sum(axis=0)])


def _levels(cov: float, steps: int) -> tuple[Array, Array]:
    """Even values of α, and the probability that each stands for."""
    alphas = np.linspace(-1, 1, 2 * steps + 1) * min(_MAX_STDS * cov, MAX_STIFFNESS_CHANGE)
    edges = ndtr((alphas[1:] + alphas[:-1]) / 2 / cov)
    return alphas, np.diff(edges, prepend=0, append=1)


def _shed_forces(
    model: Grillage, girder: int, alphas: Array, displacements: Array, influences: Array
) -> Array:
    """By α: α·r·K₀⁻¹·dK·u(α), for which u is needed only on the girder's own freedoms."""
    elements = model.select("girder", model.deck.girder_names[girder])
    own = np.setdiff1d(model.freedoms[elements], [model.size])
    if len(own) > MAX_GIRDER_FREEDOMS:
        raise SolverError(
            f"a girder has {len(own) // 3} nodes, and the most for stochastic section forces is "
            f"{MAX_GIRDER_FREEDOMS // 3}; lower the deck's divisions",
            f"主桁の節点数{len(own) // 3}が、"
            f"確率的な断面力解析の上限{MAX_GIRDER_FREEDOMS // 3}を超えています。"
            "分割数（divisions）を減らしてください",
        )
    change = model.assemble(elements)[:, own].toarray()
    response, shedding = model.solve(change)[own], change.T @ influences
    middle, step = len(alphas) // 2, alphas[1] - alphas[0]
    shed = np.zeros((len(alphas), 2, influences.shape[1]))
    for way in (1, -1):
        walk = _walk(response, displacements[own], way * step)
        for level, moved in zip(middle + way * np.arange(1, middle + 1), walk, strict=False):
            shed[level] = alphas[level] * _paired(shedding, moved)
    return shed


def _walk(response: Array, displacements: Array, step: float) -> Iterator[Array]:
    """Eq. 3.7 and 3.8 with the second-order term of eq. 3.3. `response` is K⁻¹·dK."""
    while True:
        perturbation = np.eye(len(response)) - step * response + step**2 * response @ response
        response, displacements = perturbation @ response, perturbation @ displacements
        yield displacements


def sampled_moments(
    loading: Loading, covs: Array, correlation: float, count: int, rng: np.random.Generator
) -> Array:
    """Return mean and std by Monte Carlo, solving the grillage for each sample."""
    model = loading.model
    common, own = rng.standard_normal((count, 1)), rng.standard_normal((count, len(covs)))
    z = correlation**0.5 * common + (1 - correlation) ** 0.5 * own
    samples = np.empty((count, *loading.direct.shape))
    for sample, factors in enumerate(
        1 + np.clip(z * covs, -MAX_STIFFNESS_CHANGE, MAX_STIFFNESS_CHANGE)
    ):
        displacements = with_girder_factors(model, factors).solve(loading.forces)
        samples[sample] = factors[loading.girders] * _paired(loading.rows, displacements)
    return np.array([samples.mean(axis=0) + loading.direct, samples.std(axis=0, ddof=1)])


def with_girder_factors(model: Grillage, factors: Array) -> Grillage:
    """Return the grillage with each girder's stiffness multiplied by its factor."""
    by_element = np.ones(len(model.parts))
    by_element[model.girder_elements] = factors[:, None]
    return model.scaled(by_element)
