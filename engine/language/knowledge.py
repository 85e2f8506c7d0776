"""A loaded knowledge base, and the graphs that order its evaluation."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple

import networkx as nx

from spansage.engine.approval.files import rule_sources
from spansage.engine.errors import InputError
from spansage.engine.language.conditions import AllOf, comparisons
from spansage.engine.language.formulas import Formula
from spansage.engine.language.maintenance import MaintenancePolicy
from spansage.engine.language.repetition import Lists
from spansage.engine.language.schema import (
    ALL_TYPES,
    Cause,
    Fact,
    Goal,
    MainFile,
    MemberType,
    Need,
    Rule,
    RuleTable,
    SolverUse,
    Summary,
)
from spansage.engine.reading.answers import GOAL, Answer, unknown_name
from spansage.engine.reading.members import split_name
from spansage.engine.remarks.vocabulary import Vocabulary
from spansage.engine.text import Text

# The thesis's figures of these curves are lost; the defaults are this project's choice.
DEFAULT_INFLUENCE: dict[str, list[tuple[float, float]]] = {
    "low": [(0, 0), (40, 50), (100, 100)],
    "medium": [(0, 0), (100, 100)],
    "high": [(0, 0), (50, 45), (100, 100)],
}
DEFAULT_RELIABILITY: dict[str, list[tuple[float, float]]] = {
    "high": [(0, 1), (100, 1)],
    "high_when_unsound": [(0, 1), (100, 0.7)],
    "high_at_both_ends": [(0, 1), (50, 0.7), (100, 1)],
    "high_when_sound": [(0, 0.7), (100, 1)],
    "low": [(0, 0.3), (100, 0.3)],
}


def sources_hash(sources: Mapping[str, str]) -> str:
    """Return the SHA-256 of the files' names and text, but not of line ends or approvals."""
    digest = hashlib.sha256()
    for name in sorted(rule_sources(sources)):
        digest.update(f"{name}\0{sources[name]}\0".encode())
    return digest.hexdigest()


class Step(NamedTuple):
    """One thing that forward chaining does: a rule, a fact's formula, or a solver."""

    kind: Literal["rule", "formula", "solver"]
    name: str


@dataclass(frozen=True)
class ParsedRule:
    """A forward rule with its parsed condition and the values that it sets."""

    rule: Rule
    condition: AllOf
    derives: Mapping[str, Answer]

    @cached_property
    def reads(self) -> list[str]:
        """The facts and goals that the condition tests."""
        return list(dict.fromkeys(test.name for test in comparisons(self.condition)))

    @property
    def reason(self) -> Text:
        """The reason that a result gives when this rule raises the class."""
        rule = self.rule
        return rule.because or rule.then.advise or Text(rule.id.replace("_", " "))

    @cached_property
    def reads_goals(self) -> bool:
        """Whether the condition tests a goal."""
        return any(test.measure for test in comparisons(self.condition))


