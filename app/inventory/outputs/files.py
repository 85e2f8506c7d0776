"""A batch's results as a file, of the kind that its ending says."""

import io
import json
from collections.abc import Iterator
from pathlib import Path

import polars as pl
from xlsxwriter import Workbook

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER
from spansage.engine.text import Language, Text
from spansage.inventory.member_results import MEMBERS, group_columns, summary_facts
from spansage.inventory.outputs import summary
from spansage.inventory.outputs.groups import class_label
from spansage.inventory.recorded import WORST
from spansage.inventory.results import goals_in_order, score_column
from spansage.inventory.running import Batch
from spansage.inventory.second_opinion.review import LABELS, PROBABILITY
from spansage.inventory.words import BENEATH, COLUMNS, STATUSES, UPPER_BOUND, WORK_STATUSES
from spansage.io.csv_writer import write_csv
from spansage.io.output import atomic_write, to_json, write_text
from spansage.io.tables.raw import distinct_headers
from spansage.io.xlsx_writer import add_sheet, new_workbook

_RESULTS, _ABOUT = Text("Results", "結果"), Text("About", "説明")
_ABOUT_HEADERS = (Text("Item", "項目"), Text("Meaning", "内容"))
_DECIMALS = {"fuzziness": 2, PROBABILITY: 2, "latitude": 6, "longitude": 6}  # scores have one


def write_results(path: Path, batch: Batch, lang: Language) -> None:
    """Write the results in the format that the ending of `path` names."""
    ending = path.suffix.lower()
    if ending == ".html":
        from spansage.render.html import document_html

        write_text(path, document_html(summary.summary_document(batch), lang))
    elif ending == ".json":
        write_text(
            path, to_json(summary.summary_data(batch) | {"results": batch.results.to_dicts()})
        )
    elif ending == ".geojson":
        write_text(path, _geojson(batch))
    elif ending == ".parquet":
        packed = io.BytesIO()  # writing to a file itself, polars may hide why that failed
        batch.results.write_parquet(packed)
        with atomic_write(path) as draft:
            draft.write_bytes(packed.getbuffer())
    elif ending == ".xlsx":
        _write_workbook(path, batch, lang)
    else:
        write_csv(path, batch.results.drop(MEMBERS, strict=False))


def _geojson(batch: Batch) -> str:
    """Return a point for each row (RFC 7946). A row without a position has a null geometry."""
    lines = []
    for row in batch.results.drop(MEMBERS, strict=False).iter_rows(named=True):
        position = [row.pop(axis, None) for axis in ("longitude", "latitude")]
        point = None if None in position else {"type": "Point", "coordinates": position}
        feature = {"type": "Feature", "geometry": point, "properties": row}
        lines.append(json.dumps(feature, ensure_ascii=False))
    return '{"type": "FeatureCollection", "features": [\n' + ",\n".join(lines) + "\n]}\n"


def _write_workbook(path: Path, batch: Batch, lang: Language) -> None:
    with new_workbook(path) as book:
        _add_results(
            book, _RESULTS[lang], batch.kb, batch.results.drop(MEMBERS, strict=False), lang
        )
        if batch.kb.member_types:
            _add_results(book, COLUMNS[MEMBERS][lang], batch.kb, _members(batch.results), lang)
        add_sheet(book, _ABOUT[lang], [h[lang] for h in _ABOUT_HEADERS], _about(batch, lang))


def _members(results: pl.DataFrame) -> pl.DataFrame:
    """Return a row for each member, after the id and name of its bridge."""
    listed = results.filter(pl.col(MEMBERS).list.len() > 0).select("^(id|name)$", MEMBERS)
    rows = listed.explode(MEMBERS)
    return rows.drop(MEMBERS).hstack(rows[MEMBERS].struct.unnest().rename({"id": "member_id"}))


