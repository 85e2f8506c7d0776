"""Entries in words, for the lists from which an author picks one."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from spansage.authoring.editor.rule_files import RuleFiles
from spansage.authoring.entries.sections import SECTIONS, SETTING_KEYS, EntrySection
from spansage.authoring.entries.words import VALUE_LABELS, field_help, field_label
from spansage.authoring.entries.written import WrittenEntry, find_entry, written_entries
from spansage.engine.approval.meaning import SETTINGS, EntryKey
from spansage.engine.language.describing import (
    SEMICOLON,
    conclusion_text,
    condition_text,
    effects_text,
    joined,
    premise_text,
    term_label,
)
from spansage.engine.language.knowledge import KnowledgeBase, ParsedRule
from spansage.engine.text import Text

_MAX_WORDS = 12
_SENTENCE = Text("If {condition}, then {effects}", "{condition}ならば、{effects}")
_NUMBER = Text("A number from {low:g} to {high:g} {unit}", "数値（{low:g}〜{high:g} {unit}）")
_TABLES = Text("Tables: {names}", "ルール表：{names}")
_CHILDREN = Text("Draws from: {names}", "下位の項目：{names}")
_EXPECTS = Text("Expects the class {name}", "期待する判定区分：{name}")
_OF = Text("{label} ({name})", "{label}（{name}）")
_LINK = Text(
    "{goal}: influence {influence}, reliability {reliability}",
    "{goal}：影響度 {influence}、信頼度 {reliability}",
)
_TABLE = Text("■ {name} (certainty {certainty:g})", "■ {name}（確信度 {certainty:g}）")
_ONLY_IF = Text("Applies only if {condition}", "適用条件：{condition}")
_TERM = Text("{term}: {shape}", "{term}：{shape}")
RULE_KINDS = {
    "verdict": Text("Verdict rules", "判定ルール"),
    "advice": Text("Advice", "助言"),
    "other": Text("Other rules", "その他のルール"),
}


@dataclass(frozen=True)
class ListedEntry:
    """An entry in words. `address` leads from the knowledge base's page to its form, if any."""

    name: str
    title: Text
    detail: Text = Text()
    address: str = ""
    used: str = ""
    raises_to: str | None = None


def as_text(written: Any) -> Text:
    """Return a text as a file holds it: plain, or by language."""
    if isinstance(written, Mapping):
        return Text(str(written.get("en", "")), str(written.get("ja", "")))
    return Text("" if written is None else str(written))


def form_address(section: EntrySection, name: str, file: str = "") -> str:
    """Return the address of an entry's form, below the knowledge base's page."""
    return f"entries/{section.id}/form?" + urlencode(
        {"id": name} | ({"file": file} if file else {})
    )


def rule_kind(parsed: ParsedRule) -> str:
    """Return the list in which a forward rule is shown: a key of RULE_KINDS."""
    then = parsed.rule.then
    return "verdict" if then.verdict else "advice" if then.advise else "other"


def rule_sentence(kb: KnowledgeBase, name: str) -> Text:
    """Return a forward rule as one sentence."""
    parsed = kb.rules[name]
    condition = condition_text(kb, parsed.condition)
    return _SENTENCE.format(condition=condition, effects=effects_text(kb, parsed))


def _fact_detail(kb: KnowledgeBase, name: str) -> Text:
    fact = kb.facts[name]
    if fact.range:
        answers = _NUMBER.format(low=fact.range[0], high=fact.range[1], unit=fact.unit or "")
    else:
        answers = joined((term_label(fact, term) for term in fact.options), Text(" / ", "／"))
    return fact.ask + Text(" ", "　") + answers


def _goal_detail(kb: KnowledgeBase, name: str) -> Text:
    goal = kb.goals[name]
    tables = _TABLES.format(names=joined(t.label or t.id.replace("_", " ") for t in goal.tables))
    children = _CHILDREN.format(names=joined(map(kb.label, goal.children)))
    return joined([tables] * bool(goal.tables) + [children] * bool(goal.children), SEMICOLON)


