"""A consultation as a case file."""

import json

from spansage.cases import CASE_FORMAT
from spansage.consultation.consultation import Consultation
from spansage.consultation.studies import study_facts
from spansage.consultation.wording import DONT_KNOW
from spansage.engine.inference.needs import needs
from spansage.engine.text import Language, Text
from spansage.render import words
from spansage.solvers.registry import SOLVERS
from spansage.storage.records.consultations import ConsultationRecord


def case_file(consultation: Consultation, lang: Language = "en") -> str:
    """Return the consultation as a case file. Values are JSON, which is unambiguous YAML."""
    kb, record = consultation.kb, consultation.record
    failed = [
        {"name": study.name, "solver": study.solver, "cause": study.failure[lang]}
        for study in record.studies
        if study.failure and study.solver in SOLVERS
    ]
    lines = [
        f"# Inspected on {record.inspected_on}, with the rules {kb.id} ({kb.hash[:12]}).",
        f"format: {CASE_FORMAT if failed else 1}",
        f"id: {json.dumps(record.case_id, ensure_ascii=False)}",
        "facts:",
    ]
    given = {
        name: (value, "")
        for name, value in (_pending_needs(consultation) | dict(record.answers)).items()
    }
    for name, (value, study) in {**given, **study_facts(kb, record)}.items():
        unit = DONT_KNOW[lang] if value is None else kb.facts[name].unit
        aside = ", ".join(filter(None, (unit, study)))
        remark = _comment(kb.label(name)[lang] + (f" ({aside})" if aside else ""))
        lines.append(f"  {name}: {json.dumps(value, ensure_ascii=False)}  {remark}")
    if failed:
        lines.append(f"failed_studies: {json.dumps(failed, ensure_ascii=False)}")
    lines += map(_comment, _caveats(record, lang))
    return "\n".join(lines) + "\n"


def _pending_needs(consultation: Consultation) -> dict[str, None]:
    """Return as unknown the open questions that would be excused if the file left them out."""
    pending = consultation.state().pending
    asked = (need for need in needs(consultation.kb) if need.when == "asked")
    return {name: None for need in asked for name in need.any_of[0] if name in pending}


def _comment(text: str) -> str:
    return "# " + " ".join("".join(c if c.isprintable() else " " for c in text).split())


def _caveats(record: ConsultationRecord, lang: Language) -> list[str]:
    """Return the studies' warnings and assumptions, each once."""
    caveats: dict[str, str] = {}
    for study in record.studies:
        warnings = [*study.warnings, study.failure]
        for label, texts in ((words.WARNING, warnings), (words.ASSUMED, study.assumed)):
            for text in filter(None, texts):
                caveats.setdefault(f"{label[lang]}: {text[lang]}", study.name)
    return [f"{name}: {caveat}" for caveat, name in caveats.items()]


def about(consultation: Consultation, fact: str) -> Text:
    """Return a fact's label, or its id if a rerun's rules no longer have the fact."""
    return consultation.kb.label(fact) if fact in consultation.kb.facts else Text(fact)
