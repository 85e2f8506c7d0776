"""A table as its file holds it, and the ways to find a column and read it."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

import numpy as np
import polars as pl

from spansage.engine.errors import (
    MAX_FAULTS_SHOWN,
    Fault,
    InputError,
    Place,
    quote,
    raise_faults,
    suggest,
)
from spansage.engine.reading.answers import UNKNOWN_WORDS
from spansage.engine.reading.numbers import normalise, parse_range
from spansage.engine.reading.units import conversion_factor
from spansage.engine.reading.years import parse_year
from spansage.engine.text import Text

REPEAT_MARK = " #"  # the second column headed "width" becomes "width #2"
_POLARS_PATTERN = re.compile(r"^(\*|\^.*\$)$")  # names that polars would take for many columns
_BRACKETED = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]")
_POINT_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?")
_COMMA_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(?![\d,])")
_SPACE_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}( \d{3})+([.,]\d+)?")
_SHEET_DATE = re.compile(r"\d{4}-\d\d-\d\d 00:00:00")
_DAY_OR_MONTH = r"(?:\d{1,2}|[A-Za-z]{3,9})[./, -]+"
_YEAR_LAST = re.compile(rf"(?:{_DAY_OR_MONTH}){{1,2}}(\d{{4}})(?: \d\d?:[\d:]+(?: ?[AP]M)?)?")


def header_key(name: str) -> str:
    """What is left of a header without case, spacing and punctuation."""
    return re.sub(r"[\s_.\-・]+", "", normalise(name).casefold())


def split_unit(header: str) -> tuple[str, str | None]:
    """ "Span (m)" as "Span" and "m"."""
    parts = _BRACKETED.fullmatch(header)
    return (parts[1], parts[2].strip()) if parts else (header, None)


def without_day(text: str) -> str:
    """The year of a date that ends in it, such as 5/14/2023. Any other text is left as it is."""
    date = _YEAR_LAST.fullmatch(text)
    return date[1] if date else text


def _year(text: str) -> int:
    return parse_year(without_day(text))


class Sheet(NamedTuple):
    name: str
    visible: bool


@dataclass(frozen=True)
class RawTable:
    file: str
    frame: pl.DataFrame  # all text, trimmed and NFKC-normalised; an empty cell is null
    rows: np.ndarray  # the line or sheet row of each, as the user sees it
    decimal_mark: str | None = None  # "." or ",", where the file shows which it uses
    broken: Mapping[int, str] = field(default_factory=dict)  # by position: why cells are astray
    reached: float = 1.0  # for a piece of a table, the share of the file read by its end
    sheet: str | None = None  # in a workbook
    # By position and column: why a cell has no value, such as #REF!. `frame` has that text.
    cell_errors: Mapping[tuple[int, str], Text] = field(default_factory=dict)
    notes: tuple[Text, ...] = ()  # what the reader set aside or guessed, said in one piece only
    # By position: something in the row that is in no column, and may be a finding.
    unread: Mapping[int, Text] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def columns(self) -> list[str]:
        return self.frame.columns

    def piece(self, start: int, stop: int) -> "RawTable":
        """These rows, with what is known of each. The notes go with the first piece."""
        inside = range(start, stop)
        errors = self.cell_errors.items()
        return replace(
            self,
            frame=self.frame[start:stop],
            rows=self.rows[start:stop],
            broken={p - start: cause for p, cause in self.broken.items() if p in inside},
            cell_errors={(p - start, column): e for (p, column), e in errors if p in inside},
            unread={p - start: text for p, text in self.unread.items() if p in inside},
            notes=() if start else self.notes,
        )

    def find(self, *names: str) -> str | None:
        """The column under the first of these names, whatever its case, spacing and unit."""
        for name in names:
            key = header_key(name)
            found = [c for c in self.columns if header_key(c) == key] or [
                c for c in self.columns if header_key(split_unit(c)[0]) == key
            ]
            if found:
                found += [c for c in self.columns if c.startswith(found[0] + REPEAT_MARK)]
                if len(found) > 1:
                    both = " and ".join(map(quote, found))
                    raise InputError(f"the columns {both} are alike; keep one", Place(self.file))
                return found[0]
        return None

    def require(self, *names: str) -> str:
        if column := self.find(*names):
            return column
        wanted = " or ".join(map(quote, names))
        raise InputError(
            f"there is no column {wanted}{suggest(names[0], self.columns)}", Place(self.file)
        )

    def fault(self, position: int, column: str, cause: str) -> Fault:
        return Fault(f"column {quote(column)}: {cause}", Place(self.file, int(self.rows[position])))

    def numbers(self, column: str, unit: str | None = None, *, blanks: bool = False) -> np.ndarray:
        """The column as floats. Raises InputError naming each cell that is not one.

        With a `unit`, a unit in a cell or in the header's brackets is converted to it.
        With `blanks`, an empty or "unknown" cell is NaN instead of a fault.
        """
        written = (split_unit(column)[1] or unit) if unit else None
        try:
            factor = conversion_factor(written, unit) if written and unit else 1.0
        except ValueError as error:
            raise InputError(f"column {quote(column)}: {error}", Place(self.file)) from None
        values = self.frame[column].cast(pl.Float64, strict=False).to_numpy(writable=True)
        if self.decimal_mark == ",":
            values[:] = np.nan  # a point may group thousands here
        stated = written or split_unit(column)[1]  # a cell may repeat the header's unit
        return factor * self._fill(column, values, partial(self._number, unit=stated), blanks)

    def years(self, column: str, *, blanks: bool = False) -> np.ndarray:
        """The column as western years, from years, era years or dates."""
        return self._fill(column, np.full(len(self), np.nan), _year, blanks)

    def with_point(self, text: str) -> str:
        """A number with a decimal point, and without marks between its thousands."""
        if _SHEET_DATE.fullmatch(text):
            raise ValueError(
                f"{text[:10]} is a date, not a number; Excel turns a range such as 1-2 into a "
                "date, so write 1~2"
            )
        if _SPACE_GROUPED.fullmatch(text):
            text = text.replace(" ", "")
        if self.decimal_mark == "." and _COMMA_GROUPED.match(text):
            return text.replace(",", "")
        if self.decimal_mark != ",":
            return text
        if grouped := _POINT_GROUPED.fullmatch(text):
            if not grouped[2] and text.count(".") == 1:
                raise ValueError(
                    f"{quote(text)} is ambiguous among decimal commas; "
                    f"write {text.replace('.', '')} or {text.replace('.', ',')}"
                )
            text = text.replace(".", "")
        return text.replace(",", ".")

    def _number(self, text: str, unit: str | None) -> float:
        low, high = parse_range(self.with_point(text), unit)
        if low != high:
            raise ValueError(f"{quote(text)} is a range; give one number")
        return low

    def _fill(
        self, column: str, values: np.ndarray, parse: Callable[[str], float], blanks: bool
    ) -> np.ndarray:
        """Parse the cells whose value is not yet a finite number."""
        faults: list[Fault] = []
        positions = np.flatnonzero(~np.isfinite(values)).tolist()
        for position, text in zip(positions, self.frame[column].gather(positions), strict=True):
            try:
                if cause := self.cell_errors.get((position, column)):
                    raise ValueError(cause.en)
                if text is not None and text.casefold() not in UNKNOWN_WORDS:
                    values[position] = parse(text)
                elif not blanks:
                    raise ValueError("a value is needed here")
            except ValueError as error:
                faults.append(self.fault(position, column, str(error)))
                if len(faults) == MAX_FAULTS_SHOWN:
                    break
        raise_faults(faults)
        return values


def distinct_headers(cells: Iterable[str | None]) -> list[str]:
    """A name for every column, even where its header is empty or repeated."""
    names: dict[str, None] = {}
    for number, cell in enumerate(cells, start=1):
        stem = " ".join(normalise(cell or "").split()) or f"column {number}"
        stem = _POLARS_PATTERN.sub(r"'\g<0>'", stem)
        name, repeat = stem, 1
        while name in names:
            repeat += 1
            name = f"{stem}{REPEAT_MARK}{repeat}"
        names[name] = None
    return list(names)
