"""The report that a manager signs: its length on paper, its first page, and its language."""

import html
import io
import re
from dataclasses import replace
from datetime import date

import pytest
from axe_playwright_python.sync_playwright import Axe
from pypdf import PdfReader

from spansage import diagnose, load_kb
from spansage.consultation.consultation import Consultation
from spansage.consultation.exports import case_file
from spansage.consultation.identity import case_identity
from spansage.decisions.deciding import correct
from spansage.library import example_path
from spansage.maintenance.report import consultation_report
from spansage.render import brief
from spansage.render.diagnosis_report import report_html
from spansage.storage.records.bridges import add_bridge, span_of_bridge
from spansage.storage.stock.particulars import edit_particulars
from spansage.web.state import AppState
from support.browser import client_of, visiting
from support.random_cases import asked, value_at
from support.whole_bridges import bridge, damaged, flat, judged, member, slab_bridge

# Classes, units, materials and our name are written in Latin letters in Japanese too.
NOT_ENGLISH = {"II", "III", "IV", "mm", "cm", "kg", "MPa", "kN", "RC", "PC", "AI", "Spansage"}
NOT_ENGLISH |= {"tf", "EI", "GJ"}
STUDY_WORDS = {"end", "middle", "impact"}  # names and a key in the example's own study files
ROUTE = "市道12号線"


def worst_span(kb):
    """Every question has its worst answer, so nearly every reason and all advice is given."""
    facts = {name: kb.facts[name] for name in asked(kb)}
    return {
        name: list(fact.options)[-1] if fact.options else float(value_at(fact, 0.999))
        for name, fact in facts.items()
    }


def stored(site, name, span, kb, facts):
    added = add_bridge(site.database, name, "兵庫県")
    edit_particulars(site.database, added.id, {"route": ROUTE, "owner": "市"})
    span = span_of_bridge(site.database, added.id, span)
    return Consultation.start(site.database, span, kb, facts, inspected_on=date(2025, 6, 1))


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    site = AppState(tmp_path_factory.mktemp("reports") / "test.db")
    rc_bridge, road_bridge = load_kb("rc_bridge"), load_kb("road_bridge")
    corrected = stored(site, "南橋", "1", rc_bridge, worst_span(rc_bridge))
    correct(corrected, "技術者", "仮受けを設置済み。" * 40, "III", {})
    case = slab_bridge(Ds1=damaged(spalling="e", delamination="e"), Ra1={}) | {"beneath": "road"}
    stored(site, "東橋", "whole bridge", road_bridge, flat(case))
    return site


def printed(page, address):
    page.goto(address)
    pages = PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    assert round(pages[0].mediabox.width) in (595, 596)  # A4
    return ["".join(each.extract_text().split()) for each in pages]


def test_on_paper_and_on_a_phone(site):
    with visiting(site, {"width": 390, "height": 664}) as page:
        for number, lang, max_pages in [(1, "en", 4), (1, "ja", 4), (2, "en", 2)]:
            pages = printed(page, f"/consultations/{number}/report?lang={lang}")
            assert len(pages) <= max_pages
            on_first_page = {
                "en": ["Approvedby", "Route", "model-written", "Whattodo", "doesnotreplace"],
                "ja": ["承認者", "12号線", "承認を受けていません", "必要な対応", "代わるものでは"],
            }
            assert [said for said in on_first_page[lang] if said not in pages[0]] == []
        page.get_by_role("link", name="Add the appendix").click()
        assert "verdict.yaml" in page.inner_text(".appendix")

        page.goto("/consultations/2/result")
        assert page.evaluate("document.documentElement.scrollHeight") < 3 * 664
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
        assert page.locator(".steps > li").first.bounding_box()["y"] < 664
        shown = page.inner_text("main")
        in_order = ["Class III", "Danger to people", "Reasons", "What to do", "Report"]
        assert sorted(in_order, key=shown.index) == in_order
        assert re.findall(r"\.yaml|[0-9a-f]{12}|by the rule", shown) == []
        page.click("#trace > summary")
        assert "verdict.yaml" in page.inner_text("main")
        page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
        assert Axe().run(page).response["violations"] == []


def english_in(page, own_words=()):
    """The words in Latin letters, apart from the ids and places that are marked as code."""
    body = re.sub(r'<style.*?</style>|<span class="place">.*?</span>', "", page, flags=re.S)
    text = html.unescape(re.sub("<[^>]+>", " ", body))
    return set(re.findall(r"[A-Za-z][A-Za-z_]+[0-9]*", text)) - NOT_ENGLISH - set(own_words)


@pytest.mark.parametrize("appendix", [False, True])
@pytest.mark.parametrize("number", [1, 2])
def test_a_stored_japanese_report_has_no_english(site, number, appendix):
    consultation = Consultation.open(site.database, number)
    page = consultation_report(consultation, consultation.diagnosis(), "ja", appendix=appendix)
    assert english_in(page, consultation.members) == set()
    assert ROUTE in page


