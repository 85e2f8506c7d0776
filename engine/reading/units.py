"""Conversion between the units that engineers write."""

import re
import unicodedata
from functools import cache, lru_cache
from typing import Any

from spansage.engine.errors import quote

_SPELLINGS = {
    "年": "year",
    "years": "year",
    "yr": "year",
    "yrs": "year",
    "ミリ": "mm",
    "センチ": "cm",
    "メートル": "m",
    "トン": "t",
    "秒": "s",
    "ガル": "Gal",
    '"': "in",
    "'": "ft",
    "度": "deg",
    "°": "deg",
    "gal": "Gal",  # pint would read a gallon
    "MM": "mm",
    "CM": "cm",
}
_FACTOR = r"(?:[A-Za-zμ%_]{1,24}(?:\^-?\d(?:\.\d)?)?|1)"
# pint evaluates arithmetic, so it is shown nothing but products of named units.
_PRODUCT = re.compile(rf"{_FACTOR}(?:[*/]{_FACTOR}){{0,5}}")


def convert(value: float, unit: str, target: str) -> float:
    """`value` in `target` units. Raises ValueError, with the cause, if they do not match."""
    # Rounded so that 0.03 cm meets a threshold of 0.3 mm.
    return float(f"{value * conversion_factor(unit, target):.12g}")


@lru_cache(maxsize=1024)
def conversion_factor(unit: str, target: str) -> float:
    source, goal = _spelling(unit), _spelling(target)
    if source in ("g", "G") and goal in ("m/s^2", "cm/s^2", "Gal"):
        source = "standard_gravity"  # not the gram
    if source == goal:
        return 1.0
    import pint  # slow to load, and most files use the expected units

    try:
        if _PRODUCT.fullmatch(source) and _PRODUCT.fullmatch(goal):
            return float(_registry().Quantity(1.0, source).to(goal).magnitude)
    except pint.DimensionalityError:
        raise ValueError(f"the unit {quote(unit)} cannot be converted to {target}") from None
    except (pint.PintError, ValueError, ArithmeticError):
        pass
    raise ValueError(f"the unit {quote(unit)} is not known; give the value in {target}")


def _spelling(unit: str) -> str:
    unit = unicodedata.normalize("NFKC", unit).strip().rstrip(".").replace("**", "^")
    unit = re.sub(r"\s*/\s*", "/", _SPELLINGS.get(unit, unit))
    unit = re.sub(r"[\s·・⋅*]+", "*", unit)
    return re.sub(r"(?<=[A-Za-z])(\d)", r"^\1", unit)


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
