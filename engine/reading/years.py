"""Calendar years, western or by Japanese era: 1928, 昭和3年, S3, H16, 令和元年."""

import re
from datetime import date

from spansage.engine.errors import quote
from spansage.engine.reading.numbers import Bound, find_bounds, normalise, without_about
from spansage.engine.text import Text

# The spellings of each era, its first year, and how many years it had.
_ERAS = (
    (("明治", "明", "meiji", "m"), 1868, 45),
    (("大正", "大", "taisho", "t"), 1912, 15),
    (("昭和", "昭", "showa", "s"), 1926, 64),
    (("平成", "平", "heisei", "h"), 1989, 31),
    (("令和", "令", "reiwa", "r"), 2019, 99),
)
_BY_SPELLING = {name: (first, length) for names, first, length in _ERAS for name in names}
_KANJI_DIGITS = "〇一二三四五六七八九"
_REST_OF_DATE = r"\s*(?:年度?(?:\s*\d{1,2}月(?:\s*\d{1,2}日)?)?|(?:[./-]\d{1,2}){1,2})?"
_ERA_YEAR = re.compile(
    rf"({'|'.join(_BY_SPELLING)})[\s.]*(\d{{1,2}}|元|[{_KANJI_DIGITS}十]{{1,3}}){_REST_OF_DATE}"
)
_WESTERN_YEAR = re.compile(rf"(\d{{4}}){_REST_OF_DATE}(?:[ t]\d\d?:[\d:]+)?")
_DECADE = re.compile(r"(.*[0十])(?:年代|'?s)")


def parse_year(value: object) -> int:
    """Return the western year of a year or a date."""
    text = without_about(normalise(value)).lower()
    if western := _WESTERN_YEAR.fullmatch(text):
        return int(western[1])
    if not (era := _ERA_YEAR.fullmatch(text)):
        message = Text(
            f"{quote(value)} is not a year; write it as 1928, 昭和3年 or S3",
            f"{quote(value)} は年として読めません。1928、昭和3年、S3 のように入力してください",
        )
        raise ValueError(message)
    first, length = _BY_SPELLING[era[1]]
    year = _numeral_value(era[2])
    if not 1 <= year <= length:
        message = Text(
            f"{quote(value)} does not exist; that era has years 1 to {length}",
            f"{quote(value)} という年はありません。この元号は{length}年までです",
        )
        raise ValueError(message)
    return first + year - 1


def parse_year_range(value: object, limits: tuple[float, float] | None = None) -> tuple[int, int]:
    """Return one year twice, or the ends of "1955-1960", "S30~S35", 昭和40年代 or 1973年以前.

    The open end of a bound is taken from `limits`, but is never in the future.
    """
    text = without_about(normalise(value))
    if limits and len(bounds := find_bounds(text)) == 1:
        return _open_range(bounds[0], int(limits[0]), int(limits[1]))
    if decade := _DECADE.fullmatch(text):
        return parse_year(decade[1]), parse_year(decade[1]) + 9
    ends = re.fullmatch(r"(.{2,12}?)\s*[-~]\s*(\d{4}年?|\D.{1,12})", text)
    first, last = (parse_year(end) for end in (ends.groups() if ends else (value, value)))
    if first > last:
        message = Text(
            f"the range {quote(value)} must run from early to late",
            f"範囲 {quote(value)} は古い年から順に入力してください",
        )
        raise ValueError(message)
    return first, last


def _open_range(bound: Bound, earliest: int, latest: int) -> tuple[int, int]:
    if bound.is_upper:
        last = parse_year(bound.value) - bound.is_strict
        return min(earliest, last), last
    first = parse_year(bound.value) + bound.is_strict
    return first, max(first, min(latest, date.today().year))


def _numeral_value(numeral: str) -> int:
    digits = numeral.translate(str.maketrans(_KANJI_DIGITS + "元", "01234567891"))
    if "十" not in digits:
        return int(digits)
    tens, _, ones = digits.partition("十")
    return 10 * int(tens or 1) + int(ones.replace("十", "") or 0)
