"""The class that an owner's table already records for a bridge, as in a 判定 column."""

import re
from functools import lru_cache

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import UNKNOWN_WORDS
from spansage.io.tables.raw import header_key

_NUMERALS = ("I", "II", "III", "IV", "V")
_AROUND = re.compile(r"^(?:class|判定区分|区分|判定)|判定$|段階|[():]")


def _key(text: str) -> str:
    return _AROUND.sub("", header_key(text.removesuffix(".0")))


@lru_cache(maxsize=32)
def _classes_by_spelling(kb: KnowledgeBase) -> dict[str, str]:
    spellings: dict[str, str] = {}
    for name, entry in kb.main.verdict.classes.items() if kb.main.verdict else ():
        names = [name, *([str(_NUMERALS.index(name) + 1)] if name in _NUMERALS else [])]
        labels = ["", entry.label.en, entry.label.ja]
        spellings |= {_key(a + b): name for a in ("", *names) for b in labels if a + b}
    return spellings


def parse_class(kb: KnowledgeBase, text: str) -> str | None:
    """Return the class that III, 3 or its label means; None if unknown. Raises ValueError."""
    if text.casefold() in UNKNOWN_WORDS:
        return None
    if name := _classes_by_spelling(kb).get(_key(text)):
        return name
    raise ValueError(text)
