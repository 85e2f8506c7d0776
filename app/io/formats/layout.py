"""What the columns of one file mean."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, NamedTuple

from spansage.engine.text import Text

if TYPE_CHECKING:
    from spansage.io.formats.registers.columns import RegisterColumns

# What a column may be besides a fact.
ColumnRole = Literal["id", "name", "state", "latitude", "longitude", "studies", "recorded_class"]
# What a column may say of the member or the damage that its row is about.
MemberRole = Literal["type", "code", "id", "span", "damage", "grade", "value", "unit"]


class FactColumn(NamedTuple):
    """A column that gives a fact. `translate` turns a code into an answer, or None if unknown."""

    fact: str
    column: str
    unit: str | None = None
    translate: Callable[[str], str | None] | None = None


class Exclusion(NamedTuple):
    """A column that marks rows as not bridges. They keep their rows, with no class and no rank.

    `reason` takes a filled cell, and says why its row is not a bridge, or gives None if it is one.
    It travels to Dask workers, so it must be a module's function or a `partial` of one.
    """

    column: str
    reason: Callable[[str], Text | None]


class UnreadColumn(NamedTuple):
    """A column that gives no fact, but is watched for findings.

    If its header makes it `suspect`, any filled cell may be one. Otherwise only a remark about
    damage may.
    """

    column: str
    suspect: bool
    likely_fact: str | None = None


@dataclass(frozen=True)
class ColumnLayout:
    """The meaning of a table's columns. Of several for one fact, the first known is used."""

    feeds: list[FactColumn]
    roles: Mapping[ColumnRole, str] = field(default_factory=dict)
    packed_angles: bool = False  # positions are DDMMSSss, north and west, as in NBI files
    exclusions: Sequence[Exclusion] = ()
    unread: Sequence[UnreadColumn] = ()
    register: "RegisterColumns | None" = None  # particulars and recorded classes

    @property
    def columns(self) -> set[str]:
        """The names of all the columns that are used."""
        used: list[FactColumn | Exclusion] = [*self.feeds, *self.exclusions]
        return {entry.column for entry in used} | set(self.roles.values())