def _in_words(kb: KnowledgeBase, entry: WrittenEntry) -> tuple[Text, Text]:
    name, value = entry.name, entry.value
    match entry.section.id:
        case "facts":
            return kb.label(name), _fact_detail(kb, name)
        case "goals":
            return kb.label(name), _goal_detail(kb, name)
        case "rules":
            return rule_sentence(kb, name), kb.rules[name].rule.because
        case "cases":
            expected = (value.get("expect") or {}).get("class")
            classes = joined(map(str, expected if isinstance(expected, list) else [expected]))
            return as_text(value.get("name")), _EXPECTS.format(name=classes) if expected else Text()
        case "settings":
            return field_label("MainFile", name), field_help("MainFile", name)
    fields = value if isinstance(value, Mapping) else {"words": value}
    words = fields.get("words", fields.get("finds", []))
    listed = list(map(str, words if isinstance(words, list) else [words]))
    detail = joined(listed[:_MAX_WORDS] + ["…"] * (len(listed) > _MAX_WORDS))
    known = kb.facts.get(fields.get("fact", name)) or kb.member_types.get(fields.get("type", name))
    title = as_text(fields.get("label")) or (known and known.label) or VALUE_LABELS.get(name)
    if not title or "fact" in fields or "type" in fields:  # several entries may give one fact
        title = _OF.format(label=title, name=name) if title else Text(name.replace("_", " "))
    return title, detail or as_text(fields.get("remedy"))


def listed(kb: KnowledgeBase, entry: WrittenEntry) -> ListedEntry:
    """Return an entry in words."""
    section, is_rule = entry.section, entry.section.id == "rules"
    may_repeat = section.is_cases or len(section.path) > 1
    return ListedEntry(
        entry.name,
        *_in_words(kb, entry),
        form_address(section, entry.name, entry.file if may_repeat else ""),
        entry.used,
        kb.rules[entry.name].rule.then.verdict if is_rule else None,
    )


def list_entries(files: RuleFiles, section: EntrySection, kind: str = "") -> list[ListedEntry]:
    """Return a section's entries. Rules are those of one `kind`, the severest class first."""
    kb = files.kb
    if not section.path:
        return [_setting(key) for key in SETTING_KEYS if key != "verdict"]
    entries = [listed(kb, entry) for entry in written_entries(files, section)]
    if section.id == "rules" and kind:
        entries = [entry for entry in entries if rule_kind(kb.rules[entry.name]) == kind]
        entries.sort(key=lambda e: -kb.classes.index(e.raises_to) if e.raises_to else 0)
    return entries


def _setting(key: str) -> ListedEntry:
    words = field_label("MainFile", key), field_help("MainFile", key)
    return ListedEntry(key, *words, form_address(SECTIONS["settings"], key))


def listed_by_key(files: RuleFiles, key: EntryKey) -> ListedEntry:
    """Return any entry that an approval covers, in words."""
    section, name = key
    if section == SETTINGS and name in SETTING_KEYS:
        return _setting(name)
    if name == "remarks":
        return ListedEntry(name, field_label("MainFile", name), address="entries/remarks.damage")
    if section in SECTIONS and (entry := find_entry(files, SECTIONS[section], name)):
        return listed(files.kb, entry)
    kb = files.kb
    if section == "rules":  # one that `use` implies
        return ListedEntry(name, rule_sentence(kb, name))
    return ListedEntry(
        name, kb.label(name) if section == "facts" else kb.parts.get(name) or Text(name)
    )


def entry_lines(kb: KnowledgeBase, key: EntryKey) -> Iterator[Text]:
    """Yield what a reviewer must see besides the entry in words: tables' rules, and terms."""
    section, name = key
    for child, link in kb.goals[name].children.items() if section == "goals" else ():
        curves = (VALUE_LABELS.get(each, Text(each)) for each in (link.influence, link.reliability))
        yield _LINK.format(goal=kb.label(child), influence=next(curves), reliability=next(curves))
    for table in kb.goals[name].tables if section == "goals" else ():
        yield _TABLE.format(name=table.label or table.id, certainty=table.certainty)
        if condition := kb.condition_of(table):
            yield _ONLY_IF.format(condition=condition_text(kb, condition))
        for rule in table.rules:
            words = {
                "condition": premise_text(kb, rule.when),
                "effects": conclusion_text(rule.then),
            }
            yield _SENTENCE.format(**words)
    for term, shape in kb.facts[name].terms.items() if section == "facts" else ():
        points = ", ".join(f"{value:g} → {degree:g}" for value, degree in shape.points or ())
        drawn = points or f"{shape.shape} {shape.at}"
        yield _TERM.format(term=term_label(kb.facts[name], term), shape=drawn)


def readers_of(files: RuleFiles, name: str) -> list[ListedEntry]:
    """Return the goals and rules that read a fact or a goal."""
    kb = files.kb
    goals = [g for g, goal in kb.goals.items() if name in goal.children]
    goals += [g for g, goal in kb.goals.items() if any(name in t.inputs for t in goal.tables)]
    rules = [rule for rule, parsed in kb.rules.items() if name in parsed.reads]
    keys = [*(("goals", goal) for goal in goals), *(("rules", rule) for rule in rules)]
    return [entry for key in keys if (entry := listed_by_key(files, key)).address]
