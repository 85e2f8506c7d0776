"""The classes that an owner records, beside those of the rules.

The rules' `class` never reads a recorded one. `worst_class` is the worse of the two, and is what
rows are counted, coloured and ranked by.
"""

import polars as pl

from spansage.engine.explanation.verdict import FOLLOW_THE_VERDICT
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Language
from spansage.inventory import words
from spansage.inventory.inputs.registers import STRUCT
from spansage.inventory.withholding import IN_DOUBT, localised, severity

WORST, OFF_SCALE = "worst_class", "recorded_text"
# The particulars that results show, where a register gives them.
SHOWN = (
    *("route", "office", "year_built", "inspected_on", "emergency_route", "detour", "beneath"),
    *("restriction", "work_status", "remarks"),
)
_DATE_FORMATS = {"day": "%Y-%m-%d", "month": "%Y-%m", "year": "%Y", "fiscal_year": "FY%Y"}


def particular(results: pl.DataFrame, name: str) -> pl.Expr:
    """Return one of a register's particulars, or null where the rows have none."""
    return pl.col(STRUCT).struct[name] if STRUCT in results.columns else pl.lit(None)


def shown_class(results: pl.DataFrame) -> str:
    """Return the column of the class that rows are counted and coloured by."""
    return WORST if WORST in results.columns else "class"


def with_recorded(kb: KnowledgeBase, results: pl.DataFrame, lang: Language) -> pl.DataFrame:
    """Add `worst_class`, and say so in each row whose recorded class is the worse."""
    recorded, status = pl.col("recorded_class"), pl.col("status")
    if STRUCT in results.columns:
        off_scale = pl.when(recorded.is_null()).then(particular(results, OFF_SCALE))
        results = _with_removals(results.with_columns(off_scale.alias(OFF_SCALE)), lang)
    if not results["recorded_class"].count():
        return results
    has_no_class = pl.col("class").is_null()
    # The mildest class on record does not settle findings that are incomplete or in doubt.
    is_open = pl.col(IN_DOUBT) | pl.col("fuzziness").is_not_null()
    floor = pl.when(has_no_class & ~is_open).then(-1).otherwise(0)
    is_worse = (severity(kb, "recorded_class") > severity(kb).fill_null(floor)).fill_null(False)
    stands_alone = is_worse & has_no_class & status.is_in(["unknown", "out_of_scope"])
    own = pl.when(severity(kb) > 0).then("reason")
    reason = pl.concat_str(
        localised(words.RECORDED, lang, name=recorded), own, separator=" ", ignore_nulls=True
    )
    disagreement = localised(words.RECORDED_WORSE, lang, recorded=recorded, name=pl.col("class"))
    warned = pl.concat_str("warning", disagreement, separator=" ", ignore_nulls=True)
    actions = [f"{part}_action" for part in kb.main.actions.of] if kb.main.actions else []
    follow = pl.lit(FOLLOW_THE_VERDICT[lang])
    return results.with_columns(
        pl.when(is_worse).then(recorded).otherwise("class").alias(WORST),
        *(
            pl.when(is_worse & pl.col(c).is_not_null()).then(follow).otherwise(c).alias(c)
            for c in actions
        ),
        status=pl.when(stands_alone).then(pl.lit("recorded")).otherwise(status),
        reason=pl.when(is_worse).then(reason).otherwise("reason"),
        warning=pl.when(is_worse & (status == "assessed")).then(warned).otherwise("warning"),
    )


def _with_removals(results: pl.DataFrame, lang: Language) -> pl.DataFrame:
    """A bridge that has left the register keeps its row, and its rank if it has a class."""
    is_removed = particular(results, "removed").fill_null(False)
    has_class = pl.any_horizontal(pl.col("class", "recorded_class", OFF_SCALE).is_not_null())
    removed = pl.lit(words.REMOVED[lang])
    warned = pl.concat_str("warning", removed, separator=" ", ignore_nulls=True)
    is_gone = is_removed & ~has_class
    return results.with_columns(
        status=pl.when(is_gone).then(pl.lit("not_a_bridge")).otherwise("status"),
        reason=pl.when(is_gone)
        .then(removed)
        .when(pl.col(OFF_SCALE).is_not_null() & pl.col("class").is_null())
        .then("warning")
        .otherwise("reason"),
        warning=pl.when(is_removed & has_class).then(warned).otherwise("warning"),
    )


def with_particulars(results: pl.DataFrame) -> pl.DataFrame:
    """Replace the particulars by a column for each that results show."""
    if STRUCT not in results.columns:
        return results
    known = results[STRUCT].struct.unnest().with_columns(inspected_on=inspection_dates())
    shown = [known[name] for name in SHOWN if known[name].count() and name not in results.columns]
    return results.drop(STRUCT).with_columns(shown)


def inspection_dates() -> pl.Expr:
    """Return each date of inspection as exactly as it is known: 2023-10-05, 2023-10 or FY2023."""
    dates = [
        pl.when(pl.col("inspected_precision") == name).then(
            pl.col("inspected_on").dt.strftime(form)
        )
        for name, form in _DATE_FORMATS.items()
    ]
    return pl.coalesce(dates)
