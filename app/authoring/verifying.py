"""The checks and the test cases of a folder, with the solvers that the product has."""

from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path

from spansage.authoring.used import altered_prefixes, cases_folder, files_under
from spansage.engine.checks.cases.reading import read_case_sources, read_cases
from spansage.engine.checks.cases.running import CaseRun, run_cases
from spansage.engine.checks.checking import check
from spansage.engine.checks.findings import CheckFinding
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.loader import load_folder, load_sources
from spansage.solvers.fact_providers import fact_solvers


def run_folder_cases(folder: Path, kb: KnowledgeBase | None = None) -> CaseRun:
    """Run a folder's test cases on its own rules, or on `kb` to try a change before saving."""
    shown = Path() if kb else folder  # the cases' places are as bare as those of such rules
    kb = kb or load_folder(folder)
    return run_cases(kb, read_cases(kb, read_case_sources(folder), shown), fact_solvers(kb))


def check_with_used(kb: KnowledgeBase) -> list[CheckFinding]:
    """Check the rules, and each used knowledge base that is not as it is shipped."""
    return [finding for each in (kb, *_altered(kb).values()) for finding in _checked(each)]


def run_cases_with_used(folder: Path, kb: KnowledgeBase) -> CaseRun:
    """Run a folder's cases on `kb`, and those of each used knowledge base that is altered."""
    runs = [run_folder_cases(folder, kb)]
    for prefix, used in _altered(kb).items():
        if home := cases_folder(folder, prefix):
            cases = read_cases(used, read_case_sources(home), Path(prefix))
            runs.append(run_cases(used, cases, fact_solvers(used)))
    return CaseRun(
        cases=sum(run.cases for run in runs),
        passed=sum(run.passed for run in runs),
        rules=sum(run.rules for run in runs),
        failures=[failure for run in runs for failure in run.failures],
        unexercised=[rule for run in runs for rule in run.unexercised],
    )


_checked = lru_cache(maxsize=8)(check)  # a draft is checked for its preview, and again to save it


@lru_cache(maxsize=4)
def _altered(kb: KnowledgeBase) -> dict[str, KnowledgeBase]:
    prefixes = altered_prefixes(kb.sources)
    return {p: load_sources(files_under(kb.sources, p), Path(p)) for p in prefixes}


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
