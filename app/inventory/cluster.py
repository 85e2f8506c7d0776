"""Dask workers, for inventories whose rows carry heavy studies."""

import logging
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager
from typing import Any

from spansage.engine.errors import InputError, quote
from spansage.engine.text import Text
from spansage.extras import require_extra
from spansage.inventory.running import Workers, cores

LOCAL = "local"
WAIT_SECONDS = 30
_LOOPBACK = "127.0.0.1"


def local_cluster(workers: int) -> Any:
    """Start a cluster with one process for each worker, listening only on this machine."""
    from distributed import LocalCluster

    return LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host=_LOOPBACK,
        dashboard_address=f"{_LOOPBACK}:0",
        worker_dashboard_address=f"{_LOOPBACK}:0",
        scheduler_kwargs={"dashboard": False},
        silence_logs=logging.CRITICAL,
    )


@contextmanager
def cluster(address: str) -> Iterator[Workers]:
    """Yield the workers of the scheduler at `address`, or of a new cluster for "local"."""
    require_extra("cluster")
    from distributed import Client, KilledWorker

    with ExitStack() as stack:
        scheduler = stack.enter_context(local_cluster(cores())) if address == LOCAL else address
        try:
            client = Client(scheduler, timeout=WAIT_SECONDS, set_as_default=False)
            stack.callback(client.close)
            client.wait_for_workers(1, timeout=WAIT_SECONDS)
        except (OSError, ValueError) as error:
            raise InputError(
                Text(
                    f"no Dask workers answer at {quote(address)} ({error}); give a scheduler's "
                    f"address, such as tcp://host:8786, or {LOCAL}",
                    f"{quote(address)} のDaskワーカーが応答しません（{error}）。"
                    f"tcp://host:8786 のようなアドレスか、{LOCAL} を指定してください",
                )
            ) from None
        count = sum(client.nthreads().values())
        try:
            yield Workers(client.get_executor(pure=False), count, remote=True)
        except KilledWorker:
            raise InputError(
                Text(
                    "a chunk stopped every worker that tried it; check their memory",
                    "処理中にワーカーがすべて停止しました。メモリー容量を確認してください",
                )
            ) from None
        except (CancelledError, ImportError) as error:
            raise InputError(
                Text(
                    f"the cluster gave up ({error!r}); check that its scheduler is running, "
                    "and that it and each worker have this version of Spansage",
                    f"クラスターが処理を中止しました（{error!r}）。スケジューラーが動作していること、"
                    "各ワーカーを含めSpansageの版が同じであることを確認してください",
                )
            ) from None
