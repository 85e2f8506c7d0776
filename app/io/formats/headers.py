"""Headers as owners spell them: everyday names, variant spellings, and near misses."""

import re
from collections import defaultdict
from collections.abc import Iterator
from difflib import SequenceMatcher
from functools import lru_cache
from heapq import nlargest
from typing import NamedTuple

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.io.tables.raw import header_key, split_unit

# A column under one of these gives the fact, unless another column has the fact's own name.
EVERYDAY_HEADERS = {
    "year_built": (
        *("架設年度", "架設年次", "架設年月", "架設年月日", "建設年", "建設年度", "竣工年"),
        *("竣工年度", "竣工年月", "完成年", "完成年度", "construction year", "built"),
        *("year of construction", "year constructed", "yr built", "built year", "date built"),
    ),
    "inspection_year": (
        *("点検年度", "点検実施年", "点検実施年度", "点検年月", "点検年月日", "点検日"),
        *("点検実施日", "inspection date", "date of inspection", "year inspected"),
        *("date inspected", "last inspection"),
    ),
    "age": ("経過年数", "供用年数"),
    "bridge_length": ("橋梁延長", "total length", "structure length"),
    "bridge_width": ("全幅員", "全幅", "総幅員", "bridge width", "deck width"),
}
_TO_HIRAGANA = {code: code - 0x60 for code in range(ord("ァ"), ord("ヶ") + 1)}
# Applied after katakana has become hiragana.
_SPELLINGS = [
    (re.compile(variants), usual)
    for variants, usual in {
        "(?:ひび|罅)(?:割れ?|われ)?|くらっく|亀裂|き裂|きれつ": "ひびわれ",
        "剝離|はく離|はくり": "剥離",
        "浮き?": "うき",
        "(?:抜け?|ぬけ)(?:落ち?|おち)": "抜け落ち",
        "露筋|鉄筋の露出": "鉄筋露出",
        "えふろ(?:れっせんす)?": "遊離石灰",
        "剪断|せんだん": "せん断",
        "床板": "床版",
        "げた": "桁",
        "錆び|さび|銹": "錆",
        "腐蝕": "腐食",
        "被り": "かぶり",
        "巾": "幅",
        "不同沈下": "不等沈下",
        "附": "付",
        "曲げ?": "曲げ",
        "沿い?": "沿い",
        "center": "centre",
        "meter": "metre",
        "mold": "mould",
        "(?<=[a-z])iz(?=e|ation|ing)": "is",
        "の|及び|および|[/,、&]": "",
    }.items()
]
MIN_SIMILARITY = 0.8  # of a near miss; one wrong letter in five
_MIN_CONTAINED_BYTES = 9  # a name of three Japanese characters, or nine letters


class _Match(NamedTuple):
    fact: str
    similarity: float  # from 0 to 1


def spelling_key(header: str) -> str:
    """Return what is left of a header once variant spellings are made the same."""
    key = header_key(header).translate(_TO_HIRAGANA)
    for variants, usual in _SPELLINGS:
        key = variants.sub(usual, key)
    return key


def _names(kb: KnowledgeBase) -> Iterator[tuple[str, str]]:
    for name, fact in kb.facts.items():
        labels = [label for label in (fact.label.en, fact.label.ja) if label]
        for header in (name, *labels, *fact.aliases, *(split_unit(label)[0] for label in labels)):
            yield header, name
        yield from ((header, name) for header in EVERYDAY_HEADERS.get(name, ()))


@lru_cache(maxsize=32)
def facts_by_spelling(kb: KnowledgeBase) -> dict[str, list[str]]:
    """Return the facts that each `spelling_key` may mean."""
    facts: dict[str, dict[str, None]] = defaultdict(dict)
    for header, name in _names(kb):
        facts[spelling_key(header)][name] = None
    return {key: list(names) for key, names in facts.items() if key}


def is_everyday(header: str, fact: str) -> bool:
    """Return whether a header is one of the everyday names of this fact."""
    return spelling_key(split_unit(header)[0]) in map(spelling_key, EVERYDAY_HEADERS.get(fact, ()))


def _pairs(key: str) -> set[str]:
    return {key[start : start + 2] for start in range(max(len(key) - 1, 1))}


@lru_cache(maxsize=32)
def _pairs_by_spelling(kb: KnowledgeBase) -> dict[str, set[str]]:
    return {key: _pairs(key) for key in facts_by_spelling(kb)}


def nearest_fact(kb: KnowledgeBase, header: str) -> _Match | None:
    """Return the fact whose name is most like a header, or None if no name is at all like it."""
    key = spelling_key(split_unit(header)[0])[:100]
    pairs = _pairs(key)
    # Shared pairs of letters (Dice's coefficient) find a name whose words are in another order.
    overlaps = {
        name: 2 * len(shared) / (len(pairs) + len(others))
        for name, others in _pairs_by_spelling(kb).items()
        if (shared := pairs & others)
    }
    candidates = [
        _Match(facts_by_spelling(kb)[name][0], max(overlaps[name], _similarity(key, name)))
        for name in nlargest(8, overlaps, key=overlaps.__getitem__)
    ]
    return max(candidates, key=lambda candidate: candidate.similarity, default=None)


def _similarity(key: str, name: str) -> float:
    ratio = SequenceMatcher(None, key, name).ratio()
    is_contained = name in key and len(name.encode()) >= _MIN_CONTAINED_BYTES
    return max(ratio, MIN_SIMILARITY) if is_contained else ratio
