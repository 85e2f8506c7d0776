"""Twenty consultations at once against a real server, beside one alone.

Each client answers at random until nothing is left to ask. Every reply must hold exactly that
client's answers, and every result must equal `diagnose` of them. The server has finished loading
before anything is timed. With `road_bridge`, each bridge has one to three spans, and the clients
stop after MAX_ANSWERS. Name a knowledge base as an argument to run only that one.
"""

import json
import random
import re
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlencode

import numpy as np
import psutil

import spansage
from spansage.engine.consultation.proposals import is_listing
from spansage.engine.reading.members import nest_members
from spansage.web.serving import WARM_UP_DELAY_S

CLIENTS = 20
TARGET_MS = 200
TARGET_RATIO = 2.5
ALONE = range(50, 56)  # the seeds of the consultations that are held alone, one after another
MAX_SPANS = 3
MAX_ANSWERS = {"rc_bridge": 1000, "road_bridge": 40}
READING_S = 1.0  # the mean pause of a client of the pages; no inspector is as quick
MAX_PAGES = 15


def cpu_seconds(process):
    return sum(process.cpu_times()[:2])


def wait_until_idle(process):
    """Wait for the server's loading in the background."""
    time.sleep(WARM_UP_DELAY_S)
    used = -1
    while cpu_seconds(process) - used > 0.025:
        used = cpu_seconds(process)
        time.sleep(1)


@contextmanager
def server():
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "spansage", "serve", "--port", "0"]
        command += ["--db", str(Path(folder, "benchmark.db"))]
        with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as process:
            try:
                port = int(process.stdout.readline().rpartition(":")[2])
                wait_until_idle(psutil.Process(process.pid))
                yield port, psutil.Process(process.pid)
            finally:
                process.terminate()


class Client:
    def __init__(self, port, kb, seed):
        self.connection, self.random = HTTPConnection("127.0.0.1", port), random.Random(seed)
        self.kb, self.given, self.times = spansage.load_kb(kb), {}, []
        self.state = self.api("/api/consultations", {"bridge": f"Bridge {seed}", "kb": kb})
        self.path = f"/consultations/{self.state['id']}"

    def request(self, path, body=None, media_type="application/json"):
        self.connection.request("POST" if body else "GET", path, body, {"content-type": media_type})
        response = self.connection.getresponse()
        text = response.read().decode()
        assert response.status < 400, f"{path}: {response.status} {text[:300]}"
        return self.request(response.headers["location"]) if response.status == 303 else text

    def api(self, path, body=None):
        return json.loads(self.request(path, body and json.dumps(body).encode()))

    def invent(self, name):
        fact = self.kb.facts[name]
        if fact.options:
            value = self.random.choice(list(fact.options))
        elif fact.type == "year":
            value = self.random.randint(1930, 2015)
        elif name == "spans":
            value = self.random.randint(1, MAX_SPANS)
        elif fact.type == "whole_number":
            value = round(fact.range[0] + np.ptp(fact.range) * self.random.random() ** 3)
        else:
            value = round(fact.range[0] + np.ptp(fact.range) * self.random.random() ** 3, 2)
        self.given[name] = value
        return value

    def answer_by_api(self):
        for _ in range(MAX_ANSWERS[self.kb.id]):
            if not (question := self.state["question"]):
                break
            body = {"revision": self.state["revision"], "fact": question["fact"]}
            body["value"] = self.invent(question["fact"])
            start = time.perf_counter()
            self.state = self.api(f"/api{self.path}/answers", body)
            self.times.append(time.perf_counter() - start)
            self.check_answers(self.state["answers"])

    def answer_by_pages(self):
        page = self.request(self.path)
        while (asked := re.search(r'data-fact="(\w+)"', page)) and len(self.times) < MAX_PAGES:
            time.sleep(self.random.uniform(0, 2 * READING_S))
            form = {"revision": len(self.given), "fact": asked[1], "value": self.invent(asked[1])}
            start = time.perf_counter()
            page = self.request(
                f"{self.path}/answers",
                urlencode(form).encode(),
                "application/x-www-form-urlencoded",
            )
            self.times.append(time.perf_counter() - start)

    def check_answers(self, held):
        """The server adds nothing but the members that it proposes, and their places."""
        own = {name: value for name, value in held.items() if name in self.given}
        assert own == self.given, "answers crossed"
        assert all(is_listing(self.kb, name) for name in held.keys() - own), "answers crossed"

    def check(self):
        with closing(self.connection):
            state = self.api(f"/api{self.path}")
            served = self.api(f"/api{self.path}/result")
        self.check_answers(state["answers"])
        facts, members = nest_members(state["answers"])
        order = [member["id"] for member in state["members"]]
        members.sort(key=lambda member: order.index(member["id"]))
        expected = spansage.diagnose(
            facts | ({"members": members} if members else {}), self.kb
        ).to_dict()
        assert served | {"id": ""} == expected, "results differ"


def measure(title, running, kb, seeds, answer, at_once=CLIENTS):
    port, process = running
    clients = [Client(port, kb, seed) for seed in seeds]
    used = cpu_seconds(process)
    with ThreadPoolExecutor(at_once) as pool:
        list(pool.map(answer, clients))
    used = 1000 * (cpu_seconds(process) - used)
    for client in clients:
        client.check()
    times = 1000 * np.concatenate([client.times for client in clients])
    median, slow = np.percentile(times, [50, 95])
    print(
        f"{kb}, {title}: {len(times)} answers, median {median:.0f} ms, 95th percentile"
        f" {slow:.0f} ms; {used / len(times):.1f} ms of the server's CPU each"
    )
    return slow


def compare(running, kb):
    alone = measure("API, 1 client", running, kb, ALONE, Client.answer_by_api, at_once=1)
    title = f"API, {CLIENTS} clients, no pause"
    together = measure(title, running, kb, range(1, CLIENTS + 1), Client.answer_by_api)
    verdict = "met" if together <= TARGET_RATIO * alone else "MISSED"
    print(
        f"{kb}: {CLIENTS} wait {together / alone:.1f} times as long as one."
        f" Target of {TARGET_RATIO}: {verdict}"
    )
    return together


def main(kbs):
    with server() as running:
        slowest = {kb: compare(running, kb) for kb in kbs or MAX_ANSWERS}
        if not kbs:
            title = f"pages, {CLIENTS} clients, {READING_S:g} s a question"
            seeds = range(100, 100 + CLIENTS)
            pages = measure(title, running, "rc_bridge", seeds, Client.answer_by_pages)
            is_met = max(slowest["rc_bridge"], pages) < TARGET_MS
            print(f"rc_bridge: target of {TARGET_MS} ms: {'met' if is_met else 'MISSED'}")
    print("No errors or crossed answers.")


if __name__ == "__main__":
    main(sys.argv[1:])
