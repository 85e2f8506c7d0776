import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count

import httpx

from spansage.web.state import AppState
from support.browser import client_of

CLIENTS = 4
ANSWERS_BEFORE_THE_KILL = 40


def test_killing_the_server_loses_no_answer_that_it_acknowledged(tmp_path):
    database = tmp_path / "test.db"
    command = [sys.executable, "-m", "spansage", "serve", "--port", "0", "--db", str(database)]
    acknowledged, arrivals = {}, threading.Semaphore(0)

    def keep_answering(address):
        with httpx.Client(base_url=address, trust_env=False, timeout=60) as client:
            number = client.post("/api/consultations", json={}).json()["id"]
            with suppress(httpx.TransportError):
                for revision in count():
                    body = {"revision": revision, "fact": "shear_width", "value": revision / 100}
                    client.post(
                        f"/api/consultations/{number}/answers", json=body
                    ).raise_for_status()
                    acknowledged[number] = revision + 1
                    arrivals.release()

    with (
        subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as server,
        ThreadPoolExecutor(CLIENTS) as pool,
    ):
        try:
            address = server.stdout.readline().split()[-1]
            clients = [pool.submit(keep_answering, address) for _ in range(CLIENTS)]
            assert all(arrivals.acquire(timeout=60) for _ in range(ANSWERS_BEFORE_THE_KILL))
        finally:
            server.kill()
    assert [client.exception() for client in clients] == [None] * CLIENTS

    with client_of(AppState(database)) as restarted:
        for number, revision in acknowledged.items():
            state = restarted.get(f"/api/consultations/{number}").json()
            assert state["revision"] in (revision, revision + 1)  # the last may have had no reply
            assert state["answers"] == {"shear_width": (state["revision"] - 1) / 100}
