"""A number as text, with what its number format adds: a date, a percentage, a unit or zeros."""

import operator
import re
from collections.abc import Callable, Mapping
from datetime import datetime, timedelta
from functools import lru_cache, partial

from spansage.engine.reading.numbers import normalise
from spansage.io.tables import units

# Built-in formats are saved by number alone. 27 to 58 are East Asian, and 59 to 81 Thai.
_DATES = (*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59), *range(71, 82))
_BUILT_IN = dict.fromkeys((9, 10, 67, 68), "0%") | dict.fromkeys(_DATES, "yyyy-mm-dd")
_TOKEN = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|General|G/標準|[eE][-+]|.', re.I | re.S)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)\s*(-?\d+(?:\.\d+)?)\]")
_COMPARISONS = {
    **{"<": operator.lt, "<=": operator.le, "=": operator.eq},
    **{">": operator.gt, ">=": operator.ge, "<>": operator.ne},
}
_DATE_CODE = re.compile(r"[ymdhsger]|\[(h+|m+|s+)\]", re.I)
# Signs, money and counters say nothing that changes a number.
_ORNAMENT = re.compile(
    r"[-+()△▲$¥€£\\ ]*"
    r"(円|本|個|台|台/日|点|人|件|回|橋|基|箇所|径間|車線|年|年度|歳|years?|yrs?)?[-) ]*"
)

NumberFormatter = Callable[[float], str]


def format_code(number: int, custom: Mapping[int, str]) -> str:
    """Return the code of a workbook's own format, or of the built-in one with this number."""
    code = custom.get(number) or "General"
    return _BUILT_IN.get(number, code) if code == "General" else code


def plain(number: float) -> str:
    """Write a number to the 15 digits that a spreadsheet keeps."""
    return f"{number:.0f}" if 1e15 <= abs(number) < 1e21 else f"{number:.15g}"


@lru_cache(maxsize=1024)
def number_formatter(code: str, from_1904: bool = False) -> NumberFormatter:
    """Return a function that writes a number in this format. Unlike Excel, it never rounds."""
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    formatters = [_section(tokens, from_1904) for tokens in sections[:3]]
    conditions = [_CONDITION.search("".join(tokens)) for tokens in sections[:3]]
    if not any(conditions) or len(formatters) == 1:
        return formatters[0]  # the others only mark a negative number or a zero

    def by_condition(number: float) -> str:
        for show, condition in zip(formatters, conditions, strict=True):
            if not condition or _COMPARISONS[condition[1]](number, float(condition[2])):
                return show(number)
        return plain(number)

    return by_condition


def _section(tokens: list[str], from_1904: bool) -> NumberFormatter:
    bare = "".join(token for token in tokens if len(token) == 1)
    digits = [n for n, t in enumerate(tokens) if t.lower() in ("0", "#", "?", "general", "g/標準")]
    if any(map(_DATE_CODE.fullmatch, tokens)) and (not digits or "s.0" in bare.lower()):
        return partial(_date, from_1904)
    if not digits:
        return plain
    before, inner, after = (
        tokens[: digits[0]],
        tokens[digits[0] : digits[-1] + 1],
        tokens[digits[-1] + 1 :],
    )
    if "%" in bare:
        return lambda number: f"{100 * number:.12g}%"
    prefix, suffix = _literal(before), _literal(after)
    if units.is_unit(prefix) and not suffix and len(prefix) > 1:
        prefix, suffix = "", prefix
    scale = 1.0
    if units.may_be_unit(suffix):
        scale = 1000.0 ** after.count(",")  # 12000 in the format 0,"kN" is 12 kN
        suffix = units.symbol(suffix)
        suffix = suffix if suffix == "%" else f" {suffix}"
        prefix = re.sub(r"^\w+ ?[=:]$", "", prefix)  # L=12.5m
    pattern = list(map(_shown, inner))
    is_padded = inner.count("0") > 1 and not set(inner) & {".", ",", "#", "?", "E+", "E-"}
    body = partial(_padded, pattern) if is_padded else plain
    if not (prefix or suffix):
        return body
    return lambda number: f"{prefix}{body(number / scale)}{suffix}"


def _literal(tokens: list[str]) -> str:
    """The text that these tokens show, unless it is only an ornament."""
    text = normalise("".join(map(_shown, tokens)))
    return "" if _ORNAMENT.fullmatch(text) else text


def _shown(token: str) -> str:
    if len(token) == 1:
        return "" if token in ",.@" else token
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    return {'"': token[1:-1], "\\": token[1:]}.get(token[0], "")


def _padded(pattern: list[str], number: float) -> str:
    """Pad a number with zeros: 12 in the pattern 00-00 is 00-12."""
    if number < 0 or not number.is_integer():
        return plain(number)
    digits = list(plain(number).zfill(pattern.count("0")))
    filled = [digits.pop() if part == "0" else part for part in reversed(pattern)]
    return "".join(digits + filled[::-1])


def _date(from_1904: bool, days: float) -> str:
    # Excel counts a 29 February 1900 that never was.
    start = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 31 if 0 <= days < 60 else 30)
    try:
        moment = start + timedelta(milliseconds=round(days * 86_400_000))
    except (OverflowError, ValueError):
        return plain(days)
    return moment.isoformat(" ", "milliseconds" if moment.microsecond else "seconds")
