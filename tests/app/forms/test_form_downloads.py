"""The forms of stored bridges and case files, from the pages, the API and the command."""

import io
import zipfile
from datetime import date

import pytest

from spansage import load_kb
from spansage.backup.restoring import restore
from spansage.backup.saving import back_up
from spansage.consultation.consultation import Consultation
from spansage.decisions.deciding import confirm, correct
from spansage.forms.mlit.blank import remembered_blank
from spansage.storage.records.attachments import Photo, attach
from spansage.storage.records.bridges import add_bridge, span_of_bridge
from spansage.storage.stock.particulars import edit_particulars
from spansage.web.state import AppState
from support.browser import client_of
from support.forms import jpeg, read_back, texts_of, write_blank
from support.whole_bridges import damaged, flat, slab_bridge

SPALLED = slab_bridge(Ds1=damaged(spalling="e"))


@pytest.fixture
def site(tmp_path):
    site = AppState(tmp_path / "test.db")
    for name in ("北/橋", "北_橋"):
        edit_particulars(site.database, add_bridge(site.database, name).id, {"route": "市道1号"})
    return site


@pytest.fixture
def client(site, tmp_path):
    with client_of(site) as client:
        blank = write_blank(tmp_path / "blank.xlsx").read_bytes()
        assert client.put("/api/forms/blank", files={"file": ("b.xlsx", blank)}).status_code == 204
        yield client


def inspect(site, case, year=2025):
    span, day = span_of_bridge(site.database, 1), date(year, 6, 1)
    kb = load_kb("road_bridge")
    return Consultation.start(site.database, span, kb, flat(case), inspected_on=day, by="点検員")


def form_1(client, query="bridge=1"):
    return read_back(client.get(f"/api/forms?{query}").content)["様式-1"]


def test_the_class_is_written_only_while_a_decision_holds(site, client):
    assert (form_1(client)["O6"].value, form_1(client)["A14"].value) == ("市道1号", None)
    consultation = inspect(site, SPALLED)
    attach(site.database, 1, "Ds1.spalling", "", Photo("image/jpeg", jpeg(), jpeg()), "")
    assert form_1(client)["A14"].value is None
    confirm(consultation, "技術者")
    sheet = form_1(client, "bridge=1&company=点検会社")
    cells = [sheet[cell].value for cell in ("A14", "A36", "AN18", "AV18", "N25")]
    assert cells == ["Ⅲ", None, "点検会社", "点検員", "1"]
    changed = consultation.reloaded().answer("Ds1.fallout", "e")
    assert form_1(client)["A14"].value is None
    (status,) = client.get("/api/forms/status?bridge=1").json()
    assert status["draft"]
    assert "changed since the decision" in status["left_to_do"][0]
    confirm(changed, "技術者")
    assert form_1(client)["A14"].value == "Ⅳ"


def test_confirming_a_lower_bound_decides_no_class(site, client):
    consultation = inspect(site, slab_bridge(Ds1=damaged(spalling="e"), A1={}))
    confirm(consultation, "技術者")
    assert form_1(client)["A14"].value is None
    correct(consultation, "技術者", "橋台は写真で確認", "III", {})
    assert form_1(client)["A14"].value == "Ⅲ"


def test_a_mild_inspection_does_not_hide_a_worse_one(site, client):
    confirm(inspect(site, slab_bridge(), 2020), "技術者")
    inspect(site, slab_bridge(Ds1=damaged(fallout="e")), 2024)
    assert form_1(client)["A14"].value is None  # the earlier decision is not carried over
    inspect(site, slab_bridge(Ds1={}), 2025)
    for query in ("bridge=1", "consultation=1"):
        book = read_back(client.get(f"/api/forms?{query}").content)
        assert "より重い判定の記録があります：橋梁全体：判定区分 IV" in book["様式-3"]["K21"].value
        assert {"A", "無"}.isdisjoint(texts_of(book))


def test_a_selection_is_a_zip_with_a_name_for_each(client):
    with zipfile.ZipFile(io.BytesIO(client.get("/forms/download?bridge=1&bridge=2").content)) as z:
        assert z.namelist() == ["DRAFT_北_橋.xlsx", "DRAFT_北_橋 (2).xlsx"]
        assert [read_back(z.read(n))["様式-1"]["A6"].value for n in z.namelist()] == [
            "北/橋",
            "北_橋",
        ]
    assert "Drafts: 2 of 2" in client.get("/forms?bridge=1&bridge=2").text
    assert client.get("/api/forms").status_code == 422
    assert client.get("/api/forms?bridge=9").status_code == 404


def test_the_blank_workbook_is_kept_until_it_is_removed(site, client, tmp_path):
    refusal = client.post("/forms/blank?bridge=1", files={"file": ("list.xlsx", b"no workbook")})
    assert refusal.status_code == 422
    assert "list.xlsx: is not MLIT" in refusal.text
    assert form_1(client)["O6"].value == "市道1号"
    assert read_back(client.get("/api/forms?bridge=1&own=true").content).sheetnames[0] == "Form 1"
    back_up(tmp_path / "test.db", tmp_path / "backup.zip")
    restore(tmp_path / "backup.zip", tmp_path / "other.db")
    assert remembered_blank(tmp_path / "other.db.data")
    assert "It is not stored here" in client.post("/forms/blank/delete?bridge=1").text


def test_the_command_writes_a_stored_bridge_into_the_uploaded_workbook(site, client, cli, tmp_path):
    confirm(inspect(site, SPALLED), "技術者")
    out = tmp_path / "out.xlsx"
    outcome = cli("forms", "--bridge", "北/橋", "--db", tmp_path / "test.db", "--out", out)
    assert "北/橋: class III" in outcome.out
    assert "no bridge" in cli("forms", "--bridge", "南橋", "--db", tmp_path / "test.db").err
    assert read_back(out.read_bytes())["様式-1"]["A14"].value == "Ⅲ"


def test_the_command_writes_a_case_file_as_a_draft(cli, tmp_path):
    out, blank, photo = tmp_path / "out.xlsx", write_blank(tmp_path / "b.xlsx"), tmp_path / "p.jpg"
    photo.write_bytes(jpeg())
    command = ["forms", "--example", "pc_girder_bridge", "--blank", blank, "--out", out]
    assert cli(*command, "--photo", photo, "--photo", f"Mg03.spalling={photo}").status == 0
    book = read_back(written := out.read_bytes())
    assert (book["様式-1"]["A14"].value, book["様式-2"]["K24"].value) == (None, "Mg03")
    for wrong in (["--photo", f"Mg9={photo}"], ["--photo", blank], ["--example", "nakai"]):
        assert cli(*command, *wrong).status == 2
    assert cli(*command, "--out", blank).status == 2
    assert out.read_bytes() == written
