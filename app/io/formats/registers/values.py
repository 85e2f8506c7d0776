"""The cells of a register: classes, marks, dates, positions and the state of repair work."""

import re
from datetime import date
from typing import NamedTuple

from spansage.engine.errors import quote
from spansage.engine.reading.answers import UNKNOWN_WORDS
from spansage.engine.reading.years import parse_year, parse_year_range
from spansage.engine.text import Text
from spansage.io.tables.raw import header_key, without_day

CLASSES = ("I", "II", "III", "IV")
FISCAL_YEAR_STARTS = 4  # April
EARLIEST_YEAR = 1000
ERA = "明治|大正|昭和|平成|令和"
_STAGES = (
    "健全|sound|good",
    "予防保全(?:段階)?|preventive(?:maintenance)?",
    "早期措置(?:段階)?|earlyaction",
    "緊急措置(?:段階)?|(?:emergency|urgent)action",
)
_CLASS_AFFIXES = re.compile(r"^(?:class|判定区分|区分|判定|健全[度性]|ランク)|判定$|[()\[\]:※*]")
# Some prefectures divide a class, as in IIa and II+.
_CLASS_PATTERNS = [
    re.compile(rf"(?:{name.lower()}[abc+]?|0?{number})(?:{stage})?|{stage}")
    for number, (name, stage) in enumerate(zip(CLASSES, _STAGES, strict=True), start=1)
]
SILENT = UNKNOWN_WORDS | {"未定", "未", "未実施", "対象外", "点検対象外", "/", "nan", "null"}
_YES = re.compile(r"[○〇◯●◎⚪⚫✓✔☑■レ]\ufe0f?|1(?:\.0)?|有り?|あり|該当|yes|y|true|x")
_NO = re.compile(
    r"[×✕✖□☐]|0(?:\.0)?|(?:指定|該当|規制)?(?:無し?|なし)|指定外|非該当|no|n|false|none"
)
_DATE = re.compile(
    r"(?P<year>\d{4}|\D{1,6}[\s.]*(?:\d\d?|元))\s*[年./-]\s*(?P<month>\d\d?)"
    r"(?:\s*月|(?=[./-])|$)(?:[\s./-]*(?P<day>\d\d?)日?)?(?:[ T].*)?"
)
_PACKED_DATE = re.compile(r"(?P<year>(?:19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)?")
_WORK_STATES = (  # the first that fits, so that doubtful words claim the least
    ("none", "未着手|未定|未実施|未措置|未対策|未了|^未$|not (?:yet )?started|^none$"),
    ("planned", "予定|計画|planned|scheduled"),
    ("started", "着手|中$|未完|設計|発注|started|progress|under ?way"),
    ("done", "完了|済|^完$|^done$|^completed?$|^repaired$"),
)
_NOT_A_DATE = Text("{text} is not a date", "{text} は日付として読めません")
_IN_FUTURE = Text("{text} is in the future", "{text} は未来の日付です")
_NOT_AN_ANGLE = Text("{text} is not a latitude or longitude", "{text} は緯度・経度として読めません")
_NOT_YES_OR_NO = Text("{text} is neither yes nor no", "{text} は有・無として読めません")


class RecordedDate(NamedTuple):
    """The first day of the period in which a bridge was inspected."""

    start: date
    precision: str  # day, month, year or fiscal_year


def is_silent(text: str) -> bool:
    """Return whether a cell only says that nothing is known."""
    return text.casefold() in SILENT


def class_of(text: str) -> str | None:
    """Return the class that III, 3 or 早期措置段階 means, or None if it is none of the four."""
    text = text.removesuffix(".0")
    if re.search(r"\d[.\s-]+\d|^-\d|[Ii][\s・-]+[IiVv]", text):  # 0.3 is not 03, nor I-II III
        return None
    key = _CLASS_AFFIXES.sub("", header_key(text))
    found = (name for name, p in zip(CLASSES, _CLASS_PATTERNS, strict=True) if p.fullmatch(key))
    return next(found, None)


def worst_numeral(text: str) -> str | None:
    """Return the worst class among other words, as in III→I or III(補修済)."""
    if re.fullmatch(r"[Il][IlV ]+", text):  # I V, or lll, as a scan gives them
        text = text.replace(" ", "").replace("l", "I")
    found = re.findall(r"(?<![A-Za-z])(IV|I{1,3})(?![A-Za-z])", text)
    if not found and re.fullmatch(r"[1-4] ?(?:→ ?[1-4]|\((?:[1-4]|\D+)\))", text):
        # Digits may be of another scale, so they count only where they do not reassure.
        found = [CLASSES[int(digit) - 1] for digit in re.findall("[34]", text)]
    return max(found, key=CLASSES.index, default=None)


