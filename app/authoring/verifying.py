"""The checks and the test cases of a folder, with the solvers that the product has."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from spansage.engine.checks.cases.reading import read_case_sources, read_cases
from spansage.engine.checks.cases.running import CaseRun, run_cases
from spansage.engine.checks.findings import CheckFinding
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.loader import load_folder
from spansage.solvers.fact_providers import fact_solvers


def run_folder_cases(folder: Path, kb: KnowledgeBase | None = None) -> CaseRun:
    """Run a folder's test cases on its own rules, or on `kb` to try a change before saving."""
    shown = Path() if kb else folder  # the cases' places are as bare as those of such rules
    kb = kb or load_folder(folder)
    return run_cases(kb, read_cases(kb, read_case_sources(folder), shown), fact_solvers(kb))


def new_errors(before: Iterable[CheckFinding], after: Iterable[CheckFinding]) -> list[CheckFinding]:
    """Return the errors that are new, or whose figures have changed. Line numbers are ignored."""

    def identity(finding: CheckFinding) -> tuple:
        shown = (tuple(finding.example.items()), tuple(finding.worse.items()))
        return finding.code, finding.file, finding.message.en, shown, len(finding.related)

    known = Counter(identity(finding) for finding in before if finding.severity == "error")
    found = []
    for finding in after:
        if finding.severity == "error":
            known[identity(finding)] -= 1
            if known[identity(finding)] < 0:
                found.append(finding)
    return found
