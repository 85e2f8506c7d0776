"""All that a result page and a report show of decisions, repairs and precedent."""

from dataclasses import dataclass

from spansage.consulting.sitting import Sitting
from spansage.cycle.sources import stored_standing
from spansage.cycle.standing import SpanStanding
from spansage.decisions.precedents import Precedent, precedents
from spansage.decisions.records import Decision, decisions_of
from spansage.decisions.repairs import Repair, repairs_of
from spansage.engine.explanation.results import Diagnosis
from spansage.storage.consultations import Record


@dataclass(frozen=True)
class Review:
    record: Record
    decisions: list[Decision]
    repairs: list[Repair]
    precedents: list[Precedent]
    standing: SpanStanding  # of the whole span, which may be worse than this result

    @property
    def latest(self) -> Decision | None:
        return next(reversed(self.decisions), None)


def review_of(sitting: Sitting, result: Diagnosis) -> Review:
    database, number = sitting.database, sitting.record.id
    return Review(
        sitting.record,
        decisions_of(database, number),
        repairs_of(database, number),
        precedents(sitting, result),
        stored_standing(database, sitting.record),
    )
