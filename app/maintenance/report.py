"""The report of a stored consultation, with its photos, decisions and the span's status."""

from base64 import b64encode

from spansage.consultation.consultation import Consultation
from spansage.consultation.exports import about
from spansage.consultation.wording import LEFT_BEHIND
from spansage.engine.explanation.results import Diagnosis
from spansage.engine.text import Language, Text
from spansage.maintenance.review import review_of
from spansage.render.document import Cell
from spansage.storage.records.attachments import list_attachments, photo_preview
from spansage.storage.records.consultations import answer_log

_UNFINISHED = Text("Unfinished: some questions were not asked", "未完了（未回答の質問があります）")


def consultation_report(consultation: Consultation, result: Diagnosis, lang: Language) -> str:
    """Return the report as one HTML file."""
    from spansage.render.diagnosis_report import FieldNote, report_html  # slow to load

    def embedded(number: int) -> str:
        photo = photo_preview(consultation.database, number)
        return f"data:image/jpeg;base64,{b64encode(photo).decode()}"

    notes = [
        FieldNote(about(consultation, a.fact), a.note, embedded(a.id) if a.has_photo else None)
        for a in list_attachments(consultation.database, consultation.record.id)
    ]
    particulars = [(label, value) for label, value in _particulars(consultation) if value]
    review = review_of(consultation, result)
    return report_html(
        result, lang, consultation.kb, particulars=particulars, field_notes=notes, review=review
    )


def _particulars(consultation: Consultation) -> list[tuple[Text, Cell]]:
    record = consultation.record
    people = (record.started_by, *(entry.by for entry in answer_log(consultation.database, record)))
    lost = ", ".join(f"{name}: {value}" for name, value in consultation.left_behind().items())
    return [
        (Text("Covers", "対象"), record.span_label if record.is_whole_bridge else None),
        (Text("Inspected on", "点検日"), str(record.inspected_on)),
        (Text("Answered by", "回答者"), ", ".join(dict.fromkeys(filter(None, people)))),
        (Text("Consultation", "診断番号"), f"#{record.id} (rev. {record.revision})"),
        (Text("State", "状態"), None if record.summary.finished else _UNFINISHED),
        (LEFT_BEHIND, lost),
    ]
