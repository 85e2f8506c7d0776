"""What the server makes of a device's operations."""

import json
import uuid
from datetime import date, timedelta

import pytest

from spansage.consultation.consultation import Consultation
from spansage.consultation.field.sync import MAX_CHANGES, MAX_OPERATIONS
from spansage.storage.records import attachments
from spansage.storage.records.consultations import list_consultations, remove_consultation
from spansage.web.state import AppState
from support.browser import client_of
from support.field import jpeg, listed_bridge

SLAB = {"Ds01.member": "slab", "Ds01.span": 1}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return AppState(tmp_path_factory.mktemp("sync") / "test.db")


@pytest.fixture(scope="module")
def client(site):
    with client_of(site) as client:
        yield client


@pytest.fixture
def bridge(site):
    return listed_bridge(site.database, new_id(), material="rc", form="slab", spans=1)


def new_id():
    return str(uuid.uuid4())


class Device:
    def __init__(self, client, bridge):
        (self.pack,) = client.get(f"/api/field/bridges/{bridge}").json()
        self.client, self.id, self.answers, self.number = client, new_id(), {}, None

    def operation(self, answers, withdrawn=False):
        changes = [
            {"name": n, "was": self.answers.get(n), "value": v, "withdrawn": withdrawn}
            for n, v in answers.items()
        ]
        self.answers |= answers
        return {"id": new_id(), "changes": changes, "listing": {} if withdrawn else SLAB}

    def post(self, *operations, **other):
        visit = {"visit": self.id, "span": self.pack["span"], "rules": self.pack["rules"]}
        visit |= {"inspected_on": str(date.today()), "consultation": self.number}
        return self.client.post("/api/field/sync", json=visit | {"operations": operations} | other)

    def send(self, *operations):
        server = self.post(*operations).raise_for_status().json()["server"]
        self.answers, self.number = dict(server["answers"]), server["consultation"]
        return server

    def give(self, answers, withdrawn=False):
        return self.send(self.operation(answers, withdrawn))


def test_an_operation_that_arrives_again_does_not_undo_a_later_edit(client, bridge):
    device = Device(client, bridge)
    first = device.operation({"Ds01.spalling": "c"})
    device.send(first)
    device.give({"Ds01.spalling": "e"})
    server = device.send(first)
    assert (server["answers"]["Ds01.spalling"], server["clashes"]) == ("e", [])


@pytest.mark.parametrize("order", [("a", "e"), ("e", "a")])
def test_the_worse_of_two_answers_counts_until_someone_settles_it(site, client, bridge, order):
    devices = [Device(client, bridge) for _ in order]
    for device, grade in zip(devices, order, strict=True):
        server = device.give({"Ds01.fallout": grade})
    assert (server["class"], server["clashes"]) == ("IV", ["Ds01.fallout"])
    assert len(list_consultations(site.database, bridge)) == 1

    milder = devices[order.index("a")]
    milder.send()
    assert milder.give({"Ds01.fallout": "a"})["class"] == "IV"
    assert milder.give(dict.fromkeys([*SLAB, "Ds01.fallout"]), withdrawn=True)["class"] == "IV"
    url = f"/consultations/{milder.number}"
    revision = client.get(f"/api{url}").json()["revision"]
    edit = {"revision": revision, "fact": "Ds01.fallout", "value": "a"}
    assert "settle the clash" in client.post(f"/api{url}/answers", json=edit).text
    assert 'id="clashes"' in client.get(f"{url}/result").text

    assert "e: " in client.get(f"{url}/clashes").text
    client.post(f"{url}/clashes", data={"revision": revision, "fact": "Ds01.fallout", "choice": 1})
    assert milder.send()["clashes"] == []


def test_of_two_answers_with_no_order_the_one_with_the_severer_class_counts(client, bridge):
    one, other = Device(client, bridge), Device(client, bridge)
    one.give({"material": "rc", "Ds01.crack_width": 0.2})
    server = other.give({"material": "pc"})
    assert (server["answers"]["material"], server["class"]) == ("pc", "III")


