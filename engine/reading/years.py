"""Calendar years, western or by Japanese era: 1928, 昭和3年, S3, H16, 令和元年."""

import re

from spansage.engine.errors import quote
from spansage.engine.reading.numbers import normalise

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


def parse_year(value: object) -> int:
    text = normalise(value).lower()
    if western := _WESTERN_YEAR.fullmatch(text):
        return int(western[1])
    if not (era := _ERA_YEAR.fullmatch(text)):
        raise ValueError(f"{quote(value)} is not a year; write it as 1928, 昭和3年 or S3")
    first, length = _BY_SPELLING[era[1]]
    year = _count(era[2])
    if not 1 <= year <= length:
        raise ValueError(f"{quote(value)} does not exist; that era has years 1 to {length}")
    return first + year - 1


def parse_year_range(value: object) -> tuple[int, int]:
    """One year twice, or the ends of "1955-1960" or "S30~S35"."""
    ends = re.fullmatch(r"(.{2,12}?)\s*[-~]\s*(\d{4}年?|\D.{1,12})", normalise(value))
    first, last = (parse_year(end) for end in (ends.groups() if ends else (value, value)))
    if first > last:
        raise ValueError(f"the range {quote(value)} must run from early to late")
    return first, last


def _count(numeral: str) -> int:
    digits = numeral.translate(str.maketrans(_KANJI_DIGITS + "元", "01234567891"))
    if "十" not in digits:
        return int(digits)
    tens, _, ones = digits.partition("十")
    return 10 * int(tens or 1) + int(ones.replace("十", "") or 0)
