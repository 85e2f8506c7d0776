"""rc_bridge gives no milder answer for a contradiction, a measurement or a gap in what is known."""

import csv
import json
from itertools import product

import numpy as np
import pytest
from rich.console import Console

from spansage import InputError, diagnose
from spansage.engine.consultation.state import Progress, evaluate_consultations
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.findings import Findings
from spansage.engine.reading.answers import parse_answer, parse_answers
from spansage.render.diagnosis_report import report_html
from spansage.render.terminal import TerminalReport
from support import shared

KINDS = ("flexural", "shear", "corrosion", "bond")
ZONES = ("haunch", "support", "centre")
SUPPORTS = {"girder_sag": "none", "settlement": "none", "bearing_condition": "sound"}
SOUND = SUPPORTS | {f"{p}_{w}": "no" for p in ("girder", "slab") for w in ("cracks", "defects")}


def sound_but(*unknown):
    return {name: value for name, value in SOUND.items() if name not in unknown}


def assert_measured_is_no_milder(kb, pairs):
    measured, graded = (
        evaluate(kb, Findings.from_answers([parse_answers(kb.facts, case) for case in cases]))
        for cases in zip(*pairs, strict=True)
    )
    assert measured.complete.all()
    assert graded.complete.all()
    assert [pairs[row] for row in np.flatnonzero(measured.verdict < graded.verdict)] == []


def leakage(part, grade):
    clean = {f"{part}_spalling_grade": "a", f"{part}_delamination_grade": "a"}
    return clean | {f"{part}_leakage_grade": grade}


def test_a_measured_girder_crack_is_no_milder_than_its_grade(rc_bridge):
    pairs = []
    widths = (0.02, 0.05, 0.099, 0.1, 0.15, 0.199, 0.2, 0.25, 0.299, 0.3, 0.35, 0.6, 1.5)
    limes = {"none": "a", "slight": "d", "heavy": "e"}
    grid = product(("no", "yes"), KINDS, ("few", "many", "very_many"), widths, limes)
    for prestressed, kind, extent, width, lime in grid:
        limits = (0.1, 0.2) if prestressed == "yes" else (0.2, 0.3)
        grade = "bcde"[sum(width >= limit for limit in limits) + (extent != "few")]
        span = sound_but("girder_cracks", "girder_defects") | {"prestressed": prestressed}
        crack = {"extent": extent, "width": width, "lime": lime, "spalling": "none", "rust": "none"}
        measured = {f"{k}_extent": "none" for k in KINDS} | {"other_cracks": "none"}
        measured |= {f"{kind}_{key}": value for key, value in crack.items()}
        graded = {"girder_crack_grade": grade} | leakage("girder", limes[lime])
        pairs.append((span | measured | leakage("girder", "a"), span | graded))
    assert_measured_is_no_milder(rc_bridge, pairs)


def slab_grade(pattern, width, lime, spalling):
    if width >= 0.2 and spalling != "none":
        return "e"
    if width > 0.1 or lime != "none" or pattern == "fine_grid":
        return "d"
    return "c" if width > 0.05 or pattern == "grid" else "b"


def test_a_measured_slab_crack_is_no_milder_than_its_grade(rc_bridge):
    pairs, amounts = [], ("none", "slight", "heavy")
    widths = (0.02, 0.05, 0.051, 0.1, 0.101, 0.199, 0.2, 0.5, 1.5)
    cracks = product(("one_way", "grid", "fine_grid"), widths, amounts, amounts)
    for zone, leaks, crack in product(ZONES, "acde", cracks):
        span = sound_but("slab_cracks", "slab_defects") | leakage("slab", leaks)
        span |= {"slab_fallout_grade": "a"}
        keys = (f"{zone}_{key}" for key in ("pattern", "width", "lime", "spalling"))
        measured = {f"{z}_pattern": "none" for z in ZONES} | dict(zip(keys, crack, strict=True))
        pairs.append((span | measured, span | {"slab_crack_grade": slab_grade(*crack)}))
    assert_measured_is_no_milder(rc_bridge, pairs)


def shared_verdicts(name):
    with shared(f"faults/cells/{name}.csv").open(encoding="utf-8") as file:
        return [
            diagnose({k: v for k, v in row.items() if v and k != "id"}).verdict
            for row in csv.DictReader(file)
        ]


def test_the_shared_contradictions_are_each_named():
    verdicts = shared_verdicts("contra")
    assert [verdict.class_ for verdict in verdicts] == ["II", None, None, None, None]
    assert all(verdict.doubts and not verdict.complete for verdict in verdicts)


def test_the_shared_measurements_match_their_grades():
    classes = [verdict.class_ for verdict in shared_verdicts("graded_and_measured")]
    assert classes[:7] == ["III", "III", "III", "III", "II", "II", "III"]


