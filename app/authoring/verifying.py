"""The checks and the test cases of a folder, with the solvers that the product has."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from spansage.authoring.used import altered_prefixes, files_under
from spansage.engine.checks.authorship import taken_from
from spansage.engine.checks.cases.reading import ParsedCase, read_case_sources, read_cases
from spansage.engine.checks.cases.running import CaseFailure, CaseRun, run_cases
from spansage.engine.checks.checking import check
from spansage.engine.checks.findings import CheckFinding, file_and_line
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.loader import load_folder, load_sources
from spansage.engine.text import Text
from spansage.solvers.fact_providers import fact_solvers


def run_folder_cases(folder: Path, kb: KnowledgeBase | None = None) -> CaseRun:
    """Run a folder's test cases on its own rules, or on `kb` to try a change before saving."""
    shown = Path() if kb else folder  # the cases' places are as bare as those of such rules
    kb = kb or load_folder(folder)
    return _run(kb, read_cases(kb, read_case_sources(folder), shown))


def _run(kb: KnowledgeBase, cases: Mapping[str, ParsedCase]) -> CaseRun:
    """Run test cases. Each example of the vocabulary of remarks counts as one more."""
    run = run_cases(kb, cases, fact_solvers(kb))
    examples = [e for e in kb.remarks.examples if not taken_from(kb, e)] if kb.remarks else []
    if not examples:
        return run
    from spansage.engine.remarks.examples import example_fault

    failures = [
        CaseFailure(Text(example.text), *file_and_line(fault.place), fault.text, {}, [])
        for example in examples
        if (fault := example_fault(kb, example))
    ]
    return replace(
        run,
        cases=run.cases + len(examples),
        passed=run.passed + len(examples) - len(failures),
        failures=run.failures + failures,
    )


def check_with_used(kb: KnowledgeBase) -> list[CheckFinding]:
    """Check the rules, and each used knowledge base that is not as it is shipped."""
    return [finding for each in (kb, *altered_kbs(kb).values()) for finding in _checked(each)]


def run_cases_with_used(kb: KnowledgeBase, cases: Mapping[str, Mapping[str, str]]) -> CaseRun:
    """Run the files of cases under "" on `kb`, and those under "KB/" on that altered used one."""
    runs = [
        _run(each, read_cases(each, cases[prefix], Path(prefix)))
        for prefix, each in {"": kb, **altered_kbs(kb)}.items()
    ]
    return CaseRun(
        cases=sum(run.cases for run in runs),
        passed=sum(run.passed for run in runs),
        rules=sum(run.rules for run in runs),
        failures=[failure for run in runs for failure in run.failures],
        unexercised=[rule for run in runs for rule in run.unexercised],
    )


_checked = lru_cache(maxsize=8)(check)  # a draft is checked for its preview, and again to save it


@lru_cache(maxsize=4)
def altered_kbs(kb: KnowledgeBase) -> dict[str, KnowledgeBase]:
    """Load each used knowledge base that is not as it is shipped, by its "KB/"."""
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
