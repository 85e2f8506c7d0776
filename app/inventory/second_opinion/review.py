"""The class that the findings in each remark give, with its rule and its words."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import polars as pl

from spansage.engine.inference.calibration import severe_probability
from spansage.engine.inference.evaluation import NO_CLASS, evaluate
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.remarks.grounds import Grounds, class_grounds
from spansage.engine.remarks.reader import RemarkReading, remark_reader
from spansage.engine.remarks.table import RemarkTable
from spansage.engine.text import Language, Text
from spansage.inventory.member_results import summary_columns, summary_facts
from spansage.inventory.second_opinion.reading import read_register_remarks
from spansage.library import load_kb

DEFAULT_KB = "road_bridge"
CHUNK_ROWS = 5_000  # bounds the memory
PROBABILITY, QUOTED, RULE, UNREAD = "severe_probability", "quoted_words", "rule", "not_understood"
SCHEMA = {
    **dict.fromkeys(("class", "status", "reason"), pl.String),
    PROBABILITY: pl.Float64,
    **dict.fromkeys((RULE, QUOTED, UNREAD, "error"), pl.String),
}
LABELS = {
    PROBABILITY: Text("Probability of III or IV", "III・IVとされる確率"),
    RULE: Text("Rule", "ルール"),
    QUOTED: Text("Words of the remark", "根拠となる所見の語"),
    UNREAD: Text("Sentences not understood", "読み取れなかった文"),
}

_REASON = Text(
    '{member}, from the remark "{words}": {because}', "{member}（所見「{words}」）：{because}"
)
_WHOLE_BRIDGE = Text("Whole bridge", "橋全体")
_NOTHING_RAISED = Text(
    "The damage in the remark raises no class. What it does not mention is unknown.",
    "所見の損傷は判定区分を上げません。記載のない部材や損傷は不明です。",
)
_NOTHING_FOUND = Text(
    "No damage was read in the remark. What it does not mention is unknown.",
    "所見から損傷は読み取れませんでした。記載のない部材や損傷は不明です。",
)


class Opinion(NamedTuple):
    """What the rules make of one remark. The class is a lower bound."""

    reading: RemarkReading
    class_: str | None
    grounds: Grounds | None
    probability: float | None
    dangers: dict[str, str | None]  # the facts that are reported apart from the class


def opinions(bridges: pl.DataFrame, kb: KnowledgeBase) -> Iterator[Opinion]:
    """Yield the opinion on each row of a register."""
    for chunk in bridges.iter_slices(CHUNK_ROWS):
        yield from opinions_on(read_register_remarks(chunk, kb), kb)


def opinions_on(table: RemarkTable, kb: KnowledgeBase) -> Iterator[Opinion]:
    """Yield the opinion on each case whose remark has been read."""
    record = evaluate(kb, table.findings, goals=())
    probabilities = severe_probability(record).round(3)
    columns = summary_columns(record, "en")
    dangers = {name: columns[name].to_list() for name in summary_facts(kb)}
    for case, grounds in enumerate(class_grounds(record, table.rows)):
        reading, verdict = table.readings[case], record.verdict[case]
        # A remark that was not read must not pass for a reassuring one.
        has_number = reading.is_read and reading.text.strip() and not np.isnan(probabilities[case])
        yield Opinion(
            reading,
            None if verdict == NO_CLASS else kb.classes[verdict],
            grounds,
            float(probabilities[case]) if has_number else None,
            {name: values[case] for name, values in dangers.items()},
        )


def opinion_reason(opinion: Opinion, kb: KnowledgeBase) -> Text:
    """Return the member, the words and the rule behind a class, or why there is none."""
    reading, grounds = opinion.reading, opinion.grounds
    if grounds is None:
        return reading.error or (_NOTHING_RAISED if reading.findings else _NOTHING_FOUND)
    return _REASON.format(
        member=remark_reader(kb).member_label(grounds.member) if grounds.member else _WHOLE_BRIDGE,
        words=reading.quotation(grounds.findings),
        because=kb.rules[grounds.rule].reason,
    )


def review(
    bridges: pl.DataFrame, lang: Language = "en", kb: KnowledgeBase | None = None
) -> pl.DataFrame:
    """Return the columns of SCHEMA and the dangers, for each row of a register in its order."""
    kb = kb or load_kb(DEFAULT_KB)
    rows = []
    for opinion in opinions(bridges, kb):
        reading, grounds = opinion.reading, opinion.grounds
        unread = " / ".join(reading.text[start:end] for start, end in reading.not_understood)
        rows.append(
            (
                opinion.class_,
                "at_least" if opinion.class_ else "unknown",
                opinion_reason(opinion, kb)[lang],
                opinion.probability,
                grounds and grounds.rule,
                grounds and reading.quotation(grounds.findings),
                unread or None,
                reading.error and reading.error[lang],
                *opinion.dangers.values(),
            )
        )
    schema = SCHEMA | dict.fromkeys(summary_facts(kb), pl.String)
    return pl.DataFrame(rows, schema, orient="row")