@pytest.mark.parametrize("removal_first", [True, False])
def test_removing_a_member_does_not_lose_anothers_finding(client, bridge, removal_first):
    one, other = Device(client, bridge), Device(client, bridge)
    one.give(SLAB)
    other.send()
    steps = [lambda: one.give({"Ds01.fallout": "e"}), lambda: other.give(dict.fromkeys(SLAB), True)]
    server = [step() for step in steps[:: -1 if removal_first else 1]][-1]
    assert (server["class"], server["answers"]["Ds01.span"]) == ("IV", 1)


def test_no_damage_from_one_person_does_not_hide_anothers_finding(client, bridge):
    one, other = Device(client, bridge), Device(client, bridge)
    one.give({"Ds01.damage": "yes", "Ds01.fallout": "e"})
    server = other.give({"Ds01.damage": "no"})
    assert (server["class"], server["clashes"]) == ("IV", ["Ds01.damage"])


@pytest.mark.parametrize(
    "bad",
    [
        {"Ds01.crack_width": 900},
        {"Ds01.spalling": "z"},
        {"Ds01.spalling": 1},
        {"Ds01.scour": "e"},
        {"X9.spalling": "e"},
        {"spalling": "e"},
        {"Ds01.nonsense": "e"},
        {" .member": "slab"},
        {"Ds01.material": "rc"},
        {"inspection_year": date.today().year + 2},
    ],
)
def test_a_wrong_operation_is_refused_by_name_and_the_rest_are_kept(client, bridge, bad):
    device = Device(client, bridge)
    wrong, good = device.operation(bad), device.operation({"Ds01.fallout": "e"})
    reply = device.post(wrong, good).json()
    assert (list(reply["refused"]), reply["server"]["class"]) == ([wrong["id"]], "IV")


def test_limits(site, client, bridge):
    device = Device(client, bridge)
    many = [{"id": new_id()} for _ in range(MAX_OPERATIONS + 1)]
    large = {"id": new_id(), "changes": [{"name": "form"}] * (MAX_CHANGES + 1)}
    future = str(date.today() + timedelta(days=5))
    for reply in (device.post(*many), device.post(large), device.post(inspected_on=future)):
        assert reply.status_code == 422
    assert list_consultations(site.database, bridge) == []


def test_answers_follow_a_rerun_and_a_deleted_consultation_is_said_to_be_gone(site, client, bridge):
    device = Device(client, bridge)
    first = device.give(SLAB)["consultation"]
    again = client.post(f"/api/consultations/{first}/rerun").json()["id"]
    assert device.give({"Ds01.fallout": "e"})["consultation"] == again
    remove_consultation(site.database, Consultation.open(site.database, again).record)
    assert device.post().status_code == 404


def test_a_photo_is_stored_once_and_marks_never_touch_its_original(site, client, bridge):
    database, photo = site.database, jpeg("grey")
    number = Device(client, bridge).give(SLAB)["consultation"]
    fields = {
        "operation": new_id(),
        "key": new_id(),
        "consultation": number,
        "fact": "Ds01.spalling",
    }

    def send(**more):
        files = {"photo": ("photo.jpg", photo)}
        return client.post("/api/field/attachments", data=fields | more, files=files).status_code

    assert (send(), send()) == (204, 204)
    (stored,) = attachments.list_attachments(database, number)
    plain = attachments.photo_preview(database, stored.id)
    ring = json.dumps([["ring", 0.5, 0.5, 0.7, 0.5]])
    assert (send(marks=ring), send(marks='[["ring", 2, 0, 0, 0]]')) == (204, 422)
    assert attachments.photo_preview(database, stored.id) != plain
    assert attachments.photo_original(database, stored.id)[0] == photo
    assert "ring" in client.get(f"/attachments/{stored.id}/marks").text
    client.post(f"/attachments/{stored.id}/marks", data={"marks": "[]"})
    assert (attachments.photo_preview(database, stored.id), stored.member) == (plain, "Ds01")

    attachments.remove_attachment(database, stored.id)
    assert (send(), attachments.list_attachments(database, number)) == (204, [])
