import io

import pytest
from PIL import Image
from playwright.sync_api import expect

from spansage import diagnose
from spansage.library import example_path
from spansage.web.state import AppState
from support.browser import PHONE, chromium, page_at, serving
from support.consultations import nakai_facts

HTML_NAME = "<img src=x onerror=alert(1)><b>&amp;\"'橋</b>"


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def address(tmp_path):
    with serving(AppState(tmp_path / "test.db")) as address:
        yield address


@pytest.fixture
def page(browser, address):
    with page_at(browser, address) as page:
        yield page


def start(page, name="Nakai"):
    page.goto("/")
    page.fill("[name=name]", name)
    page.keyboard.press("Enter")
    page.fill("[name=inspected_on]", "1988-06-01")
    page.select_option("[name=kb]", "rc_bridge")
    page.click("form[action='/consultations'] button")
    page.wait_for_selector(".question")


def asked(page):
    return page.get_attribute(".question", "data-fact")


def moves_on(page, action):
    """Do something, and wait for the question that follows to be ready."""
    page.evaluate("window.earlier = document.querySelector('.question')")
    action()
    page.wait_for_function(
        "() => !window.earlier?.isConnected && document.querySelector('.question')"
        " && document.readyState == 'complete' && !document.querySelector('.htmx-settling')"
    )


def give(page, value):
    if value is None:
        moves_on(page, lambda: page.dispatch_event("[name=unknown]", "click"))
    elif isinstance(value, str):
        moves_on(page, lambda: page.dispatch_event(f".choices [value='{value}']", "click"))
    else:
        page.fill(".measure [name=value]", str(value))
        moves_on(page, lambda: page.keyboard.press("Enter"))


def test_the_nakai_consultation_from_start_to_report(page, rc_bridge, tmp_path):
    facts, expected = nakai_facts(rc_bridge), diagnose(example_path("nakai"))
    start(page)
    expect(page.locator("#goal-girder_serviceability")).to_contain_text("unknown")
    while name := asked(page):
        give(page, facts.get(name))
    score = f"≤{expected.goals['girder_serviceability'].score:.0f}"  # the slab was not inspected
    expect(page.locator("#goal-girder_serviceability .score")).to_have_text(score)

    page.get_by_role("link", name="See the result").click()
    expect(page.locator(".headline")).to_contain_text("Class III")
    expect(page.locator(".plot")).to_have_count(2)
    page.click("#scores > summary")
    page.click("#goal-shear_cracking summary")
    expect(page.locator("#goal-shear_cracking").get_by_text("0.45 mm").first).to_be_visible()

    page.click("#files > summary")
    with page.expect_download() as case:
        page.get_by_role("link", name="Case file").click()
    case.value.save_as(tmp_path / "case.yaml")
    scores = {name: goal.score for name, goal in diagnose(tmp_path / "case.yaml").goals.items()}
    assert scores == {name: goal.score for name, goal in expected.goals.items()}

    with page.expect_download() as report:
        page.get_by_role("link", name="Save report").click()
    report.value.save_as(tmp_path / "report.html")
    page.goto((tmp_path / "report.html").as_uri())
    expect(page.locator(".headline")).to_contain_text("Class III")
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 673, "height": 1000})  # A4 less its margins
    assert page.evaluate("document.documentElement.scrollWidth") <= 673


def test_going_back_changing_an_answer_and_resuming(browser, address, page):
    start(page)
    page.goto("/consultations/1?fact=shear_extent")
    give(page, "few")
    page.goto("/consultations/1?fact=shear_width")
    give(page, 2.5)
    expect(page.locator(".settled")).to_contain_text("No answer to the remaining questions")
    expect(page.get_by_text("Close the bridge").first).to_be_visible()

    moves_on(page, page.get_by_role("button", name="Back").click)
    expect(page.locator(".measure [name=value]")).to_have_value("2.5")
    expect(page.get_by_text("Close the bridge")).to_have_count(0)
    give(page, 0.5)

    with page_at(browser, address) as later:
        later.goto("/bridges")
        later.get_by_text("in progress").click()
        assert asked(later) == asked(page)
        later.get_by_role("link", name="Answers").click()
        later.get_by_role("link", name="Shear cracks", exact=True).click()
        later.wait_for_load_state()
        give(later, "none")
        expect(later.locator(".notice")).to_contain_text("old answer: Widest shear crack")

    give(page, None)
    expect(page.locator(".problem")).to_contain_text("was not saved")


