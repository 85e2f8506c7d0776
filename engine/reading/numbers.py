"""Numbers as people type them: with units, full-width digits, decimal commas, or as a range."""

import math
import re
import unicodedata

from spansage.engine.errors import quote
from spansage.engine.reading.units import convert

LONGEST_VALUE = 200

_NUMBER = r"(?>[-+]?(?:\d[\d,.]*|[.,]\d+)(?:[eE][-+]?\d+)?)"  # atomic: 1e-5 is not a range
_QUANTITY = re.compile(rf"({_NUMBER})\s*(.*)")
_RANGE = re.compile(rf"({_NUMBER})\s*([^\d\s~-]*?)\s*(?:-|~|to|から)\s*({_NUMBER})\s*(.*)")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")
_OPEN_ENDED = re.compile(r"^[<>≤≥≦≧]|(以上|以下|未満|超)$")
_COUNTERS = ("本", "個", "台", "点")
_PUNCTUATION = str.maketrans({"−": "-", "–": "-", "—": "-", "‐": "-", "〜": "~"})


def normalise(value: object) -> str:
    """Trimmed text with full-width and look-alike characters made ordinary."""
    text = unicodedata.normalize("NFKC", str(value)).translate(_PUNCTUATION)
    return text.replace("\u200b", "").replace("\ufeff", "").strip()


def parse_number(text: str) -> float:
    """A bare number. "0,3" is 0.3 and "1,200.5" is 1200.5, but "1,200" could be either kind."""
    digits = text
    if grouped := _GROUPED.fullmatch(text):
        if text.count(",") == 1 and not grouped[2]:
            whole, decimal = text.replace(",", ""), text.replace(",", ".")
            raise ValueError(f"{quote(text)} is ambiguous; write {whole} or {decimal}")
        digits = text.replace(",", "")
    try:
        number = float(digits.replace(",", "."))
    except ValueError:
        raise ValueError(f"{quote(text)} is not a number") from None
    if not math.isfinite(number):
        raise ValueError(f"{quote(text)} is not a finite number")
    return number


def parse_range(value: object, unit: str | None) -> tuple[float, float]:
    """The two ends, in `unit`, of "0.2-0.4 mm" or of a single value. A bare number is in `unit`."""
    text = normalise(value)
    if _OPEN_ENDED.search(text):
        raise ValueError(f'{quote(text)} is open-ended; give a range such as "1.4-2"')
    if len(text) <= LONGEST_VALUE:
        if ends := _RANGE.fullmatch(text):
            low = _in_unit(ends[1], ends[2] or ends[4], unit)
            high = _in_unit(ends[3], ends[4] or ends[2], unit)
            if low > high:
                raise ValueError(f"the range {quote(text)} must run from low to high")
            return low, high
        if single := _QUANTITY.fullmatch(text):
            number = _in_unit(single[1], single[2], unit)
            return number, number
    raise ValueError(f"{quote(text)} is not a number" + (f" in {unit}" if unit else ""))


def _in_unit(digits: str, written_unit: str, unit: str | None) -> float:
    number = parse_number(digits)
    if not written_unit or (unit is None and written_unit in _COUNTERS):
        return number
    if unit is None:
        raise ValueError(f"takes a plain number, without the unit {quote(written_unit)}")
    return convert(number, written_unit, unit)
