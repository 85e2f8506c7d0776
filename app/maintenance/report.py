"""The report of a stored consultation, with its photos, decisions and the span's status."""

from base64 import b64encode

from spansage.consultation.consultation import Consultation
from spansage.consultation.exports import about
from spansage.consultation.growth import growth_since_last
from spansage.consultation.identity import stored_identity
from spansage.consultation.wording import LEFT_BEHIND
from spansage.engine.explanation.results import Diagnosis
from spansage.engine.text import Language, Text
from spansage.maintenance.actions import MaintenanceAction
from spansage.maintenance.review import review_of
from spansage.maintenance.status import SpanStatus
from spansage.maintenance.timeline import Timeline
from spansage.render import words
from spansage.render.brief import NextStep
from spansage.render.document import Cell
from spansage.storage.records.attachments import list_attachments, photo_preview
from spansage.storage.records.consultations import answer_log
from spansage.storage.records.field import open_clashes

_SELF_EVIDENT = ("repair", "prevent", "periodic_inspection", "complete_inspection")
_CLASHES = Text(
    "Answers on which two people differ: {count}. The worse one counts until each is settled.",
    "回答が食い違っている項目が{count}件あります。解決するまでは悪い方の回答を用います。",
)
_NUMBER = Text("#{id} (revision {revision})", "#{id}（第{revision}版）")
_UNFINISHED = Text("Unfinished: some questions were not asked", "未完了（未回答の質問があります）")


def consultation_report(
    consultation: Consultation,
    result: Diagnosis,
    lang: Language,
    *,
    appendix: bool = False,
    switch_to: str = "",
) -> str:
    """Return the report as one HTML file. The last two arguments are those of `report_html`."""
    from spansage.render.diagnosis_report import FieldNote, report_html  # slow to load

    def embedded(number: int) -> str:
        photo = photo_preview(consultation.database, number)
        return f"data:image/jpeg;base64,{b64encode(photo).decode()}"

    notes = [
        FieldNote(about(consultation, a.fact), a.note, embedded(a.id) if a.has_photo else None)
        for a in list_attachments(consultation.database, consultation.record.id)
    ]
    review = review_of(consultation, result)
    return report_html(
        result,
        lang,
        consultation.kb,
        particulars=_particulars(consultation),
        field_notes=notes,
        review=review,
        steps=next_steps(review.status, result),
        growth=growth_since_last(consultation),
        warnings=clash_warnings(consultation),
        appendix=appendix,
        switch_to=switch_to,
    )


def next_steps(status: SpanStatus, result: Diagnosis) -> list[NextStep]:
    """Return what a span's history calls for today, without repeating the result's own class."""
    timeline, headline = Timeline(status, []), words.headline(result.verdict)

    def why(action: MaintenanceAction) -> Text:
        if action.kind in _SELF_EVIDENT:
            return Text()
        en = action.why["en"].removeprefix(f"{headline['en']}. ")
        return Text(en, action.why["ja"].removeprefix(f"{headline['ja']}。"))

    return [NextStep(each.title, timeline.deadline(each), why(each)) for each in status.actions]


def clash_warnings(consultation: Consultation) -> list[Text]:
    """Return a warning if two people gave different answers that nobody has settled."""
    count = len(open_clashes(consultation.database, consultation.record.id))
    return [_CLASHES.format(count=count)] if count else []


def inspectors(consultation: Consultation) -> list[str]:
    """Return the names of all who began or answered a consultation."""
    record = consultation.record
    people = (record.started_by, *(entry.by for entry in answer_log(consultation.database, record)))
    return list(dict.fromkeys(filter(None, people)))


def _particulars(consultation: Consultation) -> list[tuple[Text, Cell]]:
    record = consultation.record
    lost = ", ".join(f"{name}: {value}" for name, value in consultation.left_behind().items())
    rows: list[tuple[Text, Cell]] = [
        (Text("Covers", "対象"), record.span_label),
        (words.INSPECTED_ON, str(record.inspected_on)),
        (Text("Answered by", "回答者"), ", ".join(inspectors(consultation))),
        (Text("Consultation", "診断番号"), _NUMBER.format(id=record.id, revision=record.revision)),
        (Text("State", "状態"), None if record.summary.finished else _UNFINISHED),
        (LEFT_BEHIND, lost),
    ]
    heading = stored_identity(consultation.database, record.bridge_id).heading()
    return [*heading, *((label, value) for label, value in rows if value)]
