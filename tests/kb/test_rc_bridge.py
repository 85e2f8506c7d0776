from itertools import product

import numpy as np
import pytest

from spansage import diagnose
from spansage.engine.consultation.state import Progress, evaluate_consultations
from spansage.engine.inference.evaluation import NO_CLASS, evaluate
from spansage.engine.inference.findings import Findings
from spansage.engine.reading.answers import parse_answers
from spansage.library import example_path
from support.random_cases import asked, facts_of, to_findings, worsened_pairs

# Morikawa (1994), Part II, table 2.4: the engineers' means for the girder of span 1.
NAKAI_ENGINEERS = {
    "girder_design": 70.3,
    "girder_construction": 60.3,
    "girder_service_condition": 54.5,
    "flexural_cracking": 45.8,
    "shear_cracking": 45.3,
    "corrosion_cracking": 49.7,
    "girder_load_carrying": 44.5,
    "girder_durability": 41.8,
    "girder_serviceability": 43.7,
}
# Tables 2.4 and 2.8: (engineers, 1994 system), for each slab goal that is legible in both.
NAKAI_SLABS = {
    "nakai_span2": {
        "slab_construction": (62.3, 50.0),
        "road_surface": (60.3, 88.4),
        "slab_service_condition": (54.8, 65.1),
        "worst_panel": (52.3, 54.8),
        "haunch_cracking": (59.0, 48.1),
        "centre_cracking": (52.8, 54.2),
        "slab_load_carrying": (54.3, 51.2),
        "slab_durability": (55.8, 52.5),
        "slab_serviceability": (54.0, 51.7),
    },
    "nakai_span4": {
        "slab_construction": (55.5, 33.2),
        "road_surface": (61.6, 88.4),
        "slab_service_condition": (52.3, 65.1),
        "worst_panel": (49.0, 62.8),
        "support_cracking": (55.8, 62.9),
        "centre_cracking": (49.0, 62.9),
        "slab_load_carrying": (46.8, 50.5),
        "slab_durability": (46.8, 50.1),
        "slab_serviceability": (45.5, 50.1),
    },
}
ZONES = ("haunch", "support", "centre")
SERVICEABILITIES = ("serviceability", "girder_serviceability", "slab_serviceability")


def extreme(kb, severity):
    """Every question answered at its best (0) or its worst (1)."""
    names = [name for name in asked(kb) if not kb.facts[name].optional]
    return facts_of(kb, to_findings(kb, dict.fromkeys(names, np.array([severity]))), 0)


def test_nakai_is_as_close_to_the_engineers_as_the_1994_system():
    goals = diagnose(example_path("nakai")).goals
    assert np.mean([abs(goals[name].score - s) for name, s in NAKAI_ENGINEERS.items()]) < 7.7


@pytest.mark.parametrize("span", NAKAI_SLABS)
def test_nakais_slabs_are_as_close_to_the_engineers_as_the_1994_system(span):
    goals, printed = diagnose(example_path(span)).goals, NAKAI_SLABS[span]
    ours = np.mean([abs(goals[name].score - mean) for name, (mean, _) in printed.items()])
    assert ours < np.mean([abs(system - mean) for mean, system in printed.values()])


def test_the_slab_of_nakais_span_4_is_the_worse_one():
    second, fourth = (diagnose(example_path(s)).goals["slab_serviceability"] for s in NAKAI_SLABS)
    assert 40 < fourth.score < second.score < 60


@pytest.mark.parametrize("zone", ZONES)
def test_slab_cracks_of_unknown_extent_count_as_widespread_and_less_is_no_worse(rc_bridge, zone):
    sound = {k: v for k, v in extreme(rc_bridge, 0.0).items() if not k.startswith(zone)}
    sound |= {"slab_cracks": "yes", f"{zone}_lime": "none", f"{zone}_spalling": "none"}
    cracks = list(product(("one_way", "grid", "fine_grid"), (0.02, 0.1, 0.2, 0.5, 0.9, 1, 3)))

    def judged(extent):
        names = (f"{zone}_pattern", f"{zone}_width", f"{zone}_extent")
        cases = (sound | dict(zip(names, (*crack, extent), strict=True)) for crack in cracks)
        answers = [parse_answers(rc_bridge.facts, case) for case in cases]
        record = evaluate(rc_bridge, Findings.from_answers(answers))
        assert record.complete.all()
        return np.array([record.verdict, -record.goals[f"{zone}_cracking"].score])

    local, partial, widespread, unknown = map(judged, ("local", "partial", "widespread", "?"))
    assert unknown == pytest.approx(widespread)
    assert (np.diff([local, partial, widespread], axis=0) > -1e-9).all()
    one_wide_crack = cracks.index(("one_way", 1))
    assert rc_bridge.classes[int(local[0, one_wide_crack])] == "II"
    assert local[1, one_wide_crack] < widespread[1, one_wide_crack] - 15


