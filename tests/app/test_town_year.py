"""The first half of docs/tutorial.md, step by step, and the demo that shows its end."""

import time
from datetime import date
from functools import partial

import openpyxl
import pytest
from playwright.sync_api import expect

from spansage.demo.register import REGISTER, WRITTEN_FOR, town_register
from spansage.demo.town import DemoTown
from spansage.inventory.register import read_register
from spansage.planning import runner
from spansage.planning.settings import PlanSettings
from spansage.storage.stock.records import fiscal_year
from spansage.web.state import AppState
from support.browser import MAX_WAIT_S, client_of, visiting
from support.field import Phone, jpeg


@pytest.fixture
def site(tmp_path, monkeypatch):
    """Plans and retrainings run in this process. Their own tests start real ones."""
    monkeypatch.setattr(runner.LimitedProcess, "call", lambda _, job, wanted, tell: job(tell))
    return AppState(tmp_path / "test.db")


def test_a_towns_year(site, tmp_path):
    def press(name, role="button"):
        page.get_by_role(role, name=name).first.click()

    def follow(name):
        press(name, "link")

    def download(name, role, file):
        with page.expect_download() as started:
            press(name, role)
        started.value.save_as(tmp_path / file)
        return tmp_path / file

    def open_hagisawa():
        page.goto("/bridges?q=S-001")
        follow("Hagisawa")

    with visiting(site) as page:
        page.goto("/")
        register = download("Download a synthetic one to try", "link", "town.csv")
        page.set_input_files("[name=files]", register)
        press("Preview the import")
        expect(page.locator("[data-kind=new] b")).to_have_text("200")
        press("Import")

        follow("Second opinion")
        doubted = page.locator(".reviewed", has_text="Hagisawa")
        expect(doubted.locator(".tag")).to_have_text(["II", "III or worse"])
        expect(doubted.locator("mark.grounds", has_text="鉄筋露出")).to_be_visible()

        follow("This year")
        for view, count in {"emergency": 1, "inspection_overdue": 4, "inspection_due": 40}.items():
            expect(page.locator(f"[data-view={view}] b")).to_have_text(str(count))
        follow("Inspection is due this year")
        page.get_by_role("checkbox", name="Hagisawa").check()
        press("Take along to the site")

        page.wait_for_selector("#ready")
        page.wait_for_selector("a.entry")
        page.context.set_offline(True)
        page.reload()
        phone = Phone(page, real=False)
        phone.tap("a.entry")
        phone.open("Ds01")
        phone.grade("Ds01", "spalling", "e")
        phone.choose("Ds01.extent", "widespread")
        expect(page.locator(".warning").first).to_contain_text("Class III")
        phone.photograph("[data-fact='Ds01.spalling']", jpeg("grey"))
        phone.leave()
        phone.rest_are_sound()
        phone.tap("#finish")
        page.wait_for_selector("[data-key=waiting]")
        page.context.set_offline(False)
        expect(page.locator("#result h2")).to_have_text("Class III: Early action")
        expect(page.locator("#unsent")).to_have_attribute("data-count", "0")

        open_hagisawa()
        follow("Visual inspection")
        follow("Confirm or correct")
        page.get_by_label("Your name").fill("engineer")
        press("Confirm as diagnosed")

        follow("MLIT forms 1–3")
        book = openpyxl.load_workbook(download("Download the forms", "button", "forms.xlsx"))
        cells = {cell for sheet in book for row in sheet.values for cell in row}
        assert "Hagisawa 萩沢橋" in cells
        assert {"III", "Ⅲ"} & cells

        follow("Plans")
        page.get_by_label("Budget for each year").fill("60 million")
        press("Make the plan")
        press("Adopt")
        expect(page.locator("#adopted")).to_be_visible()
        open_hagisawa()
        expect(page.get_by_text("Planned: Repair")).to_be_visible()

        follow("Learning")
        expect(page.locator("[name=teachers]:checked")).to_have_count(2)
        published = site.registry.get("road_bridge").hash
        press("Start")
        press("All")
        press("Preview the accepted changes")
        expect(page.locator("#publish")).to_be_visible()
        assert site.registry.get("road_bridge").hash == published


@pytest.mark.parametrize("today", [date(2019, 4, 1), date(2024, 2, 29), date(2026, 3, 31)])
def test_the_registers_years_follow_today(tmp_path, today):
    (path := tmp_path / "town.csv").write_bytes(town_register(today))
    moved, written = (read_register([each]).bridges for each in (path, REGISTER))
    for years in ("inspection_year", "year_built", "work_year"):
        assert (fiscal_year(today) - moved[years]).equals(WRITTEN_FOR - written[years])
    assert moved["inspected_on"].max() < today
    assert moved["area_m2"].equals(written["area_m2"])


def test_every_page_of_the_demo_has_something_to_show(site, monkeypatch):
    monkeypatch.setattr(site.studies, "wake", lambda: None)  # Kashitani's have their own tests
    monkeypatch.setattr("spansage.demo.town.PlanSettings", partial(PlanSettings, horizon=0))
    with client_of(site) as client, DemoTown(site.database, site.studies, date.today()) as town:
        client.app.state.demo = town
        assert "are being added" in client.get("/demo").text
        limit = time.monotonic() + MAX_WAIT_S
        while town.is_filling and time.monotonic() < limit:
            time.sleep(0.1)
        for path, shown in {
            "/demo": "It is ready",
            "/": "206 bridges",
            "/bridges?q=Morikawa": "Kashitani",
            "/second-opinion": "Recorded milder",
            "/consultations/8/result": "Worse than on",
            "/forms?bridge=6": "tone-2",
            "/forms?bridge=71": "Draft",
            "/imports": "/inventories/1",
            "/plans": "Adopted",
            "/learning": "(15)",
            "/panels/1": "14 / 18",
        }.items():
            assert shown in client.get(path).text, path


def test_the_menus_pages_open_before_any_rules_are_approved(tmp_path):
    with client_of(AppState(tmp_path / "test.db", approved_only=True)) as client:
        for path in ("/", "/bridges", "/imports", "/plans", "/rules", "/learning"):
            assert client.get(path).status_code == 200, path
