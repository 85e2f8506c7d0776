"""The particulars on form 1, in the words that its cells accept."""

import re
import unicodedata
from decimal import ROUND_HALF_UP, Decimal

from spansage.engine.explanation.results import Finding
from spansage.engine.text import Text
from spansage.forms.sources import FormSource
from spansage.forms.terms import ABSENT, PRESENT
from spansage.render.members import joined

FormValue = Text | float | None

_UNKNOWN_YEAR = Text("unknown", "不明")
_ROAD_TYPES = {
    "自専|自動車専用|高速|expressway|motorway": Text("expressway", "自専道"),
    "一般道|ordinary": Text("ordinary road", "一般道"),
}
_NOT_DESIGNATED = Text("not designated", "指定無し")
_EMERGENCY_ROUTES = {
    "[一1]次|primary": Text("primary", "一次"),
    "[二2]次|secondary": Text("secondary", "二次"),
    "[三3]次|tertiary": Text("tertiary", "三次"),
    "市町村|municipal": Text("municipal", "市町村指定"),
}
_PLAIN_FIELDS = (
    *("name", "route", "location", "owner", "facility_id"),
    *("utilities", "company", "inspector"),
)
_HALF_WIDTH = {
    unicodedata.normalize("NFKD", chr(code)): chr(code) for code in range(0xFF65, 0xFFA0)
}


def form_fields(source: FormSource) -> dict[str, FormValue]:
    """Return the value of each of `terms.FIELDS`, with None for what is not known."""
    known, listed = source.identity, source.listed
    facts = source.result.facts if source.result else {}
    detour = None if known.detour is None else PRESENT if known.detour else ABSENT
    no_route = _NOT_DESIGNATED if known.emergency_route is False else None
    year = _number(facts.get("year_built")) or listed.year_built
    return {name: _text(getattr(known, name)) for name in _PLAIN_FIELDS} | {
        "kana": _text(half_width_kana(known.kana or "")),
        "latitude": _rounded(known.latitude, 5),
        "longitude": _rounded(known.longitude, 5),
        "beneath": _text(known.beneath_text) or _shown(facts.get("beneath")),
        "detour": detour,
        "road_type": _choice(known.road_type, _ROAD_TYPES),
        "emergency_route": _choice(known.emergency_route_text, _EMERGENCY_ROUTES) or no_route,
        "year_built": int(year) if year else _UNKNOWN_YEAR,
        "length": _rounded(_number(facts.get("bridge_length")) or listed.length_m, 1),
        "width": _rounded(_number(facts.get("bridge_width")) or listed.width_m, 1),
        "superstructure": _text(known.form_text)
        or joined(facts[name].shown for name in ("material", "form") if name in facts)
        or None,
        "substructure": _text(known.substructure_text),
        "foundation": _text(known.foundation_text),
        "inspected_on": _text(f"{known.inspected_on:%Y.%m.%d}" if known.inspected_on else None),
    }


def half_width_kana(reading: str) -> str:
    """Return a reading in half-width katakana, as form 1 asks."""
    katakana = "".join(chr(ord(c) + 0x60) if "ぁ" <= c <= "ゖ" else c for c in reading)
    halves = "".join(_HALF_WIDTH.get(c, c) for c in unicodedata.normalize("NFKD", katakana))
    return unicodedata.normalize("NFC", halves)


def _text(value: str | None) -> Text | None:
    return Text(value) if value else None


def _shown(finding: Finding | None) -> Text | None:
    return finding.shown if finding else None


def _number(finding: Finding | None) -> float | None:
    """Return a finding's number, unless it is only a range, such as "1970s"."""
    if finding is None or isinstance(finding.value, str):
        return None
    return finding.value


def _rounded(value: float | None, decimals: int) -> float | None:
    if value is None:
        return None
    return float(Decimal(str(value)).quantize(Decimal(10) ** -decimals, ROUND_HALF_UP))


def _choice(written: str | None, choices: dict[str, Text]) -> Text | None:
    text = unicodedata.normalize("NFKC", written or "").lower()
    return next((value for pattern, value in choices.items() if re.search(pattern, text)), None)
