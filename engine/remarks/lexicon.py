"""Cut a text into sentences of known words, by the longest match. Each word keeps its place."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from spansage.engine.remarks.vocabulary import Vocabulary, spellings

MIN_WRAPPED_LINE = 40  # a shorter line was ended on purpose

_MARKS = {
    **dict.fromkeys("。!?;\n", "stop"),
    **dict.fromkeys("、,", "comma"),
    **dict.fromkeys("・/", "and"),
    **dict.fromkeys("【[<《〈■●◆", "title"),
    **dict.fromkeys("】]>》〉:", "colon"),
    "(": "open",
    ")": "close",
    "→": "arrow",
}
_MM = {"mm": 1.0, "ミリ": 1.0, "cm": 10.0, "センチ": 10.0, "m": 1000.0}
_NUMBER = r"\d{1,6}(?:[.,]\d{1,3})?"
_LENGTH = re.compile(rf"(?:({_NUMBER})(?:mm)?([~〜\-×x*]))?({_NUMBER})({'|'.join(_MM)})")
_NOUN = r"[一-鿿々ァ-ヶー]|[a-z]{3,}"
_BULLETS = frozenset("・･【[（(<＜■●◆○〇※→-*0123456789０１２３４５６７８９①②③④⑤⑥⑦⑧⑨")
_IRREGULAR = "\0"
_VOICING = frozenset("\u3099\u309a")


class Lexeme(NamedTuple):
    """A word: its section or role, its entry, and its place in the text."""

    kind: str
    value: Any
    start: int
    end: int


class Lexicon:
    """The words of a vocabulary, compiled into one regular expression."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._meanings: dict[str, tuple[str, Any]] = {m: (kind, m) for m, kind in _MARKS.items()}
        for kind, value, words in _entries(vocabulary):
            for word in words:
                self._meanings |= dict.fromkeys(spellings(word), (kind, value))
        known = _trie_pattern(self._meanings)
        self._pattern = re.compile(rf"{_LENGTH.pattern}|{known}|{_NOUN}|(?<!\d)\.|\.(?!\d)")

    def sentences(self, text: str) -> Iterator[tuple[list[Lexeme], int, int]]:
        """Yield the words of each sentence, with its start and end."""
        folded, places = _fold(text)
        tokens: list[Lexeme] = []
        first = 0
        for match in self._pattern.finditer(folded):
            kind, value = self._meanings.get(match[0]) or _other(match)
            start, end = match.span()
            if kind == "stop":
                if start > first:
                    yield tokens, places[first], places[start - 1] + 1
                tokens, first = [], end
            elif kind != "ignore" and not (kind == "unknown" and tokens and tokens[-1][0] == kind):
                tokens.append(Lexeme(kind, value, places[start], places[end - 1] + 1))
        if len(folded) > first:
            yield tokens, places[first], places[-1] + 1


def _other(match: re.Match[str]) -> tuple[str, Any]:
    low, sign, high, unit = match.groups()
    if unit is None:
        return ("stop" if match[0] == "." else "unknown"), None
    if sign and sign in "×x*":
        return "ignore", None  # an area
    number = max(float(re.sub(r",(?=\d{3})", "", n).replace(",", ".")) for n in (low, high) if n)
    return "length", number * _MM[unit]


def _entries(words: Vocabulary) -> Iterator[tuple[str, Any, list[str]]]:
    yield from (("member", name, each.words) for name, each in words.members.items())
    yield from (("damage", name, each.words) for name, each in words.damage.items())
    yield from (("qualifier", (q.fact, q.value), q.words) for q in words.qualifiers.values())
    yield from (("piece", name, each) for name, each in words.pieces.items())
    yield from (("degree", name, each) for name, each in words.degrees.items())
    yield from ((role, None, each) for role, each in words.grammar.items())


def _trie_pattern(words: Iterable[str]) -> str:
    """Return a pattern for the longest of the words, which tries each character only once."""
    tails: dict[str, list[str]] = {}
    for word in words:
        tails.setdefault(word[:1], []).append(word[1:])
    may_end = tails.pop("", None) is not None
    if not tails:
        return ""
    branches = "|".join(re.escape(head) + _trie_pattern(rest) for head, rest in tails.items())
    return f"(?:{branches}){'?' if may_end else ''}"


def _fold_character(character: str) -> str:
    if "①" <= character <= "⑳":
        return "・"  # a bullet, which must not join the number after it
    return "".join(unicodedata.normalize("NFKC", character).lower().split()).strip("\u200b\ufeff")


class _FoldingTable(dict[int, str]):
    """For `str.translate`. A character that does not fold into just one becomes _IRREGULAR."""

    def __missing__(self, code: int) -> str:
        folded = _fold_character(chr(code))
        self[code] = folded if len(folded) == 1 and folded not in _VOICING else _IRREGULAR
        return self[code]


_FOLDING = _FoldingTable()


def _fold(text: str) -> tuple[str, Sequence[int]]:
    """Return the text in one width and case, without spaces, and where each character was."""
    folded, *rest = text.translate(_FOLDING).split(_IRREGULAR)
    if not rest:
        return folded, range(len(text))
    places, place, line_start = list(range(len(folded))), len(folded), 0
    for run in rest:
        own = _fold_character(text[place])
        if text[place] in "\n\r":
            own = "" if _is_wrapped(text, line_start, place, folded[-1:]) else "\n"
            line_start = place if text[place] == "\n" else line_start
        elif own in _VOICING:  # of half-width kana
            voiced = unicodedata.normalize("NFC", folded[-1:] + own)
            folded, own = folded and folded[:-1] + voiced[0], ""
        folded += own + run
        places += [*[place] * len(own), *range(place + 1, place + 1 + len(run))]
        place += 1 + len(run)
    return folded, places


def _is_wrapped(text: str, line_start: int, place: int, last: str) -> bool:
    """Return whether a line break falls within a sentence."""
    following = text[place : place + 20].lstrip()[:1]
    is_long = place - line_start >= MIN_WRAPPED_LINE and last not in ")】"
    return following not in _BULLETS and (is_long or last in ("、", ","))
