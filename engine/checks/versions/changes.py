"""Describe the changes between two versions, ignoring layout, comments and moves between files."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TypeVar

from spansage.engine.checks.authorship import implied_by, used_at
from spansage.engine.checks.versions.entries import (
    RuleChange,
    Subject,
    added_or_removed,
    changed,
    entry_changes,
    matched,
    pairs,
)
from spansage.engine.checks.versions.settings import setting_changes
from spansage.engine.checks.versions.values import content
from spansage.engine.errors import Place
from spansage.engine.language.describing import (
    conclusion_text,
    condition_text,
    effects_text,
    premise_text,
)
from spansage.engine.language.knowledge import KnowledgeBase, ParsedRule
from spansage.engine.language.schema import (
    MEMBER,
    Goal,
    RuleTable,
    TableRule,
)
from spansage.engine.reading.models import Model
from spansage.engine.text import Text

T = TypeVar("T")

_IN_FULL = Text(": if {condition}, then {then}", "（{condition}ならば、{then}）")
_CONDITION = Text(
    "it applied if {old}; it now applies if {new}", "条件を「{old}」から「{new}」に変更"
)
_ALWAYS = Text("(no condition)", "条件なし")
_IN_USED = Text("In {kb}, which is used: ", "利用している {kb} の")
_CONCLUSION = Text(
    "if {condition}, it now concludes {new}, not {old}",
    "{condition}のときの結論を「{old}」から「{new}」に変更",
)


def changes(old: KnowledgeBase, new: KnowledgeBase) -> list[RuleChange]:
    """Return the changes from `old` to `new`, with changes of wording last."""
    comparison = _Comparison(old, new)
    found = list(setting_changes(old, new))
    found += [*comparison.facts(), *comparison.goals(), *comparison.rules()]
    found = [_marked(old if change.kind == "removed" else new, change) for change in found]
    return sorted(found, key=lambda change: change.wording_only)


def _marked(kb: KnowledgeBase, change: RuleChange) -> RuleChange:
    """Return a change, saying so if it lies in a used knowledge base."""
    used = used_at(kb, Place(change.file))
    return replace(change, message=_IN_USED.format(kb=used) + change.message) if used else change


def _written(
    kb: KnowledgeBase, entries: Mapping[str, T], entry_of: Callable[[T], Model]
) -> dict[str, T]:
    """Return the entries that an author wrote. Those that `use` implies only follow from others."""
    return {name: each for name, each in entries.items() if not implied_by(kb, entry_of(each))}


@dataclass
class _Comparison:
    old: KnowledgeBase
    new: KnowledgeBase

    def facts(self) -> Iterator[RuleChange]:
        facts = [_written(kb, kb.facts, lambda fact: fact) for kb in (self.old, self.new)]
        for kb, own in zip((self.old, self.new), facts, strict=True):
            if kb.member_types:
                del own[MEMBER]  # it only repeats the types
        for name, old, new in pairs(*facts):
            yield from entry_changes(Subject("fact", name), old, new)
        for name, old_use, new_use in pairs(self.old.solvers, self.new.solvers):
            yield from entry_changes(Subject("solver", name), old_use, new_use)

    def goals(self) -> Iterator[RuleChange]:
        for name, old, new in pairs(self.old.goals, self.new.goals):
            yield from entry_changes(Subject("goal", name), old, new, "tables", "if")
            yield from self._condition(Subject("goal", name), old, new)
            tables = ({t.id: t for t in goal.tables} if goal else {} for goal in (old, new))
            for table, before, after in pairs(*tables):
                yield from entry_changes(
                    Subject("table", name, table), before, after, "rules", "if"
                )
                yield from self._condition(Subject("table", name, table), before, after)
                if before and after:
                    yield from self._table_rules(name, before, after)

    def _condition(
        self, subject: Subject, old: Goal | RuleTable | None, new: Goal | RuleTable | None
    ) -> Iterator[RuleChange]:
        if old and new and content(old.when) != content(new.when):
            before, after = self.old.condition_of(old), self.new.condition_of(new)
            words = {
                "old": condition_text(self.old, before) if before else _ALWAYS,
                "new": condition_text(self.new, after) if after else _ALWAYS,
            }
            if before != after or words["old"] != words["new"]:
                yield changed(subject, ("if",), new.place("if"), _CONDITION.format(**words))

    def _table_rules(self, goal: str, old: RuleTable, new: RuleTable) -> Iterator[RuleChange]:
        for i, j in matched(old.rules, new.rules, _RULE_KEYS):
            subject = Subject("table_rule", goal, new.id, i, j)
            if i and j:
                yield from self._table_rule(subject, old.rules[i - 1], new.rules[j - 1])
                continue
            kb, rule = (self.new, new.rules[j - 1]) if j else (self.old, old.rules[(i or 0) - 1])
            words = {"condition": premise_text(kb, rule.when), "then": conclusion_text(rule.then)}
            yield added_or_removed(
                "added" if j else "removed", subject, rule, _IN_FULL.format(**words)
            )

    def _table_rule(self, subject: Subject, old: TableRule, new: TableRule) -> Iterator[RuleChange]:
        condition = premise_text(self.new, new.when)
        if _premise(old) != _premise(new):
            detail = _CONDITION.format(old=premise_text(self.old, old.when), new=condition)
            yield changed(subject, ("if",), new.place("if"), detail)
        if _conclusion(old) != _conclusion(new):
            words = {"old": conclusion_text(old.then), "new": conclusion_text(new.then)}
            detail = _CONCLUSION.format(condition=condition, **words)
            yield changed(subject, ("then",), new.place("then"), detail)
        yield from entry_changes(subject, old, new, "if", "then")

    def rules(self) -> Iterator[RuleChange]:
        rules = (_written(kb, kb.rules, lambda each: each.rule) for kb in (self.old, self.new))
        for name, old, new in pairs(*rules):
            subject = Subject("rule", name)
            if old and new:
                yield from self._rule(subject, old, new)
            elif parsed := new or old:
                kb = self.new if new else self.old
                detail = _IN_FULL.format(
                    condition=condition_text(kb, parsed.condition), then=effects_text(kb, parsed)
                )
                yield added_or_removed("added" if new else "removed", subject, parsed.rule, detail)

    def _rule(self, subject: Subject, old: ParsedRule, new: ParsedRule) -> Iterator[RuleChange]:
        before = condition_text(self.old, old.condition)
        after = condition_text(self.new, new.condition)
        # Either test alone would report 0.3 becoming "0.3 mm", or a fact's new label.
        is_rewritten = content(old.rule.when) != content(new.rule.when)
        if is_rewritten and (old.condition != new.condition or before != after):
            detail = _CONDITION.format(old=before, new=after)
            yield changed(subject, ("if",), new.rule.place("if"), detail)
        yield from entry_changes(subject, old.rule, new.rule, "if")


def _premise(rule: TableRule) -> Hashable:
    return frozenset((name, frozenset(terms)) for name, terms in rule.when.items())


def _conclusion(rule: TableRule) -> Hashable:
    return rule.then.peak, rule.then.below, rule.then.above


_RULE_KEYS = (lambda rule: (_premise(rule), _conclusion(rule)), _premise, _conclusion)
