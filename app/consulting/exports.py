"""A consultation as a case file, and as a report."""

import json
from base64 import b64encode

from spansage.cases import CASE_FORMAT
from spansage.consulting.sitting import Sitting
from spansage.consulting.studies import study_facts
from spansage.consulting.wording import DONT_KNOW, LEFT_BEHIND
from spansage.engine.explanation.results import Diagnosis
from spansage.engine.inference.needs import needs
from spansage.engine.text import Language, Text
from spansage.render import words
from spansage.render.document import Cell
from spansage.solvers.table import SOLVERS
from spansage.storage.attachments import list_attachments, photo_preview
from spansage.storage.consultations import Record, answer_log

_UNFINISHED = Text("Unfinished: some questions were not put", "未完了（未回答の質問があります）")


def case_file(sitting: Sitting, lang: Language = "en") -> str:
    """Values are written as JSON, which is YAML that cannot be mistaken for anything else."""
    kb, record = sitting.kb, sitting.record
    failed = [
        {"name": study.name, "solver": study.solver, "cause": study.failure}
        for study in record.studies
        if study.failure and study.solver in SOLVERS
    ]
    lines = [
        f"# Inspected on {record.inspected_on}, with the rules {kb.id} ({kb.hash[:12]}).",
        f"format: {CASE_FORMAT if failed else 1}",
        f"id: {json.dumps(record.case_id, ensure_ascii=False)}",
        "facts:",
    ]
    given = {name: (value, "") for name, value in (_owed(sitting) | dict(record.answers)).items()}
    for name, (value, study) in {**given, **study_facts(kb, record)}.items():
        unit = DONT_KNOW[lang] if value is None else kb.facts[name].unit
        aside = ", ".join(filter(None, (unit, study)))
        remark = _comment(kb.label(name)[lang] + (f" ({aside})" if aside else ""))
        lines.append(f"  {name}: {json.dumps(value, ensure_ascii=False)}  {remark}")
    if failed:
        lines.append(f"failed_studies: {json.dumps(failed, ensure_ascii=False)}")
    lines += map(_comment, _caveats(record, lang))
    return "\n".join(lines) + "\n"


def _owed(sitting: Sitting) -> dict[str, None]:
    """Open questions that a full verdict needs, but that a case is excused for not naming."""
    pending = sitting.standing().pending
    asked = (need for need in needs(sitting.kb) if need.when == "asked")
    return {name: None for need in asked for name in need.any_of[0] if name in pending}


def _comment(text: str) -> str:
    return "# " + " ".join("".join(c if c.isprintable() else " " for c in text).split())


def _caveats(record: Record, lang: Language) -> list[str]:
    """What the studies' figures should not travel without, each said once."""
    said: dict[str, str] = {}
    for study in record.studies:
        warnings = [*study.warnings, Text(study.failure)]
        for label, texts in ((words.WARNING, warnings), (words.ASSUMED, study.assumed)):
            for text in filter(None, texts):
                said.setdefault(f"{label[lang]}: {text[lang]}", study.name)
    return [f"{name}: {caveat}" for caveat, name in said.items()]


def report(sitting: Sitting, result: Diagnosis, lang: Language) -> str:
    from spansage.decisions.review import review_of
    from spansage.render.diagnosis_report import FieldNote, report_html  # slow to load

    def embedded(number: int) -> str:
        photo = photo_preview(sitting.database, number)
        return f"data:image/jpeg;base64,{b64encode(photo).decode()}"

    notes = [
        FieldNote(about(sitting, a.fact), a.note, embedded(a.id) if a.has_photo else None)
        for a in list_attachments(sitting.database, sitting.record.id)
    ]
    particulars = [(label, value) for label, value in _particulars(sitting) if value]
    review = review_of(sitting, result)
    return report_html(
        result, lang, sitting.kb, particulars=particulars, field_notes=notes, review=review
    )


def about(sitting: Sitting, fact: str) -> Text:
    """A note outlives its fact when a consultation is run again under other rules."""
    return sitting.kb.label(fact) if fact in sitting.kb.facts else Text(fact)


def _particulars(sitting: Sitting) -> list[tuple[Text, Cell]]:
    record = sitting.record
    people = (record.started_by, *(entry.by for entry in answer_log(sitting.database, record)))
    lost = ", ".join(f"{name}: {value}" for name, value in sitting.left_behind().items())
    return [
        (Text("Inspected on", "点検日"), str(record.inspected_on)),
        (Text("Answered by", "回答者"), ", ".join(dict.fromkeys(filter(None, people)))),
        (Text("Consultation", "診断番号"), f"#{record.id} (rev. {record.revision})"),
        (Text("State", "状態"), None if record.summary.finished else _UNFINISHED),
        (LEFT_BEHIND, lost),
    ]
