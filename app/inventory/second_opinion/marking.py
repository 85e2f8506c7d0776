"""A remark and its findings as a page shows them."""

from collections.abc import Collection, Iterator
from itertools import groupby
from typing import Literal, NamedTuple

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.remarks.reader import RemarkFinding, RemarkReading, remark_reader
from spansage.engine.text import Text

Mark = Literal["", "unread", "set-aside", "finding", "grounds"]
STATUSES = {
    "present": Text("Counted", "採用"),
    "absent": Text("Not counted: said to be absent", "不採用（なしと記載）"),
    "repaired": Text("Not counted: repaired", "不採用（補修済み）"),
    "supposed": Text("Not counted: feared or supposed", "不採用（予測・推定）"),
}
_LABELLED = Text("{label}: {value}", "{label}：{value}")


class MarkedRun(NamedTuple):
    """Some characters of a remark, and how they are marked."""

    text: str
    mark: Mark


class FindingLine(NamedTuple):
    """A finding in words."""

    member: Text
    damage: Text
    grade: Text
    details: list[Text]
    words: str
    status: str
    is_grounds: bool


def marked_runs(reading: RemarkReading, grounds: Collection[RemarkFinding] = ()) -> list[MarkedRun]:
    """Return the whole text in runs. Where marks overlap, the weightier one stands."""
    layers: list[tuple[Mark, list[tuple[int, int]]]] = [
        ("set-aside", [span for each in reading.mentions for span in each.spans]),
        ("unread", list(reading.not_understood)),
        ("finding", [span for each in reading.findings for span in each.spans]),
        ("grounds", [span for each in grounds for span in each.spans]),
    ]
    marks: list[Mark] = [""] * len(reading.text)
    for mark, spans in layers:
        for start, end in spans:
            marks[start:end] = [mark] * (end - start)
    runs = groupby(zip(reading.text, marks, strict=True), key=lambda pair: pair[1])
    return [MarkedRun("".join(character for character, _ in run), mark) for mark, run in runs]


def finding_details(kb: KnowledgeBase, finding: RemarkFinding) -> Iterator[Text]:
    """Yield what a finding says beyond its grade: its degree, qualifiers and size."""
    degree_fact = remark_reader(kb).settings.degree_fact
    if degree_fact and finding.degree != "plain":
        yield kb.facts[degree_fact].options[finding.degree]
    for name, value in finding.qualifiers:
        fact = kb.facts[name]
        choice = fact.options[value]
        yield _LABELLED.format(label=kb.label(name), value=choice) if fact.type else choice
    if finding.size_mm:
        yield Text(f"{finding.size_mm:g} mm")


def finding_lines(
    kb: KnowledgeBase, reading: RemarkReading, grounds: Collection[RemarkFinding] = ()
) -> list[FindingLine]:
    """Return a line for each mention of damage, those that count first."""
    reader = remark_reader(kb)
    lines = [
        FindingLine(
            reader.member_label(each.member),
            kb.label(each.fact),
            kb.facts[each.fact].options[each.grade],
            list(finding_details(kb, each)),
            reading.quotation([each]),
            each.status,
            each in grounds,
        )
        for each in reading.mentions
    ]
    distinct = [line for position, line in enumerate(lines) if line not in lines[:position]]
    return sorted(distinct, key=lambda line: (line.status != "present", not line.is_grounds))