def test_any_finding_behind_an_answer_of_none_is_a_contradiction(rc_bridge):
    filled_in = [name for name, f in diagnose(SOUND).facts.items() if f.origin == "rule"]
    worse = {name: (list(rc_bridge.facts[name].options) or [0, 0.02])[1] for name in filled_in}
    worse |= {"girder_crack_grade": "b", "slab_crack_grade": "b"}
    cases = [parse_answers(rc_bridge.facts, SOUND | {name: v}) for name, v in worse.items()]
    record = evaluate(rc_bridge, Findings.from_answers(cases))
    assert len(cases) > 40
    assert np.any([doubt.cases for doubt in record.doubts], axis=0).all()
    assert not (record.verdict == 0).any()


MATERIALS = {
    "reinforced_concrete": "RC橋|ＲＣ|RCT桁|鉄筋コンクリート橋|concrete|RC arch",
    "prestressed_concrete": "PC橋|PC|PRC橋|ポステンT桁|Prestressed concrete girder|PC・RC",
    "steel": "鋼橋|鋼|メタル|鋼溶接橋|鋼リベット橋|steel girder|Steel|RC床版鋼鈑桁|Wrought iron",
    "timber": "木橋|Timber|wood",
    "stone": "石橋|Masonry arch",
    "other": "混合橋|その他|無筋コンクリート|RC以外|Aluminum|not concrete",
}


@pytest.mark.parametrize("choice", MATERIALS)
def test_a_material_is_read_as_people_write_it(rc_bridge, choice):
    fact = rc_bridge.facts["material"]
    read = {parse_answer(fact, word).low for word in MATERIALS[choice].split("|")}
    assert read == {list(fact.options).index(choice)}
    verdict = diagnose(SOUND | {"material": choice}).verdict
    assert (verdict.class_, verdict.in_scope) == (
        ("I", True) if "concrete" in choice else (None, False)
    )


def test_an_unreadable_material_is_refused():
    with pytest.raises(InputError, match="material"):
        diagnose(SOUND | {"material": "arch"})


def shown(result):
    console = Console(record=True, width=200)
    TerminalReport(console, result, "en").summary()
    return console.export_text()


def test_a_severe_finding_shows_on_a_steel_span():
    text = shown(diagnose(SOUND | {"material": "steel", "girder_sag": "failing"}))
    for said in ("Out of scope, but a finding is of class IV", "signs of failure", "other means"):
        assert said in text


def test_a_consultation_asks_about_anchorages_and_repairs_before_class_one(rc_bridge):
    wanted, replies = SOUND | {"material": "prestressed_concrete", "repaired": "yes"}, {}
    wanted |= {"anchorage_condition": "sound", "repair_condition": "sound"}
    answers = parse_answers(rc_bridge.facts, wanted)
    while not (now := evaluate_consultations(rc_bridge, [Progress(replies)], {})[0]).verdict.class_:
        replies[now.question.fact] = answers.get(now.question.fact)
    assert now.verdict.class_ == "I"
    assert next(iter(replies)) == "material"
    assert {"anchorage_condition", "repair_condition"} <= replies.keys()


def test_a_prestressed_case_that_does_not_mention_anchorages_is_complete_with_a_note():
    result = diagnose(SOUND | {"prestressed": "yes"})
    assert (result.verdict.class_, result.verdict.complete) == ("I", True)
    assert "Anchorages" in result.notes[0].en
    assert (
        diagnose(SOUND | {"prestressed": "yes", "anchorage_condition": "?"}).verdict.class_ is None
    )


def test_a_failed_study_withholds_class_one_and_says_why(tmp_path):
    study = {"solver": "ageing", "age": 41, "carbonation_depth": "35 mm", "reference": "lost.csv"}
    case = tmp_path / "case.yaml"
    case.write_text(json.dumps({"facts": SOUND, "studies": [study]}))
    verdict = diagnose(case).verdict
    assert (verdict.class_, verdict.complete) == (None, False)
    assert "lost.csv" in verdict.doubts[0].text.en


def test_one_answer_shows_nothing_reassuring(rc_bridge):
    result = diagnose({"girder_sag": "none"})
    assert result.to_dict()["goals"]["serviceability"]["upper_bound"] is True
    assert not result.remaining_life
    assert result.actions["girder"].pattern is None
    text, page = shown(result), report_html(result, "en", rc_bridge)
    assert "≤93" in text
    assert " safe " not in text
    assert 'class="score">≤93' in page
    assert 'class="grade">safe' not in page


def test_an_open_class_marks_the_life_and_the_action_and_a_full_one_does_not():
    open_, full = (shown(diagnose(facts)) for facts in ({"bearing_condition": "impaired"}, SOUND))
    for mark in ("≤", "at most", "at the least"):
        assert (mark in open_, mark in full) == (True, False)
