"""The coded NBI items, read from their codes or from the words that exports put in their place.

The codes and their wording are recalled from FHWA's Coding Guide (1995), and are unconfirmed.
A pattern must match the whole cell. One for a reassuring answer lists whole phrases, so that words
which only begin like it ("Open, posting recommended") are never taken for it.
"""

import re

from spansage.engine.errors import quote
from spansage.engine.reading.answers import UNKNOWN_WORDS
from spansage.engine.reading.numbers import normalise
from spansage.engine.text import Text

# "B", "05", "7.0" or "B - Open, ...", but not "0.1 - 9.9% below" or "H-15".
_CODE = re.compile(r"0*([0-9a-z*])(?:\.0)?(?:\s*[-–—:=(]\s*[a-z(].*|\s+[-–—:=]\s+(?!\d$).*)?")
_ROUTE_UNDER = Text(
    "This row is a route under a bridge (item 5A is not 1), not a bridge.",
    "橋の下を通る路線の記録（項目5Aが1以外）であり、橋梁の記録ではありません。",
)
_NOT_A_CODE = Text("is not a code of this item", "はこの項目のコードではありません")


class _Codes:
    """An item's answers, each with its codes and a pattern of words. The first match is used."""

    def __init__(self, *entries: tuple[str | None, str, str], cause: Text = _NOT_A_CODE) -> None:
        self.entries, self.cause = entries, cause

    def __call__(self, text: str) -> str | None:
        """Return the answer of a cell, or None if it says "unknown"."""
        cell = normalise(text).casefold().strip("' ")
        if coded := _CODE.fullmatch(cell):
            for answer, codes, _ in self.entries:
                if coded[1] in codes:
                    return answer
        words = " ".join(re.findall(r"\d+(?:\.\d+)?|[^\W\d]+|[<>]", cell))
        for answer, _, pattern in self.entries:
            if pattern and re.fullmatch(pattern, words):
                return answer
        if cell in UNKNOWN_WORDS:
            return None
        known = ", ".join(sorted("".join(codes for _, codes, _ in self.entries).upper()))
        hint = Text(f" (known: {known})", f"（指定できる値：{known}）")
        raise ValueError(Text(f"{quote(text)} ") + self.cause + hint)


_CONCRETE = r"concrete( continuous)?"
MATERIAL = _Codes(
    ("reinforced_concrete", "12", rf"(reinforced )?{_CONCRETE}"),
    ("prestressed_concrete", "56", rf"(pre ?stressed|post ?tensioned)( {_CONCRETE})?"),
    ("steel", "34", r"steel( continuous)?"),
    ("timber", "7", r"wood|timber|wood (or )?timber"),
    ("masonry", "8", r"masonry"),
    ("other", "90", r"other\b.*|alumini?um\b.*|(wrought|cast) iron"),
)

STATUS = _Codes(
    ("open", "a", r"open( to( all)? traffic)?( (with )?no (load )?restrictions?| not posted)?"),
    ("open", "g", r"new( structure| bridge)?( not yet open(ed)?( to traffic)?)?"),
    ("closed", "k", r"(bridge |structure )?closed\b.*"),
    ("posted", "", r"posted for load may include other restrictions\b.*"),
    ("shored", "de", r".*\b(temporar\w+|temp|shor(ed|ing))\b.*"),
    ("posting_recommended", "b", r".*\b(posting (is )?rec\w*|recommended for posting)\b.*"),
    ("restricted", "r", r"(open )?posted (for )?(other|non load)\b.*"),
    ("posted", "p", r"(open )?(load |weight )?posted( (for )?(load|weight)s?( limits?)?)?"),
)

_STABLE = r"(bridge )?(foundations? )?(determined to be |are |is )?stable"
_STABLE_AT = r"scour (is )?(determined to be )?(above top|within (the )?limits) of footings?"
SCOUR = _Codes(
    ("failing", "10", r".*\b(imminent|failed|closed)\b.*"),
    ("unstable", "2", r".*\b(extensive scour|immediate action)\b.*"),
    ("stable", "", r"not scour critical|no action( is)? (required|needed)"),
    ("critical", "3", r"(bridge is )?scour critical\b.*|.*\bunstable\b.*"),
    ("action_needed", "4", r".*(?<!\bno )\b(action|protection) (is )?(required|needed)\b.*"),
    (
        "unevaluated",
        "6ut",
        r".*\b(unknown foundations?|tidal|not (yet )?(been )?evaluated)\b.*",
    ),
    ("unevaluated", "", r".*\b(calculation|evaluation) (has )?not (been )?made"),
    ("stable", "n", r"(bridge )?not over (a )?water(way)?|not applicable"),
    (
        "stable",
        "9",
        r"(bridge )?(foundations? )?(including piles )?on dry land( well above.*)?",
    ),
    ("stable", "7", r"countermeasures (have been )?installed( to (mitigate|correct) .*)?"),
    (
        "stable",
        "85",
        rf"{_STABLE}( for( the)?( assessed)?( or)?( calculated)? scour( conditions?)?)?"
        rf"( {_STABLE_AT}( or piles)?)?",
    ),
)

