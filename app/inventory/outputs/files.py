"""A batch's results as a file, of the kind that its ending says."""

import io
from collections.abc import Iterator
from pathlib import Path

import polars as pl

from spansage.engine.text import Language, Text
from spansage.inventory.outputs.summary import (
    summary_data,
    summary_document,
    unmatched_columns,
    warnings,
)
from spansage.inventory.results import goals_in_order, score_column
from spansage.inventory.running import Batch
from spansage.inventory.words import STATUSES, UPPER_BOUND
from spansage.io.csv_writer import write_csv
from spansage.io.output import atomic_write, to_json, write_text
from spansage.io.xlsx_writer import add_sheet, new_workbook

_RESULTS, _ABOUT = Text("Results", "結果"), Text("About", "説明")
_ABOUT_HEADERS = (Text("Item", "項目"), Text("Meaning", "内容"))


def write_results(path: Path, batch: Batch, lang: Language) -> None:
    ending = path.suffix.lower()
    if ending == ".html":
        from spansage.render.html import document_html

        write_text(path, document_html(summary_document(batch), lang))
    elif ending == ".json":
        write_text(path, to_json(summary_data(batch) | {"results": batch.results.to_dicts()}))
    elif ending == ".parquet":
        packed = io.BytesIO()  # writing to a file itself, polars may hide why that failed
        batch.results.write_parquet(packed)
        with atomic_write(path) as draft:
            draft.write_bytes(packed.getbuffer())
    elif ending == ".xlsx":
        _write_workbook(path, batch, lang)
    else:
        write_csv(path, batch.results)


def _write_workbook(path: Path, batch: Batch, lang: Language) -> None:
    results = batch.results
    scores = results.select(pl.col(pl.Float64)).drop("latitude", "longitude", strict=False)
    formats = dict.fromkeys(scores.columns, "0.0") | {"fuzziness": "0.00"}
    with new_workbook(path) as book:
        add_sheet(book, _RESULTS[lang], results.columns, results.iter_rows(), formats)
        add_sheet(book, _ABOUT[lang], [h[lang] for h in _ABOUT_HEADERS], _about(batch, lang))


def _about(batch: Batch, lang: Language) -> Iterator[tuple[str, str]]:
    kb = batch.kb
    yield from [("kb", kb.id), ("kb_hash", kb.hash), ("notice", kb.main.notice[lang])]
    cautions = [*batch.account.warnings(kb), *(notice.text for notice in warnings(batch))]
    yield from (("warning", text[lang]) for text in cautions)
    yield from (("note", t[lang]) for t in (*batch.account.remarks(), *unmatched_columns(batch)))
    yield "upper_bound", UPPER_BOUND[lang]
    for name, entry in kb.main.verdict.classes.items() if kb.main.verdict else ():
        yield name, " – ".join(text[lang] for text in (entry.label, entry.meaning) if text)
    yield from ((status, text[lang]) for status, text in STATUSES.items())
    yield from ((score_column(goal), kb.label(goal)[lang]) for goal in goals_in_order(kb))
