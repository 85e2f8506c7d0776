"""The screening of a bridge's NBI record, as findings for rules that judge its elements.

Elements say nothing of closure, load limits or scour. So the record is first judged by
nbi_screening, whose class the other rules then take as a floor.
"""

from dataclasses import replace

import numpy as np
import polars as pl

from spansage.engine.inference.evaluation import Evaluation, evaluate
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Language, Text
from spansage.inventory.inputs.rows import RECORD_RULE, Chunk, read_rows
from spansage.io.formats import nbi, plain
from spansage.io.formats.cells import check_unit
from spansage.io.formats.layout import ColumnLayout, FactColumn
from spansage.io.tables.raw import RawTable
from spansage.library import load_kb

SCREENING_KB = "nbi_screening"
FEEDS = [FactColumn(f"record_{name}", f"record: {name}") for name in ("class", "score", "extent")]
_REASON = Text("NBI record: {reason}", "NBIデータ：{reason}")


def screening_layout(table: RawTable, kb: KnowledgeBase) -> ColumnLayout | None:
    """Return how the screening reads this table, if it is NBI's and `kb` takes the result."""
    if not (nbi.is_nbi(table.columns) and all(feed.fact in kb.facts for feed in FEEDS)):
        return None
    rules = load_kb(SCREENING_KB)
    layout = plain.plain_layout(table, rules, plain.MappingFile(), nbi.nbi_layout(table.columns))
    for feed in layout.feeds:
        check_unit(feed, rules.facts[feed.fact], table.file)
    return layout


def screened(chunk: Chunk, layout: ColumnLayout) -> Chunk:
    """Return the chunk with the screening's class, score, extent and main rule for each row."""
    kb = load_kb(SCREENING_KB)
    rows = read_rows(kb, replace(chunk, layout=layout))
    record = evaluate(kb, rows.findings)
    state = record.goals[kb.top_goals[0]]
    extent = np.where(record.complete, "complete", "incomplete")
    scores = pl.Series(np.where(state.known, state.score, np.nan), nan_to_null=True).round(6)
    values = (
        pl.Series([None, *kb.classes]).gather(record.verdict + 1),
        scores.cast(pl.String).str.replace(".", chunk.table.decimal_mark or ".", literal=True),
        pl.Series(extent),
    )
    frame = chunk.table.frame.with_columns(
        *(cells.alias(feed.column) for feed, cells in zip(FEEDS, values, strict=True)),
        _main_rules(record).alias(RECORD_RULE),
    )
    return replace(
        chunk,
        table=replace(chunk.table, frame=frame),
        layout=replace(chunk.layout, feeds=[*FEEDS, *chunk.layout.feeds]),
        errors=rows.error_texts,
    )


def _main_rules(record: Evaluation) -> pl.Series:
    """Return, for each case, the first rule that raises its class so far."""
    kb, fired = record.memory.kb, record.memory.fired
    raising = {
        name: fired[name] & (record.verdict == kb.classes.index(verdict))
        for name, parsed in kb.rules.items()
        if name in fired and (verdict := parsed.rule.then.verdict)
    }
    first = np.argmax([*raising.values(), np.ones_like(record.in_scope)], axis=0)
    return pl.Series([*raising, None], dtype=pl.String).gather(first)


def with_record_reasons(kb: KnowledgeBase, results: pl.DataFrame, lang: Language) -> pl.DataFrame:
    """Give the screening's own reason, in rows whose class is that of the record."""
    general = [p.reason[lang] for p in kb.rules.values() if FEEDS[0].fact in p.reads]
    if general and RECORD_RULE in results.columns:
        rules = load_kb(SCREENING_KB).rules
        reasons = {name: _REASON.format(reason=p.reason)[lang] for name, p in rules.items()}
        own = pl.col(RECORD_RULE).replace_strict(reasons, default=None, return_dtype=pl.String)
        is_general = pl.col("reason").is_in(general)
        results = results.with_columns(reason=pl.coalesce(pl.when(is_general).then(own), "reason"))
    return results.drop(RECORD_RULE, strict=False)
