"""What gives a span its class or a weight limit, and what lifts that again.

Every inspection, recorded inspection, study and decision is evidence. Evidence stays in force
until a later full inspection or an author's decision lifts it. Work can answer its action, but
never its class.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from spansage.consultation.dates import PartialDate, latest_of, reliable_date
from spansage.engine.explanation.results import VerdictResult
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.members import qualify
from spansage.maintenance.history import Inspection, SpanHistory, urgency
from spansage.storage.records.decisions import Decision
from spansage.storage.records.studies import SpanStudy, in_force

Source = Literal["inspection", "earlier_state", "decision", "study", "record"]


@dataclass(frozen=True)
class Evidence:
    """A class that a span was given, and its source. A date of None can never be passed."""

    source: Source
    seen: Inspection
    verdict: VerdictResult
    found: PartialDate | None  # an inspection must be later than this, to lift it
    raised: PartialDate | None  # work must be later than this, to answer it
    needs_capacity: bool  # a test showed it, so a repair is no answer

    @property
    def urgency(self) -> int:
        """The position of its class among the four statutory ones."""
        return urgency(self.seen.kb, self.verdict.class_)

    @property
    def work_kinds(self) -> Sequence[str]:
        """The kinds of work that can answer it."""
        work = self.seen.policy.work
        return work.capacity if self.needs_capacity else work.damage


@dataclass(frozen=True)
class FullVerdict:
    """An inspection that saw the whole span, or whose class an author has settled."""

    seen: Inspection
    by_author: bool

    def lifts(self, evidence: Evidence) -> bool:
        """Tell whether it is certainly later, and is by an author or alike in rules and members.

        Nothing that was found on the whole bridge is lifted by the inspection of one span. An
        owner's list lifts only its own classes, until an author confirms its record.
        """
        seen, earlier = self.seen, evidence.seen
        if earlier.is_whole_bridge and not seen.is_whole_bridge:
            return False
        if seen.record and not (self.by_author or earlier.record):
            return False
        found, made = evidence.found, seen.earliest
        is_comparable = self.by_author or (
            seen.kb.id == earlier.kb.id
            and (evidence.source == "study" or seen.covers_members_of(earlier))
        )
        return bool(is_comparable and found and made and found.is_before(made))


def evidence_in_force(history: SpanHistory, evidence: Iterable[Evidence]) -> list[Evidence]:
    """Return the evidence that no later full verdict has lifted."""
    full = list(full_verdicts(history))
    return [each for each in evidence if not any(verdict.lifts(each) for verdict in full)]


def full_verdicts(history: SpanHistory) -> Iterator[FullVerdict]:
    """Yield all that can lift earlier evidence."""
    for seen in history.inspections:
        origin = history.by_number.get(seen.rerun_of) if seen.rerun_of else None
        # New rules alone do not turn a partial inspection into a full one.
        if seen.own_verdict.complete and not (origin and seen.given.keys() <= origin.given.keys()):
            yield FullVerdict(seen, by_author=bool(seen.record and seen.record.is_confirmed))
    for decision in _decisions_in_force(history):
        if decision.decided.complete:
            yield FullVerdict(history.by_number[decision.consultation_id], by_author=True)


def class_evidence(history: SpanHistory) -> Iterator[Evidence]:
    """Yield every class that the span has been given, but for those that an author overruled."""
    for study in history.studies:
        if study.id in history.tests and not _is_accepted(history, study):
            yield from _of_study(history, study)
    for seen in history.earlier_states:
        yield from _of_inspection(history, seen, "earlier_state")
    for decision in _decisions_in_force(history):
        yield _of_decision(history, decision)
    for seen in history.inspections:
        if seen.record:
            yield Evidence("record", seen, seen.verdict, seen.latest, seen.latest, False)
        elif not (_is_corrected(history, seen) or _is_overruled(history, seen)):
            yield from _of_inspection(history, seen, "inspection")


def low_beta_evidence(history: SpanHistory) -> Iterator[Evidence]:
    """Yield each tested β below its limit. No inspection lifts one before it is tested again."""
    for study in history.studies:
        test = history.tests.get(study.id)
        if test and any(seen.policy.is_below_limit(test.facts) for seen in history.inspections):
            yield from _of_study(history, study)
    present = (seen for seen in history.inspections if not _is_overruled(history, seen))
    for seen in filter(_has_low_beta, (*history.earlier_states, *present)):
        found = _retested(history, seen)
        yield Evidence("inspection", seen, seen.verdict, found, seen.latest, needs_capacity=True)


def _has_low_beta(seen: Inspection) -> bool:
    return seen.policy.is_below_limit(seen.given)


def _retested(history: SpanHistory, seen: Inspection) -> PartialDate | None:
    """Return the date after which a full inspection knows a newer β, if there is one."""
    if seen.latest is None:
        return None
    beta, policy = seen.policy.limit.fact, seen.policy
    low = {name for name in seen.given_as(beta) if policy.is_below_limit({beta: seen.given[name]})}
    typed = [v.seen.earliest for v in full_verdicts(history) if low <= v.seen.given.keys()]
    if any(when and seen.latest.is_before(when) for when in typed):
        return seen.latest
    tests = (test for test in history.tests.values() if beta in test.facts)
    studied = (
        test.earliest
        for test in tests
        if test.tested_member is None or low == {qualify(test.tested_member, beta)}
    )
    return next((when for when in studied if when and seen.latest.is_before(when)), None)


def _of_inspection(history: SpanHistory, seen: Inspection, source: Source) -> Iterator[Evidence]:
    """Yield an inspection's evidence. A class that studies add is dated by their tests."""
    own = Evidence(source, seen, seen.own_verdict, seen.latest, seen.latest, _has_low_beta(seen))
    if seen.urgency <= own.urgency:
        yield replace(own, verdict=seen.verdict) if seen.urgency == own.urgency else own
        return
    used = [history.tests[s.id] for s in history.studies if _is_used(history, s, seen)]
    causes = [test for test in used if test.urgency >= seen.urgency] or [seen, *used]
    raised = latest_of(cause.latest for cause in causes)
    yield own
    yield Evidence(source, seen, seen.verdict, latest_of((seen.latest, raised)), raised, True)


