"""A batch in brief: its classes, the bridges to visit first and where, and what went wrong."""

from collections.abc import Iterable, Iterator
from typing import Any

import polars as pl

from spansage.engine.approval.notice import model_notice
from spansage.engine.errors import quote
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text
from spansage.inventory.member_results import CAUSES, summary_facts
from spansage.inventory.outputs import owners
from spansage.inventory.outputs.groups import ResultGroup, class_label, groups
from spansage.inventory.outputs.positions import position_plot
from spansage.inventory.recorded import OFF_SCALE, WORST, shown_class
from spansage.inventory.results import score_column
from spansage.inventory.running import Batch
from spansage.inventory.second_opinion.shortlist import shortlist_blocks, shortlist_data
from spansage.inventory.words import COLUMNS, STATUSES
from spansage.render.document import Block, Cell, Document, Notice, Paragraph, Table

SUMMARY_FORMAT = 1
MAX_RANKED, MAX_ERRORS = 200, 200
MAX_IN_TERMINAL = 10
MAX_UNMATCHED = 200
_TWO_CLASSES = {"recorded_classes": "recorded_class", "rule_classes": "class"}

_TITLE = Text("Inventory summary", "一括診断の概要")
_SUBTITLE = Text("{title} ({stamp})", "{title}（{stamp}）")
_CLASSES = Text("Rows by class: {count:,} in all", "判定区分別の件数（全{count:,}件）")
_CLASS, _RANK, _REASON = (COLUMNS[name] for name in ("class", "rank", "reason"))
_ROWS, _PERCENT = Text("Rows", "件数"), Text("Share, %", "割合（%）")
_ON_RECORD, _BY_RULES = Text("As recorded", "点検記録"), Text("By the rules", "ルールの判定")
_RECORDED = Text(
    "Rows that are counted under the class that the list records, since the rules give none or a "
    "milder one: {count:,}.",
    "{count:,}件は、ルールによる判定がないか、より軽いため、一覧表の判定区分で集計しています。",
)
_RAISED = Text(
    "Rows that are counted under a worse class than the list records, since their findings or "
    "remarks give it: {count:,}.",
    "{count:,}件は、点検結果や所見からの判定が一覧表の区分より悪いため、その判定で集計しています。",
)
_FIRST = Text(
    "To visit first: {shown:,} of {count:,}", "優先順位（{count:,}件中、上位{shown:,}件）"
)
_AT_LEAST = Text("{label} or worse", "{label}以上")
_AS_RECORDED = Text("{label} (recorded)", "{label}（点検記録）")
_OFF_SCALE = Text("Recorded as {text}: check it", "記録は{text}（要確認）")
_LOWER_BOUNDS = Text(
    "Rows that lack some findings, so that their class may be worse than shown: {count:,}.",
    "{count:,}件は一部の情報が不足しており、実際の判定区分はより悪い可能性があります。",
)
_ERRORS = Text(
    "Rows with an error: {shown:,} of {count:,}", "入力エラーの行（{count:,}件中{shown:,}件）"
)
_LABELLED = Text("{label}: {value}", "{label}：{value}")
_BRIDGE, _CAUSE = Text("Bridge", "橋梁"), Text("Cause", "原因")
_UNMATCHED = Text("Columns of {file} that are not used: {names}", "{file} の未使用の列：{names}")
_UNJOINED = Text(
    "Bridges that have elements but no row in the inventory come last: {count:,}.",
    "部材別点検はあるものの台帳に行がない橋梁{count:,}件を、末尾に追加しました。",
)
_FAILED_STUDIES = Text(
    "Rows with a study that failed: {count:,}. The note column gives the cause.",
    "{count:,}件で解析に失敗しました。原因は注記（note）の列を参照してください。",
)
_WRONG_CELLS = Text(
    "Rows with an error that are counted under the class that their other cells give: {count:,}. "
    "They may be worse.",
    "入力エラーのある{count:,}件は、他のセルから求めた判定区分に計上しています。"
    "実際はより悪い可能性があります。",
)
_OTHER_MATERIALS = Text(
    "Rows out of scope that are counted under a class, as a lower bound: {count:,}.",
    "適用範囲外の{count:,}件は、少なくともその判定区分に該当するため計上しています。",
)
_REPEATED = Text(
    "Rows whose id is repeated: {count:,}. A row gets no full verdict if its twin is worse.",
    "IDが重複している行が{count:,}件あります。より悪い重複行がある行は判定を確定しません。",
)
_NOTED = Text(
    "Rows with a note on what their class assumes: {count:,}. See the note column.",
    "{count:,}件は仮定を置いて判定しています。注記（note）の列を参照してください。",
)
_UPPER_BOUNDS = Text(
    "≤ marks an upper bound: the row has no full verdict, so its true score may be lower.",
    "≤ は上限値です。判定が確定していないため、実際の評価点はより低い可能性があります。",
)
_NO_RANKS = Text(
    "Too little is known of any bridge to say which to visit first.",
    "どの橋梁も情報が不足しているため、優先順位は示せません。",
)
_WARNED = Text(
    "Rows with a warning: {shown:,} of {count:,}", "注意が必要な行（{count:,}件中{shown:,}件）"
)


