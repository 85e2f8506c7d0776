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

from spansage.engine.text import Text
from spansage.maintenance.studies.running import run_uploaded
from spansage.storage.records.studies import Files, SpanStudy, StudyResult, StudyRun

_POLL_INTERVAL_S = 0.1
_CRASHED = Text(
    "the solver ended without a result; the server's log may say why",
    "解析が結果を返さずに終了しました。原因はサーバーのログで確認してください",
)
_STOPPED = Text(
    "stopped at the server's limit of {limit}; make it smaller, or use spansage solve",
    "サーバーの上限（{limit}）に達したため中止しました。"
    "規模を小さくするか、spansage solve を使ってください",
)
_SECONDS = Text("{size:g} seconds", "{size:g}秒")
_MEMORY = Text("{size:g} MB of memory", "メモリー {size:g} MB")


@dataclass(frozen=True)
class ResourceLimits:
    """The time and memory that one study may use."""

    seconds: float = 600
    megabytes: float = 2048


class Worker:
    """The process that runs studies. It is reused, so that the solvers are loaded once."""

    def __init__(self, limits: ResourceLimits) -> None:
        self._limits = limits
        self._process: Any = None

    def run(self, study: SpanStudy, files: Files, is_wanted: Callable[[], bool]) -> StudyRun | None:
        """Run a study. Return None if `is_wanted` turns false before it ends."""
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
        if isinstance(answer, Text):
            return StudyRun(StudyResult(study.name, study.solver, failure=answer))
        return answer

    def close(self) -> None:
        """End the process, if there is one."""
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

    def _wait(self, is_wanted: Callable[[], bool]) -> StudyRun | Text | None:
        """Return the run, or the limit that it passed, or None if it is no longer wanted."""
        limits, process = self._limits, psutil.Process(self._process.pid)
        deadline = time.monotonic() + limits.seconds
        while not self._pipe.poll(_POLL_INTERVAL_S):
            if not is_wanted():
                return None
            if time.monotonic() > deadline:
                return _STOPPED.format(limit=_SECONDS.format(size=limits.seconds))
            if process.memory_info().rss > limits.megabytes * 2**20:
                return _STOPPED.format(limit=_MEMORY.format(size=limits.megabytes))
        return self._pipe.recv()


def _work(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the server, which ends this
    threading.Thread(target=_end_with_the_server, daemon=True).start()
    with suppress(psutil.Error):  # pages take priority over studies
        psutil.Process().nice(psutil.BELOW_NORMAL_PRIORITY_CLASS if sys.platform == "win32" else 5)
    with suppress(EOFError):
        while True:
            pipe.send(run_uploaded(*pipe.recv()))


def _end_with_the_server() -> None:
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(1)
