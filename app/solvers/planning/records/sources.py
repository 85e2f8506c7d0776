"""Files of pairs, of inspections and of the NBI, as frames with the same column names.

Every frame has the columns of IDENTITY and `selected`. A study's own columns are kept under
`attribute(name)`.
"""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
import polars as pl

from spansage.engine.errors import InputError, Place, quote
from spansage.engine.text import Text
from spansage.io.formats import nbi
from spansage.io.tables.reader import RawTable, header_key, read_table, stream_table
from spansage.solvers.files import StudyFiles
from spansage.solvers.planning.fields import MAX_YEARS
from spansage.solvers.planning.records import cells
from spansage.solvers.planning.records.dates import date_in_years, infer_order
from spansage.solvers.planning.records.schema import NbiFiles, RecordsStudy
from spansage.solvers.planning.records.states import Scale

IDENTITY = ("bridge", "member", "span", "element")
NBI_UNCHANGING = "item 27"  # a new year built marks a new bridge under the old number
_NBI_NAME = re.compile(r"item (\d{1,3}[A-E]?)")
_MAX_ALIKE = 10**9
_MAX_COVARIATE = 1e15
_ORDERS = {
    "month_first": Text("month first", "月/日/年"),
    "day_first": Text("day first", "日/月/年"),
}
_ORDER_IN_DOUBT = Text(
    'In column "{column}", day and month cannot be told apart: the dates, such as {date}, are '
    "ambiguous. They were read {order}. Give date_order: month_first or day_first.",
    "列「{column}」の日付（{date} など）は、月と日を区別できません。{order}の順として読みました。"
    "date_orderにmonth_firstまたはday_firstを指定してください。",
)


def attribute(name: str) -> str:
    return f"attribute {name}"


