"""A process of its own for studies, held to limits of time and memory.

The limits are watched from outside, which works alike on Windows, macOS and Linux.
"""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import psutil

from spansage.maintenance.studies.running import run_uploaded
from spansage.storage.studies import Files, SpanStudy, StudyResult, StudyRun

WATCH_S = 0.1
_CRASHED = "the solver ended without a result; the server's log may say why"


@dataclass(frozen=True)
class ResourceLimits:
    seconds: float = 600
    megabytes: float = 2048


class Worker:
    """It lasts from one study to the next, so that the solvers are loaded once."""

    def __init__(self, limits: ResourceLimits) -> None:
        self._limits = limits
        self._process: Any = None

    def run(self, study: SpanStudy, files: Files, is_wanted: Callable[[], bool]) -> StudyRun | None:
        """None if it ceased to be wanted before it ended."""
        with TemporaryDirectory(prefix="spansage-", ignore_cleanup_errors=True) as folder:
            for name, content in files.items():
                Path(folder, name).write_bytes(content)
            try:
                self._send(Path(folder), study.name, study.solver)
                answer = self._wait(is_wanted)
            except (EOFError, OSError, psutil.Error):
                answer = _CRASHED
            if not isinstance(answer, StudyRun):
                self.close()
        if isinstance(answer, str):
            return StudyRun(StudyResult(study.name, study.solver, failure=answer))
        return answer

    def close(self) -> None:
        if self._process:
            self._process.kill()
            self._process.join()
            self._pipe.close()
            self._process = None

    def _send(self, *job: object) -> None:
        if self._process is None:
            context = multiprocessing.get_context("spawn")  # a server's threads do not survive fork
            self._pipe, far_end = context.Pipe()
            process = context.Process(target=_work, args=(far_end,), daemon=True)
            with far_end:
                process.start()
            self._process = process
        self._pipe.send(job)

    def _wait(self, is_wanted: Callable[[], bool]) -> StudyRun | str | None:
        """The run, or the limit that it passed."""
        limits, process = self._limits, psutil.Process(self._process.pid)
        deadline = time.monotonic() + limits.seconds
        while not self._pipe.poll(WATCH_S):
            if not is_wanted():
                return None
            if time.monotonic() > deadline:
                return _stopped(f"{limits.seconds:g} seconds")
            if process.memory_info().rss > limits.megabytes * 2**20:
                return _stopped(f"{limits.megabytes:g} MB of memory")
        return self._pipe.recv()


def _stopped(limit: str) -> str:
    return f"stopped at the server's limit of {limit}; make it smaller, or use spansage solve"


def _work(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the server, which ends this
    threading.Thread(target=_end_with_the_server, daemon=True).start()
    with suppress(psutil.Error):  # inspectors come first
        psutil.Process().nice(psutil.BELOW_NORMAL_PRIORITY_CLASS if sys.platform == "win32" else 5)
    with suppress(EOFError):
        while True:
            pipe.send(run_uploaded(*pipe.recv()))


def _end_with_the_server() -> None:
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(1)
