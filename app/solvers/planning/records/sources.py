"""Reading files of pairs, of inspections and of the NBI into paired records."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
import polars as pl

from spansage.engine.errors import InputError, Place, error_text, quote
from spansage.engine.text import Text
from spansage.io.formats import nbi
from spansage.io.tables.reader import RawTable, header_key, read_table, stream_table
from spansage.numerics.planning.grades import pairing
from spansage.solvers.files import StudyFiles
from spansage.solvers.planning.fields import MAX_YEARS
from spansage.solvers.planning.records import cells
from spansage.solvers.planning.records.dates import date_in_years, infer_order
from spansage.solvers.planning.records.report import DROP_REASONS
from spansage.solvers.planning.records.schema import NbiFiles, RecordsStudy
from spansage.solvers.planning.records.states import StateScale

_NBI_YEAR_BUILT = "item 27"  # a new year built marks a new bridge under the old number
_NBI_NAME = re.compile(r"item (\d{1,3}[A-E]?)")
_MAX_COUNT = 10**9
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


def read_records(
    study: RecordsStudy,
    files: StudyFiles,
    scale: StateScale,
    *,
    labels: Sequence[str] = (),
    numbers: Sequence[str] = (),
    keep_repairs: bool = False,
) -> tuple[pairing.PairedRecords, dict[str, Any]]:
    """Read and pair a study's records. Return them with their counts, for the results.

    `labels` and `numbers` are columns that every pair needs. A label must not change in a pair.
    """
    of_bridge = [*study.unchanging.bridge, *([_NBI_YEAR_BUILT] if study.nbi else [])]
    of_span = [*study.unchanging.span, *labels]
    reader = _RecordReader(study, files, scale, {*of_bridge, *of_span} - {*numbers}, numbers)
    intervals = study.shortest_interval, study.longest_interval
    rules = pairing.PairingRules(*intervals, keep_repairs, [*labels, *numbers], of_bridge, of_span)
    tally: dict[str, Any] = {}
    if not study.pairs:
        records = pairing.pair_inspections(reader.inspections(), rules)
        tally = {"records_read": records.records_read, "records_dropped": records.records_dropped}
    elif of_bridge or study.unchanging.span:
        message = Text(
            "unchanging needs `inspections`, since a pair holds each column only once",
            "unchanging は inspections と併せて指定してください。pairs の各行には、"
            "各列の値が1つしかないためです",
        )
        raise InputError(message, study.place("unchanging"))
    else:
        has_spans = bool(study.columns.bridge and study.columns.span)
        records = pairing.screen_pairs(reader.pairs(), rules, has_spans=has_spans)
    used, dropped = int(records.frame["count"].sum()), records.pairs_dropped
    if not used:
        message = Text("no pair of inspections can be used", "使用できる点検の組がありません")
        for reason, count in (records.records_dropped | dropped).items():
            why = Text(reason.replace("_", " "), DROP_REASONS[reason].ja)
            message += Text("; {why}: {count}", "。{why}：{count}件").format(why=why, count=count)
        raise InputError(message, study.place())
    formed = used + sum(dropped.values())
    tally |= {"pairs_formed": formed, "pairs_dropped": dropped, "pairs_used": used}
    return records, tally | {"notes": reader.warnings} if reader.warnings else tally


@dataclass(frozen=True)
class _RecordReader:
    """Reads a study's files. `labels` and `numbers` name the attribute columns to keep."""

    study: RecordsStudy
    files: StudyFiles
    scale: StateScale
    labels: Collection[str]
    numbers: Collection[str]
    warnings: list[Text] = field(default_factory=list)  # filled as the files are read

    def pairs(self) -> pl.DataFrame:
        """Read `before`, `after`, `start`, `end` and `count`. Undated pairs all start at 0."""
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
        """Read `date`, in years, and `state`."""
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
        names = {key: getattr(self.study.columns, key) for key in pairing.IDENTITY} | {
            "bridge": bridge
        }
        return {key: table.frame[table.require(name)] for key, name in names.items() if name}

    def _common(self, table: RawTable, identity: dict[str, pl.Series]) -> pl.DataFrame:
        selected = pl.repeat(True, len(table), eager=True)
        for name, values in self.study.only.items():
            selected &= cells.is_among(table, table.require(name), values)
        columns = {"selected": selected}
        blank = pl.repeat("", len(table), eager=True)
        columns |= {key: identity.get(key, blank) for key in pairing.IDENTITY}
        columns |= {
            pairing.attribute_column(name): table.frame[table.require(name)] for name in self.labels
        }
        for name in self.numbers:
            numbers = table.numbers(column := table.require(name), blanks=True)
            cells.refuse(
                table,
                column,
                np.abs(numbers) > _MAX_COVARIATE,
                Text("is too large", "は大きすぎます"),
            )
            columns[pairing.attribute_column(name)] = pl.Series(numbers, nan_to_null=True)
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
                names = list(map(quote, columns))
                where = Text(f"column {' and '.join(names)}: ", f"列 {'、'.join(names)}：")
                raise InputError(where + error_text(error), Place(table.file)) from None
            if doubtful:
                words = {"column": ", ".join(columns), "date": doubtful, "order": _ORDERS[order]}
                self.warnings.append(_ORDER_IN_DOUBT.format(**words))
        return [cells.parsed(table, each, partial(date_in_years, order=order)) for each in columns]

    def _period(self, table: RawTable) -> tuple[np.ndarray, np.ndarray]:
        names = self.study.columns
        if (names.from_ is None) != (names.to is None):
            message = Text(
                "name both of the columns from and to, or neither",
                "列 from と to は、両方を指定するか、両方を省略してください",
            )
            raise InputError(message, names.place())
        if names.from_ and names.to:
            column = table.require(names.to)
            dates = self._dates(table, table.require(names.from_), column)
            start, end = (each.to_numpy() for each in dates)
            cells.refuse(
                table,
                column,
                end < start,
                Text("is before the earlier inspection", "は前回の点検より前の日付です"),
            )
        else:
            column = table.require(names.years)
            start, end = np.zeros(len(table)), table.numbers(column, "year", blanks=True)
            cells.refuse(
                table,
                column,
                end < 0,
                Text(
                    "is a negative interval; give the years between",
                    "は負の値です。点検の間隔を年数で入力してください",
                ),
            )
        cells.refuse(
            table,
            column,
            end - start > MAX_YEARS,
            Text(f"makes over {MAX_YEARS} years", f"では、点検間隔が{MAX_YEARS}年を超えます"),
        )
        return start, end

    def _counts(self, table: RawTable) -> pl.Series:
        if not self.study.columns.count:
            return pl.repeat(1, len(table), dtype=pl.Int64, eager=True)
        counts = table.numbers(column := table.require(self.study.columns.count))
        is_wrong = (counts < 0) | (counts > _MAX_COUNT) | (counts % 1 != 0)
        cells.refuse(
            table,
            column,
            is_wrong,
            Text(
                "is not a whole number of pairs",
                "は組数として使えません。0以上の整数を入力してください",
            ),
        )
        return pl.Series(counts).cast(pl.Int64)


def _by_item(table: RawTable, items: set[str]) -> RawTable:
    """Add a column such as "item 43A" for each item, and blank the rows that are broken."""
    headers = nbi.item_columns(table.columns)
    if missing := sorted(items - headers.keys()):
        message = Text(
            f"has no column for NBI item {', '.join(missing)}",
            f"NBI の項目 {', '.join(missing)} の列がありません",
        )
        raise InputError(message, Place(table.file))
    is_sound = pl.Series(~np.isin(np.arange(len(table)), list(table.broken)))
    copies = {f"item {item}": pl.col(headers[item]).str.strip_chars("' ") for item in items}
    frame = table.frame.with_columns(**copies).select(
        pl.when(is_sound).then(pl.all().replace("", None))
    )
    return replace(table, frame=frame)
