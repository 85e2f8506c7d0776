"""Rows through the engine's array path, and the order in which to visit them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

import numpy as np
import polars as pl

from spansage.engine.errors import InputError
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.findings import Findings
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Language
from spansage.inventory import words
from spansage.inventory.results import result_frame, score_column
from spansage.inventory.rows import Chunk, Rows, read_rows
from spansage.solvers.studies import read_study
from spansage.solvers.supply import CaseStudy, fact_solvers
from spansage.teaching.neuro import rescored

if TYPE_CHECKING:
    from spansage.learning.neuro.model import NeuroModel

CASES_AT_ONCE = 8192  # the compiled loops are quickest here


@dataclass(frozen=True)
class Assessor:
    """With a `model`, the scores are its own; the class stays that of the rules."""

    kb: KnowledgeBase
    lang: Language = "en"
    model: "NeuroModel | None" = None

    @property
    def stamp(self) -> str:
        return f"{self.kb.id} {self.kb.hash[:12]}" + (" neuro" if self.model else "")

    def chunk(self, chunk: Chunk) -> pl.DataFrame:
        rows = read_rows(self.kb, chunk)
        return self.rows(rows, dict(self._studied_rows(chunk, rows)))

    def rows(self, rows: Rows, done: Mapping[int, pl.DataFrame]) -> pl.DataFrame:
        """One result for each row, in order and as yet unranked. Those `done` already are kept."""
        rest = np.setdiff1d(np.arange(rows.findings.count), list(done))
        groups = np.array_split(rest, math.ceil(len(rest) / CASES_AT_ONCE)) if len(rest) else []
        pieces = [*done.values(), *(self._results(rows.findings.take(g)) for g in groups)]
        results = pl.concat(pieces)[np.argsort([*done, *rest.tolist()])]
        errors = pl.Series(rows.errors, dtype=pl.String).fill_null(results["error"])
        is_sound = errors.is_null()
        return rows.about.hstack(results).with_columns(
            pl.when(is_sound).then(pl.col(results.drop("status", "error").columns)),
            status=pl.when(is_sound).then("status").otherwise(pl.lit("error")),
            error=errors,
            kb=pl.lit(self.stamp),
        )

    def _studied_rows(self, chunk: Chunk, rows: Rows) -> Iterator[tuple[int, pl.DataFrame]]:
        """Rows that name studies go one by one, since a study's facts belong to its own row."""

        @cache
        def study(name: str) -> CaseStudy:
            path = chunk.files.find(name)
            return CaseStudy(name, read_study(path), chunk.files.beside(path))

        cells = chunk.texts("studies")
        for position in cells.is_not_null().arg_true():
            if rows.errors[position]:
                continue
            names = filter(None, map(str.strip, cells[position].split(";")))
            findings = rows.findings.take(np.array([position]))
            try:
                yield position, self._results(findings, [study(name) for name in names])
            except InputError as error:
                fault = chunk.table.fault(position, cells.name, "; ".join(map(str, error.faults)))
                yield position, self._results(Findings(1)).with_columns(error=pl.lit(str(fault)))

    def _results(self, findings: Findings, studies: Sequence[CaseStudy] = ()) -> pl.DataFrame:
        record = evaluate(self.kb, findings, solvers=fact_solvers(self.kb, studies))
        results = result_frame(rescored(self.model, record) if self.model else record, self.lang)
        notes = [
            words.STUDY_FAILED.format(study=study.name, cause=study.outcome)[self.lang]
            for study in studies
            if study.has_run and isinstance(study.outcome, str)
        ]
        return results.with_columns(note=pl.lit(" ".join(notes))) if notes else results


def ranked(kb: KnowledgeBase, results: pl.DataFrame) -> pl.DataFrame:
    """Severest class first, and within a class the lowest score of any top goal.

    A bridge of which too little is known comes before those of the mildest class.
    """
    severities = {name: float(position) for position, name in enumerate(kb.classes)}
    severity = pl.col("class").replace_strict(severities, default=0.5, return_dtype=pl.Float64)
    scores = [pl.col(score_column(goal)) for goal in kb.top_goals] or [pl.lit(0.0)]
    order = (
        results.select(severity=severity, score=pl.min_horizontal(scores).round(6), status="status")
        .with_row_index()
        .filter(~pl.col("status").is_in(["out_of_scope", "error"]))
        .sort("severity", "score", "index", descending=[True, False, False], nulls_last=True)
    )
    ranks = pl.repeat(None, results.height, dtype=pl.Int64, eager=True)
    ranks = ranks.scatter(order["index"], np.arange(order.height) + 1)
    return results.with_columns(rank=ranks)
