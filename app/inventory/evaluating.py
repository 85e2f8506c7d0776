"""Evaluating many rows at once."""

import math
from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

import numpy as np
import polars as pl

from spansage.engine.errors import InputError
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.findings import Findings
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER
from spansage.engine.text import Language, Text
from spansage.inventory import words
from spansage.inventory.inputs.rows import Chunk, Rows, read_rows
from spansage.inventory.inputs.screening import with_record_reasons
from spansage.inventory.remark_results import with_remarks
from spansage.inventory.results import result_frame
from spansage.inventory.withholding import IN_DOUBT, STUDY_FAILED
from spansage.neuro import rescored
from spansage.solvers.fact_providers import CaseStudy, fact_solvers
from spansage.solvers.studies import read_study

if TYPE_CHECKING:
    from spansage.learning.neuro.model import NeuroModel

CASES_AT_ONCE = 16_384  # enough to spread each call's fixed cost, and few enough for the caches


@dataclass(frozen=True)
class RowEvaluator:
    """Evaluates rows. A `model` gives the scores; the class is always that of the rules."""

    kb: KnowledgeBase
    lang: Language = "en"
    model: "NeuroModel | None" = None

    @property
    def _stamp(self) -> str:
        return f"{self.kb.id} {self.kb.hash[:12]}" + (" neuro" if self.model else "")

    def chunk(self, chunk: Chunk) -> pl.DataFrame:
        """Read and evaluate a chunk, running any studies that its rows name."""
        rows = read_rows(self.kb, chunk)
        return self.rows(rows, dict(self._studied_rows(chunk, rows)))

    def rows(self, rows: Rows, done: Mapping[int, pl.DataFrame]) -> pl.DataFrame:
        """Return an unranked result for each row, in order. `done` has those already evaluated."""
        rest = np.delete(np.arange(rows.findings.count), list(done))
        groups = _groups(rows.findings, rest) if len(rest) else []
        pieces = [*done.values(), *(self._results(rows.findings.take(g)) for g in groups)]
        results = pl.concat(pieces, rechunk=True)
        if done:
            results = results[np.argsort([*done, *rest.tolist()])]
        errors = self._localised(rows.error_texts, results.height).fill_null(results["error"])
        results = rows.about.hstack(results).with_columns(
            error=errors, doubt=self._localised(rows.doubts, len(errors)), kb=pl.lit(self._stamp)
        )
        if rows.notes:
            notes = pl.lit(self._localised(rows.notes, len(errors)))
            note = pl.concat_str(notes, "note", separator=" ", ignore_nulls=True)
            results = results.with_columns(note=note.replace("", None))
        results = with_record_reasons(self.kb, results, self.lang)
        results = with_remarks(self.kb, results, self.lang)
        has_error = pl.col("error").is_not_null()
        warning = pl.concat_str("doubt", "warning", separator=" ", ignore_nulls=True)
        is_doubted = (warning != "") | pl.col(STUDY_FAILED)
        if self.kb.member_types:  # the engine knows which members its own doubts are about
            is_doubted = pl.col("doubt").is_not_null()
        results = results.with_columns(
            (has_error | is_doubted).alias(IN_DOUBT),
            status=pl.when(has_error).then(pl.lit("error")).otherwise("status"),
            warning=pl.when(warning != "").then(warning),
        ).drop("doubt")
        if not rows.excluded:
            return results
        reasons = pl.lit(self._localised(rows.excluded, len(errors)))
        return results.with_columns(
            status=pl.when(reasons.is_null()).then("status").otherwise(pl.lit("not_a_bridge")),
            reason=pl.coalesce(reasons, "reason"),
            warning=pl.when(reasons.is_null()).then("warning"),
        )

    def _localised(self, texts: Mapping[int, Text], count: int) -> pl.Series:
        if not texts:
            return pl.repeat(None, count, dtype=pl.String, eager=True)
        return pl.Series([texts[p][self.lang] if p in texts else None for p in range(count)])

    def _studied_rows(self, chunk: Chunk, rows: Rows) -> Iterator[tuple[int, pl.DataFrame]]:
        """Evaluate rows that name studies one by one, since a study's facts belong to one row."""

        @cache
        def study(name: str) -> CaseStudy:
            path = chunk.files.find(name)
            return CaseStudy(name, read_study(path), chunk.files.beside(path))

        cells = chunk.texts("studies")
        for position in cells.is_not_null().arg_true():
            if position in chunk.table.broken or position in rows.excluded:
                continue
            names = filter(None, map(str.strip, cells[position].split(";")))
            findings = rows.findings.take(np.array([position]))
            named = chunk.member_studies.get(position) or [(name, None) for name in names]
            try:
                studies = _of_members(self.kb, findings, [(study(n), m) for n, m in named])
                yield position, self._results(findings, studies)
            except InputError as error:
                cause = Text("; ".join(fault.describe(self.lang) for fault in error.faults))
                message = chunk.table.fault(position, cells.name, cause).describe(self.lang)
                yield position, self._results(findings).with_columns(error=pl.lit(message))

    def _results(self, findings: Findings, studies: Sequence[CaseStudy] = ()) -> pl.DataFrame:
        record = evaluate(self.kb, findings, solvers=fact_solvers(self.kb, studies))
        results = result_frame(rescored(self.model, record) if self.model else record, self.lang)
        notes = [
            words.STUDY_FAILED.format(study=study.name, cause=study.failure)[self.lang]
            for study in {study.name: study for study in studies}.values()
            if study.has_run and isinstance(study.outcome, str)
        ]
        if not notes:
            return results
        note = pl.concat_str(pl.lit(" ".join(notes)), "note", separator=" ", ignore_nulls=True)
        return results.with_columns(pl.lit(True).alias(STUDY_FAILED), note=note)


def _groups(findings: Findings, cases: np.ndarray) -> list[np.ndarray]:
    """Split cases into groups of about CASES_AT_ONCE rows. Each member is a row too."""
    if findings.members is None:
        return np.array_split(cases, math.ceil(len(cases) / CASES_AT_ONCE))
    rows = np.cumsum(np.bincount(findings.members.owner, minlength=findings.count)[cases] + 1)
    groups = (rows - 1) * max(round(rows[-1] / CASES_AT_ONCE), 1) // rows[-1]
    return np.split(cases, np.flatnonzero(np.diff(groups)) + 1)


def _of_members(
    kb: KnowledgeBase, findings: Findings, named: Sequence[tuple[CaseStudy, str | None]]
) -> list[CaseStudy]:
    """Give each study to the members that name it and can use it, or else to the whole bridge."""
    types = {}
    if members := findings.members:
        kinds = members.findings[MEMBER].low.astype(int).tolist()
        types = dict(zip(members.ids.tolist(), np.array(list(kb.member_types))[kinds], strict=True))
    studies = []
    for study in {study.name: study for study, _ in named}.values():
        takers = kb.types_with_any(n for n, f in kb.facts.items() if study.study.solver in f.solver)
        owners = [member for each, member in named if each is study]
        users = [member for member in owners if member and types[member] in (takers or ())]
        if None in owners or not users:
            studies.append(study)
            continue
        study.outcome  # noqa: B018  (run it once, however many members name it)
        studies += [_for_member(study, member) for member in users]
    return studies


def _for_member(study: CaseStudy, member: str) -> CaseStudy:
    own = copy(study)  # unlike `replace`, this keeps its result
    vars(own)["member"] = member
    return own
