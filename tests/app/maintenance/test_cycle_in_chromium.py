from contextlib import ExitStack
from threading import Event

from playwright.sync_api import expect

from spansage.library import example_path
from spansage.maintenance.studies.worker import Worker
from spansage.web.state import AppState
from support.browser import MAX_WAIT_S, PHONE, visiting

INSPECTED_ON = "form[action='/consultations'] [name=inspected_on]"


def give(page, fact, value):
    page.goto(f"/consultations/1?fact={fact}")
    with page.expect_response("**/answers"):
        if (choice := page.locator(f".question button[value='{value}']")).count():
            choice.click()
        else:
            page.fill(".question input[name=value]", value)
            page.keyboard.press("Enter")


def attach(page, *parts):
    page.click(".attach summary")
    page.set_input_files("[name=files]", [example_path(f"kashitani-{part}") for part in parts])
    page.fill(".attach [name=tested_on]", "1992-11-05")
    page.click(".attach button")


def test_one_bridge_goes_through_the_whole_cycle(tmp_path, monkeypatch):
    # The studies are held until the page has shown them waiting, however slow the browser is.
    may_run, run = Event(), Worker.run
    monkeypatch.setattr(Worker, "run", lambda *given: may_run.wait(MAX_WAIT_S) and run(*given))
    with visiting(AppState(tmp_path / "test.db")) as page, ExitStack() as stack:
        stack.callback(may_run.set)  # or a failure would leave the server unable to stop
        page.goto("/")
        page.fill("[name=name]", "Kashitani")
        page.keyboard.press("Enter")
        expect(page.locator(".next-action")).to_contain_text("Inspect the span")
        page.fill(INSPECTED_ON, "1992-10-01")
        expect(page.locator("[name=span]")).to_be_hidden()  # the whole bridge comes first
        page.select_option("[name=kb]", "rc_bridge")
        expect(page.locator("[name=span]")).to_be_visible()
        page.click("form[action='/consultations'] button")
        page.wait_for_selector(".question")
        give(page, "year_built", "S26")
        give(page, "flexural_extent", "many")
        give(page, "flexural_width", "1.2")
        give(page, "carbonation_depth", "3.47 cm")

        page.goto("/bridges/1")
        expect(page.locator(".next-action .headline")).to_contain_text("Repair or strengthen")
        expect(page.locator("[data-kind=load_test] .when")).to_contain_text("2004")

        attach(page, "deck", "identification", "safety")
        page.wait_for_selector("#watch", state="attached")
        attach(page, "ageing", "strengthening")  # the server answers while the first two run
        page.wait_for_selector("[data-status=waiting] >> text=kashitani-strengthening.yaml")
        page.fill(INSPECTED_ON, "1997-01-01")
        may_run.set()
        expect(page.locator("[data-status=finished]")).to_have_count(4)
        expect(page.locator("#watch")).to_have_count(0)
        expect(page.locator(INSPECTED_ON)).to_have_value("1997-01-01")
        expect(page.locator("[data-kind=study]")).to_contain_text(
            ["Stiffness loss: 37", "β: 2.62", "after the test: 28.7", "A plan meets it"]
        )
        expect(page.locator("[data-kind=load_test]")).to_have_count(0)
        expect(page.locator("[data-kind=strengthen] .when")).to_contain_text("1996")

        page.locator("[data-kind=study] >> text='Report'").last.click()
        expect(page.locator("h1")).to_have_text("Strengthening plan")
        assert "safety_index: 2.62" in page.request.get("/consultations/1/case").text()

        page.set_viewport_size(PHONE)
        page.goto("/bridges/1?lang=ja")
        expect(page.locator(".next-action")).to_contain_text("期限超過（期限 1997-10-01）")
        assert page.evaluate("() => document.documentElement.scrollWidth") <= PHONE["width"]
