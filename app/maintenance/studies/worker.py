"""Running an attached study in a process of its own."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from spansage.engine.text import Text
from spansage.maintenance.studies.running import run_uploaded
from spansage.processes import LimitedProcess
from spansage.storage.records.studies import Files, SpanStudy, StudyResult, StudyRun


class Worker(LimitedProcess):
    """The process that runs studies. It is reused, so that the solvers are loaded once."""

    def run(self, study: SpanStudy, files: Files, is_wanted: Callable[[], bool]) -> StudyRun | None:
        """Run a study. Return None if `is_wanted` turns false before it ends."""
        with TemporaryDirectory(prefix="spansage-", ignore_cleanup_errors=True) as folder:
            for name, content in files.items():
                Path(folder, name).write_bytes(content)
            job = partial(run_uploaded, Path(folder), study.name, study.solver)
            answer = self.call(job, is_wanted)
        if isinstance(answer, Text):
            return StudyRun(StudyResult(study.name, study.solver, failure=answer))
        return answer
