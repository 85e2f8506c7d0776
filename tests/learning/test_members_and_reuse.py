import numpy as np
import pytest

from spansage.engine.checks.checking import check, has_errors
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.findings import Findings
from spansage.engine.reading.answers import parse_answers
from spansage.learning.members import goal_states, settled_findings
from spansage.learning.neuro.synthetic_cases import synthetic_cases
from spansage.learning.rules.fitting import fit_rules
from spansage.learning.rules.moves import parameter_changes
from spansage.learning.rules.rewriting import rewritten
from support import learning
from support.member_kb import member_kb
from support.small_kb import small_kb

SLIGHT_ROT = {"member": "beam", "rot": "c"}
BAD_ROT = {"member": "beam", "rot": "e", "extent": "wide"}


def taught(kb, *cases, goal="condition"):
    """Each case is its facts and the score that eight experts give."""
    answers = [parse_answers(kb.facts, facts, lone_member=True) for facts, _ in cases]
    findings = settled_findings(evaluate(kb, Findings.from_answers(answers)))
    scores = np.tile(np.array([[score] for _, score in cases], float), (8, 1, 1))
    fit = fit_rules(kb, learning.training_data_of(findings, [goal], scores))
    return fit, rewritten(kb, fit, "s.csv")


def peaks(kb, table, goal="condition"):
    return [rule.then.peak for rule in kb.goals[goal].tables[table].rules]


def changed_lines(old, new):
    lines = (kb.sources["kb.yaml"].splitlines() for kb in (old, new))
    return {number: b for number, (a, b) in enumerate(zip(*lines, strict=True), 1) if a != b}


def test_a_number_written_once_is_fitted_once_from_all_its_tables():
    kb = member_kb()
    fit, new = taught(kb, (SLIGHT_ROT, 46), ({"member": "post", "tilt": "c"}, 50))
    assert 46 < peaks(new, 0)[1] == peaks(new, 1)[1] < 54
    (line,) = changed_lines(kb, new).values()
    assert "{<harm>: c}" in line
    assert line.endswith("# learned from s.csv (2.0 cases); was peak 60")
    (move,) = parameter_changes(kb, fit)
    assert (move.rule, move.cases) == (2, 2)


def test_a_parameter_of_an_entry_is_written_at_that_entry():
    kb = member_kb()
    fit, new = taught(kb, (BAD_ROT, 34))
    ((number, line),) = changed_lines(kb, new).items()
    assert line.lstrip().startswith("rot:")
    assert line.endswith("was rot.worst 20")
    assert (peaks(new, 0)[3] > 26, peaks(new, 1)[3]) == (True, 10)
    assert [move.place for move in parameter_changes(kb, fit)] == [f"kb.yaml:{number}"]


def test_a_shared_number_stays_in_order_in_a_table_that_nobody_scored():
    kb = member_kb("worst: 10", "worst: 38")
    _, new = taught(kb, ({"member": "beam", "rot": "e", "extent": "local"}, 22))
    assert peaks(new, 0)[2] < 38
    assert all(peaks(new, table) == sorted(peaks(new, table), reverse=True) for table in (0, 1))
    assert not has_errors(check(new))


def test_a_parameter_that_a_crisp_rule_takes_stays_and_holds_its_neighbours():
    rule = (
        "  - {id: <harm>_low, if: {condition: {weakest_below: <harm.worst>}}, then: {advise: Go.}}"
    )
    kb = member_kb("  - {id: failing", f"{rule}\n  - {{id: failing")
    _, new = taught(kb, (BAD_ROT, 2), *[(BAD_ROT | {"extent": "local"}, 5)] * 3)
    assert peaks(new, 0)[2:] == [20, 20]


def test_tables_that_take_over_from_each_other_keep_their_order():
    wet = """\
        rules:
          - {if: {extent: few}, then: {peak: 70, below: 20, above: 20}}
          - {if: {extent: many}, then: {peak: 50, below: 20, above: 20}}
"""
    dry = wet.replace("70", "74").replace("50", "54")
    tables = f"      - id: dry\n        if: {{leaking: no}}\n{dry}"
    tables += f"      - id: wet\n        if: {{leaking: yes}}\n{wet}"
    kb = small_kb(("  durability:\n", f"  damp:\n    tables:\n{tables}  durability:\n"))
    _, new = taught(kb, *[({"extent": "many", "leaking": "yes"}, 68)] * 3, goal="damp")
    assert peaks(new, 0, "damp")[1] >= peaks(new, 1, "damp")[1] > 56


def test_a_goal_of_the_bridge_teaches_through_its_worst_member():
    kb = member_kb()
    bridge = {"B1.member": "beam", "B1.rot": "c", "P1.member": "post", "P1.rot": "a"}
    _, new = taught(kb, (bridge, 45), goal="whole")
    assert peaks(new, 0)[0] == 95
    assert peaks(new, 0)[1] < 54
    record = evaluate(new, Findings.from_answers([parse_answers(kb.facts, bridge)]))
    states = goal_states(new, settled_findings(record), ["whole"])
    assert states["whole"].score == pytest.approx(record.goals["whole"].score)


def test_synthetic_members_have_only_their_own_facts_and_reach_every_goal():
    kb = member_kb()
    cases = synthetic_cases(kb, 300, np.random.default_rng(0))
    assert not cases["tilt"].known[cases["member"].low == 0].any()
    assert min(state.known.sum() for state in goal_states(kb, cases, kb.goals).values()) > 50