def outcome(kb: KnowledgeBase, result: dict[str, Any]) -> Text:
    """Return a row's class in words, the recorded one if it is worse, or why it has none."""
    if (worst := result.get(WORST)) and worst != result["class"]:
        return _AS_RECORDED.format(label=class_label(kb, worst))
    if result["class"] is None and result.get(OFF_SCALE):
        return _OFF_SCALE.format(text=quote(result[OFF_SCALE]))
    if result["class"] is None:
        return STATUSES[result["status"]]
    label = class_label(kb, result["class"])
    is_open = result["status"] != "assessed" and result["class"] != kb.classes[-1]
    return _AT_LEAST.format(label=label) if is_open else label


def alarms(kb: KnowledgeBase, result: dict[str, Any]) -> Iterator[Text]:
    """Yield a row's summary values that are worse than the best, and its likely causes."""
    for name in summary_facts(kb):
        fact, value = kb.facts[name], result[name]
        if value in list(fact.options)[1:]:
            yield _LABELLED.format(label=kb.label(name), value=fact.options[value])
    if result.get(CAUSES):
        yield _LABELLED.format(label=COLUMNS[CAUSES], value=result[CAUSES])


def _count(results: pl.DataFrame, rows: pl.Expr) -> int:
    return int(results.select(rows.sum()).item())


def _by_class(batch: Batch, column: str) -> dict[str, int]:
    return {name: _count(batch.results, pl.col(column) == name) for name in batch.kb.classes}


def notice(batch: Batch) -> Text:
    """Return who answers for the results: the rules' notice, or that of a learned model."""
    is_learned = batch.results["kb"][0].endswith(" neuro")
    return model_notice(batch.kb) if is_learned else batch.kb.main.notice


def summary_data(batch: Batch) -> dict[str, Any]:
    """Return the summary as JSON data."""
    kb, results = batch.kb, batch.results
    return {
        "format": SUMMARY_FORMAT,
        "kb": {"id": kb.id, "hash": kb.hash},
        "rows": results.height,
        "notice": notice(batch)["en"],
        "classes": _by_class(batch, shown_class(results)),
        **(
            {key: _by_class(batch, column) for key, column in _TWO_CLASSES.items()}
            if WORST in results
            else {}
        ),
        "statuses": {name: _count(results, pl.col("status") == name) for name in STATUSES},
        "unmatched_columns": batch.unmatched,
        "bridges_with_only_elements": batch.unjoined,
        "rows_with_repeated_id": batch.repeated,
        **shortlist_data(kb, results),
        **batch.account.to_data(),
    }


def summary_document(batch: Batch, *, brief: bool = False) -> Document:
    """Return the summary as a document. `brief` shortens it for the terminal."""
    kb, results = batch.kb, batch.results
    blocks: list[Block] = [
        *map(Notice, batch.account.warnings(kb)),
        _class_table(batch),
        *warnings(batch),
        *shortlist_blocks(kb, results, MAX_IN_TERMINAL if brief else MAX_RANKED),
        *owners.register_blocks(batch, MAX_IN_TERMINAL if brief else MAX_RANKED),
        *position_plot(batch),
        *_ranked_list(batch, MAX_IN_TERMINAL if brief else MAX_RANKED),
        *_row_list(results, "warning", _WARNED, MAX_IN_TERMINAL if brief else MAX_ERRORS),
        *([] if brief else _row_list(results, "error", _ERRORS, MAX_ERRORS)),
        *map(Paragraph, batch.account.remarks(MAX_IN_TERMINAL if brief else MAX_ERRORS)),
        *([] if brief else map(Paragraph, unmatched_columns(batch))),
        *([Paragraph(notice(batch))] if notice(batch) else []),
    ]
    subtitle = _SUBTITLE.format(title=kb.main.title or kb.id, stamp=results["kb"][0])
    return Document(_TITLE, blocks, subtitle)


