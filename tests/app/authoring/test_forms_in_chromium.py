"""An engineer who never sees YAML: the shear threshold, and the tutorial's rules from nothing."""

import io
import re
from datetime import date

import pytest
from PIL import Image
from playwright.sync_api import expect

from spansage import load_kb
from spansage.consultation.consultation import Consultation
from spansage.engine.checks.versions.changes import changes
from spansage.engine.language.folders import read_sources
from spansage.engine.language.loader import load_sources
from spansage.library import SHIPPED_KBS
from spansage.storage.records.bridges import find_or_add_span
from spansage.web.state import AppState
from support import ROOT
from support.browser import chromium, page_at, serving


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return AppState(tmp_path_factory.mktemp("forms") / "x.db")


@pytest.fixture(scope="module")
def page(site):
    with serving(site) as address, chromium() as browser, page_at(browser, address) as page:
        yield page


def consult(site, kb, bridge, **answers):
    span = find_or_add_span(site.database, bridge, "1")
    made = Consultation.start(site.database, span, site.registry.get(kb), inspected_on=date.today())
    for fact, value in answers.items():
        made = made.answer(fact, value)
    return made.record.id


def field(within, key):
    return within.locator(f"[data-key='{key}']").first


def more(within, label):
    within.locator(".group > .adder").last.select_option(label=label)


def write(within, key, text):
    field(within, key).locator("textarea").first.fill(text)


def save(page):
    page.click("#save")
    page.wait_for_selector(".just-saved, #saved, #alerts .problem")
    assert page.inner_text("#alerts") == ""


def test_the_shear_threshold_is_changed_previewed_approved_and_published(site, page):
    number = consult(site, "rc_bridge", "Harbour", shear_extent="few", shear_width=0.36)
    page.goto("/rules/rc_bridge/entries/rules?kind=verdict")
    page.fill("#filter", "shear 0.4")
    page.click("#entries a:visible")
    page.get_by_label("Value").fill("0.35")
    save(page)
    assert site.registry.get("rc_bridge").hash == load_kb("rc_bridge").hash

    page.click("#has-draft a")
    assert "II → III" in page.inner_text("tr:has-text('Harbour / 1')")
    assert "still says 0.4" in page.inner_text(".review")
    expect(page.locator("#approve")).to_have_count(0)  # a test case protects the old threshold
    page.click("#to-mend a")
    page.fill("[data-name=shear_width] input", "0.34")
    save(page)
    page.click("#has-draft a")
    page.fill("#approval [name=by]", "Chief engineer")
    page.click("#approve")
    page.wait_for_selector("#approval .success")
    page.click("#publish")
    page.wait_for_selector("#published")

    again = Consultation.open(site.database, number).rerun(site.registry.get("rc_bridge"))
    page.goto(f"/consultations/{again.record.id}/report")
    report = page.inner_text("body")
    assert "Approved by Chief engineer" in report
    assert "A model wrote the first draft" in report
    assert "await" not in report
    shipped, own = map(read_sources, (SHIPPED_KBS / "rc_bridge", site.registry.folder("rc_bridge")))
    assert [
        (old.strip(), new.strip())
        for name in shipped
        for old, new in zip(shipped[name].split("\n"), own[name].split("\n"), strict=True)
        if old != new
    ] == [("if: {shear_width: {at_least: 0.4}}", "if: {shear_width: {at_least: 0.35}}")]


def name_the_classes(page, home):
    page.goto(f"{home}/entries/settings/form?id=verdict")
    classes = field(page, "classes")
    for _ in range(3):
        classes.get_by_label("Remove").first.click()
    for name in ("sound", "protect", "repair"):
        classes.get_by_role("button", name="+ Class").click()
        classes.get_by_label("ID").last.fill(name)
    save(page)


def add_the_questions(page, home):
    page.goto(f"{home}/entries/facts/form")
    write(page, "ask", "How much chloride is there at the depth of the bars?")
    field(page, "type").locator("select").select_option("number")
    field(page, "unit").locator("input").fill("kg/m3")
    for box, text in zip(field(page, "range").locator("input").all(), ("0", "３０"), strict=True):
        box.fill(text)
    field(page, "worse").locator("select").select_option("higher")
    for name, numbers in (("low", "0.6 1 2.4 0"), ("high", "0.6 0 2.4 1")):
        page.get_by_role("button", name="+ Term").click()
        term = page.locator(".term").last
        term.locator("textarea").first.fill(name)
        for box, text in zip(term.locator(".number").all(), numbers.split(), strict=True):
            box.fill(text)
    drawn = page.get_attribute("polyline[data-term=high]", "points").split()
    assert [point.split(",")[1] for point in drawn] == ["130.0", "130.0", "35.0", "35.0"]
    page.fill("[name=id]", "chloride")
    save(page)

    page.click("#add")
    write(page, "ask", "What shows on the surface?")
    page.get_by_role("button", name="+ Choice").click()
    for row, name in zip(
        page.locator(".choice").all(), ("nothing", "rust", "spalling"), strict=True
    ):
        row.locator("textarea").first.fill(name)
    Image.new("RGB", (40, 25), "brown").save(picture := io.BytesIO(), "PNG")
    upload = {"name": "rust.png", "mimeType": "image/png", "buffer": picture.getvalue()}
    page.locator(".choice [type=file]").nth(1).set_input_files(upload)
    expect(page.locator(".choice img")).to_have_js_property("naturalWidth", 40)
    page.fill("[name=id]", "surface")
    save(page)


