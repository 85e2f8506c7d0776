"""HiGHS's branch and bound, kept from writing on the standard output."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from scipy.optimize import milp

from spansage.numerics.arrays import Array

_STANDARD_OUTPUT = 1
_ONE_AT_A_TIME = threading.Lock()


def quiet_milp(objective: Array, **arguments: Any) -> Any:
    """Return the result of scipy's `milp`."""
    with _ONE_AT_A_TIME, _muted():
        return milp(objective, **arguments)


@contextmanager
def _muted() -> Iterator[None]:
    """Some releases of HiGHS print a debugging line from C++, which would spoil JSON output."""
    try:
        saved = os.dup(_STANDARD_OUTPUT)
    except OSError:  # a program with no console
        yield
        return
    nowhere = os.open(os.devnull, os.O_WRONLY)
    try:
        os.dup2(nowhere, _STANDARD_OUTPUT)
        yield
    finally:
        os.dup2(saved, _STANDARD_OUTPUT)
        os.close(saved)
        os.close(nowhere)
