"""Rows of a register that share an id: a row for each inspection, member or damage."""

import polars as pl

_OF_INSPECTION = (
    *("inspected_on", "inspected_precision", "inspection_year", "recorded_class"),
    *("recorded_text", "remarks", "work_status", "work_text"),
)
_OF_ROW = ("file", "sheet", "row", "removed", "history", "position")
ONE_INSPECTION_DAYS = 90  # the spans of a long bridge are inspected on different days
OTHER_LENGTH = 1.2  # a ratio; less may be a new measurement
OTHER_PLACE_DEGREES = 0.005  # about 500 m


def merged_rows(bridges: pl.DataFrame) -> pl.DataFrame:
    """Return one row for the rows of each bridge, with its earlier inspections as history.

    Rows stay apart if they give different names, lengths or places, or classes that no dates
    put in order.
    """
    key, day, recorded = pl.col("key"), pl.col("inspected_on"), pl.col("recorded_text")
    may_merge = pl.col("id").is_not_null() & ~pl.col("removed") & (pl.col("kb") == "road_bridge")
    numbered = bridges.with_row_index("position")
    rows = numbered.filter(may_merge).filter(key.is_duplicated())
    if rows.is_empty():
        return bridges
    # A milder class from the same inspection must not pass for a later one.
    class_, last = pl.col("recorded_class"), day.max().over(key)
    is_worse = class_ > class_.filter(day == day.max()).max().over(key)
    is_same = (last - day).dt.total_days() <= ONE_INSPECTION_DAYS
    is_same &= (pl.col("name").n_unique() == 1).over(key)
    rows = rows.with_columns(inspected_on=pl.when(is_worse & is_same).then(last).otherwise(day))
    numbered = numbered.update(rows["position", "inspected_on"], on="position")
    length, angles = pl.col("length_m"), pl.col("latitude", "longitude")
    is_elsewhere = pl.any_horizontal(angles.max() - angles.min() > OTHER_PLACE_DEGREES)
    is_another = is_elsewhere | (length.max() > OTHER_LENGTH * length.min())
    is_another |= (length.max() > length.min()) & (pl.col("route").drop_nulls().n_unique() > 1)
    agrees = recorded.drop_nulls().n_unique() <= 1
    is_ordered = (day.is_not_null() | recorded.is_null()).all().over(key) & agrees.over(key, day)
    rows = rows.with_columns(
        fits=(pl.col("name").drop_nulls().n_unique() <= 1).over(key)
        & ~is_another.fill_null(False).over(key)
        & (agrees.over(key) | is_ordered)
    ).filter(pl.col("fits").all().over(key))
    # The latest inspection that has a class stands.
    latest_first = rows.drop("fits").sort(
        recorded.is_not_null(), day, descending=True, nulls_last=True, maintain_order=True
    )
    is_latest = day.eq_missing(day.first()) | day.is_null()
    earlier = pl.struct(day, precision="inspected_precision", recorded_class="recorded_class")
    is_earlier = (day < day.first()) & pl.col("recorded_class").is_not_null()
    merged = latest_first.group_by(key).agg(
        pl.col(_OF_ROW).first(),
        pl.col(_OF_INSPECTION).filter(is_latest).drop_nulls().first(),
        pl.exclude("key", *_OF_ROW, *_OF_INSPECTION).drop_nulls().first(),
        earlier=earlier.filter(is_earlier).unique(maintain_order=True).reverse(),
    )
    merged = merged.with_columns(history=pl.concat_list("earlier", "history"))[numbered.columns]
    others = numbered.join(rows, on="position", how="anti")
    return pl.concat([others, merged]).sort("position").drop("position")