@pytest.mark.parametrize("example", ["kashitani", "pc_girder_bridge"])
def test_an_example_s_japanese_report_has_no_english(example):
    result = replace(diagnose(example_path(example)), id="橋")
    page = report_html(result, "ja", load_kb(result.kb.id), appendix=True)
    assert english_in(page, {*STUDY_WORDS, *(each.id for each in result.members)}) == set()


def test_the_short_report_has_every_reason_and_all_advice_but_no_trace(rc_bridge):
    result = diagnose(worst_span(rc_bridge))
    page = html.unescape(report_html(result, "en", rc_bridge))
    assert all(rule.text.en in page for rule in [*result.verdict.reasons, *result.advice])
    assert ".yaml" not in page
    assert "Close the bridge" in page.partition('<div class="details">')[0]


def test_a_withheld_action_gives_way_to_what_the_class_calls_for(cli, rc_bridge):
    result = diagnose(example_path("nakai"))
    withheld = result.actions["girder"]
    page = report_html(result, "en", rc_bridge, appendix=True)
    assert withheld.pattern is None
    assert withheld.label.en not in page + cli("diagnose", "--example", "nakai").out
    assert "Repair or strengthen early" in page
    assert "Complete the inspection" in page


def test_advice_on_a_danger_to_people_comes_first():
    advice = brief.ranked_advice(diagnose(example_path("pc_girder_bridge")))
    assert advice[0].rule.text.en.startswith("Keep people from under")


def test_members_past_the_table_s_limit_are_still_named_with_their_class():
    widths = [0.3 + n / 100 for n in range(brief.MAX_MEMBER_ROWS + 3)]
    girders = [
        member("girder", f"G{n}", 1, damaged(spalling="e", crack_width=width))
        for n, width in enumerate(widths)
    ]
    page = report_html(judged(bridge("girder", 1, *girders)), "en")
    table = page.partition('<table class="member-table">')[2].partition("</table>")[0]
    assert set(re.findall(r"G\d+", table)) == {each["id"] for each in girders}
    assert "see the appendix" in table


def test_what_has_grown_is_on_the_first_page(tmp_path):
    kb = load_kb("road_bridge")
    with (database := AppState(tmp_path / "test.db").database):
        span = span_of_bridge(database, add_bridge(database, "西橋").id)
        for year, grade in [(2020, "c"), (2025, "d")]:
            facts = flat(slab_bridge(Ds1=damaged(spalling=grade)))
            now = Consultation.start(database, span, kb, facts, inspected_on=date(year, 6, 1))
        first, _, rest = consultation_report(now, now.diagnosis(), "en").partition('"details"')
    assert "Worse than on 2020-06-01</b>: Ds1: Spalling" in first
    assert kb.facts["spalling"].options["c"].en in rest


def test_a_case_file_gives_the_route_and_a_wrong_key_is_named(cli, tmp_path):
    case, out = tmp_path / "case.yaml", tmp_path / "report.html"
    case.write_text(
        "particulars: {route: R<12>, owner_id: 1.10}\nfacts: {girder_sag: none}", encoding="utf-8"
    )
    cli("diagnose", case, "--out", out)
    assert "<dt>Route</dt><dd>R&lt;12&gt;</dd>" in out.read_text("utf-8")
    assert "<dd>1.10</dd>" in out.read_text("utf-8")
    case.write_text("facts: {girder_sag: none}\nparticulars: {rout: R12}", encoding="utf-8")
    refusal = cli("diagnose", case, "--out", out)
    assert refusal.status == 2
    assert "case.yaml:2" in "".join(refusal.err.split())


def test_an_exported_case_file_keeps_the_route(site, tmp_path):
    path = tmp_path / "case.yaml"
    path.write_text(case_file(Consultation.open(site.database, 2)), encoding="utf-8")
    identity = case_identity(path)
    assert (identity.route, identity.inspected_on) == (ROUTE, date(2025, 6, 1))
    assert diagnose(path).verdict.class_ == "III"


def test_the_appendix_comes_on_request(cli, site, tmp_path):
    out = tmp_path / "report.html"
    for flags, is_there in [([], False), (["--appendix"], True)]:
        cli("diagnose", "--example", "culvert", "--out", out, *flags)
        assert ("Appendix A" in out.read_text("utf-8")) == is_there
    assert cli("diagnose", "--example", "culvert", "--appendix").status == 2
    with client_of(AppState(site.data_folder.with_suffix(""))) as client:
        for path in ("/consultations/2/report", "/api/consultations/2/report"):
            assert "Appendix A" not in client.get(path).text
            assert "Appendix A" in client.get(f"{path}?appendix=true").text
