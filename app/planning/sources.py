"""An owner's register, or the database's stock, as the bridges of a programme."""

import hashlib
from collections.abc import Sequence
from pathlib import Path

import polars as pl

from spansage.consultation.consultation import Consultation
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.text import Text
from spansage.inventory.register import JAPANESE_KB, read_register
from spansage.inventory.second_opinion.reading import register_findings
from spansage.library import load_kb
from spansage.solvers.planning.programme.bridges import BridgeList, with_all_columns
from spansage.solvers.planning.programme.care import defaults_path
from spansage.stock.table import stock_table
from spansage.storage.database import Database
from spansage.storage.records.consultations import current_consultations
from spansage.storage.records.plans import latest_records

_CHUNK_ROWS = 5_000
_MAX_NOTES = 10
_ATTRIBUTES = (
    *("route", "road_type", "owner", "office", "location", "year_built", "length_m", "width_m"),
    *("spans", "material", "form", "beneath", "emergency_route", "detour", "work_status"),
)
# In a stock that is planned by ratings, a bridge is rated no better than its class allows.
_RATING_OF_CLASS = {"I": 9, "II": 6, "III": 4, "IV": 2}
_MIXED = Text(
    "The list has both classes and NBI ratings. Plan the bridges of each kind apart.",
    "一覧に判定区分とNBIの評価が混在しています。種類ごとに分けて計画してください。",
)


def register_bridges(paths: Sequence[Path], mapping: Path | None, sheet: str | None) -> BridgeList:
    """Read registers. A class that is out of the scale stays as written, and so is not planned."""
    register = read_register(paths, mapping, sheet=sheet, bare_names=True)
    rows = register.bridges
    is_rated = rows["lowest_rating"].count() > rows["recorded_class"].count()
    written = pl.format('"{}"', "recorded_text")  # in quotes, 8 cannot pass for a rating
    classed = pl.coalesce("recorded_class", written)
    rating = pl.col("lowest_rating").cast(pl.String)
    is_later = (pl.col("work_status") == "done") & (pl.col("work_year") > pl.col("inspection_year"))
    # As in the stock, a list's year of repair does not answer class IV.
    is_later &= pl.col("recorded_class").ne_missing("IV")
    is_later &= (pl.col("lowest_rating") > _RATING_OF_CLASS["IV"]).fill_null(True)
    frame = rows.select(
        *(*_ATTRIBUTES, "name", "latitude", "longitude", "removed"),
        id=_distinct(pl.coalesce("id", "name", "key"), pl.format(" ({}:{})", "file", "row")),
        state=pl.coalesce(rating, classed) if is_rated else pl.coalesce(classed, rating),
        area="area_m2",
        inspected="inspection_year",
        repaired=pl.when(is_later).then("work_year"),
        next_inspection="next_inspection_year",
        causes=_causes_in_remarks(rows),
    )
    details = {}
    if any(english := _row_faults(rows)):
        japanese = read_register(paths, mapping, sheet=sheet, bare_names=True, lang="ja").bridges
        faults = zip(frame["id"], english, _row_faults(japanese), strict=True)
        details = {name: Text(en, ja) for name, en, ja in faults if en}
    is_mixed = rows["lowest_rating"].count() and rows["recorded_class"].count()
    account = register.account
    notes = [
        *account.warnings(load_kb(JAPANESE_KB)),
        *account.notes[:_MAX_NOTES],
        *([_MIXED] if is_mixed else []),
    ]
    return BridgeList(with_all_columns(frame), "nbi" if is_rated else "japan", details, notes)


def _row_faults(rows: pl.DataFrame) -> list[str]:
    faults = pl.concat_str("error", "warning", separator=" ", ignore_nulls=True)
    return rows.select(faults).to_series().to_list()


def _distinct(name: pl.Expr, suffix: pl.Expr) -> pl.Expr:
    return pl.when(name.is_duplicated()).then(name + suffix).otherwise(name)


def _causes_in_remarks(rows: pl.DataFrame) -> pl.Series:
    """Return the causes that road_bridge finds likely from each row's remarks."""
    cells: list[str | None] = [None] * rows.height
    remarked = rows.with_row_index("number").filter(pl.col("remarks").is_not_null())
    for chunk in remarked.iter_slices(_CHUNK_ROWS):
        kb = load_kb(JAPANESE_KB)
        support = evaluate(kb, register_findings(chunk, kb), goals=()).support
        likely = {name: support[name][0] >= cause.likely_from for name, cause in kb.causes.items()}
        for case, number in enumerate(chunk["number"]):
            cells[number] = ", ".join(name for name in likely if likely[name][case]) or None
    return pl.Series(cells, dtype=pl.String)


def stock_fingerprint(database: Database) -> str:
    """Return a digest of what a plan rests on, which changes when a class or a size does."""
    columns = ("id", "class", "is_lower_bound", "work_done", "inspection_year", "area_m2")
    text = _rated_stock(database)[0].select(*columns, "importance", "rating").write_csv()
    return hashlib.sha256(text.encode()).hexdigest()


def _rated_stock(database: Database) -> tuple[pl.DataFrame, bool]:
    """Return the stock with its latest records, and whether most of it has NBI ratings."""
    schema = {"id": pl.Int64, "rating": pl.Int64, "remarks": pl.String}
    records = pl.DataFrame(latest_records(database), schema, orient="row")
    stock = stock_table(database).join(records, "id", how="left").sort("id")
    return stock, stock["rating"].count() > stock.height / 2


def shipped_costs(database: Database) -> str:
    """Return the text of the shipped defaults that fit a database's stock."""
    return defaults_path("nbi" if _rated_stock(database)[1] else "japan").read_text("utf-8")


def stock_bridges(database: Database) -> BridgeList:
    """Return the bridges that a database tracks, each in the class that is now in force."""
    stock, is_rated = _rated_stock(database)
    open_ended = pl.when("is_lower_bound").then(pl.lit(" or worse")).otherwise(pl.lit(""))
    found = pl.col("class").replace_strict(_RATING_OF_CLASS, default=None, return_dtype=pl.Int64)
    rating = pl.min_horizontal("rating", found)
    own_id = pl.when(pl.col("owner_id") != "").then("owner_id")
    frame = stock.select(
        *(name for name in _ATTRIBUTES if name in stock.columns),
        *("name", "latitude", "longitude"),
        id=_distinct(pl.coalesce(own_id, pl.format("#{}", "id")), pl.format(" #{}", "id")),
        bridge_id="id",
        state=rating.cast(pl.String) if is_rated else pl.col("class") + open_ended,
        area="area_m2",
        inspected="inspection_year",
        repaired=pl.when("work_done").then("inspection_year"),  # the earliest that it can be
        next_inspection=pl.col("next_inspection").dt.offset_by("-3mo").dt.year(),  # fiscal
        causes=_consulted_causes(database, stock).fill_null(_causes_in_remarks(stock)),
    )
    return BridgeList(with_all_columns(frame), "nbi" if is_rated else "japan")


def _consulted_causes(database: Database, stock: pl.DataFrame) -> pl.Series:
    def causes(bridge_id: int) -> str | None:
        records = current_consultations(database, bridge_id)
        found = (Consultation.open(database, each.id).diagnosis().causes for each in records)
        return ", ".join(sorted({c.id for each in found for c in each if c.likely})) or None

    rows = stock.select("id", "is_consulted").iter_rows()
    return pl.Series([causes(n) if consulted else None for n, consulted in rows], dtype=pl.String)
