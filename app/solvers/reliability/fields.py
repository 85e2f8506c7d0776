"""Field types that the reliability studies share."""

import re
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from spansage.engine.errors import error_text
from spansage.engine.reading.numbers import normalise, parse_range
from spansage.engine.text import Text
from spansage.solvers.quantities import Number, Years, in_unit

MAX_AGE = 200
MAX_CARBONATION_RATE = 3.0  # cm per √year; the worst concrete of the thesis has 1.2
RATE_UNIT = "cm/year^0.5"


def _ends(value: Any) -> tuple[float, float]:
    is_pair = isinstance(value, list) and len(value) == 2
    try:
        low, high = parse_range(f"{value[0]} ~ {value[1]}" if is_pair else value, None)
    except ValueError as error:
        raise ValueError(Text("cannot be read: ", "読み取れません：") + error_text(error)) from None
    if not 0.01 <= low <= high <= 20:
        raise ValueError(Text("must lie between 0.01 and 20", "0.01〜20の範囲で指定してください"))
    return low, high


def _without_root_sign(value: Any) -> str:
    return re.sub(r"(?:√|sqrt)\s*\(?(?:years?|yr|年)\)?", "year^0.5", normalise(value))


Age = Annotated[Years, Field(ge=1, le=MAX_AGE)]
BetaLimit = Annotated[Number, Field(ge=0.5, le=6)]
NumberRange = Annotated[
    tuple[float, float], BeforeValidator(_ends, json_schema_input_type=float | str | list[float])
]
CarbonationRate = Annotated[
    float,
    Field(ge=0),
    in_unit(RATE_UNIT, bare=RATE_UNIT),
    BeforeValidator(_without_root_sign, json_schema_input_type=float | str),
]
