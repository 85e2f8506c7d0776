import gc
import os
import signal
from collections import namedtuple

import pytest
from hypothesis import settings

from spansage import load_kb
from spansage.cli.main import main

settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")
# The tests run side by side, so threads within them would only compete.
os.environ.setdefault("OMP_NUM_THREADS", "1")

Outcome = namedtuple("Outcome", "status out err")


def pytest_collection_finish():
    # As the command does: searching all that the imports made for garbage is a waste of time.
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture
def cli(capsys):
    """Runs `spansage ARGUMENTS` in this process."""

    def run(*arguments):
        on_termination = signal.getsignal(signal.SIGTERM)
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        signal.signal(signal.SIGTERM, on_termination)
        return Outcome(stop.value.code or 0, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def rc_bridge():
    return load_kb("rc_bridge")
