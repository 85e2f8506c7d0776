"""Bounds, approximate values, fractions and units, as inspectors type them."""

import math

import pytest

from spansage import diagnose
from spansage.engine.reading.answers import as_written, parse_answer
from spansage.engine.reading.numbers import parse_range
from spansage.engine.reading.units import conversion_factor

WIDTHS = {
    (
        0,
        0.2,
    ): "0.2以下|≦0.2|≤ 0.2 mm|<=0.2|0.2 or less|up to 0.2|0.02cm以内|max. 0.2|０．２ｍｍ以下|"
    "<0.2|＜０．２|0.2mm未満|less than 0.2 mm|under 0.2|約0.2以下|0.2程度以下",
    (
        2,
        50,
    ): "2.0以上|≧2|>=2 mm|2 or more|2mm+|at least 2|2〜|>2|2mm超|2超え|over 2|more than 0.2 cm",
    (0.1, 0.2): "0.1以上0.2未満|0.1mm以上、0.2mm以下|0.01以上0.02cm未満|約0.1〜0.2|0.1-0.2mm程度",
    (0.3, 0.3): "約0.3|0.3程度|0.3mm前後|ca. 0.3|approx 0.3 mm|About 0.3|~0.3|≒0.3|0.3くらい",
    (3.175, 3.175): '1/8 in|1/8"|1/8 inch|⅛ in|1/8″|125 mils',
    (38.1, 38.1): "1 1/2 in|1-1/2 in|1½ in|1 ½ in.|0' 1.5\"",
    (1.5875, 3.175): "1/16-1/8 in|1/16 in to 1/8 in",
    (0, 1.5875): "<1/16 in",
}


@pytest.mark.parametrize("ends", WIDTHS)
def test_a_width_is_read_as_it_was_typed(rc_bridge, ends):
    fact = rc_bridge.facts["shear_width"]
    for written in WIDTHS[ends].split("|"):
        answer = parse_answer(fact, written)
        assert answer == pytest.approx(ends), written
        assert parse_answer(fact, as_written(fact, answer)) == answer


def test_a_strict_bound_leaves_out_its_value(rc_bridge):
    fact = rc_bridge.facts["shear_width"]
    assert parse_answer(fact, "0.2未満").high < parse_answer(fact, "0.2以下").high == 0.2
    assert parse_answer(fact, "0.2超").low > parse_answer(fact, "0.2以上").low == 0.2
    assert as_written(fact, parse_answer(fact, "0.2未満")) == "<0.2"


def test_a_bare_number_takes_the_unit_of_its_column(rc_bridge):
    fact = rc_bridge.facts["shear_width"]
    assert parse_answer(fact, "1/8", "in") == (3.175, 3.175)
    assert parse_answer(fact, "0.2以上", "cm") == (2, 50)
    assert parse_answer(fact, "3 mm", "in") == (3, 3)


@pytest.mark.parametrize(
    ("name", "written", "message"),
    [
        ("shear_width", "1/8", "only in inches"),
        ("shear_width", "2/3 mm", "only in inches"),
        ("shear_width", "1/0 in", "fraction"),
        ("shear_width", "60以上", "outside the range"),
        ("shear_width", "<0", "outside the range"),
        ("shear_width", "0.3以上0.2未満", "low to high"),
        ("shear_width", "以上", "not a number"),
        ("shear_width", "約", "not a number"),
        ("concrete_strength", "〜24", '"about" or "up to"'),
    ],
)
def test_what_cannot_be_told_is_refused(rc_bridge, name, written, message):
    with pytest.raises(ValueError, match=message):
        parse_answer(rc_bridge.facts[name], written)


@pytest.mark.parametrize("written", ["不詳", "―", "ー", "－", "--", "未確認", "Not inspected"])
def test_words_for_unknown(rc_bridge, written):
    for name in ("year_built", "shear_width", "slab_fallout_grade"):
        assert parse_answer(rc_bridge.facts[name], written) is None


@pytest.mark.parametrize(
    ("written", "ends"),
    [
        *((text, (1973, 1973)) for text in ("1973年頃", "昭和48年ごろ", "c. 1973", "1973(推定)")),
        ("1973年以前", (1868, 1973)),
        ("before 1973", (1868, 1972)),
        ("1970s", (1970, 1979)),
        ("昭和40年代", (1965, 1974)),
    ],
)
def test_years_that_are_not_known_exactly(rc_bridge, written, ends):
    assert parse_answer(rc_bridge.facts["year_built"], written) == ends


def test_a_case_takes_the_same_words():
    assert diagnose({"year_built": "不詳", "shear_width": "2.0以上"}).verdict.class_ == "IV"


@pytest.mark.parametrize(
    ("written", "unit", "value"),
    [
        (f"{math.tau} rad/s", "Hz", 1),
        ("120 rpm", "Hz", 2),
        ("720 deg/s", "Hz", 2),
        ("2 rps", "Hz", 2),
        ("2 rev/s", "Hz", 2),
        ("120 1/min", "Hz", 2),
        ("120/min", "Hz", 2),
        ("1 Hz", "rad/s", math.tau),
        ("60 rpm", "rad/s", math.tau),
        ("180 deg", "rad", math.pi),
        ("3 mt", "kg", 3000),
        ("3 MT/m3", "kg/m^3", 3000),
        ("3 metric tons", "t", 3),
        ("1 US ton", "kg", 907.18474),
        ("1 long ton", "kg", 1016.0469088),
        ("1 short_ton_force", "kN", 8.896443),
        ("10 mil", "mm", 0.254),
        ("2 kNm", "N*m", 2000),
        ("100 gal", "m/s^2", 1),
    ],
)
def test_units_that_pint_alone_would_get_wrong(written, unit, value):
    assert parse_range(written, unit)[0] == pytest.approx(value)


@pytest.mark.parametrize(
    ("unit", "target", "message"),
    [
        *((ton, "t", "ambiguous.*short_ton.*long_ton") for ton in ("ton", "tons", "Ton", "kton")),
        ("ton/m3", "kg/m^3", "ambiguous"),
        ("ton_force", "kN", "ambiguous"),
        ("Mt", "t", "ambiguous"),
        ("Mm", "m", "ambiguous"),
        ("mPa", "MPa", "ambiguous"),
        ("kg/cm2", "MPa", "a force is written kgf"),
        ("deg", "%", "cannot be converted"),
        ("dB", "1", "cannot be converted"),
    ],
)
def test_ambiguous_units_are_refused_with_the_choices(unit, target, message):
    with pytest.raises(ValueError, match=message):
        conversion_factor(unit, target)
