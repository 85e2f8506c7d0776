"""The rows of a register, as the bridges and records that an import would store."""

import math
from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any

import polars as pl

from spansage.storage.days import is_future
from spansage.storage.records.bridges import MAX_NAME_LENGTH
from spansage.storage.remarks import printable
from spansage.storage.stock.imports import ListedBridge
from spansage.storage.stock.particulars import PARTICULARS
from spansage.storage.stock.records import FISCAL, RecordedInspection, days_of, fiscal_year

MAX_REMARKS_LENGTH = 32_000  # about what a cell of a workbook holds
MAX_PARTICULAR_LENGTH = 1_000
_DATE_LENGTHS = {"day": 10, "month": 7, "year": 4}


def listed_rows(bridges: pl.DataFrame, today: date) -> Iterator[ListedBridge]:
    """Yield a bridge for each row of `Register.bridges`."""
    fields = [name for name in ("name", "location", *PARTICULARS) if name in bridges.columns]
    for row in bridges.iter_rows(named=True):
        listed = {name: value for name in fields if (value := _cleaned(row[name])) is not None}
        owner_id = _cleaned(row["id"]) or ""
        listed["name"] = (listed.get("name") or owner_id or "?")[:MAX_NAME_LENGTH]
        if "location" in listed:
            listed["location"] = listed["location"][:MAX_NAME_LENGTH]
        yield ListedBridge(
            id=None,
            name=listed["name"],
            location=listed.get("location", ""),
            owner_id=owner_id,
            key=row["key"],
            series=None,
            listing="removed" if row["removed"] else "listed",
            listed=listed,
            records=list(_records(row, str(today))),
            work_dates=_work_dates(row),
        )


def _cleaned(value: Any) -> Any:
    if isinstance(value, float) and not math.isfinite(value):
        return None
    if not isinstance(value, str):
        return value
    return " ".join(_printable(value[:MAX_PARTICULAR_LENGTH]).split()) or None


def _printable(text: str) -> str:
    return text if text.isprintable() else printable(text)


def _when(day: date | None, precision: str | None) -> str:
    if day is None:
        return ""
    if precision == "fiscal_year":
        return f"{FISCAL}{fiscal_year(day)}"
    return str(day)[: _DATE_LENGTHS[precision or "year"]]


def _records(row: Mapping[str, Any], today: str) -> Iterator[RecordedInspection]:
    for old in row["history"] or ():
        when = _when(old["inspected_on"], old["precision"])
        yield RecordedInspection(0, 0, when, old["recorded_class"], "", None, "", today)
    when, class_ = _when(row["inspected_on"], row["inspected_precision"]), row["recorded_class"]
    text = "" if class_ else _cleaned(row["recorded_text"]) or ""
    lines = (row["remarks"] or "")[:MAX_REMARKS_LENGTH].splitlines()
    remarks, rating = "\n".join(map(_printable, lines)).strip(), row["lowest_rating"]
    if when or class_ or text or remarks or rating is not None:
        yield RecordedInspection(0, 0, when, class_, text, rating, remarks, today)


def _work_dates(row: Mapping[str, Any]) -> list[str]:
    """Return the year of the latest repair. One that is yet to come is a plan, not work."""
    if not row["work_year"]:
        return []
    is_fiscal = row["kb"] == "road_bridge" and row["inspected_precision"] != "year"
    when = f"{FISCAL if is_fiscal else ''}{row['work_year']:04}"
    return [when] if (days := days_of(when)) and not is_future(days[0]) else []
