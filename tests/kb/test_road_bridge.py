"""road_bridge judges whole bridges as an engineer would, and never says "safe" wrongly."""

import json

import numpy as np
import pytest

from spansage import InputError, diagnose, load_kb
from spansage.engine.reading.answers import as_written, parse_answer
from support import ROOT, shared
from support.random_bridges import RandomBridges, as_case, judge, member_types, milder, outcome

FORMS = ["slab", "girder", "culvert", "frame", "arch"]
MLIT_GRADES = {
    "corrosion": "bcde",
    "steel_crack": "ce",
    "loose_bolts": "ce",
    "rupture": "e",
    "coating": "bcde",
    "cracking": "bcde",
    "spalling": "cde",
    "leakage": "cde",
    "fallout": "e",
    "repair_damage": "bcde",
    "slab_cracking": "bcde",
    "delamination": "e",
    "joint_gap": "ce",
    "unevenness": "ce",
    "pavement": "ce",
    "bearing_function": "e",
    "other": "e",
    "anchorage": "ce",
    "discolouration": "e",
    "ponding": "e",
    "noise": "e",
    "deflection": "e",
    "deformation": "ce",
    "debris": "e",
    "movement": "e",
    "scour": "ce",
}


@pytest.fixture(scope="module")
def road():
    return load_kb("road_bridge")


def sound_bridge(form="slab", spans=1, **facts):
    members = [
        {"type": kind, "id": f"{kind}{number}", "span": span, "facts": {"damage": "no"}}
        for number, (kind, span) in enumerate(member_types(form, spans))
    ]
    return {"material": "rc", "form": form, "spans": spans, "members": members} | facts


def with_member(bridge, kind, **facts):
    return bridge | {"members": [*bridge["members"], {"type": kind, "id": "X", "facts": facts}]}


def test_the_acceptance_case():
    expected = json.loads(shared("acceptance/whole_bridge.expected.json").read_text())
    result = diagnose(shared("acceptance/whole_bridge.yaml"))
    members = [{"id": m.id, "type": m.type, "class": m.class_} for m in result.members]
    assert {"class": result.verdict.class_, "members": members} == expected
    assert result.governing_member == "Ff02"


@pytest.mark.parametrize(
    ("name", "class_", "governing"),
    [("culvert", "I", None), ("slab_bridge", "II", "Ds01"), ("pc_girder_bridge", "III", "Mg03")],
)
def test_the_examples_are_finished_and_marked_as_synthetic(name, class_, governing):
    result = diagnose(ROOT / "examples" / f"{name}.yaml")
    assert (result.verdict.class_, result.verdict.complete) == (class_, True)
    assert result.governing_member == governing
    assert "synthetic" in result.id
    assert result.notes == []


def test_the_pc_example_has_a_class_for_each_span_a_cause_and_a_danger():
    result = diagnose(ROOT / "examples" / "pc_girder_bridge.yaml")
    assert [span.class_ for span in result.groups["span"]] == ["I", "II", "III"]
    assert (result.causes[0].id, result.causes[0].likely) == ("salt", True)
    assert result.summaries["dangers"].values["danger_beneath"].value == "likely"


def test_the_damage_types_are_mlits_in_order_with_their_numbers_and_grades(road):
    facts = {name: fact for name, fact in road.facts.items() if name in MLIT_GRADES}
    assert list(facts) == list(MLIT_GRADES)
    for (name, fact), number in zip(facts.items(), "①②③④⑤⑥⑦⑧⑨⑩⑪⑫⑬⑭⑮⑯⑰⑱⑲⑳㉑㉒㉓㉔㉕㉖", strict=True):
        assert "".join(fact.options) == "a" + MLIT_GRADES[name]
        assert number + fact.label.ja in fact.aliases


@pytest.mark.parametrize("spans", [1, 3])
@pytest.mark.parametrize("form", FORMS)
def test_class_one_needs_every_member_that_the_form_must_have(road, form, spans):
    bridge = sound_bridge(form, spans)
    verdict = diagnose(bridge, road).verdict
    assert (verdict.class_, verdict.complete) == ("I", True)
    # One entry may stand for all the walls of a culvert.
    needed = [member for member in bridge["members"] if member["type"] != "wall"]
    for lost in {member["type"]: member for member in needed}.values():
        rest = [member for member in bridge["members"] if member is not lost]
        verdict = diagnose(bridge | {"members": rest}, road).verdict
        assert (verdict.class_, len(verdict.missing) > 0) == (None, True), lost


