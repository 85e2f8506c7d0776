"""The dates that a record may have."""

from datetime import date, datetime, timedelta

from spansage.engine.errors import InputError

MIN_YEAR = 1900
TIME_ZONE_ALLOWANCE = timedelta(days=1)  # the user's day may be ahead of the server's


def latest_day() -> date:
    """Return the latest date that is not in the future."""
    return date.today() + TIME_ZONE_ALLOWANCE


def is_future(day: date | str) -> bool:
    """Tell whether a date, or a bare year, has not yet begun."""
    return str(day) > str(latest_day())


def check_day(day: date, what: str) -> None:
    """Raise InputError unless `what` can have happened on that day."""
    if day.year < MIN_YEAR:
        raise InputError(f"the date of {what} must lie between {MIN_YEAR} and today")
    if is_future(day):
        raise InputError(f"the date of {what}, {day}, is in the future; today is {date.today()}")


def local_day(timestamp: str) -> date:
    """Return the day of a stored time, in the server's time zone."""
    return datetime.fromisoformat(timestamp).astimezone().date()
