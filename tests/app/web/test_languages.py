import re

import pytest

from spansage.web.state import AppState
from support.browser import client_of

JAPANESE = {"accept-language": "ja"}


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with client_of(AppState(tmp_path_factory.mktemp("web") / "test.db")) as client:
        client.post("/api/consultations", json={"bridge": "A"})
        yield client


def problem(response):
    page = re.sub(r"<template.*?</template>", "", response.text, flags=re.DOTALL)
    return re.search(r'class="problem"[^>]*>(?:<p>)?([^<]+)', page)[1]


@pytest.mark.parametrize("lang", ["en", "ja"])
@pytest.mark.parametrize(("fact", "value"), [("shear_width", "abc"), ("inspection_year", "2099")])
def test_a_wrong_answer_is_reported_under_its_label(client, rc_bridge, lang, fact, value):
    revision = client.get("/api/consultations/1").json()["revision"]
    form = {"revision": revision, "fact": fact, "value": value}
    response = client.post(f"/consultations/1/answers?lang={lang}", data=form)
    assert response.status_code == 422
    assert problem(response).startswith(rc_bridge.label(fact)[lang])
    assert fact not in problem(response)
    assert (" is " in problem(response)) == (lang == "en")


@pytest.mark.parametrize("htmx", [{}, {"hx-request": "true"}])
@pytest.mark.parametrize(
    ("method", "path", "form", "expected"),
    [
        ("GET", "/nowhere", None, "ページはありません"),
        ("GET", "/logout", None, "その操作はできません"),
        ("GET", "/consultations/1?fact=nope", None, "この知識ベースに項目"),
        ("POST", "/bridges", {"name": "B", "spans": "x"}, "「径間数」（spans）：整数"),
    ],
)
def test_a_japanese_page_refuses_in_japanese(client, htmx, method, path, form, expected):
    response = client.request(method, path, data=form, headers=JAPANESE | htmx)
    assert expected in problem(response)


def test_the_api_refuses_in_japanese_only_if_the_query_asks(client):
    body = {"inspected_on": "2020/1/1"}
    english = client.post("/api/consultations", json=body, headers=JAPANESE)
    assert english.json()["errors"] == ["inspected_on: Value error, give a date such as 2024-06-30"]
    assert client.post("/api/consultations?lang=ja", json=body).json()["errors"] == [
        "「点検日」（inspected_on）：日付は 2024-06-30 の形式で入力してください"
    ]
