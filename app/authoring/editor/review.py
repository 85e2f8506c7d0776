"""What an author sees before saving: the lines, the checks, the cases and the stored bridges."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import unified_diff
from pathlib import Path

from spansage.authoring.comparison.comparer import SkippedCase, VersionComparer, VersionComparison
from spansage.authoring.comparison.report import bridge_blocks, change_blocks
from spansage.authoring.editor.stored import stored_cases
from spansage.authoring.reports import (
    cases_summary,
    check_summary,
    failure_blocks,
    finding_text,
    is_housekeeping,
)
from spansage.authoring.verifying import new_errors, run_folder_cases
from spansage.consultation.studies import case_studies
from spansage.engine.checks.cases.running import CaseRun
from spansage.engine.checks.checking import check, has_errors
from spansage.engine.checks.findings import CheckFinding
from spansage.engine.errors import InputError
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text
from spansage.render.document import Block, Bullets, Heading, Notice, Paragraph
from spansage.storage.database import Database
from spansage.storage.knowledge import load_stored_kb

MAX_INVENTORY_ROWS = 100_000
MAX_FAILURES_SHOWN = 10

_CHECK = Text("Check", "検査")
_NEW = Text("New with this change: {finding}", "この変更で新たに発生：{finding}")
_CASES = Text("Test cases", "テスト事例")
_UNREADABLE = Text("The test cases cannot be run: {cause}", "テスト事例を実行できません：{cause}")
_TOO_LARGE = f"a preview takes {MAX_INVENTORY_ROWS:,} uploaded rows; use spansage diff --cases"


@dataclass(frozen=True)
class CheckStatus:
    """`cases` is the run, or why there was none."""

    findings: list[CheckFinding]
    cases: CaseRun | str

    @classmethod
    def of(cls, kb: KnowledgeBase, folder: Path) -> "CheckStatus":
        try:
            return cls(check(kb), run_folder_cases(folder, kb))
        except InputError as error:
            return cls(check(kb), str(error))

    @property
    def is_troubled(self) -> bool:
        return has_errors(self.findings) or isinstance(self.cases, str) or bool(self.cases.failures)

    def blocks(self, new: Sequence[CheckFinding] = ()) -> Iterator[Block]:
        """The `new` errors come first, so that old ones do not bury them."""
        yield from (Heading(_CHECK), Paragraph(check_summary(self.findings)))
        shown = [finding for finding in self.findings if not is_housekeeping(finding)]
        yield from (Notice(_NEW.format(finding=finding_text(f))) for f in new)
        yield from (
            Notice(finding_text(f)) for f in shown if f.severity == "error" and f not in new
        )
        if others := [finding_text(f) for f in shown if f.severity != "error"]:
            yield Bullets(others)
        yield Heading(_CASES)
        if isinstance(self.cases, str):
            yield Notice(_UNREADABLE.format(cause=self.cases))
            return
        yield Paragraph(cases_summary(self.cases))
        for failure in self.cases.failures[:MAX_FAILURES_SHOWN]:
            yield from failure_blocks(failure, title=Notice)


@dataclass(frozen=True)
class DraftReview:
    """`lines` is a unified diff of the files on the disk; `comparison` is with the rules in use."""

    lines: list[str]
    health: CheckStatus
    comparison: VersionComparison
    in_use: KnowledgeBase

    def blocks(self) -> Iterator[Block]:
        yield from change_blocks(self.comparison.changes)
        before = check(self.in_use) if has_errors(self.health.findings) else []
        yield from self.health.blocks(new_errors(before, self.health.findings))
        yield from bridge_blocks(self.comparison)


def changed_lines(old: Mapping[str, str], new: Mapping[str, str]) -> list[str]:
    texts = {
        name: [side.get(name, "").splitlines() for side in (old, new)] for name in {**old, **new}
    }
    return [
        line
        for name, (before, after) in sorted(texts.items())
        for line in unified_diff(before, after, name, name, n=0, lineterm="")
        if line != f"--- {name}"
    ]


def stored_bridges(database: Database, old: KnowledgeBase, new: KnowledgeBase) -> VersionComparison:
    """Compare each span, with its studies, and the uploaded inventories from the newest."""
    from spansage.inventory.uploaded import load_batch_rows  # polars is slow to load

    comparer, room = VersionComparer(old, new), MAX_INVENTORY_ROWS
    by_studies = defaultdict(list)
    for case in stored_cases(database, old):
        by_studies[case.record.studies].append((case.name, case.facts))
    for results, bridges in by_studies.items():
        comparer.add_consultations(bridges, case_studies(results))
    query = "SELECT id, name, kb_hash, row_count FROM batches WHERE kb_name = ? ORDER BY id DESC"
    for number, name, kb_hash, count in database.rows(query, old.id):
        if count > room:
            comparer.result.skipped.append(SkippedCase(name, _TOO_LARGE, count))
        else:
            room -= count
            comparer.add_rows(
                name, load_batch_rows(database, number), load_stored_kb(database, kb_hash)
            )
    return comparer.result
