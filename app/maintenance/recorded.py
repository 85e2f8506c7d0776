"""An owner's recorded inspections, as part of a whole bridge's history."""

from collections.abc import Sequence
from datetime import date

from spansage.consultation.dates import PartialDate
from spansage.engine.explanation.results import VerdictResult
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text
from spansage.library import load_kb
from spansage.maintenance.evidence import given_verdict
from spansage.maintenance.history import Inspection, SpanHistory
from spansage.storage.days import TIME_ZONE_ALLOWANCE
from spansage.storage.stock.records import FISCAL, RecordedInspection, RecordedWork, days_of

RECORDS_KB = "road_bridge"  # its classes are the statutory ones, and its policy gives the periods

# The lowest NBI rating that each class stands for. FHWA calls 7 to 9 good, 5 and 6 fair, 4 and 3
# poor and serious, and 2 or less critical. The pairing with the classes is model-written.
_CLASS_FROM_RATING = {7: "I", 5: "II", 3: "III", 0: "IV"}
_NO_CLASS = Text("No class is recorded", "判定区分の記録なし")


def records_kb() -> KnowledgeBase:
    """Return the knowledge base whose classes and policy apply to recorded inspections."""
    return load_kb(RECORDS_KB)


def class_in_record(class_: str | None, rating: int | None) -> str | None:
    """Return a recorded class, or else the one that an NBI rating stands for."""
    if class_ or rating is None:
        return class_
    return next(name for lowest, name in _CLASS_FROM_RATING.items() if rating >= lowest)


def partial_date(when: str) -> PartialDate | None:
    """Return a recorded date, with a fiscal year as the year in which it begins."""
    return PartialDate.of(when.removeprefix(FISCAL)) if when else None


def recorded_inspection(record: RecordedInspection) -> Inspection:
    """Return a record as an inspection. With a class, it is a full one, unless a rating was blank.

    It was made no later than it was imported, whatever its date says.
    """
    kb, class_ = records_kb(), class_in_record(record.class_, record.rating)
    unknown = VerdictResult(None, _NO_CLASS, Text(), False, True, [], [])
    verdict = given_verdict(kb, class_, complete=not record.class_text) if class_ else unknown
    entered, days = date.fromisoformat(record.entered_on), days_of(record.inspected_on)
    is_future = bool(days and days[0] > entered + TIME_ZONE_ALLOWANCE)
    sure = None if is_future else days
    is_fiscal = record.inspected_on.startswith(FISCAL)
    return Inspection(
        partial_date(record.inspected_on),
        kb,
        verdict,
        verdict,
        facts={},
        given={},
        earliest=sure and PartialDate.of(sure[0]),
        latest=PartialDate.of(max(sure[0], min(sure[1], entered)) if sure else entered),
        is_future=is_future,
        record=record,
        fiscal_year_end=PartialDate.of(sure[1]) if sure and is_fiscal else None,
    )


def in_time(seen: Inspection) -> tuple[bool, PartialDate, int]:
    """Return the sort key of an inspection. A future date sorts before every real one."""
    return not seen.is_future, seen.begun or PartialDate(0), seen.consultation


def recorded_history(
    records: Sequence[RecordedInspection], work: Sequence[RecordedWork]
) -> SpanHistory:
    """Return the history of a bridge that has recorded inspections, and no consultation."""
    return SpanHistory(sorted(map(recorded_inspection, records), key=in_time), recorded_work=work)