def _is_used(history: SpanHistory, study: SpanStudy, seen: Inspection) -> bool:
    return study.id in history.tests and study.result in seen.studies


def _of_study(history: SpanHistory, study: SpanStudy) -> Iterator[Evidence]:
    """Yield a study's evidence. Only a new test, then an inspection or decision, lifts it."""
    test, repeat = history.tests[study.id], _repeat_of(history, study)
    if repeat is None:
        yield Evidence("study", test, test.verdict, None, test.latest, needs_capacity=True)
    elif not any(repeat.result in decision.studies for decision in _decisions_in_force(history)):
        found = reliable_date(repeat.tested_on)
        yield Evidence("study", test, test.verdict, found, test.latest, needs_capacity=True)


def _repeat_of(history: SpanHistory, study: SpanStudy) -> SpanStudy | None:
    """Return the study of the same name that is used in its place."""
    used = [s for s in in_force(history.studies) if s.status == "finished"]
    alike = [s for s in used if s.subject == study.subject]
    return None if study in alike else alike[0]


def _is_accepted(history: SpanHistory, study: SpanStudy) -> bool:
    """Tell whether an author who knew of this study corrected the latest inspection."""
    latest = history.latest_consulted
    return study.result in latest.studies and _is_corrected(history, latest)


def _of_decision(history: SpanHistory, decision: Decision) -> Evidence:
    """Return a decision's evidence. Earlier work cannot answer a class that it raised."""
    seen, decided = history.by_number[decision.consultation_id], decision.decided
    verdict = given_verdict(seen.kb, decided.class_ or "", decided.complete)
    level = urgency(seen.kb, decided.class_)
    states = (state for state in history.earlier_states if state.consultation == seen.consultation)
    found = raised = latest_of(each.latest for each in (seen, *states))  # its year may be edited
    if level > urgency(seen.kb, decision.diagnosed.class_):
        raised = latest_of((raised, PartialDate.of(decision.day)))
    by_tests = [
        each
        for each in _of_inspection(history, seen, "decision")
        if each.needs_capacity and each.urgency >= level
    ]
    raised = latest_of((raised, *(each.raised for each in by_tests)))
    return Evidence("decision", seen, verdict, found, raised, bool(by_tests))


def given_verdict(kb: KnowledgeBase, class_: str, complete: bool) -> VerdictResult:
    """Return a class that a person gave, as a verdict."""
    assert kb.main.verdict is not None
    entry, is_severest = kb.main.verdict.classes[class_], class_ == kb.classes[-1]
    return VerdictResult(class_, entry.label, entry.meaning, complete, True, [], [], is_severest)


def _decisions_in_force(history: SpanHistory) -> list[Decision]:
    """Return the decisions with no later one on the same or a later run of the inspection."""
    made = [decision for decision in history.decisions if decision.decided.class_]
    return [
        decision
        for n, decision in enumerate(made, 1)
        if not any(_covers(history, later, decision.consultation_id) for later in made[n:])
    ]


def _covers(history: SpanHistory, decision: Decision, number: int) -> bool:
    decided = decision.consultation_id
    return number <= decided and history.first_run(number) == history.first_run(decided)


def _is_corrected(history: SpanHistory, seen: Inspection) -> bool:
    return any(
        d.consultation_id == seen.consultation and d.corrected_class and not d.is_outdated
        for d in _decisions_in_force(history)
    )


def _is_overruled(history: SpanHistory, seen: Inspection) -> bool:
    """Tell whether an author decided on a later run, and the answers have not changed since."""
    return seen.is_reviewed and any(
        d.consultation_id != seen.consultation and _covers(history, d, seen.consultation)
        for d in _decisions_in_force(history)
    )
