"""Matching a list's columns in the browser, and keeping its bridges."""

import re

import pytest

from spansage.inventory.matching.matcher import remembered_mapping
from spansage.inventory.register import read_register
from spansage.inventory.uploaded import stored_register
from spansage.storage.users import User, save_user
from spansage.web.state import AppState
from support.browser import client_of, visiting

LIST = """台帳キー,呼称,たて,よこ,町の見立て
K-1,一の橋,36.012,138.012,1
K-2,<i>二の橋,36.022,138.032,4
"""


@pytest.fixture
def site(tmp_path):
    return AppState(tmp_path / "site.db")


def upload(client, text):
    return client.post("/inventories", files={"files": ("list.csv", text.encode("cp932"))})


def test_columns_are_matched_once_with_suggestions_and_a_preview(site, tmp_path):
    path = tmp_path / "list.csv"
    path.write_bytes(LIST.encode("cp932"))
    with visiting(site) as page:

        def send():
            page.goto("/inventories")
            page.set_input_files("[name=files]", path)
            page.get_by_role("button", name="Diagnose").click()

        send()
        page.wait_for_url("**/columns/*")
        chosen = [page.input_value(f"#column{n}") for n in range(5)]
        assert chosen == [
            "field:id",
            "field:name",
            "field:latitude",
            "field:longitude",
            "field:recorded_class",
        ]
        page.get_by_label("町の見立て").select_option("")
        page.wait_for_selector("#preview >> text=cannot be ranked")
        page.get_by_label("町の見立て").select_option("field:recorded_class")
        page.wait_for_selector("#preview >> text=IV 1")
        assert "<i>二の橋" in page.inner_text("#preview")
        page.click("#use-columns")
        page.wait_for_url("**/inventories/1")
        assert page.locator("tbody th a").all_inner_texts() == ["K-2", "K-1"]
        assert "IV Emergency action (recorded)" in page.inner_text(".results .tone-3")
        assert page.get_attribute("#keep", "href") == "/imports/preview?inventory=1"
        path.write_bytes(LIST.replace("\n", ",x\n").encode("cp932"))  # next year's has a new column
        send()
        page.wait_for_url("**/inventories/2")
    assert stored_register(site.database, 2).bridges["recorded_class"].to_list() == ["I", "IV"]
    mapping = remembered_mapping(site.database, [path])
    assert read_register([path], mapping).bridges["latitude"].to_list() == [36.012, 36.022]


def test_a_finding_is_matched_and_one_thing_cannot_have_two_columns(site):
    with client_of(site) as client:
        page = upload(client, "id,shear_widht,age\nA,3,40\n")
        address = re.search(r'id="match" href="([^"]+)"', page.text)[1]
        assert 'value="fact:shear_width" selected' in client.get(address).text
        twice = client.post(address, data={"column0": "field:id", "column1": "field:id"})
        assert (twice.status_code, "same thing" in twice.text) == (422, True)
        chosen = {"column0": "field:id", "column1": "fact:shear_width", "column2": "fact:age"}
        assert client.post(address, data=chosen).url.path == "/inventories/2"
        assert ",IV," in client.get("/inventories/2/results.csv").text


def test_a_recorded_alarm_shows_on_its_own_page_and_an_upload_is_its_users_alone(site):
    with client_of(site) as client:
        for name in ("ann", "bob"):
            save_user(site.database, User(name, "inspector"), "long enough password")
        client.post("/login", data={"name": "ann", "password": "long enough password"})
        upload(client, "橋名,判定\n一の橋,Ⅳ\n")
        for end in ("", "/report"):
            assert "Emergency action" in client.get(f"/inventories/1/rows/0{end}").text
        address = upload(client, LIST).url.path
        client.post("/login", data={"name": "bob", "password": "long enough password"})
        assert client.get(address).status_code == 404
