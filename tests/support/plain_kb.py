"""Rules so small that the class is simply one of the answers, for tests of a span's history."""

from functools import cache

from spansage.engine.language.loader import load_sources

CLASSES = ["I", "II", "III", "IV"]
DAMAGE = ["sound", "light", "heavy", "severe"]

RULES = """\
format: 1
id: plain
verdict:
  classes: {I: {}, II: {}, III: {}, IV: {}}
  needs:
    - {label: Girders, any_of: [[damage]]}
    - {label: Soffit, any_of: [[soffit_wet]]}
facts:
  damage: {ask: How bad?, choices: [sound, light, heavy, severe]}
  soffit_wet: {ask: Is it wet?, type: yes_no}
  inspection_year: {ask: When?, type: year, range: [1900, 2200], worse: higher, optional: true}
  safety_index: {ask: β?, range: [-10, 20], worse: lower, optional: true, solver: [safety]}
rules:
  - {id: wet, if: {soffit_wet: yes}, then: {verdict: II}}
  - {id: light, if: {damage: light}, then: {verdict: II}}
  - {id: heavy, if: {damage: heavy}, then: {verdict: III}}
  - {id: severe, if: {damage: severe}, then: {verdict: IV}}
  - {id: weak, if: {safety_index: {below: 2.08}}, then: {verdict: III}}
  - {id: failing, if: {safety_index: {below: 1.5}}, then: {verdict: IV}}
"""


@cache
def plain_kb(*edits):
    """The rules with each (old, new) replacement made."""
    text = RULES
    for old, new in edits:
        assert old in text
        text = text.replace(old, new)
    return load_sources({"kb.yaml": text})


def lenient_kb():
    """A later version, under which no damage is worse than class II."""
    return plain_kb(
        ("heavy}, then: {verdict: III", "heavy}, then: {verdict: II"),
        ("severe}, then: {verdict: IV", "severe}, then: {verdict: II"),
    )


def findings(class_, *, full=True):
    return {"damage": DAMAGE[CLASSES.index(class_)]} | ({"soffit_wet": "no"} if full else {})
