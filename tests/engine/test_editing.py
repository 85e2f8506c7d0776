import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spansage.engine.errors import InputError
from spansage.engine.language.editing import edit_sources, flow, set_values
from spansage.engine.reading.yaml_reader import parse_yaml
from support.small_kb import SMALL_KB, small_kb


@pytest.mark.parametrize(
    ("text", "changes", "edited"),
    [
        ("a: 1  # why\nb: 2.50\n", {("a",): 3.0, ("b",): 2.5}, "a: 3  # why\nb: 2.50\n"),
        ("{名: 𠮷田, b: [1, 2]}", {("b", 1): np.float64(0.5)}, "{名: 𠮷田, b: [1, 0.5]}"),
        ("a: {b: 1}\n", {("a", "c"): "x, y"}, 'a: {b: 1, c: "x, y"}\n'),
        ("a: {\n  b: 1  # why\n}\n", {("a", "c"): 2}, "a: {\n  b: 1, c: 2  # why\n}\n"),
        ("- a: 1  # why\n# next\n- a: 2", {(0, "b"): 2}, "- a: 1  # why\n  b: 2\n# next\n- a: 2"),
        ("a: >-\n  long\n  text\nb: 1\n", {("a",): "short"}, "a: short\nb: 1\n"),
        ("a:\nb: 1\n", {("a",): 1}, "a: 1\nb: 1\n"),
        ("a: &x {p: 1}\nb: *x\n", {("b", "p"): 2}, "a: &x {p: 1}\nb: {p: 2}\n"),
        ("a: &x {p: 1}\nb: *x\n", {("a", "p"): 2}, "a: &x {p: 2}\nb: {p: 1}\n"),
        ("a: &x [1]\nb: *x\n", {("a", 0): 2, ("b", 0): 2}, "a: &x [2]\nb: *x\n"),
        ("a: &x 1\nb: *x\n", {("a",): 2}, "a: &x 2\nb: 1\n"),
    ],
)
def test_only_the_changed_value_is_rewritten(text, changes, edited):
    assert set_values(text, changes) == edited


def test_a_change_goes_to_the_file_that_holds_the_entry():
    more = "facts:\n  depth: {range: [0, 9], terms: {deep: [[1, 0], [2, 1]]}}\n"
    sources = edit_sources(
        small_kb(more=more), {("facts", "depth", "terms", "deep", "points", 1, 0): 3}
    )
    assert sources == {"kb.yaml": SMALL_KB, "more.yaml": more.replace("[2, 1]", "[3, 1]")}


def test_a_route_that_leads_nowhere_is_refused():
    with pytest.raises(InputError, match=r'f:1: there is no "a\.b\.c"'):
        set_values("a: {x: 1}", {("a", "b", "c"): 1}, "f")


_WORDS = st.sampled_from(
    ["no", "true", "Null", "1956", "1e3", "a: b", "#", "ひび", "", "a\nb", '"']
)
_LEAVES = _WORDS | st.floats(allow_nan=False, allow_infinity=False) | st.none()


@given(st.recursive(_LEAVES, lambda inner: st.lists(inner) | st.dictionaries(_WORDS, inner)))
def test_what_is_written_is_read_back(value):
    assert parse_yaml(f"a: {flow(value)}", "f") == {"a": value}
