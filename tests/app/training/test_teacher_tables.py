import openpyxl
import pytest

from spansage import InputError, load_kb
from spansage.learning.training_data import held_out
from spansage.library import EXAMPLES
from spansage.training.tables.teachers import read_teachers
from support.small_kb import small_kb

SHARES = ",".join(
    f"cracking_{grade}"
    for grade in ("danger", "slightly_danger", "moderate", "slightly_safe", "safe")
)


@pytest.fixture
def read(tmp_path):
    def read_text(*texts, kb=None, encoding="utf-8"):
        paths = [tmp_path / f"t{number}.csv" for number in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text, encoding=encoding)
        return read_teachers(paths, kb or small_kb())

    return read_text


def test_facts_are_needed_once_for_a_case_and_blanks_say_nothing(read):
    training_data = read(
        "case,expert,years_of_experience,width,cracking,durability\n"
        "007,Sato,10,,40,\n007,Ito,,0.2-0.4,50,60\n8,Sato,,1,20,\n",
        "case,expert,cracking\n007,Abe,45\n",
    ).training_data
    assert (training_data.cases, training_data.experts) == (["007", "8"], ["Abe", "Ito", "Sato"])
    assert training_data.findings["width"].answer(0) == (0.2, 0.4)
    said = training_data.opinions
    assert sorted(zip(said.score, said.case, said.votes, strict=True)) == [
        (20, 1, 0.75),
        (40, 0, 0.75),
        (45, 0, 1),
        (50, 0, 1),
        (60, 0, 1),
    ]


def test_a_table_from_japanese_excel_reads_the_same(read, rc_bridge):
    text = "アンケート\n\n事例;回答者;経験年数;曲げひびわれの最大幅;曲げひびわれ（評点）\n"
    text += "中井橋;佐藤;２５年;0,3;４５,５\n"
    training_data = read(text, kb=rc_bridge, encoding="cp932").training_data
    assert (training_data.goals, training_data.opinions.score.tolist()) == (
        ["flexural_cracking"],
        [45.5],
    )
    assert training_data.findings["flexural_width"].low.tolist() == [0.3]


@pytest.mark.parametrize(
    ("cells", "votes"), [(",0.25,0.5,0.25,", 10), ("0,25%,50%,25%,0", 10), ("0,1,2,1,0", 4)]
)
def test_five_grades_may_be_shares_percentages_or_counts(read, cells, votes):
    said = read(f"case,width,{SHARES}\nA,1,{cells}\n").training_data.opinions
    assert (said.shares.tolist(), said.score, said.votes) == ([[0, 0.25, 0.5, 0.25, 0]], 50, votes)


def test_ratings_go_through_the_goals_own_curve(read):
    kb = small_kb(("  durability:\n", "  durability:\n    rating: [[20, 0], [80, 6], [100, 6]]\n"))
    text = "case,width,cracking_rating,durability (0-9)\nA,1,7,6\nB,1,N,3\n"
    assert read(text, kb=kb).training_data.opinions.score.tolist() == [70, 80, 50]


def test_a_case_file_gives_the_facts_and_beta_the_score(read, rc_bridge):
    nakai = EXAMPLES / "nakai.yaml"
    training_data = read(f"case,shear_width,beta\n{nakai},0.6,2.6\n", kb=rc_bridge).training_data
    assert training_data.goals == ["girder_serviceability"]
    assert training_data.opinions.score == pytest.approx([49.0], abs=0.1)  # 13.7 years are left
    widths = [training_data.findings[name].low[0] for name in ("flexural_width", "shear_width")]
    assert widths == [0.3, 0.6]


def test_the_spans_of_one_bridge_are_held_out_together(read):
    rows = "".join(f"{b}-{span},{b},{span},50\n" for b in range(12) for span in (1, 2, 3))
    training_data = read("case,bridge,width,cracking\n" + rows).training_data
    held = held_out(training_data, seed=0)
    assert (held.sum(), len(training_data.bridges_of(held))) == (9, 3)


def test_rows_of_one_case_that_differ_keep_their_own_facts(read):
    teachers = read("case,width,cracking\nA,1,50\nB,1,50\nA,2,40\n")
    assert sorted(teachers.training_data.findings["width"].low[:2]) == [1, 2]
    assert str(*teachers.notes).endswith("with its own: A")


