"""Find cycles among goals, and among the derivations of facts."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import networkx as nx

from spansage.engine.errors import Place
from spansage.engine.language.knowledge import KnowledgeBase, Step
from spansage.engine.text import Text

_GOALS = Text(
    "these goals form a cycle: {route}; remove one link",
    "評価項目が循環しています：{route}。いずれかのつながりを削除してください。",
)
_FACTS = Text("these facts are derived in a cycle: {route}", "項目の導出が循環しています：{route}")


class Cycle(NamedTuple):
    """A cycle's message, and the place of each of its links, the likeliest mistake first."""

    message: Text
    places: list[Place | None]


def goal_cycles(kb: KnowledgeBase) -> Iterator[Cycle]:
    """Yield the cycles in the hierarchy of goals."""
    for links in _cycles(kb.goal_graph):
        first = links.index(max(links, key=lambda link: _suspicion(kb, *link)))
        links = links[first:] + links[:first]
        route = " -> ".join([*(parent for parent, _ in links), links[0][0]])
        places = [kb.goals[parent].place("from", child) for parent, child in links]
        yield Cycle(_GOALS.format(route=route), places)


def _suspicion(kb: KnowledgeBase, parent: str, child: str) -> tuple[bool, int, int]:
    """Rank a link as a mistake. Most run from a goal with tables to a well-connected goal."""
    graph = kb.goal_graph
    return bool(kb.goals[parent].tables), graph.degree(child), -graph.degree(parent)


def fact_cycles(kb: KnowledgeBase) -> Iterator[Cycle]:
    """Yield the cycles in the derivation of facts."""
    for links in _cycles(kb.fact_graph):
        derivations = [(step, name) for step, name in links if isinstance(step, Step)]
        names = [name for _, name in derivations]
        places = [
            kb.rules[step.name].rule.place() if step.kind == "rule" else kb.facts[name].place()
            for step, name in sorted(derivations, key=lambda link: link[0].kind != "rule")
        ]
        yield Cycle(_FACTS.format(route=" -> ".join([*names, names[0]])), places)


def _cycles(graph: nx.DiGraph) -> Iterator[list[tuple[Any, Any]]]:
    """Yield one cycle per strongly connected component. Listing all can take exponential time."""
    for component in nx.strongly_connected_components(graph):
        start = min(component, key=str)
        if len(component) > 1 or graph.has_edge(start, start):
            yield nx.find_cycle(graph.subgraph(component), start)
