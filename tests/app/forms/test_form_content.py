"""What the forms say, and what they leave empty."""

import pytest

from spansage.engine.text import Text
from spansage.forms import terms
from spansage.forms.content import form_content
from spansage.forms.mlit.codes import listed_code
from spansage.forms.particulars import half_width_kana
from spansage.forms.sources import ClassDecision, FindingPhoto
from support.forms import jpeg, source_of
from support.whole_bridges import damaged, slab_bridge

SITE = {"river": "no"}
SUPPORTS = {name: {"damage": "no", "support_construction": "reinforced"} for name in ("A1", "A2")}


def sound(**changed):
    return slab_bridge(**SUPPORTS | changed) | SITE


def without(case, *ids):
    return case | {"members": [each for each in case["members"] if each["id"] not in ids]}


def row(content, component):
    """Its ratings and its events, with ? for an empty cell."""
    ratings = (content.ratings[component, situation] for situation in terms.SITUATIONS)
    events = (content.events.get((component, event)) for event in terms.EVENTS)
    return tuple("".join(t["ja"] if t else "?" for t in each) for each in (ratings, events))


def content_of(case, **more):
    return form_content(source_of(case, **more))


def test_a_sound_bridge_is_rated_a_with_no_event_but_its_fail_safe_devices_are_not_judged():
    content = content_of(sound())
    assert row(content, "bridge")[0] == "AAA"
    assert row(content, "superstructure") == ("AAA", "無無無無－無")
    assert row(content, "substructure") == ("AAA", "－無無－無無")
    assert row(content, "fail_safe") == ("???", "－???－?")


@pytest.mark.parametrize(
    "case",
    [
        sound(A2={}),
        sound(Ff2={"damage": "yes"}),
        without(sound(), "A2"),
        without(sound(), "A1", "A2", "Ff1", "Ff2"),
        sound(Ff2={"damage": "no", "scour": "c"}) | {"form": "other"},
    ],
)
def test_what_was_not_seen_is_never_a_or_absent(case):
    content = content_of(case)
    assert set("".join(row(content, "substructure"))).isdisjoint("AB無")
    assert set(row(content, "bridge")[0]).isdisjoint("AB")
    assert content.premises["substructure"]


def test_a_c_and_an_event_stand_even_if_other_members_were_not_seen():
    content = content_of(sound(Ff1=damaged(scour="e"), A2={}) | {"river": "yes"})
    assert content.ratings["substructure", "flood"] == Text("C")
    assert content.events["substructure", "scour"] == terms.PRESENT


def test_a_cause_is_put_on_the_component_that_shows_it_and_unexplained_damage_stays_open():
    content = content_of(sound(Ds1=damaged(spalling="d", chloride=3), A1=damaged(cracking="c")))
    assert content.events["superstructure", "salt"] == terms.PRESENT
    assert content.events["substructure", "salt"] is None


def test_a_cause_that_a_test_found_somewhere_is_absent_nowhere():
    content = content_of(sound() | {"tests_made": "yes", "alkali_silica_test": "yes"})
    assert content.events["superstructure", "alkali_silica"] is None


def test_only_a_component_that_is_known_to_be_absent_gets_dashes():
    case = without(sound(), "Ej1")
    assert row(content_of(case), "joints")[0] == "???"
    assert row(content_of(case | {"has_joints": "no"}), "joints") == ("－" * 3, "－" * 6)


@pytest.mark.parametrize(
    "worse", [{"decided": ClassDecision("III", Text())}, {"worse_records": [Text("Class IV")]}]
)
def test_nothing_reassures_when_the_rules_have_missed_something(worse):
    content = content_of(sound(), **worse)
    said = "".join(text for name in terms.COMPONENTS for text in row(content, name))
    assert set(said + row(content, "bridge")[0]) == {"?", "－"}


def test_a_danger_from_a_member_that_has_no_row_is_in_the_findings():
    content = content_of(sound(Ra1=damaged(delamination="e")) | {"beneath": "road"})
    assert "Danger to people beneath: Likely (Ra1)" in content.opinion.en


def test_the_worst_members_photographs_come_first_and_those_left_out_are_counted():
    photos = [FindingPhoto("A1.member", "", jpeg())] * 21 + [
        FindingPhoto("form", "", view := jpeg("blue")),
        FindingPhoto("Ds1.fallout", "a hole", jpeg()),
    ]
    content = content_of(sound(Ds1=damaged(fallout="e")), photos=photos)
    first = content.photos[0]
    assert (content.overview, len(content.photos)) == (view, 20)
    assert (first.member, first.rating, first.shows[0]) == ("Ds1", Text("C"), "live_load")
    assert first.remark.ja == "抜け落ち：e。a hole"
    assert content.photo_numbers("superstructure", "live_load") == "1"
    assert any("2 of the mildest" in text.en for text in content.left_to_do())


def test_particulars_take_the_forms_own_words_and_are_never_guessed():
    known = {"road_type": "一般国道", "emergency_route_text": "第２次", "latitude": 34.123455}
    case = sound() | {"year_built": "1970s", "bridge_length": 6.25}
    fields = content_of(case, identity=known).fields
    assert (fields["year_built"].ja, fields["emergency_route"].ja) == ("不明", "二次")
    assert (fields["length"], fields["latitude"]) == (6.3, 34.12346)
    assert fields["road_type"] is fields["detour"] is fields["width"] is None
    assert half_width_kana("ぽぷらダイ１ゴーはし") == "ﾎﾟﾌﾟﾗﾀﾞｲ1ｺﾞｰﾊｼ"


def test_a_type_of_structure_needs_one_match():
    listed = ["356-③ＲＣ橋 _アーチ橋", "456-④ＰＣ橋_アーチ橋", "321-③ＲＣ橋 _ＲＣ  Ｔ桁"]
    assert listed_code("アーチ橋", listed) is listed_code("T桁", listed) is None
    assert listed_code("アーチ橋", listed, "pc") == listed_code("456", listed) == listed[1]
    assert listed_code("③ＲＣ橋_ＲＣ　Ｔ桁", listed) == listed[2]
    assert listed_code("3RC橋_RC T桁", listed) == listed_code("RC橋 RC T桁", listed) == listed[2]
    assert listed_code("4プレストレスト橋_アーチ橋", listed) == listed[1]
