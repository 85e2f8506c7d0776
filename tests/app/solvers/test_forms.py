import re
from dataclasses import replace
from datetime import date

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import spansage
from spansage.consultation.consultation import Consultation
from spansage.engine.reading.yaml_reader import parse_yaml
from spansage.solvers.forms.entries import read_entry, restructure, walk
from spansage.solvers.forms.fields import choice_label, form_of
from spansage.solvers.forms.starting import KnownOfBridge, example_file, new_draft
from spansage.solvers.planning.fault_tree.schema import TreeEntry
from spansage.solvers.registry import SOLVERS
from spansage.solvers.studies import parse_study, read_study
from spansage.storage.records import studies
from spansage.storage.records.bridges import add_bridge, span_of_bridge
from spansage.storage.stock.particulars import edit_particulars
from spansage.web.routes.study_forms import FORM_SOLVERS
from spansage.web.state import AppState
from support.browser import client_of, visiting


def all_fields(field):
    yield field
    for part in field.parts:
        yield from all_fields(part)


def as_sent(draft):
    """The fields that a browser sends for a draft."""
    fields = list(walk(form_of(draft.solver), draft.entry))
    groups = {f"{name}.": "" for name, _, entry in fields if isinstance(entry, dict)}
    return groups | {name: entry for name, _, entry in fields if isinstance(entry, str)}


def changed(solver, **typed):
    draft, _ = new_draft(solver, "en", KnownOfBridge())
    sent = as_sent(draft) | {name.replace("__", "."): text for name, text in typed.items()}
    return replace(draft, entry=read_entry(form_of(solver), sent))


def inputs(study):
    """A study's values, without its prose, and with its tree as the solver reads it."""
    own = {k: v for k, v in vars(study).items() if k not in ("title", "assumed", "deck", *SOLVERS)}
    if own.get("tree"):
        own["tree"] = TreeEntry.model_validate(own["tree"])
    return re.sub(r", ja='[^']*'", "", repr(own))


@pytest.mark.parametrize("solver", FORM_SOLVERS)
def test_a_form_has_both_languages_and_gives_back_its_example(solver):
    for group in (field for field in all_fields(form_of(solver)) if field.kind == "group"):
        assert [part.key for part in group.parts if not part.label.ja] == []
        assert all(choice_label(choice).ja for part in group.parts for choice in part.choices)
    draft = changed(solver)
    assert draft.problems() == {}
    ours = parse_study(parse_yaml(draft.text, "form.yaml"), "form.yaml")
    theirs = read_study(example_file(solver))
    assert inputs(ours) == inputs(theirs)


def test_faults_stand_beside_their_fields():
    draft = changed(
        "safety", girders__0__main_bars="160", girders__2__modulus__mean="", deck__skew="80"
    )
    problems = draft.problems()
    assert set(problems) == {"girders.0.main_bars", "girders.2.modulus.mean", "deck.skew"}
    assert problems["girders.0.main_bars"][0].en.startswith("Needs a unit")
    assert set(changed("strengthening").problems(["ageing.yaml"])) == {"safety"}


def test_full_width_digits_and_lists_are_read():
    draft = changed("grillage", deck__spans="１３．１ m、1200 cm, 9 m")
    assert draft.deck.spans == pytest.approx([13.1, 12, 9])
    assert "ambiguous" in changed("grillage", deck__spans="1,200 cm").problems()["deck.spans"][0].en


def test_what_is_left_of_the_example_is_reported_as_assumed():
    assert "not measured on this bridge: age" in changed("ageing").text
    own = changed("ageing", age="50", carbonation_depth="20 mm", bridge__span="12 m")
    assert "assumed" not in own.text


def test_a_known_number_of_girders_drops_the_examples_spacing():
    draft, known = new_draft("safety", "en", KnownOfBridge(girder_count=5, width="9 m"))
    assert (len(draft.deck.girders), draft.deck.width, known) == (5, 9, {"deck.width"})
    assert "spacing" in str(draft.problems())


def test_items_are_added_and_removed():
    draft, form = changed("safety"), form_of("safety")
    restructure(form, draft.entry, "remove", "deck.girders.1")
    restructure(form, draft.entry, "add", "deck.girders")
    restructure(form, draft.entry, "remove", "deck.girders.9")
    assert [girder["name"] for girder in draft.entry["deck"]["girders"]] == ["A", "C", ""]
    assert "deck.girders.2.name" in draft.problems()
    assert "deck.girders.1.rigidity" in draft.unchanged  # C's, which has moved up


@pytest.fixture
def site(tmp_path):
    return AppState(tmp_path / "test.db")


def whole_bridge(site):
    add_bridge(site.database, "<b>Minami</b>")
    edit_particulars(site.database, 1, {"year_built": 1980, "length_m": 12.5, "spans": 1})
    return span_of_bridge(site.database, 1, "1")


def test_the_examples_values_never_run_unconfirmed(site):
    span = whole_bridge(site)
    with client_of(site) as client:
        address = f"/spans/{span.id}/studies/new/safety"
        sent = as_sent(changed("safety")) | {"_tested_on": "2024-05-01"}
        reply = client.post(address, data=sent | {"_do": "run"})
        assert (reply.status_code, studies.list_studies(site.database, span.id)) == (422, [])
        assert "still the example" in reply.text
        assert "<b>Minami" not in reply.text
        assert client.post(address, data=sent | {"_do": "download"}).text.startswith("solver: saf")
        assert client.get(f"/spans/{span.id}/studies/new/nothing").status_code == 404


def test_ageing_and_safety_run_from_their_forms_and_reach_the_diagnosis(site, tmp_path):
    span = whole_bridge(site)
    kb = spansage.load_kb("rc_bridge")
    number = Consultation.start(site.database, span, kb, {"girder_cracks": "no"}).record.id
    with visiting(site) as page:
        page.goto(f"/spans/{span.id}/studies/new")
        page.locator("a[href$='/ageing']").click()
        expect(page.locator("[name=age]")).to_have_value(str(date.today().year - 1980))
        expect(page.locator("[name='bridge.span']")).to_have_value("12.5 m")
        page.fill("[name=carbonation_depth]", "31")
        page.get_by_role("button", name="Run").click()
        expect(page.locator("[id='fault-carbonation_depth']")).to_contain_text("Needs a unit")
        assert Axe().run(page).response["violations"] == []
        page.fill("[name=carbonation_depth]", "31 mm")
        page.get_by_role("button", name="Run").click()
        page.wait_for_url("**/bridges/1*")

        page.goto(f"/spans/{span.id}/studies/new/safety")
        page.fill("[name='deck.spans']", "12.2 m")
        page.locator("[name='deck.width']").click()
        expect(page.locator("#deck")).to_contain_text("12.2 m")
        page.check("[name=_assumed]")
        with page.expect_download() as saved:
            page.click("#download-study")
        saved.value.save_as(tmp_path / "safety.yaml")
        page.get_by_role("button", name="Run").click()
        expect(page.locator("[data-status=finished]")).to_have_count(2)
        facts = page.request.get(f"/api/consultations/{number}/result").json()["facts"]
        assert (facts["forecast_life"]["by"], facts["safety_index"]["by"]) == ("ageing", "safety")
        solved = spansage.solve(tmp_path / "safety.yaml").outcome.facts["safety_index"]
        assert float(facts["safety_index"]["value"]) == pytest.approx(float(solved), abs=0.01)
        page.goto("/studies/2/form")
        expect(page.locator("[name='deck.spans']")).to_have_value("12.2 m")
