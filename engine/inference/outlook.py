"""A member's action pattern (fig. 2.18) and remaining life (eq. 2.17-2.19)."""

from collections.abc import Sequence

import numpy as np

from spansage.engine.inference.evidence import SOUNDNESS, Array, compose, match_fractions, pi_curve
from spansage.engine.language.schema import Actions, RemainingLife

LIFE_STEP_YEARS = 0.25


def action_matches(actions: Actions, memberships: Sequence[Array]) -> Array:
    """Return (cases, patterns): the product of each goal's match with the pattern's level."""
    levels = list(actions.levels)
    shapes = np.array([pi_curve(s.peak, s.below, s.above) for s in actions.levels.values()])
    fits = [match_fractions(membership, shapes) for membership in memberships]
    columns = [
        np.prod([fit[:, levels.index(m)] for fit, m in zip(fits, p.match, strict=True)], axis=0)
        for p in actions.patterns.values()
    ]
    return np.array(columns).T


def _life_years(life: RemainingLife) -> Array:
    """Return the years at which the remaining life is sampled."""
    return np.arange(LIFE_STEP_YEARS / 2, life.horizon, LIFE_STEP_YEARS)


def life_membership(life: RemainingLife, membership: Array) -> Array:
    """Return (cases, years): soundness composed with a log-normal relation round T = a·s^b."""
    years = _life_years(life)
    typical = np.clip(life.factor * SOUNDNESS**life.exponent, years[0], years[-1])[:, None]
    relation = typical / years * np.exp(-0.5 * (np.log(years / typical) / life.scatter) ** 2)
    return compose(membership, np.minimum(1, relation))


def life_summary(life: RemainingLife, membership: Array) -> tuple[Array, Array]:
    """Return the centroid in years of a `life_membership`, and the fraction in each band."""
    years = _life_years(life)
    weights = membership / membership.sum(axis=-1, keepdims=True)
    in_band = np.digitize(years, life.bands)[:, None] == np.arange(len(life.bands) + 1)
    return weights @ years, weights @ in_band
