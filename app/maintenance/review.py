"""All that a result page and a report show of decisions, repairs and precedent."""

from dataclasses import dataclass

from spansage.consultation.consultation import Consultation
from spansage.decisions.precedents import Precedent, precedents
from spansage.engine.explanation.results import Diagnosis
from spansage.maintenance.sources import related_statuses, stored_status
from spansage.maintenance.status import SpanStatus
from spansage.storage.records.bridges import Span
from spansage.storage.records.consultations import ConsultationRecord
from spansage.storage.records.decisions import Decision, decisions_of
from spansage.storage.records.repairs import Repair, repairs_of


@dataclass(frozen=True)
class DecisionReview:
    """A consultation's decisions, work and precedents, and the status of its span."""

    record: ConsultationRecord
    decisions: list[Decision]
    repairs: list[Repair]
    precedents: list[Precedent]
    status: SpanStatus  # of the whole span, which may be worse than this result
    related: dict[Span, SpanStatus]  # of its whole bridge, or of its spans

    @property
    def worse_elsewhere(self) -> dict[Span, SpanStatus]:
        """The related statuses that have a worse class, or a weight limit."""
        return {
            span: status
            for span, status in self.related.items()
            if status.basis.urgency > self.status.basis.urgency or status.weight_limit
        }

    @property
    def latest(self) -> Decision | None:
        """The latest decision, if there is one."""
        return next(reversed(self.decisions), None)


def review_of(consultation: Consultation, result: Diagnosis) -> DecisionReview:
    """Collect what a result's page and report show beside the diagnosis."""
    database, number = consultation.database, consultation.record.id
    return DecisionReview(
        consultation.record,
        decisions_of(database, number),
        repairs_of(database, number),
        precedents(consultation, result),
        stored_status(database, consultation.record),
        related_statuses(database, consultation.record),
    )
