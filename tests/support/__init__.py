"""What the tests and benchmarks share."""

import os
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SHARED = ROOT.parent / "shared"


def missing(reason):
    """Skip a test for want of something outside Python. CI has it all, so there it fails."""
    __tracebackhide__ = True
    if os.environ.get("CI", "").lower() not in ("", "0", "false"):
        pytest.fail(f"{reason}; under CI this test may not be skipped", pytrace=False)
    pytest.skip(reason)


def opensees():
    """OpenSeesPy's commands. The test is skipped where they do not load."""
    try:
        return import_module("openseespy.opensees")
    except ModuleNotFoundError:
        pytest.skip("OpenSeesPy is installed only on Linux for x86-64")
    except (ImportError, OSError, RuntimeError):
        missing("OpenSeesPy does not load; it needs the system's libblas3 and liblapack3")


def shared(relative):
    """A public data file kept beside the repository. The test is skipped where it is absent."""
    __tracebackhide__ = True
    path = SHARED / relative
    if not path.exists():
        missing(f"../shared/{relative} is not beside this checkout")
    return path