def test_what_is_left_out_is_said(read):
    teachers = read("case,expert,widht,extent,cracking\nA,E,1,few,50\nA,E,1,few,60\nB,E,1,,50\n")
    unread, unjudged, repeated = map(str, teachers.notes)
    assert 'column "widht" was not read; did you mean "width"' in unread
    assert unjudged.startswith("1 scores were left out")
    assert repeated.endswith("one vote: A")
    assert teachers.training_data.opinions.votes.tolist() == [0.5, 0.5]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("width,cracking\n1,50\n", 'no column "case"'),
        ("case,width\nA,1\n", "no column names a goal"),
        ("case,width,cracking\n", "has no rows"),
        ("case,width,cracking\nA,1,\n", "no score to learn from"),
        ("case,width,craking\nA,1,50\n", 'did you mean "cracking"'),
        ("case,width,cracking,cracking\nA,1,50,60\n", "are alike"),
        ("case,width,cracking\nA,1,50\n,1,50\n", ':3: column "case"'),
        ("case,width,cracking\nA,1,150\nB,99,x\n", r"(?s):2: .*150 is not from 0 to 100.*:3: .*99"),
        ("case,width,cracking\n" + "A,1,7\n" * 5, "head it cracking_rating"),
        ("case,width,cracking_rating\nA,1,10\n", "10 is not from 0 to 9"),
        (f"case,width,{SHARES}\nA,1,0.1,0.1,0.1,0.1,0.1\n", "add up to 0.5"),
        ("case,width,cracking_safe\nA,1,1\n", "need all five grades"),
        ("case,width,cracking,beta\nA,1,50,3\n", "needs `remaining_life`"),
        ("case,case_file,cracking\nA,lost.yaml,50\n", "lost.yaml"),
        ("case,width,confirmed\nA,1,perhaps\n", 'column "confirmed"'),
        ("case,width,cracking,format\nA,1,50,3\n", "has format 3"),
    ],
)
def test_a_fault_is_named(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("name", "lang"), [("rc_bridge", "en"), ("rc_bridge", "ja"), ("element_rating", "ja")]
)
def test_every_column_of_the_template_is_read_back(cli, tmp_path, name, lang):
    kb, path = load_kb(name), tmp_path / "survey.xlsx"
    assert cli("learn", "--template", "--kb", name, "--out", path, "--lang", lang).status == 0
    book = openpyxl.load_workbook(path)
    sheet = book.worksheets[0]
    sheet.cell(2, 1, "A")
    for column in range(4, sheet.max_column + 1):
        sheet.cell(2, column, 50 if column > sheet.max_column - len(kb.goals) else "?")
    headers = [cell.value for cell in sheet[1]]
    fact = "flexural_width" if name == "rc_bridge" else "deck_cs2"
    sheet.cell(2, 1 + [h.startswith(kb.label(fact)[lang]) for h in headers].index(True), 1)
    book.save(path)

    teachers = read_teachers([path], kb)
    (left_out,) = teachers.notes
    assert str(left_out).startswith(f"{len(kb.goals) - len(teachers.training_data.goals)} scores")
    assert cli("learn", "--template", "--out", path).status == 2


def test_element_inspections_are_joined_to_the_inspectors_ratings(tmp_path):
    (nbi := tmp_path / "nbi.csv").write_text(
        "STRUCTURE_NUMBER_008,YEAR_BUILT_027,DECK_COND_058,SUPERSTRUCTURE_COND_059,"
        "YEAR_RECONSTRUCTED_106\n"
        "both,1960,6,7,0\nsteel,1960,5,4,0\nrebuilt,1960,8,8,2019\nnone,1960,3,3,0\n",
        encoding="utf-8",
    )
    records = "".join(
        f"<FHWAED><STATE>41</STATE><STRUCNUM>{bridge}</STRUCNUM><EN>{element}</EN>"
        "<TOTALQTY>10</TOTALQTY><CS1>8</CS1><CS2>2</CS2><CS3>0</CS3><CS4>0</CS4></FHWAED>"
        for bridge, girder in [("both", 110), ("steel", 107), ("rebuilt", 110)]
        for element in (12, girder)
    )
    elements = tmp_path / "2015OR_ElementData.xml"
    elements.write_text(f"<FHWAELEMENT>{records}</FHWAELEMENT>", encoding="utf-8")
    kb = load_kb("element_rating")

    training_data = read_teachers([nbi, elements], kb).training_data
    said = zip(*training_data.opinions[:2], training_data.opinions.score, strict=True)
    assert {
        (training_data.cases[case], training_data.goals[goal]): score for case, goal, score in said
    } == {
        ("both", "deck"): 60,
        ("both", "superstructure"): 70,
        ("steel", "deck"): 50,
    }
    assert training_data.findings["deck_cs2"].low.tolist() == [20, 20]
    with pytest.raises(InputError, match="name both"):
        read_teachers([elements], kb)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("case,width,cracking\nA,1,120\n", "120 は0〜100の範囲外です"),
        ("case,width\nA,1\n", "の列がありません"),
        ("case,width,cracking\nA,,50\n", "学習に使える評点がありません"),
    ],
)
def test_a_refusal_comes_in_japanese(read, text, words):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert words in refusal.value.describe("ja")
