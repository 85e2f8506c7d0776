"""Describe the changes between two versions, ignoring layout, comments and moves between files."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal, TypeVar

from spansage.engine.checks.authorship import implied_by, used_at
from spansage.engine.checks.findings import file_and_line
from spansage.engine.checks.versions.values import content, differences
from spansage.engine.errors import Place
from spansage.engine.language.describing import (
    conclusion_text,
    condition_text,
    effects_text,
    need_text,
    premise_text,
)
from spansage.engine.language.knowledge import KnowledgeBase, ParsedRule
from spansage.engine.language.schema import (
    MEMBER,
    Goal,
    MainFile,
    Need,
    RuleFile,
    RuleTable,
    TableRule,
)
from spansage.engine.reading.models import Model
from spansage.engine.text import Text

Kind = Literal["added", "removed", "changed"]
SubjectKind = Literal[
    "setting",
    "fact",
    "solver",
    "goal",
    "table",
    "table_rule",
    "rule",
    "member_type",
    "cause",
    "summary",
    "use",
]
T = TypeVar("T")

_SUBJECTS = {
    "setting": Text("{name}"),
    "fact": Text("Fact {name}", "項目 {name}"),
    "solver": Text("Solver {name}", "ソルバー {name}"),
    "goal": Text("Goal {name}", "評価項目 {name}"),
    "table": Text("Table {table} of {name}", "{name} の表 {table}"),
    "table_rule": Text("Rule {number} of {name}.{table}", "{name}.{table} のルール{number}"),
    "rule": Text("Rule {name}", "ルール {name}"),
    "member_type": Text("Type of member {name}", "部材の種類 {name}"),
    "cause": Text("Cause {name}", "原因 {name}"),
    "summary": Text("Summary {name}", "集約 {name}"),
    "use": Text("The use of {name}", "{name} の利用（use）"),
}
_WHOLE = {
    "added": Text("{subject} is added{detail}", "{subject}：追加{detail}"),
    "removed": Text("{subject} is removed{detail}", "{subject}：削除{detail}"),
}
_DETAIL = Text("{subject}: {detail}", "{subject}：{detail}")
_IN_FULL = Text(": if {condition}, then {then}", "（{condition}ならば、{then}）")
_CONDITION = Text(
    "it applied if {old}; it now applies if {new}", "条件を「{old}」から「{new}」に変更"
)
_ALWAYS = Text("(no condition)", "条件なし")
_NEED = Text('The need "{label}"', "判定に必要な情報「{label}」")
_NEED_IN_FULL = Text(": {need}", "（{need}）")
_NEED_CHANGED = Text("it was {old}; it is now {new}", "「{old}」から「{new}」に変更")
_IN_USED = Text("In {kb}, which is used: ", "利用している {kb} の")
_CONCLUSION = Text(
    "if {condition}, it now concludes {new}, not {old}",
    "{condition}のときの結論を「{old}」から「{new}」に変更",
)


@dataclass(frozen=True)
class Subject:
    """The entry that changed. A table's rule has its number, from 1, in each version."""

    kind: SubjectKind
    name: str
    table: str | None = None
    old_number: int | None = None
    new_number: int | None = None

    @property
    def text(self) -> Text:
        """The entry's name in words."""
        number = self.new_number or self.old_number
        return _SUBJECTS[self.kind].format(name=self.name, table=self.table, number=number)


@dataclass(frozen=True)
class RuleChange:
    """One change. Its place is in the new version, unless the entry was removed."""

    kind: Kind
    subject: Subject
    keys: tuple[str, ...]
    file: str
    line: int | None
    message: Text
    wording_only: bool = False


def changes(old: KnowledgeBase, new: KnowledgeBase) -> list[RuleChange]:
    """Return the changes from `old` to `new`, with changes of wording last."""
    comparison = _Comparison(old, new)
    found = [*comparison.settings(), *comparison.needs(), *comparison.named_settings()]
    found += [*comparison.facts(), *comparison.goals(), *comparison.rules()]
    found = [_marked(old if change.kind == "removed" else new, change) for change in found]
    return sorted(found, key=lambda change: change.wording_only)


def _marked(kb: KnowledgeBase, change: RuleChange) -> RuleChange:
    """Return a change, saying so if it lies in a used knowledge base."""
    used = used_at(kb, Place(change.file))
    return replace(change, message=_IN_USED.format(kb=used) + change.message) if used else change


