"""Telling a unit from other text, in a row of units or in a cell's number format."""

import re

from spansage.engine.reading.numbers import normalise

_SPELT_OUT = {
    "mm": "millimet(er|re)s?|ミリ(メートル)?|粍",
    "cm": "centimet(er|re)s?|センチ(メートル)?|糎",
    "m": "met(er|re)s?|メートル|メーター",
    "km": "kilomet(er|re)s?|キロメートル",
    "μm": "micromet(er|re)s?|microns?|マイクロメートル|ミクロン",
    "in": "inch(es)?|ins?\\.?|インチ|\"|''|′′|”",
    "ft": "feet|foot|ft\\.?|フィート|'|′",
    "m2": "square met(er|re)s?|sq\\.? ?m|平方メートル|平米",
    "ft2": "square f(ee|oo)t|sq\\.? ?ft\\.?",
    "kg": "kilograms?|キログラム",
    "t": "tonnes?|metric tons?|トン",
    "kN": "kilonewtons?|キロニュートン",
    "MPa": "megapascals?|メガパスカル",
    "s": "seconds?|secs|秒",
    "ms": "milliseconds?|msec|ミリ秒",
    "Hz": "hertz|ヘルツ",
    "Gal": "ガル",
    "deg": "degrees?",
    "%": "per ?cent(age)?|pct|パーセント",
}
_SYMBOL = re.compile(
    r"([μumck]?m|MM|CM|in|ft|yd|yards?|mi|miles?|mils?|thou|kg|t|tf|kgf|tons?|lbs?|lbf|kips?|pounds?"
    r"|[kM]?N|[kMG]?Pa|psi|ksi|[μum]?s|sec|min|Hz|rad|rpm|g|[Gg]al|m?V|%|‰|deg|°C?|度"
    r"|years?|yrs?|months?|days?|年|年度|西暦|和暦|[かヶ]月|日|本|台|個|箇所|径間)([/·・*^]\S{1,8}|[23](/\S{1,8})?)?"
)
_BRACKETED = re.compile(r"[(\[〔【]\s*(.{1,24}?)\s*[)\]〕】]")
LABEL = re.compile(r"(?i)[(\[]?(units?|単位)[)\]]?:?")
_LABELLED = re.compile(r"(?i)^(units?|単位)\s*[:= ]\s*(?=\S)")


def symbol(text: str) -> str:
    """Return the symbol of a unit that is spelt out, labelled or in brackets; else the text."""
    text = normalise(text)
    if inner := _BRACKETED.fullmatch(text):
        text = inner[1]
    text = _LABELLED.sub("", text)
    return next((s for s, words in _SPELT_OUT.items() if re.fullmatch(words, text, re.I)), text)


def is_unit(text: str) -> bool:
    """Return whether the text names a unit."""
    return len(text) < 40 and bool(_SYMBOL.fullmatch(symbol(text)))


def may_be_unit(text: str) -> bool:
    """Return whether the text names a unit, or is short and in brackets as a unit would be."""
    text = normalise(text)
    return is_unit(text) or (len(text) <= 14 and bool(_BRACKETED.fullmatch(text)))
