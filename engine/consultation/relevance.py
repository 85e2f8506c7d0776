"""Find what the remaining answers could still change.

Every condition is true, false or undecided. It stays undecided unless that can be ruled out,
so a question is never dropped, and a class never called settled, too soon.
"""

import math
from collections import defaultdict
from collections.abc import Collection
from functools import cached_property, lru_cache
from typing import get_args

from spansage.engine.consultation.goal_bounds import GoalBounds, goal_bounds
from spansage.engine.consultation.snapshots import Snapshot
from spansage.engine.consultation.truths import OPEN, Truth, depends_on, fact_truth, holds, truth_of
from spansage.engine.consultation.views import EffectKind, rule_view
from spansage.engine.language.conditions import Comparison, Condition
from spansage.engine.language.knowledge import KnowledgeBase, Step
from spansage.engine.language.schema import Need


@lru_cache(maxsize=4096)
def _goals_behind(kb: KnowledgeBase, goal: str) -> list[str]:
    return kb.goals_behind([goal])


class QuestionRelevance:
    """The questions that still matter: `askable` may be asked, and `movable` may change.

    They are the whole case's, or those of one member of `member_type`. `outer` names what may
    change from outside: for a member the case's questions, and for the case what members give it.
    """

    def __init__(
        self,
        kb: KnowledgeBase,
        now: Snapshot,
        answered: Collection[str],
        member_type: str | None = None,
        outer: frozenset[str] = frozenset(),
    ) -> None:
        self.kb, self.now, self.outer = kb, now, outer
        self.view = rule_view(kb, member_type)
        self.askable = {n for n in self.view.questions if not (n in answered or n in now.facts)}
        while self._trace():
            pass

    def is_open(self, name: str) -> bool:
        """Return whether a question needs no rule to open it, or such a rule has fired."""
        return name not in self.kb.openers or not self.now.fired.isdisjoint(self.kb.openers[name])

    def _trace(self) -> bool:
        """Find what each question derives and opens. Return whether any was unreachable."""
        self.movable = self.askable | self.outer
        self._values: dict[str, float | str] = {
            **self.now.values,
            **dict.fromkeys(self.movable, OPEN),
        }
        self._feeds: dict[str, set[str]] = defaultdict(set)
        self._truths: dict[str, Truth] = {}
        self._bounds: dict[str, GoalBounds] = {}
        for step, reads, derives in self.view.derivations:
            if self.movable.isdisjoint(reads) or not (sources := self._sources(step, reads)):
                continue
            for name in derives:
                if step.kind != "rule" or self._could_set(step, name):
                    for source in sources:
                        self._feeds[source].add(name)
                    self.movable.add(name)
                    self._values[name] = OPEN
        closed = {name for name in self.askable if not self.is_open(name)}
        for name in [*closed, *(name for name in self.outer if not self.is_open(name))]:
            for rule in self.kb.openers[name]:
                for source in depends_on(self.truth(rule)) - {name}:
                    self._feeds[source].add(name)
                    closed.discard(name)
        self.askable -= closed
        return bool(closed)

    def _sources(self, step: Step, reads: list[str]) -> Collection[str]:
        """The facts through which a step could yet set or change a fact."""
        if step.kind == "rule":
            return depends_on(self.truth(step.name))
        can_run = all(read in self.movable or read in self.now.facts for read in reads)
        return self.movable.intersection(reads) if can_run else ()

    def _could_set(self, rule: Step, name: str) -> bool:
        """Of two values for one fact the worse is used, so a milder one changes nothing."""
        if name not in self.now.facts or self.now.derived.get(name) == rule:
            return True
        direction, held = self.kb.facts[name].direction, self.now.values[name]
        return any(direction * (end - held) > 0 for end in self.kb.rules[rule.name].derives[name])

    def truth(self, rule: str) -> Truth:
        """Return whether a rule fires, or the facts on which that still depends."""
        if (truth := self._truths.get(rule)) is None:
            if (tested := self.view.fact_conditions.get(rule)) is None:
                truth = rule in self.view.running and self._truth(self.kb.rules[rule].condition)
            elif self.movable.isdisjoint(tested.reads):
                truth = rule in self.now.fired
            else:
                truth = tested.truth(self._values)
            self._truths[rule] = truth
        return truth

    def _truth(self, condition: Condition) -> Truth:
        return truth_of(condition, self._test_truth)

    def _test_truth(self, test: Comparison) -> Truth:
        return self._goal_truth(test) if test.measure else fact_truth(test, self._values)

    def _holds(self, test: Comparison) -> bool:
        return holds(test, self.now.values.get(test.subject, math.nan))

    def _goal_truth(self, test: Comparison) -> Truth:
        goals = _goals_behind(self.kb, test.name)
        if from_outside := self.outer.intersection(goals):
            return from_outside
        bounds = list(map(self._bounds_of, goals))
        tables = [table for each in bounds for table in each.tables]
        if test.measure == "weakest" and not any(each.may_lapse for each in bounds):
            if self._holds(test):
                return True  # it takes unknown inputs as sound, so answers can only lower it
            tables = [table for table in tables if table.lowest < test.values[0]]
        return frozenset().union(*(table.relevant for table in tables)) or self._holds(test)

    def _bounds_of(self, goal: str) -> GoalBounds:
        if goal not in self._bounds:
            movable = self.movable if self.view.sees(goal) else set()
            self._bounds[goal] = goal_bounds(self.kb, goal, self.now, movable)
        return self._bounds[goal]

    def _applies(self, need: Need) -> Truth:
        """Return the truth of a need's own `if`."""
        condition = self.kb.condition_of(need)
        return True if condition is None else self._truth(condition)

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
        for goal in self.view.goals:
            for name in self._bounds_of(goal).relevant:
                goals.setdefault(name, []).append(goal)
        return goals

    @cached_property
    def class_by_fact(self) -> dict[str, int]:
        """For each fact, the severest class above the present one that it could lead to."""
        reach: dict[str, int] = {}
        for rule, position in self.view.verdicts:
            if position > max(0, self.now.verdict):
                for name in depends_on(self.truth(rule)):
                    reach[name] = max(position, reach.get(name, 0))
        return reach

    def decides(self, facts: set[str], effect: EffectKind) -> bool:
        """Return whether a rule with that effect still depends on any of the facts."""
        rules = self.view.rules_reading(effect)
        return any(facts & depends_on(self.truth(r)) for name in facts for r in rules.get(name, ()))

    @cached_property
    def need_by_fact(self) -> dict[str, Need]:
        """For each fact, the unmet need of the verdict that it could help to meet."""
        found: dict[str, Need] = {}
        for need in self.view.needs:
            if (applies := self._applies(need)) is False:
                continue
            lacking = [self._lacking(need, group) for group in self._groups_of(need)]
            if all(lacking):
                found |= {n: need for group in lacking if group <= self.movable for n in group}
            if all(lacking) or (need.members and not self.view.member_type):
                found |= dict.fromkeys(depends_on(applies), need)
        return found

    def _groups_of(self, need: Need) -> list[list[str]]:
        """Return the lists of facts, any of which meets a need."""
        if need.members:
            name = need.different if self.view.member_type else need.at_least
            return [[name] if isinstance(name, str) else []]
        return [seen for group in need.any_of if (seen := list(filter(self.view.sees, group)))]

    def _lacking(self, need: Need, group: list[str]) -> set[str]:
        lacking = set(group) - self.now.facts.keys()
        if self.view.member_type and need.when != "always":  # it needs only those that open
            return {name for name in lacking if name in self.movable or self.is_open(name)}
        return lacking

    @cached_property
    def pending(self) -> list[str]:
        """The open questions that could still change any part of the result."""
        if not self.now.in_scope:
            return []
        asked = (n for n in self.view.questions if n in self.askable and self.is_open(n))
        return [name for name in asked if self._matters(self.following(name))]

    @cached_property
    def outer_questions(self) -> set[str]:
        """The questions of the whole case that could still change a member's result."""
        return {n for n in self.outer if self.now.in_scope and self._matters(self.following(n))}

    def _matters(self, facts: set[str]) -> bool:
        return bool(
            not self.goals_by_fact.keys().isdisjoint(facts)
            or not self.need_by_fact.keys().isdisjoint(facts)
            or facts & self.view.summarised
            or facts & self.view.passed_up
            or any(self.decides(facts, effect) for effect in get_args(EffectKind))
        )

    @property
    def class_is_settled(self) -> bool:
        """Whether no remaining answer can change the class."""
        verdict = self.now.verdict
        if verdict < 0 or not self.pending:
            return verdict >= 0
        if self.could_leave(verdict):
            return False
        return self.is_certain(verdict) if verdict else not self.could_withhold()

    def could_leave(self, verdict: int) -> bool:
        """Return whether an answer could give a severer class, or put this one out of scope."""
        needs_scope = verdict < self.kb.mildest_out_of_scope
        return any(position > verdict for position in self.class_by_fact.values()) or (
            needs_scope and self.decides(self.movable, "out_of_scope")
        )

    def is_certain(self, verdict: int) -> bool:
        """Return whether a rule gives that class, whatever else is answered."""
        return any(self.truth(rule) is True for rule, at in self.view.verdicts if at == verdict)

    def could_withhold(self) -> bool:
        """Return whether an answer could meet no table rule, open a need, or contradict another."""
        if any(table.has_gap for goal in self.kb.goals for table in self._bounds_of(goal).tables):
            return True
        if any(n.when != "always" or n.condition for n in self.need_by_fact.values()):
            return True
        coming = {fact for name in (*self.pending, *self.outer) for fact in self.following(name)}
        return any(
            coming & depends_on(self.truth(name))
            for name, parsed in self.kb.rules.items()
            if parsed.rule.then.contradiction
        )
