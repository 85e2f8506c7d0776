"""What is defined but never used, and what lacks a translation or a source."""

from collections.abc import Iterator

from spansage.engine.checks.findings import RawFinding
from spansage.engine.language.conditions import comparisons
from spansage.engine.language.knowledge import DEFAULT_INFLUENCE, DEFAULT_RELIABILITY, KnowledgeBase
from spansage.engine.language.schema import MEMBER, Waivable
from spansage.engine.reading.models import Model
from spansage.engine.text import Text

_UNUSED_FACT = Text(
    "No table, rule, formula or solver reads {name}, so its answer changes nothing.",
    "{name} はどの表・ルール・計算式・ソルバーからも参照されず、結果に影響しません。",
)
_UNUSED_TERM = Text(
    "No table uses the term {term} of {name}.",
    "{name} の区分 {term} はどの表でも使われていません。",
)
_UNUSED = Text("Nothing uses {name}.", "{name} はどこからも使われていません。")
_UNTRANSLATED = Text(
    "{name} has text in one language only: {keys}.", "{name} の {keys} は一方の言語しかありません。"
)
_UNSOURCED = Text("{name} names no source.", "{name} に出典（source）がありません。")


def unused(kb: KnowledgeBase) -> Iterator[RawFinding]:
    """Yield the facts, terms, parts and curves that nothing uses."""
    yield from _unused_facts(kb)
    main, goals = kb.main, kb.goals.values()
    parts = {fact.part for fact in kb.facts.values()} | {goal.part for goal in goals}
    parts.update(part for read in (main.actions, main.remaining_life) if read for part in read.of)
    for name in main.parts:
        if name not in parts:
            yield RawFinding("unused", _UNUSED.format(name=name), [main.place("parts", name)])
    for kind, built_in in (("influence", DEFAULT_INFLUENCE), ("reliability", DEFAULT_RELIABILITY)):
        used = {getattr(link, kind) for goal in goals for link in goal.children.values()}
        for name in getattr(main.curves, kind):
            if name not in used and name not in built_in:
                places = [main.curves.place(kind, name)]
                yield RawFinding("unused", _UNUSED.format(name=name), places, [main.curves])


def _unused_facts(kb: KnowledgeBase) -> Iterator[RawFinding]:
    rules = (rule for _, table in kb.tables for rule in table.rules)
    terms = {(name, term) for rule in rules for name, terms in rule.when.items() for term in terms}
    read = {name for name, _ in terms}
    read.update(name for parsed in kb.rules.values() for name in parsed.reads)
    read.update(name for formula in kb.formulas.values() for name in formula.inputs)
    read.update(name for use in kb.solvers.values() for name in use.inputs)
    needs = kb.main.verdict.needs if kb.main.verdict else []
    read.update(name for need in needs for group in need.any_of for name in group)
    read.update(str(name) for need in needs for name in (need.at_least, need.different))
    read.update(test.name for each in kb.conditions.values() for test in comparisons(each))
    read.update(name for summary in kb.summaries.values() for name in summary.facts)
    read.update([MEMBER, *kb.group_by] if kb.member_types else [])
    for name, fact in kb.facts.items():
        if name not in read:
            yield RawFinding("unused", _UNUSED_FACT.format(name=name), [fact.place()], [fact])
            continue
        for term in fact.terms:
            if (name, term) not in terms:
                message = _UNUSED_TERM.format(term=term, name=name)
                yield RawFinding("unused", message, [fact.place("terms", term)], [fact])


def unsourced(kb: KnowledgeBase) -> Iterator[RawFinding]:
    """Yield the tables, forward rules and causes that name no source."""
    for goal, table in kb.tables:
        if not (goal.source or table.source or all(rule.source for rule in table.rules)):
            message = _UNSOURCED.format(name=table.id)
            yield RawFinding("missing_source", message, [table.place()], [table, goal])
    entries: list[tuple[str, Waivable]] = [(name, p.rule) for name, p in kb.rules.items()]
    for name, entry in [*entries, *kb.causes.items()]:
        if not entry.source:
            message = _UNSOURCED.format(name=name)
            yield RawFinding("missing_source", message, [entry.place()], [entry])


def untranslated(kb: KnowledgeBase) -> Iterator[RawFinding]:
    """Yield one finding for each entry that has text in one language only."""
    entries: list[tuple[str, Model]] = [(kb.id, kb.main), *kb.goals.items()]
    # The built-in fact only repeats the labels of the types.
    entries += [(n, fact) for n, fact in kb.facts.items() if n != MEMBER or not kb.member_types]
    entries += [*kb.causes.items(), *kb.summaries.items()]
    entries += [(name, parsed.rule) for name, parsed in kb.rules.items()]
    for name, entry in entries:
        if routes := list(_one_language(entry, ())):
            keys = ", ".join(dict.fromkeys(str(route[0]) for route in routes))
            waivable = [entry] if isinstance(entry, Waivable) else []
            message = _UNTRANSLATED.format(name=name, keys=keys)
            places = [entry.place(*route) for route in routes]
            yield RawFinding("missing_translation", message, places, waivable)


# Citations and waivers need no translation, and the other keys are checked as entries.
_SKIPPED_KEYS = ("source", "waive", "facts", "goals", "rules", "causes", "summaries")


def _one_language(value: object, route: tuple[str | int, ...]) -> Iterator[tuple[str | int, ...]]:
    if isinstance(value, Text):
        if bool(value.en) != bool(value.ja):
            yield route
    elif isinstance(value, Model):
        for name, field in type(value).model_fields.items():
            is_table = name == "rules" and bool(route)
            if (name not in _SKIPPED_KEYS or is_table) and name in value.model_fields_set:
                yield from _one_language(getattr(value, name), (*route, field.alias or name))
    elif isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _one_language(item, (*route, key))
