"""The hybrid corrosion model of Kaito et al. (2011), eq. 1 to 6. Lengths may be in any one unit."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import least_squares
from scipy.special import betainc, betaincinv, ndtr

from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError

# Trapezoids over a standard normal variable.
_SCORES = np.linspace(-6, 6, 121)
_WEIGHTS = np.exp(-(_SCORES**2) / 2) / np.exp(-(_SCORES**2) / 2).sum()


@dataclass(frozen=True)
class CorrosionModel:
    """loss(t) = (ω₁ slow + ω₂ fast) t + ε, with ω ~ Dirichlet(alpha) and ε ~ N(0, scatter²)."""

    slow: float
    fast: float
    alpha: tuple[float, float]
    scatter: float = 0.0

    @property
    def mean_rate(self) -> float:
        """The mean loss in a year."""
        return self.slow + (self.fast - self.slow) * self.alpha[1] / sum(self.alpha)

    @cached_property
    def errors(self) -> tuple[Array, Array]:
        """Values of ε, and their weights."""
        return (self.scatter * _SCORES, _WEIGHTS) if self.scatter else (np.zeros(1), np.ones(1))

    def reached_given_error(self, loss: float, years: Array) -> Array:
        """Return P(loss(t) ≥ `loss`) as [value of ε, year]. It is 0 at t = 0."""
        needed = (loss - self.errors[0][:, None]) / np.where(years > 0, years, np.nan)
        slow_weight = np.clip((self.fast - needed) / (self.fast - self.slow), 0, 1)
        return np.nan_to_num(betainc(*self.alpha, slow_weight))

    def reached(self, loss: float, years: Array) -> Array:
        """Return P(loss(t) ≥ `loss`) for each year."""
        return np.minimum(self.errors[1] @ self.reached_given_error(loss, years), 1)

    def median_years(self, loss: float) -> float:
        """Return the median time to lose `loss`, without ε."""
        return loss / float(_rates(self.slow, self.fast, self.alpha, np.array(0.5)))


def _rates(slow: float, fast: float, alpha: tuple[float, float], fractions: Array) -> Array:
    return slow + (fast - slow) * betaincinv(alpha[1], alpha[0], fractions)


def matched_alpha(
    slow: float, fast: float, loss: float, mean_years: float, std_years: float
) -> tuple[float, float]:
    """Return the α for which the time to lose `loss` has this mean and standard deviation."""
    soonest, latest = loss / fast, loss / slow
    if not soonest < mean_years < latest:
        raise SolverError(
            f"the two paths reach the marked loss in {soonest:.3g} and {latest:.3g} years, so no "
            f"mix of them takes {mean_years:.3g}; move the paths apart",
            f"2つの腐食経路が基準の減肉量に達するのは{soonest:.3g}年後と{latest:.3g}年後のため、"
            f"どう混合しても{mean_years:.3g}年にはなりません。"
            "slow_path と fast_path の差を広げてください",
        )

    def mismatch(logs: Array) -> Array:
        years = loss / _rates(slow, fast, tuple(np.exp(logs)), ndtr(_SCORES))
        mean = _WEIGHTS @ years
        std = np.sqrt(_WEIGHTS @ (years - mean) ** 2) + 1e-12
        return np.log([mean / mean_years, std / std_years])

    # A first guess from the gamma distribution, which the fast weight nears when it is small.
    shape = 2 + (mean_years / std_years) ** 2
    weight = np.clip((loss / mean_years - slow) / (fast - slow), 1e-3, 0.99)
    guess = np.clip(np.log([shape * (1 - weight) ** 2 / weight, shape * (1 - weight)]), -2, 15)
    found = least_squares(mismatch, guess, bounds=(-3, 20), diff_step=1e-6, max_nfev=100)
    if np.abs(found.fun).max() > 1e-4:
        raise SolverError(
            f"no mix of the two paths reaches the marked loss in {mean_years:.3g} ± "
            f"{std_years:.3g} years; move the paths apart",
            "2つの腐食経路をどう混合しても、"
            f"基準の減肉量に達する年数は{mean_years:.3g} ± {std_years:.3g}年になりません。"
            "slow_path と fast_path の差を広げてください",
        )
    return float(np.exp(found.x[0])), float(np.exp(found.x[1]))