def _general_settings(kb: KnowledgeBase) -> MainFile:
    """Return kb.yaml without the needs and the types of member, which are compared one by one."""
    verdict, members = kb.main.verdict, kb.main.members
    return kb.main.model_copy(
        update={
            "parts": kb.parts,
            "verdict": verdict and verdict.model_copy(update={"needs": []}),
            "members": members and members.model_copy(update={"types": {}}),
        }
    )


def _written(
    kb: KnowledgeBase, entries: Mapping[str, T], entry_of: Callable[[T], Model]
) -> dict[str, T]:
    """Return the entries that an author wrote. Those that `use` implies only follow from others."""
    return {name: each for name, each in entries.items() if not implied_by(kb, entry_of(each))}


def _pairs(old: Mapping[str, T], new: Mapping[str, T]) -> Iterator[tuple[str, T | None, T | None]]:
    return ((name, old.get(name), new.get(name)) for name in {**new, **old})


def _whole(kind: Kind, subject: Subject, entry: Model, detail: Text | str = "") -> RuleChange:
    message = _WHOLE[kind].format(subject=subject.text, detail=detail)
    return RuleChange(kind, subject, (), *file_and_line(entry.place()), message)


def _changed(
    subject: Subject, keys: tuple[str, ...], place: Place | None, detail: Text
) -> RuleChange:
    message = _DETAIL.format(subject=subject.text, detail=detail)
    return RuleChange("changed", subject, keys, *file_and_line(place), message)


def _entry(
    subject: Subject, old: Model | None, new: Model | None, *skipped: str
) -> Iterator[RuleChange]:
    if old and new:
        for each in differences(old, new, skipped):
            change = _changed(subject, each.route, new.place(*each.route), each.text)
            yield replace(change, wording_only=each.is_wording)
    elif entry := new or old:
        yield _whole("added" if new else "removed", subject, entry)


