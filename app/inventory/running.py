"""A whole batch: the same chunks on this machine's cores, or on a Dask cluster."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import polars as pl

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.loader import load_sources
from spansage.engine.text import Language
from spansage.inventory.assessing import Assessor, ranked
from spansage.inventory.reading import Inventory
from spansage.inventory.rows import Chunk

_FIRST_COLUMNS = ("id", "name", "class", "status", "rank", "reason")
_LAST_COLUMNS = ("note", "error", "latitude", "longitude", "file", "row", "kb")
_ONLY_IF_FILLED = ("name", "note", "latitude", "longitude")


class Workers(NamedTuple):
    executor: Executor
    slots: int
    remote: bool = False


@dataclass(frozen=True)
class Batch:
    kb: KnowledgeBase
    results: pl.DataFrame  # one row for each row read, in order
    unmatched: dict[str, list[str]]
    unjoined: int


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def threads() -> Iterator[Workers]:
    """Polars and the engine's compiled loops release the interpreter's lock, so threads suffice."""
    executor = ThreadPoolExecutor(cores())
    try:
        yield Workers(executor, cores())
    finally:
        executor.shutdown(cancel_futures=True)


def run_batch(
    inventory: Inventory,
    assessor: Assessor,
    workers: Workers,
    advance: Callable[[int, float], object] = lambda rows, share: None,
) -> Batch:
    """`advance` is told the rows of each finished chunk, and their share of the whole."""
    kb, pieces = inventory.kb, []
    assess = _Portable.of(assessor).chunk if workers.remote else assessor.chunk
    for share, piece in _in_order(workers, assess, inventory.chunks()):
        pieces.append(piece)
        advance(piece.height, share)
    results = finished(kb, pl.concat(pieces, rechunk=False))
    return Batch(kb, results, inventory.unmatched, inventory.unjoined)


def _in_order(
    workers: Workers, assess: Callable[[Chunk], pl.DataFrame], chunks: Iterable[Chunk]
) -> Iterator[tuple[float, pl.DataFrame]]:
    """Reading keeps only a little ahead of the workers, which bounds the memory."""
    pending: deque[tuple[float, Future[pl.DataFrame]]] = deque()
    for chunk in chunks:
        pending.append((chunk.share, workers.executor.submit(assess, chunk)))
        while pending and (pending[0][1].done() or len(pending) > 2 * workers.slots):
            share, future = pending.popleft()
            yield share, future.result()
    for share, future in pending:
        yield share, future.result()


class _Portable(NamedTuple):
    """An assessor as text and bytes. It goes with each chunk, so any worker can take any over."""

    sources: tuple[tuple[str, str], ...]
    lang: Language
    weights: bytes | None

    @classmethod
    def of(cls, assessor: Assessor) -> "_Portable":
        weights = None
        if assessor.model:
            from spansage.learning.neuro.storing import model_bytes

            weights = model_bytes(assessor.model)
        return cls(tuple(assessor.kb.sources.items()), assessor.lang, weights)

    def chunk(self, chunk: Chunk) -> pl.DataFrame:
        return _rebuilt(self).chunk(chunk)


@lru_cache(maxsize=4)
def _rebuilt(portable: _Portable) -> Assessor:
    kb = load_sources(dict(portable.sources))
    if portable.weights is None:
        return Assessor(kb, portable.lang)
    from spansage.learning.neuro.storing import model_from_bytes

    return Assessor(kb, portable.lang, model_from_bytes(portable.weights, kb))


def finished(kb: KnowledgeBase, assessed: pl.DataFrame) -> pl.DataFrame:
    """All the rows, ranked, with their columns in order."""
    results = ranked(kb, assessed)
    middle = [c for c in results.columns if c not in (*_FIRST_COLUMNS, *_LAST_COLUMNS)]
    empty = [c for c in _ONLY_IF_FILLED if results[c].null_count() == results.height]
    return results[[*_FIRST_COLUMNS, *middle, *_LAST_COLUMNS]].drop(empty)