def test_a_bridge_whose_name_is_html_stays_text(page):
    start(page, HTML_NAME)
    page.get_by_text("Notes and photos").click()
    page.fill("[name=note]", HTML_NAME)
    Image.new("RGB", (40, 30)).save(photo := io.BytesIO(), "PNG")
    upload = {"name": "crack.png", "mimeType": "image/png", "buffer": photo.getvalue()}
    page.set_input_files("[name=photo]", upload)
    with page.expect_event("dialog") as warning:
        page.evaluate("setTimeout(() => document.querySelector('[name=unknown]').click())")
    warning.value.dismiss()
    page.get_by_role("button", name="Attach").click()
    expect(page.locator(".attachment .note")).to_have_text(HTML_NAME)
    expect(page.locator(".attachment img")).to_have_js_property("naturalWidth", 40)

    tabs = [f"/consultations/1{tab}" for tab in ("", "/answers", "/result", "/report")]
    for path in ["/bridges", "/bridges/1", *tabs]:
        page.goto(path)
        assert HTML_NAME in page.inner_text("main"), path
        assert page.locator("img[src=x]").count() == 0, path


def test_by_keyboard_alone_on_a_phone_in_japanese(browser, address):
    with page_at(browser, address, PHONE, locale="ja") as page:
        start(page, "中井橋")
        page.goto("/consultations/1?fact=year_built")
        expect(page.locator(".measure [name=value]")).to_be_focused()
        page.keyboard.insert_text("昭和３年")
        moves_on(page, lambda: page.keyboard.press("Enter"))
        expect(page.locator(".figures")).to_contain_text("60年")

        first = asked(page)
        moves_on(page, lambda: page.keyboard.press("2"))
        second = asked(page)
        page.keyboard.press("Tab")
        moves_on(page, lambda: page.keyboard.press("Enter"))
        answers = page.request.get("/api/consultations/1").json()["answers"]
        assert list(answers)[-2:] == [first, second]

        tabs = [f"/consultations/1{tab}" for tab in ("", "/answers", "/result")]
        for path in ["/bridges", "/bridges/1", *tabs]:
            page.goto(path)
            assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], path


def test_an_answer_that_does_not_reach_the_server_says_so(page):
    start(page)
    page.context.set_offline(True)
    page.click("[name=unknown]")
    expect(page.locator("#alerts")).to_contain_text("did not answer")


def test_a_double_tap_a_hanging_request_and_a_photo_lose_nothing(page):
    start(page)
    expect(page.get_by_role("button", name="Back")).to_have_count(0)
    page.clock.install()  # so that the second tap is prompt however busy the machine is
    page.clock.pause_at(page.evaluate("Date.now() / 1000 + 60"))
    first, box = asked(page), page.locator("[name=unknown]").bounding_box()
    page.mouse.click(box["x"] + 9, box["y"] + 9)
    page.wait_for_selector(f".question:not([data-fact={first}])")
    box = page.locator("[name=unknown]").bounding_box()
    page.mouse.click(box["x"] + 9, box["y"] + 9)
    page.clock.resume()

    page.goto("/consultations/1?fact=shear_width")
    assert list(page.request.get("/api/consultations/1").json()["answers"])[1:] == [first]
    page.fill(".measure [inputmode=decimal]", "0.45")
    page.get_by_text("Notes and photos").click()
    page.fill("[name=note]", "Edge girder")
    page.get_by_role("button", name="Attach").click()
    expect(page.locator(".attachment .note")).to_have_text("Edge girder")
    expect(page.locator(".measure [name=value]")).to_have_value("0.45")

    page.route("**/answers", lambda route: None)  # never answered
    limit = page.evaluate(
        "JSON.parse(document.querySelector('[hx-request]').getAttribute('hx-request'))"
    )
    assert limit == {"timeout": 15000}
    page.locator("[hx-request]").first.evaluate(
        """e => e.setAttribute('hx-request', '{"timeout": 50}')"""
    )
    page.click(".measure .primary")
    expect(page.locator("#alerts")).to_contain_text("did not answer")
    expect(page.locator(".measure [name=value]")).to_have_value("0.45")
