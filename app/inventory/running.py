"""A whole batch: the same chunks on this machine's cores, or on a Dask cluster."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

import polars as pl

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.loader import load_sources
from spansage.engine.text import Language
from spansage.inventory import recorded, withholding
from spansage.inventory.evaluating import RowEvaluator
from spansage.inventory.inputs.accounting import Account
from spansage.inventory.inputs.reading import Inventory
from spansage.inventory.inputs.rows import Chunk
from spansage.inventory.ranking import ranked
from spansage.inventory.results import score_column

_FIRST_COLUMNS = (
    "id",
    "name",
    "class",
    "recorded_class",
    recorded.OFF_SCALE,
    recorded.WORST,
    "status",
    "rank",
    "reason",
    "upper_bound",
)
_LAST_COLUMNS = (
    *(*recorded.SHOWN, "warning", "note", "error"),
    *("latitude", "longitude", "file", "sheet", "row", "kb"),
)
_ONLY_IF_FILLED = (
    "name",
    "recorded_class",
    recorded.OFF_SCALE,
    "warning",
    "note",
    "latitude",
    "longitude",
    "sheet",
)
_WORKING_COLUMNS = ("key", "repeated", withholding.IN_DOUBT, withholding.STUDY_FAILED)


class Workers(NamedTuple):
    """An executor, and how many chunks it can evaluate at once."""

    executor: Executor
    slots: int
    remote: bool = False


@dataclass(frozen=True)
class Batch:
    """The results of an inventory, with an account of what was not read."""

    kb: KnowledgeBase
    results: pl.DataFrame  # one row for each bridge read, in order
    unmatched: dict[str, list[str]]
    unjoined: int
    account: Account = field(default_factory=Account)
    repeated: int = 0  # rows that share their id with another
    failed_studies: int = 0
    lang: Language = "en"  # of the texts in `results`


def cores() -> int:
    """Return how many CPU cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def threads() -> Iterator[Workers]:
    """Yield a thread for each core. Polars and the engine's compiled loops release the GIL."""
    executor = ThreadPoolExecutor(cores())
    try:
        yield Workers(executor, cores())
    finally:
        executor.shutdown(cancel_futures=True)


def run_batch(
    inventory: Inventory,
    evaluator: RowEvaluator,
    workers: Workers,
    advance: Callable[[int, float], object] = lambda rows, fraction: None,
) -> Batch:
    """Evaluate an inventory. `advance` gets each chunk's row count and fraction of the whole."""
    kb, pieces = inventory.kb, []
    assess = _Portable.of(evaluator).chunk if workers.remote else evaluator.chunk
    for fraction, piece in _in_order(workers, assess, inventory.chunks()):
        pieces.append(piece)
        advance(piece.height, fraction)
    read = Batch(
        kb,
        pl.concat(pieces, how="diagonal", rechunk=False),
        inventory.unmatched,
        inventory.unjoined,
    )
    return finished(replace(read, account=inventory.account), evaluator.lang)


def _in_order(
    workers: Workers, assess: Callable[[Chunk], pl.DataFrame], chunks: Iterable[Chunk]
) -> Iterator[tuple[float, pl.DataFrame]]:
    """Yield results in order. Reading stays just ahead of the workers, to bound the memory."""
    pending: deque[tuple[float, Future[pl.DataFrame]]] = deque()
    for chunk in chunks:
        pending.append((chunk.fraction, workers.executor.submit(assess, chunk)))
        while pending and (pending[0][1].done() or len(pending) > 2 * workers.slots):
            fraction, future = pending.popleft()
            yield fraction, future.result()
    for fraction, future in pending:
        yield fraction, future.result()


class _Portable(NamedTuple):
    """An evaluator as text and bytes. It goes with each chunk, so any worker can take over."""

    sources: tuple[tuple[str, str], ...]
    lang: Language
    weights: bytes | None

    @classmethod
    def of(cls, evaluator: RowEvaluator) -> "_Portable":
        weights = None
        if evaluator.model:
            from spansage.learning.neuro.storing import model_bytes

            weights = model_bytes(evaluator.model)
        return cls(tuple(evaluator.kb.sources.items()), evaluator.lang, weights)

    def chunk(self, chunk: Chunk) -> pl.DataFrame:
        return _rebuilt(self).chunk(chunk)


@lru_cache(maxsize=4)
def _rebuilt(portable: _Portable) -> RowEvaluator:
    kb = load_sources(dict(portable.sources))
    if portable.weights is None:
        return RowEvaluator(kb, portable.lang)
    from spansage.learning.neuro.storing import model_from_bytes

    return RowEvaluator(kb, portable.lang, model_from_bytes(portable.weights, kb))


def finished(batch: Batch, lang: Language) -> Batch:
    """Withhold what the whole inventory puts in doubt, rank the rows, and order the columns."""
    kb = batch.kb
    results = withholding.flag_footnotes(
        batch.results, batch.account.footnotes, lang, any_file=bool(kb.member_types)
    )
    results = withholding.flag_repeats(kb, results, lang)
    repeated, failed = (int(results[c].sum()) for c in ("repeated", withholding.STUDY_FAILED))
    results = recorded.with_recorded(kb, withholding.withhold(kb, results, lang), lang)
    results = recorded.with_particulars(ranked(kb, results)).drop(_WORKING_COLUMNS)
    is_scored = pl.col("fuzziness").is_not_null()
    results = results.with_columns(upper_bound=is_scored & (pl.col("status") != "assessed"))
    middle = [c for c in results.columns if c not in (*_FIRST_COLUMNS, *_LAST_COLUMNS)]
    empty = [c for c in _ONLY_IF_FILLED if c in results and not results[c].count()]
    if kb.member_types:  # most goals are of members that few tables describe in detail
        main = [name for top in kb.top_goals[:1] for name in (top, *kb.goals[top].children)]
        deep = {score_column(goal) for goal in kb.goals if goal not in main}
        empty += [c for c in middle if c in deep and not results[c].count()]
    results = results[[c for c in (*_FIRST_COLUMNS, *middle, *_LAST_COLUMNS) if c in results]].drop(
        empty
    )
    return replace(batch, results=results, repeated=repeated, failed_studies=failed, lang=lang)
