"""One thread evaluates all waiting consultations in a batch.

An evaluation costs far less for twenty cases at once than for each in turn.
"""

from collections import defaultdict
from collections.abc import Sequence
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

_BATCH_WAIT_S = 0.02  # about what one more evaluation would cost
_MAX_BATCH_SIZE = 32


class _Job(NamedTuple):
    kb: KnowledgeBase
    studies: StudyResults
    progress: Progress
    future: Future[ConsultationState]


_waiting: SimpleQueue[_Job] = SimpleQueue()
_worker = ThreadPoolExecutor(1, "evaluator")
_serving = Event()
_expected = 1  # how many consultations were active at the end of the last batch


def prepare_to_serve(kb: KnowledgeBase) -> None:
    """Load the compiled loops. The loading time pays off on a server, but not in a terminal."""
    from spansage.engine.inference.packing import load_loops  # numba is slow to load

    load_loops()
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


def _next_batch() -> list[_Job]:
    """Take the waiting jobs. On a busy server, wait a moment for the others who were active."""
    jobs: list[_Job] = []
    with suppress(Empty):
        while len(jobs) < _MAX_BATCH_SIZE:
            is_short = _serving.is_set() and 0 < len(jobs) < _expected
            jobs.append(_waiting.get(timeout=_BATCH_WAIT_S if is_short else 0))
    return jobs


def _evaluate_waiting() -> None:
    global _expected
    if not (batch := _next_batch()):
        return
    alike = defaultdict(list)
    for job in batch:
        alike[job.kb, job.studies].append(job)
    for jobs in alike.values():
        outcomes = _evaluate(jobs)
        _expected = len(batch) + _waiting.qsize()  # before any of the batch can come again
        for job, outcome in zip(jobs, outcomes, strict=True):
            if isinstance(outcome, Exception):
                job.future.set_exception(outcome)
            else:
                job.future.set_result(outcome)


def _evaluate(jobs: Sequence[_Job]) -> list[ConsultationState | Exception]:
    kb, cases = jobs[0].kb, [job.progress for job in jobs]
    try:
        solvers = solvers_with(kb, jobs[0].studies)
        return [*evaluate_consultations(kb, cases, solvers, compiled=_serving.is_set())]
    except Exception as error:
        if len(jobs) == 1:
            return [error]
        return [_evaluate([job])[0] for job in jobs]  # one's failure is not everyone's
