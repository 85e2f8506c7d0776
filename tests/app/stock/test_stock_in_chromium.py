import io
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import openpyxl
from PIL import Image
from playwright.sync_api import expect

from spansage.consultation.consultation import Consultation
from spansage.web.state import LOOPBACK, AppState
from support.browser import chromium, page_at, serving
from support.stock import write_town_list


class Tiles(BaseHTTPRequestHandler):
    def do_GET(self):
        picture = io.BytesIO()
        Image.new("RGB", (256, 256), "white").save(picture, "png")
        self.send_response(200)
        self.end_headers()
        self.wfile.write(picture.getvalue())

    def log_message(self, *_):
        pass


@contextmanager
def tile_server():
    with ThreadingHTTPServer((LOOPBACK, 0), Tiles) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://{LOOPBACK}:{server.server_port}/{{z}}/{{x}}/{{y}}.png"
        server.shutdown()


def give(page, fact, value):
    page.goto(f"/consultations/1?fact={fact}")
    with page.expect_response("**/answers"):
        page.click(f".question button[value='{value}']")


def test_from_a_list_to_the_forms_of_its_worst_bridge(tmp_path):
    site = AppState(tmp_path / "test.db")
    with serving(site) as address, chromium() as browser:
        with page_at(browser, address) as page:  # which fails on a request to any other site
            page.goto("/")
            page.set_input_files("[name=files]", write_town_list(tmp_path / "town.csv"))
            page.click("#import button")
            expect(page.locator("[data-kind=new] b")).to_have_text("12")
            page.click("#accept")
            expect(page.locator("[data-view=emergency] b")).to_have_text("1")
            expect(page.locator("#doubted")).to_contain_text("1")

            page.click("text=Open the map")
            expect(page.locator(".map path").first).to_be_attached()
            page.click(".pin:has(.sign-IV)")
            page.get_by_role("link", name="<b>落合橋</b>").click()
            expect(page.locator(".next-action")).to_contain_text("Take emergency action")

            page.click("#start button")
            page.wait_for_selector(".question")
            assert Consultation.open(site.database, 1, "").record.facts["form"] == "culvert"
            page.goto("/consultations/1/members")
            page.select_option("[name=member_type]", "slab")
            page.click("form[action$='/members'] button")
            expect(page.locator("[data-member=Ds01]")).to_be_visible()
            give(page, "Ds01.damage", "yes")
            page.goto("/bridges?class=IV")  # an unfinished inspection lifts nothing
            expect(page.locator("h1 .count")).to_have_text("1")

            page.goto("/consultations/1/decision")
            page.fill("[name=by]", "engineer")
            page.select_option("[name=class]", "III")
            page.fill("[name=reason]", "The hole was patched, but the slab is still weak.")
            page.click("[value=corrected]")
            page.goto("/")
            expect(page.locator("[data-view=emergency] b")).to_have_text("0")

            page.goto("/bridges/3")
            page.click("text=MLIT forms 1–3")
            with page.expect_download() as download:
                page.click("text=Download the forms")
            download.value.save_as(tmp_path / "forms.xlsx")
        book = openpyxl.load_workbook(tmp_path / "forms.xlsx")
        cells = {cell for sheet in book for row in sheet.values for cell in row}
        assert {"<b>落合橋</b>", "見本線"} <= cells
        assert {"III", "Ⅲ"} & cells

        with tile_server() as tiles, browser.new_context(base_url=address) as context:
            page = context.new_page()
            page.goto("/map")
            page.click("#tiles summary")
            page.select_option("[name=source]", "url")
            page.fill("[name=url]", tiles)
            page.click("#tiles button")
            expect(page.locator(".leaflet-tile-loaded").first).to_be_visible()