_METRIC = r"(ms? [\d.]+( mod)? (or )?)?"
DESIGN_LOAD = _Codes(
    ("hs20_or_more", "569", rf"{_METRIC}hs 2[05]( mod)?( or greater)?|ms (18|22\.5)( mod)?"),
    ("hs20_or_more", "8ab", r"(greater than |> )?hl 93|railroad"),
    ("h20_or_hs15", "34", rf"{_METRIC}(h 20|hs 15)|m 18|ms 13\.5"),
    ("h15_or_less", "127", rf"{_METRIC}h 1[05]|m (9|13\.5)|pedestrian"),
    (None, "0c", r"other( (or )?unknown)?"),
)

DECK_PROTECTION = _Codes(
    ("yes", "123", r"(epoxy coated|galvanized|other coated)( reinforc\w+)?"),
    ("yes", "4679", r"cathodic( protection)?|polymer impregnated|internally sealed|other"),
    ("no", "0", r"none"),
    (None, "8n", r"not applicable\b.*"),
)

_RATING_WORDS = (
    *("failed", "imminent failure", "critical", "serious", "poor"),
    *("fair", "satisfactory", "good", "very good", "excellent"),
)
_CHANNEL_WORDS = (
    r"bridge closed because of channel failure( replacement necessary)?",
    r"bridge closed because of channel failure corrective action\b.*",
    r"(the )?channel has changed to the extent\b.*",
    r"bank protection (has )?failed\b.*",
    r"bank and embankment protection is severely undermined\b.*",
    r"bank protection is being eroded\b.*",
    r"bank is beginning to slump\b.*",
    r"bank protection is in need of minor repairs\b.*",
    r"banks are protected or well vegetated\b.*",
    r"(there are )?no noticeable or noteworthy deficiencies\b.*",
)
_NOT_RATED = (None, "n*", r"not applicable")
_NO_RATING = Text("is not a rating", "は評価点ではありません")
RATING = _Codes(
    *((str(n), str(n), rf"{word}( condition)?") for n, word in enumerate(_RATING_WORDS)),
    _NOT_RATED,
    cause=_NO_RATING,
)
CHANNEL_RATING = _Codes(
    *RATING.entries,
    *((str(n), "", words) for n, words in enumerate(_CHANNEL_WORDS)),
    cause=_NO_RATING,
)
IS_RATED = _Codes(
    *(("yes", codes, words) for answer, codes, words in RATING.entries if answer),
    ("no", "n", r"not applicable"),
    (None, "*", ""),
    cause=_NO_RATING,
)
CONDITION = _Codes(("good", "g", "good"), ("fair", "f", "fair"), ("poor", "p", "poor"), _NOT_RATED)

POSTING_REQUIRED = _Codes(
    ("no", "5", r"(equal to|at) or above legal loads?|no posting (is )?required"),
    ("yes", "01234", r".*\d (percent )?below( legal loads?)?|posting (is )?required"),
    (None, "n", r"not applicable"),
)

RATING_METHOD = _Codes(
    ("none", "5", r"no (load )?rating\b.*|not rated|none"),
    ("factor", "678def", r".*\b(rating factor|rf)\b.*"),
    ("load", "01234abc", r"(field eval|load (factor|and res|test)|allowable str|assigned).*"),
    ("load", "", r"lf[dr]?|as[dr]?|lrf[dr]"),
    (None, "n*", r"not applicable"),
)


def route_under(text: str) -> Text | None:
    """Say why a row is not a bridge, if its item 5A marks a route under one."""
    cell = normalise(text).casefold().strip("' ")
    if coded := _CODE.fullmatch(cell):
        return _ROUTE_UNDER if coded[1] == "2" or coded[1].isalpha() else None
    return _ROUTE_UNDER if re.search(r"\bunder\b", cell) else None
