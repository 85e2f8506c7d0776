"""Consultations of a whole bridge, member by member."""

import io
import json
import random
import sys

import pytest

from spansage import diagnose
from spansage.consultation.consultation import Consultation
from spansage.consultation.exports import case_file
from spansage.engine.consultation.answers import known, replies_to_findings
from spansage.engine.consultation.proposals import with_needed_members
from spansage.engine.consultation.state import Progress, evaluate_consultations
from spansage.engine.errors import InputError
from spansage.engine.explanation.unknowns import trial_values
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.needs import is_open
from spansage.engine.reading.answers import Answer, parse_answers
from spansage.library import load_kb
from spansage.solvers.fact_providers import fact_solvers
from spansage.storage.database import Database
from spansage.storage.records.attachments import attach
from spansage.storage.records.bridges import find_or_add_span
from spansage.storage.records.studies import StudyResult
from support import shared
from support.consultations import SLAB_BRIDGE, SLAB_MEMBERS, finish


@pytest.fixture(scope="module")
def kb():
    return load_kb("road_bridge")


@pytest.fixture
def start(kb, tmp_path):
    with Database(tmp_path / "test.db") as database:
        span = find_or_add_span(database, "Kita", "1")
        yield lambda facts=SLAB_BRIDGE, kb=kb: Consultation.start(database, span, kb, facts)


def sound(*but):
    return {f"{member}.damage": "no" for member in SLAB_MEMBERS if member not in but}


def listed(answers):
    types = {f"{member}.member": member_type for member, member_type in SLAB_MEMBERS.items()}
    return SLAB_BRIDGE | types | answers


@pytest.fixture
def scoured(start):
    consultation = start(listed(sound("Ff02"))).answer("Ff02.damage", "yes")
    consultation = consultation.tick("Ff02", ["scour"]).answer("Ff02.scour", "e")
    return consultation.answer("Ff02.extent", "partial")


def verdict(consultation):
    return consultation.state().verdict.class_, consultation.state().verdict.complete


def test_a_sound_bridge_costs_its_own_questions_and_one_for_each_member(start):
    asked = []

    def answer_to(name):
        asked.append(name)
        return (SLAB_BRIDGE | sound()).get(name)

    assert verdict(finish(start({}), answer_to)) == ("I", True)
    first = asked.index("Ds01.damage")
    assert [name for name in asked[:first] if name in SLAB_BRIDGE or "." in name] == [*SLAB_BRIDGE]
    assert asked[first : first + len(SLAB_MEMBERS)] == [*sound()]


@pytest.mark.parametrize("last", [{}, {"Pm01.damage": None}])
def test_a_member_that_was_not_inspected_is_not_sound(start, last):
    consultation = start(listed(sound("Pm01") | last))
    assert verdict(consultation) == (None, False)
    assert not consultation.state().settled
    assert consultation.state().members["Ds01"].verdict.class_ == "I"


def test_members_are_proposed_again_but_those_with_answers_or_notes_stay(start):
    consultation = start().answer("spans", 3).answer("form", "girder")
    assert list(consultation.members)[:10] == [
        *("Mg01", "Mg02", "Mg03", "Ds01", "Ds02", "Ds03", "A1", "A2", "P1", "P2")
    ]
    assert consultation.record.answers["Mg03.span"] == 3
    attach(consultation.database, consultation.record.id, "P1.member", "Leaning?", None, "")
    consultation = consultation.answer("Mg02.damage", "yes").add_member("cross_beam")
    consultation = consultation.answer("spans", 1).answer("form", "slab")
    assert set(consultation.members) == {*SLAB_MEMBERS, "Mg02", "P1", "Cr01"}


def test_a_removed_member_stays_removed_and_is_named_as_lacking(start):
    consultation = start(listed(sound())).remove_member("A2").answer("year_built", 1970)
    assert verdict(consultation) == (None, False)
    assert [text.en for text in consultation.state().lacking] == ["Both abutments"]
    assert consultation.with_needed_members().state().question.fact == "A2.damage"


