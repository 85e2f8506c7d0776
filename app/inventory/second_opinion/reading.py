"""Turn the rows of a register into the engine's findings."""

import polars as pl

from spansage.engine.inference.findings import Findings
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.remarks.table import REMARKS, RemarkTable, read_records

# The recorded class is not among these: it must never reach the rules.
CASE_COLUMNS = ("material", "form", "spans", "beneath", "year_built", "inspection_year", "length_m")


def read_register_remarks(bridges: pl.DataFrame, kb: KnowledgeBase) -> RemarkTable:
    """Return the findings of each row of a register, with what was read in its remark."""
    columns = [name for name in (REMARKS, *CASE_COLUMNS) if name in bridges.columns]
    own = bridges.select(columns).rename({"length_m": "bridge_length"}, strict=False)
    return read_records(kb, own.iter_rows(named=True))


def register_findings(bridges: pl.DataFrame, kb: KnowledgeBase) -> Findings:
    """Return the findings, with members, that the second opinion evaluates: a case for each row."""
    return read_register_remarks(bridges, kb).findings
