"""A span's history, from a case file or from the database."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import cache, lru_cache

from spansage.cases import Case
from spansage.consultation.consultation import YEAR_FACT, check_year
from spansage.consultation.dates import PartialDate, reliable_date, year_inspected
from spansage.consultation.studies import solvers_with
from spansage.engine.consultation.snapshots import snapshots
from spansage.engine.consultation.state import verdict_of
from spansage.engine.inference.evaluation import Evaluation, evaluate
from spansage.engine.inference.findings import Findings
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import Answer, parse_answers
from spansage.library import load_kb
from spansage.maintenance.actions import last_full_inspection
from spansage.maintenance.history import Inspection, SpanHistory
from spansage.maintenance.members import stand_in_members, with_members
from spansage.maintenance.recorded import in_time, recorded_inspection, records_kb
from spansage.maintenance.status import SpanStatus, span_status
from spansage.maintenance.studies.attaching import sync_studies
from spansage.maintenance.studies.running import result_of
from spansage.storage.database import Database
from spansage.storage.knowledge import load_stored_kb
from spansage.storage.records.amendments import span_amendments
from spansage.storage.records.bridges import Span, get_span, list_spans
from spansage.storage.records.consultations import (
    ConsultationRecord,
    ConsultationSummary,
    list_consultations,
)
from spansage.storage.records.decisions import latest_decision, span_decisions
from spansage.storage.records.repairs import span_repairs
from spansage.storage.records.studies import (
    SpanStudy,
    StudyResults,
    StudyRun,
    list_studies,
    results_of,
)
from spansage.storage.stock.records import recorded_inspections, recorded_work

Cases = Sequence[Mapping[str, Answer]]


def case_history(kb: KnowledgeBase, case: Case) -> SpanHistory:
    """Run a case's studies and return its history. The studies are dated with its inspection."""
    check_year(case.answers)
    results = tuple(map(result_of, case.studies))
    (seen,) = _inspections(kb, results, [case.answers], case.asked)
    seen = replace(seen, earliest=seen.when, latest=seen.when)
    studies = [
        SpanStudy(number, 0, r.name, r.solver, str(seen.when or ""), "", StudyRun(r).status, r)
        for number, r in enumerate(results)
    ]
    return SpanHistory([seen], studies, tests=_tests([kb], studies))


def stored_histories(
    database: Database, bridge_id: int, kb: KnowledgeBase
) -> dict[int, SpanHistory]:
    """Return a bridge's histories by span. `kb` judges a span that has no consultation."""
    return histories_of_bridges(database, [bridge_id], kb)


def histories_of_bridges(
    database: Database, bridge_ids: Sequence[int], kb: KnowledgeBase
) -> dict[int, SpanHistory]:
    """Return the histories of several bridges by span, in little more time than one takes."""
    records = [record for number in bridge_ids for record in list_consultations(database, number)]
    spans = [span for number in bridge_ids for span in list_spans(database, number)]
    return _histories(database, spans, records, kb)


def stored_status(database: Database, record: ConsultationRecord) -> SpanStatus:
    """Return today's status of the span that a consultation belongs to."""
    span, kb = get_span(database, record.span_id), load_stored_kb(database, record.kb_hash)
    records = list_consultations(database, record.bridge_id)
    records = [r for r in records if r.span_id == span.id or r.is_whole_bridge]
    return span_status(_histories(database, [span], records, kb)[span.id], date.today())


def spans_to_show(spans: Sequence[Span], histories: Mapping[int, SpanHistory]) -> list[Span]:
    """Return the spans that count. Once the whole bridge has records, those without are idle."""

    def has_records(span: Span) -> bool:
        history = histories[span.id]
        others = history.studies or history.amendments or history.recorded_work
        return bool(history.latest.is_made or others)

    spans = [span for span in spans if span.id in histories]  # one may have been added just now
    if any(span.is_whole_bridge and histories[span.id].latest.is_made for span in spans):
        return list(filter(has_records, spans))
    return [span for span in spans if has_records(span) or not span.is_whole_bridge] or spans


def related_statuses(database: Database, record: ConsultationRecord) -> dict[Span, SpanStatus]:
    """Return the status of a span's whole bridge, or those of a whole bridge's spans."""
    spans = list_spans(database, record.bridge_id)
    others = {s.id: s for s in spans if s.is_whole_bridge != record.is_whole_bridge}
    if not others:
        return {}
    records = list_consultations(database, record.bridge_id)
    records = [r for r in records if r.span_id in others or r.is_whole_bridge]
    histories = _histories(database, others.values(), records, load_kb())
    return {others[number]: span_status(each, date.today()) for number, each in histories.items()}


def summary_in_force(database: Database, record: ConsultationRecord) -> ConsultationSummary:
    """Return one consultation's result, for its row in a list; a span's is `stored_status`.

    An engineer's correction holds. Once the consultation changes, it holds only if worse.
    """
    decision, rules = latest_decision(database, record.id), record.summary
    if decision is None:
        return rules
    if not decision.is_outdated:
        return replace(decision.decided, finished=rules.finished)
    classes = [None, *load_stored_kb(database, record.kb_hash).classes]
    return replace(rules, class_=max(rules.class_, decision.corrected_class, key=classes.index))


