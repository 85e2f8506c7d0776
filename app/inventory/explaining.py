"""The explanation of one row, held to the verdict that the batch gave it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from spansage.cases import Case, diagnose_case, diagnose_member
from spansage.engine.explanation.diagnosis import explain
from spansage.engine.explanation.results import Diagnosis
from spansage.engine.inference.evaluation import NO_CLASS, Evaluation, evaluate
from spansage.engine.inference.findings import Findings
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import Answer
from spansage.engine.text import Text
from spansage.inventory import words
from spansage.inventory.member_results import MEMBERS
from spansage.inventory.recorded import WORST
from spansage.inventory.second_opinion.review import QUOTED
from spansage.solvers.fact_providers import fact_solvers


def explain_row(
    kb: KnowledgeBase, answers: Mapping[str, Answer], row: Mapping[str, Any]
) -> Diagnosis:
    """Diagnose one row. The verdict is never milder or more complete than that in `row`."""
    result = diagnose_case(kb, Case(row["id"], answers))
    is_recorded = row.get(WORST) in kb.classes[1:] and row[WORST] != row["class"]
    row = {**row, "class": row[WORST]} if is_recorded else row
    is_complete = result.verdict.complete and row["status"] == "assessed" and not is_recorded
    notes = [Text(row[column]) for column in ("error", "warning") if row.get(column)]
    are_full = [member["status"] == "assessed" for member in row.get(MEMBERS, ())]
    is_withheld = are_full != [member.verdict.complete for member in result.members]
    if is_withheld or (row["class"], is_complete) != (
        result.verdict.class_,
        result.verdict.complete,
    ):
        verdict = NO_CLASS if row["class"] is None else kb.classes.index(row["class"])
        record = evaluate(kb, Findings.from_answers([answers]), solvers=fact_solvers(kb, ()))
        record = replace(record, complete=np.array([is_complete]), verdict=np.array([verdict]))
        record = _without_full_members(record) if is_withheld else record
        held = explain(record, answers, row["id"], result.top_goals)
        result = replace(held, solver_runs=result.solver_runs)
    if row.get(QUOTED):
        notes.append(Text(row["reason"]))
    if result.members and row.get("note"):
        notes.append(Text(row["note"]))
    if row.get("recorded_class") and not (is_recorded and row.get(QUOTED)):
        notes.append(words.RECORDED.format(name=row["recorded_class"]))
    shown = {note[lang] for note in result.notes for lang in ("en", "ja")}
    return replace(result, notes=[*(n for n in notes if n.en not in shown), *result.notes])


def _without_full_members(record: Evaluation) -> Evaluation:
    assert record.members is not None
    rows = record.members.record
    verdict = np.where(rows.verdict > 0, rows.verdict, NO_CLASS)
    rows = replace(rows, complete=np.zeros_like(rows.complete), verdict=verdict)
    return replace(record, members=replace(record.members, record=rows))


def explain_member_of_row(
    kb: KnowledgeBase, answers: Mapping[str, Answer], row: Mapping[str, Any], member: str
) -> Diagnosis:
    """Diagnose one member of a row. Its verdict is the one that the row's explanation shows."""
    result = diagnose_member(kb, Case(row["id"], answers), member)
    held = next(each for each in explain_row(kb, answers, row).members if each.id == member)
    notes = [Text(row[column]) for column in ("error", "warning") if row.get(column)]
    return replace(result, verdict=held.verdict, notes=[*notes, *result.notes])
