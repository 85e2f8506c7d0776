"""A consultation as a case file."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from spansage.cases import CASE_FORMAT
from spansage.consultation.consultation import Consultation
from spansage.consultation.identity import stored_identity
from spansage.consultation.studies import study_facts
from spansage.consultation.wording import DONT_KNOW
from spansage.engine.inference.needs import needs
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER
from spansage.engine.reading.members import split_members, split_name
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
    particulars = _particulars(consultation)
    lines = [
        f"# Inspected on {record.inspected_on}, with the rules {kb.id} ({kb.hash[:12]}).",
        f"format: {CASE_FORMAT if failed or particulars or kb.member_types else 1}",
        f"id: {_json(record.case_id)}",
        *([f"kb: {_json(kb.id)}"] if kb.member_types else []),
        *particulars,
        "facts:",
    ]
    given = {
        name: (value, "")
        for name, value in (_pending_needs(consultation) | dict(record.answers)).items()
    }
    own, members = split_members({**given, **study_facts(kb, record)})
    lines += _fact_lines(kb, own, "  ", lang)
    lines += ["members:"] if members else []
    for member, member_type in consultation.members.items():
        facts = {name: entry for name, entry in members[member].items() if name != MEMBER}
        lines += [f"  - type: {_json(member_type)}", f"    id: {_json(member)}"]
        lines += ["    facts:", *_fact_lines(kb, facts, "      ", lang)] if facts else []
    if failed:
        lines.append(f"failed_studies: {_json(failed)}")
    lines += map(_comment, _caveats(record, lang))
    return "\n".join(lines) + "\n"


def _particulars(consultation: Consultation) -> list[str]:
    """Return the lines of `particulars`, if the bridge has a route or an owner's id."""
    identity = stored_identity(consultation.database, consultation.record.bridge_id)
    if not (identity.route or identity.owner_id):
        return []
    known = identity.model_dump() | {"inspected_on": str(consultation.record.inspected_on)}
    entries = (
        f"  {key}: {_json(value)}" for key, value in known.items() if value not in (None, "")
    )
    return ["particulars:", *entries]


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


def _fact_lines(
    kb: KnowledgeBase, facts: Mapping[str, tuple[Any, str]], indent: str, lang: Language
) -> Iterator[str]:
    """Yield a line for each value, with the fact's label and the study that gave it."""
    for name, (value, study) in facts.items():
        unit = DONT_KNOW[lang] if value is None else kb.facts[name].unit
        aside = ", ".join(filter(None, (unit, study)))
        remark = _comment(kb.label(name)[lang] + (f" ({aside})" if aside else ""))
        yield f"{indent}{name}: {_json(value)}  {remark}"


def _pending_needs(consultation: Consultation) -> dict[str, None]:
    """Return as unknown the open questions that would be excused if the file left them out."""
    pending = consultation.state().pending
    asked = (need for need in needs(consultation.kb) if need.when == "asked" and need.any_of)
    facts = (fact for need in asked for fact in need.any_of[0])
    return {name: None for fact in facts for name in pending if split_name(name)[1] == fact}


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
    is_known = split_name(fact)[1] in consultation.kb.facts
    return consultation.kb.label(fact) if is_known else Text(fact)
