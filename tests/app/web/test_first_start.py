"""What a server loads before its first answer, and what it loads in the background."""

import subprocess
import sys

SCRIPT = """
import sys
from pathlib import Path
from fastapi.testclient import TestClient
from spansage.consultation.evaluation_queue import _cached_state
from spansage.web.application import create_app
from spansage.web.serving import warm_up
from spansage.web.state import AppState

def first_answer(client):
    state = client.post("/api/consultations", json={"bridge": "First"}).json()
    body = {"revision": state["revision"], "fact": "shear_extent", "value": "few"}
    state = client.post(f"/api/consultations/{state['id']}/answers", json=body).json()
    return state["class"], state["scores"], state["question"]

def loaded():
    return sorted({"matplotlib", "numba", "polars", "scipy", "torch"} & sys.modules.keys())

app_state = AppState(Path(sys.argv[1]))
client = TestClient(create_app(app_state), base_url="http://localhost")
before = first_answer(client)
assert before[1] and not loaded(), loaded()
warm_up(app_state).join()
assert {"matplotlib", "numba"} <= set(loaded())
_cached_state.cache_clear()
assert first_answer(client) == before
"""


def test_a_first_answer_needs_no_slow_library_and_is_the_same_after_warming_up(tmp_path):
    command = [sys.executable, "-c", SCRIPT, str(tmp_path / "first.db")]
    run = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    assert run.returncode == 0, run.stderr
    assert "Traceback" not in run.stderr
