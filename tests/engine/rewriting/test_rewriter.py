import random
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spansage.engine.errors import InputError
from spansage.engine.language.editing import add_entry, move_entry, remove_entry, set_values
from spansage.engine.reading.yaml_reader import parse_yaml
from spansage.engine.rewriting.alignment import plain, same
from spansage.engine.rewriting.rewriter import rewrite

RULES = """\
# The head of the file.
rules:
  # About a.
  - id: a  # first
    if: {x: 1}

  # About b.
  - id: b
    if: {x: 2}  # second
"""


def test_an_entry_moves_with_its_comments():
    head, rest = RULES.split("rules:\n")
    a, b = rest.split("\n\n")
    assert move_entry(RULES, ("rules", 0), 1) == f"{head}rules:\n{b}\n{a}\n"


def test_a_removed_entry_takes_only_the_comments_on_its_own_lines():
    assert remove_entry(RULES, ("rules", 0)) == RULES.replace(
        "  - id: a  # first\n    if: {x: 1}\n", ""
    )


def test_a_new_entry_is_laid_out_like_its_neighbours():
    rule = {"id": "c", "if": {"any": [{"x": 3}, {"y": "no"}]}, "because": {"en": "So, it is."}}
    assert add_entry(RULES, ("rules", 2), rule) == RULES + (
        "\n  - id: c\n    if:\n      any:\n        - {x: 3}\n        - {y: no}\n"
        '    because: {en: "So, it is."}\n'
    )


def test_a_text_that_outgrows_its_line_is_folded():
    edited = set_values("a:\n  b: {en: Short}  # why\n", {("a", "b", "en"): "word " * 29 + "end"})
    assert edited.startswith("a:\n  b:  # why\n    en: >-\n      word word")
    assert max(map(len, edited.splitlines())) <= 100


def test_an_alias_is_written_out_when_its_anchor_is_removed():
    assert remove_entry("a: &x [1]\nb: *x\n", ("a",)) == "b: [1]\n"


def test_a_key_is_not_added_twice():
    with pytest.raises(InputError, match="there already"):
        add_entry("a: 1", ("a",), 2)


AWKWARD = """\
%YAML 1.2
---
# c1
a:   # c2
- 1  # c3
-
  # c4 - with a dash
  k: v
- - x
  - "y # not one"
b: &base
  # c5
  p: [1,  # c6
      2]
  q: >-  # c7
    folded # not one
    text
  r:
c: *base
d: {e: &n 5, f: *n, g: {}}  # c8
# c9
"""
_WORDS = st.sampled_from(
    [
        *("no", "true", "1956", "1e3", "a: b", "#", "a #b", "ひび　割れ", "", "a\nb", '"', "- x"),
        *("0.4 mm", "<crack>_width", "a, b", "Is it?", "x\u2028y", "long words " * 14 + "end"),
        *("*a", " a"),
    ]
)
_LEAVES = _WORDS | st.integers(-9, 9) | st.floats(-1e20, 1e20) | st.none() | st.booleans()
_KEYS = _WORDS.filter(lambda word: len(word) < 20)
_VALUES = st.recursive(
    _LEAVES, lambda inner: st.lists(inner) | st.dictionaries(_KEYS, inner), max_leaves=6
)


def collections(value):
    if isinstance(value, dict | list):
        yield value
        for item in value.values() if isinstance(value, dict) else value:
            yield from collections(item)


@settings(max_examples=80, derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.integers(0, 10**6), _KEYS, _VALUES), min_size=1, max_size=5))
def test_any_sequence_of_edits_gives_the_wanted_data_and_keeps_the_comments(edits):
    text, has_removed = AWKWARD, False
    for seed, key, value in edits:
        chance, wanted = random.Random(seed), plain(parse_yaml(text, "f"))
        target = chance.choice(list(collections(wanted)))
        keys = list(target) if isinstance(target, dict) else list(range(len(target)))
        action = chance.choice(["set", "add", "remove", "move"]) if keys else "add"
        if action == "add" and isinstance(target, list):
            target.insert(chance.randint(0, len(target)), value)
        elif action in ("add", "set"):
            at = key if action == "add" else chance.choice(keys)
            has_removed |= at in keys and isinstance(target[at], dict | list) and bool(target[at])
            target[at] = value
        else:
            taken = target.pop(at := chance.choice(keys))
            has_removed |= action == "remove"
            if action == "move":
                target.append(taken) if isinstance(target, list) else target.update({at: taken})
        text = rewrite(text, wanted)
        assert same(parse_yaml(text, "f"), wanted)
    kept = re.findall(r"# c(\d)", text)
    assert len(kept) == len(set(kept))
    assert set(kept) >= set("19" if has_removed else "123456789")
