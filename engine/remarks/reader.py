"""Read one remark into findings, each with the words that it came from."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from spansage.engine.errors import InputError
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.remarks.clauses import SentenceParser
from spansage.engine.remarks.lexicon import Lexeme, Lexicon
from spansage.engine.remarks.mentions import Mention
from spansage.engine.remarks.vocabulary import DEGREES, DamageWords, Degree, Status
from spansage.engine.text import Text

MAX_REMARK_LENGTH = 10_000  # characters; a full page of a form has about 2,000
MAX_DAMAGE_WORDS = 500  # with those that describe damage; also the most findings
MAX_REINTERPRETATIONS = 3
MAX_QUOTED_GAP = 8  # characters between two words of a quotation

_TOO_LONG = Text(
    "the remark has {length:,} characters, and the limit is {limit:,}; shorten or split it",
    "所見が{length:,}文字あります。上限は{limit:,}文字です。短くするか分けてください",
)
_TOO_MUCH = Text(
    "the remark has more than {limit} findings or words about damage; split it",
    "所見の損傷または損傷に関する語が{limit}個を超えています。分けてください",
).format(limit=MAX_DAMAGE_WORDS)
_NO_VOCABULARY = Text(
    "the knowledge base {kb} has no vocabulary for remarks; use one that has, such as road_bridge",
    "知識ベース {kb} には所見を読むための語彙がありません。road_bridge などを指定してください",
)
_FRAMING = frozenset({"verdict", "heading", "matter", "elsewhere", "title"})
_ABOUT_DAMAGE = frozenset({"damage", "degree", "qualifier", "length", "growth"})
_MARKS = frozenset({"colon", "open", "close", "and", "comma", "arrow"})
# A grade after its damage, as in 腐食(e). A capital is a verdict or a member's mark.
_WRITTEN_GRADE = re.compile(r"[ 　]*[(（\[\-－:：]?[ 　]*([a-zａ-ｚ])(?![0-9A-Za-z０-９ａ-ｚ=＝≒])")

Span = tuple[int, int]  # the start and end of some characters of the text


class RemarkFinding(NamedTuple):
    """One damage on one member. Only those that are `present` are evidence."""

    member: str  # an entry of the vocabulary
    member_type: str
    damage: str  # an entry of the vocabulary
    fact: str
    grade: str
    status: Status
    degree: Degree
    qualifiers: tuple[tuple[str, str], ...]  # facts of the member, such as its extent
    size_mm: float | None
    spans: tuple[Span, ...]  # its words, in the order of the text


@dataclass(frozen=True)
class RemarkReading:
    """All that was read in a text, and the sentences that were not understood."""

    text: str
    mentions: tuple[RemarkFinding, ...] = ()
    not_understood: tuple[Span, ...] = ()
    error: Text | None = None  # why none of it was read
    is_in_doubt: bool = False  # damage that it seems to deny or suppose may well be there

    @property
    def findings(self) -> list[RemarkFinding]:
        """The damage that is present."""
        return [each for each in self.mentions if each.status == "present"]

    @property
    def is_read(self) -> bool:
        """Whether it has a finding, or else is understood well enough to be sure of none."""
        if self.is_in_doubt:
            return bool(self.findings)
        return bool(self.mentions) or not (self.not_understood or self.error)

    def words(self, finding: RemarkFinding) -> list[str]:
        """Return the words that a finding came from, as they were written."""
        return [self.text[start:end] for start, end in finding.spans]

    def quotation(self, findings: Iterable[RemarkFinding]) -> str:
        """Return the words of some findings as they run in the text, with "…" for long gaps."""
        runs: list[list[int]] = []
        for start, end in sorted({span for finding in findings for span in finding.spans}):
            if runs and start - runs[-1][1] <= MAX_QUOTED_GAP:
                runs[-1][1] = max(end, runs[-1][1])
            else:
                runs.append([start, end])
        quoted = (" ".join(self.text[start:end].split()) for start, end in runs)
        return "…".join(dict.fromkeys(quoted))


class RemarkReader:
    """Reads remarks with the vocabulary of a knowledge base."""

    def __init__(self, kb: KnowledgeBase) -> None:
        if kb.remarks is None or kb.remarks.settings is None:
            raise InputError(_NO_VOCABULARY.format(kb=kb.id))
        self.kb, self.vocabulary, self.settings = kb, kb.remarks, kb.remarks.settings
        self._lexicon = Lexicon(self.vocabulary)
        rules = [rule for each in self.vocabulary.damage.values() for rule in each.becomes]
        self.case_facts = sorted({name for rule in rules for name in rule.when})

    def member_label(self, member: str) -> Text:
        """Return the name of a member of the vocabulary."""
        entry = self.vocabulary.members[member]
        return entry.label or self.kb.member_types[entry.type or member].label or Text(member)

    def read(self, text: str, facts: Mapping[str, str] | None = None) -> RemarkReading:
        """Read a remark. `facts` are choices of its case, on which a word's meaning may depend."""
        mentions: list[Mention] = []
        latest: list[Mention] = []  # of the last sentence that had damage, under this heading
        unread: list[Span] = []
        members: list[Lexeme] = []
        status: Status = "present"
        is_in_doubt = False
        for tokens, start, end in self._sentences(text):
            parser = SentenceParser(self.vocabulary, members, status)
            own, kinds = parser.parse(tokens), {token.kind for token in tokens}
            status = parser.last_status if own else "present"
            is_heading = bool(kinds & {"heading", "title"}) or (
                "member" in kinds and kinds - {"verdict"} <= {"member", *_MARKS}
            )
            latest = [] if is_heading else latest
            kept = self._resolve(own, latest, mentions, facts or {})
            mentions += kept
            if len(mentions) > MAX_DAMAGE_WORDS:
                raise InputError(_TOO_MUCH)
            latest = [each for each in kept if each.status == "present"] or latest
            if is_heading or any(each.status == "present" for each in kept):
                members = parser.members if is_heading else latest[-1].members
            elif any(each.status == "absent" and not each.is_placed for each in kept):
                members = []  # "No damage" ends what is said under a heading
            meant = [each for each in own if self.vocabulary.damage[each.damage].grades]
            is_in_doubt |= parser.is_in_doubt
            has_gap = parser.has_gap or parser.is_in_doubt
            if has_gap or not (is_heading or _is_understood(kinds, meant, kept)):
                unread.append((start, end))
        found = self._without_repeats([self._finding(mention, text) for mention in mentions])
        return RemarkReading(text, tuple(found), tuple(unread), is_in_doubt=is_in_doubt)

    def _sentences(self, text: str) -> list[tuple[list[Lexeme], int, int]]:
        if len(text) > MAX_REMARK_LENGTH:
            raise InputError(_TOO_LONG.format(length=len(text), limit=MAX_REMARK_LENGTH))
        sentences = list(self._lexicon.sentences(text))
        kinds = (token.kind for tokens, _, _ in sentences for token in tokens)
        if (
            len(text) > MAX_DAMAGE_WORDS
            and sum(k in _ABOUT_DAMAGE for k in kinds) > MAX_DAMAGE_WORDS
        ):
            raise InputError(_TOO_MUCH)
        return sentences

    def _without_repeats(self, found: list[RemarkFinding]) -> Iterator[RemarkFinding]:
        """Leave out bare "damage" of a member for which the kind of damage is also given."""
        unnamed = self.settings.unnamed_damage
        named = {f.member for f in found if f.damage != unnamed and f.status == "present"}
        for each in found:
            is_bare = each.damage == unnamed and each.degree == "plain" and not each.qualifiers
            if not (is_bare and each.member in named):
                yield each

    def _resolve(
        self,
        own: list[Mention],
        latest: list[Mention],
        earlier: list[Mention],
        facts: Mapping[str, str],
    ) -> list[Mention]:
        """Return a sentence's mentions with their meanings, less those that only refer back."""
        kept: list[Mention] = []
        for mention in own:
            if mention.status == "present" and self._refers_back(mention, kept, latest, earlier):
                continue
            kept += mention.on_each_member()
        for _ in range(MAX_REINTERPRETATIONS):
            present = {(self._member(m), m.damage) for m in kept if m.status == "present"}
            if not sum(self._reinterpret(mention, present, facts) for mention in kept):
                break
        return [mention for mention in kept if self.vocabulary.damage[mention.damage].grades]

    def _refers_back(
        self, mention: Mention, kept: list[Mention], latest: list[Mention], earlier: list[Mention]
    ) -> bool:
        """Give what "the damage" or "the crack" is said to be to the damage that it refers to."""
        if mention.damage == self.settings.unnamed_damage and not mention.piece:
            if mention.growing is False or any(t.value == "slight" for t in mention.modifiers):
                # "On the whole it is slight" does not say that the damage is widespread.
                mention.modifiers = [t for t in mention.modifiers if not self._is_worsening(t)]
            near = [each for each in kept if each.status == "present"] or latest
            if mention.is_placed:
                named = {member.value for member in mention.members}
                near = [each for each in near if self._member(each) in named]
                near = near if len({self._member(each) for each in near}) == len(named) else []
        elif mention.is_placed:
            return False
        else:
            same = (m for m in (*earlier, *kept) if m.word.value == mention.word.value)
            near = [each for each in same if each.status == "present"][-1:]
            if near and mention.particle not in ("topic", "of"):
                near = near if near[0].members == mention.members else []
        for each in near:
            each.modifiers = [*each.modifiers, *mention.modifiers]
            if mention.growing is not None:
                each.growing = each.growing or mention.growing
        if mention.damage != self.settings.unnamed_damage or mention.piece:
            return bool(near)
        # A bare "damage", as in "watch the damage", says nothing.
        is_said = mention.is_affirmed or mention.is_named or bool(mention.modifiers)
        return bool(near) or not is_said or (mention.is_implied and mention.growing is None)

    def _is_worsening(self, word: Lexeme) -> bool:
        if word.kind != "qualifier":
            return False
        fact, value = word.value
        return bool(value != next(iter(self.kb.facts[fact].options)))

    def _member(self, mention: Mention) -> str:
        return str(mention.members[0].value) if mention.members else self.settings.unnamed_member

    def _reinterpret(
        self, mention: Mention, present: set[tuple[str, str]], facts: Mapping[str, str]
    ) -> bool:
        member = self._member(mention)
        for rule in self.vocabulary.damage[mention.damage].becomes:
            if (
                (not rule.on or member in rule.on)
                and (not rule.of or (mention.piece and mention.piece.value in rule.of))
                and (not rule.beside or any((member, other) in present for other in rule.beside))
                and all(facts.get(name) in values for name, values in rule.when.items())
            ):
                mention.damage = rule.damage
                return True
        return False

    def _finding(self, mention: Mention, text: str) -> RemarkFinding:
        entry, member = self.vocabulary.damage[mention.damage], self._member(mention)
        fact, words = entry.fact or mention.damage, [mention.word, *mention.modifiers]
        words += [mention.piece] if mention.piece and mention.damage != mention.word.value else []
        place = self.vocabulary.members[member]
        if self.kb.facts[fact].belongs_to(place.type or member) and not (
            entry.usual and place.vague
        ):
            words += mention.members
        else:
            member = entry.usual or self.settings.unnamed_member
        lengths = [each.value for each in mention.modifiers if each.kind == "length"]
        size = max((n for n in lengths if not entry.size or n <= entry.size.at_most), default=None)
        degree = _degree(entry, self.vocabulary.damage.get(mention.word.value), words, size)
        grade = entry.grades[DEGREES.index(degree) % len(entry.grades)]
        if written := _WRITTEN_GRADE.match(text, mention.word.end):
            letter, order = (
                unicodedata.normalize("NFKC", written[1]),
                [*self.kb.facts[fact].options],
            )
            if letter in order and order.index(letter) > order.index(grade):
                grade = letter
                words.append(Lexeme("grade", letter, *written.span(1)))
        return RemarkFinding(
            member,
            self.vocabulary.members[member].type or member,
            mention.damage,
            fact,
            grade,
            mention.status,
            degree,
            self._qualifiers(mention),
            size,
            tuple(sorted({(word.start, word.end) for word in words})),
        )

    def _qualifiers(self, mention: Mention) -> tuple[tuple[str, str], ...]:
        values: dict[str, str] = {}
        for fact, value in (each.value for each in mention.modifiers if each.kind == "qualifier"):
            order = list(self.kb.facts[fact].options).index
            values[fact] = max(value, values.get(fact, value), key=order)
        if self.settings.growth_fact and mention.growing is not None:
            values[self.settings.growth_fact] = "yes" if mention.growing else "no"
        return tuple(sorted(values.items()))


