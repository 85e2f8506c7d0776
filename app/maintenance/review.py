"""All that a result page and a report show of decisions, repairs and precedent."""

from dataclasses import dataclass

from spansage.consultation.consultation import Consultation
from spansage.decisions.precedents import Precedent, precedents
from spansage.engine.explanation.results import Diagnosis
from spansage.maintenance.sources import stored_status
from spansage.maintenance.status import SpanStatus
from spansage.storage.consultations import ConsultationRecord
from spansage.storage.decisions import Decision, decisions_of
from spansage.storage.repairs import Repair, repairs_of


@dataclass(frozen=True)
class DecisionReview:
    record: ConsultationRecord
    decisions: list[Decision]
    repairs: list[Repair]
    precedents: list[Precedent]
    standing: SpanStatus  # of the whole span, which may be worse than this result

    @property
    def latest(self) -> Decision | None:
        return next(reversed(self.decisions), None)


def review_of(sitting: Consultation, result: Diagnosis) -> DecisionReview:
    database, number = sitting.database, sitting.record.id
    return DecisionReview(
        sitting.record,
        decisions_of(database, number),
        repairs_of(database, number),
        precedents(sitting, result),
        stored_status(database, sitting.record),
    )
