"""What has happened to one span, as read from a case file or the database."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import NamedTuple

from spansage.consultation.dates import PartialDate, year_built
from spansage.consultation.policy import PolicyInForce, policy_of
from spansage.consultation.scope import judges_whole_bridge
from spansage.engine.explanation.results import VerdictResult
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import Answer
from spansage.engine.reading.members import split_name
from spansage.storage.days import is_future
from spansage.storage.records.amendments import Amendment
from spansage.storage.records.decisions import Decision
from spansage.storage.records.repairs import Repair
from spansage.storage.records.studies import SpanStudy, StudyResults
from spansage.storage.stock.records import RecordedInspection, RecordedWork, days_of

SOUND, PREVENTIVE, EARLY, EMERGENCY = range(4)
STATUTORY_CLASSES = ("I", "II", "III", "IV")


def urgency(kb: KnowledgeBase, class_: str | None) -> int:
    """Return a class's position among the statutory four, rounding towards the worse."""
    if class_ is None:
        return SOUND
    if set(kb.classes) <= set(STATUTORY_CLASSES):
        return STATUTORY_CLASSES.index(class_)
    return -(-EMERGENCY * kb.classes.index(class_) // max(1, len(kb.classes) - 1))


class InspectedMember(NamedTuple):
    """A member's type, and the position of its class among the four statutory ones."""

    type: str
    urgency: int


@dataclass(frozen=True)
class Inspection:
    """One consultation or case as the rules judge it, or one inspection in an owner's list.

    Where its date is in doubt, it is taken as made at `earliest` when it would lift something,
    and at `latest` when it would be lifted. None means that the date cannot be relied on.
    """

    when: PartialDate | None
    kb: KnowledgeBase
    verdict: VerdictResult
    own_verdict: VerdictResult  # of the answers alone, without the studies
    facts: Mapping[str, Answer]  # all that are known; of members' tests, the worst
    given: Mapping[str, Answer]  # those that were answered
    studies: StudyResults = ()
    earliest: PartialDate | None = None
    latest: PartialDate | None = None
    is_future: bool = False
    consultation: int = 0
    rerun_of: int | None = None
    is_reviewed: bool = False
    members: Mapping[str, InspectedMember] = field(default_factory=dict)
    governing_member: str | None = None
    tested_member: str | None = None  # of a study judged alone, if it is one member's
    record: RecordedInspection | None = None  # if it comes from an owner's list
    fiscal_year_end: PartialDate | None = None  # of a record that is dated by its fiscal year

    @property
    def key(self) -> int:
        """What tells it from the span's others: its consultation, or minus its record's number."""
        return -self.record.id if self.record else self.consultation

    @property
    def begun(self) -> PartialDate | None:
        """The date by which it is put in order: for a record, the first day that it can mean."""
        return self.earliest if self.record else self.when

    @property
    def counted_from(self) -> PartialDate | None:
        """The date from which periods run. A list that goes by fiscal years is held to those."""
        return self.fiscal_year_end or self.when

    @property
    def is_whole_bridge(self) -> bool:
        """Whether its rules judge the whole bridge, not one span."""
        return judges_whole_bridge(self.kb)

    def given_as(self, fact: str) -> list[str]:
        """Return the names under which a fact was answered: its own, or those of members."""
        return [name for name in self.given if split_name(name)[1] == fact]

    def covers_members_of(self, earlier: "Inspection") -> bool:
        """Tell whether it lists each member that gave an earlier class, or as many of its type."""
        level = earlier.urgency
        worst = {n: m.type for n, m in earlier.members.items() if m.urgency == level > SOUND}
        now, then = (Counter(m.type for m in seen.members.values()) for seen in (self, earlier))
        return all(
            (name in self.members and self.members[name].type == type_) or now[type_] >= then[type_]
            for name, type_ in worst.items()
        )

    @property
    def urgency(self) -> int:
        """The position of its class among the four statutory ones."""
        return urgency(self.kb, self.verdict.class_)

    @cached_property
    def policy(self) -> PolicyInForce:
        """The maintenance policy of its own rules."""
        return policy_of(self.kb)

    @property
    def is_made(self) -> bool:
        """False for the placeholder that holds the studies of a span without an inspection."""
        return bool(self.given or self.key)


@dataclass(frozen=True)
class SpanHistory:
    """A span's records, the earliest first. It has an inspection, if only a placeholder."""

    inspections: Sequence[Inspection]
    studies: Sequence[SpanStudy] = ()
    decisions: Sequence[Decision] = ()
    repairs: Sequence[Repair] = ()
    earlier_states: Sequence[Inspection] = ()  # of consultations that were then made milder
    tests: Mapping[int, Inspection] = field(default_factory=dict)  # each finished study, alone
    amendments: Sequence[Amendment] = ()
    bridge_inspected: PartialDate | None = None  # the last full inspection of its whole bridge
    recorded_work: Sequence[RecordedWork] = ()  # work that follows no consultation

    @property
    def latest(self) -> Inspection:
        """The latest inspection."""
        return self.inspections[-1]

    @property
    def latest_consulted(self) -> Inspection:
        """The latest inspection that is not from an owner's list, or else the latest."""
        return next((s for s in reversed(self.inspections) if not s.record), self.latest)

    @property
    def policy(self) -> PolicyInForce:
        """The maintenance policy of the latest inspection."""
        return self.latest_consulted.policy

    @cached_property
    def by_number(self) -> dict[int, Inspection]:
        """The inspections, by their keys."""
        return {seen.key: seen for seen in self.inspections}

    def first_run(self, number: int) -> int:
        """Return the consultation from which this one was run again, or else its own number."""
        while (origin := self.by_number[number].rerun_of) in self.by_number:
            number = origin
        return number

    def latest_with(self, fact: str) -> Inspection | None:
        """Return the last inspection that knows a fact. A test holds until it is repeated."""
        return next((seen for seen in reversed(self.inspections) if fact in seen.facts), None)

    def value(self, fact: str) -> Answer | None:
        """Return a fact's value in the last inspection that knows it."""
        return seen.facts[fact] if (seen := self.latest_with(fact)) else None

    @cached_property
    def built(self) -> PartialDate | None:
        """The year in which the span was built, if any inspection gives it."""
        years = (year_built(seen.facts, seen.when) for seen in reversed(self.inspections))
        return next(filter(None, years), None)

    def at_age(self, age: float) -> PartialDate | None:
        """Return the year in which the span reaches an age."""
        return self.built and self.built.after(age)

    def work_after(
        self, when: PartialDate | None, kinds: Sequence[str], *, described: bool = False
    ) -> date | None:
        """Return the day of the first work of these kinds that was certainly done after `when`.

        With `described`, a list's bare year of repair does not count.
        """
        counted = (each for each in self.recorded_work if each.work or not described)
        periods = (days_of(work.done_on) for work in counted if work.kind in kinds)
        days = [r.done_on for r in self.repairs if r.kind in kinds] + [p[0] for p in periods if p]
        later = (day for day in days if when and when.is_before(PartialDate.of(day)))
        return min((day for day in later if not is_future(day)), default=None)
