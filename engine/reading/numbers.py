"""Numbers as people type them: with units, full-width digits, fractions, bounds or ranges."""

import math
import re
import unicodedata
from typing import NamedTuple

from spansage.engine.errors import quote
from spansage.engine.reading.units import convert
from spansage.engine.text import Text

MAX_VALUE_LENGTH = 200

_NUMBER = r"(?>[-+]?(?:\d[\d,.]*|[.,]\d+)(?:[eE][-+]?\d+)?)"  # atomic: 1e-5 is not a range
_QUANTITY = re.compile(rf"({_NUMBER})\s*(.*)")
_RANGE = re.compile(rf"({_NUMBER})\s*([^\d\s~-]*?)\s*(?:-|~|to|から)\s*({_NUMBER})\s*(.*)")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")
_ABOUT = re.compile(
    r"^(?:約|およそ|概ね|おおむね|推定|[≈≒~]|(?:about|around|approximately|approx|circa|ca|c|est)"
    r"\.?(?![a-z]))\s*|\s*(?:程度|前後|くらい|ぐらい|位|ほど|頃|ごろ|\((?:推定|approx\.?|est\.?)\))$",
    re.IGNORECASE,
)
# The words before and after a number that make it a bound, by (is upper, is strict).
_BOUND_WORDS = {
    (True, False): (
        r"<=|=<|[≤≦⩽]|up to|at most|no more than|max\b\.?|最大",
        r"以下|以内|以前|まで|(?:or|and) (?:less|under|below|earlier|before)|\bmax\.?",
    ),
    (False, False): (
        r">=|=>|[≥≧⩾]|at least|no less than|min\b\.?|since|最小",
        r"以上|以降|以後|(?:or|and) (?:more|over|above|greater|later|after)|[+~]",
    ),
    (True, True): (r"<|less than|under|below|before|pre-?", r"未満|より前"),
    (False, True): (r">|more than|greater than|over|above|after|post-?", r"超過|超え?|より後"),
}
_BOUNDS = {
    kind: re.compile(rf"(?:{before})\s*(.+)|(.+?)\s*(?:{after})", re.IGNORECASE)
    for kind, (before, after) in _BOUND_WORDS.items()
}
_TWO_BOUNDS = re.compile(r"(.+?(?:以上|超え?))[\s,、~]*(.+(?:以下|未満))")
_FRACTION = re.compile(r"(?<![\d.,/])(?:(\d+)[ -])?(\d{1,2})[/⁄]([1-9]\d?)(?![\d.,/])")
_JOINED_FRACTION = re.compile(r"(?<=\d)(?=\d⁄\d(?!\d))")  # normalising turns 1½ into 11⁄2
_IMPERIAL = re.compile(r"""(?<![a-z])(?:in|inch|inches|ft|foot|feet|インチ|["”′'])\.?$""", re.I)
_FEET_AND_INCHES = re.compile(r"""(\d+)\s*(?:['′]|ft)[\s-]*(\d+(?:\.\d+)?)\s*(?:["”]|′′|in\.?)""")
_COUNTERS = ("本", "個", "台", "点")
_PUNCTUATION = str.maketrans({"−": "-", "–": "-", "—": "-", "‐": "-", "〜": "~"})
_REVERSED = Text(
    "the range {text} must run from low to high", "範囲 {text} は小さい値から順に入力してください"
)


class Bound(NamedTuple):
    """One end of a range, such as "<0.2 mm". A strict bound leaves out the value itself."""

    value: str
    is_upper: bool
    is_strict: bool


def normalise(value: object) -> str:
    """Return the text trimmed, with full-width and look-alike characters made ordinary."""
    text = unicodedata.normalize("NFKC", str(value)).translate(_PUNCTUATION)
    return text.replace("\u200b", "").replace("\ufeff", "").strip()


def parse_number(text: str) -> float:
    """Read a number with no unit. "0,3" is 0.3 and "1,200.5" is 1200.5; "1,200" is ambiguous."""
    digits = text
    if grouped := _GROUPED.fullmatch(text):
        if text.count(",") == 1 and not grouped[2]:
            whole, decimal = text.replace(",", ""), text.replace(",", ".")
            message = Text(
                f"{quote(text)} is ambiguous; write {whole} or {decimal}",
                f"{quote(text)} のカンマは桁区切りとも小数点とも読めます。"
                f"{whole} または {decimal} と入力してください",
            )
            raise ValueError(message)
        digits = text.replace(",", "")
    try:
        number = float(digits.replace(",", "."))
    except ValueError:
        raise ValueError(_not_a_number(text)) from None
    if not math.isfinite(number):
        message = Text(
            f"{quote(text)} is not a finite number", f"{quote(text)} は有限の数値ではありません"
        )
        raise ValueError(message)
    return number


