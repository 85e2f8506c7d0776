"""One thread assesses every consultation, and takes all that are waiting in one evaluation.

An evaluation costs much the same for one case as for twenty, so a busy server keeps up.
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
from spansage.storage.studies import StudyResults

LINGER_S = 0.008
MAX_AT_ONCE = 32


class _Job(NamedTuple):
    kb: KnowledgeBase
    studies: StudyResults
    progress: Progress
    standing: Future[ConsultationState]


_waiting: SimpleQueue[_Job] = SimpleQueue()
_worker = ThreadPoolExecutor(1, "assessor")
_serving = Event()


def prepare_to_serve(kb: KnowledgeBase) -> None:
    """Load the compiled loops. A server repays the time that they take, and a terminal not."""
    _serving.set()
    consultation_state(kb, Progress({}))


def consultation_state(
    kb: KnowledgeBase, progress: Progress, studies: StudyResults = ()
) -> ConsultationState:
    return _remembered(kb, studies, tuple(progress.replies.items()), progress.part)


@lru_cache(maxsize=256)  # a page is drawn just after the answer that leads to it is saved
def _remembered(
    kb: KnowledgeBase,
    studies: StudyResults,
    replies: tuple[tuple[str, Answer | None], ...],
    part: str | None,
) -> ConsultationState:
    job = _Job(kb, studies, Progress(dict(replies), part), Future())
    _waiting.put(job)
    _worker.submit(_assess_waiting)
    return job.standing.result()


def _gathered() -> Iterator[_Job]:
    """The jobs that wait and, on a server, those that come hard on their heels."""
    linger = LINGER_S if _serving.is_set() and not _waiting.empty() else 0
    with suppress(Empty):
        for _ in range(MAX_AT_ONCE):
            yield _waiting.get(timeout=linger)


def _assess_waiting() -> None:
    alike = defaultdict(list)
    for job in _gathered():
        alike[job.kb, job.studies].append(job)
    for jobs in alike.values():
        _assess(jobs)


def _assess(jobs: Sequence[_Job]) -> None:
    kb, cases = jobs[0].kb, [job.progress for job in jobs]
    try:
        standings = evaluate_consultations(
            kb, cases, solvers_with(kb, jobs[0].studies), compiled=_serving.is_set()
        )
    except Exception as error:
        if len(jobs) == 1:
            jobs[0].standing.set_exception(error)
            return
        for job in jobs:  # so that one consultation's failure is not everyone's
            _assess([job])
    else:
        for job, standing in zip(jobs, standings, strict=True):
            job.standing.set_result(standing)
