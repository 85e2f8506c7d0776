"""Follow a sentence word by word, and decide what it says of each damage that it mentions.

The verb comes last in a clause. So mentions wait until a run of verbs and endings settles them
as present, absent, repaired or supposed. A mention that nothing settles is present.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise

from spansage.engine.remarks.lexicon import Lexeme
from spansage.engine.remarks.mentions import Mention
from spansage.engine.remarks.vocabulary import Status, Vocabulary

_VERBS = frozenset({"seen", "happens", "negation", "forecast", "conditional", "repaired", "growth"})
_MODIFIERS = frozenset({"degree", "qualifier", "length"})
_PARTICLES = frozenset({"topic", "subject", "place", "of"})
_JOINTS = frozenset({"and", "comma"})
_AFTER_ITEM = frozenset({*_JOINTS, "subject", "examples", ""})


class SentenceParser:
    """The state of one sentence. `parse` returns its mentions."""

    def __init__(self, vocabulary: Vocabulary, members: list[Lexeme], examples_of: Status) -> None:
        assert vocabulary.settings is not None
        self._vocabulary, self._unnamed = vocabulary, vocabulary.settings.unnamed_damage
        self.mentions: list[Mention] = []
        self.members = members
        self.last_status: Status = examples_of
        self._waiting: list[Mention] = []
        self._outer: list[Lexeme] | None = None  # the members to return to after a cause
        self._is_placed = self._is_fresh = self._is_located = self._is_future = False
        self._piece: Lexeme | None = None
        self._loose: list[Lexeme] = []  # modifiers that have no damage yet
        self._shared: list[Lexeme] = []  # modifiers that run on through a list
        self._verbs: list[Lexeme] = []
        self._previous = self._joint = ""
        self._is_other_matter = self._has_unknown = self._keeps_piece = self._is_near = False
        self.is_in_doubt = False  # damage that it seems to deny or suppose may well be there
        self._has_ended = False
        self._has_particle = False  # after the latest member
        self.has_gap = False  # it says something of a member in words that are not known
        self._bracket: tuple[int, Status] | None = None

    def parse(self, tokens: Sequence[Lexeme]) -> list[Mention]:
        """Return the mentions of damage in a sentence."""
        kinds = [token.kind for token in tokens]
        for token, kind, following in zip(tokens, kinds, [*kinds[1:], ""], strict=False):
            if kind == "unknown" and following == "damage" and not self._verbs:
                continue  # the first part of a compound, such as "horizontal crack"
            if kind in _VERBS:
                self._verbs.append(token)
            elif self._verbs and kind in _PARTICLES:
                continue
            else:
                if self._is_listed_growth(kind):
                    self._waiting[-1].growth_word = self._verbs.pop()
                elif self._verbs and not self._qualifies_growth(kind):
                    self._settle()
                if kind == "member":
                    self._member(token, following)
                elif handle := _HANDLERS.get(kind):
                    handle(self, token)
            self._previous = kind
        if self._verbs:
            self._settle()
        self._has_ended = True
        self._end_statement()
        if "unknown" in kinds and (beside := _unknown_items(tokens, kinds)):
            present = {each.word for each in self.mentions if each.status == "present"}
            self.has_gap |= not present.isdisjoint(beside)
        return self.mentions

    def _is_listed_growth(self, kind: str) -> bool:
        """Return whether growth is an item of a list, whose verb is yet to come."""
        is_bare = len(self._verbs) == 1 and self._previous == "growth" and not self._loose
        is_noun = is_bare and bool(self._waiting) and self._waiting[-1].particle in ("of", None)
        return is_noun and kind in ("and", "comma", "open", "examples")

    def _qualifies_growth(self, kind: str) -> bool:
        return kind in ("degree", "qualifier") and self._verbs[-1].kind == "growth"

    # Nouns

    def _member(self, token: Lexeme, following: str) -> None:
        if not self._is_fresh:
            self._outer = self.members if following == "source" else None
            self.members, self._shared = [token], []
        elif self._is_landmark(following):
            return
        elif self._is_located:
            self._outer, self.members = self.members, [token]
        elif self._joint:
            self.members = [*(m for m in self.members if m.value != token.value), token]
        elif self._is_near or not self._vocabulary.members[token.value].vague:
            self.members = [*self.members[:-1], token]  # "the footing of the pier"
        self._is_placed = self._is_fresh = True
        self._is_located = self._has_unknown = self._is_near = self._has_particle = False
        self._piece, self._joint = None, ""

    def _is_landmark(self, following: str) -> bool:
        """Return whether a second member only says where: "the girder near the bearing"."""
        if self._vocabulary.members[self.members[-1].value].vague and following != "source":
            return following == "near"
        is_aside = self._bracket is not None and self._bracket[0] > self.members[-1].start
        return is_aside or following == "near" or (following == "source" and self._is_located)

    def _damage(self, token: Lexeme) -> None:
        is_named, self._is_fresh = self._is_fresh, False
        if self._waiting and self._waiting[-1].particle in ("topic", "subject"):
            self._close(self._default)
        self._shared, self._loose = [*self._shared, *self._loose], []
        mention = Mention(token.value, token, self.members, self._is_placed, self._piece)
        mention.modifiers, mention.is_located = self._shared, self._is_located
        mention.is_named = is_named
        is_listed = self._previous in _JOINTS and bool(self._waiting) and self._waiting[-1].is_terse
        mention.is_terse = not self._has_particle if is_named else is_listed
        if self._vocabulary.damage[token.value].recurs:
            self._undo_repair()
        self._shared = [each for each in self._shared if each.kind != "length"]
        self._waiting.append(mention)
        self.mentions.append(mention)
        self._is_other_matter = self._has_unknown = False

    def _undo_repair(self) -> None:
        """What was repaired and has come back is there."""
        for mention in self.mentions:
            if mention.status == "repaired" and mention.members is self.members:
                mention.status = "present"

    def _name_piece(self, token: Lexeme) -> None:
        self._piece, self._keeps_piece = token, False

    def _modifier(self, token: Lexeme) -> None:
        if token.kind != "length" or self._previous != "dimension":
            self._loose.append(token)

    def _matter(self, token: Lexeme) -> None:
        """The clause turns to something else, so its verbs say nothing of the damage."""
        is_said = bool(self._waiting) and self._waiting[-1].particle in ("topic", "subject")
        if token.kind == "matter" and self._previous == "and":
            return  # one more item of a list
        if token.kind != "unknown" or is_said:
            if self._previous == "of" or (self._previous in _MODIFIERS and not is_said):
                self._loose = self._loose[:-1]  # "a major repair"
            self._end_statement()
            self._is_other_matter, self._loose = True, []
        elif (
            self._previous in ("degree", "of") and self._loose and self._loose[-1].kind != "length"
        ):
            self._loose = self._loose[:-1]  # it describes the unknown word
        self._has_unknown |= token.kind == "unknown"

    def _elsewhere(self, _: Lexeme) -> None:
        self._end_clause()
        self.members, self._is_placed, self._is_fresh = [], True, False
        self._loose = []

    # Particles and marks

    def _particle(self, token: Lexeme) -> None:
        self._keeps_piece |= self._previous == "piece" and token.kind != "of"
        if self._is_fresh:
            self._is_located |= token.kind != "of"
            self._joint, self._has_particle = "", True
        elif self._waiting and self._waiting[-1].particle in (None, "of"):
            if token.kind == "place" and self._previous in ("damage", "examples"):
                self._close(self._default)
            elif token.kind != "place":
                self._waiting[-1].particle = token.kind

    def _list(self, token: Lexeme) -> None:
        self._joint = token.kind
        if self._waiting and not self._is_fresh:
            self._waiting[-1].joint = token.kind
        if token.kind != "comma" or self._is_fresh or self._bracket:
            return
        if self._is_other_matter or (self._waiting and self._loose):
            self._end_clause()
        self._shared = [each for each in self._shared if each.kind == "qualifier"]
        self._piece = self._piece if self._keeps_piece else None
        self._is_other_matter = self._has_unknown = False

    def _with(self, _: Lexeme) -> None:
        self._shared = [each for each in self._shared if each.kind == "qualifier"]
        self._piece = None

    def _source(self, _: Lexeme) -> None:
        if self._waiting and not self._is_fresh and self._previous in ("damage", "examples"):
            self._close(self._default)
        self._is_located |= self._is_fresh

    def _cause(self, _: Lexeme) -> None:
        self._end_clause()
        self._is_other_matter, self._piece = False, self._piece if self._keeps_piece else None
        if self._outer is not None:
            self.members, self._outer, self._is_fresh = self._outer, None, False

    def _reason(self, _: Lexeme) -> None:
        self._end_statement()
        self._loose, self._is_other_matter = [], False
        self._is_fresh &= self._previous not in _VERBS  # that member has had its verb

    def _near(self, _: Lexeme) -> None:
        self._is_near = self._is_fresh

    def _colon(self, _: Lexeme) -> None:
        self._loose = self._loose if self._waiting else []
        if self._previous == "damage" and not self._waiting[-1].is_placed:
            self._waiting[-1].particle = "topic"  # "rupture: girder"

    def _future(self, _: Lexeme) -> None:
        self._end_clause()
        self._is_future = True

    def _without(self, _: Lexeme) -> None:
        if self._waiting:
            self._waiting.pop().status = "absent"
        self._shared = []

    def _open(self, token: Lexeme) -> None:
        self._bracket = (token.start, "present" if self._waiting else self.last_status)

    def _close_bracket(self, _: Lexeme) -> None:
        if self._bracket and self._previous == "examples" and self._bracket[1] == "absent":
            self._close("absent")  # "No damage. (Cracks, rust and so on)"
        elif self._waiting and not self._is_fresh:
            self._waiting[-1].modifiers = [*self._waiting[-1].modifiers, *self._loose]
            self._loose = []
        elif self._previous in ("degree", "length") and self._is_after_finding:
            self.mentions[-1].modifiers = [*self.mentions[-1].modifiers, *self._loose]
            self._loose = []  # "scour is seen (severe)"
        self._bracket = None

    @property
    def _is_after_finding(self) -> bool:
        has_turned = self._is_fresh or self._is_other_matter
        return bool(self.mentions) and self.last_status == "present" and not has_turned

    def _arrow(self, _: Lexeme) -> None:
        self._end_clause()

    # Verbs

    @property
    def _default(self) -> Status:
        return "supposed" if self._is_future else "present"

    def _settle(self) -> None:
        verbs, self._verbs = self._verbs, []
        kinds = [verb.kind for verb in verbs]
        status = self._status(kinds)
        has_degree = any(each.kind == "degree" for each in self._loose)
        is_unexplained = self._is_fresh and self._has_unknown and not self._is_other_matter
        self.has_gap |= is_unexplained and status == "present" and not self._waiting
        if self._is_of_next_member:
            self._close(self._default)
        for mention in self._waiting:
            mention.is_affirmed = "growth" not in kinds
        if "growth" in kinds:
            self._settle_growth(verbs[kinds.index("growth")], kinds, status)
        elif self._waiting and status == "absent" and has_degree:
            self._loose = []  # "the crack is not wide"
            self._close(self._default)
        elif status == "repaired" and any(each.kind == "qualifier" for each in self._loose):
            self._loose = []  # "partly repaired"
            self._close(self._default)
        elif status == "present" or self._is_comment(kinds):
            self._end_clause("present")
        else:
            kept = self._beyond_denial() if kinds == ["negation"] else []
            self._close(status)
            for mention in kept:
                mention.status = self._default
        self._is_future &= not (status == "present" and "seen" in kinds)
        is_aside = self._is_fresh and kinds[0] == "forecast"  # "all over, probably from age, ..."
        if (status != "present" or self._has_unknown) and not is_aside:
            self._loose = []
        self._is_future |= "conditional" in kinds

    @property
    def _is_of_next_member(self) -> bool:
        """Whether a verb has a member of its own, as in "girder: rust, abutment: none"."""
        last = self._waiting[-1] if self._waiting and self._is_fresh else None
        return bool(
            last and last.is_placed and not last.particle and last.members is not self.members
        )

    def _beyond_denial(self) -> list[Mention]:
        """Return the items of a list of nouns that a bare "none" at its end does not deny.

        In "cracks, leaks: none" it may deny both or only the last, so the sentence is in doubt.
        """
        if not self._waiting or self._waiting[-1].particle not in (None, "topic"):
            return []
        *earlier, last = self._waiting
        kept = [each for each in earlier if each.is_terse and each.members is not last.members]
        for each, following in pairwise(self._waiting):
            is_spaced = each.joint == "comma" or (
                not each.joint and following.word.start > each.word.end
            )
            if is_spaced and not each.particle and each.members is last.members:
                self.is_in_doubt = True
                kept += [each] if _is_grave(each) and each.damage != self._unnamed else []
        return kept

    def _is_comment(self, kinds: list[str]) -> bool:
        """Return whether a guess is made about damage that is there: "the crack may be old"."""
        is_topic = bool(self._waiting) and self._waiting[-1].particle == "topic"
        return is_topic and kinds[0] == "forecast" and "negation" not in kinds

    def _status(self, kinds: list[str]) -> Status:
        first = next((k for k in kinds if k in ("negation", "repaired", "forecast")), None)
        if kinds[0] == "seen" and "growth" not in kinds and first == "repaired":
            return "present"  # "is seen, though it was repaired"
        if "conditional" in kinds or "forecast" in kinds:
            return "supposed"
        if first == "repaired" and "growth" in kinds[1:] and "negation" not in kinds:
            return "present"  # "was repaired, but has come back"
        is_denied = kinds.count("negation") % 2 == 1
        if first == "repaired":
            return "present" if is_denied else "repaired"
        return "absent" if is_denied else "present" if "seen" in kinds else self._default

    def _settle_growth(self, word: Lexeme, kinds: list[str], status: Status) -> None:
        """Damage that has grown, or has not, is there. Damage that may grow might not be."""
        particle = self._waiting[-1].particle if self._waiting else None
        has_verb = len(kinds) > 1 or particle == "subject" or bool(self._loose)
        is_stated = status == "absent" or (status == "present" and has_verb)
        if is_stated and not self._waiting and not self._is_other_matter:
            if status == "present":
                self._undo_repair()
            if status == "present" or self.last_status != "repaired" or self._is_fresh:
                self._imply(word)
        # A word of degree here is said of the growth: "no great growth", "it grew slightly".
        self._loose = [t for t in self._loose if status == "present" and t.value != "slight"]
        if status != "present" and self._waiting and particle in ("of", None):
            last = self._waiting[-1]
            last.modifiers = [each for each in last.modifiers if each.kind != "degree"]
        for mention in self._waiting if is_stated else ():
            mention.growing = status == "present"
            mention.modifiers = [*mention.modifiers, word]
        is_subject = particle in ("subject", None)
        is_supposed = status == "supposed" and (is_subject or self._is_future)
        self._end_clause("supposed" if is_supposed else "present" if is_stated else None)

    def _imply(self, word: Lexeme) -> None:
        mention = Mention(self._unnamed, word, self.members, self._is_fresh, is_implied=True)
        self._waiting.append(mention)
        self.mentions.append(mention)

    def _end_statement(self) -> None:
        """End a clause whose modifiers cannot be of damage that is named later."""
        self._end_clause()
        if self._loose and not self._has_unknown:
            self._imply(self._loose[0])  # "it is slight"
            self._end_clause()

    def _end_clause(self, status: Status | None = None) -> None:
        """Give the modifiers that came after the damage to it, and settle it."""
        if self._waiting and not (self._is_fresh and self._waiting[-1].is_placed):
            for mention in self._waiting:
                if mention.members is self._waiting[-1].members:
                    mention.modifiers = [*mention.modifiers, *self._loose]
            self._loose = []
        elif self._is_other_matter:
            self._loose = []
        self._close(status or self._default)

    def _is_named_after(self) -> bool:
        return self._previous == "close" or self._waiting[-1].particle in ("topic", "subject")

    def _close(self, status: Status) -> None:
        for mention in self._waiting:
            if self._is_fresh and not mention.is_placed and self._is_named_after():
                mention.members, mention.is_placed = self.members, True  # named after the damage
            # "Cracks on the girder, and no leak on the slab" denies only the leak.
            is_apart = mention.members is not self._waiting[-1].members and (
                mention.is_located or status != "absent"
            )
            mention.status = self._default if is_apart else status
            if mention.status == "supposed" and not mention.is_affirmed:  # only by "in future"
                is_last = self._previous == "damage" and self._has_ended
                self.is_in_doubt |= mention.is_placed and (is_last or _is_grave(mention))
            if mention.growth_word and mention.is_affirmed and status in ("present", "absent"):
                mention.status, mention.growing = "present", status == "present"
                mention.modifiers = [*mention.modifiers, mention.growth_word]
        if self._waiting:
            self.last_status = status
            self._is_fresh &= self._waiting[-1].members is not self.members
        self._waiting, self._shared = [], []


def _is_grave(mention: Mention) -> bool:
    """Return whether damage is called severe or is measured, as absent damage rarely is."""
    return any(word.value == "severe" or word.kind == "length" for word in mention.modifiers)


def _unknown_items(tokens: Sequence[Lexeme], kinds: list[str]) -> list[Lexeme]:
    """Return the words for damage that are listed next to an unknown word."""
    found, around = [], ["", "", *kinds, "", ""]
    for position, kind in enumerate(kinds):
        if kind == "unknown":
            far_left, left, _, right, far_right = around[position : position + 5]
            if far_left == "damage" and left in _JOINTS and right in _AFTER_ITEM:
                found.append(tokens[position - 2])
            elif (
                far_right == "damage" and right in _JOINTS and left in ("place", "colon", "member")
            ):
                found.append(tokens[position + 2])
    return found


_HANDLERS: dict[str, Callable[[SentenceParser, Lexeme], None]] = {
    "damage": SentenceParser._damage,
    "piece": SentenceParser._name_piece,
    **dict.fromkeys(_MODIFIERS, SentenceParser._modifier),
    **dict.fromkeys(("matter", "verdict", "unknown"), SentenceParser._matter),
    **dict.fromkeys(("elsewhere", "heading", "title"), SentenceParser._elsewhere),
    **dict.fromkeys(_PARTICLES, SentenceParser._particle),
    **dict.fromkeys(("and", "comma"), SentenceParser._list),
    "with": SentenceParser._with,
    "source": SentenceParser._source,
    "reason": SentenceParser._reason,
    "near": SentenceParser._near,
    "colon": SentenceParser._colon,
    "cause": SentenceParser._cause,
    "future": SentenceParser._future,
    "without": SentenceParser._without,
    "open": SentenceParser._open,
    "close": SentenceParser._close_bracket,
    "arrow": SentenceParser._arrow,
}