def without_about(text: str) -> str:
    """Remove the words that only say that a value is approximate: 約0.3, 1973年頃, ca. 20."""
    return _ABOUT.sub("", text) if len(text) <= MAX_VALUE_LENGTH else text


def find_bounds(text: str) -> list[Bound]:
    """Return the bounds in normalised text: one for "<0.2", two for 0.1以上0.2未満, else none."""
    if len(text) > MAX_VALUE_LENGTH:
        return []
    if both := _TWO_BOUNDS.fullmatch(text):
        return find_bounds(both[1]) + find_bounds(both[2])
    for kind, pattern in _BOUNDS.items():
        if found := pattern.fullmatch(text):
            return [Bound(found[1] or found[2], *kind)]
    return []


def parse_range(
    value: object,
    unit: str | None,
    *,
    bare_unit: str | None = None,
    limits: tuple[float, float] | None = None,
) -> tuple[float, float]:
    """Return the two ends, in `unit`, of "0.2-0.4 mm", "<0.2" or a single value.

    A number without a unit is in `bare_unit`, or else in `unit`. The open end of a bound is taken
    from `limits`; without them, it is refused.
    """
    text = without_about(normalise(value))
    bounds = [bound._replace(value=without_about(bound.value)) for bound in find_bounds(text)]
    if not bounds:
        return _closed_range(text, unit, bare_unit)
    if last := _QUANTITY.fullmatch(_as_decimals(bounds[-1].value, bare_unit or unit)):
        bare_unit = last[2] or bare_unit  # 0.1以上0.2cm未満
    low, high = limits or (-math.inf, math.inf)
    for bound in bounds:
        start, end = _closed_range(bound.value, unit, bare_unit)
        if bound.is_upper:
            high = math.nextafter(end, -math.inf) if bound.is_strict else end
        else:
            low = math.nextafter(start, math.inf) if bound.is_strict else start
    if math.isinf(high - low):
        message = Text(
            f'{quote(text)} is open-ended; give a range such as "1.4-2"',
            f'{quote(text)} には上限または下限がありません。"1.4-2" のように範囲で入力してください',
        )
        raise ValueError(message)
    if low > high and len(bounds) > 1:
        raise ValueError(_REVERSED.format(text=quote(text)))
    return min(low, high), max(low, high)  # a bound beyond the limits stays beyond them


def _closed_range(text: str, unit: str | None, bare_unit: str | None) -> tuple[float, float]:
    if len(text) <= MAX_VALUE_LENGTH:
        decimals = _as_decimals(text, bare_unit or unit)
        if ends := _RANGE.fullmatch(decimals):
            low = _in_unit(ends[1], ends[2] or ends[4] or bare_unit, unit)
            high = _in_unit(ends[3], ends[4] or ends[2] or bare_unit, unit)
            if low > high:
                raise ValueError(_REVERSED.format(text=quote(text)))
            return low, high
        if single := _QUANTITY.fullmatch(decimals):
            number = _in_unit(single[1], single[2] or bare_unit, unit)
            return number, number
    raise ValueError(_not_a_number(text, unit))


def _not_a_number(text: str, unit: str | None = None) -> Text:
    message = Text(f"{quote(text)} is not a number", f"{quote(text)} は数値として読めません")
    return (
        message + Text(f" in {unit}", f"（単位：{'年' if unit == 'year' else unit}）")
        if unit
        else message
    )


def _as_decimals(text: str, bare_unit: str | None) -> str:
    """Rewrite fractions of inches and feet. In any other unit, 1/8 may be a date or two values."""
    if not _IMPERIAL.search(text if not text[-1:].isdigit() else bare_unit or ""):
        return text
    text = _FRACTION.sub(_fraction_as_decimal, _JOINED_FRACTION.sub(" ", text))
    if length := _FEET_AND_INCHES.fullmatch(text):
        return f"{12 * int(length[1]) + float(length[2])} in"
    return text


def _fraction_as_decimal(found: re.Match[str]) -> str:
    return str(int(found[1] or 0) + int(found[2]) / int(found[3]))


def _in_unit(digits: str, written_unit: str | None, unit: str | None) -> float:
    number = parse_number(digits)
    if not written_unit or (unit is None and written_unit in _COUNTERS):
        return number
    if re.match(r"[/⁄]\d|\d+[/⁄]\d", written_unit):
        message = Text(
            'a fraction is read only in inches or feet, as in "1/8 in"',
            '分数は "1/8 in" のように、インチまたはフィートでのみ使えます',
        )
        raise ValueError(message)
    if unit is None:
        message = Text(
            f"takes a plain number, without the unit {quote(written_unit)}",
            f"単位 {quote(written_unit)} を付けず、数値だけを入力してください",
        )
        raise ValueError(message)
    return convert(number, written_unit, unit)
