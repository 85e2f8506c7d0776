"""Refusals come out in Japanese, and name facts and choices by their labels."""

import re
from typing import Literal

import pytest
from pydantic import BaseModel, Field, ValidationError

from spansage.engine.errors import InputError
from spansage.engine.language.loader import load_sources
from spansage.engine.reading.answers import parse_answers
from spansage.engine.reading.models import validation_text
from spansage.engine.reading.yaml_reader import parse_yaml

RULES = """
format: 1
id: demo
facts:
  width: {label: {en: Width, ja: ひびわれ幅}, unit: mm, range: [0, 10]}
  leak:
    label: {en: Leak, ja: 漏水}
    choices: {dry: {en: Dry, ja: なし}, wet: {en: Wet, ja: あり}}
"""


def refusal(action, *arguments):
    with pytest.raises(InputError) as caught:
        action(*arguments)
    return caught.value.faults[0].text


def test_an_answer_is_named_by_id_in_english_and_by_label_in_japanese():
    text = refusal(parse_answers, load_sources({"kb.yaml": RULES}).facts, {"width": "abc"})
    assert text.en == 'width: "abc" is not a number in mm'
    assert text.ja == '「ひびわれ幅」（width）："abc" は数値として読めません（単位：mm）'


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"leak": "x"}, "選択肢：なし、あり"),
        ({"width": 11}, "範囲（0〜10 mm）の外"),
        ({"width": "3 kg"}, "mm に換算できません"),
        ({"width": "{0}"}, '"{0}" は数値として読めません'),
        ({"widht": 1}, '"width" の誤りではありませんか'),
    ],
)
def test_a_bad_answer_is_explained_in_japanese(given, words):
    assert words in refusal(parse_answers, load_sources({"kb.yaml": RULES}).facts, given).ja


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("rules: [{id: r, if: {width: abc}, then: {advise: x}}]", "「ひびわれ幅」（width）"),
        ("rules: [{id: r, if: {width: 1}, then: {set: {leak: x}}}]", "「漏水」（leak）"),
        ("rules: [{id: r, if: {width: 1}}]", '"then" がありません'),
        ("goals: {g: {from: {h: {}}}}", '評価項目 "h" は定義されていません'),
        ("goals: {g: {combine: best}}", "'dempster', 'worst' のいずれか"),
    ],
)
def test_a_fault_in_the_rules_is_explained_in_japanese(line, words):
    assert words in refusal(load_sources, {"kb.yaml": RULES + line}).ja


@pytest.mark.parametrize("source", ["a: b: c", "a: [1", 'a: "x', "a:\n\t- 1", "a: @", "a: \x01"])
def test_broken_yaml_is_explained_without_english(source):
    assert not re.search("[a-z]{3}", refusal(parse_yaml, source, "a.yaml").ja)


def test_the_messages_of_pydantic_are_translated_by_their_type():
    class Entry(BaseModel):
        depth: float = Field(gt=0)
        count: int
        kind: Literal["a", "b"]
        raw: bytes

    with pytest.raises(ValidationError) as caught:
        Entry(depth=0, count="x", kind="c", raw=1)
    assert [validation_text(detail).ja for detail in caught.value.errors()] == [
        "0 より大きい値にしてください",
        "整数で入力してください",
        "'a', 'b' のいずれかを指定してください",
        "値の形式が正しくありません",
    ]
