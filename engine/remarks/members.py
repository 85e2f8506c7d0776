"""Turn readings into the members and facts that the engine evaluates.

A member has one extent, but each finding has its own. So a member gets one row with all its
findings and what is true of them all, and a further row for each worse set of qualifiers, with
the findings that have it. A word then never spreads to other damage, and a worse word never
parts two findings that a rule reads together.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spansage.engine.inference.findings import Findings, Interval, Members
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER
from spansage.engine.remarks.reader import RemarkFinding, RemarkReading, remark_reader
from spansage.engine.remarks.vocabulary import DEGREES

_UNSAID = 0.5  # ranks between the best choice and the next


class RemarkRow(NamedTuple):
    """A member as the engine takes it, with the findings behind it."""

    id: str
    values: dict[str, float]  # a number, or the position of a choice
    findings: list[RemarkFinding]


class RowBuilder:
    """Builds the rows of members for a knowledge base."""

    def __init__(self, kb: KnowledgeBase) -> None:
        self._kb, reader = kb, remark_reader(kb)
        self._damage, self._degree_fact = reader.vocabulary.damage, reader.settings.degree_fact
        vague = {name for name, each in reader.vocabulary.members.items() if each.vague}
        self._vague = vague - {reader.settings.unnamed_member}
        said = {each.fact for each in reader.vocabulary.qualifiers.values()}
        self._shared = sorted(filter(None, {*said, reader.settings.growth_fact}))
        self._positions = {
            name: {choice: float(i) for i, choice in enumerate(fact.options)}
            for name, fact in kb.facts.items()
        }

    def rows(self, reading: RemarkReading) -> list[RemarkRow]:
        """Return the rows for the damage that is present in a reading."""
        by_member: dict[str, list[RemarkFinding]] = {}
        present = reading.findings
        # "Substructure" and "abutment" in one remark are one member, and must not count twice.
        exact = {f.member_type for f in present if f.member == f.member_type}
        for each in present:
            is_same = each.member in self._vague and each.member_type in exact
            by_member.setdefault(each.member_type if is_same else each.member, []).append(each)
        rows = []
        for member, findings in by_member.items():
            ranks = [self._ranks(finding) for finding in findings]
            common = tuple(map(min, zip(*ranks, strict=True)))
            for number, level in enumerate(sorted({common, *ranks}), 1):
                pairs = zip(findings, ranks, strict=True)
                own = [each for each, rank in pairs if all(map(float.__ge__, rank, level))]
                name = member if number == 1 else f"{member}-{number}"
                rows.append(RemarkRow(name, self._values(own, level), own))
        return rows

    def _ranks(self, finding: RemarkFinding) -> tuple[float, ...]:
        said = dict(finding.qualifiers)
        ranks = (self._positions[n][said[n]] if n in said else _UNSAID for n in self._shared)
        return (*ranks, float(DEGREES.index(finding.degree)))

    def _values(self, findings: list[RemarkFinding], level: tuple[float, ...]) -> dict[str, float]:
        kind, facts = findings[0].member_type, self._kb.facts
        values = {
            name: rank
            for name, rank in zip((*self._shared, self._degree_fact), level, strict=True)
            if name and rank != _UNSAID and facts[name].belongs_to(kind)
        }
        values[MEMBER] = self._positions[MEMBER][kind]
        for each in findings:
            grade = self._positions[each.fact][each.grade]
            values[each.fact] = max(grade, values.get(each.fact, grade))
            size = self._damage[each.damage].size
            if each.size_mm and size and size.fact:
                values[size.fact] = max(each.size_mm, values.get(size.fact, 0.0))
        return values


def with_members(given: Findings, rows: Sequence[Sequence[RemarkRow]]) -> Findings:
    """Return the facts of some cases, with these rows as the members of each."""
    findings, flat = Findings(given.count, given), [row for each in rows for row in each]
    if not flat:
        return findings
    columns: dict[str, np.ndarray] = {}
    for position, row in enumerate(flat):
        for name, value in row.values.items():
            if name not in columns:
                columns[name] = np.full(len(flat), np.nan)
            columns[name][position] = value
    own = Findings(len(flat), {name: Interval.exact(values) for name, values in columns.items()})
    owner = np.repeat(np.arange(len(rows)), [len(each) for each in rows])
    findings.members = Members(own, owner, np.array([row.id for row in flat]))
    return findings
