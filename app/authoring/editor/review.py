"""What an author sees before saving: the lines, the checks, the cases and the stored bridges."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import unified_diff

from spansage.authoring.comparison.comparer import SkippedCase, VersionComparer, VersionComparison
from spansage.authoring.comparison.report import bridge_blocks, change_blocks
from spansage.authoring.editor.rule_files import RuleFiles
from spansage.authoring.editor.trial import stored_cases
from spansage.authoring.reports import (
    cases_summary,
    check_summary,
    failure_blocks,
    finding_text,
    is_documentation_note,
)
from spansage.authoring.verifying import check_with_used, new_errors
from spansage.consultation.studies import case_studies
from spansage.engine.checks.cases.running import CaseRun
from spansage.engine.checks.checking import has_errors
from spansage.engine.checks.findings import CheckFinding
from spansage.engine.checks.versions.changes import changes
from spansage.engine.errors import InputError, error_text
from spansage.engine.language.conditions import comparisons
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text
from spansage.render.document import Block, Bullets, Heading, Notice, Paragraph
from spansage.storage.batches import list_batches
from spansage.storage.database import Database
from spansage.storage.knowledge import load_stored_kb

MAX_INVENTORY_ROWS = 100_000
MAX_FAILURES_SHOWN = 10

_NEW = Text("New with this change: {finding}", "この変更で新たに発生：{finding}")
_UNREADABLE = Text("The test cases cannot be run: {cause}", "テスト事例を実行できません：{cause}")
_OUTDATED = Text(
    "The reason or advice of the rule {rule} still says {limit:g}. Results show that text.",
    "ルール {rule} の理由または助言に {limit:g} が残っています。この文は診断結果に表示されます。",
)
_CASES_CHANGE = Text("The test cases in {file} change", "{file} のテスト事例を変更")
_TOO_LARGE = Text(
    f"a preview takes {MAX_INVENTORY_ROWS:,} uploaded rows; use spansage diff --cases",
    f"画面で確認できるのは{MAX_INVENTORY_ROWS:,}行までです。spansage diff --cases を使ってください",
)


@dataclass(frozen=True)
class CheckStatus:
    """The results of the check and the test cases. `cases` is the run, or why there was none."""

    findings: list[CheckFinding]
    cases: CaseRun | Text

    @classmethod
    def of(cls, files: RuleFiles) -> "CheckStatus":
        """Check the rules and run their cases; likewise for used rules that are altered."""
        findings = check_with_used(files.kb)
        try:
            return cls(findings, files.case_run)
        except InputError as error:
            return cls(findings, error_text(error))

    @property
    def has_failures(self) -> bool:
        """Whether the check finds an error, or a test case fails or cannot be run."""
        cases = self.cases
        return has_errors(self.findings) or isinstance(cases, Text) or bool(cases.failures)

    @property
    def summary(self) -> Text:
        """The numbers of findings and of passed cases, in a line."""
        cases = self.cases
        ran = _UNREADABLE.format(cause=cases) if isinstance(cases, Text) else cases_summary(cases)
        return check_summary(self.findings) + Text(" ", "　") + ran

    def blocks(self, new: Sequence[CheckFinding] = ()) -> Iterator[Block]:
        """Yield the results as blocks, with the `new` errors first."""
        yield from (Heading(Text("Check", "検査")), Paragraph(check_summary(self.findings)))
        shown = [finding for finding in self.findings if not is_documentation_note(finding)]
        yield from (Notice(_NEW.format(finding=finding_text(f))) for f in new)
        old = (f for f in shown if f.severity == "error" and f not in new)
        yield from (Notice(finding_text(f)) for f in old)
        if others := [finding_text(f) for f in shown if f.severity != "error"]:
            yield Bullets(others)
        yield Heading(Text("Test cases", "テスト事例"))
        if isinstance(self.cases, Text):
            yield Notice(_UNREADABLE.format(cause=self.cases))
            return
        yield Paragraph(cases_summary(self.cases))
        for failure in self.cases.failures[:MAX_FAILURES_SHOWN]:
            yield from failure_blocks(failure, title=Notice)


@dataclass(frozen=True)
class DraftReview:
    """The effects of a draft. `lines` is a diff of the files; `comparison` is with `in_use`."""

    lines: list[str]
    status: CheckStatus
    comparison: VersionComparison
    in_use: KnowledgeBase
    kb: KnowledgeBase

    def blocks(self) -> Iterator[Block]:
        """Yield the changes and the affected bridges as blocks."""
        yield from change_blocks(self.comparison.changes)
        yield from map(Notice, outdated_texts(self.in_use, self.kb))
        yield from bridge_blocks(self.comparison)

    @property
    def new_errors(self) -> list[CheckFinding]:
        """The errors of the check that the change brings or alters."""
        before = check_with_used(self.in_use) if has_errors(self.status.findings) else []
        return new_errors(before, self.status.findings)


def outdated_texts(old: KnowledgeBase, new: KnowledgeBase) -> Iterator[Text]:
    """Yield a warning for each rule whose reason or advice still names a limit that has changed."""
    for name in (name for name in new.rules if name in old.rules):
        was, now = (_limits(kb, name) for kb in (old, new))
        rule = new.rules[name].rule
        words = " ".join(t.en + " " + t.ja for t in (rule.because, rule.then.advise))
        for limit in sorted((was - now) & set(map(float, re.findall(r"\d+(?:\.\d+)?", words)))):
            yield _OUTDATED.format(rule=name, limit=limit)


def _limits(kb: KnowledgeBase, rule: str) -> set[float]:
    tests = comparisons(kb.rules[rule].condition)
    return {v for t in tests if t.measure or not kb.facts[t.name].options for v in t.values}


def described_changes(old: RuleFiles, new: RuleFiles) -> list[Text]:
    """Return the changes to the rules in words, and the files of test cases that change."""
    try:
        made = [change.message for change in changes(old.kb, new.kb)]
    except InputError:  # one of them is not valid, so only its lines can be compared
        made = [Text(line) for line in changed_lines(old.sources, new.sources)]
    files = {*old.authored, *new.authored} - {*old.sources, *new.sources}
    cases = sorted(name for name in files if old.texts.get(name) != new.texts.get(name))
    return made + [_CASES_CHANGE.format(file=name) for name in cases]


def changed_lines(old: Mapping[str, str], new: Mapping[str, str]) -> list[str]:
    """Return a unified diff of two sets of rule files, without context lines."""
    lines: list[str] = []
    for name in sorted({*old, *new}):
        if old.get(name) == new.get(name):
            continue
        before, after = (side.get(name, "").splitlines() for side in (old, new))
        diff = unified_diff(before, after, name, name, n=0, lineterm="")
        lines += [line for line in diff if line != f"--- {name}"]
    return lines


def stored_bridges(database: Database, old: KnowledgeBase, new: KnowledgeBase) -> VersionComparison:
    """Compare each span, with its studies, and the uploaded inventories from the newest."""
    from spansage.inventory.uploaded import load_batch_rows  # polars is slow to load

    comparer, rows_left = VersionComparer(old, new), MAX_INVENTORY_ROWS
    by_studies = defaultdict(list)
    for case in stored_cases(database, old):
        by_studies[case.record.studies].append((case.name, case.facts))
    for results, bridges in by_studies.items():
        comparer.add_consultations(bridges, case_studies(results))
    for batch in list_batches(database, old.id):
        if batch.row_count > rows_left:
            comparer.result.skipped.append(SkippedCase(batch.name, _TOO_LARGE, batch.row_count))
        else:
            rows_left -= batch.row_count
            rows = load_batch_rows(database, batch.id)
            comparer.add_rows(batch.name, rows, load_stored_kb(database, batch.kb_hash))
    return comparer.result
