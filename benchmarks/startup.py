"""How long a command takes to start.

`spansage diagnose` stands beside the import of its three base libraries, and the first start of
`spansage serve` beside `diagnose`. The server has a new database and an empty NUMBA_CACHE_DIR.
It is timed until it has started a consultation, and saved and judged its first answer.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from functools import partial
from http.client import HTTPConnection
from pathlib import Path

import psutil

SPANSAGE = [sys.executable, "-m", "spansage"]
ROUNDS = 5
TARGET = 2.5


def command_seconds(*command):
    start, before = time.perf_counter(), os.times()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - start, sum(os.times()[2:4]) - sum(before[2:4])


def post(connection, path, body):
    connection.request("POST", path, json.dumps(body), {"content-type": "application/json"})
    response = connection.getresponse()
    assert response.status < 400, response.read()
    return json.load(response)


def give_first_answer(port, kb):
    connection = HTTPConnection("127.0.0.1", port)
    state = post(connection, "/api/consultations", {"bridge": "First", "kb": kb})
    question = state["question"]
    value = next(iter(question["choices"] or question["range"]))
    answer = {"revision": state["revision"], "fact": question["fact"], "value": value}
    state = post(connection, f"/api/consultations/{state['id']}/answers", answer)
    assert question["fact"] in state["answers"]
    connection.close()


def first_start_seconds(kb):
    with tempfile.TemporaryDirectory() as folder:
        command = [*SPANSAGE, "serve", "--port", "0", "--db", str(Path(folder, "first.db"))]
        environment = os.environ | {"NUMBA_CACHE_DIR": str(Path(folder, "numba"))}
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        start = time.perf_counter()
        with subprocess.Popen(command, env=environment, encoding="utf-8", **pipes) as server:
            try:
                give_first_answer(int(server.stdout.readline().rpartition(":")[2]), kb)
                return time.perf_counter() - start, sum(psutil.Process(server.pid).cpu_times()[:2])
            finally:
                server.kill()


WORK = {
    "imports alone": partial(command_seconds, sys.executable, "-c", "import numpy, yaml, networkx"),
    "diagnose": partial(command_seconds, *SPANSAGE, "diagnose", "--example", "nakai"),
    "first answer, rc_bridge": partial(first_start_seconds, "rc_bridge"),
    "first answer, road_bridge": partial(first_start_seconds, "road_bridge"),
}


def main():
    rounds = [{name: work() for name, work in WORK.items()} for _ in range(ROUNDS)]
    clock, cpu = (
        {name: statistics.median(each[name][kind] for each in rounds) for name in WORK}
        for kind in (0, 1)
    )
    for name in WORK:
        line = f"{name}: {clock[name]:.2f} s ({cpu[name]:.2f} s of CPU)"
        base = "imports alone" if name == "diagnose" else "diagnose"
        if name != "imports alone":
            line += f", {clock[name] / clock[base]:.1f} times {base}"
            line += f" ({cpu[name] / cpu[base]:.1f} by CPU)" if cpu[base] else ""  # 0 on Windows
        print(line)
    slowest = max(seconds for name, seconds in clock.items() if name.startswith("first"))
    is_met = slowest <= TARGET * clock["diagnose"]
    print(f"Target of {TARGET} times for a first answer: {'met' if is_met else 'MISSED'}")


if __name__ == "__main__":
    main()
