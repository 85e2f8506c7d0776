"""What the inspector's remarks add to the results of a register."""

import polars as pl

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Language
from spansage.inventory.inputs.registers import STRUCT
from spansage.inventory.member_results import GOVERNING, summary_facts
from spansage.inventory.second_opinion.review import LABELS, review
from spansage.inventory.withholding import severity

_RECORDED = ("recorded_class", "recorded_text")


def with_remarks(kb: KnowledgeBase, results: pl.DataFrame, lang: Language) -> pl.DataFrame:
    """Raise each class to that of the findings in the row's remark. No recorded class is read."""
    if kb.remarks is None or STRUCT not in results.columns:
        return results
    bridges = results[STRUCT].struct.unnest().drop(_RECORDED)
    if not bridges["remarks"].count():
        return results
    own = review(bridges, lang, kb).rename(lambda name: name if name in LABELS else f"own: {name}")
    is_raised = (severity(kb, "own: class") > severity(kb).fill_null(0)).fill_null(False)
    is_all_known = pl.lit(bridges["remarks"].is_not_null()) & pl.col("class").is_null()
    is_silent = is_all_known & (pl.col("status") == "unknown") & pl.col("fuzziness").is_null()

    def taken(column: str, rows: pl.Expr) -> pl.Expr:
        return pl.when(rows).then(f"own: {column}").otherwise(column).alias(column)

    merged = results.hstack(own).with_columns(
        *(taken(column, is_raised) for column in ("class", "status")),
        *(taken(name, _is_worse(kb, name)) for name in summary_facts(kb)),
        taken("reason", is_raised | is_silent),
        pl.when(~is_raised).then(GOVERNING),
        error=pl.coalesce("error", "own: error"),
    )
    return merged.drop("^own: .*$")


def _is_worse(kb: KnowledgeBase, name: str) -> pl.Expr:
    positions = {choice: position for position, choice in enumerate(kb.facts[name].options)}
    own, held = (
        pl.col(column).replace_strict(positions, default=None, return_dtype=pl.Int64)
        for column in (f"own: {name}", name)
    )
    return (own > held.fill_null(0)).fill_null(False)
