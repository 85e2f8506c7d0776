"""The server on other people's machines: their file types and their proxies."""

import mimetypes

import pytest

from spansage.storage.users import User, save_user
from spansage.web.state import LOOPBACK, AppState
from support import ROOT
from support.browser import client_of
from support.decisions import PASSWORD

TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".png": "image/png"}


def test_assets_keep_their_types_whatever_the_system_calls_them(tmp_path, monkeypatch):
    mimetypes.init()
    for ending in TYPES:
        monkeypatch.setitem(mimetypes.types_map, ending, "text/plain")
    assert mimetypes.guess_type("a.js")[0] == "text/plain"
    folder = ROOT / "app/web/static"
    assets = [path.relative_to(folder) for path in folder.rglob("*") if path.suffix in TYPES]
    assert assets
    with client_of(AppState(tmp_path / "test.db")) as client:
        for asset in assets:
            found = client.get(f"/static/{asset.as_posix()}").headers["content-type"]
            assert found.split(";")[0] == TYPES[asset.suffix]


@pytest.mark.parametrize(
    ("headers", "is_secure"),
    [
        ({"origin": f"https://{LOOPBACK}"}, True),
        ({"x-forwarded-proto": "https, http"}, True),
        ({"forwarded": 'for=192.0.2.1;proto="HTTPS"'}, True),
        ({"origin": f"http://{LOOPBACK}", "x-forwarded-proto": "http"}, False),
        ({}, False),
    ],
)
def test_the_login_cookie_is_secure_behind_any_https_proxy(tmp_path, headers, is_secure):
    site = AppState(tmp_path / "test.db")
    save_user(site.database, User("ann", "author"), PASSWORD)
    with client_of(site) as client:
        form = {"name": "ann", "password": PASSWORD}
        reply = client.post("/login", data=form, headers=headers, follow_redirects=False)
    assert ("; Secure" in reply.headers["set-cookie"]) == is_secure
