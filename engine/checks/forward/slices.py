"""Cut out the part of a knowledge base that a few facts affect, so that trials are fast."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from spansage.engine.checks.forward.regions import UNKNOWN_BIT, Regions
from spansage.engine.language.conditions import comparisons
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER, Goal, MainFile


class Slicer:
    """A maker of slices. Without solvers, a slice gives the same class and facts as the whole."""

    def __init__(self, regions: Regions) -> None:
        self.kb = kb = regions.kb
        self.readers: dict[str, list[str]] = defaultdict(list)
        self.unconditional: list[str] = []
        for name, parsed in kb.rules.items():
            then = parsed.rule.then
            if then.verdict or then.derive or then.out_of_scope:
                self._file(name, regions)
        self.leads_to: dict[str, list[str]] = defaultdict(list)
        for name, formula in kb.formulas.items():
            for source in formula.inputs:
                self.leads_to[source].append(name)
        for name, goal in kb.goals.items():
            for source in (*goal.children, *(n for table in goal.tables for n in table.inputs)):
                self.leads_to[source].append(name)
        self.order = {name: position for position, name in enumerate(kb.rules)}
        verdict = kb.main.verdict and kb.main.verdict.model_copy(update={"needs": []})
        # Built anew: the engine's caches keep each slice, and a copy would keep all the rules too.
        self.main = MainFile.model_construct(
            format=1, id=kb.id, verdict=verdict, curves=kb.main.curves, members=kb.main.members
        )

    def _file(self, name: str, regions: Regions) -> None:
        """File each box of a rule under one subject that it needs: the one with fewest readers."""
        for box in regions.boxes.get(name, [{}]):
            needed = [s.partition(".")[0] for s, mask in box.items() if not mask & UNKNOWN_BIT]
            if needed:
                self.readers[min(needed, key=lambda s: len(self.readers[s]))].append(name)
            else:
                self.unconditional.append(name)

    def within_reach(self, known: Iterable[str]) -> KnowledgeBase:
        """Return the slice of the knowledge base that the known facts can affect."""
        kb, rules, reached = self.kb, set(self.unconditional), set()
        waiting = [*known, *(fact for name in rules for fact in kb.rules[name].derives)]
        while waiting:
            if (name := waiting.pop()) not in reached:
                reached.add(name)
                rules.update(readers := self.readers.get(name, []))
                waiting += self.leads_to.get(name, [])
                waiting += [fact for reader in readers for fact in kb.rules[reader].derives]
        read = {subject for name in rules for subject in kb.rules[name].reads}
        goals = self._goals([name for name in read if name in kb.goals], reached)
        formulas = {name: kb.formulas[name] for name in reached if name in kb.formulas}
        facts = reached | read | {n for formula in formulas.values() for n in formula.inputs}
        facts |= {n for goal in goals.values() for table in goal.tables for n in table.inputs}
        for goal in goals.values():
            conditions = kb.condition_of(goal), *map(kb.condition_of, goal.tables)
            for condition in filter(None, conditions):
                facts.update(test.name for test in comparisons(condition))
        return replace(
            kb,
            sources={},
            main=self.main,
            facts={name: kb.facts[name] for name in facts | {MEMBER} if name in kb.facts},
            goals=goals,
            rules={name: kb.rules[name] for name in sorted(rules, key=self.order.__getitem__)},
            formulas=formulas,
            solvers={},
            summaries={},
        )

    def _goals(self, waiting: list[str], reached: set[str]) -> dict[str, Goal]:
        """Return the goals that rules read, each with its reached sources, or else its first."""
        goals: dict[str, Goal] = {}
        while waiting:
            if (name := waiting.pop()) not in goals:
                goal = self.kb.goals[name]
                tables = [table for table in goal.tables if reached.intersection(table.inputs)]
                children = [child for child in goal.children if child in reached]
                if not (tables or children):
                    tables = goal.tables[:1]
                    children = [] if tables else list(goal.children)[:1]
                links = {child: goal.children[child] for child in children}
                goals[name] = goal.model_copy(update={"tables": tables, "children": links})
                waiting += children
        return goals
