"""What the readers of strong-motion formats share: the record, and the lines of its file."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

from spansage.engine.errors import InputError, Place, quote
from spansage.engine.reading.numbers import normalise
from spansage.engine.reading.units import conversion_factor
from spansage.numerics.arrays import Array

_HEADER_LINES = 40
NUMBER = r"[-+]?(?:\d{1,20}(?:\.\d*)?|\.\d+)(?:[eE](?:-\d+|\+?0*\d{1,2}))?"  # never overflows
CUT_SHORT = "the record is truncated, so fetch it again"


@dataclass(frozen=True)
class Record:
    """Each component is in m/s². A file of one component may leave it unnamed."""

    layout: str
    station: str
    time_step: float
    components: Mapping[str, Array]
    vertical: Collection[str] = ()  # the components that the file says are vertical


@dataclass(frozen=True)
class Lines:
    """The lines of a file that are not blank, each with its number."""

    file: str
    lines: list[tuple[int, str]]

    def header(self, pattern: str, name: str) -> tuple[int, re.Match[str]]:
        """The position of the first header line that matches, and the match."""
        for position, (_, line) in enumerate(self.lines[:_HEADER_LINES]):
            if match := re.search(pattern, line, re.IGNORECASE):
                return position, match
        raise InputError(f"the header has no readable {name}; is it truncated?", Place(self.file))

    def optional(self, pattern: str) -> str:
        matches = (re.search(pattern, line) for _, line in self.lines[:_HEADER_LINES])
        return next((match[1] for match in matches if match), "")

    def positive(self, pattern: str, name: str, group: int = 1) -> float:
        position, match = self.header(pattern, name)
        if (value := float(match[group])) <= 0:
            raise self.error(f"the {name} must be above zero", position)
        return value

    def unit(self, pattern: str) -> float:
        """The size of the header's unit in m/s²."""
        position, match = self.header(pattern, "unit")
        try:
            return acceleration_factor(match[1])
        except ValueError as error:
            raise self.error(str(error), position) from None

    def numbers(self, position: int, separator: str) -> list[float]:
        cells = [cell for cell in re.split(separator, self.lines[position][1]) if cell.strip()]
        for cell in cells:
            if not re.fullmatch(NUMBER, cell.strip().replace(",", ".")):
                remedy = f"; {CUT_SHORT}" if position == len(self.lines) - 1 else ""
                raise self.error(f"{quote(cell)} is not a number{remedy}", position)
        return [float(cell.replace(",", ".")) for cell in cells]

    def samples(self, first: int, count: int) -> Array:
        """The `count` numbers from a line on. Fixed columns may leave no space before a minus."""
        lines = range(first, len(self.lines))
        values = [value for line in lines for value in self.numbers(line, r"\s+|(?<=\d)(?=-)")]
        self.check_count(len(values), count)
        return np.array(values)

    def check_count(self, found: int, promised: int) -> None:
        """Refuse a record whose samples do not number what its header says."""
        if found != promised:
            remedy = CUT_SHORT if found < promised else "keep one record to a file"
            cause = f"the header promises {promised:,} samples, but there are {found:,}"
            raise self.error(f"{cause}; {remedy}", -1)

    def error(self, message: str, position: int) -> InputError:
        return InputError(message, Place(self.file, self.lines[position][0]))


def acceleration_factor(unit: str) -> float:
    """What turns `unit` into m/s², however records spell it. Raises ValueError."""
    spelling = re.sub(r"sec", "s", normalise(unit).casefold()).replace("/s/s", "/s^2")
    try:
        return conversion_factor(spelling, "m/s^2")
    except ValueError:
        known = "gal, g, m/s2 or cm/s2"
        raise ValueError(f"{quote(unit)} is not a known unit of acceleration ({known})") from None
