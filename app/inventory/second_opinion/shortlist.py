"""The records to look at again, and the summary's table of them."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import polars as pl

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Language, Text
from spansage.inventory.second_opinion.review import PROBABILITY, QUOTED, RULE, UNREAD
from spansage.inventory.withholding import severity
from spansage.io.csv_writer import write_csv
from spansage.render.document import Block, Cell, Paragraph, Table

LIKELY, UNLIKELY = 0.5, 0.1  # probabilities of a severe class
DEFAULT_SEVERE_FROM = 2  # the third class, where there is no calibration
GROUP = "look_again"
GROUPS = {  # in the order of the list
    "milder": Text("Recorded milder than its findings", "所見より軽い区分で記録"),
    "likely": Text("Such remarks usually get III or IV", "同様の所見はIII・IVとされることが多い"),
    "unread": Text("The remark was not understood", "所見を読み取れない"),
    "unexplained": Text("The remark does not explain its class", "区分の根拠が所見に見当たらない"),
}
TITLE = Text("Second opinion", "セカンドオピニオン")
CAVEAT = Text(
    "A class from remarks is a lower bound: what a remark does not mention is unknown. It is a "
    "reason to look again, and never a reason to make a recorded class milder.",
    "所見からの区分は下限です。所見に記載のないことは不明として扱います。"
    "見直しのきっかけであり、記録された区分を軽くする根拠にはなりません。",
)
RECORDED, FOUND = Text("Recorded", "記録の区分"), Text("From findings", "所見からの区分")
_AT_LEAST, _NO_CLASS = Text("{name} or worse", "{name}以上"), Text("No class", "区分なし")
_WRITTEN = (
    *("id", "name", "office", GROUP, "recorded_class", "class", "status", PROBABILITY),
    *("reason", RULE, QUOTED, UNREAD, "remarks"),
)
_LISTED = Text(
    "Records to look at again: {shown:,} of {count:,}",
    "見直しを勧める記録（{count:,}件中{shown:,}件）",
)
_COUNTS = Text("Second opinion on {count:,} remarks", "所見{count:,}件のセカンドオピニオン")
_WHY, _RECORDS = Text("Why to look again", "見直しの理由"), Text("Records", "件数")
_SEVERE = Text("P(III, IV)", "III・IV確率")
_BRIDGE, _GROUNDS = Text("Bridge", "橋梁"), Text("Words and rule", "根拠の語とルール")


def with_groups(kb: KnowledgeBase, results: pl.DataFrame) -> pl.DataFrame:
    """Add why each record is to be looked at again, if it is, and put the most pressing first."""
    nothing = pl.lit(None, pl.String)
    missing = [name for name in ("recorded_class", UNREAD, "error") if name not in results.columns]
    results = results.with_columns(nothing.alias(name) for name in missing)
    calibration = kb.main.calibration
    severe = kb.classes.index(calibration.severe_from) if calibration else DEFAULT_SEVERE_FROM
    found, recorded = severity(kb).fill_null(0), severity(kb, "recorded_class")
    is_severe, probability = (recorded >= severe).fill_null(False), pl.col(PROBABILITY)
    is_unread = pl.any_horizontal(pl.col(UNREAD, "error").is_not_null()) & pl.col("class").is_null()
    has_remark = pl.col("remarks").is_not_null() if "remarks" in results.columns else pl.lit(True)
    conditions = {
        "milder": found > recorded.fill_null(severe - 1),
        "likely": ~is_severe & (probability >= LIKELY),
        "unread": is_unread & probability.is_null(),
        "unexplained": is_severe & (found < severe) & (probability < UNLIKELY),
    }
    group = pl.coalesce(pl.when(has_remark & c).then(pl.lit(n)) for n, c in conditions.items())
    results = results.with_columns(group.alias(GROUP))
    order = pl.col(GROUP).cast(pl.Enum(list(GROUPS)))
    keys = [order, -found, -probability, -recorded]
    return results.sort(keys, nulls_last=True, maintain_order=True)


def shortlist(kb: KnowledgeBase, results: pl.DataFrame) -> pl.DataFrame:
    """Return the records to look at again, the most pressing first; none without remarks."""
    if PROBABILITY not in results.columns:
        return pl.DataFrame(schema={GROUP: pl.String})
    return with_groups(kb, results).drop_nulls(GROUP)


def group_counts(listed: pl.DataFrame) -> dict[str, int]:
    """Return how many records each group of the list has."""
    return {name: int((listed[GROUP] == name).sum()) for name in GROUPS}


def shortlist_data(kb: KnowledgeBase, results: pl.DataFrame) -> dict[str, Any]:
    """Return what a JSON summary says of the second opinion; nothing without remarks."""
    if PROBABILITY not in results.columns:
        return {}
    return {GROUP: group_counts(shortlist(kb, results))}


def shortlist_blocks(kb: KnowledgeBase, results: pl.DataFrame, limit: int) -> Iterator[Block]:
    """Yield the summary's part on the second opinion; nothing without remarks."""
    if PROBABILITY not in results.columns:
        return
    listed = shortlist(kb, results)
    counts: list[list[Cell]] = [[GROUPS[name], n] for name, n in group_counts(listed).items()]
    count = results["remarks"].count() if "remarks" in results.columns else results.height
    yield Table(_COUNTS.format(count=count), [_WHY, _RECORDS], counts)
    if rows := [_cells(kb, row) for row in listed.head(limit).iter_rows(named=True)]:
        title = _LISTED.format(shown=len(rows), count=listed.height)
        yield Table(title, [_BRIDGE, RECORDED, FOUND, _SEVERE, _GROUNDS], rows)
    yield Paragraph(CAVEAT)


def write_shortlist(path: Path, listed: pl.DataFrame, lang: Language) -> None:
    """Write records with their groups as CSV."""
    words = {name: label[lang] for name, label in GROUPS.items()}
    listed = listed.with_columns(pl.col(GROUP).replace(words))
    write_csv(path, listed.select(name for name in _WRITTEN if name in listed.columns))


def found_label(kb: KnowledgeBase, name: str | None) -> Text:
    """Return a class from findings as the lower bound that it is."""
    if name is None:
        return _NO_CLASS
    return Text(name) if name == kb.classes[-1] else _AT_LEAST.format(name=name)


def percent(probability: float | None) -> str:
    """Return a probability as a percentage, which is never 0% or 100%."""
    return "–" if probability is None else f"{min(max(probability, 0.01), 0.99):.0%}"


def _cells(kb: KnowledgeBase, row: dict[str, Any]) -> list[Cell]:
    return [
        " ".join(dict.fromkeys(filter(None, (row["id"], row.get("name"))))),
        row["recorded_class"] or "–",
        found_label(kb, row["class"]),
        percent(row[PROBABILITY]),
        row["reason"] if row[GROUP] == "milder" else GROUPS[row[GROUP]],
    ]
