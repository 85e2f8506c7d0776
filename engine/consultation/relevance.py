"""Find what the remaining answers could still change.

Every condition is true, false or undecided. It stays undecided unless that can be ruled out,
so a question is never dropped, and a class never called settled, too soon.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import cached_property, lru_cache
from typing import Literal, get_args

from spansage.engine.consultation.snapshots import Snapshot
from spansage.engine.consultation.table_bounds import Input, TableBounds, table_bounds
from spansage.engine.inference.goals import compile_goals
from spansage.engine.inference.needs import needs
from spansage.engine.language.conditions import AllOf, Comparison, Condition
from spansage.engine.language.knowledge import KnowledgeBase, Step
from spansage.engine.language.schema import Need

EffectKind = Literal["verdict", "advise", "out_of_scope"]
Truth = bool | set[str]
"""True, False, or the facts on which an undecided condition depends."""


def _depends_on(truth: Truth) -> set[str]:
    return set() if isinstance(truth, bool) else truth


@lru_cache(maxsize=32)
def _derivations(kb: KnowledgeBase) -> list[tuple[Step, list[str], list[str]]]:
    """The steps that derive facts, in order, with what each reads and derives."""
    graph = kb.fact_graph
    steps = (step for step in kb.steps_before_goals if graph.out_degree(step))
    return [(step, list(graph.predecessors(step)), list(graph.successors(step))) for step in steps]


@lru_cache(maxsize=4096)
def _goals_behind(kb: KnowledgeBase, goal: str) -> list[str]:
    return kb.goals_behind([goal])


@lru_cache(maxsize=128)
def _rules_reading(kb: KnowledgeBase, effect: EffectKind) -> dict[str, list[str]]:
    """For each fact, the rules with that effect that test it, or a goal that rests on it."""
    readers: dict[str, list[str]] = {}
    for rule, parsed in kb.rules.items():
        if getattr(parsed.rule.then, effect):
            for name in kb.facts_behind(parsed.reads):
                readers.setdefault(name, []).append(rule)
    return readers


class QuestionRelevance:
    """The questions that still matter: `askable` may be asked, and `movable` may change."""

    def __init__(self, kb: KnowledgeBase, now: Snapshot, answered: Collection[str]) -> None:
        self.kb, self.now = kb, now
        self.askable = {
            name
            for name, fact in kb.facts.items()
            if fact.ask and not (fact.optional or name in answered or name in now.facts)
        }
        while self._trace():
            pass

    def is_open(self, name: str) -> bool:
        """Return whether a question needs no rule to open it, or such a rule has fired."""
        return name not in self.kb.openers or not self.now.fired.isdisjoint(self.kb.openers[name])

    def _trace(self) -> bool:
        """Find what each question derives and opens. Return whether any was unreachable."""
        self.movable = set(self.askable)
        self._feeds: dict[str, set[str]] = defaultdict(set)
        self._truths: dict[str, Truth] = {}
        self._bounds: dict[str, list[TableBounds]] = {}
        for step, reads, derives in _derivations(self.kb):
            for name in derives if self.movable.intersection(reads) else ():
                for source in self._influences(step, reads, name):
                    self._feeds[source].add(name)
                    self.movable.add(name)
        closed = {name for name in self.askable if not self.is_open(name)}
        for name in list(closed):
            for rule in self.kb.openers[name]:
                for source in _depends_on(self.truth(rule)) - {name}:
                    self._feeds[source].add(name)
                    closed.discard(name)
        self.askable -= closed
        return bool(closed)

    def _influences(self, step: Step, reads: list[str], name: str) -> set[str]:
        """The facts through which a step could yet set or change the fact `name`."""
        if step.kind != "rule":
            can_run = all(read in self.movable or read in self.now.facts for read in reads)
            return self.movable.intersection(reads) if can_run else set()
        undecided = _depends_on(self.truth(step.name))
        if not undecided or name not in self.now.facts or self.now.derived.get(name) == step:
            return undecided
        # Of two values for one fact the worse is used, so a milder one changes nothing.
        direction, held = self.kb.facts[name].direction, self.now.values[name]
        ends = self.kb.rules[step.name].derives[name]
        return undecided if any(direction * (end - held) > 0 for end in ends) else set()

    def truth(self, rule: str) -> Truth:
        """Return whether a rule fires, or the facts on which that still depends."""
        if rule not in self._truths:
            parsed = self.kb.rules[rule]
            if parsed.reads_goals or not self.movable.isdisjoint(parsed.reads):
                self._truths[rule] = self._truth(parsed.condition)
            else:
                self._truths[rule] = rule in self.now.fired
        return self._truths[rule]

    def _truth(self, condition: Condition) -> Truth:
        if isinstance(condition, Comparison):
            return self._goal_truth(condition) if condition.measure else self._fact_truth(condition)
        deciding = not isinstance(condition, AllOf)
        undecided: set[str] = set()
        for part in condition.parts:
            if (truth := self._truth(part)) is deciding:
                return deciding
            undecided |= _depends_on(truth)
        return undecided or not deciding

    def _holds(self, test: Comparison) -> bool:
        value = self.now.values.get(test.subject, math.nan)
        return value in test.values if test.relation == "one_of" else bool(test.holds(value))

    def _fact_truth(self, test: Comparison) -> Truth:
        return {test.name} if test.name in self.movable else self._holds(test)

    def _goal_truth(self, test: Comparison) -> Truth:
        goals = _goals_behind(self.kb, test.name)
        tables = [table for goal in goals for table in self._bounds_of(goal)]
        if test.measure == "weakest":
            if self._holds(test):
                return True  # it takes unknown inputs as sound, so answers can only lower it
            tables = [table for table in tables if table.lowest < test.values[0]]
        return {name for table in tables for name in table.relevant} or self._holds(test)

    def _bounds_of(self, goal: str) -> list[TableBounds]:
        """Return the bounds of the goal's own tables that have an input still to come."""
        if goal not in self._bounds:
            self._bounds[goal] = [
                table_bounds(table, tuple(map(self._input, table.inputs)))
                for table in compile_goals(self.kb)[goal].tables.values()
                if not self.movable.isdisjoint(table.inputs)
            ]
        return self._bounds[goal]

    def _input(self, name: str) -> Input:
        return "open" if name in self.movable else self.now.facts.get(name)

    def following(self, name: str) -> set[str]:
        """Return a fact, and all the facts that its answer could derive or open."""
        reached, waiting = {name}, [name]
        while waiting:
            new = self._feeds.get(waiting.pop(), set()) - reached
            reached |= new
            waiting.extend(new)
        return reached

    @cached_property
    def goals_by_fact(self) -> dict[str, list[str]]:
        """For each fact, the goals whose tables it could still change."""
        goals: dict[str, list[str]] = {}
        for goal in self.kb.goals:
            for name in {name for table in self._bounds_of(goal) for name in table.relevant}:
                goals.setdefault(name, []).append(goal)
        return goals

    @cached_property
    def class_by_fact(self) -> dict[str, int]:
        """For each fact, the severest class above the present one that it could lead to."""
        reach: dict[str, int] = {}
        for rule, position in self._verdict_rules():
            if position > max(0, self.now.verdict):
                for name in _depends_on(self.truth(rule)):
                    reach[name] = max(position, reach.get(name, 0))
        return reach

    def _verdict_rules(self) -> Iterator[tuple[str, int]]:
        for name, parsed in self.kb.rules.items():
            if (verdict := parsed.rule.then.verdict) is not None:
                yield name, self.kb.classes.index(verdict)

    def decides(self, facts: set[str], effect: EffectKind) -> bool:
        """Return whether a rule with that effect still depends on any of the facts."""
        rules = _rules_reading(self.kb, effect)
        return any(
            facts & _depends_on(self.truth(r)) for name in facts for r in rules.get(name, ())
        )

    @cached_property
    def need_by_fact(self) -> dict[str, Need]:
        """For each fact, the unmet need of the verdict that it could help to meet."""
        found: dict[str, Need] = {}
        for need in needs(self.kb):
            lacking = [set(group) - self.now.facts.keys() for group in need.any_of]
            if all(lacking):
                found |= {n: need for group in lacking if group <= self.movable for n in group}
        return found

    @cached_property
    def pending(self) -> list[str]:
        """The open questions that could still change a score, the verdict or the advice."""
        if not self.now.in_scope:
            return []
        asked = (name for name in self.kb.facts if name in self.askable and self.is_open(name))
        return [name for name in asked if self._matters(self.following(name))]

    def _matters(self, facts: set[str]) -> bool:
        return bool(
            facts & self.goals_by_fact.keys()
            or facts & self.need_by_fact.keys()
            or any(self.decides(facts, effect) for effect in get_args(EffectKind))
        )

    @property
    def class_is_settled(self) -> bool:
        """Whether no remaining answer can change the class."""
        verdict = self.now.verdict
        if verdict < 0 or not self.pending:
            return verdict >= 0
        needs_scope = verdict < self.kb.mildest_out_of_scope
        if self.class_by_fact or (needs_scope and self.decides(self.movable, "out_of_scope")):
            return False
        if verdict == 0:
            return not self._could_withhold()
        return any(self.truth(rule) is True for rule, at in self._verdict_rules() if at == verdict)

    def _could_withhold(self) -> bool:
        """Whether an answer could meet no rule of its table, open a need, or contradict another."""
        if any(table.has_gap for goal in self.kb.goals for table in self._bounds_of(goal)):
            return True
        if any(need.when != "always" for need in self.need_by_fact.values()):
            return True
        coming = {fact for name in self.pending for fact in self.following(name)}
        return any(
            coming & _depends_on(self.truth(name))
            for name, parsed in self.kb.rules.items()
            if parsed.rule.then.contradiction
        )