def test_the_checklist_grades_the_rest_a_and_back_undoes_it_whole(start):
    damaged = start().answer("Ds01.damage", "yes")
    items = damaged.state().question.checklist
    assert {"Ds01.cracking", "Ds01.spalling"} < set(items)
    assert "Ds01.corrosion" not in items  # it is concrete
    for present, said in (([], "at least one"), (["scour"], "unknown item")):
        with pytest.raises(InputError, match=said):
            damaged.tick("Ds01", present)
    ticked = damaged.tick("Ds01", ["spalling", "leakage"])
    assert [ticked.record.answers.get(name) for name in items].count("a") == len(items) - 2
    question = ticked.state().question
    assert (question.fact, question.checklist) == ("Ds01.spalling", ())
    assert ticked.back().record.answers == damaged.record.answers


def test_a_ticked_damage_of_unknown_grade_stays_unknown(start):
    consultation = start().answer("Ds01.damage", "yes").tick("Ds01", ["spalling", "leakage"])
    given = {"Ds01.spalling": None, "Ds01.leakage": "c", "Ds01.extent": "local"} | sound("Ds01")
    consultation = finish(consultation, lambda n: given.get(n, "yes" if "all_" in n else None))
    assert "Ds01.spalling" not in consultation.state().facts
    assert not consultation.state().verdict.complete


def test_the_bridges_questions_that_damage_opens_come_after_the_members(start):
    consultation = start().answer("Ds01.damage", "yes").tick("Ds01", ["delamination"])
    given, asked = {"Ds01.delamination": "e"} | sound("Ds01"), []
    finish(consultation, lambda name: asked.append(name) or given.get(name))
    late = asked[asked.index("Pm01.damage") + 1 :]
    assert {"beneath", "environment"} <= set(late)  # for a danger, and for a cause
    assert all("." in name for name in asked[: -len(late)])
    assert late.index("beneath") < late.index("A1.support_construction")  # for a rating only


def test_changing_an_answer_withdraws_only_what_followed_in_that_member(scoured):
    changed = scoured.answer("Ff02.damage", "no")
    assert {"Ff02.scour", "Ff02.extent"} <= set(changed.withdrawn_since(scoured))
    assert all(name.startswith("Ff02.") for name in changed.withdrawn_since(scoured))
    assert verdict(changed) == ("I", True)


@pytest.mark.parametrize(
    "edit", [lambda c: c.remove_member("Ff02"), lambda c: c.answer("Ff02.scour", "c")]
)
def test_an_edit_that_eases_a_member_keeps_the_earlier_state(scoured, edit):
    finished = finish(scoured, lambda name: None)
    assert verdict(finished) == ("III", True)
    assert [s.answers["Ff02.scour"] for s in edit(finished).record.earlier_states] == ["e"]


def test_the_case_file_gives_the_same_result(scoured, tmp_path):
    consultation = scoured.add_member("cross_beam", 'no. 1: "東"', {"span": 1})
    (path := tmp_path / "case.yaml").write_text(case_file(consultation), encoding="utf-8")
    assert diagnose(path).to_dict() == consultation.diagnosis().to_dict()


def test_a_members_study_goes_into_the_case_file_under_that_member(start, tmp_path):
    consultation = start(listed(sound()) | {"Ds02.member": "slab", "Ds02.damage": "no"})
    study = StudyResult("safety.yaml", "safety", facts={"safety_index": 1.5}, member="Ds02")
    (path := tmp_path / "case.yaml").write_text(
        case_file(consultation.with_studies((study,))), encoding="utf-8"
    )
    assert [each.id for each in diagnose(path).members if each.class_ != "I"] == ["Ds02"]


def test_the_class_is_settled_only_when_no_member_could_raise_it(start):
    scour = {"Ff02.damage": "yes", "Ff02.scour": "e", "Ff02.extent": "partial"}
    scour |= {"Ff02.all_recorded": "yes", "Ff02.growing": "no"}
    state = (consultation := start(listed(sound("Ff02", "A1") | scour))).state()
    assert (state.verdict.class_, state.settled) == ("III", False)
    assert consultation.answer("A1.damage", "no").state().verdict.complete
    worst = {"Ff02.extent": "widespread", "Ff02.growing": "yes", "Ff02.movement": "e"}
    state = start(listed(scour | worst)).state()
    assert (state.verdict.class_, state.settled, bool(state.question)) == ("IV", True, True)


