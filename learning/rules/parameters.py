"""The parameters of a knowledge base's tables, as one vector."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from spansage.engine.inference.evidence import Array
from spansage.engine.language.editing import KeyPath
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.origins import origin
from spansage.engine.language.schema import RuleTable
from spansage.engine.reading.models import Model
from spansage.engine.reading.yaml_reader import parse_yaml
from spansage.learning.rules.written import WrittenNumber, locate
from spansage.learning.training_data import Index

Kind = Literal["peak", "below", "above", "certainty"]
SHAPE: tuple[Kind, ...] = ("peak", "below", "above")
KINDS: tuple[Kind, ...] = (*SHAPE, "certainty")
TableKey = tuple[str, str]  # the goal and the table's id

_PLACEHOLDER = re.compile(r"<(\w+)\.(\w+)[\w.]*>")


@dataclass(frozen=True)
class RuleParameter:
    """One number as its author wrote it, with the `routes` to all the rules that take it."""

    kind: Kind
    value: float
    file: str = ""  # empty for a default, which no file states
    key_path: KeyPath = ()  # as it is written in `file`
    line: int = 0  # on which the value ends, from 0
    is_free: bool = False  # it is written, not `fixed`, and only tables' conclusions take it
    routes: list[KeyPath] = field(default_factory=list)
    places: list[WrittenNumber] = field(default_factory=list)

    @property
    def is_of_entry(self) -> bool:
        """Whether it is written as a parameter of a `for_each` entry, and not in a table."""
        return self.key_path[:1] == ("for_each",)

    @property
    def name(self) -> str:
        """The key under which it is written, with its entry if it is a `for_each` parameter."""
        return ".".join(map(str, self.key_path[2:])) if self.is_of_entry else self.kind


class RuleParameters:
    """All the parameters. One that rules share, by a table, `for_each` or alias, is one entry."""

    def __init__(self, kb: KnowledgeBase) -> None:
        self.entries: list[RuleParameter] = []
        self._kb = kb
        self.files = {name: parse_yaml(text, name) for name, text in kb.sources.items()}
        self._reserved = {name for data in self.files.values() for name in _other_uses(data)}
        self._positions: dict[tuple[int, str | int], int] = {}
        # For each table, (rules, 4): the positions of peak, below, above and certainty.
        self.of_table: dict[TableKey, Index] = {
            (name, table.id): self._of_table(table, ("goals", name, "tables", position))
            for name, goal in kb.goals.items()
            for position, table in enumerate(goal.tables)
        }
        self.authored: Array = np.array([number.value for number in self.entries])

    def by_kind(self, values: dict[Kind, float]) -> Array:
        """Return, for each parameter, the value that `values` has for its kind."""
        return np.array([values[number.kind] for number in self.entries])

    def _of_table(self, table: RuleTable, route: KeyPath) -> Index:
        rows = []
        for position, rule in enumerate(table.rules):
            at = (*route, "rules", position)
            shape = [self._position(rule.then, kind, (*at, "then")) for kind in SHAPE]
            holder, held_at = (table, route) if rule.certainty is None else (rule, at)
            rows.append([*shape, self._position(holder, "certainty", held_at)])
            for fixed in rows[-1] if table.fixed or rule.fixed else ():
                self.entries[fixed] = replace(self.entries[fixed], is_free=False)
        return np.array(rows)

    def _position(self, holder: Model, kind: Kind, route: KeyPath) -> int:
        number = RuleParameter(kind, float(getattr(holder, kind)))
        identity: tuple[int, str | int] = (id(holder), kind)
        places = []
        if kind in holder.written:
            places.append(locate(self.files, *origin(self._kb, (*route, kind))))
            file, key_path, line, identity = places[0]
            is_free = key_path[0] != "for_each" or key_path[1:4:2] not in self._reserved
            number = RuleParameter(kind, number.value, file, key_path, line, is_free)
        position = self._positions.setdefault(identity, len(self.entries))
        if position == len(self.entries):
            self.entries.append(number)
        self.entries[position].routes.append((*route, kind))
        self.entries[position].places.extend(places)
        return position


def _other_uses(data: Any, key_path: KeyPath = ()) -> Iterator[tuple[str, str]]:
    """Yield each `for_each` list and parameter that a crisp rule, a term or a text takes.

    Fitting such a number would change what learning must leave as it is.
    """
    if isinstance(data, Mapping | list):
        for key, item in data.items() if isinstance(data, Mapping) else enumerate(data):
            yield from _PLACEHOLDER.findall(str(key))
            yield from _other_uses(item, (*key_path, key))
    elif isinstance(data, str):
        in_conclusion = "tables" in key_path and "if" not in key_path
        if not (in_conclusion and _PLACEHOLDER.fullmatch(data)):
            yield from _PLACEHOLDER.findall(data)
