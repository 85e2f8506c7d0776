import io
import re
import sys

import pytest

from spansage.storage import users
from spansage.web.state import AppState
from support.browser import client_of

PASSWORD = "correct horse"
BRIDGE = {"name": "A"}


@pytest.fixture(autouse=True)
def _cheap_hashes(monkeypatch):
    monkeypatch.setattr(users, "_SCRYPT_COST", (2**8, 8, 1))


@pytest.fixture
def site(tmp_path):
    return AppState(tmp_path / "test.db")


@pytest.fixture
def client(site):
    with client_of(site) as client:
        yield client


@pytest.fixture
def guarded(site, client):
    users.save_user(site.database, users.User("ann", "inspector"), PASSWORD)
    return client


def log_in(client, password=PASSWORD, name="ann", **more):
    form = {"name": name, "password": password, **more}
    return client.post("/login", data=form, follow_redirects=False)


def test_only_the_servers_own_names_are_answered(client):
    assert client.get("/bridges", headers={"host": "localhost:8000"}).status_code == 200
    for host in ("other.invalid", "localhost.other.invalid", "[", ""):
        assert client.get("/api/kbs", headers={"host": host}).status_code == 400


@pytest.mark.parametrize(
    "headers",
    [
        {"origin": "http://other.invalid"},
        {"origin": "http://127.0.0.1:9"},
        {"origin": "null"},
        {"sec-fetch-site": "cross-site"},
    ],
)
def test_another_sites_page_cannot_change_anything(client, headers):
    assert client.post("/bridges", data=BRIDGE, headers=headers).status_code == 403
    assert client.get("/bridges/1").status_code == 404


def test_a_large_body_is_refused_whether_or_not_it_says_its_size(client):
    body, headers = b" " * 3 * 2**20, {"content-type": "application/json"}
    for content in (body, iter([body])):
        assert client.post("/api/diagnose", content=content, headers=headers).status_code == 413


def test_once_there_are_users_everything_needs_a_login(guarded):
    assert guarded.get("/bridges/1").url.path == "/login"
    assert guarded.post("/api/diagnose", json={"facts": {}}).status_code == 401
    assert guarded.get("/photos/1", follow_redirects=False).status_code == 303
    assert guarded.get("/static/site.css").status_code == 200

    assert "httponly" in log_in(guarded).headers["set-cookie"].lower()
    cookie = dict(guarded.cookies)
    assert guarded.post("/bridges", data=BRIDGE).url.path == "/bridges/1"
    guarded.post("/logout")
    guarded.cookies.update(cookie)
    assert guarded.get("/api/kbs").status_code == 401


def test_a_program_logs_in_with_a_token_that_expires(guarded, monkeypatch):
    def status():
        token = guarded.post("/api/login", json={"name": "ann", "password": PASSWORD}).json()[
            "token"
        ]
        return guarded.get(
            "/api/consultations", headers={"authorization": f"Bearer {token}"}
        ).status_code

    assert status() == 200
    monkeypatch.setattr(users, "LOGIN_DURATION_S", -1)
    assert status() == 401


def test_only_an_author_may_delete(site, guarded):
    log_in(guarded)
    guarded.post("/bridges", data=BRIDGE)
    assert guarded.post("/bridges/1/delete").status_code == 403
    users.set_role(site.database, users.get_user(site.database, "ann"), "author")
    guarded.post("/bridges/1/delete")
    assert guarded.get("/bridges/1").status_code == 404


# All else that changes anything is for authors, so a new route must be added here to be open.
INSPECTORS_CHANGES = re.compile(
    r"(/api)?/(login|logout|diagnose|remarks|map/tiles|stock/opinions|field/(sync|attachments)"
    r"|bridges(/1(/particulars|/work|/spans)?)?|attachments/1/(delete|marks)"
    r"|consultations(/1/((answers|members)(/\w+)?|attachments|checklist|withdraw|back|repairs"
    r"|clashes|notes(/accept)?|proposals|rerun|score))?"
    r"|inventories(/matched|/1/delete)?|columns/1(/preview)?"
    r"|plans(/1(/settings|/pin|/solve|/cancel|/copy|/delete)?)?"
    r"|spans/1/studies(/new/1)?|studies/1/(run|delete))"
)
AUTHORS_PAGES = re.compile(r"/(rules|learning).*|/imports/preview|/panels/new|.*/(wrong|decision)")


def test_an_inspector_is_refused_every_route_of_an_author(guarded):
    log_in(guarded)
    replies = {}
    for route in guarded.app.routes:
        path = re.sub(r"{.*?}", "1", route.path)
        for method in getattr(route, "methods", set()) - {"HEAD"}:
            is_page = method == "GET"
            if AUTHORS_PAGES.fullmatch(path) if is_page else not INSPECTORS_CHANGES.fullmatch(path):
                replies[method, path] = guarded.request(method, path).status_code
    assert len(replies) > 70
    assert {route: status for route, status in replies.items() if status != 403} == {}


def test_failed_logins_bar_even_the_right_password_for_a_while(guarded, monkeypatch):
    assert [log_in(guarded, "wrong").status_code for _ in range(6)] == [401] * 5 + [429]
    assert log_in(guarded, name="ANN").status_code == 429
    monkeypatch.setattr(users, "ATTEMPT_WINDOW_S", 0)
    assert log_in(guarded).status_code == 303


def test_failed_logins_are_also_counted_by_address(guarded):
    statuses = [log_in(guarded, name=f"user {number}").status_code for number in range(21)]
    assert statuses == [401] * 20 + [429]


@pytest.mark.parametrize("path", ["//other.invalid", "/\\other.invalid", "http://other.invalid"])
def test_a_login_never_leads_to_another_site(guarded, path):
    assert log_in(guarded, next=path).headers["location"] == "/"


def test_a_shared_server_stays_shut_when_its_last_user_is_removed(tmp_path):
    with client_of(AppState(tmp_path / "test.db", host_names=["Bridges.invalid"])) as client:
        assert client.get("/api/kbs", headers={"host": "bridges.invalid"}).status_code == 401


@pytest.mark.parametrize("flag", ["--host", "--allow-host"])
def test_serving_beyond_loopback_is_refused_without_users(cli, tmp_path, flag, monkeypatch):
    monkeypatch.delattr("socket.create_server")  # it must not get as far as listening
    outcome = cli("serve", flag, "bridges.invalid", "--db", tmp_path / "test.db")
    assert outcome.status == 2
    assert "spansage users add" in outcome.err


def test_users_are_managed_from_the_terminal(cli, site, client, monkeypatch):
    def run(*arguments, password=PASSWORD):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(f"{password}\r\n".encode())))
        return cli("users", *arguments, "--db", site.database.path)

    assert "at least 10" in run("add", "ann", password="short").err
    assert run("add", "ann").status == 0
    assert "already" in run("add", "Ann").err
    assert PASSWORD not in str(tuple(site.database.rows("SELECT * FROM users")[0]))
    assert log_in(client).status_code == 303

    run("password", "ann", password="another password")
    assert client.get("/api/kbs").status_code == 401
    run("role", "ann", "author")
    assert run("list").out == "ann\tauthor\n"
    run("remove", "ann")
    assert "no user" in run("remove", "ann").err
