"""Running one study, for a result that can be stored."""

import json
import os
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from spansage.cases import Case
from spansage.engine.errors import InputError, error_text
from spansage.engine.explanation.results import to_plain_data
from spansage.engine.text import LANGUAGES, Text
from spansage.maintenance.studies.files import TrackedFiles, UploadedFiles
from spansage.solvers.contract import Study
from spansage.solvers.fact_providers import CaseStudy
from spansage.solvers.registry import load_solver
from spansage.solvers.studies import Solution, read_study
from spansage.storage.file_names import safe_name
from spansage.storage.records.studies import StudyResult, StudyRun


def result_of(case_study: CaseStudy) -> StudyResult:
    """Run a case's study, and return its result in the form that is stored."""
    study, outcome = case_study.study, case_study.outcome
    inputs = {key: value for key, value in study.written.items() if key not in Study.model_fields}
    title = load_solver(study.solver).title
    result = StudyResult(case_study.name, study.solver, title, to_plain_data(inputs, "en"))
    result = replace(result, member=case_study.member)
    if isinstance(outcome, str):
        return replace(result, failure=case_study.failure, assumed=tuple(study.assumed))
    return replace(
        result,
        facts=to_plain_data(outcome.facts, "en"),
        warnings=tuple(outcome.warnings),
        assumed=tuple(Solution(study, outcome).assumed),
    )


def run_uploaded(folder: Path, name: str, solver: str) -> StudyRun:
    """Run an uploaded study, which can open only `folder`. The result never names the folder."""
    files = UploadedFiles(folder, confined_to=folder)
    try:
        run = _run(name, read_study(files.find(name)), files)
    except InputError as error:
        run = StudyRun(StudyResult(name, solver, failure=error_text(error)))

    def clean(text: str) -> str:
        return text.replace(f"{folder}{os.sep}", "")

    texts = (run.result.failure, *run.result.warnings)
    failure, *warnings = (Text(clean(text.en), clean(text.ja)) for text in texts)
    result = replace(run.result, warnings=tuple(warnings), failure=failure)
    return StudyRun(result, {lang: clean(html) for lang, html in run.reports.items()}, run.files)


def runs_of_case(case: Case, path: Path) -> Iterator[StudyRun]:
    """Run a case's studies. One that is written inside the case gets a file of its own."""
    written_inside: Counter[str] = Counter()
    for study in case.studies:
        files, name = TrackedFiles(study.files.folder), study.name
        if Path(study.study.written.place.file) == path:
            written_inside[solver := study.study.solver] += 1
            name = f"{path.stem}-{solver}-{written_inside[solver]}.yaml"
            own = {safe_name(name): json.dumps(study.study.written, ensure_ascii=False).encode()}
        else:
            files.found.append(Path(study.study.written.place.file))
            own = {}
        run = _run(name, study.study, files)
        result = replace(run.result, member=study.member)
        yield replace(run, result=result, files={**run.files, **own})


def _run(name: str, study: Study, files: TrackedFiles) -> StudyRun:
    from spansage.render.html import document_html  # slow to load

    case_study = CaseStudy(name, study, files)
    reports = {}
    if not isinstance(outcome := case_study.outcome, str):
        document = Solution(study, outcome).document()
        reports = {lang: document_html(document, lang) for lang in LANGUAGES}
    return StudyRun(result_of(case_study), reports, files.contents())
