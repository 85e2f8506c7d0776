"""Which changes to a consultation must wait for an author's review before they ease a status."""

from datetime import date
from typing import TYPE_CHECKING

from spansage.consultation.dates import year_inspected
from spansage.consultation.evaluation_queue import consultation_state
from spansage.consultation.policy import policy_of
from spansage.engine.consultation.answers import Replies
from spansage.engine.consultation.state import ConsultationState, Progress
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.members import split_name
from spansage.storage.days import local_day
from spansage.storage.records.consultations import ConsultationRecord, answer_log, get_consultation

if TYPE_CHECKING:
    from spansage.consultation.consultation import Consultation


def is_milder(old: "Consultation", new: ConsultationRecord) -> bool:
    """Return whether the new record has a milder class."""
    return _severity(old.kb, new.summary.class_) < _severity(old.kb, old.record.summary.class_)


def needs_review(old: "Consultation", new: ConsultationRecord, replies: Replies) -> bool:
    """Return whether a change eases any class, drops a low β or moves the year."""
    kb, policy = old.kb, policy_of(old.kb)
    before, after = (consultation_state(kb, Progress(r)) for r in (old.replies, replies))
    loses_beta = any(
        policy.is_below_limit({split_name(name)[1]: answer})
        for name, answer in old.replies.items()
        if answer != replies.get(name)
    )
    is_moved = year_inspected(before.facts) != year_inspected(after.facts)
    old_class, new_class = (_severity(kb, s.verdict.class_) for s in (before, after))
    is_eased = new_class < old_class or _eases_a_member(kb, before, after)
    if not (loses_beta or is_moved or is_eased or is_milder(old, new)):
        return False
    # Ask the database, because a decision does not change the record's revision.
    if get_consultation(old.database, old.record.id).is_reviewed:  # the decision holds the class
        return loses_beta or is_moved
    return not _is_draft(old)


def _is_draft(consultation: "Consultation") -> bool:
    """Return whether it is unfinished, and this user began it today."""
    record = consultation.record
    log = answer_log(consultation.database, record)
    is_own = consultation.by == record.started_by and not record.summary.finished
    return is_own and all(local_day(entry.at) == date.today() for entry in log)


def _severity(kb: KnowledgeBase, class_: str | None) -> int:
    return kb.classes.index(class_) if class_ else 0


def _eases_a_member(kb: KnowledgeBase, before: ConsultationState, after: ConsultationState) -> bool:
    """Return whether a member's class is milder, or gone with the member."""
    now = {name: member.verdict.class_ for name, member in after.members.items()}
    return any(
        _severity(kb, now.get(name)) < _severity(kb, member.verdict.class_)
        for name, member in before.members.items()
    )
