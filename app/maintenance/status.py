"""A span's status: its class, and what must be done. Every page and command takes it from here."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from spansage.consultation.dates import PartialDate
from spansage.engine.explanation.results import VerdictResult, to_plain_data
from spansage.engine.text import Language, Text
from spansage.maintenance import wording
from spansage.maintenance.actions import (
    MaintenanceAction,
    WeightLimit,
    actions_for,
    next_inspection,
    weight_limit,
)
from spansage.maintenance.evidence import Evidence, class_evidence, evidence_in_force
from spansage.maintenance.history import SOUND, SpanHistory
from spansage.render import words


@dataclass(frozen=True)
class SpanStatus:
    """A span's class and actions, the next first. `basis` is the evidence for the class."""

    today: PartialDate
    basis: Evidence
    actions: list[MaintenanceAction]
    weight_limit: WeightLimit | None
    next_inspection: PartialDate | None

    @property
    def verdict(self) -> VerdictResult:
        """The verdict that is in force."""
        return self.basis.verdict

    @property
    def reason(self) -> Text:
        """A sentence that says which record gives the class."""
        seen = self.basis.seen
        reason = wording.BASES[self.basis.source].format(
            verdict=words.headline(self.verdict),
            number=seen.consultation,
            when=wording.recorded_date(seen.record.inspected_on)
            if seen.record
            else wording.dated(seen.when),
        )
        if member := self.governing_member:
            return Text("{reason} {member}", "{reason}{member}").format(
                reason=reason, member=wording.GOVERNED_BY.format(id=member)
            )
        return reason

    @property
    def title(self) -> Text:
        """The heading over this status, which is a span's or the whole bridge's."""
        return wording.BRIDGE_STATUS if self.basis.seen.is_whole_bridge else wording.SPAN_STATUS

    @property
    def governing_member(self) -> str | None:
        """The member that gives the class, unless a study alone or a correction gives it."""
        seen = self.basis.seen
        is_its_class = self.basis.source != "study" and seen.verdict.class_ == self.verdict.class_
        return seen.governing_member if is_its_class else None

    @property
    def has_future_date(self) -> bool:
        """Whether any record is dated in the future."""
        return any(action.kind == "correct_date" for action in self.actions)

    @property
    def urgent_actions(self) -> list[MaintenanceAction]:
        """The actions that a class or a test calls for at once."""
        return [a for a in self.actions if a.urgency != SOUND and a.is_pressing(self.today)]

    def to_dict(self, lang: Language) -> dict[str, Any]:
        """Return plain data in one language."""
        actions = [
            {
                "kind": action.kind,
                "title": action.title,
                "why": action.why,
                "due": action.due and str(action.due),
                "age": action.age,
                "at_once": action.at_once,
                "overdue": action.is_overdue(self.today),
            }
            for action in self.actions
        ]
        data = {
            "class": self.verdict.class_,
            "complete": self.verdict.complete,
            "basis": self.basis.source,
            "consultation": self.basis.seen.consultation or None,
            "weight_limit": self.weight_limit,
            "next_inspection": self.next_inspection and str(self.next_inspection),
            "actions": actions,
        }
        return to_plain_data(data, lang)


def span_status(history: SpanHistory, today: date) -> SpanStatus:
    """Work out a span's class, actions, weight limit and next inspection.

    Only a later full inspection, later work or an author's decision lifts any of them.
    """
    now, evidence = PartialDate.of(today), evidence_in_force(history, class_evidence(history))
    return SpanStatus(
        today=now,
        basis=_worst(history, evidence),
        actions=actions_for(history, evidence, now),
        weight_limit=weight_limit(history),
        next_inspection=next_inspection(history),
    )


def _worst(history: SpanHistory, evidence: list[Evidence]) -> Evidence:
    """Return the worst evidence; of equal classes, the latest, which may be incomplete."""
    order = {seen.key: n for n, seen in enumerate(history.inspections)}

    def severity(each: Evidence) -> tuple[int, int, int]:
        classes, class_ = each.seen.kb.classes, each.verdict.class_
        recency = -1 if each.source == "study" else order[each.seen.key]
        return each.urgency, classes.index(class_) if class_ else 0, recency

    return max(reversed(evidence), key=severity)
