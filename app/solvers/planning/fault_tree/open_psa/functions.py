"""The functions of Open-PSA's expressions, as its standard defines them."""

import math
import operator
from collections.abc import Callable
from functools import reduce
from statistics import NormalDist, fmean

from spansage.engine.text import Text

Function = Callable[..., float]


def _not_negative(*values: float) -> None:
    if min(values) < 0:
        raise ValueError(Text("a rate or a time is negative", "故障率または時間が負の値です"))


def _exponential(rate: float, time: float) -> float:
    """Return 1 − exp(−λt), the probability of failing by a time at a constant rate."""
    _not_negative(rate, time)
    return -math.expm1(-rate * time)


def _glm(on_demand: float, rate: float, repair_rate: float, time: float) -> float:
    """Return the unavailability of a repairable part that may also fail on demand."""
    _not_negative(on_demand, rate, repair_rate, time)
    total = rate + repair_rate
    settled = rate / total if total else 0.0
    return on_demand + (settled - on_demand) * _exponential(total, time)


def _weibull(scale: float, shape: float, shift: float, time: float) -> float:
    """Return 1 − exp(−((t − t₀)/α)^β)."""
    _not_negative(scale, shape, time)
    return -math.expm1(-math.pow(max(time - shift, 0) / scale, shape))


def _periodic_test(rate: float, interval: float, first_test: float, time: float) -> float:
    """Return the unavailability of a part that each test restores at once."""
    _not_negative(interval, first_test)
    since_test = time if time <= first_test else (time - first_test) % interval or interval
    return _exponential(rate, since_test)


def _lognormal_mean(first: float, second: float, level: float | None = None) -> float:
    """The arguments are the mean, error factor and level, or else μ and σ of the logarithm."""
    return math.exp(first + second**2 / 2) if level is None else first


def _chained(operation: Function) -> Function:
    return lambda first, *rest: reduce(operation, rest, first)


_OF_ONE = "acos asin atan cos sin tan cosh sinh tanh exp log10 sqrt ceil floor"
FUNCTIONS: dict[str, Function] = {
    **{name: getattr(math, name) for name in _OF_ONE.split()},
    "log": lambda value: math.log(value),
    "pi": lambda: math.pi,
    "neg": operator.neg,
    "abs": abs,
    "add": _chained(operator.add),
    "sub": _chained(operator.sub),
    "mul": _chained(operator.mul),
    "div": _chained(operator.truediv),
    "min": _chained(min),
    "max": _chained(max),
    "mean": lambda *values: fmean(values),
    "mod": math.fmod,
    "pow": math.pow,
    "not": operator.not_,
    "and": lambda *values: all(values),
    "or": lambda *values: any(values),
    "eq": operator.eq,
    "df": operator.ne,
    "lt": operator.lt,
    "gt": operator.gt,
    "leq": operator.le,
    "geq": operator.ge,
    "exponential": _exponential,
    "GLM": _glm,
    "Weibull": _weibull,
    "periodic-test": _periodic_test,
}
MEANS: dict[str, Function] = {
    "uniform-deviate": lambda low, high: (low + high) / 2,
    "normal-deviate": lambda mean, std: NormalDist(mean, std).mean,
    "lognormal-deviate": _lognormal_mean,
    "gamma-deviate": lambda shape, scale: shape * scale,
    "beta-deviate": lambda alpha, beta: alpha / (alpha + beta),
}
