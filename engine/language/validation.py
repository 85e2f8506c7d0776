"""Faults that no single entry shows: names that lead nowhere, cycles, and misfits."""

import math
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass

import networkx as nx

from spansage.engine.errors import Fault, quote, suggest
from spansage.engine.language.conditions import comparisons
from spansage.engine.language.cycles import fact_cycles, goal_cycles
from spansage.engine.language.knowledge import KnowledgeBase, ParsedRule
from spansage.engine.language.schema import SHAPE_SIZES, Effects, Fact, Goal, RuleTable, Term
from spansage.engine.reading.models import Model
from spansage.engine.text import Text

MAX_TABLE_INPUTS = 8
MAX_TABLE_CELLS = 20_000
MAX_GOAL_LEVELS = 50


def find_faults(kb: KnowledgeBase, broken: frozenset[str]) -> Iterator[Fault]:
    """`broken` names facts and goals with faults of their own; references to them are let be."""
    check = _Check(kb, broken)
    for name, fact in kb.facts.items():
        yield from check.fact(name, fact)
    for name, goal in kb.goals.items():
        yield from check.goal(name, goal)
    for parsed in kb.rules.values():
        yield from check.rule(parsed)
    for use in kb.solvers.values():
        yield from check.names(use, "fact", use.inputs, kb.facts, "inputs")
    yield from check.verdict()
    yield from check.actions()
    yield from check.remaining_life()
    yield from check.maintenance()
    yield from _cycle_faults(kb)