@lru_cache(maxsize=8)
def remark_reader(kb: KnowledgeBase) -> RemarkReader:
    """Return the reader of a knowledge base. Raises InputError if it has no vocabulary."""
    return RemarkReader(kb)


def _degree(
    entry: DamageWords, written: DamageWords | None, words: Sequence[Lexeme], size: float | None
) -> Degree:
    """Return the worst degree that the words, the size or the damage itself give."""
    said: list[Degree] = [word.value for word in words if word.kind == "degree"]
    eased = int(set(said) == {"slight"})  # "slight loss of section" is one degree less
    own = (each.degree for each in (entry, written) if each and each.degree)
    said += [DEGREES[max(DEGREES.index(degree) - eased, 0)] for degree in own]
    if size is not None and entry.size:
        said += [degree for degree, start in entry.size.degrees.items() if size >= start]
    return max(said, key=DEGREES.index, default="plain")


def _is_understood(kinds: set[str], own: list[Mention], kept: list[Mention]) -> bool:
    """Return whether a sentence with no finding is known to need none."""
    if kept or any(mention.modifiers or mention.is_affirmed for mention in own):
        return True
    if "unknown" in kinds and ("member" in kinds or not kinds & {*_FRAMING, "forecast"}):
        return False
    if kinds & {"member", "damage"}:
        return bool(kinds & {"negation", "repaired", "forecast", "verdict", "growth"})
    return "seen" not in kinds or bool(kinds & {*_FRAMING, "negation", "forecast"})
