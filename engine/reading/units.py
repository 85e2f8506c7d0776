"""Conversion between the units that engineers write."""

import math
import re
import unicodedata
from functools import cache, lru_cache
from typing import Any

from spansage.engine.errors import quote
from spansage.engine.text import Text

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
    "”": "in",
    "′′": "in",
    "′": "ft",
    "インチ": "in",
    "フィート": "ft",
    "ミリメートル": "mm",
    "センチメートル": "cm",
    "ヘルツ": "Hz",
    "回/分": "1/min",
    "回/秒": "Hz",
    "r/min": "rpm",
}
# Names that pint lacks, or takes for something else: gal for a gallon, mt for a millitonne,
# mil for an angle, and Nm for a yarn count.
_NAMES = {
    **dict.fromkeys(("gal", "GAL"), "Gal"),
    **dict.fromkeys(("mt", "MT"), "t"),
    **dict.fromkeys(("mil", "mils"), "thou"),
    **dict.fromkeys(("Mpa", "MPA", "mpa"), "MPa"),
    **dict.fromkeys(("hz", "HZ"), "Hz"),
    **{"MM": "mm", "CM": "cm", "IN": "in", "FT": "ft", "KN": "kN", "RPM": "rpm"},
    **{"rev": "revolution", "cpm": "rpm", "Nm": "N*m", "kNm": "kN*m"},
}
_NAME = re.compile(r"[A-Za-z_]+")
_NAMED_TON = re.compile(r"\b(metric|short|long|us|uk|imperial)[ -]tons?\b", re.IGNORECASE)
_TONS = {"us": "short", "uk": "long", "imperial": "long"}
_AMBIGUOUS = {
    r"(?i:(?:k|kilo)?tons?)": Text(
        "t (1,000 kg), short_ton (US, 907 kg) or long_ton (UK, 1,016 kg); "
        "for a force, tf, short_ton_force or long_ton_force",
        "t（1,000 kg）、short_ton（米国、907 kg）、long_ton（英国、1,016 kg）、"
        "力であれば tf、short_ton_force、long_ton_force のいずれか",
    ),
    r"(?i:tonf|tons?_force|force_tons?)": Text(
        "tf (metric), short_ton_force or long_ton_force",
        "tf（メートル法）、short_ton_force、long_ton_force のいずれか",
    ),
    r"Mt|mts": Text("t for tonnes, or m for metres", "トンは t、メートルは m"),
    r"Mm": Text("mm or m", "mm または m"),
    r"mPa": Text("MPa or Pa", "MPa または Pa"),
    r"mN": Text("MN or N", "MN または N"),
}
_FACTOR = r"(?:[A-Za-zμ%_]{1,24}(?:\^-?\d(?:\.\d)?)?|1)"
# pint evaluates arithmetic, so it is shown nothing but products of named units.
_PRODUCT = re.compile(rf"{_FACTOR}(?:[*/]{_FACTOR}){{0,5}}")


def convert(value: float, unit: str, target: str) -> float:
    """Convert `value` from `unit` to `target`. Raises ValueError if the units do not match."""
    # Rounded so that 0.03 cm meets a threshold of 0.3 mm.
    return float(f"{value * conversion_factor(unit, target):.12g}")


@lru_cache(maxsize=1024)
def conversion_factor(unit: str, target: str) -> float:
    """Return what a value in `unit` is multiplied by to give it in `target`."""
    source, goal = _spelling(unit), _spelling(target)
    if source in ("g", "G") and goal in ("m/s^2", "cm/s^2", "mm/s^2", "ft/s^2", "in/s^2", "Gal"):
        source = "standard_gravity"  # not the gram
    if source == goal:
        return 1.0
    _refuse_ambiguous(unit, source)
    _refuse_ambiguous(target, goal)
    import pint  # slow to load, and most files use the expected units

    try:
        if _PRODUCT.fullmatch(source) and _PRODUCT.fullmatch(goal):
            return _factor(source, goal)
    except pint.DimensionalityError:
        message = Text(
            f"the unit {quote(unit)} cannot be converted to {target}",
            f"単位 {quote(unit)} は {target} に換算できません",
        )
        if _is_weight(source, goal):
            message += Text("; a force is written kgf, tf or lbf", "。力の単位は kgf、tf、lbf です")
        raise ValueError(message) from None
    except (pint.PintError, ValueError, ArithmeticError):
        pass
    message = Text(
        f"the unit {quote(unit)} is not known; give the value in {target}",
        f"単位 {quote(unit)} は認識できません。{target} の値で入力してください",
    )
    raise ValueError(message)


def _refuse_ambiguous(unit: str, spelling: str) -> None:
    for pattern, choices in _AMBIGUOUS.items():
        if any(re.fullmatch(pattern, name) for name in _NAME.findall(spelling)):
            message = Text(
                f"the unit {quote(unit)} is ambiguous; write {choices}",
                f"単位 {quote(unit)} は複数の意味に読めます。{choices.ja} と入力してください",
            )
            raise ValueError(message)


def _factor(source: str, goal: str) -> float:
    import pint

    quantity = _registry().Quantity
    factor = float(quantity(1.0, source).to(goal).magnitude)
    # pint takes a radian for the number 1, so it finds 2π Hz in one turn a second.
    angles = _angle_power(goal) - _angle_power(source)
    has_offset = quantity(0.0, source).to(goal).magnitude != 0  # decibels, degrees Celsius
    if has_offset or (angles and "%" in (source, goal)):
        raise pint.DimensionalityError(source, goal)
    return factor * math.tau**angles if quantity(1.0, goal).check("1/[time]") else factor


def _angle_power(unit: str) -> float:
    root_units = dict(_registry().Quantity(1.0, unit).to_root_units().unit_items())
    return float(root_units.get("radian", 0))


def _is_weight(source: str, goal: str) -> bool:
    """Say whether a mass is written where a force is meant, as in kg/cm2."""
    quantity = _registry().Quantity
    ratio = quantity(1.0, goal).dimensionality / quantity(1.0, source).dimensionality
    return bool(ratio == quantity(1.0, "m/s^2").dimensionality)


def _spelling(unit: str) -> str:
    unit = unicodedata.normalize("NFKC", unit).strip().rstrip(".").replace("**", "^")
    unit = re.sub(r"\s*/\s*", "/", _SPELLINGS.get(unit, unit))
    unit = _NAMED_TON.sub(lambda ton: f"{_TONS.get(ton[1].lower(), ton[1].lower())}_ton", unit)
    unit = _NAME.sub(lambda name: _NAMES.get(name[0], name[0]), re.sub("^/", "1/", unit))
    unit = re.sub(r"[\s·・⋅*]+", "*", unit)
    return re.sub(r"(?<=[A-Za-z])(\d)", r"^\1", unit)


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
