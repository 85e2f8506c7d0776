"""What has happened to one span, whether a case file or the database tells it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from spansage.cycle.dates import When, year_built
from spansage.decisions.records import Decision
from spansage.decisions.repairs import Repair
from spansage.engine.explanation.results import VerdictResult
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import Answer
from spansage.storage.studies import SpanStudy

STATUTORY_CLASSES = ("I", "II", "III", "IV")
SOUND, PREVENTIVE, EARLY, EMERGENCY = range(4)


def urgency(kb: KnowledgeBase, class_: str | None) -> int:
    """Classes of other names are spread over the statutory four, rounding towards the worse."""
    if class_ is None:
        return SOUND
    if set(kb.classes) <= set(STATUTORY_CLASSES):
        return STATUTORY_CLASSES.index(class_)
    return -(-EMERGENCY * kb.classes.index(class_) // max(1, len(kb.classes) - 1))


@dataclass(frozen=True)
class Inspection:
    """`verdict` is the engineer's where one stands. `facts` are all that are known with it."""

    when: When | None
    kb: KnowledgeBase
    verdict: VerdictResult
    facts: Mapping[str, Answer]
    given: frozenset[str]  # the facts that were answered, not worked out
    consultation: int | None = None

    @property
    def urgency(self) -> int:
        return urgency(self.kb, self.verdict.class_)

    @property
    def is_made(self) -> bool:
        """False for the stand-in that holds the studies of a span that nobody has looked at."""
        return bool(self.given or self.consultation)


@dataclass(frozen=True)
class History:
    """Each list has the earliest first. There is always an inspection, if only a stand-in."""

    inspections: Sequence[Inspection]
    studies: Sequence[SpanStudy] = ()
    decisions: Sequence[Decision] = ()
    repairs: Sequence[Repair] = ()

    @property
    def latest(self) -> Inspection:
        return self.inspections[-1]

    @property
    def governing(self) -> Inspection:
        """The worst since the last full verdict: to have seen less is not to have improved."""
        full = [n for n, seen in enumerate(self.inspections) if seen.verdict.complete]
        return max(reversed(self.inspections[max(full, default=0) :]), key=lambda i: i.urgency)

    def latest_with(self, fact: str) -> Inspection | None:
        """A test is not repeated at each inspection, and holds until it is."""
        return next((seen for seen in reversed(self.inspections) if fact in seen.facts), None)

    def value(self, fact: str) -> Answer | None:
        return seen.facts[fact] if (seen := self.latest_with(fact)) else None

    @cached_property
    def built(self) -> When | None:
        years = (year_built(seen.facts, seen.when) for seen in reversed(self.inspections))
        return next(filter(None, years), None)

    def at_age(self, age: float) -> When | None:
        return self.built and self.built.after(age)

    def work_since(self, when: When | None, *kinds: str) -> Repair | None:
        done = (r for r in self.repairs if not (when and When.of(r.done_on).is_before(when)))
        return next((repair for repair in done if repair.kind in kinds), None)
