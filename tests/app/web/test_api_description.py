"""The API does as its OpenAPI description says. Schemathesis looks for the same kinds of fault."""

import re

import pytest

from support.browser import client_of
from support.decisions import CRACKED, consult, small_site


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    site = small_site(tmp_path_factory.mktemp("api"))
    with client_of(site) as client:
        consult(site.database, "Nakai", CRACKED)
        yield client


@pytest.fixture(scope="module")
def paths(client):
    return client.get("/openapi.json").json()["paths"]


def filled(path, value):
    return re.sub(r"\{\w+\}", str(value), path)


def test_a_token_is_described_as_optional(paths):
    for operations in paths.values():
        for operation in operations.values():
            assert operation["security"] == [{"HTTPBearer": []}, {}]


@pytest.mark.parametrize("value", [0, 2**70, "%00"])
def test_a_refusal_is_json_and_is_described_so(client, paths, value):
    for path, operations in paths.items():
        for method, operation in operations.items():
            assert list(operation["responses"]["4XX"]["content"]) == ["application/json"], path
            if "{" in path:
                reply = client.request(method, filled(path, value))
                assert reply.status_code in (404, 422), path
                assert reply.json()["errors"]


def test_a_wrong_method_is_told_all_the_right_ones(client, paths):
    for path, operations in paths.items():
        allowed = client.options(filled(path, 1)).headers["allow"]
        assert set(allowed.lower().split(", ")) == set(operations), path


@pytest.mark.parametrize(
    ("path", "body", "field"),
    [
        ("", {"inspected_on": 0}, "inspected_on"),
        ("", {"kb": "small", "facts": {"width": [False, True]}}, "width"),
        ("/1/back", {"revision": False}, "revision"),
        ("/1/repairs", {"work": "Injected", "done_on": "1609459200"}, "done_on"),
        ("/1/decisions", {"revision": 0, "kind": "corrected", "scores": {"a": True}}, "scores"),
    ],
)
def test_a_value_of_another_type_is_not_guessed_at(client, path, body, field):
    reply = client.post(f"/api/consultations{path}", json=body)
    assert (reply.status_code, field in reply.json()["errors"][0]) == (422, True)
