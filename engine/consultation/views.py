"""The share of a knowledge base that applies to a whole case, or to one type of member."""

from functools import cached_property, lru_cache
from typing import Literal

from spansage.engine.consultation.truths import FactCondition
from spansage.engine.inference.needs import need_types, needs
from spansage.engine.language.knowledge import KnowledgeBase, Step
from spansage.engine.language.schema import Need
from spansage.engine.text import Text

EffectKind = Literal["verdict", "advise", "out_of_scope", "supports", "opposes"]


class RuleView:
    """The facts, goals, rules and needs of one type of member or, for None, of the whole case."""

    def __init__(self, kb: KnowledgeBase, member_type: str | None) -> None:
        self.kb, self.member_type = kb, member_type
        self.facts = [name for name in kb.facts if self._owns(kb.types_of(name))]
        self.goals = [name for name in kb.goals if self._owns(kb.types_of(name))]
        self.rules = {n: p for n, p in kb.rules.items() if self._owns(kb.rule_types(n))}
        self.questions = [n for n in self.facts if kb.facts[n].ask and not kb.facts[n].optional]
        self.running = {n for n in kb.rules if n in self.rules or not kb.rule_types(n)}
        self._readers: dict[EffectKind, dict[str, list[str]]] = {}

    def _owns(self, types: frozenset[str] | None) -> bool:
        return self.member_type in types if types else self.member_type is None

    def sees(self, name: str) -> bool:
        """Return whether a fact or goal is its own, or the whole case's."""
        types = self.kb.types_of(name)
        return not types or self.member_type in types

    @cached_property
    def derivations(self) -> list[tuple[Step, list[str], list[str]]]:
        """The steps that derive facts, in order, with what each reads and derives."""
        graph, steps = self.kb.fact_graph, self.kb.steps_before_goals
        return [
            (step, list(graph.predecessors(step)), derived)
            for step in steps
            if step.kind != "rule" or step.name in self.running
            if (derived := list(filter(self.sees, graph.successors(step))))
        ]

    @cached_property
    def fact_conditions(self) -> dict[str, FactCondition]:
        """The conditions of the running rules that test no goal."""
        return {n: c for n, c in _fact_conditions(self.kb).items() if n in self.running}

    @cached_property
    def verdicts(self) -> list[tuple[str, int]]:
        """The rules that give a class, each with the position of that class."""
        given = ((name, parsed.rule.then.verdict) for name, parsed in self.rules.items())
        return [(name, self.kb.classes.index(each)) for name, each in given if each is not None]

    @cached_property
    def advice(self) -> dict[str, Text]:
        """The advice of each rule that has any."""
        return {n: p.rule.then.advise for n, p in self.rules.items() if p.rule.then.advise}

    @cached_property
    def scope_limits(self) -> dict[str, Text]:
        """What each rule that puts a case out of scope says."""
        return {n: text for n, p in self.rules.items() if (text := p.rule.then.out_of_scope)}

    @cached_property
    def needs(self) -> list[Need]:
        """The needs that bind it, and those of the whole case that count it as a member."""
        return [
            need
            for need in needs(self.kb)
            if self._owns(need_types(self.kb, need)) or self.member_type in need.members
        ]

    @cached_property
    def summarised(self) -> frozenset[str]:
        """The facts that the result reports apart from the class."""
        listed = {name for summary in self.kb.summaries.values() for name in summary.facts}
        return frozenset(listed.intersection(self.facts))

    @cached_property
    def passed_up(self) -> frozenset[str]:
        """The facts of the whole case that this type of member can set."""
        steps = (derived for step, _, derived in self.derivations if self.kb.step_types(step))
        names = (name for derived in steps for name in derived if not self.kb.types_of(name))
        return frozenset(names if self.member_type else ())

    def rules_reading(self, effect: EffectKind) -> dict[str, list[str]]:
        """For each fact, the rules with that effect that test it, or a goal that rests on it."""
        if effect not in self._readers:
            readers: dict[str, list[str]] = {}
            for rule, parsed in self.rules.items():
                if getattr(parsed.rule.then, effect):
                    for name in _facts_behind(self.kb, tuple(parsed.reads)):
                        readers.setdefault(name, []).append(rule)
            self._readers[effect] = readers
        return self._readers[effect]


@lru_cache(maxsize=32)
def _fact_conditions(kb: KnowledgeBase) -> dict[str, FactCondition]:
    return {n: FactCondition(p.condition) for n, p in kb.rules.items() if not p.reads_goals}


@lru_cache(maxsize=4096)
def _facts_behind(kb: KnowledgeBase, names: tuple[str, ...]) -> set[str]:
    return kb.facts_behind(names)


@lru_cache(maxsize=256)
def rule_view(kb: KnowledgeBase, member_type: str | None = None) -> RuleView:
    """Return what applies to one type of member, or to the whole case."""
    return RuleView(kb, member_type)