@dataclass(frozen=True, eq=False, repr=False)
class KnowledgeBase:
    """Facts, goals and rules, checked and ready to evaluate. `sources` is the text of its files."""

    sources: Mapping[str, str]
    main: MainFile
    parts: Mapping[str, Text]
    facts: Mapping[str, Fact]
    goals: Mapping[str, Goal]
    rules: Mapping[str, ParsedRule]
    formulas: Mapping[str, Formula]
    solvers: Mapping[str, SolverUse]
    maintenance: MaintenancePolicy | None = None
    causes: Mapping[str, Cause] = field(default_factory=dict)
    summaries: Mapping[str, Summary] = field(default_factory=dict)
    conditions: Mapping[int, AllOf] = field(default_factory=dict)  # see `condition_of`
    lists: Lists = field(default_factory=dict)  # those of its own `for_each`
    file_names: Mapping[str, str] = field(default_factory=dict)  # by the file of a Place
    remarks: Vocabulary | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        # `conditions` goes by identity, so another process loads the rules again.
        from spansage.engine.language.loader import load_sources

        return load_sources, (dict(self.sources),)

    def __repr__(self) -> str:
        return f"<KnowledgeBase {self.id} {self.hash[:12]}>"

    @property
    def id(self) -> str:
        """The id given in kb.yaml."""
        return self.main.id

    @cached_property
    def hash(self) -> str:
        """The SHA-256 of the source files."""
        return sources_hash(self.sources)

    @cached_property
    def classes(self) -> list[str]:
        """The verdict's classes, mildest first."""
        return list(self.main.verdict.classes) if self.main.verdict else []

    @cached_property
    def mildest_out_of_scope(self) -> int:
        """The position of the mildest class that is given out of scope; past the last for none."""
        name = self.main.verdict.out_of_scope_from if self.main.verdict else None
        return len(self.classes) if name is None else self.classes.index(name)

    @cached_property
    def tables(self) -> list[tuple[Goal, RuleTable]]:
        """Every rule table, with its goal."""
        return [(goal, table) for goal in self.goals.values() for table in goal.tables]

    @cached_property
    def rule_count(self) -> int:
        """The number of forward rules and table rules."""
        return len(self.rules) + sum(len(table.rules) for _, table in self.tables)

    @cached_property
    def influence(self) -> dict[str, list[tuple[float, float]]]:
        """The influence curves by name, including the defaults."""
        return DEFAULT_INFLUENCE | self.main.curves.influence

    @cached_property
    def reliability(self) -> dict[str, list[tuple[float, float]]]:
        """The reliability curves by name, including the defaults."""
        return DEFAULT_RELIABILITY | self.main.curves.reliability

    def label(self, name: str) -> Text:
        """Return the label of a fact or a goal, after its member's id if the name has one."""
        member, own = split_name(name)
        label = (self.facts.get(own) or self.goals[own]).label or Text(own.replace("_", " "))
        return label if member is None else Text(f"{member}: ", f"{member}：") + label

    def condition_of(self, entry: Goal | RuleTable | Need) -> AllOf | None:
        """Return the parsed `if` of a goal, a table or a need."""
        # By the `if` itself, which a copy of the entry shares.
        return self.conditions.get(id(entry.condition if isinstance(entry, Need) else entry.when))

    @property
    def member_types(self) -> Mapping[str, MemberType]:
        """The types of member, by id."""
        return self.main.members.types if self.main.members else {}

    @property
    def group_by(self) -> list[str]:
        """The member facts by which a result groups the members."""
        return self.main.members.group_by if self.main.members else []

    @cached_property
    def _types(self) -> dict[str, frozenset[str]]:
        entries: dict[str, Fact | Goal] = {**self.facts, **self.goals}
        return {
            name: frozenset(self.member_types if ALL_TYPES in entry.of else entry.of)
            for name, entry in entries.items()
            if entry.of and self.member_types
        }

    def types_of(self, name: str) -> frozenset[str] | None:
        """Return the types of member that have a fact or goal; None if it is the whole case's."""
        return self._types.get(name)

    def types_with_any(self, names: Iterable[str]) -> frozenset[str] | None:
        """Return the types of member that have any of these; None if all are the whole case's."""
        return frozenset().union(*(self._types.get(name, ()) for name in names)) or None

    @cached_property
    def _rule_types(self) -> dict[str, frozenset[str] | None]:
        return {name: self.types_with_any(parsed.reads) for name, parsed in self.rules.items()}

    def rule_types(self, name: str) -> frozenset[str] | None:
        """Return the types of member for which a rule runs; None if it is the whole case's."""
        return self._rule_types[name]

    def step_types(self, step: Step) -> frozenset[str] | None:
        """Return the types of member whose facts a step reads; None if it reads none."""
        if step.kind == "rule":
            return self._rule_types[step.name]
        return self.types_with_any(self.fact_graph.predecessors(step))

    @cached_property
    def goal_graph(self) -> Any:
        """The graph with an edge from each goal to each of its children."""
        graph = nx.DiGraph()
        graph.add_nodes_from(self.goals)
        for name, goal in self.goals.items():
            graph.add_edges_from((name, child) for child in goal.children if child in self.goals)
        return graph

    @cached_property
    def top_goals(self) -> list[str]:
        """The goals that have no parent."""
        return [name for name, parents in self.goal_graph.in_degree if not parents]

    def goals_behind(self, wanted: Iterable[str]) -> list[str]:
        """Return the wanted goals and all their descendants, children first."""
        order: dict[str, None] = {}
        for name in wanted:
            if name not in self.goals:
                raise InputError(unknown_name(GOAL, name, self.goals))
            order |= dict.fromkeys(nx.dfs_postorder_nodes(self.goal_graph, name))
        return list(order)

    def facts_behind(self, names: Iterable[str]) -> set[str]:
        """Return every fact that the named goals and facts depend on, directly or not."""
        wanted = set(names)
        direct = wanted & set(self.facts)
        for goal in self.goals_behind(wanted - direct):
            tables = self.goals[goal].tables
            direct.update(name for table in tables for name in table.inputs)
            conditions = (self.condition_of(self.goals[goal]), *map(self.condition_of, tables))
            for condition in filter(None, conditions):
                direct.update(test.name for test in comparisons(condition))
        upstream = nx.bfs_layers(self.fact_graph.reverse(copy=False), list(direct))
        return {node for layer in upstream for node in layer if not isinstance(node, Step)}

    @cached_property
    def fact_graph(self) -> Any:
        """The graph with edges from facts to the steps that read them, and on to derived facts."""
        graph = nx.DiGraph()
        graph.add_nodes_from(self.facts)

        def add(step: Step, reads: Iterable[str], derives: Iterable[str]) -> None:
            graph.add_node(step)
            graph.add_edges_from((name, step) for name in reads)
            graph.add_edges_from((step, name) for name in derives)

        for name, formula in self.formulas.items():
            add(Step("formula", name), formula.inputs, [name])
        for name, use in self.solvers.items():
            add(Step("solver", name), use.inputs, [])
        for name, fact in self.facts.items():
            for solver in fact.solver:
                add(Step("solver", solver), [], [name])
        for name, parsed in self.rules.items():
            if not parsed.reads_goals:
                add(Step("rule", name), parsed.reads, parsed.derives)
        return graph

    @cached_property
    def steps_before_goals(self) -> list[Step]:
        """The steps that test no goal, ordered so that each fact is derived before it is read."""
        return [node for node in nx.topological_sort(self.fact_graph) if isinstance(node, Step)]

    @cached_property
    def steps_after_goals(self) -> list[Step]:
        """The rules that test goals."""
        return [Step("rule", name) for name, parsed in self.rules.items() if parsed.reads_goals]

    @cached_property
    def openers(self) -> dict[str, list[str]]:
        """The rules that open each question, for the questions that start closed."""
        openers: dict[str, list[str]] = {}
        for name, parsed in self.rules.items():
            for fact in parsed.rule.then.ask:
                openers.setdefault(fact, []).append(name)
        return openers