@dataclass
class _Comparison:
    old: KnowledgeBase
    new: KnowledgeBase

    def settings(self) -> Iterator[RuleChange]:
        old, new = map(_general_settings, (self.old, self.new))
        apart = (*RuleFile.model_fields.keys() - {"parts"}, "use")
        yield from _entry(Subject("setting", new.id), old, new, *apart)
        policies = self.old.maintenance, self.new.maintenance
        yield from _entry(Subject("setting", "maintenance"), *policies)

    def named_settings(self) -> Iterator[RuleChange]:
        sections: list[dict[SubjectKind, Mapping[str, Model]]] = [
            {
                "use": {use.kb: use for use in kb.main.use},
                "member_type": kb.member_types,
                "cause": kb.causes,
                "summary": kb.summaries,
            }
            for kb in (self.old, self.new)
        ]
        for kind in sections[0]:
            for name, old, new in _pairs(sections[0][kind], sections[1][kind]):
                yield from _entry(Subject(kind, name), old, new)

    def needs(self) -> Iterator[RuleChange]:
        old, new = (kb.main.verdict.needs if kb.main.verdict else [] for kb in (self.old, self.new))
        keys = (lambda need: repr(content(need)), lambda need: need.label, _requirement)
        subject, route = Subject("setting", self.new.id), ("verdict", "needs")
        for i, j in _matched(old, new, keys):
            need = new[j - 1] if j else old[(i or 0) - 1]
            name, place = _NEED.format(label=need.label), file_and_line(need.place())
            if not (i and j):
                kind: Kind = "added" if j else "removed"
                detail = _NEED_IN_FULL.format(need=need_text(self.new if j else self.old, need))
                message = _WHOLE[kind].format(subject=name, detail=detail)
                yield RuleChange(kind, subject, route, *place, message)
                continue
            before, after = need_text(self.old, old[i - 1]), need_text(self.new, need)
            # What the words leave out is given key by key.
            in_words = [key for key in content(need) if key not in ("label", "when")]
            if before != after and _requirement(old[i - 1]) != _requirement(need):
                detail = _NEED_CHANGED.format(old=before, new=after)
                message = _DETAIL.format(subject=name, detail=detail)
                yield RuleChange("changed", subject, route, *place, message)
            for each in differences(old[i - 1], need, in_words):
                message = _DETAIL.format(subject=name, detail=each.text)
                yield RuleChange("changed", subject, route, *place, message, each.is_wording)

    def facts(self) -> Iterator[RuleChange]:
        facts = [_written(kb, kb.facts, lambda fact: fact) for kb in (self.old, self.new)]
        for kb, own in zip((self.old, self.new), facts, strict=True):
            if kb.member_types:
                del own[MEMBER]  # it only repeats the types
        for name, old, new in _pairs(*facts):
            yield from _entry(Subject("fact", name), old, new)
        for name, old_use, new_use in _pairs(self.old.solvers, self.new.solvers):
            yield from _entry(Subject("solver", name), old_use, new_use)

    def goals(self) -> Iterator[RuleChange]:
        for name, old, new in _pairs(self.old.goals, self.new.goals):
            yield from _entry(Subject("goal", name), old, new, "tables", "if")
            yield from self._condition(Subject("goal", name), old, new)
            tables = ({t.id: t for t in goal.tables} if goal else {} for goal in (old, new))
            for table, before, after in _pairs(*tables):
                yield from _entry(Subject("table", name, table), before, after, "rules", "if")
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
                yield _changed(subject, ("if",), new.place("if"), _CONDITION.format(**words))

    def _table_rules(self, goal: str, old: RuleTable, new: RuleTable) -> Iterator[RuleChange]:
        for i, j in _matched(old.rules, new.rules, _RULE_KEYS):
            subject = Subject("table_rule", goal, new.id, i, j)
            if i and j:
                yield from self._table_rule(subject, old.rules[i - 1], new.rules[j - 1])
                continue
            kb, rule = (self.new, new.rules[j - 1]) if j else (self.old, old.rules[(i or 0) - 1])
            words = {"condition": premise_text(kb, rule.when), "then": conclusion_text(rule.then)}
            yield _whole("added" if j else "removed", subject, rule, _IN_FULL.format(**words))

    def _table_rule(self, subject: Subject, old: TableRule, new: TableRule) -> Iterator[RuleChange]:
        condition = premise_text(self.new, new.when)
        if _premise(old) != _premise(new):
            detail = _CONDITION.format(old=premise_text(self.old, old.when), new=condition)
            yield _changed(subject, ("if",), new.place("if"), detail)
        if _conclusion(old) != _conclusion(new):
            words = {"old": conclusion_text(old.then), "new": conclusion_text(new.then)}
            detail = _CONCLUSION.format(condition=condition, **words)
            yield _changed(subject, ("then",), new.place("then"), detail)
        yield from _entry(subject, old, new, "if", "then")

    def rules(self) -> Iterator[RuleChange]:
        rules = (_written(kb, kb.rules, lambda each: each.rule) for kb in (self.old, self.new))
        for name, old, new in _pairs(*rules):
            subject = Subject("rule", name)
            if old and new:
                yield from self._rule(subject, old, new)
            elif parsed := new or old:
                kb = self.new if new else self.old
                detail = _IN_FULL.format(
                    condition=condition_text(kb, parsed.condition), then=effects_text(kb, parsed)
                )
                yield _whole("added" if new else "removed", subject, parsed.rule, detail)

    def _rule(self, subject: Subject, old: ParsedRule, new: ParsedRule) -> Iterator[RuleChange]:
        before = condition_text(self.old, old.condition)
        after = condition_text(self.new, new.condition)
        # Either test alone would report 0.3 becoming "0.3 mm", or a fact's new label.
        is_rewritten = content(old.rule.when) != content(new.rule.when)
        if is_rewritten and (old.condition != new.condition or before != after):
            detail = _CONDITION.format(old=before, new=after)
            yield _changed(subject, ("if",), new.rule.place("if"), detail)
        yield from _entry(subject, old.rule, new.rule, "if")


def _premise(rule: TableRule) -> Hashable:
    return frozenset((name, frozenset(terms)) for name, terms in rule.when.items())


def _conclusion(rule: TableRule) -> Hashable:
    return rule.then.peak, rule.then.below, rule.then.above


def _requirement(need: Need) -> Hashable:
    return repr(content(need, ("label", "when")))


_RULE_KEYS = (lambda rule: (_premise(rule), _conclusion(rule)), _premise, _conclusion)


def _matched(
    old: list[T], new: list[T], keys: Iterable[Callable[[T], Hashable]]
) -> list[tuple[int | None, int | None]]:
    """Pair the numbers of old and new entries, by the first of the keys in which they agree."""
    left, right, pairs = dict(enumerate(old, 1)), dict(enumerate(new, 1)), []
    for key in keys:
        waiting: dict[Hashable, list[int]] = {}
        for i, rule in left.items():
            waiting.setdefault(key(rule), []).append(i)
        for j, rule in list(right.items()):
            if candidates := waiting.get(key(rule)):
                pairs.append((i := candidates.pop(0), j))
                del left[i], right[j]
    matched = [*pairs, *((i, None) for i in left), *((None, j) for j in right)]
    return sorted(matched, key=lambda pair: pair[1] or pair[0] or 0)
