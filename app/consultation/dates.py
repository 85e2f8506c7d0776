"""A date, or only a year: forecasts and case files know no more than that."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

from spansage.engine.reading.answers import Answer
from spansage.storage.days import is_future


@dataclass(frozen=True, order=True)
class PartialDate:
    """A date, or only a year. A year sorts before its days."""

    year: int
    month: int = 0
    day: int = 0

    @classmethod
    def of(cls, day: date | str) -> "PartialDate":
        """Read a date, an ISO date or a year."""
        return cls(*map(int, str(day).split("-")))

    def __str__(self) -> str:
        return "-".join([str(self.year), *(f"{n:02}" for n in (self.month, self.day) if n)])

    def after(self, years: float) -> "PartialDate":
        """Return the date so many whole years later, rounded down so that nothing is due late."""
        day = 28 if (self.month, self.day) == (2, 29) else self.day
        return PartialDate(self.year + math.floor(years), self.month, day)

    def is_before(self, other: "PartialDate") -> bool:
        """Tell whether it is certainly earlier. A year is not before any of its own days."""
        known = 3 if self.day and other.day else 2 if self.month and other.month else 1
        return (self.year, self.month, self.day)[:known] < (other.year, other.month, other.day)[
            :known
        ]


def reliable_date(day: date | str) -> PartialDate | None:
    """Return a stored date or year, unless it is missing or in the future."""
    return PartialDate.of(day) if day and not is_future(day) else None


def latest_of(dates: Iterable[PartialDate | None]) -> PartialDate | None:
    """Return the latest, or None if any is unknown. A bare year may be its last day."""
    listed = list(dates)
    known = [when for when in listed if when]
    if len(known) < len(listed):
        return None
    return max(known, key=lambda when: (when.year, not when.month, when))


def year_inspected(facts: Mapping[str, Answer]) -> PartialDate | None:
    """Return the year of the inspection, as given or from the year built and the age."""
    if "inspection_year" in facts:
        return PartialDate(int(facts["inspection_year"].low))
    if "year_built" in facts and "age" in facts:
        return PartialDate(int(facts["year_built"].low)).after(facts["age"].low)
    return None


def year_built(facts: Mapping[str, Answer], inspected: PartialDate | None) -> PartialDate | None:
    """Return the year built; the earlier one, where the age and the given year disagree."""
    years = [PartialDate(int(facts["year_built"].low))] if "year_built" in facts else []
    if inspected and "age" in facts:
        years.append(PartialDate(inspected.year).after(-facts["age"].high))
    return min(years, default=None)
