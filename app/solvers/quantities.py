"""Field types that all studies share. A quantity is written with its unit, and held in SI."""

import re
from typing import Annotated, Any
from weakref import WeakKeyDictionary

from pydantic import AfterValidator, BeforeValidator, Field

from spansage.engine.errors import error_text, quote
from spansage.engine.reading.numbers import normalise, parse_range
from spansage.engine.text import Text

_FRACTION = re.compile(r"(\d{1,9}) ?/ ?([1-9]\d{0,11})")
_NEEDS_UNIT = Text('needs a unit, as in "{example}"', '単位が必要です（例："{example}"）')
_NOT_A_RATIO = Text(
    "{value} is not a share, such as 0.05, 5% or 1/20",
    "{value} は割合ではありません（例：0.05、5%、1/20）",
)
_NOT_ONE_VALUE = Text(
    "takes one value, not the range {value}", "範囲 {value} ではなく、1つの値を指定してください"
)
_OUT_OF_RANGE = Text(
    "is {value:.4g} {unit}, and must lie from {low:g} to {high:g} {unit}; check its unit",
    "{value:.4g} {unit} は、{low:g}〜{high:g} {unit} の範囲外です。単位を確認してください",
)
_NEGATIVE = Text(
    "cannot be negative: it is the size of the scatter, or 0 for none",
    "ばらつきの大きさなので、負の値にはできません。ばらつきがなければ0としてください",
)

# Studies hold quantities in SI. Messages and forms suggest the unit that engineers write.
_USUAL_UNITS = {
    "m^2": "cm2",
    "Pa": "MPa",
    "N": "kN",
    "N/m": "kN/m",
    "N*m": "kN·m",
    "N*m^2": "kN·m2",
    "N*m/rad": "kN·m/rad",
    "N/m^2": "kN/m2",
    "N/m^3": "kN/m3",
    "m/s^2": "gal",
}
# For each function that `in_unit` made: its usual unit, and whether a number needs one.
UNITS: WeakKeyDictionary[Any, tuple[str | None, bool]] = WeakKeyDictionary()


def in_unit(unit: str | None, *, bare: str | None = None) -> BeforeValidator:
    """Return a validator that converts to `unit`. A plain number is in `bare`, or is refused."""
    usual = _USUAL_UNITS.get(unit or "", unit)

    def read(value: Any) -> float:
        text = normalise(value)
        if unit == "1" and (fraction := _FRACTION.fullmatch(text)):
            return int(fraction[1]) / int(fraction[2])
        if unit and text[-1:].isdigit() and not any(c.isalpha() and c not in "eE" for c in text):
            if bare is None and text != "0":
                raise ValueError(_NEEDS_UNIT.format(example=f"{text} {usual}"))
            text = text if bare == unit else f"{text} {bare or unit}"
        try:
            low, high = parse_range(text, unit)
        except ValueError as error:
            cause = _NOT_A_RATIO.format(value=quote(value)) if unit == "1" else error_text(error)
            raise ValueError(Text("cannot be read: ", "読み取れません：") + cause) from None
        if low != high:
            raise ValueError(_NOT_ONE_VALUE.format(value=quote(value)))
        return low

    UNITS[read] = bare or usual, bool(unit and not bare)
    return BeforeValidator(read, json_schema_input_type=float | str)


def within(low: float, high: float, unit: str, size: float) -> AfterValidator:
    """Return a validator of limits that are given in `unit`. One `unit` equals `size` in SI."""

    def check(value: float) -> float:
        if not low <= value / size <= high:
            raise ValueError(
                _OUT_OF_RANGE.format(value=value / size, unit=unit, low=low, high=high)
            )
        return value

    return AfterValidator(check)


def _not_negative(value: float) -> float:
    if value < 0:
        raise ValueError(_NEGATIVE)
    return value


not_negative = AfterValidator(_not_negative)

# One entry may be written without the brackets of a list.
OneOrMany = BeforeValidator(lambda value: value if isinstance(value, list) else [value])
Name = Annotated[str, BeforeValidator(normalise), Field(min_length=1, max_length=60)]
Labels = Annotated[list[str], OneOrMany]

Number = Annotated[float, in_unit(None)]
Years = Annotated[float, in_unit("year", bare="year")]
Seconds = Annotated[float, in_unit("s", bare="s")]
Frequency = Annotated[float, in_unit("Hz", bare="Hz")]
Ratio = Annotated[float, in_unit("1", bare="1")]  # 0.05, "5%" or "1/20"
Fraction = Annotated[Ratio, Field(ge=0, le=1)]  # of a whole, or a probability
Angle = Annotated[float, in_unit("rad", bare="deg")]
Length = Annotated[float, in_unit("m")]
Area = Annotated[float, in_unit("m^2")]
Force = Annotated[float, in_unit("N")]
Moment = Annotated[float, in_unit("N*m")]
Stress = Annotated[float, in_unit("Pa")]
Rigidity = Annotated[float, in_unit("N*m^2")]
Spring = Annotated[float, in_unit("N/m")]
RotationalSpring = Annotated[float, in_unit("N*m/rad")]
Speed = Annotated[float, in_unit("m/s")]
Acceleration = Annotated[float, in_unit("m/s^2")]
