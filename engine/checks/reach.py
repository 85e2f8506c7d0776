"""Find unreachable facts, rules and classes."""

import math
from collections import defaultdict
from collections.abc import Iterator

from spansage.engine.checks.findings import RawFinding
from spansage.engine.checks.forward.regions import UNKNOWN_BIT, Box, Regions
from spansage.engine.language.knowledge import Step
from spansage.engine.language.schema import MEMBER, RuleTable
from spansage.engine.text import Text

_NO_FACT = Text(
    "Nothing asks for or derives {name}. Give it `ask`, or `optional: true`.",
    "{name} は質問も導出もされません。ask または optional: true を指定してください。",
)
_NEVER_OPENED = Text(
    "{name} is never asked or derived, because what it waits for can never happen.",
    "{name} は、前提となる条件が成り立たないため質問も導出もされません。",
)
_CONTRADICTION = Text(
    "The rule {name} can never fire: no values meet all its conditions.",
    "ルール {name} は、すべての条件を満たす値が存在しないため適用されません。",
)
_NEVER_SUPPLIED = Text(
    "The rule {name} can never fire: nothing gives its facts the values that it tests for.",
    "ルール {name} は、条件となる値がどこからも与えられないため適用されません。",
)
_NO_TYPE = Text(
    "The rule {name} can never fire: no type of member has all the facts that it needs.",
    "ルール {name} は、条件の項目をすべて持つ部材の種類がないため適用されません。",
)
_SETS_NOTHING = Text(
    "The rule {name} can never set or ask {fact}: no type of member that it fires for has it.",
    "ルール {name} が適用される部材の種類には {fact} がないため、設定も質問もされません。",
)
_NEVER_APPLIES = Text(
    "The table {table} can never apply: its `if`, or its goal's, can never hold.",
    "表 {table} は、表または評価項目の if が成り立つことがないため適用されません。",
)
_TABLE_TYPES = Text(
    "The table {table} can never apply in full: none of its types of member has all its facts.",
    "表 {table} は、入力項目をすべて持つ部材の種類が対象にないため、完全には適用されません。",
)
_NO_SUPPORT = Text(
    "The cause {name} can never be likely: the rules that can fire support it by {support:.2g} "
    "at most, and it needs {needed:g}.",
    "原因 {name} は、適用されうるルールの支持度が最大{support:.2g}で、必要な{needed:g}に"
    "達しないため、推定されることがありません。",
)
_TABLE_RULE = Text(
    "Rule {number} of the table {table} can never apply: {fact} is never {terms}.",
    "表 {table} のルール{number}は、{fact} が {terms} になることがないため適用されません。",
)
_CLASS = Text(
    "No rule can raise the class to {name}.", "判定区分を {name} にするルールがありません。"
)


