"""What the columns of one file mean."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

# What a column may be besides a fact.
Role = Literal["id", "name", "state", "latitude", "longitude", "studies"]


class Feed(NamedTuple):
    """A column that gives a fact. `translate` turns a code into an answer, or None if unknown."""

    fact: str
    column: str
    unit: str | None = None
    translate: Callable[[str], str | None] | None = None


@dataclass(frozen=True)
class Layout:
    """Where several feeds give one fact, the first that knows it stands."""

    feeds: list[Feed]
    roles: Mapping[Role, str] = field(default_factory=dict)
    packed_angles: bool = False  # positions are DDMMSSss, north and west, as in NBI files

    @property
    def columns(self) -> set[str]:
        return {feed.column for feed in self.feeds} | set(self.roles.values())