@dataclass(frozen=True)
class Source:
    """`labels` and `numbers` name the columns to keep as text and as numbers."""

    study: RecordsStudy
    files: StudyFiles
    scale: Scale
    labels: Collection[str]
    numbers: Collection[str]
    warnings: list[Text] = field(default_factory=list)  # filled as the files are read

    def pairs(self) -> pl.DataFrame:
        """With `before`, `after`, `start`, `end` and `count`. Undated pairs all start at 0."""
        names = self.study.columns
        table = self._table("pairs", [names.before, names.after])
        start, end = self._period(table)
        return self._common(table, self._identity(table, names.bridge)).with_columns(
            before=self._states(table, names.before),
            after=self._states(table, names.after),
            start=pl.Series(start, nan_to_null=True),
            end=pl.Series(end, nan_to_null=True),
            count=self._counts(table),
        )

    def inspections(self) -> pl.DataFrame:
        """With `date` in years, and `state`."""
        if self.study.nbi:
            return pl.concat(self._nbi(self.study.nbi))
        names = self.study.columns
        table = self._table("inspections", [names.date, names.state])
        return self._common(table, self._identity(table, names.bridge or "bridge")).with_columns(
            date=self._dates(table, table.require(names.date))[0],
            state=self._states(table, names.state),
        )

    def _table(self, key: str, expected: list[str]) -> RawTable:
        path = self.files.find(getattr(self.study, key), self.study.place(key))
        return read_table(path, expected=expected, sheet=self.study.sheet)

    def _nbi(self, entry: NbiFiles) -> Iterator[pl.DataFrame]:
        rating = nbi.ITEMS[f"{entry.item}_rating"]
        named = [*self.labels, *self.numbers, *self.study.only]
        items = {"1", "8", "90", rating.number}
        items |= {match[1] for name in named if (match := _NBI_NAME.fullmatch(name))}

        def is_needed(header: str) -> bool:
            is_named = header_key(header) in map(header_key, named)
            return is_named or not items.isdisjoint(nbi.item_columns([header]))

        for position, name in enumerate(entry.files):
            path = self.files.find(name, entry.place("files", position))
            for piece in stream_table(path, expected=nbi.EXPECTED_HEADERS, keep=is_needed):
                table = _by_item(piece, items)
                state, number = (table.frame[f"item {n}"].str.strip_chars_start("0") for n in "18")
                yield self._common(table, {"bridge": state + "/" + number}).with_columns(
                    date=cells.parsed(table, "item 90", cells.nbi_date_in_years),
                    state=cells.states(
                        table, f"item {rating.number}", self.scale, ["N", *self.study.unrated]
                    ),
                )

    def _identity(self, table: RawTable, bridge: str | None) -> dict[str, pl.Series]:
        names = {key: getattr(self.study.columns, key) for key in IDENTITY} | {"bridge": bridge}
        return {key: table.frame[table.require(name)] for key, name in names.items() if name}

    def _common(self, table: RawTable, identity: dict[str, pl.Series]) -> pl.DataFrame:
        selected = pl.repeat(True, len(table), eager=True)
        for name, values in self.study.only.items():
            selected &= cells.is_among(table, table.require(name), values)
        columns = {"selected": selected}
        blank = pl.repeat("", len(table), eager=True)
        columns |= {key: identity.get(key, blank) for key in IDENTITY}
        columns |= {attribute(name): table.frame[table.require(name)] for name in self.labels}
        for name in self.numbers:
            numbers = table.numbers(column := table.require(name), blanks=True)
            cells.refuse(table, column, np.abs(numbers) > _MAX_COVARIATE, "is too large")
            columns[attribute(name)] = pl.Series(numbers, nan_to_null=True)
        return pl.DataFrame(columns)

    def _states(self, table: RawTable, name: str) -> pl.Series:
        return cells.states(table, table.require(name), self.scale, self.study.unrated)

    def _dates(self, table: RawTable, *columns: str) -> list[pl.Series]:
        """Read columns of dates, which share one order of day and month."""
        if (order := self.study.date_order) is None:
            texts = pl.concat(table.frame[column] for column in columns).drop_nulls()
            try:
                order, doubtful = infer_order(texts.unique(maintain_order=True))
            except ValueError as error:
                message = f"column {' and '.join(map(quote, columns))}: {error}"
                raise InputError(message, Place(table.file)) from None
            if doubtful:
                words = {"column": ", ".join(columns), "date": doubtful, "order": _ORDERS[order]}
                self.warnings.append(_ORDER_IN_DOUBT.format(**words))
        return [cells.parsed(table, each, partial(date_in_years, order=order)) for each in columns]

    def _period(self, table: RawTable) -> tuple[np.ndarray, np.ndarray]:
        names = self.study.columns
        if (names.from_ is None) != (names.to is None):
            raise InputError("name both of the columns from and to, or neither", names.place())
        if names.from_ and names.to:
            column = table.require(names.to)
            dates = self._dates(table, table.require(names.from_), column)
            start, end = (each.to_numpy() for each in dates)
            cells.refuse(table, column, end < start, "is before the earlier inspection")
        else:
            column = table.require(names.years)
            start, end = np.zeros(len(table)), table.numbers(column, "year", blanks=True)
            cells.refuse(table, column, end < 0, "is a negative interval; give the years between")
        cells.refuse(table, column, end - start > MAX_YEARS, f"makes over {MAX_YEARS} years")
        return start, end

    def _counts(self, table: RawTable) -> pl.Series:
        if not self.study.columns.count:
            return pl.repeat(1, len(table), dtype=pl.Int64, eager=True)
        counts = table.numbers(column := table.require(self.study.columns.count))
        is_wrong = (counts < 0) | (counts > _MAX_ALIKE) | (counts % 1 != 0)
        cells.refuse(table, column, is_wrong, "is not a whole number of pairs")
        return pl.Series(counts).cast(pl.Int64)


def _by_item(table: RawTable, items: set[str]) -> RawTable:
    """With a column such as "item 43A" for each item. A row whose cells are astray is blanked."""
    headers = nbi.item_columns(table.columns)
    if missing := sorted(items - headers.keys()):
        raise InputError(f"has no column for NBI item {', '.join(missing)}", Place(table.file))
    is_sound = pl.Series(~np.isin(np.arange(len(table)), list(table.broken)))
    copies = {f"item {item}": pl.col(headers[item]).str.strip_chars("' ") for item in items}
    frame = table.frame.with_columns(**copies).select(
        pl.when(is_sound).then(pl.all().replace("", None))
    )
    return replace(table, frame=frame)
