"""Twenty consultations at once against a real server, beside one alone.

Each client answers at random until nothing is left to ask. Every reply must hold exactly that
client's answers, and every result must equal `diagnose` of them.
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

import spansage

CLIENTS = 20
TARGET_MS = 200
READING_S = 1.0  # the mean pause of a client of the pages; no inspector is as quick
KB = spansage.load_kb()


@contextmanager
def server():
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "spansage", "serve", "--port", "0"]
        command += ["--db", str(Path(folder, "benchmark.db"))]
        with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as process:
            try:
                yield int(process.stdout.readline().rpartition(":")[2])
            finally:
                process.terminate()


class Client:
    def __init__(self, port, seed):
        self.connection, self.random = HTTPConnection("127.0.0.1", port), random.Random(seed)
        self.given, self.times = {}, []
        self.state = self.api("/api/consultations", {"bridge": f"Bridge {seed}"})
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
        fact = KB.facts[name]
        if fact.options:
            value = self.random.choice(list(fact.options))
        elif fact.type == "year":
            value = self.random.randint(1930, 2015)
        else:
            value = round(fact.range[0] + np.ptp(fact.range) * self.random.random() ** 3, 2)
        self.given[name] = value
        return value

    def answer_by_api(self):
        while question := self.state["question"]:
            body = {"revision": self.state["revision"], "fact": question["fact"]}
            body["value"] = self.invent(question["fact"])
            start = time.perf_counter()
            self.state = self.api(f"/api{self.path}/answers", body)
            self.times.append(time.perf_counter() - start)
            assert self.state["answers"] == self.given, "answers crossed"

    def answer_by_pages(self):
        page = self.request(self.path)
        while asked := re.search(r'data-fact="(\w+)"', page):
            time.sleep(self.random.uniform(0, 2 * READING_S))
            form = {"revision": len(self.given), "fact": asked[1], "value": self.invent(asked[1])}
            start = time.perf_counter()
            page = self.request(
                f"{self.path}/answers",
                urlencode(form).encode(),
                "application/x-www-form-urlencoded",
            )
            self.times.append(time.perf_counter() - start)

    def check(self):
        with closing(self.connection):
            assert self.api(f"/api{self.path}")["answers"] == self.given, "answers crossed"
            served = self.api(f"/api{self.path}/result")
        assert served | {"id": ""} == spansage.diagnose(self.given).to_dict(), "results differ"


def measure(title, port, seeds, answer):
    clients = [Client(port, seed) for seed in seeds]
    with ThreadPoolExecutor(len(clients)) as pool:
        list(pool.map(answer, clients))
    for client in clients:
        client.check()
    times = 1000 * np.concatenate([client.times for client in clients])
    median, slow = np.percentile(times, [50, 95])
    print(f"{title}: {len(times)} answers, median {median:.0f} ms, 95th percentile {slow:.0f} ms")
    return slow


def main():
    with server() as port:
        alone = measure("API, 1 client", port, [0], Client.answer_by_api)
        api = measure(
            f"API, {CLIENTS} clients, no pause", port, range(1, CLIENTS + 1), Client.answer_by_api
        )
        pages = measure(
            f"Pages, {CLIENTS} clients, {READING_S:g} s a question",
            port,
            range(100, 100 + CLIENTS),
            Client.answer_by_pages,
        )
    print(f"No errors or crossed answers. {CLIENTS} wait {api / alone:.1f} times as long as one.")
    print(f"Target of {TARGET_MS} ms: {'met' if max(api, pages) < TARGET_MS else 'MISSED'}")


if __name__ == "__main__":
    main()
