"""The parameters of a knowledge base's tables, as one vector."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from spansage.engine.inference.evidence import Array
from spansage.engine.language.editing import KeyPath
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import RuleTable
from spansage.engine.reading.models import Model
from spansage.learning.training_data import Index

Kind = Literal["peak", "below", "above", "certainty"]
SHAPE: tuple[Kind, ...] = ("peak", "below", "above")
TableKey = tuple[str, str]  # the goal and the table's id


@dataclass(frozen=True)
class RuleParameter:
    """One number in a rule file: the key `kind` of a conclusion, rule or table (`holder`)."""

    holder: Model
    kind: Kind
    routes: list[KeyPath] = field(default_factory=list)

    @property
    def value(self) -> float:
        """The value that the author gave."""
        return float(getattr(self.holder, self.kind))

    @property
    def is_written(self) -> bool:
        """Whether the file states the value. A default certainty is not fitted."""
        return self.kind in self.holder.written


class RuleParameters:
    """All the parameters. One that rules share, through their table or an alias, is one entry."""

    def __init__(self, kb: KnowledgeBase) -> None:
        self.entries: list[RuleParameter] = []
        self._positions: dict[tuple[int, Kind], int] = {}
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
        return np.array(rows)

    def _position(self, holder: Model, kind: Kind, route: KeyPath) -> int:
        position = self._positions.setdefault((id(holder.written), kind), len(self.entries))
        if position == len(self.entries):
            self.entries.append(RuleParameter(holder, kind))
        self.entries[position].routes.append((*route, kind))
        return position
