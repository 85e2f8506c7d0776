"""The results of `check` and `test` as documents."""

from collections.abc import Iterator, Sequence
from typing import Any

from spansage.engine.checks.cases.running import CaseFailure, CaseRun
from spansage.engine.checks.findings import CheckFinding
from spansage.engine.errors import Place
from spansage.engine.explanation.results import to_plain_data
from spansage.engine.language.editing import flow
from spansage.engine.text import Language, Text
from spansage.render.document import Block, Bullets, Document, Heading, Notice, Paragraph

RESULT_FORMAT = 1

_CHECK_TITLE = Text("Check of {kb}", "{kb} の検査結果")
_CHECK_SUMMARY = Text(
    "Errors: {error}. Warnings: {warning}. Notes: {note}.",
    "エラー {error}件、警告 {warning}件、参考 {note}件",
)
_SECTIONS = {
    "error": Text("Errors", "エラー"),
    "warning": Text("Warnings", "警告"),
    "note": Text("Notes", "参考"),
}
_MAX_NOTES_UNFOLDED = 10
_FOLDED = Text(
    "{count} notes on translations and sources are not shown; --notes lists them.",
    "翻訳と出典に関する参考{count}件は省略しました。--notes で表示できます。",
)
_FINDING = Text("{code}: {message}", "{code}：{message}")
_EXAMPLE = Text("{text} Example: {example}.", "{text}入力例：{example}")
_WAIVED = Text("{text} Waived: {reason}", "{text}（免除の理由：{reason}）")
_CASES_TITLE = Text("Test cases of {kb}", "{kb} のテスト事例")
_CASES_SUMMARY = Text(
    "{passed} of {cases} cases pass. They exercise {exercised} of {rules} rules.",
    "{cases}件中{passed}件が合格しました。ルール{rules}件のうち{exercised}件が検証されています。",
)
_NO_CASES = Text(
    "There are no cases. Write them in cases.yaml, beside the rules.",
    "テスト事例がありません。ルールと同じフォルダーの cases.yaml に記述してください。",
)
_FAILED_WITH = Text("{text} With {example}.", "{text}入力：{example}")
_UNEXERCISED = Text("Rules that no case exercises", "どの事例でも検証されていないルール")
_IDLE = Text("{rule}: if {condition}", "{rule}：{condition}の場合")


def result_data(result: Any, lang: Language) -> dict[str, Any]:
    """Return a result as data for JSON, with its format number."""
    return {"format": RESULT_FORMAT} | to_plain_data(result, lang)


def check_document(name: str, findings: Sequence[CheckFinding], *, all_notes: bool) -> Document:
    """Return the report of `check`. Many minor notes are only counted, unless `all_notes`."""
    folded = sum(map(is_documentation_note, findings))
    folds = folded > _MAX_NOTES_UNFOLDED and not all_notes
    shown = [finding for finding in findings if not (folds and is_documentation_note(finding))]
    blocks: list[Block] = []
    for severity, heading in _SECTIONS.items():
        if lines := [finding_text(finding) for finding in shown if finding.severity == severity]:
            blocks += [Heading(heading), Bullets(lines)]
    if folds:
        blocks.append(Paragraph(_FOLDED.format(count=folded)))
    return Document(_CHECK_TITLE.format(kb=name), [*blocks, Paragraph(check_summary(findings))])


def is_documentation_note(finding: CheckFinding) -> bool:
    """Return whether a finding is only about a missing translation or source."""
    return finding.code in ("missing_translation", "missing_source")


def check_summary(findings: Sequence[CheckFinding]) -> Text:
    """Return the numbers of errors, warnings and notes, as a sentence."""
    counts = {level: sum(f.severity == level for f in findings) for level in _SECTIONS}
    return _CHECK_SUMMARY.format(**counts)


def finding_text(finding: CheckFinding) -> Text:
    """Return a finding as one line, with its place, example and waiver."""
    text = _FINDING.format(code=finding.code, message=finding.message)
    if finding.example:
        text = _EXAMPLE.format(text=text, example=flow(finding.example))
    if finding.waived:
        text = _WAIVED.format(text=text, reason=finding.waived)
    return _at(finding.file, finding.line, text)


def cases_document(name: str, run: CaseRun) -> Document:
    """Return the report of `test`: the failures, and the rules that no case exercises."""
    blocks = [block for failure in run.failures for block in failure_blocks(failure)]
    if not run.cases:
        blocks.append(Notice(_NO_CASES))
    if run.unexercised:
        lines = [
            _at(idle.file, idle.line, _IDLE.format(rule=idle.rule, condition=idle.condition))
            for idle in run.unexercised
        ]
        blocks += [Heading(_UNEXERCISED), Bullets(lines)]
    return Document(_CASES_TITLE.format(kb=name), [*blocks, Paragraph(cases_summary(run))])


def cases_summary(run: CaseRun) -> Text:
    """Return the numbers of passed cases and exercised rules, as a sentence."""
    exercised = run.rules - len(run.unexercised)
    return _CASES_SUMMARY.format(
        passed=run.passed, cases=run.cases, exercised=exercised, rules=run.rules
    )


def failure_blocks(
    failure: CaseFailure, title: type[Heading | Notice] = Heading
) -> Iterator[Block]:
    """Yield the blocks that explain one failed test case."""
    text = failure.message
    if failure.example:
        text = _FAILED_WITH.format(text=text, example=flow(failure.example))
    yield title(Text("Failed: {case}", "不合格：{case}").format(case=failure.case))
    yield Paragraph(_at(failure.file, failure.line, text))
    if failure.reasons:
        yield Bullets(failure.reasons)


def _at(file: str, line: int | None, text: Text) -> Text:
    return Text("{place}: {text}").format(place=Place(file, line), text=text)
