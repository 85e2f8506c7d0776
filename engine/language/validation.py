"""Find the faults between entries: undefined names, cycles, and keys that do not go together."""

import math
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import networkx as nx

from spansage.engine.errors import Fault, quote
from spansage.engine.language.conditions import comparisons
from spansage.engine.language.cycles import fact_cycles, goal_cycles
from spansage.engine.language.knowledge import KnowledgeBase, ParsedRule
from spansage.engine.language.member_validation import member_faults
from spansage.engine.language.schema import SHAPE_SIZES, Effects, Fact, Goal, RuleTable, Term
from spansage.engine.reading.answers import FACT, GOAL, PART, named, unknown_name
from spansage.engine.reading.models import Model
from spansage.engine.text import Text

MAX_TABLE_INPUTS = 8
MAX_TABLE_CELLS = 20_000
MAX_GOAL_LEVELS = 50

_LIST_BEST_FIRST = Text("list choices best first", "選択肢は良い順に並べてください")
_USE = Text("use {a} or {b}", "{a} または {b} を指定してください")
_CAUSE = Text("cause", "原因")
_CLASS = Text("verdict class", "判定区分")
_CHOICE, _LEVEL = Text("choice", "選択肢"), Text("level", "水準")
_INFLUENCE, _RELIABILITY = Text("influence", "影響度曲線"), Text("reliability", "信頼度曲線")


def find_faults(kb: KnowledgeBase, broken: frozenset[str]) -> Iterator[Fault]:
    """Yield the faults. References to `broken` entries, which failed to load, are accepted."""
    check = _Check(kb, broken)
    for name, fact in kb.facts.items():
        yield from check.fact(name, fact)
    for name, goal in kb.goals.items():
        yield from check.goal(name, goal)
    for parsed in kb.rules.values():
        yield from check.rule(parsed)
    for use in kb.solvers.values():
        yield from check.names(use, FACT, use.inputs, kb.facts, "inputs")
    yield from check.verdict()
    if calibration := kb.main.calibration:
        severe = [calibration.severe_from]
        yield from check.names(calibration, _CLASS, severe, kb.classes, "severe_from")
    yield from check.actions()
    yield from check.remaining_life()
    yield from check.maintenance()
    yield from member_faults(kb, check.names)
    yield from _cycle_faults(kb)


