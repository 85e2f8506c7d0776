"""A goal's tables as form fields, and the draft rules that the filled form gives."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from spansage.authoring.editor.rule_files import load_cached
from spansage.authoring.sharing import SharedNumber, shared_numbers
from spansage.engine.errors import Fault, InputError, error_text, quote
from spansage.engine.language.editing import KeyPath, edit_sources
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.numbers import normalise, parse_number
from spansage.engine.text import Text

MAX_VALUES = {"peak": 100, "below": 1000, "above": 1000, "certainty": 1}
_KEYS_JA = {"peak": "中心値", "below": "下側の幅", "above": "上側の幅", "certainty": "確信度"}


class _GridCell(NamedTuple):
    """One number of the grid. A rule's certainty is its table's unless it has one of its own."""

    route: KeyPath
    value: float | None
    where: Text


def _cells(kb: KnowledgeBase, goal: str) -> Iterator[tuple[str, _GridCell]]:
    for t, table in enumerate(kb.goals[goal].tables):
        route: KeyPath = ("goals", goal, "tables", t)
        name = Text(table.id, table.label.ja or table.id)
        yield f"{t}.certainty", _GridCell((*route, "certainty"), table.certainty, name)
        for r, rule in enumerate(table.rules):
            own, where = (*route, "rules", r), name + Text(f", rule {r + 1}", f"、ルール{r + 1}")
            yield f"{t}.{r}.certainty", _GridCell((*own, "certainty"), rule.certainty, where)
            for key in ("peak", "below", "above"):
                value = getattr(rule.then, key)
                yield f"{t}.{r}.{key}", _GridCell((*own, "then", key), value, where)


def shared_cells(kb: KnowledgeBase, goal: str) -> dict[str, SharedNumber]:
    """Return the goal's cells whose number is written once for several entries, by cell name."""
    shared = shared_numbers(kb)
    return {name: shared[cell.route] for name, cell in _cells(kb, goal) if cell.route in shared}


def apply_draft(kb: KnowledgeBase, goal: str, typed: Mapping[str, str]) -> KnowledgeBase:
    """Return `kb` with the changed cells, each named TABLE.RULE.KEY or TABLE.certainty."""
    cells, faults = dict(_cells(kb, goal)), []
    changes: dict[KeyPath, float | None] = {}
    for name, text in typed.items():
        if (cell := cells.get(name)) is None:
            faults.append(
                Fault(
                    Text(
                        f"{goal} has no cell {quote(name)}",
                        f"「{kb.label(goal)['ja']}」に入力欄 {quote(name)} はありません",
                    )
                )
            )
            continue
        try:
            if (value := _number(cell, normalise(text))) != cell.value:
                changes[cell.route] = value
        except ValueError as error:
            key = str(cell.route[-1])
            column = Text(f", {key}: ", f"、{_KEYS_JA[key]}：")
            faults.append(Fault(cell.where + column + error_text(error)))
    if faults:
        raise InputError(faults)
    return load_cached(edit_sources(kb, changes))


def _number(cell: _GridCell, text: str) -> float | None:
    key = str(cell.route[-1])
    if not text and key == "certainty" and cell.route[-3] == "rules":
        return None
    if not (text and 0 <= (number := parse_number(text)) <= MAX_VALUES[key]):
        raise ValueError(
            Text(
                f"give a number from 0 to {MAX_VALUES[key]}",
                f"0〜{MAX_VALUES[key]}の数値を入力してください",
            )
        )
    return number
