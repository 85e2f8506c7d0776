"""Correcting the date of a record, and deleting one. Either can lift a class, so each is logged."""

from dataclasses import replace
from datetime import date

from spansage.consultation.consultation import Consultation
from spansage.engine.errors import InputError
from spansage.engine.text import Text
from spansage.maintenance.studies.attaching import sync_consultations
from spansage.storage.database import Database
from spansage.storage.records import consultations, studies
from spansage.storage.records.bridges import get_span
from spansage.storage.records.decisions import decisions_of

_HAS_RERUN = Text(
    "consultation {number} is a rerun of this one, and lacks its class or decision;"
    " first confirm, correct or delete consultation {number}",
    "診断 #{number} はこの診断を再実行したもので、判定区分または技術者の判断を引き継いでいません。"
    "先に診断 #{number} を承認、修正または削除してください",
)


def redate_inspection(consultation: Consultation, day: date) -> Consultation:
    """Correct the date of a consultation, and of every other run of the same inspection."""
    database, record = consultation.database, consultation.record
    runs = (
        Consultation.open(database, number, consultation.by)
        if number != record.id
        else consultation
        for number in consultations.runs_of(database, record.id)
    )
    changes = [(run.record, replace(run.in_year(day.year), inspected_on=day)) for run in runs]
    consultations.save_date(database, changes, consultation.by)
    sync_consultations(database, record.bridge_id)
    return Consultation.open(database, record.id, consultation.by)


def delete_consultation(consultation: Consultation) -> None:
    """Delete a consultation, unless an undecided rerun lacks its class or decision."""
    database, record = consultation.database, consultation.record
    later = [number for number in consultations.runs_of(database, record.id) if number > record.id]
    if later and not decisions_of(database, later[-1]):
        rerun = consultations.get_consultation(database, later[-1])
        holds_more = record.earlier_states or decisions_of(database, record.id)
        if holds_more or rerun.summary.class_ != record.summary.class_:
            raise InputError(_HAS_RERUN.format(number=rerun.id))
    consultations.remove_consultation(database, record, consultation.by)
    sync_consultations(database, record.bridge_id)


def redate_study(database: Database, study: studies.SpanStudy, day: date, by: str) -> None:
    """Correct the date of a study's test."""
    studies.save_study_date(database, study, day, by)
    sync_consultations(database, get_span(database, study.span_id).bridge_id)