@dataclass
class _Check:
    kb: KnowledgeBase
    broken: frozenset[str]

    def names(
        self, entry: Model, kind: Text, used: Iterable[Any], known: Collection[str], *path: str
    ) -> Iterator[Fault]:
        for name in used:
            if name is not None and name not in known and name not in self.broken:
                yield entry.fault(unknown_name(kind, name, known), *path, name)

    def fact(self, name: str, fact: Fact) -> Iterator[Fault]:
        label = named(name, fact.label).ja
        yield from self.names(fact, PART, [fact.part], self.kb.parts, "part")
        if name in self.kb.goals or name in ("any", "all"):
            message = Text(
                f"{quote(name)} is a goal's name or a keyword; rename the fact",
                f"{quote(name)} は評価項目名または予約語です。項目名を変えてください",
            )
            yield fact.fault(message)
        if fact.choices and fact.type:
            message = Text(
                f"{name} has both choices and a type",
                f"{label}に choices と type の両方があります",
            )
            yield fact.fault(message, "type")
        if fact.options and (fact.unit or fact.range or fact.terms or fact.formula):
            message = Text(
                f"{name} is a choice, so it takes no unit, range, terms or formula",
                f"{label}は選択式のため、unit、range、terms、formula は指定できません",
            )
            yield fact.fault(message)
        yield from self.names(fact, _CHOICE, fact.keywords, fact.options, "keywords")
        yield from self.names(fact, _CHOICE, fact.pictures, fact.options, "pictures")
        if fact.past and fact.type != "year":
            message = Text(
                f"{name} needs type: year to be past",
                f"{label}に past を指定するには type: year が必要です",
            )
            yield fact.fault(message, "past")
        if not fact.options and not fact.range:
            message = Text(
                f"{name} needs choices, type: yes_no, or a range: [lowest, highest]",
                f"{label}には choices、type: yes_no、range: [最小, 最大] のいずれかが必要です",
            )
            yield fact.fault(message)
        directions = ("yes", "no") if fact.type == "yes_no" else ("higher", "lower")
        if fact.worse and (fact.choices or fact.worse not in directions):
            message = Text(
                f"worse: {fact.worse} does not suit {name}; ",
                f"worse: {fact.worse} は{label}には使えません。",
            )
            remedy = (
                _LIST_BEST_FIRST if fact.choices else _USE.format(a=directions[0], b=directions[1])
            )
            yield fact.fault(message + remedy, "worse")
        for term_name, term in fact.terms.items():
            if problem := _term_problem(term):
                message = Text(f"the term {term_name} {problem}", f"区分 {term_name}：{problem.ja}")
                yield fact.fault(message, "terms", term_name)
        if formula := self.kb.formulas.get(name):
            yield from self.names(fact, FACT, formula.inputs, self.kb.facts, "formula")

    def goal(self, name: str, goal: Goal) -> Iterator[Fault]:
        kb, label = self.kb, named(name, goal.label).ja
        yield from self.names(goal, PART, [goal.part], kb.parts, "part")
        yield from self.names(goal, GOAL, goal.children, kb.goals, "from")
        if not (goal.tables or goal.children or {"tables", "from"} & _filled_keys(goal)):
            message = Text(
                f"the goal {name} needs tables, or goals to draw from",
                f"評価項目{label}には tables または from が必要です",
            )
            yield goal.fault(message)
        for link in goal.children.values():
            yield from self.names(link, _INFLUENCE, [link.influence], kb.influence, "influence")
            curve = link.reliability
            yield from self.names(link, _RELIABILITY, [curve], kb.reliability, "reliability")
        taken = set(goal.children)
        for table in goal.tables:
            if table.id in taken:
                message = Text(
                    f"{name} already has a table or child named {table.id}",
                    f"{label}には、{table.id} という名前の表または下位の評価項目が既にあります",
                )
                yield table.fault(message)
            taken.add(table.id)
            yield from self._table(table)

    def _table(self, table: RuleTable) -> Iterator[Fault]:
        facts = self.kb.facts
        for rule in table.rules:
            yield from self.names(rule, FACT, rule.when, facts, "if")
            for name in (name for name in rule.when if name in facts):
                known = facts[name].options or facts[name].written.get("terms")
                label = named(name, facts[name].label).ja
                if known:
                    kind = Text(f"{name} term", f"{label}の区分")
                    yield from self.names(rule, kind, rule.when[name], known, "if", name)
                else:
                    message = Text(
                        f"{name} needs terms to be used in a table",
                        f"{label}を表で使うには terms が必要です",
                    )
                    yield rule.fault(message, "if", name)
        sizes = [len(facts[name].term_names) for name in table.inputs if name in facts]
        if len(sizes) > MAX_TABLE_INPUTS or math.prod(sizes) > MAX_TABLE_CELLS:
            message = Text(
                f"the table {table.id} has over {MAX_TABLE_INPUTS} inputs or "
                f"{MAX_TABLE_CELLS:,} combinations of terms; split it",
                f"表 {table.id} は、入力が{MAX_TABLE_INPUTS}個、"
                f"または区分の組合せが{MAX_TABLE_CELLS:,}通りを超えています。"
                "分割してください",
            )
            yield table.fault(message)

    def rule(self, parsed: ParsedRule) -> Iterator[Fault]:
        rule, then = parsed.rule, parsed.rule.then
        yield from self.names(then, FACT, then.ask, self.kb.facts, "ask")
        yield from self._classes(then, then.verdict, "verdict")
        for key in ("supports", "opposes"):
            yield from self.names(then, _CAUSE, getattr(then, key), self.kb.causes, key)
        if not any(getattr(then, effect) for effect in Effects.model_fields):
            message = Text(
                f"the rule {rule.id} does nothing", f"ルール {rule.id} には結論がありません"
            )
            yield rule.fault(message, "then")
        if parsed.reads_goals and (then.derive or then.out_of_scope):
            message = Text(
                f"{rule.id} tests a goal, so it cannot set facts or the scope",
                f"ルール {rule.id} は評価項目を条件とするため、項目の値や適用範囲は設定できません",
            )
            yield rule.fault(message, "then")
        if then.verdict and any(t.measure == "score" for t in comparisons(parsed.condition)):
            message = Text(
                f"{rule.id} raises the verdict from a score, which a worse finding can raise; "
                "test weakest_below instead",
                f"ルール {rule.id} は健全度で判定区分を引き上げていますが、"
                "健全度は所見が悪化しても上がることがあります。"
                "weakest_below を使ってください",
            )
            yield rule.fault(message, "if")

    def _classes(self, entry: Model, name: str | None, key: str) -> Iterator[Fault]:
        verdict_is_broken = not self.kb.classes and "verdict" in _filled_keys(self.kb.main)
        if not verdict_is_broken:
            yield from self.names(entry, _CLASS, [name], self.kb.classes, key)

    def verdict(self) -> Iterator[Fault]:
        if not (verdict := self.kb.main.verdict):
            return
        yield from self._classes(verdict, verdict.out_of_scope_from, "out_of_scope_from")
        for need in verdict.needs:
            for group in need.any_of:
                yield from self.names(need, FACT, group, self.kb.facts, "any_of")

    def actions(self) -> Iterator[Fault]:
        if not (actions := self.kb.main.actions):
            return
        yield from self.names(actions, PART, actions.of, self.kb.parts, "of")
        for part, goals in actions.of.items():
            yield from self.names(actions, GOAL, goals, self.kb.goals, "of", part)
        for name, pattern in actions.patterns.items():
            yield from self.names(pattern, _LEVEL, pattern.match, actions.levels, "match")
            yield from self._classes(pattern, pattern.severest_class, "severest_class")
            if any(len(goals) != len(pattern.match) for goals in actions.of.values()):
                message = Text(
                    f"the pattern {name} needs one level for each goal",
                    f"パターン {name} には、評価項目ごとに水準が1つ必要です",
                )
                yield pattern.fault(message, "match")

    def remaining_life(self) -> Iterator[Fault]:
        if life := self.kb.main.remaining_life:
            yield from self.names(life, PART, life.of, self.kb.parts, "of")
            yield from self.names(life, GOAL, life.of.values(), self.kb.goals, "of")
            yield from self._classes(life, life.severest_class, "severest_class")
            if life.bands != sorted(set(life.bands)):
                message = Text("the bands must rise", "bands は小さい順に並べてください")
                yield life.fault(message, "bands")

    def maintenance(self) -> Iterator[Fault]:
        policy, facts = self.kb.maintenance, self.kb.facts
        if policy and policy.limit:
            yield from self._policy_fact(policy.limit, "fact")
        if policy and (tests := policy.tests):
            for key in (key for key, value in tests if isinstance(value, str)):
                yield from self._policy_fact(tests, key)
            yield from self.names(tests, FACT, tests.forecasts, facts, "forecasts")
            yield from self.names(tests, FACT, tests.results, facts, "results")

    def _policy_fact(self, entry: Model, key: str) -> Iterator[Fault]:
        name, needs_choice = getattr(entry, key), key == "plan_outlook"
        yield from self.names(entry, FACT, [name], self.kb.facts, key)
        if name in self.kb.facts and bool(self.kb.facts[name].options) != needs_choice:
            kind = Text("a choice", "選択式") if needs_choice else Text("a number", "数値")
            message = Text(
                f"{key} needs a fact that is {kind.en}, and {name} is not",
                f"{key} には{kind.ja}の項目が必要です。"
                f"{named(name, self.kb.label(name)).ja}は指定できません",
            )
            yield Fault(message, entry.place(key))


