"""Where the boxes of a diagram go: in columns from the top goals, each near its neighbours."""

import unicodedata
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import networkx as nx
import numpy as np

from spansage.authoring.drawing.diagram import Arrow, Box, Diagram
from spansage.engine.text import Language

WIDTH, COLUMN_GAP, ROW_GAP, MARGIN = 122, 30, 10, 6
LINE_HEIGHT, NOTE_HEIGHT, PADDING = 14, 12, 6
LINE_LENGTH, NOTE_LENGTH = 18, 22  # in half-width characters
SWEEPS = 12


class _PlacedBox(NamedTuple):
    name: str
    box: Box
    lines: list[str]
    notes: list[str]
    x: float
    y: float
    height: float


@dataclass(frozen=True)
class _DiagramLayout:
    width: float
    height: float
    boxes: list[_PlacedBox]
    arrows: list[tuple[Arrow, str]]  # each with its SVG path


def lay_out(diagram: Diagram, lang: Language) -> _DiagramLayout:
    """Place the boxes and route the arrows of a diagram."""
    lines = {name: list(_wrapped(box.label[lang])) for name, box in diagram.boxes.items()}
    notes = {
        name: [line for note in box.notes for line in _wrapped(note[lang], NOTE_LENGTH)]
        for name, box in diagram.boxes.items()
    }
    heights: dict[Hashable, float] = {
        name: 2 * PADDING + LINE_HEIGHT * len(lines[name]) + NOTE_HEIGHT * len(notes[name])
        for name in diagram.boxes
    }
    graph, column, routes = _with_bends(diagram)
    middle = _middles(graph, column, heights)
    top = min(y - heights.get(node, 0) / 2 for node, y in middle.items()) - MARGIN
    x = {node: MARGIN + number * (WIDTH + COLUMN_GAP) for node, number in column.items()}
    y = {node: round(float(value - top), 1) for node, value in middle.items()}
    return _DiagramLayout(
        width=max(x.values()) + WIDTH + MARGIN,
        height=max(y[node] + heights.get(node, 0) / 2 for node in y) + MARGIN,
        boxes=[
            _PlacedBox(
                name,
                box,
                lines[name],
                notes[name],
                x[name],
                y[name] - heights[name] / 2,
                heights[name],
            )
            for name, box in diagram.boxes.items()
        ],
        arrows=[(arrow, _path([(x[n], y[n]) for n in route])) for arrow, route in routes],
    )


def _with_bends(diagram: Diagram) -> tuple[nx.DiGraph, dict, list[tuple[Arrow, list]]]:
    """Add a dummy node wherever an arrow skips a column, to keep a lane free for it."""
    direct = nx.DiGraph()
    direct.add_nodes_from(diagram.boxes)
    direct.add_edges_from((arrow.parent, arrow.child) for arrow in diagram.arrows)
    layers = enumerate(nx.topological_generations(direct))
    column: dict[Hashable, int] = {name: number for number, layer in layers for name in layer}
    graph, routes = nx.create_empty_copy(direct), []
    for arrow in diagram.arrows:
        skipped = range(column[arrow.parent] + 1, column[arrow.child])
        bends = {(arrow.child, number): number for number in skipped}
        column.update(bends.items())
        nx.add_path(graph, route := [arrow.parent, *bends, arrow.child])
        routes.append((arrow, route[::-1]))
    return graph, column, routes


def _middles(graph: nx.DiGraph, column: dict, heights: dict) -> dict[Hashable, float]:
    """Return the height of each node: as near its neighbours as the boxes of its column allow."""
    from scipy.optimize import isotonic_regression  # slow to load

    roots = [node for node, parents in graph.in_degree if not parents]
    walk = dict.fromkeys(node for root in roots for node in nx.dfs_preorder_nodes(graph, root))
    middle = {node: float(position) for position, node in enumerate(walk)}
    columns: list[list[Hashable]] = [[] for _ in range(max(column.values()) + 1)]
    for node in walk:
        columns[column[node]].append(node)
    for sweep in range(SWEEPS):
        for nodes in columns[:: -1 if sweep % 2 else 1]:
            near = graph.predecessors if sweep == 0 else lambda n: nx.all_neighbors(graph, n)
            wanted = {n: np.mean([middle[m] for m in near(n)] or [middle[n]]) for n in nodes}
            nodes.sort(key=wanted.__getitem__)
            room = np.array([heights.get(node, 0) + ROW_GAP for node in nodes])
            packed = np.cumsum(room) - room / 2
            shift = isotonic_regression([wanted[node] for node in nodes] - packed).x
            middle.update(zip(nodes, packed + shift, strict=True))
    return middle


def _path(corners: list[tuple[float, float]]) -> str:
    """Return an SVG path from the child's left side, through the lanes, to the parent's right."""
    path = f"M{corners[0][0]} {corners[0][1]}"
    for (left, start), (next_left, end) in pairwise(corners):
        bend = left - COLUMN_GAP / 2
        path += f"H{left}C{bend} {start} {bend + 4} {end} {bend - 8} {end}H{next_left + WIDTH}"
    return path


def _wrapped(text: str, length: int = LINE_LENGTH) -> Iterator[str]:
    """Yield the lines of a label, broken at a space if there is one, and anywhere in Japanese."""
    line = ""
    for character in " ".join(text.split()):
        if _length(line + character) > length and character != " ":
            full, space, rest = line.rpartition(" ")
            yield full if space else line
            line = rest if space else ""
        line += character
    yield line


def _length(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)
