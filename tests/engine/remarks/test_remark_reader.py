"""The reader, on remarks of our own. kb/road_bridge/remarks_examples.yaml holds more of them."""

import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spansage import load_kb
from spansage.engine.errors import InputError
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.remarks.examples import failed_examples
from spansage.engine.remarks.reader import MAX_REMARK_LENGTH, remark_reader
from spansage.engine.remarks.table import read_records
from spansage.engine.remarks.vocabulary import spellings

VERDICTS = [
    *("Ⅲ", "（Ⅱ）", "判定区分Ⅳ", "健全性Ⅰ", "早期措置段階である", "予防保全が望ましい"),
    *("補修が必要", "補修の必要はない", "経過観察とする", "緊急に措置を講ずべき状態である"),
    *("全面的な架け替えが必要である", "大規模な修繕が望ましい", "健全である", "対策は不要"),
    *("ひびわれ注入が望ましい", "剥落防止対策が必要である", "損傷の進行を監視する"),
]
MEMBERS = ["主桁", "横桁", "床版", "橋台", "橋脚", "支承", "高欄", "上部工", "下部工", "護岸"]
DAMAGE = ["ひびわれ", "鉄筋露出", "腐食", "遊離石灰", "洗掘", "うき", "欠損", "損傷", "破断"]


@pytest.fixture(scope="module")
def kb():
    return load_kb("road_bridge")


def found(kb, text):
    """What is found, without its place in the text."""
    return {each._replace(spans=()) for each in remark_reader(kb).read(text).findings}


def classes(kb, texts, **facts):
    table = read_records(kb, ({"remarks": text, **facts} for text in texts))
    return evaluate(kb, table.findings).verdict


@pytest.mark.parametrize("text", ["主桁にひびわれと裂傷が見られる。", "主桁に裂傷、漏水がある。"])
def test_an_unknown_word_in_a_list_of_damage_is_pointed_out(kb, text):
    reading = remark_reader(kb).read(text)
    assert len(reading.findings) == len(reading.not_understood) == 1


def test_a_denial_that_may_not_reach_the_whole_list_does_not_reassure(kb):
    read = remark_reader(kb).read
    assert not read("床版抜け落ち、漏水なし").is_read
    assert not read("今後、主桁の著しい腐食に対して補修が必要。").is_read
    assert read("床版に抜け落ちや漏水はない").is_read


def test_the_examples_of_the_vocabulary_are_read_as_written(kb):
    assert len(kb.remarks.examples) > 30
    assert [str(fault) for fault in failed_examples(kb)] == []


@pytest.mark.parametrize("verdict", VERDICTS)
def test_a_verdict_changes_no_finding(kb, verdict):
    assert found(kb, verdict) == set()
    for example in kb.remarks.examples:
        text, alone = example.text.rstrip("。"), found(kb, example.text)
        joined = (f"{text}。{verdict}。", f"{verdict}。{text}", f"{text}ため、{verdict}。")
        assert [each for each in joined if found(kb, each) != alone] == []


def test_a_class_beside_a_heading_changes_no_finding(kb):
    form = "主桁：{}（腐食）\n床版　{}\n剥離あり\n橋台{}：洗掘"
    alone = found(kb, form.format("", "", ""))
    assert {(f.member, f.fact) for f in alone} == {
        ("girder", "corrosion"),
        ("slab", "spalling"),
        ("abutment", "scour"),
    }
    assert found(kb, form.format("Ⅲ", "Ⅰ", "Ⅳ")) == alone


def test_a_finding_keeps_its_words_as_they_were_written(kb):
    text = "①　主　桁ノ下面に、著しいﾋﾋﾞﾜﾚ（Ｗ＝０．８㎜）あり"
    reading = remark_reader(kb).read(text)
    [finding] = reading.findings
    assert reading.words(finding) == ["主　桁", "著しい", "ﾋﾋﾞﾜﾚ", "０．８㎜"]
    assert (finding.fact, finding.grade, finding.size_mm) == ("cracking", "e", 0.8)


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_line_ends_a_sentence_unless_it_was_wrapped(kb, newline):
    wrapped = "上流側" * 13 + f"の橋脚に鉄筋{newline}露出がある。"
    assert {(f.member, f.fact) for f in found(kb, wrapped)} == {("pier", "spalling")}
    assert {f.fact for f in found(kb, f"橋脚に洗掘{newline}剥離なし")} == {"scour"}


