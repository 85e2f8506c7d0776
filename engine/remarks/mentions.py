"""A mention of damage, while its sentence is being read."""

from dataclasses import dataclass, field

from spansage.engine.remarks.lexicon import Lexeme
from spansage.engine.remarks.vocabulary import Status


@dataclass(slots=True, eq=False)
class Mention:
    """A word for damage, with what its sentence says of it."""

    damage: str
    word: Lexeme
    members: list[Lexeme]
    is_placed: bool  # its own clause names the members
    piece: Lexeme | None = None
    modifiers: list[Lexeme] = field(default_factory=list)
    status: Status = "present"
    growing: bool | None = None
    growth_word: Lexeme | None = None  # "growth of the crack", which waits for its verb
    particle: str | None = None  # the one that follows it
    is_located: bool = False  # "on the member", and not "of the member"
    is_named: bool = False  # it is the first damage after its members
    is_terse: bool = False  # it follows its member with no particle, as in a list of nouns
    joint: str = ""  # the "and" or "comma" that follows it
    is_affirmed: bool = False  # a verb settled it
    is_implied: bool = False  # the clause has no word for damage, as in "it has not grown"

    def on_each_member(self) -> list["Mention"]:
        """Return a copy for each of its members, or one copy if it has none."""
        lists = [[member] for member in self.members] or [[]]
        said = (self.is_placed, self.piece, self.modifiers, self.status, self.growing)
        return [Mention(self.damage, self.word, members, *said) for members in lists]
