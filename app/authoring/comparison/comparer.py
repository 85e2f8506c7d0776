"""Run bridges through two versions of the rules. Each version reads their facts for itself."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from spansage.cases import Case, read_case
from spansage.engine.checks.versions.changes import changes
from spansage.engine.checks.versions.effects import CaseEffect, effects
from spansage.engine.checks.versions.entries import RuleChange
from spansage.engine.errors import InputError, Place, error_text
from spansage.engine.explanation.results import KnowledgeStamp
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.findings import Findings
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import parse_answers
from spansage.engine.reading.members import Facts, split_name
from spansage.engine.text import Text
from spansage.solvers.fact_providers import CaseStudy, fact_solvers
from spansage.solvers.files import StudyFiles
from spansage.solvers.studies import read_study

if TYPE_CHECKING:
    from spansage.inventory.inputs.rows import Rows

CASES_AT_ONCE = 4_096  # or members
_CASE_ENDINGS = (".yaml", ".yml")
_NO_MEMBERS = Text("{kb} has no members", "{kb} は部材を扱いません")

T = TypeVar("T")


@dataclass(frozen=True)
class SkippedCase:
    """A bridge, or a whole table of them, that could not be compared."""

    id: str
    cause: Text | str
    count: int = 1


@dataclass
class VersionComparison:
    """The changes between two versions of the rules, and the bridges that they affect."""

    old: KnowledgeStamp
    new: KnowledgeStamp
    changes: list[RuleChange]
    compared: int = 0
    bridges: list[CaseEffect] = field(default_factory=list)
    skipped: list[SkippedCase] = field(default_factory=list)


class VersionComparer:
    """A comparison of two versions, whose `result` grows as bridges are added."""

    def __init__(self, old: KnowledgeBase, new: KnowledgeBase) -> None:
        self.kbs = (old, new)
        stamps = (KnowledgeStamp(kb.id, kb.main.title, kb.hash) for kb in self.kbs)
        self.result = VersionComparison(next(stamps), next(stamps), changes(old, new))

    def add_path(self, path: Path) -> None:
        """Compare a case file, a folder of them, or any table that `batch` reads."""
        if path.is_dir():
            cases = sorted(p for p in path.iterdir() if p.suffix.lower() in _CASE_ENDINGS)
            if not cases:
                raise InputError(
                    Text("holds no case files", "事例のファイルがありません"), Place(str(path))
                )
            for case in cases:
                self._add_case(case)
        elif path.suffix.lower() in _CASE_ENDINGS:
            self._add_case(path)
        else:
            self._add_table(path)

    def add_consultations(
        self, bridges: Sequence[tuple[str, Mapping[str, Any]]], studies: Sequence[CaseStudy] = ()
    ) -> None:
        """Compare bridges given as ids and stored facts. A version ignores facts that it lacks."""
        asked = {name for kb in self.kbs for name in kb.facts}
        readable = list(self._answers(bridges))
        for start in range(0, len(readable), CASES_AT_ONCE):
            ids, *answers = zip(*readable[start : start + CASES_AT_ONCE], strict=True)
            self._add(ids, [Findings.from_answers(cases) for cases in answers], studies, asked)

    def add_rows(self, name: str, rows: "Rows", read_with: KnowledgeBase) -> None:
        """Compare a stored table, unless the choices or units differ from those of `read_with`."""
        ids = [f"{name} / {bridge}" for bridge in rows.ids]
        members = rows.findings.members
        for fact in (*rows.findings, *(members.findings if members else ())):
            meanings = [kb.facts[fact] for kb in (read_with, *self.kbs) if fact in kb.facts]
            if len({(*meaning.options, meaning.unit) for meaning in meanings}) > 1:
                cause = Text(
                    f"the choices or unit of {fact} have changed; upload the table again",
                    f"「{read_with.label(fact)['ja']}」の選択肢または単位が変わりました。"
                    "表をもう一度アップロードしてください",
                )
                self.result.skipped.append(SkippedCase(name, cause, len(ids)))
                return
        self.result.skipped += [
            SkippedCase(i, e) for i, e in zip(ids, rows.errors, strict=True) if e
        ]
        sound = [row for row, error in enumerate(rows.errors) if not error]
        for start in range(0, len(sound), CASES_AT_ONCE):
            some = sound[start : start + CASES_AT_ONCE]
            self._add([ids[row] for row in some], [rows.findings.take(np.array(some))] * 2)

    def _answers(self, bridges: Sequence[tuple[str, Mapping[str, Any]]]) -> Iterator[tuple]:
        for name, facts in bridges:
            try:
                own = (_known_to(kb, facts) for kb in self.kbs)
                yield name, *map(parse_answers, (kb.facts for kb in self.kbs), own)
            except InputError as error:
                self.result.skipped.append(SkippedCase(name, error_text(error)))

    def _add_case(self, path: Path) -> None:
        cases: list[Case] = []
        errors: list[InputError] = []
        for kb, other in (self.kbs, self.kbs[::-1]):
            # A case may give facts that only one version has, but each must be in one of them.
            try:
                case = read_case(path, replace(kb, facts=Facts({**other.facts, **kb.facts})))
                cases.append(replace(case, answers=_known_to(kb, case.answers)))
            except InputError as error:
                errors.append(error)
        if not cases:
            raise errors[0]
        if errors:
            self.result.skipped.append(SkippedCase(cases[0].id, error_text(errors[0])))
            return
        findings = [Findings.from_answers([case.answers]) for case in cases]
        self._add([cases[0].id], findings, cases[0].studies, cases[0].asked)

    def _add_table(self, path: Path) -> None:
        from spansage.inventory.inputs.reading import Inventory  # polars is slow to load
        from spansage.inventory.inputs.rows import read_rows

        streams = (Inventory([path], kb).chunks(size=CASES_AT_ONCE) for kb in self.kbs)
        for chunks in zip(*streams, strict=True):
            old, new = rows = list(map(read_rows, self.kbs, chunks))
            ids, plain_rows = old.ids, []
            for row, cell in enumerate(chunks[0].texts("studies")):
                named = chunks[0].member_studies.get(row) or [(cell, None)] * bool(cell)
                if cause := old.error_texts.get(row) or new.error_texts.get(row):
                    self.result.skipped.append(SkippedCase(ids[row], cause))
                elif named:
                    studies = [
                        s for text, member in named for s in _studies(text, member, chunks[0].files)
                    ]
                    self._add([ids[row]], [r.findings.take(np.array([row])) for r in rows], studies)
                else:
                    plain_rows.append(row)
            if plain_rows:
                findings = [r.findings.take(np.array(plain_rows)) for r in rows]
                self._add([ids[r] for r in plain_rows], findings)

    def _add(
        self,
        ids: Sequence[str],
        findings: Sequence[Findings],
        studies: Sequence[CaseStudy] = (),
        asked: Collection[str] = (),
    ) -> None:
        for rows in _batches(findings):
            old, new = (
                evaluate(kb, given.take(rows), solvers=fact_solvers(kb, studies), asked=asked)
                for kb, given in zip(self.kbs, findings, strict=True)
            )
            self.result.compared += len(rows)
            self.result.bridges += effects([ids[r] for r in rows], old, new, self.result.changes)


def _known_to(kb: KnowledgeBase, facts: Mapping[str, T]) -> dict[str, T]:
    """Return the facts that a version has. To leave out the members would hide damage."""
    if not kb.member_types and any(split_name(name)[0] is not None for name in facts):
        raise InputError(_NO_MEMBERS.format(kb=kb.id))
    return {name: value for name, value in facts.items() if split_name(name)[1] in kb.facts}


def _batches(findings: Sequence[Findings]) -> Iterator[np.ndarray]:
    """Yield the bridges in groups of few enough members to evaluate at once.

    Those in which the versions read different members go apart, so that the rest can be paired.
    """
    count = findings[0].count
    listed: list[list[list[str]]] = [[[] for _ in range(count)] for _ in findings]
    old, new = listed
    for ids, members in zip(listed, (each.members for each in findings), strict=True):
        for owner, name in zip(members.owner, members.ids, strict=True) if members else ():
            ids[owner].append(name)
    is_same = np.array([before == after for before, after in zip(old, new, strict=True)])
    sizes = np.array([max(len(names), 1) for names in new])
    for rows in (np.flatnonzero(is_same), np.flatnonzero(~is_same)):
        groups = (np.cumsum(sizes[rows]) - 1) // CASES_AT_ONCE
        yield from (rows[groups == group] for group in np.unique(groups))


def _studies(cell: str, member: str | None, files: StudyFiles) -> Iterator[CaseStudy]:
    for name in filter(None, map(str.strip, cell.split(";"))):
        path = files.find(name)
        yield CaseStudy(name, read_study(path), files.beside(path), member=member)
