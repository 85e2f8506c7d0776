"""Dask workers, for inventories whose rows carry heavy studies."""

import logging
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager
from typing import Any

from spansage.engine.errors import InputError, quote
from spansage.extras import require_extra
from spansage.inventory.running import Workers, cores

LOCAL = "local"
WAIT_SECONDS = 30
_LOOPBACK = "127.0.0.1"


def local_cluster(workers: int) -> Any:
    """One process for each worker, with nothing listening beyond this machine."""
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
    """The workers of the scheduler at `address`, or of a cluster started here for "local"."""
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
                f"no Dask workers answer at {quote(address)} ({error}); give a scheduler's "
                f"address, such as tcp://host:8786, or {LOCAL}"
            ) from None
        count = sum(client.nthreads().values())
        try:
            yield Workers(client.get_executor(pure=False), count, remote=True)
        except KilledWorker:
            raise InputError(
                "a chunk stopped every worker that tried it; check their memory"
            ) from None
        except (CancelledError, ImportError) as error:
            raise InputError(
                f"the cluster gave up ({error!r}); check that its scheduler is running, "
                "and that it and each worker have this version of Spansage"
            ) from None