def _add_results(
    book: Workbook, name: str, kb: KnowledgeBase, results: pl.DataFrame, lang: Language
) -> None:
    decimals = {c: _DECIMALS.get(c, 1) for c, kind in results.schema.items() if kind == pl.Float64}
    results = results.with_columns(results[c].round(places) for c, places in decimals.items())
    headers = {column: column for column in results.columns}
    if lang == "ja":
        labels = _japanese_headers(kb)
        headers = dict(
            zip(headers, distinct_headers(labels.get(c, c) for c in headers), strict=True)
        )
        results = _with_japanese_values(kb, results)
    formats = {headers[column]: "0." + "0" * places for column, places in decimals.items()}
    add_sheet(book, name, list(headers.values()), results.iter_rows(), formats)


def _fact_columns(kb: KnowledgeBase) -> dict[str, str]:
    """Return the columns that hold the value of a fact, with that fact."""
    facts = {name: name for name in (*summary_facts(kb), *kb.group_by)}
    return facts | {"type": MEMBER} if kb.member_types else facts


def _japanese_headers(kb: KnowledgeBase) -> dict[str, str]:
    headers = {column: label.ja for column, label in (COLUMNS | LABELS).items()}
    for goal in goals_in_order(kb):
        headers[score_column(goal)] = kb.label(goal)["ja"]
        headers[f"{goal}_rating"] = f"{kb.label(goal)['ja']}（換算値）"
    for part, goals in kb.main.actions.of.items() if kb.main.actions else ():
        headers[f"{part}_action"] = f"対策（{'・'.join(kb.label(g)['ja'] for g in goals)}）"
    headers |= {column: kb.label(fact)["ja"] for column, fact in _fact_columns(kb).items()}
    for column, (fact, position) in group_columns(kb).items():
        headers[column] = f"判定区分（{list(kb.facts[fact].options.values())[position]['ja']}）"
    headers = {"member_id": "部材番号", "score": "評価点"} | headers
    return headers | {"kb_hash": "知識ベースのハッシュ値", "notice": "利用上の注意"}


def _with_japanese_values(kb: KnowledgeBase, results: pl.DataFrame) -> pl.DataFrame:
    classes = {name: class_label(kb, name)["ja"] for name in kb.classes}
    values = dict.fromkeys(("class", "recorded_class", WORST, *group_columns(kb)), classes)
    values["status"] = {status: text.ja for status, text in STATUSES.items()}
    for column, labels in (("work_status", WORK_STATUSES), ("beneath", BENEATH)):
        values[column] = {name: label.ja for name, label in labels.items()}
    for column, fact in _fact_columns(kb).items():
        values[column] = {name: label["ja"] for name, label in kb.facts[fact].options.items()}
    return results.with_columns(
        *(pl.col(c).replace(shown) for c, shown in values.items() if shown and c in results),
        pl.col(pl.Boolean).replace_strict({True: "はい", False: "いいえ"}, default=None),
    )


def _about(batch: Batch, lang: Language) -> Iterator[tuple[str, str]]:
    kb = batch.kb
    cautions = [*batch.account.warnings(kb), *(notice.text for notice in summary.warnings(batch))]
    items = [("kb", Text(kb.id)), ("kb_hash", Text(kb.hash)), ("notice", summary.notice(batch))]
    items += [("warning", text) for text in cautions]
    items += [
        ("note", text) for text in (*batch.account.remarks(), *summary.unmatched_columns(batch))
    ]
    labels = _japanese_headers(kb) if lang == "ja" else {}
    for key, text in [*items, ("upper_bound", UPPER_BOUND)]:
        yield labels.get(key, key), text[lang]
    yield from ((each.label[lang], each.note[lang]) for each in kb.summaries.values() if each.note)
    for name, entry in kb.main.verdict.classes.items() if kb.main.verdict else ():
        meaning = " – ".join(text[lang] for text in (entry.label, entry.meaning) if text)
        yield class_label(kb, name)["ja"] if lang == "ja" else name, meaning
    if lang == "en":  # a Japanese workbook has these labels in place of the ids
        yield from ((status, text.en) for status, text in STATUSES.items())
        goals = [goal for goal in goals_in_order(kb) if score_column(goal) in batch.results]
        yield from ((score_column(goal), kb.label(goal)["en"]) for goal in goals)
        yield from ((name, kb.label(name)["en"]) for name in summary_facts(kb))
