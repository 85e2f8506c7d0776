"""A table as its file holds it, and the ways to find a column and read it."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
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
    error_text,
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

_AND = Text(" and ", " と ")
_ALIKE = Text(
    "the columns {columns} are alike; keep one", "列 {columns} が重複しています。1つにしてください"
)
_NO_COLUMN = Text("there is no column {names}", "列 {names} がありません")
_DATE = Text(
    "{date} is a date, not a number; Excel turns a range such as 1-2 into a date, so write 1~2",
    "{date} は数値ではなく日付です。Excelは 1-2 のような範囲を日付に変えるため、"
    "1~2 と入力してください",
)
_AMBIGUOUS = Text(
    "{text} is ambiguous among decimal commas; write {whole} or {decimal}",
    "小数点がカンマの表では {text} の意味が定まりません。{whole} か {decimal} と入力してください",
)
_RANGE = Text("{text} is a range; give one number", "{text} は範囲です。数値を1つ入力してください")


def header_key(name: str) -> str:
    """Return a header without its case, spacing and punctuation, for comparison."""
    return re.sub(r"[\s_.\-・]+", "", normalise(name).casefold())


def split_unit(header: str) -> tuple[str, str | None]:
    """Split a header such as "Span (m)" into "Span" and "m"."""
    parts = _BRACKETED.fullmatch(header)
    return (parts[1], parts[2].strip()) if parts else (header, None)


def without_day(text: str) -> str:
    """Return the year of a date such as 5/14/2023. Any other text is returned unchanged."""
    date = _YEAR_LAST.fullmatch(text)
    return date[1] if date else text


def _year(text: str) -> int:
    return parse_year(without_day(text))


def quote_all(names: Iterable[str], joint: Text = _AND) -> Text:
    """Return the names in quotes, joined by "and" or another word."""
    quoted = [quote(name) for name in names]
    return Text(joint.en.join(quoted), joint.ja.join(quoted))


def in_column(column: str, cause: Text) -> Text:
    """Return a cause with the name of its column in front."""
    return Text(f"column {quote(column)}: {cause}", f"列 {quote(column)}：{cause['ja']}")


class Sheet(NamedTuple):
    """A sheet of a workbook."""

    name: str
    visible: bool


@dataclass(frozen=True)
class RawTable:
    """The cells of a table as text, with the row number of each in the file."""

    file: str
    frame: pl.DataFrame  # all text, trimmed and NFKC-normalised; an empty cell is null
    rows: np.ndarray  # the line or sheet row of each, as the user sees it
    decimal_mark: str | None = None  # "." or ",", where the file shows which it uses
    broken: Mapping[int, Text] = field(default_factory=dict)  # by position: why cells are shifted
    reached: float = 1.0  # for a piece of a table, the fraction of the file read by its end
    sheet: str | None = None  # in a workbook
    # By position and column: why a cell has no value, such as #REF!. `frame` has that text.
    cell_errors: Mapping[tuple[int, str], Text] = field(default_factory=dict)
    notes: tuple[Text, ...] = ()  # what the reader skipped or guessed; in the first piece only
    # By position: something in the row that is in no column, and may be a finding.
    unread: Mapping[int, Text] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def columns(self) -> list[str]:
        """The column names."""
        return self.frame.columns

    def take(self, positions: Sequence[int]) -> "RawTable":
        """Return the table with only these rows, which must be in order."""
        if len(positions) == len(self):
            return self
        moved = {old: new for new, old in enumerate(positions)}
        return replace(
            self,
            frame=self.frame[list(positions)],
            rows=self.rows[list(positions)],
            broken={moved[p]: cause for p, cause in self.broken.items() if p in moved},
            cell_errors={(moved[p], c): e for (p, c), e in self.cell_errors.items() if p in moved},
            unread={moved[p]: text for p, text in self.unread.items() if p in moved},
        )

    def find(self, *names: str) -> str | None:
        """Return the column with the first of these names, ignoring case, spacing and unit."""
        for name in names:
            key = header_key(name)
            found = [c for c in self.columns if header_key(c) == key] or [
                c for c in self.columns if header_key(split_unit(c)[0]) == key
            ]
            if found:
                found += [c for c in self.columns if c.startswith(found[0] + REPEAT_MARK)]
                if len(found) > 1:
                    raise InputError(_ALIKE.format(columns=quote_all(found)), Place(self.file))
                return found[0]
        return None

    def require(self, *names: str) -> str:
        """Return the column as `find` does, or raise InputError if there is none."""
        if column := self.find(*names):
            return column
        missing = _NO_COLUMN.format(names=quote_all(names, Text(" or ", " または ")))
        raise InputError(missing + suggest(names[0], self.columns), Place(self.file))

    def fault(self, position: int, column: str, cause: Text) -> Fault:
        """Return a fault that names the file, row and column of a cell."""
        return Fault(in_column(column, cause), Place(self.file, int(self.rows[position])))

    def numbers(self, column: str, unit: str | None = None, *, blanks: bool = False) -> np.ndarray:
        """Return the column as floats. Raises InputError naming each cell that is not one.

        With a `unit`, a unit in a cell or in the header's brackets is converted to it.
        With `blanks`, an empty or "unknown" cell is NaN instead of a fault.
        """
        written = (split_unit(column)[1] or unit) if unit else None
        try:
            factor = conversion_factor(written, unit) if written and unit else 1.0
        except ValueError as error:
            raise InputError(in_column(column, error_text(error)), Place(self.file)) from None
        values = self.frame[column].cast(pl.Float64, strict=False).to_numpy(writable=True)
        if self.decimal_mark == ",":
            values[:] = np.nan  # a point may group thousands here
        stated = written or split_unit(column)[1]  # a cell may repeat the header's unit
        return factor * self._fill(column, values, partial(self._number, unit=stated), blanks)

    def years(self, column: str, *, blanks: bool = False) -> np.ndarray:
        """Return the column as western years, read from years, era years or dates."""
        return self._fill(column, np.full(len(self), np.nan), _year, blanks)

    def with_point(self, text: str) -> str:
        """Rewrite a number with a decimal point and without thousands separators."""
        if _SHEET_DATE.fullmatch(text):
            raise ValueError(_DATE.format(date=text[:10]))
        if _SPACE_GROUPED.fullmatch(text):
            text = text.replace(" ", "")
        if self.decimal_mark == "." and _COMMA_GROUPED.match(text):
            return text.replace(",", "")
        if self.decimal_mark != ",":
            return text
        if grouped := _POINT_GROUPED.fullmatch(text):
            if not grouped[2] and text.count(".") == 1:
                whole, decimal = text.replace(".", ""), text.replace(".", ",")
                raise ValueError(_AMBIGUOUS.format(text=quote(text), whole=whole, decimal=decimal))
            text = text.replace(".", "")
        return text.replace(",", ".")

    def _number(self, text: str, unit: str | None) -> float:
        low, high = parse_range(self.with_point(text), unit)
        if low != high:
            raise ValueError(_RANGE.format(text=quote(text)))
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
                    raise ValueError(cause)
                if text is not None and text.casefold() not in UNKNOWN_WORDS:
                    values[position] = parse(text)
                elif not blanks:
                    raise ValueError(Text("a value is needed here", "値を入力してください"))
            except ValueError as error:
                faults.append(self.fault(position, column, error_text(error)))
                if len(faults) == MAX_FAULTS_SHOWN:
                    break
        raise_faults(faults)
        return values


def distinct_headers(cells: Iterable[str | None]) -> list[str]:
    """Return a unique name for every column, even where its header is empty or repeated."""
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
