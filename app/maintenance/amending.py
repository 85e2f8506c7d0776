"""Correcting the date of a record, and deleting one. Either can lift a class, so each is logged."""

from dataclasses import replace
from datetime import date

from spansage.consultation.consultation import Consultation
from spansage.engine.errors import InputError
from spansage.maintenance.studies.attaching import sync_consultations
from spansage.storage import consultations, studies
from spansage.storage.bridges import get_span
from spansage.storage.database import Database
from spansage.storage.decisions import decisions_of


def redate_inspection(sitting: Consultation, day: date) -> Consultation:
    """Correct the date of a consultation, and of every other run of the same inspection."""
    database, record = sitting.database, sitting.record
    runs = (
        Consultation.open(database, number, sitting.by) if number != record.id else sitting
        for number in consultations.runs_of(database, record.id)
    )
    changes = [(run.record, replace(run.in_year(day.year), inspected_on=day)) for run in runs]
    consultations.save_date(database, changes, sitting.by)
    sync_consultations(database, record.bridge_id)
    return Consultation.open(database, record.id, sitting.by)


def delete_consultation(sitting: Consultation) -> None:
    """Delete it, unless a rerun would then stand for the inspection without what it holds."""
    database, record = sitting.database, sitting.record
    later = [number for number in consultations.runs_of(database, record.id) if number > record.id]
    if later and not decisions_of(database, later[-1]):
        rerun = consultations.get_consultation(database, later[-1])
        holds_more = record.earlier_states or decisions_of(database, record.id)
        if holds_more or rerun.summary.class_ != record.summary.class_:
            raise InputError(
                f"consultation {rerun.id} is a rerun of this one, and lacks its class or decision;"
                f" first confirm, correct or delete consultation {rerun.id}"
            )
    consultations.remove_consultation(database, record, sitting.by)
    sync_consultations(database, record.bridge_id)


def redate_study(database: Database, study: studies.SpanStudy, day: date, by: str) -> None:
    """Correct the date of a study's test."""
    studies.save_study_date(database, study, day, by)
    sync_consultations(database, get_span(database, study.span_id).bridge_id)
