"""What the tests of authoring share."""

from spansage.engine.checks.checking import check_sources
from support.small_kb import small_text

HOUSEKEEPING = ("missing_translation", "missing_source")
FIRST_RULE = (
    "          - {if: {extent: few, width: small}, then: {peak: 90, below: 20, above: 10}}\n"
)
LAST_RULE = (
    "          - {if: {extent: many, width: large}, then: {peak: 20, below: 20, above: 30}}\n"
)


def faults_of(sources):
    return [finding for finding in check_sources(sources) if finding.code not in HOUSEKEEPING]


def small_faults(*edits):
    return faults_of({"kb.yaml": small_text(*edits)})


def line_of(text, words):
    return next(number for number, line in enumerate(text.split("\n"), 1) if words in line)


def small_folder(folder, *edits, cases=None):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "kb.yaml").write_text(small_text(*edits), encoding="utf-8", newline="\n")
    if cases:
        (folder / "cases.yaml").write_text(f"cases:\n{cases}", encoding="utf-8")
    return folder
