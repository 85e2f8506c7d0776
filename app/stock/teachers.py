"""The stock's recorded remarks and classes, as a register that `learn` reads."""

import polars as pl

from spansage.stock.table import stock_table
from spansage.storage.database import Database
from spansage.storage.stock.teachers import classed_remarks

_RECORD = {"id": pl.Int64, "date": pl.String, "recorded_class": pl.String, "remarks": pl.String}
_PARTICULARS = ("name", "office", "material", "form", "spans", "beneath", "year_built", "length_m")


def register_table(database: Database) -> bytes:
    """Return the records as CSV, or nothing if there are none."""
    records = pl.DataFrame(classed_remarks(database), schema=_RECORD, orient="row")
    table = stock_table(database).select("id", *_PARTICULARS).join(records, on="id")
    year = pl.col("date").str.extract(r"(\d{4})").alias("inspection_year")
    return (
        table.with_columns(year).drop("date").sort("id").write_csv().encode()
        if table.height
        else b""
    )