def _histories(
    database: Database,
    spans: Iterable[Span],
    records: Sequence[ConsultationRecord],
    kb: KnowledgeBase,
) -> dict[int, SpanHistory]:
    by_span = defaultdict(list)
    for record, seen in sorted(_of_records(database, records), key=lambda pair: in_time(pair[1])):
        by_span[record.span_id].append((record, seen))
    history = cache(lambda span: _history(database, span, by_span[span.id], kb))
    first_span = cache(lambda bridge_id: list_spans(database, bridge_id)[:1])

    def with_its_bridge(span: Span) -> SpanHistory:
        for whole in first_span(span.bridge_id):
            if whole.is_whole_bridge and whole != span:
                return replace(history(span), bridge_inspected=last_full_inspection(history(whole)))
        return history(span)

    return {span.id: with_its_bridge(span) for span in spans}


def _history(
    database: Database,
    span: Span,
    stored: list[tuple[ConsultationRecord, Inspection]],
    kb: KnowledgeBase,
) -> SpanHistory:
    span_id, studies = span.id, list_studies(database, span.id)
    # The latest lacks studies where a consultation that was filed after it took them.
    if stored and stored[-1][0].studies != results_of(studies):
        stored = [*stored[:-1], *_of_records(database, [sync_studies(database, stored[-1][0])])]
    inspections = [seen for _, seen in stored]
    if span.is_whole_bridge and (listed := recorded_inspections(database, span.bridge_id)):
        inspections = sorted([*inspections, *map(recorded_inspection, listed)], key=in_time)
        kb = records_kb()
    if not inspections or (studies and not stored):
        inspections.insert(0, _placeholder(kb, results_of(studies)))
    earlier = [
        replace(record, answers=state.answers, studies=state.studies)
        for record, _ in stored
        for state in record.earlier_states
    ]
    numbers = {seen.consultation for seen in inspections}  # another may have been added just now
    return SpanHistory(
        inspections,
        studies,
        [d for d in span_decisions(database, span_id) if d.consultation_id in numbers],
        span_repairs(database, span_id),
        earlier_states=[seen for _, seen in _of_records(database, earlier)],
        tests=_tests([seen.kb for seen in reversed(inspections)], studies),
        amendments=span_amendments(database, span_id),
        recorded_work=recorded_work(database, span.bridge_id) if span.is_whole_bridge else (),
    )


def _tests(kbs: Sequence[KnowledgeBase], studies: Iterable[SpanStudy]) -> dict[int, Inspection]:
    """Judge each finished study alone, under whichever of the span's rules is severest."""
    tests = {}
    for study in studies:
        if study.result and study.status == "finished":
            judged = (_placeholder(kb, (study.result,)) for kb in dict.fromkeys(kbs))
            worst = max(judged, key=lambda test: (test.urgency, len(test.facts)))
            when = PartialDate.of(study.tested_on) if study.tested_on else None
            sure = reliable_date(study.tested_on)
            tests[study.id] = replace(
                worst, when=when, earliest=sure, latest=sure, tested_member=study.result.member
            )
    return tests


@lru_cache(maxsize=1024)
def _placeholder(kb: KnowledgeBase, results: StudyResults) -> Inspection:
    """Return the studies' own verdict, as of a span or bridge of which nothing else is known."""
    of_any_member = tuple(replace(result, member=None) for result in results)
    seen = next(_inspections(kb, of_any_member, [stand_in_members(kb) if results else {}], ()))
    return replace(seen, given={}, studies=results, members={}, governing_member=None)


def _of_records(
    database: Database, records: Sequence[ConsultationRecord]
) -> Iterator[tuple[ConsultationRecord, Inspection]]:
    alike = defaultdict(list)  # evaluated together, as a viaduct has hundreds
    for record in records:
        alike[record.kb_hash, record.studies].append(record)
    for (kb_hash, results), group in alike.items():
        kb = load_stored_kb(database, kb_hash)
        cases = [parse_answers(kb.facts, record.facts) for record in group]
        for record, seen in zip(group, _inspections(kb, results, cases, kb.facts), strict=True):
            stored = replace(
                _dated(seen, record),
                consultation=record.id,
                rerun_of=record.rerun_of,
                is_reviewed=record.is_reviewed,
            )
            yield record, stored


def _dated(seen: Inspection, record: ConsultationRecord) -> Inspection:
    """Reconcile the date that it is filed under with the year that its answers give."""
    filed, year = PartialDate.of(record.inspected_on), seen.when
    if record.is_future:
        return replace(seen, when=filed, is_future=True)
    # An old case that is entered today was not inspected today. An age may be a year behind.
    if year and year.year < filed.year - (YEAR_FACT not in seen.given):
        return replace(seen, earliest=year, latest=filed if record.dated_on else year)
    earliest = filed if record.dated_on else year and min(year, PartialDate(filed.year))
    return replace(seen, when=filed, earliest=earliest, latest=filed)


def _inspections(
    kb: KnowledgeBase, results: StudyResults, cases: Cases, asked: Collection[str]
) -> Iterator[Inspection]:
    record = _evaluated(kb, results, cases, asked)
    states = list(snapshots(record))
    alone = snapshots(_evaluated(kb, (), cases, asked)) if results else states
    for case, (answers, now, own) in enumerate(zip(cases, states, alone, strict=True)):
        verdicts = verdict_of(kb, now), verdict_of(kb, own)
        seen = Inspection(year_inspected(now.facts), kb, *verdicts, now.facts, answers, results)
        yield with_members(seen, record.members, case) if record.members else seen


def _evaluated(
    kb: KnowledgeBase, results: StudyResults, cases: Cases, asked: Collection[str]
) -> Evaluation:
    findings = Findings.from_answers(cases)
    return evaluate(kb, findings, solvers=solvers_with(kb, results), asked=asked)