class Reachability:
    """The facts and rules that can be reached from the open questions."""

    def __init__(self, regions: Regions) -> None:
        self.regions, self.kb = regions, regions.kb
        self.free: set[str] = set()  # facts that can take any value
        self.set_to: dict[str, set[float]] = defaultdict(set)  # the values that rules give
        self.firing: set[str] = set()
        for name, fact in self.kb.facts.items():
            if fact.optional or fact.solver or (fact.ask and name not in self.kb.openers):
                self.free.add(name)
        self.free.update([MEMBER] if self.kb.member_types else [])
        self._propagate()

    def _propagate(self) -> None:
        kb = self.kb
        readers: dict[str, list[Step]] = defaultdict(list)
        steps = [Step("rule", name) for name in kb.rules]
        steps += [Step("formula", name) for name in kb.formulas]
        for step in steps:
            is_rule = step.kind == "rule"
            for name in kb.rules[step.name].reads if is_rule else kb.formulas[step.name].inputs:
                readers[name].append(step)
        while steps:
            changed = {name for step in steps for name in self._try(step)}
            steps = list({step for name in changed for step in readers[name]})

    def _try(self, step: Step) -> list[str]:
        """Take the step if it has become possible, and return the facts that it supplies."""
        name = step.name
        if step.kind == "formula":
            if name in self.free or not all(map(self._is_supplied, self.kb.formulas[name].inputs)):
                return []
            self.free.add(name)
            return [name]
        if name in self.firing or not any(map(self._can_hold, self.regions.boxes.get(name, [{}]))):
            return []
        self.firing.add(name)
        parsed = self.kb.rules[name]
        self.free.update(parsed.rule.then.ask)
        for fact, answer in parsed.derives.items():
            self.set_to[fact].update(answer)
        return [*parsed.rule.then.ask, *parsed.derives]

    def _is_supplied(self, name: str) -> bool:
        return name in self.free or name in self.set_to

    def _can_hold(self, box: Box) -> bool:
        return all(self._can_be(subject, mask) for subject, mask in box.items())

    def _can_be(self, subject: str, mask: int) -> bool:
        if mask & UNKNOWN_BIT or subject in self.free or subject not in self.kb.facts:
            return True
        if not self.kb.facts[subject].options or subject not in self.set_to:
            return subject in self.set_to
        return bool(mask & self.regions.domains[subject].mask("one_of", (*self.set_to[subject],)))

    def findings(self) -> Iterator[RawFinding]:
        """Yield the facts, rules and classes that cannot be reached."""
        kb = self.kb
        for name, fact in kb.facts.items():
            if not self._is_supplied(name):
                waits = name in kb.openers or kb.fact_graph.in_degree(name)
                message = (_NEVER_OPENED if waits else _NO_FACT).format(name=name)
                yield RawFinding("unreachable", message, [fact.place()], [fact])
        for name, parsed in kb.rules.items():
            if name not in self.firing:
                wording = _NEVER_SUPPLIED if self.regions.boxes[name] else _CONTRADICTION
                wording = _NO_TYPE if name in self.regions.without_type else wording
                message = wording.format(name=name)
                yield RawFinding("unreachable", message, [parsed.rule.place()], [parsed.rule])
            elif target := self._idle_target(name):
                message = _SETS_NOTHING.format(name=name, fact=target)
                yield RawFinding("unreachable", message, [parsed.rule.place()], [parsed.rule])
        for name, goal in kb.goals.items():
            for table in goal.tables:
                yield from self._table(name, table)
        yield from self._causes()
        raised = {kb.rules[name].rule.then.verdict for name in self.firing}
        for name in kb.classes[1:]:
            if name not in raised and (verdict := kb.main.verdict):
                places = [verdict.place("classes", name)]
                yield RawFinding("unreachable", _CLASS.format(name=name), places, [verdict])

    def _idle_target(self, name: str) -> str | None:
        """Return a fact of a rule that sets and asks only what its types of member lack."""
        parsed, boxes = self.kb.rules[name], self.regions.boxes.get(name, [{}])
        targets = [*parsed.derives, *parsed.rule.then.ask]
        narrowed = (self.regions.of_facts(box, [fact]) for fact in targets for box in boxes)
        return None if any(all(box.values()) for box in narrowed) else next(iter(targets), None)

    def _causes(self) -> Iterator[RawFinding]:
        firing = [self.kb.rules[name].rule.then for name in self.firing]
        for name, cause in self.kb.causes.items():
            support = 1 - math.prod(1 - then.supports.get(name, 0) for then in firing)
            if support < cause.likely_from - 1e-9:
                message = _NO_SUPPORT.format(name=name, support=support, needed=cause.likely_from)
                yield RawFinding("unreachable", message, [cause.place()], [cause])

    def _table(self, name: str, table: RuleTable) -> Iterator[RawFinding]:
        goal, regions = self.kb.goals[name], self.regions
        boxes = list(filter(self._can_hold, regions.scope(name, table)))
        typed = (regions.of_facts(box, rule.when) for rule in table.rules for box in boxes)
        if not any(all(box.values()) for box in typed):
            message = (_TABLE_TYPES if boxes else _NEVER_APPLIES).format(table=table.id)
            yield RawFinding("unreachable", message, [table.place()], [table, goal])
            return
        possible = {n: self._possible_terms(n) & self._terms_in(n, boxes) for n in table.inputs}
        for number, rule in enumerate(table.rules, 1):
            for fact, terms in rule.when.items():
                if possible[fact].isdisjoint(terms):
                    words = {"fact": fact, "terms": ", ".join(terms), "table": table.id}
                    message = _TABLE_RULE.format(number=number, **words)
                    yield RawFinding("unreachable", message, [rule.place()], [rule, table, goal])
                    break

    def _terms_in(self, name: str, boxes: list[Box]) -> set[str]:
        """Return the terms that a fact can take in any of the boxes."""
        axis, holds = self.regions.axes[name], self.regions.holds
        if any(name not in box for box in boxes):
            return set(axis.fact.term_names)
        inside = [any(holds(box, {name: x}) for box in boxes) for x in axis.samples]
        matched = axis.degrees[inside].sum(axis=0)
        return {term for position, term in enumerate(axis.fact.term_names) if matched[position]}

    def _possible_terms(self, name: str) -> set[str]:
        """Return the terms that a fact can take. A fact with no supply is reported elsewhere."""
        fact = self.kb.facts[name]
        if fact.options and name in self.set_to and name not in self.free:
            return {fact.term_names[int(value)] for value in self.set_to[name]}
        return set(self.regions.axes[name].typical)