def test_a_consultation_asks_the_extent_of_a_cracked_zone_only(rc_bridge):
    replies = parse_answers(rc_bridge.facts, {"centre_pattern": "grid", "haunch_pattern": "none"})
    pending = evaluate_consultations(rc_bridge, [Progress(replies)], {})[0].pending
    assert [zone for zone in ZONES if f"{zone}_extent" in pending] == ["centre"]


def test_sakura_lies_between_severe_and_moderate():
    result = diagnose(example_path("sakura"))
    assert 25 < result.goals["girder_serviceability"].score < 50
    assert result.verdict.class_ == "III"


def test_an_unseen_slab_is_not_judged_from_its_design():
    result = diagnose(example_path("nakai"))
    assert result.goals["slab_design"].known
    assert not result.goals["slab_serviceability"].known
    assert list(result.remaining_life) == ["girder"]


def test_the_whole_scale_is_used(rc_bridge):
    new, ruined = diagnose(extreme(rc_bridge, 0.0)), diagnose(extreme(rc_bridge, 1.0))
    assert (new.verdict.class_, ruined.verdict.class_) == ("I", "IV")
    assert min(new.goals[name].score for name in SERVICEABILITIES) >= 80
    assert max(ruined.goals[name].score for name in SERVICEABILITIES) <= 20
    assert new.actions["girder"].pattern == "no_action"
    assert not ruined.remaining_life


@pytest.mark.parametrize(
    "finding",
    [
        {"shear_extent": "few", "shear_width": 1.0},
        {"flexural_width": 2},
        {"corrosion_rust": "heavy"},
        {"centre_pattern": "fine_grid"},
        {"girder_sag": "failing"},
        {"settlement": "severe"},
        {"bearing_condition": "failed"},
        {"vibration": "abnormal"},
        {"girder_crack_grade": "e"},
        {"girder_spalling_grade": "e"},
        {"slab_crack_grade": "e"},
        {"slab_fallout_grade": "e"},
    ],
    ids=str,
)
def test_one_critical_finding_decides_the_class(rc_bridge, finding):
    result = diagnose(extreme(rc_bridge, 0.0) | finding)
    assert result.verdict.class_ in ("III", "IV")
    assert "no_action" not in [action.pattern for action in result.actions.values()]


def test_an_empty_case_gives_no_class_and_says_what_to_inspect():
    result = diagnose({})
    assert result.verdict.class_ is None
    assert len(result.verdict.missing) == 5
    assert result.inspect_next[0].could_raise_to == "IV"


def test_mlit_grades_stand_in_for_measurements():
    result = diagnose(example_path("graded"))
    assert (result.verdict.class_, result.verdict.complete) == ("II", True)
    assert (result.facts["age"].value, result.facts["design_code"].value) == (51, "1956")


@pytest.mark.parametrize("population", [{}, {"unknown_share": 0.3}, {"graded": False}], ids=str)
def test_a_worse_finding_never_gives_a_milder_class_and_seldom_a_higher_score(
    rc_bridge, population
):
    pairs = worsened_pairs(rc_bridge, 20_000, seed=7, **population)
    before, after = (evaluate(rc_bridge, cases) for cases in pairs)
    # A sound span may fall to no class: its new cracks have yet to be measured.
    awaits_details = (before.verdict == 0) & (after.verdict == NO_CLASS)
    assert ((after.verdict >= before.verdict) | awaits_details).all()
    rises = [after.goals[name].score - before.goals[name].score for name in SERVICEABILITIES]
    assert (np.max(rises, axis=0) > 2).mean() < 0.01


def test_every_question_and_table_is_explained_in_both_languages(rc_bridge):
    tables = [table for goal in rc_bridge.goals.values() for table in goal.tables]
    facts = [rc_bridge.facts[name] for name in asked(rc_bridge)]
    texts = [t for fact in facts for t in (fact.label, fact.ask, fact.help, *fact.options.values())]
    assert all(text.en and text.ja for text in texts + [table.because for table in tables])
    assert all(table.source for table in tables)
