"""A recorded state, sure or not, as probabilities."""

import re

import numpy as np

from spansage.engine.errors import quote
from spansage.engine.reading.numbers import normalise, parse_number
from spansage.engine.text import Text
from spansage.numerics.arrays import Array
from spansage.solvers.planning.programme.care import NOT_ONE, ROUNDING
from spansage.solvers.planning.records.states import StateScale

OR_WORSE_RATIO = 0.5  # in "III or worse", each state is half as likely as the one before

_OR_WORSE = re.compile(
    r"(?i)(.+?) ?(?:or worse|\+|以上|より悪い可能性あり)|(?:at least|>=|≥|≧) ?(.+)"
)
_BETWEEN = re.compile(r"(?i)(.+?) ?(?:[-~〜–]| to | or |または) ?(.+)")
_SHARE = re.compile(r" ?([^:=,;、]+?) ?[:=] ?([\d.eE+-]+) ?(%?) ?(?:[,;、]|$)")


def state_probabilities(text: str, scale: StateScale) -> Array:
    """Read "III", "III or worse", "II-III" or "II: 0.6, III: 0.4". Raises ValueError."""
    text, shares = normalise(text).strip("{}"), np.zeros(len(scale))
    if text in scale:
        shares[scale.number(text)] = 1
    elif match := _OR_WORSE.fullmatch(text):
        best = scale.number(match[1] or match[2])
        shares[best:] = OR_WORSE_RATIO ** np.arange(len(scale) - best)
    elif _SHARE.match(text) and not _SHARE.sub("", text):
        for label, number, percent in _SHARE.findall(text):
            shares[scale.number(label)] += parse_number(number) / (100 if percent else 1)
        if shares.min() < 0:
            raise ValueError(Text("a probability cannot be negative", "確率は負にできません"))
        if abs(shares.sum() - 1) > ROUNDING:
            raise ValueError(NOT_ONE.format(what=quote(text), total=shares.sum()))
    elif (match := _BETWEEN.fullmatch(text)) and match[1] in scale:
        best, worst = sorted(scale.number(label) for label in match.groups())
        shares[best : worst + 1] = 1
    else:
        scale.number(text)  # raises the error that names the known states
    return shares / shares.sum()
