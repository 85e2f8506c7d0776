import pytest

from spansage import InputError
from spansage.engine.language.loader import load_folder
from support.small_kb import SMALL_KB, small_kb


def faults(*edits, more=None):
    with pytest.raises(InputError) as error:
        small_kb(*edits, more=more)
    return [str(fault) for fault in error.value.faults]


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("format: 1", "format: 3", 1, "has format 3"),
        ("choices: [few", "choises: [few", 8, 'did you mean "choices"'),
        ("[few, many]", "[few, few]", 8, "choice twice"),
        ("[0, 50]", "[50, 0]", 12, "low to high"),
        ("    range: [0, 50]\n", "", 10, "needs choices"),
        ("worse: higher", "worse: yes", 13, "use higher or lower"),
        ("[[0.1, 1], [0.5, 0]]", "[[0.5, 1], [0.1, 0]]", 15, "rising value"),
        ("[[0.1, 1], [0.5, 0]]", "{shape: z, at: [1, 1]}", 15, "zero width"),
        ("few, width: small", "few, width: smal", 25, 'did you mean "small"'),
        ("{extent: few", "{extant: few", 25, 'did you mean "extent"'),
        ("peak: 90", "peak: 190", 25, "less than or equal to 100"),
        ("peak: 90, ", "", 25, '"peak" is missing'),
        ("id: water", "id: cracks", 29, "already has a table"),
        ("certainty: 0.5", "certainty: 0.5\n        certainty: 1", 31, "repeated from line 30"),
        ("influence: high", "influence: hihg", 36, 'did you mean "high"'),
        ("cracking: {influence", "durability: {influence", 36, "cycle: durability -> durability"),
        ("verdict: fair", "verdict: fare", 38, 'did you mean "fair"'),
        ("weakest_below", "score_below", 38, "test weakest_below instead"),
        ("at_least: 1", "at_leest: 1", 39, 'did you mean "at_least"'),
        ("at_least: 1", "at_least: 1 kg", 39, "cannot be converted to mm"),
        ("verdict: poor", "set: {width: 2}", 39, "derived in a cycle: width -> width"),
        ("id: open", "id: worn", 39, "is used at kb.yaml:38"),
        ("How many?", "{en: One, or more}", 7, "put quotes round text with commas"),
        ("    unit: mm", "\tunit: mm", 11, "not tabs"),
    ],
)
def test_one_fault_gives_one_message_at_its_line(old, new, line, message):
    (fault,) = faults((old, new))
    assert fault.startswith(f"kb.yaml:{line}: ")
    assert message in fault


def test_every_fault_is_reported_at_once_across_files():
    found = faults(
        ("peak: 90", "peak: high"),
        ("many, width: large", "many, width: larg"),
        ("verdict: fair", "verdict: fare"),
        more="facts:\n  extent: {type: yes_no}\n",
    )
    places = [fault.split(": ")[0] for fault in found]
    assert places == ["kb.yaml:25", "kb.yaml:28", "kb.yaml:38", "more.yaml:2"]


@pytest.mark.parametrize(
    "formula", ["__import__('os')", "width.real", "width if 1 else 2", "min(1)"]
)
def test_a_formula_is_arithmetic_only(formula):
    (fault,) = faults(more=f'facts: {{x: {{range: [0, 1], formula: "{formula}"}}}}')
    assert "may hold only" in fault


def test_the_hash_follows_the_rules_not_their_encoding_or_cases(tmp_path):
    (tmp_path / "kb.yaml").write_bytes(SMALL_KB.replace("\n", "\r\n").encode("utf-16"))
    (tmp_path / "cases.yaml").write_text("- not rules")
    assert load_folder(tmp_path).hash == small_kb().hash != small_kb(("90", "91")).hash


def test_a_rule_cannot_raise_a_class_of_an_empty_verdict():
    with pytest.raises(InputError, match='unknown verdict class "poor"'):
        small_kb(("  classes: {good: {}, fair: {}, poor: {}}\n", ""))