def is_marked(text: str) -> bool:
    """Return whether a cell says yes: it holds a mark, or any word but a denial."""
    return not (is_silent(text) or _NO.fullmatch(text.casefold()))


def is_mark(text: str) -> bool:
    """Return whether a cell holds nothing but a mark, such as ○, ● or 1."""
    return bool(_YES.fullmatch(text.casefold()))


def yes_or_no(text: str) -> bool:
    """Return the answer of a cell that must say yes or no. Raises ValueError."""
    if is_mark(text) or not is_marked(text):
        return is_mark(text)
    raise ValueError(_NOT_YES_OR_NO.format(text=quote(text)))


def year_of(text: str) -> int | None:
    """Return the year of a cell, or None for a range or a zero. Raises ValueError."""
    text = text.removesuffix(".0")
    if not text.strip("0") or text == "9999":
        return None
    if parts := _PACKED_DATE.fullmatch(text):
        return int(parts["year"])
    if both := re.fullmatch(r"(.+?)\s*\((.+)\)\s*(?:年度?)?", text):  # 1973(S48), or 1973(推定)
        text = both[1]
    try:
        first = last = parse_year(without_day(text))
    except ValueError:
        first, last = parse_year_range(text, (EARLIEST_YEAR, date.today().year))
    return first if first == last else None


def past_year(text: str) -> int | None:
    """Return a year as `year_of` does, but refuse one that has not begun."""
    if (year := year_of(text)) and year > date.today().year + 1:
        raise ValueError(_IN_FUTURE.format(text=quote(text)))
    return year


def inspection_date(text: str, *, fiscal: bool = False) -> RecordedDate | None:
    """Return the date of 202310, R5.10.3 or 令和5年度. A bare year is a fiscal one if `fiscal`."""
    text, fiscal = text.removesuffix(".0").removeprefix("FY"), fiscal or text.startswith("FY")
    try:
        if parts := _PACKED_DATE.fullmatch(text) or _DATE.fullmatch(text):
            start = date(parse_year(parts["year"]), int(parts["month"]), int(parts["day"] or 1))
            found = RecordedDate(start, "day" if parts["day"] else "month")
        elif (year := year_of(text)) is None:
            return None
        elif fiscal or "年度" in text:
            found = RecordedDate(date(year, FISCAL_YEAR_STARTS, 1), "fiscal_year")
        else:
            found = RecordedDate(date(year, 1, 1), "year")
    except ValueError:
        raise ValueError(_NOT_A_DATE.format(text=quote(text))) from None
    if (found.start - date.today()).days > 1:
        raise ValueError(_IN_FUTURE.format(text=quote(text)))
    return found


def degrees(text: str) -> float:
    """Return the angle of 35.81, N35°48′38″, 北緯35度48分38秒, 35 48 38 or 354838.0."""
    numbers = re.findall(r"\d+(?:\.\d+)?", text.replace(",", ".") if " " not in text else text)
    if len(numbers) == 1 and (
        packed := re.fullmatch(r"(\d{2,3})(\d\d)(\d\d(?:\.\d+)?)", numbers[0])
    ):
        numbers = list(packed.groups())
    parts = [float(number) for number in numbers]
    if not 1 <= len(parts) <= 3 or parts[0] > 180 or max(parts[1:], default=0) > 60:
        raise ValueError(_NOT_AN_ANGLE.format(text=quote(text)))
    sign = -1 if re.search(r"^[-SWsw南西]|[SWsw]$", text) else 1
    return sign * sum(part / 60**n for n, part in enumerate(parts))


def work_status(text: str) -> str | None:
    """Return none, planned, started or done, or None if the words do not say."""
    return next((state for state, words in _WORK_STATES if re.search(words, text.casefold())), None)


def planned_year(text: str) -> int | None:
    """Return the first year that a note on plans names, such as R7~R8, or None."""
    found = re.search(r"(?i)(?:19|20)\d\d|(?:昭和|平成|令和|[shr])[\s.]*(?:\d\d?|元)", text)
    return parse_year(found[0]) if found else None


def is_removal(text: str) -> bool:
    """Return whether a cell says that the bridge has left the register."""
    return is_mark(text) or bool(re.search("削除|廃止|撤去済|removed", text) and "予定" not in text)
