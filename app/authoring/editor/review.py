"""What an author sees before saving: the lines, the checks, the cases and the stored bridges."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from difflib import unified_diff
from pathlib import Path

from spansage.authoring.comparing.comparer import Comparer, Comparison, Skipped
from spansage.authoring.comparing.report import bridge_blocks, change_blocks
from spansage.authoring.reports import (
    cases_summary,
    check_summary,
    failure_blocks,
    finding_text,
    is_housekeeping,
)
from spansage.authoring.verifying import run_folder_cases
from spansage.engine.checks.cases.running import CaseRun
from spansage.engine.checks.checking import check, has_errors
from spansage.engine.checks.findings import Finding
from spansage.engine.errors import InputError
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text
from spansage.render.document import Block, Bullets, Heading, Notice, Paragraph
from spansage.storage.consultations import latest_consultations
from spansage.storage.database import Database
from spansage.storage.knowledge import kept_kb

MOST_INVENTORY_ROWS = 100_000
MOST_FAILURES_SHOWN = 10

_CHECK = Text("Check", "検査")
_CASES = Text("Test cases", "テスト事例")
_UNREADABLE = Text("The test cases cannot be run: {cause}", "テスト事例を実行できません：{cause}")
_TOO_LARGE = f"a preview takes {MOST_INVENTORY_ROWS:,} uploaded rows; use spansage diff --cases"


@dataclass(frozen=True)
class Health:
    """`cases` is the run, or why there was none."""

    findings: list[Finding]
    cases: CaseRun | str

    @classmethod
    def of(cls, kb: KnowledgeBase, folder: Path) -> "Health":
        try:
            return cls(check(kb), run_folder_cases(folder, kb))
        except InputError as error:
            return cls(check(kb), str(error))

    @property
    def is_troubled(self) -> bool:
        return has_errors(self.findings) or isinstance(self.cases, str) or bool(self.cases.failures)

    def blocks(self) -> Iterator[Block]:
        yield from (Heading(_CHECK), Paragraph(check_summary(self.findings)))
        shown = [finding for finding in self.findings if not is_housekeeping(finding)]
        yield from (Notice(finding_text(f)) for f in shown if f.severity == "error")
        if others := [finding_text(f) for f in shown if f.severity != "error"]:
            yield Bullets(others)
        yield Heading(_CASES)
        if isinstance(self.cases, str):
            yield Notice(_UNREADABLE.format(cause=self.cases))
            return
        yield Paragraph(cases_summary(self.cases))
        for failure in self.cases.failures[:MOST_FAILURES_SHOWN]:
            yield from failure_blocks(failure, title=Notice)


@dataclass(frozen=True)
class Review:
    """`lines` is a unified diff of the files on the disk; `comparison` is with the rules in use."""

    lines: list[str]
    health: Health
    comparison: Comparison

    def blocks(self) -> Iterator[Block]:
        yield from change_blocks(self.comparison.changes)
        yield from self.health.blocks()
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


def stored_bridges(database: Database, old: KnowledgeBase, new: KnowledgeBase) -> Comparison:
    """The latest consultation of each span, and the uploaded inventories from the newest."""
    from spansage.inventory.uploaded import kept_rows  # polars is slow to load

    comparer, room = Comparer(old, new), MOST_INVENTORY_ROWS
    records = [record for record in latest_consultations(database) if record.kb_name == old.id]
    comparer.add_facts([(record.case_id, record.facts) for record in records])
    query = "SELECT id, name, kb_hash, row_count FROM batches WHERE kb_name = ? ORDER BY id DESC"
    for number, name, kb_hash, count in database.rows(query, old.id):
        if count > room:
            comparer.result.skipped.append(Skipped(name, _TOO_LARGE, count))
        else:
            room -= count
            comparer.add_rows(name, kept_rows(database, number), kept_kb(database, kb_hash))
    return comparer.result