def _filled_keys(entry: Model) -> set[str]:
    return {key for key, value in entry.written.items() if value}


def _term_problem(term: Term) -> Text | None:
    if (term.points is None) == (term.shape is None):
        return Text("needs either points or a shape", "points と shape のどちらか一方が必要です")
    if term.shape is None:
        return None
    if len(term.at) != SHAPE_SIZES[term.shape]:
        return Text(
            f"needs {SHAPE_SIZES[term.shape]} numbers in `at` for the shape {term.shape}",
            f"形状 {term.shape} には at に数値が{SHAPE_SIZES[term.shape]}個必要です",
        )
    if term.shape == "gaussian":
        problem = Text("needs a mean and a positive deviation", "平均値と正の標準偏差が必要です")
        return None if term.at[1] > 0 else problem
    if term.at != sorted(term.at):
        return Text("needs its numbers in rising order", "数値は小さい順に並べてください")
    has_upright_side = term.at[0] == term.at[1] or term.at[-2] == term.at[-1]
    if has_upright_side and term.shape in ("s", "z", "pi"):
        return Text(
            "has a side of zero width; use a trapezoid",
            "幅が0の斜辺があります。trapezoid を使ってください",
        )
    return None


def _cycle_faults(kb: KnowledgeBase) -> Iterator[Fault]:
    among_goals = list(goal_cycles(kb))
    for cycle in (*among_goals, *fact_cycles(kb)):
        yield Fault(cycle.message, cycle.places[0], "cycle")
    if not among_goals and nx.dag_longest_path_length(kb.goal_graph) > MAX_GOAL_LEVELS:
        message = Text(
            f"the goals are more than {MAX_GOAL_LEVELS} levels deep",
            f"評価項目の階層が{MAX_GOAL_LEVELS}段を超えています",
        )
        yield kb.main.fault(message)
