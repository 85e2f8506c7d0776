import io
import re

import openpyxl
import pytest

from spansage.storage.users import User, save_user
from spansage.web.state import AppState
from support.browser import client_of, visiting
from support.inventories import OREGON, TOWN, TOWN_MAPPING


@pytest.fixture
def site(tmp_path):
    return AppState(tmp_path / "site.db")


def upload(client, text, name="bridges.csv"):
    return client.post("/inventories", files={"files": (name, text.encode())})


def test_a_table_is_uploaded_sorted_filtered_and_explained(site):
    with visiting(site) as page:

        def ids():
            return page.locator("tbody th a").all_inner_texts()

        page.goto("/inventories")
        page.set_input_files("[name=files]", TOWN)
        page.set_input_files("[name=mapping]", TOWN_MAPPING)
        page.get_by_role("button", name="Diagnose").click()
        page.wait_for_url("**/inventories/1")
        assert ids() == ["0045", "0031", "0027", "0063", "0058", "0012"]
        assert "town.csv:9" in page.inner_text(".row-error")
        page.click("thead >> text=Bridge")
        page.wait_for_url("**sort=id")
        assert ids() == ["0012", "0027", "0031", "0045", "0058", "0063"]
        page.click(".tallies >> text=Emergency")
        page.wait_for_url("**group=IV*")
        assert ids() == ["0045"]
        page.click("tbody th a")
        page.wait_for_url("**/rows/3")
        assert "A block has dropped out of the slab." in page.inner_text("main")


def test_results_are_searched_paged_and_downloaded_in_the_readers_language(site):
    header, *rows = OREGON.read_text(encoding="utf-8").splitlines()
    with client_of(site) as client:
        assert "Rows: 80 · page 1 of 2" in upload(client, "\n".join([header, *rows, *rows])).text
        assert client.get("/inventories/1?page=9").text.count("/rows/") == 30
        assert (
            client.get("/inventories/1", params={"q": rows[0].split(",")[1]}).text.count("/rows/")
            == 2
        )
        assert client.get("/inventories/1?sort=-class").status_code == 200
        assert client.get("/inventories/1?sort=colour").status_code == 422
        assert "を下回っています" in client.get("/inventories/1/results.csv?lang=ja").text
        book = openpyxl.load_workbook(io.BytesIO(client.get("/inventories/1/results.xlsx").content))
        assert book.active.max_row == 81
        assert client.get("/inventories/1/rows/0/report").status_code == 200
        assert client.get("/inventories/1/rows/80").status_code == 404
        assert client.get("/inventories/template?kb=rc_bridge").content.startswith(b"PK")


def test_a_bad_upload_is_explained_and_nothing_is_kept(site):
    with client_of(site) as client:
        unknown = upload(client, "id,colour\nA,red\n")
        assert "Match the columns" in unknown.text
        refused = client.post(unknown.url.path, data={"column0": "field:id"})
        assert refused.status_code == 422
        assert re.search(r">bridges\.csv: no column", refused.text)
        assert upload(client, "id,age\nA,3\n", "bridges.exe").status_code == 415
        assert client.get("/inventories/1").status_code == 404


def test_uploaded_text_is_escaped_ranges_are_kept_and_studies_are_not_opened(site):
    with client_of(site) as client:
        page = upload(client, "id,age,studies\n<i>A,30-40,\nB,3,study.yaml\n").text
        assert "&lt;i&gt;A" in page
        assert "studies are not run on uploaded tables" in page
        assert "30 to 40 years" in client.get("/inventories/1/rows/0").text


def test_only_its_uploader_or_an_author_deletes_an_inventory(site):
    with client_of(site) as client:

        def log_in(name):
            client.post("/login", data={"name": name, "password": "long enough password"})

        for name in ("ann", "bob"):
            save_user(site.database, User(name, "inspector"), "long enough password")
        log_in("ann")
        upload(client, "id,age\nA,3\n")
        log_in("bob")
        assert client.post("/inventories/1/delete").status_code == 403
        log_in("ann")
        client.post("/inventories/1/delete")
        assert client.get("/inventories/1").status_code == 404