def add_the_goal(page, home):
    page.goto(f"{home}/entries/goals/form")
    page.fill("[name=id]", "salt_damage")
    page.get_by_role("button", name="+ Table").click()
    field(page, "id").locator("input").fill("chloride_and_surface")
    for name in ("chloride", "surface"):
        page.locator(".inputs select").select_option(name)
    rows = page.locator(".grid tbody tr")
    expect(rows).to_have_count(6)
    numbers = ["90 25 10", "50 25 25", "15 15 25", "55 25 25", "30 25 25"]
    for row, conclusion in zip(rows.all(), numbers, strict=False):
        for box, text in zip(row.locator(".number").all(), conclusion.split(), strict=True):
            box.fill(text)
    rows.last.get_by_label("Remove").last.click()
    expect(page.get_by_role("button", name="Missing combinations (1)")).to_be_visible()
    rows.nth(2).get_by_label("Remove").first.click()  # spalling, with any chloride
    expect(page.get_by_role("button", name="Missing combinations")).to_have_count(0)
    save(page)


def add_a_rule(page, home, name, limit, verdict, because, advice=""):
    page.goto(f"{home}/entries/rules/form")
    page.get_by_label("What is tested").select_option(label="salt damage")
    page.get_by_label("Value").fill(limit)
    field(page, "verdict").locator("select").select_option(verdict)
    write(page, "advise", advice)
    write(page, "because", because)
    page.fill("[name=id]", name)
    save(page)


def add_the_cases(page, home):
    def start(name, **given):
        page.goto(f"{home}/entries/cases/form")
        write(page, "name", name)
        for fact in given:
            field(page, "given").locator(".adder").select_option(fact)
        if given:
            page.fill("[data-name=chloride] input", given["chloride"])
            page.select_option("[data-name=surface] select", given["surface"])

    start("Clean concrete with little chloride is sound", chloride="0.3", surface="nothing")
    field(page, "class").locator("select").select_option("sound")
    save(page)
    start("Rust over salted concrete must be repaired", chloride="3", surface="rust")
    field(page, "class").locator("select").select_option("repair")
    more(field(page, "expect"), "Worse than the case")
    field(page, "worse_than").locator("select").select_option(index=1)
    save(page)
    start("More chloride always scores lower")
    more(page, "Try every combination of, from best to worst")
    field(page, "each").locator(".adder").select_option("chloride")
    for text in ("0.3", "3"):
        page.click("[data-name=chloride] .add")
        page.locator("[data-name=chloride] input").last.fill(text)
    more(field(page, "expect"), "Scores that fall along the combinations")
    field(page, "falls").locator("select").select_option("salt_damage")
    save(page)


def test_the_tutorials_rules_are_built_from_nothing_to_a_consultation(site, page):
    page.goto("/rules")
    page.fill("[name=title]", "Salt damage")
    page.fill("[name=id]", "salt")
    page.click("#start")
    page.wait_for_selector(".first-steps")
    assert "salt" not in site.registry.for_consultations()
    home = "/rules/salt"
    name_the_classes(page, home)
    add_the_questions(page, home)
    add_the_goal(page, home)
    rusting, advice = "The bars are rusting, or soon will be.", "Remove the salted concrete"
    add_a_rule(page, home, "salt_at_the_bars", "75", "protect", rusting)
    add_a_rule(
        *(page, home, "bars_corroding", "40", "repair", "Corrosion is well under way."),
        f"{advice} and restore the section.",
    )
    add_the_cases(page, home)
    page.click("#has-draft a")
    assert "3 of 3 cases pass" in page.inner_text(".review")
    page.click("#publish")
    page.wait_for_selector("#published")

    page.goto(f"/consultations/{consult(site, 'salt', 'Pier', surface='rust', chloride=2)}/result")
    assert advice in page.inner_text("main")
    tutorial = (ROOT / "docs" / "authoring-tutorial.md").read_text("utf-8")
    written = re.search(r"```yaml\n(.*?)```", tutorial, re.DOTALL)[1]
    built = site.registry.get("salt")
    differences = changes(load_sources({"kb.yaml": written}), built)
    assert [(c.subject.kind, c.kind, c.keys[:1]) for c in differences] == [
        ("table_rule", "added", ()),  # the gap that the tutorial mends in its next step
        ("fact", "changed", ("pictures",)),
    ]
    row = "          - {if: {surface: spalling}, then: {peak: 15, below: 15, above: 25}}\n"
    assert row in written
    assert row in built.sources["kb.yaml"]
