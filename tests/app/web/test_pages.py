import io
import re

import pytest
from PIL import Image

from spansage import InputError
from spansage.authoring.kb_registry import KnowledgeBaseRegistry
from spansage.web import photos
from spansage.web.state import AppState
from support.browser import client_of
from support.small_kb import SMALL_KB, small_text


def write_kb(folder, text=SMALL_KB):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "kb.yaml").write_text(text, encoding="utf-8")
    return folder


@pytest.fixture
def client(tmp_path):
    with client_of(AppState(tmp_path / "test.db", [str(write_kb(tmp_path / "small"))])) as client:
        client.post("/bridges", data={"name": "A", "spans": 2})
        client.post("/consultations", data={"span": 1, "kb": "small", "inspected_on": "2020-05-01"})
        yield client


def answer(client, revision, fact, value):
    form = {"revision": revision, "fact": fact, "value": value}
    return client.post("/consultations/1/answers", data=form)


def attach(client, name, content):
    form = {"fact": "width", "note": "North girder"}
    return client.post("/consultations/1/attachments", data=form, files={"photo": (name, content)})


def picture(size, kind="JPEG", **options):
    Image.new("RGB", size, "grey").save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


def test_a_bad_or_empty_value_is_asked_for_again_and_not_saved(client):
    page = answer(client, 0, "width", "900")
    assert page.status_code == 422
    assert "outside the range" in page.text
    assert 'value="900"' in page.text
    assert answer(client, 0, "width", " ").status_code == 422
    assert client.get("/api/consultations/1").json()["answers"] == {}


def test_a_stale_page_is_told_so_and_shown_the_present_state(client):
    assert "New advice" in answer(client, 0, "width", "3").text
    page = answer(client, 0, "width", "0.1")
    assert page.status_code == 409
    assert "was not saved" in page.text
    assert 'data-fact="extent"' in page.text


def test_a_photo_is_kept_whole_and_shown_upright_and_small(client):
    (turned := Image.Exif())[0x0112] = 6
    original = picture((3000, 1500), exif=turned)
    assert attach(client, "IMG 1.JPG", original).status_code == 200
    assert client.get("/photos/1/original").content == original
    assert Image.open(io.BytesIO(client.get("/photos/1").content)).size == (600, 1200)
    report = client.get("/consultations/1/report").text
    assert "data:image/jpeg;base64," in report
    assert "North girder" in report


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("drawing.svg", b"<svg/>"),
        ("page.jpg", b"<html></html>"),
        ("moving.png", picture((8, 8), "GIF")),
        ("cut.jpg", picture((400, 400))[:900]),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_a_photo_is_refused(client, name, content):
    assert attach(client, name, content).status_code == 415
    assert client.get("/photos/1").status_code == 404


@pytest.mark.parametrize("limit", ["MAX_PHOTO_MB", "MAX_MEGAPIXELS"])
def test_a_photo_past_a_limit_is_refused(client, monkeypatch, limit):
    monkeypatch.setattr(photos, limit, 0.0001)
    assert attach(client, "large.png", picture((200, 200), "PNG")).status_code == 413


def test_a_bridge_with_consultations_is_not_deleted_nor_its_name_used_twice(client):
    assert "already a bridge" in client.post("/bridges", data={"name": " A "}).text
    assert "has consultations" in client.post("/bridges/1/delete").text
    attach(client, "a.jpg", picture((8, 8)))
    client.post("/consultations/1/delete")
    assert client.get("/photos/1").status_code == 404
    assert client.post("/bridges/1/delete").url.path == "/bridges"


def test_the_history_chart_marks_each_inspection_with_its_class(client):
    answer(client, 0, "width", "3")
    earlier = {"width": 0, "extent": "few", "leaking": "no"}
    client.post(
        "/api/consultations", json={"bridge": "A", "inspected_on": "2010-01-01", "facts": earlier}
    )
    chart = client.get("/spans/1/history").text
    assert chart.index(">good<") < chart.index(">poor+<")
    assert "<svg" not in client.get("/spans/2/history").text


def test_a_consultation_just_begun_does_not_hide_the_last_class_in_the_list(client):
    for day, width in (("2021-01-01", 0), ("2022-01-01", 3)):
        facts = {"width": width, "extent": "few", "leaking": "no"}
        client.post("/api/consultations", json={"bridge": "A", "inspected_on": day, "facts": facts})
    client.post("/api/consultations", json={"bridge": "A", "inspected_on": "2023-01-01"})
    tags = re.findall(r'class="tag[^>]*>([^<]*)', client.get("/bridges").text)
    assert tags == ["poor", "no class"]


def test_the_language_follows_the_browser_until_one_is_chosen(client):
    japanese = {"accept-language": "ja-JP,en;q=0.5"}
    assert "橋梁一覧" in client.get("/bridges", headers=japanese).text
    client.get("/language?to=en")
    assert "橋梁一覧" not in client.get("/bridges", headers=japanese).text


def test_the_shelf_reloads_a_folder_but_keeps_the_old_rules_if_it_is_broken(tmp_path):
    folder = write_kb(tmp_path / "own/small")
    registry = KnowledgeBaseRegistry(tmp_path / "own")
    first = registry.get("small")
    with pytest.raises(InputError):
        registry.add(write_kb(folder, "nonsense: ["))
    assert registry.get("small") is first
    registry.add(write_kb(folder, small_text(("Seal it", "Fill it"))))
    assert registry.get("small").hash != first.hash
    with pytest.raises(InputError, match="has the id"):
        registry.add(write_kb(tmp_path / "twin"))
