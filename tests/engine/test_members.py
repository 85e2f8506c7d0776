import pickle

import numpy as np
import pytest

from spansage import InputError, diagnose
from spansage.cases import case_of, diagnose_member
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.findings import Findings
from support.member_kb import member_kb

KB = member_kb()


def member(kind, name, bay=None, **facts):
    return {"type": kind, "id": name, "bay": bay, "facts": facts or {"sound": "yes"}}


def frame(*members, **facts):
    return diagnose({"bays": 1, **facts, "members": list(members)}, KB)


SOUND = [member("beam", "B1", 1), member("beam", "B2", 2), member("post", "P1")]
ROTTEN = member("beam", "B3", 2, rot="e", extent="wide")


def test_a_case_of_sound_members_has_the_mildest_class():
    result = frame(*SOUND, bays=2)
    assert (result.verdict.class_, result.governing_member) == ("good", None)
    assert [m.class_ for m in result.members] == ["good"] * 3
    assert result.summaries["dangers"].values["falling"].value == "no"


def test_the_worst_member_governs_and_is_named_everywhere():
    result = frame(*SOUND, ROTTEN, bays=2)
    assert (result.verdict.class_, result.verdict.complete) == ("bad", True)
    assert result.governing_member == result.goals["condition"].member == "B3"
    reason = result.verdict.reasons[0]
    assert (reason.rule, reason.member, reason.facts) == ("failing", "B3", ["B3.rot", "B3.extent"])
    assert result.facts["B3.rot"].label["ja"] == "B3：腐朽の程度"
    assert [(g.value, g.class_) for g in result.groups["bay"]] == [(1, "good"), (2, "bad")]
    falling = result.summaries["dangers"].values["falling"]
    assert (falling.value, falling.members, falling.reasons[0].rule) == ("yes", ["B3"], "may_fall")
    assert [(rule.member, str(rule.text)) for rule in result.advice] == [("B3", "Fence it.")]
    assert result.goals["whole"].score == pytest.approx(result.goals["condition"].score, abs=2)


@pytest.mark.parametrize(
    ("members", "missing"),
    [
        ([], "Beams (0 of 2 recorded)"),
        (SOUND[:2], "Posts (0 of 1 recorded)"),
        ([SOUND[0], member("beam", "B2", 1), SOUND[2]], "Beams (1 of 2 recorded)"),
        ([*SOUND[:2], member("post", "P1", rot="a")], "P1: Damage"),
    ],
)
def test_a_member_that_is_absent_or_unseen_withholds_the_mildest_class(members, missing):
    result = frame(*members, bays=2)
    assert (result.verdict.class_, str(result.verdict.missing[0].label)) == (None, missing)
    assert result.summaries["dangers"].values["falling"].value is None


def test_a_group_is_not_called_sound_while_the_case_lacks_a_member():
    assert [group.class_ for group in frame(*SOUND[:2], bays=2).groups["bay"]] == [None, None]


def test_a_contradiction_names_its_member():
    verdict = frame(member("beam", "B1", sound="yes", rot="c")).verdict
    assert (verdict.class_, verdict.complete) == ("fair", False)
    assert [str(doubt.text) for doubt in verdict.doubts] == ["B1: Not sound."]


def test_a_rule_on_the_case_alone_raises_no_member():
    result = frame(SOUND[0], bays=40)
    assert (result.verdict.class_, result.members[0].class_) == ("fair", "good")
    assert result.governing_member is None


def test_a_table_is_silent_where_its_condition_fails():
    result = frame(member("post", "P1", rot="c", extent="wide"))
    assert [source.id for source in result.goals["condition"].sources] == ["rot"]


def test_causes_combine_by_dempsters_rule_and_count_each_rule_once():
    rotten = [member("beam", name, rot="c") for name in ("B1", "B2")]
    (wet,), (dry,) = frame(*rotten, dry="no").causes, frame(*rotten, dry="yes").causes
    assert (wet.support, wet.likely) == (pytest.approx(1 - 0.5 * 0.4), True)
    assert (dry.support, dry.against, dry.likely) == (
        pytest.approx(1 / 3),
        pytest.approx(1 / 3),
        False,
    )
    assert [rule.member for rule in dry.reasons_for] == ["B1", "B2"]


