"""The server's queue of studies. It is the database itself, so a restart loses none."""

import logging
from concurrent.futures import ThreadPoolExecutor
from threading import Event

from spansage.maintenance.studies.attaching import sync_consultations
from spansage.maintenance.studies.worker import Worker
from spansage.processes import ResourceLimits
from spansage.storage.database import Database
from spansage.storage.records import studies
from spansage.storage.records.bridges import get_span
from spansage.storage.records.studies import SpanStudy


class StudyRunner:
    """A thread that runs the waiting studies one at a time, from `start` until `stop`."""

    def __init__(self, database: Database) -> None:
        self.limits = ResourceLimits()
        self._database = database
        self._stopping = Event()
        self._thread = ThreadPoolExecutor(1, "studies")

    def start(self) -> None:
        """Mark studies that were left running as interrupted, and run those that are waiting."""
        self.stop()
        studies.interrupt_running(self._database)
        self._stopping.clear()
        self.wake()

    def stop(self) -> None:
        """Interrupt the running study, and wait until its process has ended."""
        self._stopping.set()
        self._thread.submit(lambda: None).result()  # its turn comes when the worker has ended

    def wake(self) -> None:
        """Run the waiting studies. Call this when one has been queued."""
        self._thread.submit(self._drain)

    def _drain(self) -> None:
        worker = Worker(self.limits)
        try:
            while not self._stopping.is_set() and (study := studies.claim_waiting(self._database)):
                self._run(study, worker)
        finally:
            worker.close()

    def _run(self, study: SpanStudy, worker: Worker) -> None:
        database = self._database

        def is_wanted() -> bool:
            return not self._stopping.is_set() and studies.is_running(database, study.id)

        try:
            if run := worker.run(study, studies.study_files(database, study.id), is_wanted):
                studies.end_study(database, study.id, run)
                sync_consultations(database, get_span(database, study.span_id).bridge_id)
        except Exception:  # a full disk, say, must not end the queue unseen
            logging.getLogger(__name__).exception("study %d was not completed", study.id)
        studies.interrupt_running(database)
