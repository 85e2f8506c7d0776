"""Withholding the full verdict from rows that are in doubt, or whose ids repeat.

A class that rules raised always stays, as a lower bound. Only a full verdict is withheld.
"""

import re
from collections.abc import Iterable

import polars as pl

from spansage.engine.explanation.verdict import FOLLOW_THE_VERDICT
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Language, Text
from spansage.inventory import member_results, words
from spansage.inventory.inputs.accounting import Footnote

# Working columns, which the results do not keep.
IN_DOUBT, STUDY_FAILED = "in_doubt", "study_failed"
_TOKEN = re.compile(r"[0-9A-Za-z][0-9A-Za-z_./-]*[0-9A-Za-z]|[0-9A-Za-z]")
_NUMBERED_MARK = re.compile(r"^\W*(?:注記?|note)?\s*[1-9](?![\dA-Za-z])", re.IGNORECASE)


def severity(kb: KnowledgeBase, column: str = "class") -> pl.Expr:
    """Return each row's position among the classes, or null."""
    positions = {name: position for position, name in enumerate(kb.classes)}
    return pl.col(column).replace_strict(positions, default=None, return_dtype=pl.Int64)


def localised(text: Text, lang: Language, **values: pl.Expr) -> pl.Expr:
    """Return a text with each row's values in place of its fields."""
    parts = re.split(r"\{(\w+)\}", text[lang])
    return pl.concat_str([values[p] if n % 2 else pl.lit(p) for n, p in enumerate(parts)])


def _warned(rows: pl.Expr, warning: pl.Expr, in_doubt: pl.Expr) -> list[pl.Expr]:
    both = pl.concat_str("warning", warning, separator=" ", ignore_nulls=True)
    return [
        pl.when(rows).then(both).otherwise("warning").alias("warning"),
        (pl.col(IN_DOUBT) | (rows & in_doubt).fill_null(False)).alias(IN_DOUBT),
    ]


def flag_footnotes(
    results: pl.DataFrame, footnotes: Iterable[Footnote], lang: Language, *, any_file: bool = False
) -> pl.DataFrame:
    """Put in doubt each bridge that a footnote about damage names: in its file, or in any."""
    for file, text in footnotes:
        tokens = _TOKEN.findall(_NUMBERED_MARK.sub("", text))
        name = pl.col("name")
        by_name = pl.lit(text).str.contains(name, literal=True) & (name.str.len_chars() > 1)
        named = ((pl.col("file") == file) | any_file) & (pl.col("id").is_in(tokens) | by_name)
        warning = pl.lit(words.IN_FOOTNOTE.format(text=text)[lang])
        results = results.with_columns(_warned(named, warning, pl.lit(True)))
    return results


def flag_repeats(kb: KnowledgeBase, results: pl.DataFrame, lang: Language) -> pl.DataFrame:
    """Warn on each row whose id repeats. It is in doubt if another with that id may be worse."""
    key = pl.col("key")
    results = results.with_columns(repeated=key.is_not_null() & key.is_duplicated())
    if not results["repeated"].any():
        return results
    # Within a class, a row in doubt counts as the worse. Lacking findings alone does not.
    badness = 2 * severity(kb).fill_null(0) + pl.col(IN_DOUBT)
    sheet = pl.concat_str(pl.lit(" ["), "sheet", pl.lit("]")).fill_null("")
    place = pl.concat_str("file", pl.lit(":"), "row", sheet)
    twins = (
        results.filter("repeated")
        .select("key", badness=badness, place=place, name="class")
        .sort("badness", descending=True, maintain_order=True)
        .group_by("key")
        .agg(
            twin_count=pl.len(), **{f"twin_{c}": pl.first(c) for c in ("badness", "place", "name")}
        )
    )
    is_milder = badness < pl.col("twin_badness")
    values = {name: pl.col(f"twin_{name}") for name in ("count", "place", "name")}
    warning = (
        pl.when(is_milder & (severity(kb, "twin_name") > severity(kb).fill_null(0)))
        .then(localised(words.REPEATED_WORSE, lang, **values))
        .when(is_milder)
        .then(localised(words.REPEATED_IN_DOUBT, lang, **values))
        .otherwise(localised(words.REPEATED, lang, **values))
    )
    joined = results.join(twins, on="key", how="left", maintain_order="left")
    return joined.with_columns(_warned(pl.col("repeated"), warning, is_milder))[results.columns]


def withhold(kb: KnowledgeBase, results: pl.DataFrame, lang: Language) -> pl.DataFrame:
    """Remove the full verdict, the mildest class and any reassuring action from rows in doubt."""
    if not results[IN_DOUBT].any():
        return results
    in_doubt, status = pl.col(IN_DOUBT), pl.col("status")
    is_raised = (severity(kb) > 0).fill_null(False)
    is_open = in_doubt & status.is_in(["assessed", "unknown"])
    lower = pl.when(is_raised).then(pl.lit("at_least")).otherwise(pl.lit("unknown"))
    loses_class = in_doubt & (severity(kb) == 0)
    return results.with_columns(
        *_agreeing_actions(kb, lang),
        *member_results.withheld(kb, in_doubt),
        pl.when(loses_class).then(None).otherwise("class").alias("class"),
        status=pl.when(is_open).then(lower).otherwise(status),
        reason=pl.when(loses_class).then(pl.coalesce("warning", "error")).otherwise("reason"),
    )


def _agreeing_actions(kb: KnowledgeBase, lang: Language) -> list[pl.Expr]:
    """Return the action columns, as `Evaluation.allows` has them for an incomplete verdict."""
    if (actions := kb.main.actions) is None:
        return []
    columns = []
    for part in actions.of:
        action, is_barred = pl.col(f"{part}_action"), pl.lit(False)
        for pattern in actions.patterns.values():
            if pattern.severest_class is not None:
                limit = kb.classes.index(pattern.severest_class)
                agrees = severity(kb).is_between(1, limit).fill_null(False)
                is_barred |= (action == pattern.label[lang]) & ~agrees
        follow = pl.when(pl.col(IN_DOUBT) & is_barred).then(pl.lit(FOLLOW_THE_VERDICT[lang]))
        columns.append(follow.otherwise(action).alias(f"{part}_action"))
    return columns
