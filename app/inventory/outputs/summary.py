"""A batch in brief: its classes, the bridges to visit first and where, and what went wrong."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Language, Text
from spansage.inventory.results import score_column
from spansage.inventory.running import Batch
from spansage.inventory.words import STATUSES
from spansage.render.document import Block, Cell, Document, Notice, Paragraph, Plot, Table

SUMMARY_FORMAT = 1
MOST_RANKED, MOST_ERRORS = 200, 200
MOST_IN_TERMINAL = 10
MOST_UNMATCHED = 200
_DRAWN_ONE_BY_ONE = 1500  # more dots than this become a bitmap, to keep the page small
_CLASS_COLOURS = ["#0072b2", "#e6b800", "#e66b00", "#a50f15"]
_CLASS_MARKERS = "os^D"

_TITLE = Text("Inventory summary", "一括診断の概要")
_SUBTITLE = Text("{title} ({stamp})", "{title}（{stamp}）")
_CLASSES = Text("Rows by class: {count:,} in all", "判定区分別の件数（全{count:,}件）")
_CLASS, _ROWS, _SHARE = (
    Text("Class", "判定区分"),
    Text("Rows", "件数"),
    Text("Share, %", "割合（%）"),
)
_FIRST = Text(
    "To visit first: {shown:,} of {count:,}", "優先順位（{count:,}件中、上位{shown:,}件）"
)
_RANK, _BRIDGE, _REASON = (
    Text("Rank", "順位"),
    Text("Bridge", "橋梁"),
    Text("Main reason", "主な理由"),
)
_AT_LEAST = Text("{label} or worse", "{label}以上")
_LOWER_BOUNDS = Text(
    "Rows that lack some findings, so that their class may be worse than shown: {count:,}.",
    "{count:,}件は一部の情報が不足しており、実際の判定区分はより悪い可能性があります。",
)
_ERRORS = Text(
    "Rows not diagnosed: {shown:,} of {count:,}", "入力エラーの行（{count:,}件中{shown:,}件）"
)
_CAUSE = Text("Cause", "原因")
_POSITIONS = Text("By position: {shown:,} of {count:,} rows", "位置図（{count:,}件中{shown:,}件）")
_LATITUDE, _LONGITUDE = Text("Latitude", "緯度"), Text("Longitude", "経度")
_UNMATCHED = Text("Columns of {file} that are not used: {names}", "{file} の未使用の列：{names}")
_UNJOINED = Text(
    "Bridges that have elements but no row in the inventory come last: {count:,}.",
    "部材別点検はあるものの台帳に行がない橋梁{count:,}件を、末尾に追加しました。",
)
_FAILED_STUDIES = Text(
    "Rows with a study that failed: {count:,}. The note column gives the cause.",
    "{count:,}件で解析に失敗しました。原因は note 列を参照してください。",
)


class Group(NamedTuple):
    """The rows of one class, or of one status that has no class."""

    key: str
    label: Text
    rows: pl.Expr


def class_label(kb: KnowledgeBase, name: str) -> Text:
    assert kb.main.verdict is not None
    label = kb.main.verdict.classes[name].label
    if label and len(name) <= 3:  # a numeral, such as III, is what engineers call the class by
        return Text("{name} {label}").format(name=name, label=label)
    return label or Text(name)


def groups(kb: KnowledgeBase) -> list[Group]:
    """Severest first."""
    classes = [Group(n, class_label(kb, n), pl.col("class") == n) for n in reversed(kb.classes)]
    statuses = [*([] if kb.classes else ["assessed"]), "unknown", "out_of_scope", "error"]
    return classes + [Group(f"status:{s}", STATUSES[s], pl.col("status") == s) for s in statuses]


def outcome(kb: KnowledgeBase, result: dict[str, Any]) -> Text:
    """A row's class in words, or why it has none."""
    if result["class"] is None:
        return STATUSES[result["status"]]
    label = class_label(kb, result["class"])
    is_open = result["status"] == "at_least" and result["class"] != kb.classes[-1]
    return _AT_LEAST.format(label=label) if is_open else label


def _count(results: pl.DataFrame, rows: pl.Expr) -> int:
    return int(results.select(rows.sum()).item())


def summary_data(batch: Batch) -> dict[str, Any]:
    kb, results = batch.kb, batch.results
    return {
        "format": SUMMARY_FORMAT,
        "kb": {"id": kb.id, "hash": kb.hash},
        "rows": results.height,
        "classes": {name: _count(results, pl.col("class") == name) for name in kb.classes},
        "statuses": {name: _count(results, pl.col("status") == name) for name in STATUSES},
        "unmatched_columns": batch.unmatched,
        "bridges_with_only_elements": batch.unjoined,
    }


def summary_document(batch: Batch, *, brief: bool = False) -> Document:
    """`brief` is for the terminal."""
    kb, results = batch.kb, batch.results
    blocks: list[Block] = [
        _class_table(batch),
        *warnings(batch),
        *position_plot(batch),
        *_ranked_list(batch, MOST_IN_TERMINAL if brief else MOST_RANKED),
        *([] if brief else _error_list(results)),
        *([] if brief else map(Paragraph, unmatched_columns(batch))),
        *([Paragraph(kb.main.notice)] if kb.main.notice else []),
    ]
    subtitle = _SUBTITLE.format(title=kb.main.title or kb.id, stamp=results["kb"][0])
    return Document(_TITLE, blocks, subtitle)


