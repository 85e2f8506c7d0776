"""The lists from which a form's rules are built: the questions, goals, classes and so on."""

from collections.abc import Iterable
from typing import Any

from spansage.authoring.editor.rule_files import RuleFiles
from spansage.authoring.entries.listing import as_text
from spansage.authoring.entries.sections import SECTIONS
from spansage.authoring.entries.words import VALUE_LABELS
from spansage.authoring.entries.written import written_entries
from spansage.engine.language.describing import term_label
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Language, Text

_MAX_LABEL_LENGTH = 70


def _named(names: Iterable[str]) -> dict[str, Text]:
    return {name: VALUE_LABELS.get(name, Text(name)) for name in names}


def _cases(files: RuleFiles, folder: str) -> dict[str, Text]:
    entries = (e for e in written_entries(files, SECTIONS["cases"]) if e.used == folder)
    return {str(e.value.get("id", e.name)): as_text(e.value.get("name")) for e in entries}


def _labels(kb: KnowledgeBase) -> dict[str, dict[str, Text]]:
    declared = kb.main.verdict.classes if kb.main.verdict else {}
    classes = {
        name: Text(name)
        if each.label["en"].lower() in ("", name.replace("_", " ").lower())
        else Text(f"{name} ") + each.label
        for name, each in declared.items()
    }
    types = {name: each.label or Text(name) for name, each in kb.member_types.items()}
    causes = {name: cause.label or Text(name) for name, cause in kb.causes.items()}
    advice = {name: p.rule.then.advise for name, p in kb.rules.items() if p.rule.then.advise}
    return {
        "facts": {name: kb.label(name) for name in kb.facts},
        "goals": {name: kb.label(name) for name in kb.goals},
        "rules": {name: parsed.reason for name, parsed in kb.rules.items()},
        "advice": advice | causes,
        "classes": classes,
        "classes_or_none": classes | _named(["none"]),
        "types": types,
        "types_or_all": _named(["all"] * bool(types)) | types,
        "causes": causes,
        "parts": dict(kb.parts),
        "influence": _named(kb.influence),
        "reliability": _named(kb.reliability),
        "yes_no": _named(["yes", "no"]),
        "worse": _named(["higher", "lower", "yes", "no"]),
    }


def form_names(files: RuleFiles, lang: Language, cases_of: str | None = None) -> dict[str, Any]:
    """Return each list as [id, label] pairs, and what answers each question takes."""
    kb = files.kb
    labels = _labels(kb) | {"cases": {} if cases_of is None else _cases(files, cases_of)}
    lists = {
        key: [(name, _short(label[lang] or name)) for name, label in named.items()]
        for key, named in labels.items()
    }
    facts = {
        name: {
            "terms": [(term, term_label(fact, term)[lang]) for term in fact.term_names],
            "is_choice": bool(fact.options),
            "is_ordered": fact.ordered and fact.type != "yes_no",
            "unit": fact.unit or "",
        }
        for name, fact in kb.facts.items()
    }
    return {"lists": lists, "facts": facts}


def _short(text: str) -> str:
    return text if len(text) <= _MAX_LABEL_LENGTH else text[: _MAX_LABEL_LENGTH - 1] + "…"
