"""One thread evaluates all waiting consultations in a batch.

Twenty cases cost about as much as one, so a busy server keeps up.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import lru_cache
from queue import Empty, SimpleQueue
from threading import Event
from typing import NamedTuple

from spansage.consultation.studies import solvers_with
from spansage.engine.consultation.state import ConsultationState, Progress, evaluate_consultations
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import Answer
from spansage.storage.records.studies import StudyResults

_BATCH_WAIT_S = 0.008
_MAX_BATCH_SIZE = 32


class _Job(NamedTuple):
    kb: KnowledgeBase
    studies: StudyResults
    progress: Progress
    future: Future[ConsultationState]


_waiting: SimpleQueue[_Job] = SimpleQueue()
_worker = ThreadPoolExecutor(1, "evaluator")
_serving = Event()


def prepare_to_serve(kb: KnowledgeBase) -> None:
    """Load the compiled loops. The loading time pays off on a server, but not in a terminal."""
    evaluate_consultations(kb, [Progress({})], solvers_with(kb, ()), compiled=True)
    _serving.set()  # only now, so that no answer waits for the compiler


def consultation_state(
    kb: KnowledgeBase, progress: Progress, studies: StudyResults = ()
) -> ConsultationState:
    """Evaluate one consultation through the queue, or return its cached state."""
    replies = tuple(progress.replies.items())
    return _cached_state(kb, studies, replies, progress.part, progress.member)


@lru_cache(maxsize=256)  # a page is drawn just after the answer that leads to it is saved
def _cached_state(
    kb: KnowledgeBase,
    studies: StudyResults,
    replies: tuple[tuple[str, Answer | None], ...],
    part: str | None,
    member: str | None,
) -> ConsultationState:
    job = _Job(kb, studies, Progress(dict(replies), part, member), Future())
    _waiting.put(job)
    _worker.submit(_evaluate_waiting)
    return job.future.result()


def _next_batch() -> Iterator[_Job]:
    """Yield the waiting jobs and, on a server, those that arrive a moment later."""
    wait_s = _BATCH_WAIT_S if _serving.is_set() and not _waiting.empty() else 0
    with suppress(Empty):
        for _ in range(_MAX_BATCH_SIZE):
            yield _waiting.get(timeout=wait_s)


def _evaluate_waiting() -> None:
    alike = defaultdict(list)
    for job in _next_batch():
        alike[job.kb, job.studies].append(job)
    for jobs in alike.values():
        _evaluate(jobs)


def _evaluate(jobs: Sequence[_Job]) -> None:
    kb, cases = jobs[0].kb, [job.progress for job in jobs]
    try:
        states = evaluate_consultations(
            kb, cases, solvers_with(kb, jobs[0].studies), compiled=_serving.is_set()
        )
    except Exception as error:
        if len(jobs) == 1:
            jobs[0].future.set_exception(error)
            return
        for job in jobs:  # so that one consultation's failure is not everyone's
            _evaluate([job])
    else:
        for job, state in zip(jobs, states, strict=True):
            job.future.set_result(state)