def counted_groups(batch: Batch) -> list[tuple[ResultGroup, int]]:
    """Return the row count of every class, and of each other group that has rows."""
    counts = [
        (group, _count(batch.results, group.rows)) for group in groups(batch.kb, batch.results)
    ]
    return [(group, count) for group, count in counts if count or group.key in batch.kb.classes]


def _class_table(batch: Batch) -> Table:
    total = batch.results.height
    rows: list[list[Cell]] = [
        [group.label, count, round(100 * count / total, 1)]
        for group, count in counted_groups(batch)
    ]
    headers = [_CLASS, _ROWS, _PERCENT]
    if WORST in batch.results and batch.results["class"].count():
        headers += [_ON_RECORD, _BY_RULES]
        counts = [_by_class(batch, column) for column in _TWO_CLASSES.values()]
        for row, (group, _) in zip(rows, counted_groups(batch), strict=True):
            row += [each.get(group.key) for each in counts]
    return Table(_CLASSES.format(count=total), headers, rows)


def warnings(batch: Batch) -> Iterator[Notice]:
    """Return what the counts by class do not show."""
    results, status, has_class = batch.results, pl.col("status"), pl.col("class").is_not_null()
    notes = results["note"].count() if "note" in results.columns else 0
    is_recorded = pl.col(shown_class(results)).ne_missing(pl.col("class"))
    counts = {
        _RECORDED: _count(results, is_recorded),
        _RAISED: WORST in results and _count(results, pl.col(WORST) != pl.col("recorded_class")),
        _LOWER_BOUNDS: _count(results, status == "at_least"),
        _WRONG_CELLS: _count(results, (status == "error") & has_class),
        _OTHER_MATERIALS: _count(results, (status == "out_of_scope") & has_class),
        _REPEATED: batch.repeated,
        _FAILED_STUDIES: batch.failed_studies,
        _NOTED: notes - batch.failed_studies,
        _UNJOINED: batch.unjoined,
        _NO_RANKS: not results["rank"].count() and _count(results, status == "unknown"),
    }
    return (Notice(text.format(count=count)) for text, count in counts.items() if count)


def unmatched_columns(batch: Batch, limit: int = MAX_UNMATCHED) -> Iterator[Text]:
    """Yield a note for each file that has unused columns."""
    for file, names in batch.unmatched.items():
        more = [f"… (+{len(names) - limit})"] if len(names) > limit else []
        if names:
            yield _UNMATCHED.format(file=file, names=", ".join([*names[:limit], *more]))


def scored_goals(batch: Batch, goals: Iterable[str]) -> list[str]:
    """Return those of the goals that have a score in some row."""
    scored = {column.name for column in batch.results if column.count()}
    return [goal for goal in goals if score_column(goal) in scored]


def _ranked_list(batch: Batch, limit: int) -> Iterator[Block]:
    kb, results = batch.kb, batch.results
    goals = scored_goals(batch, kb.top_goals)
    first = results.filter(pl.col("rank") <= limit).sort("rank")
    rows = [
        [
            row["rank"],
            " – ".join(dict.fromkeys(filter(None, (row["id"], row.get("name"))))),
            outcome(kb, row),
            *(_score(row, score_column(goal)) for goal in goals),
            " ".join(
                [row["reason"] or "", *(t[batch.lang] for t in owners.importance(row))]
            ).strip(),
        ]
        for row in first.iter_rows(named=True)
    ]
    if rows:
        title = _FIRST.format(shown=len(rows), count=results["rank"].count())
        yield Table(title, [_RANK, _BRIDGE, _CLASS, *map(kb.label, goals), _REASON], rows)
        if first["upper_bound"].any():
            yield Paragraph(_UPPER_BOUNDS)


def _score(result: dict[str, Any], column: str) -> Cell:
    if (score := result[column]) is None:
        return None
    return f"≤{score:.0f}" if result["upper_bound"] else round(score)


def _row_list(results: pl.DataFrame, column: str, title: Text, limit: int) -> Iterator[Table]:
    if column in results.columns and (listed := results[["id", column]].drop_nulls(column)).height:
        rows = listed.head(limit).rows()
        yield Table(title.format(shown=len(rows), count=listed.height), [_BRIDGE, _CAUSE], rows)