def test_a_rerun_keeps_members_or_names_their_findings(scoured, kb):
    assert scoured.rerun(kb).record.answers == scoured.record.answers
    assert scoured.rerun(load_kb("rc_bridge")).left_behind()["Ff02.scour"] == "e"


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda c: c.answer("X9.damage", "no"), "no member"),
        (lambda c: c.answer("damage", "no"), "fact of a member"),
        (lambda c: c.answer("Ra01.scour", "e"), "does not have"),
        (lambda c: c.answer("A1.member", "pier"), "already"),
        (lambda c: c.withdraw("A1.member"), "remove the member"),
        (lambda c: c.add_member("tower"), "not a choice"),
        (lambda c: c.add_member(None), "type"),
        (lambda c: c.add_member("pier", None, {"span": 1.5}), "whole number"),
        (lambda c: c.tick("A1", ["cracking"]), "no checklist"),
    ],
)
def test_bad_input_is_refused(start, change, said):
    with pytest.raises(InputError, match=said):
        change(start())


def random_answer(kb, rng, name):
    if rng.random() < 0.08:
        return None
    values = trial_values(kb.facts[name])
    value = values[0] if rng.random() < 0.6 else rng.choice(values)
    return Answer(value, value)


def test_settled_is_never_too_soon_and_what_is_not_asked_does_not_matter(kb):
    rng, solvers = random.Random(15), fact_solvers(kb)
    bridge = parse_answers(kb.facts, SLAB_BRIDGE | {"form": "culvert"})
    going = [(dict(with_needed_members(kb, bridge, solvers)), set()) for _ in range(6)]
    done = []
    while going:
        states = evaluate_consultations(kb, [Progress(given) for given, _ in going], solvers)
        for (given, settled), state in zip(going, states, strict=True):
            settled |= {state.verdict.class_} if state.settled else set()
            if state.question:
                given[state.question.fact] = random_answer(kb, rng, state.question.fact)
            else:
                assert settled <= {state.verdict.class_}
                done.append((given, state))
        going = [each for each, state in zip(going, states, strict=True) if state.question]

    # Answer the open questions that were left out: no class, score, danger or cause may move.
    for given, state in done:
        record = evaluate(kb, replies_to_findings([given]), solvers=solvers)
        rows = [("", record.memory, 0)]
        rows += [
            (f"{m}.", record.members.record.memory, n) for n, m in enumerate(record.members.ids)
        ]
        left_out = [
            prefix + name
            for prefix, memory, row in rows
            for name, fact in kb.facts.items()
            if fact.ask and not fact.optional and bool(prefix) == bool(fact.of)
            if is_open(memory, name)[row] and prefix + name not in {*given, *state.facts}
        ]
        cases = [known(given)] + [
            known(given) | {name: Answer(value, value)}
            for name in left_out
            for value in trial_values(kb.facts[name])[:: len(trial_values(kb.facts[name])) - 1]
        ]
        tried = evaluate(kb, replies_to_findings(cases), solvers=solvers)
        outputs = [tried.verdict, *(support for support, _ in tried.support.values())]
        outputs += [goal.score for goal in tried.goals.values()]
        outputs += [tried.memory.findings[n].low for s in kb.summaries.values() for n in s.facts]
        for output in outputs:
            assert output == pytest.approx([output[0]] * len(cases), nan_ok=True), left_out


@pytest.fixture
def consult(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(lines, *arguments):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("\n".join(lines).encode())))
        return cli("consult", "--json", *arguments)

    return run


def test_the_terminal_goes_member_by_member(consult, cli):
    lines = [
        *(f"{name} = {value}" for name, value in SLAB_BRIDGE.items()),
        "add cross_beam span=1",
        "members",
        "remove Cr01",
    ]
    lines += ["go Ff02", "y", "why", "scour", "back", "scour", "e", "Ff02.extent = partial"]
    outcome = consult(
        [*lines, *(f"{name} = n" for name in sound("Ff02"))],
        "--kb",
        "road_bridge",
        "--out",
        "case.yaml",
    )
    assert outcome.status == 0, outcome.err
    result = json.loads(outcome.out)
    assert (result["class"], result["governing_member"]) == ("III", "Ff02")
    assert result["verdict"]["complete"]
    for said in ("Cross beam Cr01, Span 1", "Which types of damage", "Ff02: "):
        assert said in outcome.err
    assert cli("diagnose", "case.yaml", "--json").out == outcome.out


def test_a_case_file_brings_its_rules_and_members(consult):
    result = json.loads(consult([], str(shared("acceptance/whole_bridge.yaml"))).out)
    assert (result["class"], len(result["members"])) == ("III", 9)