def test_no_severest_grade_is_ignored_on_any_member_of_any_material(road):
    draw = RandomBridges(road, seed=0)
    damage = {"all_recorded": draw.choice("all_recorded", "yes"), "extent": 2}
    cases = [
        ({"material": material}, {"X": {"member": number, name: len(grades), **damage}})
        for material in range(len(road.facts["material"].options))
        for number, kind in enumerate(road.member_types)
        for name, grades in MLIT_GRADES.items()
        if road.facts[name].belongs_to(kind)
    ]
    assert judge(road, cases).verdict.min() >= road.classes.index("II")


@pytest.mark.parametrize(
    ("kind", "facts", "named"),
    [
        ("tower", {}, "tower"),
        ("foundation", {"scour": "d"}, "scour"),
        ("railing", {"scour": "e"}, "scour"),
    ],
)
def test_an_unknown_type_or_grade_is_refused_by_name(road, kind, facts, named):
    with pytest.raises(InputError, match=named):
        diagnose(with_member(sound_bridge(), kind, **facts), road)


@pytest.mark.parametrize(
    ("fact", "written"),
    [
        ("material", {"RC橋": "rc", "ＰＣ橋": "pc", "鋼溶接橋": "steel", "Timber": "other"}),
        ("material", {"鉄筋コンクリート橋": "rc", "石橋": "other", "鋼とPCの混合橋": "other"}),
        ("form", {"RC床版橋": "slab", "単純T桁": "girder", "BOX": "culvert", "溝橋": "culvert"}),
        ("form", {"box girder": "girder", "鋼床版箱桁": "girder", "ラーメン橋": "frame"}),
        ("form", {"Warren truss": "other", "ランガー桁": "other", "充腹アーチ": "arch"}),
        ("form", {"ＲＣ床版橋（その他）": "slab", "その他（ＲＣ橋）": "other", "その他": "other"}),
        ("member", {"Mg": "girder", "横桁": "cross_beam", "Pw": "pier", "Aw": "abutment"}),
        ("member", {"橋台基礎": "foundation", "沓座モルタル": "bearing", "地覆": "railing"}),
        ("member", {"排水ます": "surfacing", "wing wall": "abutment", "頂版": "slab"}),
        ("beneath", {"一級河川": "river", "市道": "road", "遊歩道": "footpath", "JR線": "railway"}),
    ],
)
def test_answers_are_read_as_people_write_them(road, fact, written):
    entry = road.facts[fact]
    assert {text: as_written(entry, parse_answer(entry, text)) for text in written} == written


@pytest.fixture(scope="module")
def drawn(road):
    draw = RandomBridges(road, seed=7)
    bridges = [draw.bridge() for _ in range(500)]
    return draw, bridges, judge(road, bridges)


def test_the_random_bridges_cover_every_class(drawn):
    assert np.bincount(drawn[2].verdict + 1, minlength=5).min() >= 10


@pytest.mark.parametrize("change", ["with_worse_finding", "with_damaged_member"])
def test_more_damage_never_gives_a_milder_class(road, drawn, change):
    draw, bridges, before = drawn
    after = judge(road, map(getattr(draw, change), bridges))
    assert not milder(before, after).any()
    assert (after.verdict > before.verdict).sum() > 50


def test_the_order_of_members_does_not_matter(road, drawn):
    draw, bridges, before = drawn
    assert (outcome(judge(road, map(draw.reordered, bridges))) == outcome(before)).all()


def test_many_at_once_are_judged_as_each_is_alone(road, drawn):
    _, bridges, together = drawn
    for row, bridge in enumerate(bridges[:8]):
        verdict = diagnose(as_case(road, bridge), road).verdict
        assert verdict.class_ == [*road.classes, None][together.verdict[row]]
        assert verdict.complete == together.complete[row]