@pytest.mark.parametrize(
    "sentence", ["橋脚が川側へ迫っている", "The pier is about to fall", "ゆさゆさしている"]
)
def test_a_sentence_that_is_not_understood_is_listed(kb, sentence):
    text = f"高欄に錆がある。{sentence}。早期措置が必要である。"
    reading = remark_reader(kb).read(text)
    assert [text[start:end] for start, end in reading.not_understood] == [sentence]


def test_what_is_not_mentioned_or_is_denied_stays_unknown(kb):
    table = read_records(
        kb, [{"remarks": "主桁にひびわれは見られない。主桁に剥離。橋台は損傷なし。"}]
    )
    [[row]] = table.rows
    assert "spalling" in row.values
    assert not {"cracking", "damage", "all_recorded", "extent"} & row.values.keys()
    facts = {"material": "rc", "form": "slab", "spans": 1}
    assert list(classes(kb, ["損傷なし", "健全である", "", None], **facts)) == [-1] * 4


def test_a_word_of_extent_does_not_spread_to_other_damage(kb):
    [rows] = read_records(kb, [{"remarks": "主桁の全面にひびわれ。主桁の一部に鉄筋露出。"}]).rows
    widespread = list(kb.facts["extent"].options).index("widespread")
    assert {"cracking", "spalling"} <= rows[0].values.keys()
    assert ["spalling" in row.values for row in rows if row.values["extent"] == widespread] == [
        False
    ]


def test_a_worse_word_or_a_further_finding_never_gives_a_milder_class(kb):
    draw, pairs = random.Random(0), []
    for _ in range(150):
        sentences = [
            [draw.choice(MEMBERS), "に", "", draw.choice(DAMAGE), "がある。"] for _ in "abc"
        ]
        before = "".join(map("".join, sentences))
        draw.choice(sentences)[2] = draw.choice(["著しい", "広範囲の", "大きな", "進行性のある"])
        pairs.append((before, "".join(map("".join, sentences))))
        pairs.append((before, f"{before}{draw.choice(MEMBERS)}に{draw.choice(DAMAGE)}がある。"))
    before, after = (classes(kb, texts, material="rc") for texts in zip(*pairs, strict=True))
    assert [pairs[n] for n in np.flatnonzero(after < before)] == []
    assert (after > before).sum() > 20


def test_reassuring_words_do_not_hide_a_grave_finding(kb):
    grave = "主桁が破断している"
    texts = [
        f"{grave}。損傷は軽微である。",
        f"損傷なし。{grave}。",
        f"{grave}が、通行に支障はない。",
        f"{grave}。主桁に破断は見られない。",
        f"{grave}ものの、進行するおそれはない。",
        f"【その他】\n{grave}。補修済。",
        f"今後の点検に備え確認したところ、{grave}。",
        "主桁に破断、床版に漏水はない。",
        "主桁の破断は未補修。",
        "主桁の破断は補修されておらず、放置されている。",
        "主桁の破断により落橋するおそれがある。",
        "主桁の破断は構造上問題ない。",
    ]
    assert [kb.classes[n] for n in classes(kb, texts, material="steel")] == ["IV"] * len(texts)


def test_a_remark_of_a_megabyte_is_refused_and_costs_only_its_own_row(kb):
    huge = "ひびわれ" * 2**18
    with pytest.raises(InputError, match=f"{MAX_REMARK_LENGTH:,}"):
        remark_reader(kb).read(huge)
    first, second = read_records(kb, [{"remarks": huge}, {"remarks": "橋脚に洗掘"}]).readings
    assert (first.error is not None, len(second.findings)) == (True, 1)


@pytest.mark.parametrize("text", ["錆は。" * 3000, "主桁・横桁・床版に" + "錆、" * 200])
def test_a_remark_with_hundreds_of_findings_is_refused(kb, text):
    with pytest.raises(InputError, match="more than 500"):
        remark_reader(kb).read(text)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(data=st.data())
def test_any_run_of_words_is_read_with_spans_inside_the_text(kb, data):
    words = [spellings(each[0])[0] for each in kb.remarks.grammar.values()]
    words += [*MEMBERS, *DAMAGE, *"（）、。【】：→\n\r ﾞ\0㎜", "著しい", "一部", "3mm", "鉄筋"]
    text = "".join(data.draw(st.lists(st.sampled_from(words) | st.text(max_size=2), max_size=25)))
    reading = remark_reader(kb).read(text)
    spans = [*reading.not_understood, *(s for each in reading.mentions for s in each.spans)]
    assert all(0 <= start < end <= len(text) for start, end in spans)
