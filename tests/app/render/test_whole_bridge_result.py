import re
from xml.etree import ElementTree

import pytest
import yaml

from spansage import diagnose, load_kb
from spansage.library import example_path
from spansage.render.diagnosis_report import report_html
from spansage.render.elevation.marks import elevation_of
from spansage.render.elevation.placing import lay_out
from support.member_kb import member_kb
from support.whole_bridges import bridge, damaged, judged, member, slab_bridge

CLASSES = ("I", "II", "III", "IV")
SCOURED = damaged(scour="e")


def body(result, lang="en", kb=None, appendix=False):
    return report_html(result, lang, kb, appendix=appendix).partition("</style>")[2]


def marks(case):
    pictures = elevation_of(judged(case), CLASSES, "en").pictures
    return [(part.mark.sign, part.mark.name) for each in pictures for part in each.labelled]


def places(case):
    slots = lay_out(judged(case)).slots
    return {each.id: place for (_, place), members in slots.items() for each in members}


@pytest.fixture
def case_file(tmp_path):
    case = slab_bridge(Ff2=SCOURED)
    written = {"id": "Kita", "kb": "road_bridge", "members": case.pop("members"), "facts": case}
    (tmp_path / "case.yaml").write_text(yaml.safe_dump(written), encoding="utf-8")
    return tmp_path / "case.yaml"


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_the_report_gives_the_class_then_dangers_drawing_causes_and_draft(lang):
    result = diagnose(example_path("pc_girder_bridge"))
    html, cause = body(result, lang, load_kb("road_bridge")), result.causes[0]
    in_order = [
        result.verdict.label[lang],
        result.governing_member,
        result.summaries["dangers"].values["danger_beneath"].label[lang],
        "<svg",
        f"<b>{cause.label[lang]}</b>",
        {"en": "Draft: an engineer must decide", "ja": "案（技術者の判断が必要）"}[lang],
    ]
    assert sorted(in_order, key=html.index) == in_order
    assert all(each.id in html for each in result.members)
    assert re.findall(r'(?:src|href)="(?!#|data:)|url\((?!#)|<script|<link', html) == []


def test_an_unknown_danger_is_never_shown_as_none():
    sound, unseen = judged(slab_bridge()), judged(slab_bridge(Ra1={}, Ds1={}))
    none = sound.summaries["dangers"].values["danger_to_users"].shown.en
    assert f": {none}</li>" in body(sound)
    assert none not in body(unseen)
    assert body(unseen).count("not known: too little was inspected") == 2


def test_members_of_a_kind_in_a_span_are_marked_by_their_worst_with_a_count():
    girders = [member("girder", "G1", 1), member("girder", "G2", 1, damaged(spalling="e"))]
    assert ("III", "G2 ×2") in marks(bridge("girder", 1, *girders))
    assert ("III+", "G2 ×3") in marks(bridge("girder", 1, *girders, member("girder", "G3", 1, {})))
    assert ("?", "G3 ×2") in marks(bridge("girder", 1, girders[0], member("girder", "G3", 1, {})))


def test_what_the_form_has_but_the_case_lacks_is_marked_as_missing():
    def missing(form):
        return {name for sign, name in marks(bridge(form, 1, member("slab", "D"))) if sign == "–"}

    assert {"girder", "bearing", "abutment", "foundation"} <= missing("girder")
    assert missing("culvert") == {"wall", "foundation", "railing", "surfacing"}


def test_supports_are_placed_by_order_number_or_span_and_never_by_a_guess():
    piers = [member("pier", f"P{n}") for n in range(11, 0, -1)]
    assert places(bridge("girder", 12, *piers)) == {f"P{n}": n for n in range(1, 12)}
    some = [member("pier", "P2"), member("abutment", "east", 4), member("pier", "old")]
    assert places(bridge("girder", 4, *some)) == {"P2": 2, "east": 4}
    assert "old (Pier): I" in body(judged(bridge("girder", 4, *some)))


@pytest.mark.parametrize("form", ["slab", "girder", "culvert", "frame", "arch", "other"])
@pytest.mark.parametrize("spans", [1, 21])
def test_every_member_is_drawn_or_listed_and_every_label_is_inside_its_picture(form, spans):
    types = load_kb("road_bridge").member_types
    members = [member(t, f"長い名前の{t}{n}", n) for t in types for n in {1, min(2, spans), spans}]
    result = judged(bridge(form, spans, *members))
    drawing = elevation_of(result, CLASSES, "en")
    labels = [(picture, part) for picture in drawing.pictures for part in picture.labelled]
    told = " ".join(mark.description for mark in [*(p.mark for _, p in labels), *drawing.unplaced])
    assert len(drawing.pictures) == spans
    hidden = sum(int(count) - 1 for count in re.findall(r"worst of (\d+)", told))
    assert told.count("長い名前の") + hidden == len(members)
    assert all(type_ in told for type_ in types)
    for picture, part in labels:
        assert picture.left <= part.left <= picture.left + picture.width - part.mark.width


def test_ids_stay_text_in_the_drawing():
    html = body(judged(bridge("slab", 1, member("slab", '<b>"&', 1, damaged(spalling="e")))))
    picture = ElementTree.fromstring(re.search(r'<svg role="img".*?</svg>', html, re.S)[0])
    assert '<b>"&' in [text.text for text in picture.iter("text")]
    assert '<b>"& (Slab, span 1): III' in picture.get("aria-label")
    assert '<b>"' not in html


@pytest.mark.parametrize("with_kb", [True, False])
def test_members_of_other_types_are_shown_without_a_drawing(with_kb):
    kb, rotten = member_kb(), {"rot": "e", "extent": "wide"}
    result = diagnose({"bays": 1, "members": [{"type": "beam", "id": "B7", "facts": rotten}]}, kb)
    html = body(result, kb=kb if with_kb else None, appendix=True)
    assert "<svg" not in html
    assert all(said in html for said in ("Governing member", "B7", "Damp", "Measure it."))


def test_a_bridge_without_members_has_no_class_and_says_what_it_needs():
    html = body(judged(bridge("slab", 1)))
    assert "Too little is known" in html
    assert "Both abutments" in html


def test_the_terminal_names_the_governing_member_and_sums_up_the_sound(cli, case_file):
    out = " ".join(cli("diagnose", case_file).out.split())
    assert "Governing member: Ff2 (Foundation, span 1)" in out
    assert "Abutment ×2" in out
    assert "A1" not in out
    assert out.index("Reasons - Ff2:") < out.index("Danger to people") < out.index("Draft")


def test_explain_takes_a_member_or_one_of_its_goals(cli, case_file):
    assert "Class I:" in cli("diagnose", case_file, "--explain", "A1").out
    assert "strength 1.00" in " ".join(cli("diagnose", case_file, "--explain", "Ff2").out.split())
    goal = cli("diagnose", case_file, "--explain", "Ff2.load_carrying")
    assert "(load_carrying)" in goal.out
    assert "worst member, Ff2" in cli("diagnose", case_file, "--explain", "load_carrying").out


@pytest.mark.parametrize(
    ("name", "said"),
    [("Ff22", '"Ff2"'), ("Ff9.durability", "Ff9"), ("A1.shear_cracking", "does not apply")],
)
def test_explain_refuses_what_the_case_lacks(cli, case_file, name, said):
    outcome = cli("diagnose", case_file, "--explain", name)
    assert (outcome.status, outcome.out) == (2, "")
    assert said in " ".join(outcome.err.split())
