"""The dates that a record may have."""

from datetime import date, datetime, timedelta

from spansage.engine.errors import InputError
from spansage.engine.text import Text

MIN_YEAR = 1900
TIME_ZONE_ALLOWANCE = timedelta(days=1)  # the user's day may be ahead of the server's

INSPECTION = Text("the inspection", "点検")
TEST = Text("the test", "試験")
_TOO_EARLY = Text(
    "the date of {what} must lie between {year} and today",
    "{what}の日付は、{year}年から今日までの範囲で入力してください",
)
_IN_FUTURE = Text(
    "the date of {what}, {day}, is in the future; today is {today}",
    "{what}の日付 {day} は未来の日付です（今日は {today}）",
)


def latest_day() -> date:
    """Return the latest date that is not in the future."""
    return date.today() + TIME_ZONE_ALLOWANCE


def is_future(day: date | str) -> bool:
    """Tell whether a date, or a bare year, has not yet begun."""
    return str(day) > str(latest_day())


def check_day(day: date, what: Text) -> None:
    """Raise InputError unless `what` can have happened on that day."""
    if day.year < MIN_YEAR:
        raise InputError(_TOO_EARLY.format(what=what, year=MIN_YEAR))
    if is_future(day):
        raise InputError(_IN_FUTURE.format(what=what, day=day, today=date.today()))


def local_day(timestamp: str) -> date:
    """Return the day of a stored time, in the server's time zone."""
    return datetime.fromisoformat(timestamp).astimezone().date()
