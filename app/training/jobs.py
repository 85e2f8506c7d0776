"""Retraining for a server: one at a time, in a process of its own."""

import logging
import os
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from weakref import WeakKeyDictionary

from spansage.engine.errors import InputError, error_text
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import LANGUAGES, Text
from spansage.processes import LimitedProcess, ResourceLimits
from spansage.storage import retrainings
from spansage.storage.database import Database
from spansage.storage.errors import Conflict
from spansage.storage.retrainings import RetrainingOutcome, StoredRetraining

_BUSY = Text(
    "another retraining is running; wait for it, or cancel it",
    "別の再学習を実行中です。終了を待つか、中止してください",
)
_INTERRUPTED = Text(
    "The server was stopped before it ended. Start it again.",
    "終了する前にサーバーが停止しました。もう一度実行してください。",
)


@dataclass
class RetrainingJob:
    """The retraining that is running. `done` holds the fraction done of each task."""

    number: int
    done: dict[str, float] = field(default_factory=dict)
    is_wanted: bool = True

    def advance(self, task: str, fraction: float) -> None:
        """Add to the fraction done of a task."""
        self.done = self.done | {task: min(1.0, self.done.get(task, 0) + fraction)}


_JOBS: WeakKeyDictionary[Database, RetrainingJob] = WeakKeyDictionary()
_STARTING = threading.Lock()


def start_retraining(
    database: Database,
    kb: KnowledgeBase,
    folder: Path,
    tables: Mapping[str, bytes],
    limits: ResourceLimits,
    by: str,
) -> int:
    """Start to fit the rules to teacher tables, given by name. Return the retraining's number."""
    with _STARTING:
        if database in _JOBS:
            raise Conflict(_BUSY)
        number = retrainings.add_retraining(database, kb.id, kb.sources, ", ".join(tables), by)
        job = _JOBS[database] = RetrainingJob(number)
    work = partial(_run, database, job, partial(_retrain, kb, folder), tables, limits)
    threading.Thread(target=work, name="retraining", daemon=True).start()
    return number


def follow(database: Database, number: int) -> tuple[StoredRetraining, dict[str, float]]:
    """Return a retraining and its progress. One that no process is running has failed."""
    with _STARTING:
        job = _JOBS.get(database)
        is_live = job is not None and job.number == number
        if not is_live and retrainings.get_retraining(database, number).status == "running":
            retrainings.end_retraining(database, number, RetrainingOutcome(failure=_INTERRUPTED))
    return retrainings.get_retraining(database, number), job.done if job and is_live else {}


def cancel(database: Database, number: int) -> None:
    """Cancel a retraining, if it is still running."""
    with _STARTING:
        retrainings.end_retraining(database, retrainings.get_retraining(database, number).id, None)
        if (job := _JOBS.get(database)) and job.number == number:
            _JOBS.pop(database).is_wanted = False


def _run(
    database: Database,
    job: RetrainingJob,
    retrain: Callable[..., RetrainingOutcome],
    tables: Mapping[str, bytes],
    limits: ResourceLimits,
) -> None:
    process = LimitedProcess(limits, "learn")
    try:
        with TemporaryDirectory(prefix="spansage-", ignore_cleanup_errors=True) as folder:
            for name, content in tables.items():
                Path(folder, name).write_bytes(content)
            paths = [Path(folder, name) for name in tables]
            outcome = process.call(partial(retrain, paths), lambda: job.is_wanted, job.advance)
        if isinstance(outcome, Text):
            outcome = RetrainingOutcome(failure=outcome)
        if outcome:
            retrainings.end_retraining(database, job.number, outcome)
    except Exception:  # a full disk, say; the page then shows it as stopped
        logging.getLogger(__name__).exception("retraining %d was not completed", job.number)
    finally:
        process.close()
        with _STARTING:
            if _JOBS.get(database) is job:
                del _JOBS[database]


def _retrain(
    kb: KnowledgeBase, folder: Path, paths: list[Path], progress: Callable[[str, float], None]
) -> RetrainingOutcome:
    from spansage.training.tables.teachers import read_teachers

    def clean(text: str) -> str:
        return text.replace(f"{paths[0].parent}{os.sep}", "")

    try:
        teachers = read_teachers(paths, kb, confined_to=paths[0].parent)
        # Imported late, so that a fault in a table is reported without waiting for torch.
        from spansage.render.html import document_html
        from spansage.training.changes import changes_to_json
        from spansage.training.report import report_document
        from spansage.training.retraining import retrain

        done = retrain(kb, folder, teachers, progress=progress, with_model=False)
    except InputError as error:
        cause = error_text(error)
        return RetrainingOutcome(failure=Text(clean(cause.en), clean(cause["ja"])))
    document = report_document(done)
    reports = {str(lang): clean(document_html(document, lang)) for lang in LANGUAGES}
    report, changes = done.report, changes_to_json(done.changes)
    return RetrainingOutcome(
        changes, reports, report.is_acceptable, len(report.own_cases.new_failures)
    )
