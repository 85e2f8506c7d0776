import pytest

from spansage import InputError
from spansage.engine.reading.decoding import decode
from spansage.engine.reading.numbers import parse_range
from spansage.engine.reading.yaml_reader import parse_yaml
from spansage.engine.reading.years import parse_year_range


@pytest.mark.parametrize(
    ("written", "unit", "ends"),
    [
        ("0.012 in", "mm", (0.3048, 0.3048)),
        ("０．３ｍｍ", "mm", (0.3, 0.3)),
        ("0,3", "mm", (0.3, 0.3)),
        ("0.03cm", "mm", (0.3, 0.3)),
        ("1,200.5", "m", (1200.5, 1200.5)),
        ("0.2-0.4 mm", "mm", (0.2, 0.4)),
        ("0.2mm〜0.04cm", "mm", (0.2, 0.4)),
        ("-2 to -1", None, (-2, -1)),
        (1e-05, "mm", (1e-5, 1e-5)),
        ("60年", "year", (60, 60)),
        ("3本", None, (3, 3)),
        ("100 kgf/cm²", "MPa", (9.80665, 9.80665)),
        ("2 tf·m", "kN m", (19.6133, 19.6133)),
    ],
)
def test_numbers_as_people_type_them(written, unit, ends):
    assert parse_range(written, unit) == pytest.approx(ends)


@pytest.mark.parametrize(
    ("written", "message"),
    [
        ("1,200", "ambiguous"),
        ("3 kg", "cannot be converted"),
        ("3 widgets", "not known"),
        ("9**9**9**9", "not known"),
        ("0.4-0.2", "low to high"),
        ("1.4mm以上", "open-ended"),
        ("1e999", "finite"),
        (float("nan"), "not a number"),
        (True, "not a number"),
    ],
)
def test_doubtful_numbers_are_refused(written, message):
    with pytest.raises(ValueError, match=message):
        parse_range(written, "mm")


@pytest.mark.parametrize(
    "written",
    [
        "昭和3年",
        "S3",
        "Ｓ３",
        "s03",
        "昭和三年",
        "昭和3年度",
        "S3.4.1",
        "1928年",
        1928.0,
        "1928-04-01",
    ],
)
def test_one_year_in_many_forms(written):
    assert parse_year_range(written) == (1928, 1928)


def test_other_eras_and_ranges():
    assert parse_year_range("H16") == (2004, 2004)
    assert parse_year_range("令和元年") == (2019, 2019)
    assert parse_year_range("昭和三十五年") == (1960, 1960)
    assert parse_year_range("S30〜S35") == parse_year_range("1955-1960") == (1955, 1960)
    with pytest.raises(ValueError, match="years 1 to 64"):
        parse_year_range("S70")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp932"])
def test_encodings_give_the_same_text(encoding):
    assert decode("id: 中井橋\r\nage: 60\r\n".encode(encoding), "f") == "id: 中井橋\nage: 60\n"


@pytest.mark.parametrize("words", ["要確認", "架設年", "橋梁名", "橋齢", "昭和3年", "中井橋"])
def test_a_few_words_of_cp932_are_not_taken_for_utf_8(words):
    assert decode(f"id,{words},b\n".encode("cp932"), "f") == f"id,{words},b\n"


@pytest.mark.parametrize(
    "line", ["Brücke".encode("cp1252"), "旧中井橋の第一径間です".encode()[:-1] + b"\n", b"\x01\x02"]
)
def test_a_broken_encoding_names_its_line(line):
    with pytest.raises(InputError, match=r"f:2: the encoding is broken"):
        decode(b"a: 1\n" + line, "f")


def test_scalars_follow_yaml_1_2():
    read = parse_yaml("[no, 2.1e5, 010, 1:30, true, ~, '7', 7]", "f")
    assert read == ["no", 210000.0, "010", "1:30", True, None, "7", 7]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[" * 50 + "]" * 50, "nested deeper"),
        ("a: &a [*a]", "no finished &a"),
        ("a: !!python/object:os.system x", "not allowed"),
        ("a: 1\n---\nb: 2", "one document"),
    ],
    ids=["depth", "self reference", "tag", "two documents"],
)
def test_unusable_yaml_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        parse_yaml(text, "f")
