"""A process of its own for long work, held to limits of time and memory.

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
from functools import partial
from typing import Any, NamedTuple

import psutil

from spansage.engine.text import Text

_POLL_INTERVAL_S = 0.1
_CRASHED = Text(
    "the process ended without a result; the server's log may say why",
    "処理が結果を返さずに終了しました。原因はサーバーのログで確認してください",
)
_STOPPED = Text(
    "stopped at the server's limit of {limit}; make it smaller, or use spansage {command}",
    "サーバーの上限（{limit}）に達したため中止しました。"
    "規模を小さくするか、spansage {command} を使ってください",
)
_SECONDS = Text("{size:g} seconds", "{size:g}秒")
_MEMORY = Text("{size:g} MB of memory", "メモリー {size:g} MB")


@dataclass(frozen=True)
class ResourceLimits:
    """The time and memory that one job may use."""

    seconds: float = 600
    megabytes: float = 2048


class _Progress(NamedTuple):
    values: tuple[Any, ...]


class LimitedProcess:
    """A process that is reused from job to job. `command` does the same work with no limit."""

    def __init__(self, limits: ResourceLimits, command: str = "solve") -> None:
        self._limits, self._command = limits, command
        self._process: Any = None

    def call(
        self,
        job: Callable[..., Any],
        is_wanted: Callable[[], bool],
        on_progress: Callable[..., object] | None = None,
    ) -> Any:
        """Return the job's result, or a Text that says why it has none.

        Return None if `is_wanted` turns false first. The job must pickle. With `on_progress`, it
        is called with a function whose arguments are handed to `on_progress` in this process.
        """
        try:
            self._send(job, on_progress is not None)
            return self._wait(is_wanted, on_progress)
        except (EOFError, OSError, psutil.Error):
            self.close()
            return _CRASHED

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

    def _wait(self, is_wanted: Callable[[], bool], on_progress: Any) -> Any:
        limits, process = self._limits, psutil.Process(self._process.pid)
        deadline = time.monotonic() + limits.seconds
        while True:
            if self._pipe.poll(_POLL_INTERVAL_S):
                if not isinstance(message := self._pipe.recv(), _Progress):
                    return message
                on_progress(*message.values)
            if not is_wanted():
                self.close()
                return None
            if time.monotonic() > deadline:
                return self._stop(_SECONDS.format(size=limits.seconds))
            if process.memory_info().rss > limits.megabytes * 2**20:
                return self._stop(_MEMORY.format(size=limits.megabytes))

    def _stop(self, limit: Text) -> Text:
        self.close()
        return _STOPPED.format(limit=limit, command=self._command)


def _work(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the server, which ends this
    threading.Thread(target=_end_with_the_server, daemon=True).start()
    with suppress(psutil.Error):  # pages take priority
        psutil.Process().nice(psutil.BELOW_NORMAL_PRIORITY_CLASS if sys.platform == "win32" else 5)
    with suppress(EOFError):
        while True:
            job, has_progress = pipe.recv()
            pipe.send(job(partial(_report, pipe)) if has_progress else job())


def _report(pipe: Any, *values: Any) -> None:
    pipe.send(_Progress(values))


def _end_with_the_server() -> None:
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(1)
