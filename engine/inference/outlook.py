"""Read-outs for a member: its action pattern (fig. 2.18) and remaining life (eq. 2.17-2.19)."""

from collections.abc import Sequence

import numpy as np

from spansage.engine.inference.evidence import SOUNDNESS, Array, compose, match_shares, pi_curve
from spansage.engine.language.schema import Actions, RemainingLife

LIFE_STEP_YEARS = 0.25


def action_matches(actions: Actions, memberships: Sequence[Array]) -> Array:
    """(cases, patterns): the product of each goal's match with the level that a pattern names."""
    levels = list(actions.levels)
    shapes = np.array([pi_curve(s.peak, s.below, s.above) for s in actions.levels.values()])
    shares = [match_shares(membership, shapes) for membership in memberships]
    return np.column_stack(
        [
            np.prod([s[:, levels.index(m)] for s, m in zip(shares, p.match, strict=True)], axis=0)
            for p in actions.patterns.values()
        ]
    )


def life_years(life: RemainingLife) -> Array:
    return np.arange(LIFE_STEP_YEARS / 2, life.horizon, LIFE_STEP_YEARS)


def life_membership(life: RemainingLife, membership: Array) -> Array:
    """(cases, years): soundness carried through a log-normal relation round T = a·s^b."""
    years = life_years(life)
    typical = np.clip(life.factor * SOUNDNESS**life.exponent, years[0], years[-1])[:, None]
    relation = typical / years * np.exp(-0.5 * (np.log(years / typical) / life.scatter) ** 2)
    return compose(membership, np.minimum(1, relation))


def life_summary(life: RemainingLife, membership: Array) -> tuple[Array, Array]:
    """From `life_membership`: the centroid in years, and each band's share."""
    years = life_years(life)
    weights = membership / membership.sum(axis=-1, keepdims=True)
    in_band = np.digitize(years, life.bands)[:, None] == np.arange(len(life.bands) + 1)
    return weights @ years, weights @ in_band