def test_used_goals_wait_for_a_used_fact_and_used_rules_raise_the_member():
    assert "beam_wear" not in frame(SOUND[0], traffic="heavy").goals
    result = frame(member("beam", "B1", sound="yes", width=2), traffic="heavy")
    assert result.goals["beam_wear"].weakest_link == 60
    assert (result.verdict.class_, result.verdict.reasons[0].place) == ("bad", "detail/kb.yaml:19")


def test_one_member_can_be_explained_in_full():
    case = case_of(KB, {"bays": 2, "members": [*SOUND, ROTTEN]})
    result = diagnose_member(KB, case, "B3")
    assert (result.id, result.verdict.class_, result.top_goals) == ("B3", "bad", ["condition"])
    assert result.goals["condition"].sources[0].rules[0].peak == 20


@pytest.mark.parametrize("compiled", [False, True])
def test_many_cases_at_once_equal_each_alone_in_any_order(compiled):
    random = np.random.default_rng(1)

    def drawn(number):
        kind = random.choice(["beam", "post"])
        facts = {"rot": random.choice(["a", "a", "c", "e", None]), "extent": "wide"}
        return member(kind, f"M{number}", 1, **facts, **({"tilt": "a"} if kind == "post" else {}))

    cases = [[drawn(n) for n in range(random.integers(4))] for _ in range(25)]
    answers = [case_of(KB, {"bays": 1, "members": each[::-1]}).answers for each in cases]
    picked = np.array([*range(24, -1, -1), 3])
    record = evaluate(KB, Findings.from_answers(answers).take(picked), compiled=compiled)
    for row, position in enumerate(picked):
        alone = frame(*cases[position])
        assert [*KB.classes, None][record.verdict[row]] == alone.verdict.class_
        assert record.complete[row] == alone.verdict.complete
        assert record.goals["whole"].score[row] == pytest.approx(alone.goals["whole"].score)


@pytest.mark.parametrize(
    ("members", "facts", "message"),
    [
        ([member("roof", "R1")], {}, 'R1.member: "roof" is not a choice (known: beam, post)'),
        ([SOUND[0], SOUND[0]], {}, 'the member id "B1" is repeated'),
        ([member("beam", "B1", rot="d")], {}, 'B1.rot: "d" is not a choice (known: a, c, e)'),
        ([member("beam", "B1", tilt="e")], {}, "B1.tilt: a member of the type beam does not have"),
        ([member("beam", "B1", dry="no")], {}, "B1.dry: this is not a fact of a member"),
        ([member("beam", "B1", 1.5)], {}, "is not a whole number"),
        ([{"type": "beam"}], {}, "each member needs an id"),
        ([{"id": "B1"}], {}, "B1.member: the member needs its type"),
        ([], {"rot": "e"}, "rot: this is a fact of a member"),
        ("B1", {}, "members must be a list"),
    ],
)
def test_a_wrong_member_gets_one_clear_error(members, facts, message):
    with pytest.raises(InputError) as error:
        diagnose({**facts, "members": members}, KB)
    (fault,) = error.value.faults
    assert message in fault.message
    assert fault.text.ja


def test_a_case_file_names_its_rules_and_its_faults_keep_their_lines(tmp_path):
    for name, text in KB.sources.items():
        (tmp_path / "rules" / name).parent.mkdir(exist_ok=True, parents=True)
        (tmp_path / "rules" / name).write_text(text, "utf-8")
    case = (
        "kb: rules\nfacts: {bays: 1}\nmembers:\n  - type: beam\n    id: 1.10\n    facts: {rot: %s}"
    )
    (tmp_path / "case.yaml").write_text(case % "c", "utf-8")
    assert diagnose(tmp_path / "case.yaml").governing_member == "1.10"
    with pytest.raises(InputError, match=r"case\.yaml:4: this knowledge base has no members"):
        diagnose(tmp_path / "case.yaml", "rc_bridge")
    (tmp_path / "case.yaml").write_text(case % "x", "utf-8")
    with pytest.raises(InputError, match=r"case\.yaml:6: 1\.10\.rot"):
        diagnose(tmp_path / "case.yaml")


def test_the_rules_keep_their_conditions_in_another_process():
    copy = pickle.loads(pickle.dumps(KB))
    assert copy.condition_of(copy.goals["condition"].tables[0])