@dataclass
class _Check:
    kb: KnowledgeBase
    broken: frozenset[str]

    def names(
        self,
        entry: Model,
        kind: str,
        used: Iterable[str | None],
        known: Collection[str],
        *path: str,
    ) -> Iterator[Fault]:
        for name in used:
            if name is not None and name not in known and name not in self.broken:
                message = f"unknown {kind} {quote(name)}{suggest(name, known)}"
                yield entry.fault(message, *path, name)

    def fact(self, name: str, fact: Fact) -> Iterator[Fault]:
        yield from self.names(fact, "part", [fact.part], self.kb.parts, "part")
        if name in self.kb.goals or name in ("any", "all"):
            yield fact.fault(f"{quote(name)} is a goal's name or a keyword; rename the fact")
        if fact.choices and fact.type:
            yield fact.fault(f"{name} has both choices and a type", "type")
        if fact.options and (fact.unit or fact.range or fact.terms or fact.formula):
            yield fact.fault(f"{name} is a choice, so it takes no unit, range, terms or formula")
        yield from self.names(fact, "choice", fact.keywords, fact.options, "keywords")
        if fact.past and fact.type != "year":
            yield fact.fault(f"{name} needs type: year to be past", "past")
        if not fact.options and not fact.range:
            yield fact.fault(f"{name} needs choices, type: yes_no, or a range: [lowest, highest]")
        directions = ("yes", "no") if fact.type == "yes_no" else ("higher", "lower")
        if fact.worse and (fact.choices or fact.worse not in directions):
            remedy = "list choices best first" if fact.choices else f"use {' or '.join(directions)}"
            yield fact.fault(f"worse: {fact.worse} does not suit {name}; {remedy}", "worse")
        for term_name, term in fact.terms.items():
            if problem := _term_problem(term):
                yield fact.fault(f"the term {term_name} {problem}", "terms", term_name)
        if formula := self.kb.formulas.get(name):
            yield from self.names(fact, "fact", formula.inputs, self.kb.facts, "formula")

    def goal(self, name: str, goal: Goal) -> Iterator[Fault]:
        kb = self.kb
        yield from self.names(goal, "part", [goal.part], kb.parts, "part")
        yield from self.names(goal, "goal", goal.children, kb.goals, "from")
        if not (goal.tables or goal.children or {"tables", "from"} & _filled_keys(goal)):
            yield goal.fault(f"the goal {name} needs tables, or goals to draw from")
        for link in goal.children.values():
            yield from self.names(link, "influence", [link.influence], kb.influence, "influence")
            yield from self.names(
                link, "reliability", [link.reliability], kb.reliability, "reliability"
            )
        taken = set(goal.children)
        for table in goal.tables:
            if table.id in taken:
                yield table.fault(f"{name} already has a table or child named {table.id}")
            taken.add(table.id)
            yield from self._table(table)

    def _table(self, table: RuleTable) -> Iterator[Fault]:
        facts = self.kb.facts
        for rule in table.rules:
            yield from self.names(rule, "fact", rule.when, facts, "if")
            for name in (name for name in rule.when if name in facts):
                known = facts[name].options or facts[name].written.get("terms")
                if known:
                    yield from self.names(rule, f"{name} term", rule.when[name], known, "if", name)
                else:
                    yield rule.fault(f"{name} needs terms to be used in a table", "if", name)
        sizes = [len(facts[name].term_names) for name in table.inputs if name in facts]
        if len(sizes) > MAX_TABLE_INPUTS or math.prod(sizes) > MAX_TABLE_CELLS:
            yield table.fault(
                f"the table {table.id} has over {MAX_TABLE_INPUTS} inputs or "
                f"{MAX_TABLE_CELLS:,} combinations of terms; split it"
            )

    def rule(self, parsed: ParsedRule) -> Iterator[Fault]:
        rule, then = parsed.rule, parsed.rule.then
        yield from self.names(then, "fact", then.ask, self.kb.facts, "ask")
        yield from self._classes(then, then.verdict, "verdict")
        if not any(getattr(then, effect) for effect in Effects.model_fields):
            yield rule.fault(f"the rule {rule.id} does nothing", "then")
        if parsed.reads_goals and (then.derive or then.out_of_scope):
            yield rule.fault(f"{rule.id} tests a goal, so it cannot set facts or the scope", "then")
        if then.verdict and any(t.measure == "score" for t in comparisons(parsed.condition)):
            yield rule.fault(
                f"{rule.id} raises the verdict from a score, which a worse finding can raise; "
                "test weakest_below instead",
                "if",
            )

    def _classes(self, entry: Model, name: str | None, key: str) -> Iterator[Fault]:
        verdict_is_broken = not self.kb.classes and "verdict" in _filled_keys(self.kb.main)
        if not verdict_is_broken:
            yield from self.names(entry, "verdict class", [name], self.kb.classes, key)

    def verdict(self) -> Iterator[Fault]:
        if not (verdict := self.kb.main.verdict):
            return
        yield from self._classes(verdict, verdict.out_of_scope_from, "out_of_scope_from")
        for need in verdict.needs:
            for group in need.any_of:
                yield from self.names(need, "fact", group, self.kb.facts, "any_of")

    def actions(self) -> Iterator[Fault]:
        if not (actions := self.kb.main.actions):
            return
        yield from self.names(actions, "part", actions.of, self.kb.parts, "of")
        for part, goals in actions.of.items():
            yield from self.names(actions, "goal", goals, self.kb.goals, "of", part)
        for name, pattern in actions.patterns.items():
            yield from self.names(pattern, "level", pattern.match, actions.levels, "match")
            yield from self._classes(pattern, pattern.severest_class, "severest_class")
            if any(len(goals) != len(pattern.match) for goals in actions.of.values()):
                yield pattern.fault(f"the pattern {name} needs one level for each goal", "match")

    def remaining_life(self) -> Iterator[Fault]:
        if life := self.kb.main.remaining_life:
            yield from self.names(life, "part", life.of, self.kb.parts, "of")
            yield from self.names(life, "goal", life.of.values(), self.kb.goals, "of")
            yield from self._classes(life, life.severest_class, "severest_class")
            if life.bands != sorted(set(life.bands)):
                yield life.fault("the bands must rise", "bands")

    def maintenance(self) -> Iterator[Fault]:
        policy, facts = self.kb.maintenance, self.kb.facts
        if policy and policy.limit:
            yield from self._policy_fact(policy.limit, "fact")
        if policy and (tests := policy.tests):
            for key in (key for key, value in tests if isinstance(value, str)):
                yield from self._policy_fact(tests, key)
            yield from self.names(tests, "fact", tests.forecasts, facts, "forecasts")
            yield from self.names(tests, "fact", tests.results, facts, "results")

    def _policy_fact(self, entry: Model, key: str) -> Iterator[Fault]:
        name, needs_choice = getattr(entry, key), key == "plan_outlook"
        yield from self.names(entry, "fact", [name], self.kb.facts, key)
        if name in self.kb.facts and bool(self.kb.facts[name].options) != needs_choice:
            kind = Text("a choice", "選択式") if needs_choice else Text("a number", "数値")
            message = Text(
                f"{key} needs a fact that is {kind.en}, and {name} is not",
                f"{key} には{kind.ja}の項目が必要です。"
                f"「{self.kb.label(name)['ja']}」（{name}）は指定できません",
            )
            yield Fault(message, entry.place(key))


def _filled_keys(entry: Model) -> set[str]:
    return {key for key, value in entry.written.items() if value}


def _term_problem(term: Term) -> str | None:
    if (term.points is None) == (term.shape is None):
        return "needs either points or a shape"
    if term.shape is None:
        return None
    if len(term.at) != SHAPE_SIZES[term.shape]:
        return f"needs {SHAPE_SIZES[term.shape]} numbers in `at` for the shape {term.shape}"
    if term.shape == "gaussian":
        return None if term.at[1] > 0 else "needs a mean and a positive deviation"
    if term.at != sorted(term.at):
        return "needs its numbers in rising order"
    has_upright_side = term.at[0] == term.at[1] or term.at[-2] == term.at[-1]
    if has_upright_side and term.shape in ("s", "z", "pi"):
        return "has a side of zero width; use a trapezoid"
    return None


def _cycle_faults(kb: KnowledgeBase) -> Iterator[Fault]:
    among_goals = list(goal_cycles(kb))
    for cycle in (*among_goals, *fact_cycles(kb)):
        yield Fault(cycle.message.en, cycle.places[0], "cycle")
    if not among_goals and nx.dag_longest_path_length(kb.goal_graph) > MAX_GOAL_LEVELS:
        yield kb.main.fault(f"the goals are more than {MAX_GOAL_LEVELS} levels deep")
