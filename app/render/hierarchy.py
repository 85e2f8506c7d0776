"""Which goals to show, and in what order."""

from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple, Protocol


class _GoalNode(Protocol):
    @property
    def combine(self) -> str: ...

    @property
    def children(self) -> Collection[str]: ...


class GoalRow(NamedTuple):
    """A goal's id and its depth in the tree."""

    name: str
    depth: int


def goal_rows(top_goals: Iterable[str], goals: Mapping[str, _GoalNode]) -> list[GoalRow]:
    """List the goals, parents first. A goal with several parents is listed under the first."""
    rows: list[GoalRow] = []
    placed: set[str] = set()
    waiting = [GoalRow(name, 0) for name in reversed(list(top_goals))]
    while waiting:
        rows.append(row := waiting.pop())
        children = [child for child in goals[row.name].children if child not in placed]
        placed.update(children)
        waiting.extend(GoalRow(child, row.depth + 1) for child in reversed(children))
    return rows


def leading_goals(top_goals: Iterable[str], goals: Mapping[str, _GoalNode]) -> list[str]:
    """Return the top goals. One that only takes its worst child is replaced by its children."""
    leading = [
        name
        for top in top_goals
        for name in (goals[top].children if goals[top].combine == "worst" else ()) or [top]
    ]
    return list(dict.fromkeys(leading))
