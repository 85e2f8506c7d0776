"""A small knowledge base with members, causes and repetition, and one that uses another."""

from spansage.engine.language.loader import load_sources
from support.small_kb import small_text

MEMBER_RULES = """\
format: 2
id: whole
members:
  types: {beam: {code: B}, slab: {code: S}, footing: {code: F}}
  group_by: span
verdict:
  classes: {good: {}, fair: {}, poor: {}}
  needs:
    - {label: Beams, members: beam, at_least: spans, different: span}
    - {label: Damage, any_of: [[crack, rust, scour]], if: {coastal: {known: yes}}}
for_each:
  defect:
    crack: {of: [beam, slab], worst: 20}
    rust: {of: beam, worst: 30}
facts:
  spans: {ask: Spans, type: whole_number, range: [1, 9]}
  coastal: {ask: Coastal, type: yes_no}
  rust_seen: {type: yes_no}
  span: {ask: Span, of: all, type: whole_number, range: [1, 9]}
  scour: {ask: Scour, of: footing, choices: [a, c, e]}
  falling: {of: [beam, slab], type: yes_no}
  <defect>: {ask: Grade, of: <defect.of>, choices: [a, c, e]}
causes:
  salt: {label: Salt, remedy: Remove the chloride.}
summaries:
  dangers: {label: Dangers, facts: falling}
goals:
  <defect>_state:
    of: <defect.of>
    tables:
      - id: grade
        if: {<defect>: {above: a}}
        rules:
          - {if: {<defect>: c}, then: {peak: 60, below: 20, above: 20}}
          - {if: {<defect>: e}, then: {peak: <defect.worst>, below: 20, above: 20}}
  state:
    of: [beam, slab]
    combine: worst
    from: {<defect>_state: {}}
rules:
  - {id: worn, if: {state: {weakest_below: 65}}, then: {verdict: fair}}
  - {id: weak, if: {state: {weakest_below: 35}}, then: {verdict: poor}}
  - {id: undermined, if: {scour: e}, then: {verdict: poor, advise: Fill the hole.}}
  - {id: loose, if: {crack: e}, then: {set: {falling: yes}}}
  - {id: rusty, if: {rust: {above: a}}, then: {set: {rust_seen: yes}}}
  - {id: sea_rust, if: {rust_seen: yes, coastal: yes}, then: {supports: {salt: 0.6}}}
"""
USER_RULES = """\
format: 2
id: user
members: {types: {beam: {code: B}, slab: {code: S}}}
use:
  - kb: small
    of: {extent: beam, width: beam, leaking: beam, cracking: beam, durability: beam}
facts:
  hole: {ask: Hole, of: slab, type: yes_no}
rules:
  - {id: holed, if: {hole: yes}, then: {verdict: poor}}
"""


def member_text(*edits):
    """The rules with each (old, new) replacement made once."""
    text = MEMBER_RULES
    for old, new in edits:
        assert old in text
        text = text.replace(old, new, 1)
    return text


def member_rules(*edits, more=""):
    return load_sources({"kb.yaml": member_text(*edits) + more})


def user_sources(*edits, more=""):
    """`USER_RULES` and more, over the small rules with the edits."""
    return {"kb.yaml": USER_RULES + more, "small/kb.yaml": small_text(*edits)}


def member_folder(folder, *edits):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "kb.yaml").write_text(member_text(*edits), encoding="utf-8", newline="\n")
    return folder