def counted_groups(batch: Batch) -> list[tuple[Group, int]]:
    """Every class, and each other group that has rows."""
    counts = [(group, _count(batch.results, group.rows)) for group in groups(batch.kb)]
    return [(group, count) for group, count in counts if count or group.key in batch.kb.classes]


def _class_table(batch: Batch) -> Table:
    total = batch.results.height
    rows: list[list[Cell]] = [
        [group.label, count, round(100 * count / total, 1)]
        for group, count in counted_groups(batch)
    ]
    return Table(_CLASSES.format(count=total), [_CLASS, _ROWS, _SHARE], rows)


def warnings(batch: Batch) -> Iterator[Notice]:
    results = batch.results
    counts = {
        _LOWER_BOUNDS: _count(results, pl.col("status") == "at_least"),
        _FAILED_STUDIES: results["note"].count() if "note" in results.columns else 0,
        _UNJOINED: batch.unjoined,
    }
    return (Notice(text.format(count=count)) for text, count in counts.items() if count)


def unmatched_columns(batch: Batch, most: int = MOST_UNMATCHED) -> Iterator[Text]:
    for file, names in batch.unmatched.items():
        more = [f"… (+{len(names) - most})"] if len(names) > most else []
        if names:
            yield _UNMATCHED.format(file=file, names=", ".join([*names[:most], *more]))


def scored_goals(batch: Batch, goals: Iterable[str]) -> list[str]:
    """Those that are known in some row."""
    return [goal for goal in goals if batch.results[score_column(goal)].count()]


def _ranked_list(batch: Batch, most: int) -> Iterator[Table]:
    kb, results = batch.kb, batch.results
    goals = scored_goals(batch, kb.top_goals)
    first = results.filter(pl.col("rank") <= most).sort("rank")
    rows = [
        [
            row["rank"],
            " – ".join(dict.fromkeys(filter(None, (row["id"], row.get("name"))))),
            outcome(kb, row),
            *(_whole(row[score_column(goal)]) for goal in goals),
            row["reason"],
        ]
        for row in first.iter_rows(named=True)
    ]
    if rows:
        title = _FIRST.format(shown=len(rows), count=results["rank"].count())
        yield Table(title, [_RANK, _BRIDGE, _CLASS, *map(kb.label, goals), _REASON], rows)


def _whole(score: float | None) -> int | None:
    return None if score is None else round(score)


def _error_list(results: pl.DataFrame) -> Iterator[Table]:
    errors = results[["id", "error"]].drop_nulls("error")
    if rows := errors.head(MOST_ERRORS).rows():
        yield Table(_ERRORS.format(shown=len(rows), count=errors.height), [_BRIDGE, _CAUSE], rows)


def position_plot(batch: Batch) -> Iterator[Plot]:
    if not {"latitude", "longitude"} <= set(batch.results.columns):
        return
    placed = batch.results[["latitude", "longitude", "class", "status"]].drop_nulls("latitude")
    for axis in ("latitude", "longitude"):
        # One mistyped position would shrink the rest to a dot.
        low, high = np.quantile(placed[axis], [0.01, 0.99], method="nearest")
        margin = max(high - low, 1) / 2
        placed = placed.filter(pl.col(axis).is_between(low - margin, high + margin))
    title = _POSITIONS.format(shown=placed.height, count=batch.results.height)
    yield Plot(title, partial(_draw_positions, batch.kb, placed), (6.8, 4.8))


def _draw_positions(kb: KnowledgeBase, placed: pl.DataFrame, figure: Any, lang: Language) -> None:
    from spansage.render.plots import literal

    axes, size = figure.subplots(), float(np.clip(1500 / placed.height**0.7, 0.3, 30))
    for group in reversed(groups(kb)):  # the severest are drawn last, on top
        if (dots := placed.filter(group.rows)).height:
            axes.scatter(
                dots["longitude"],
                dots["latitude"],
                label=literal(group.label[lang]),
                linewidths=0,
                rasterized=placed.height > _DRAWN_ONE_BY_ONE,
                **_dot_style(kb, group, size),
            )
    axes.set_aspect(1 / max(np.cos(np.radians(np.median(placed["latitude"]))), 0.1), "datalim")
    axes.set(xlabel=_LONGITUDE[lang], ylabel=_LATITUDE[lang])
    axes.ticklabel_format(useOffset=False)
    legend = figure.legend(loc="outside right upper", reverse=True)
    for handle in legend.legend_handles:
        handle.set_sizes([30])


def _dot_style(kb: KnowledgeBase, group: Group, size: float) -> dict[str, Any]:
    if group.key not in kb.classes:
        greys = {"status:out_of_scope": "#d0d4d8", "status:error": "#000000"}
        return {"c": greys.get(group.key, "#8a9096"), "s": size}
    step = round(kb.classes.index(group.key) / (len(kb.classes) - 1) * (len(_CLASS_COLOURS) - 1))
    return {"c": _CLASS_COLOURS[step], "marker": _CLASS_MARKERS[step], "s": size * (1 + step / 2)}
