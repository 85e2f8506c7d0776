"""The grid of a goal's tables as form fields, and the rules that a filled grid stands for."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from spansage.engine.errors import Fault, InputError, quote
from spansage.engine.language.editing import KeyPath, edit_sources
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.loader import load_sources
from spansage.engine.reading.numbers import normalise, parse_number

HIGHEST = {"peak": 100, "below": 1000, "above": 1000, "certainty": 1}


class GridCell(NamedTuple):
    """One number of the grid. A rule's certainty is its table's unless it has one of its own."""

    route: KeyPath
    value: float | None
    where: str


def load_cached(sources: Mapping[str, str]) -> KnowledgeBase:
    """With bare file names as its places, since a page shows no path of the server."""
    return _loaded(tuple(sorted(sources.items())))


@lru_cache(maxsize=16)
def _loaded(files: tuple[tuple[str, str], ...]) -> KnowledgeBase:
    return load_sources(dict(files))


def _cells(kb: KnowledgeBase, goal: str) -> Iterator[tuple[str, GridCell]]:
    for t, table in enumerate(kb.goals[goal].tables):
        route: KeyPath = ("goals", goal, "tables", t)
        yield f"{t}.certainty", GridCell((*route, "certainty"), table.certainty, table.id)
        for r, rule in enumerate(table.rules):
            own, where = (*route, "rules", r), f"{table.id}, rule {r + 1}"
            yield f"{t}.{r}.certainty", GridCell((*own, "certainty"), rule.certainty, where)
            for key in ("peak", "below", "above"):
                yield (
                    f"{t}.{r}.{key}",
                    GridCell((*own, "then", key), getattr(rule.then, key), where),
                )


def apply_draft(kb: KnowledgeBase, goal: str, typed: Mapping[str, str]) -> KnowledgeBase:
    """`typed` has the cells that were changed, each named TABLE.RULE.KEY or TABLE.certainty."""
    cells, faults = dict(_cells(kb, goal)), []
    changes: dict[KeyPath, float | None] = {}
    for name, text in typed.items():
        if (cell := cells.get(name)) is None:
            faults.append(Fault(f"{goal} has no cell {quote(name)}"))
            continue
        try:
            if (value := _number(cell, normalise(text))) != cell.value:
                changes[cell.route] = value
        except ValueError as error:
            faults.append(Fault(f"{cell.where}, {cell.route[-1]}: {error}"))
    if faults:
        raise InputError(faults)
    return load_cached(edit_sources(kb, changes))


def _number(cell: GridCell, text: str) -> float | None:
    key = str(cell.route[-1])
    if not text and key == "certainty" and cell.route[-3] == "rules":
        return None
    if not (text and 0 <= (number := parse_number(text)) <= HIGHEST[key]):
        raise ValueError(f"give a number from 0 to {HIGHEST[key]}")
    return number
