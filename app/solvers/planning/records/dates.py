"""Dates of inspections as years, to the month, however the file writes them."""

import re
from collections.abc import Iterable
from typing import Literal

from spansage.engine.errors import quote
from spansage.engine.reading.answers import UNKNOWN_WORDS
from spansage.engine.reading.years import parse_year
from spansage.engine.text import Text

DateOrder = Literal["month_first", "day_first"]

_MONTH = re.compile(r"(?:年度?\s*|[/-]|\.(?=\d+\.))(\d{1,2})")
_CLOCK = re.compile(r"(?i)[ T]\d\d?:[\d:.]+(?: ?[AP]M|Z|[-+]\d\d:?\d\d)?$")
_DIGITS = re.compile(r"((?:18|19|20)\d\d)(\d\d)(?:\d\d)?(?:\.0)?")
_YEAR_LAST = re.compile(r"(\d\d?)([/.-]) ?(?:(\d\d?)\2 ?)?(\d{4})")
_SHORT_YEAR = re.compile(r"\d\d?([/.-])\d\d?\1\d\d?")
_MONTH_NAMES = (
    "january february march april may june july august september october november december"
)
_NUMBER_OF_MONTH = {
    name[:length]: number
    for number, name in enumerate(_MONTH_NAMES.split(), start=1)
    for length in (3, 4, None)
}


def date_in_years(text: str, order: DateOrder = "month_first") -> float | None:
    """Return a year or a date in years, to the month. A year alone stands for its middle."""
    if text.casefold() in UNKNOWN_WORDS:
        return None
    year, month = _year_and_month(_CLOCK.sub("", text), order)
    if month is None:
        return year + 0.5
    if not 1 <= month <= 12:
        raise ValueError(
            Text(
                f"{quote(text)} has no such month; write the year first, as 2019-04-23",
                f"{quote(text)} の月が正しくありません。2019-04-23 のように年から書いてください",
            )
        )
    is_next_calendar_year = "年度" in text and month <= 3
    return year + is_next_calendar_year + (month - 0.5) / 12


def _year_and_month(text: str, order: DateOrder) -> tuple[int, int | None]:
    if digits := _DIGITS.fullmatch(text):
        return int(digits[1]), int(digits[2])
    if date := _YEAR_LAST.fullmatch(text):
        return int(date[4]), int(date[3] if date[3] and order == "day_first" else date[1])
    words, years = re.findall(r"[a-z]+", text.casefold()), re.findall(r"\b\d{4}\b", text)
    named = [_NUMBER_OF_MONTH[word] for word in words if word in _NUMBER_OF_MONTH]
    if len(named) == len(years) == 1:
        return int(years[0]), named[0]
    if named or _SHORT_YEAR.fullmatch(text):
        raise ValueError(
            Text(
                f"{quote(text)} does not show which number is its year; use four digits",
                f"{quote(text)} は、どの数が年か分かりません。年は4桁で書いてください",
            )
        )
    month = _MONTH.search(text)
    return parse_year(text), int(month[1]) if month else None


def infer_order(texts: Iterable[str]) -> tuple[DateOrder, str | None]:
    """Return the order of day and month in a column, and a date that leaves it in doubt, if any.

    One number above 12 decides for the whole column. Without one, dates with points are taken
    day first, as in Europe, and others month first, as in the United States.
    """
    matches = (_YEAR_LAST.fullmatch(_CLOCK.sub("", text)) for text in texts)
    dates = [date for date in matches if date and date[3]]
    day_first = next((date[0] for date in dates if int(date[1]) > 12 >= int(date[3])), None)
    month_first = next((date[0] for date in dates if int(date[3]) > 12 >= int(date[1])), None)
    if day_first and month_first:
        raise ValueError(
            Text(
                f"{quote(day_first)} has its day first, but {quote(month_first)} its month; "
                "write all dates one way, best as 2019-04-23",
                f"{quote(day_first)} は日が先、{quote(month_first)} は月が先です。"
                "日付の書き方を 2019-04-23 などに統一してください",
            )
        )
    if day_first or month_first:
        return "day_first" if day_first else "month_first", None
    doubtful = next((date for date in dates if int(date[1]) != int(date[3])), None)
    if doubtful is None:
        return "month_first", None
    return "day_first" if doubtful[2] == "." else "month_first", doubtful[0]
