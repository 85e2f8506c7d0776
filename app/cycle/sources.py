"""A span's history, from a case file or from the database."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from spansage.cases import Case
from spansage.consulting.studies import solvers_with
from spansage.cycle.dates import When, year_inspected
from spansage.cycle.history import History, Inspection
from spansage.cycle.studies.attaching import fed
from spansage.cycle.studies.running import result_of
from spansage.decisions.records import latest_decision, span_decisions
from spansage.decisions.repairs import span_repairs
from spansage.engine.consultation.snapshots import snapshots
from spansage.engine.consultation.standing import verdict_of
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.findings import Findings
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import Answer, parse_answers
from spansage.storage.bridges import list_spans
from spansage.storage.consultations import Record, Summary, list_consultations
from spansage.storage.database import Database
from spansage.storage.knowledge import kept_kb
from spansage.storage.studies import Results, Run, SpanStudy, list_studies, results_of


def case_history(kb: KnowledgeBase, case: Case) -> History:
    """Runs its studies, which are dated with its inspection."""
    results = tuple(map(result_of, case.studies))
    (seen,) = _inspections(kb, results, [case.answers])
    studies = [
        SpanStudy(number, 0, r.name, r.solver, str(seen.when or ""), "", Run(r).status, r)
        for number, r in enumerate(results)
    ]
    return History([seen], studies)


def stored_histories(database: Database, bridge_id: int, kb: KnowledgeBase) -> dict[int, History]:
    """By span. `kb` judges the studies of a span that has no consultation."""
    records = list_consultations(database, bridge_id)
    run_again = {record.rerun_of for record in records}
    kept = [r for r in records if r.id not in run_again or latest_decision(database, r.id)]
    by_span = defaultdict(list)
    for record, seen in sorted(_of_records(database, kept), key=lambda p: (p[1].when, p[0].id)):
        by_span[record.span_id].append((record, seen))
    return {
        span.id: _history(database, span.id, by_span[span.id], kb)
        for span in list_spans(database, bridge_id)
    }


def _history(
    database: Database, span_id: int, stored: list[tuple[Record, Inspection]], kb: KnowledgeBase
) -> History:
    studies = list_studies(database, span_id)
    # The latest lacks studies where a consultation that was filed after it took them.
    if stored and stored[-1][0].studies != results_of(studies):
        stored = [*stored[:-1], *_of_records(database, [fed(database, stored[-1][0])])]
    inspections = [seen for _, seen in stored] or [_stand_in(kb, results_of(studies))]
    decisions, repairs = span_decisions(database, span_id), span_repairs(database, span_id)
    return History(inspections, studies, decisions, repairs)


def summary_in_force(database: Database, record: Record) -> Summary:
    """An engineer's correction holds. Once the consultation changes, it holds only if worse."""
    decision, rules = latest_decision(database, record.id), record.summary
    if decision is None:
        return rules
    if not decision.is_outdated:
        return replace(decision.decided, finished=rules.finished)
    classes = [None, *kept_kb(database, record.kb_hash).classes]
    return replace(rules, class_=max(rules.class_, decision.corrected_class, key=classes.index))


@lru_cache(maxsize=8)
def _stand_in(kb: KnowledgeBase, results: Results) -> Inspection:
    return next(_inspections(kb, results, [{}]))


def _of_records(
    database: Database, records: Sequence[Record]
) -> Iterator[tuple[Record, Inspection]]:
    alike = defaultdict(list)  # evaluated together, as a viaduct has hundreds
    for record in records:
        alike[record.kb_hash, record.studies].append(record)
    for (kb_hash, results), group in alike.items():
        kb = kept_kb(database, kb_hash)
        cases = [parse_answers(kb.facts, record.facts) for record in group]
        for record, seen in zip(group, _inspections(kb, results, cases), strict=True):
            yield record, _as_stored(seen, record, summary_in_force(database, record))


def _as_stored(seen: Inspection, record: Record, summary: Summary) -> Inspection:
    verdict, filed = seen.verdict, When.of(record.inspected_on)
    if summary.class_ and seen.kb.main.verdict:
        entry = seen.kb.main.verdict.classes[summary.class_]
        verdict = replace(
            verdict,
            class_=summary.class_,
            label=entry.label,
            meaning=entry.meaning,
            complete=summary.complete,
            in_scope=True,
            is_severest=summary.class_ == seen.kb.classes[-1],
        )
    # An old case that is entered today was not inspected today. An age may be a year behind.
    is_older = seen.when and seen.when.year < filed.year - ("inspection_year" not in seen.given)
    return replace(
        seen,
        when=seen.when if is_older else filed,
        verdict=verdict,
        consultation=record.id,
    )


def _inspections(
    kb: KnowledgeBase, results: Results, cases: Sequence[Mapping[str, Answer]]
) -> Iterator[Inspection]:
    evaluation = evaluate(kb, Findings.from_answers(cases), solvers=solvers_with(kb, results))
    for answers, now in zip(cases, snapshots(evaluation), strict=True):
        when = year_inspected(now.facts)
        yield Inspection(when, kb, verdict_of(kb, now), now.facts, frozenset(answers))
