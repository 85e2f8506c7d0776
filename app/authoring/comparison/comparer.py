"""Run bridges through two versions of the rules. Each version reads their facts for itself."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from spansage.cases import read_case
from spansage.engine.checks.versions.changes import RuleChange, changes
from spansage.engine.checks.versions.effects import CaseEffect, effects
from spansage.engine.errors import InputError, Place
from spansage.engine.explanation.results import KnowledgeStamp
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.findings import Findings, Interval
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import parse_answers
from spansage.solvers.fact_providers import CaseStudy, fact_solvers
from spansage.solvers.files import StudyFiles
from spansage.solvers.studies import read_study

if TYPE_CHECKING:
    from spansage.inventory.rows import Rows

CASES_AT_ONCE = 4_096
_CASE_ENDINGS = (".yaml", ".yml")


@dataclass(frozen=True)
class SkippedCase:
    """A bridge, or a whole table of them, that could not be compared."""

    id: str
    cause: str
    count: int = 1


@dataclass
class VersionComparison:
    old: KnowledgeStamp
    new: KnowledgeStamp
    changes: list[RuleChange]
    compared: int = 0
    bridges: list[CaseEffect] = field(default_factory=list)
    skipped: list[SkippedCase] = field(default_factory=list)


class VersionComparer:
    """Gathers a `result` as bridges are added."""

    def __init__(self, old: KnowledgeBase, new: KnowledgeBase) -> None:
        self.kbs = (old, new)
        stamps = (KnowledgeStamp(kb.id, kb.main.title, kb.hash) for kb in self.kbs)
        self.result = VersionComparison(next(stamps), next(stamps), changes(old, new))

    def add_path(self, path: Path) -> None:
        """A case file, a folder of them, or any table that `batch` reads."""
        if path.is_dir():
            if not (
                cases := sorted(p for p in path.iterdir() if p.suffix.lower() in _CASE_ENDINGS)
            ):
                raise InputError("holds no case files", Place(str(path)))
            for case in cases:
                self._add_case(case)
        elif path.suffix.lower() in _CASE_ENDINGS:
            self._add_case(path)
        else:
            self._add_table(path)

    def add_consultations(
        self, bridges: Sequence[tuple[str, Mapping[str, Any]]], studies: Sequence[CaseStudy] = ()
    ) -> None:
        """Ids with facts as they are stored. A version passes over a fact that it does not have."""
        asked = {name for kb in self.kbs for name in kb.facts}
        readable = list(self._answers(bridges))
        for start in range(0, len(readable), CASES_AT_ONCE):
            ids, *answers = zip(*readable[start : start + CASES_AT_ONCE], strict=True)
            self._add(ids, [Findings.from_answers(cases) for cases in answers], studies, asked)

    def add_rows(self, name: str, rows: "Rows", read_with: KnowledgeBase) -> None:
        """A stored table. Its numbers mean what they did in the rules that it was read with."""
        ids = [f"{name} / {bridge}" for bridge in rows.ids]
        for fact in rows.findings:
            meanings = [kb.facts[fact] for kb in (read_with, *self.kbs) if fact in kb.facts]
            if len({(*meaning.options, meaning.unit) for meaning in meanings}) > 1:
                cause = f"the choices or unit of {fact} have changed; upload the table again"
                self.result.skipped.append(SkippedCase(name, cause, len(ids)))
                return
        self.result.skipped += [
            SkippedCase(i, e) for i, e in zip(ids, rows.errors, strict=True) if e
        ]
        sound = [row for row, error in enumerate(rows.errors) if not error]
        for start in range(0, len(sound), CASES_AT_ONCE):
            some = sound[start : start + CASES_AT_ONCE]
            self._add([ids[row] for row in some], [_at(rows.findings, some)] * 2)

    def _answers(self, bridges: Sequence[tuple[str, Mapping[str, Any]]]) -> Iterator[tuple]:
        for name, facts in bridges:
            try:
                own = ({key: facts[key] for key in facts if key in kb.facts} for kb in self.kbs)
                yield name, *map(parse_answers, (kb.facts for kb in self.kbs), own)
            except InputError as error:
                self.result.skipped.append(SkippedCase(name, str(error)))

    def _add_case(self, path: Path) -> None:
        old, new = self.kbs
        # A case may give facts that only one version has, but each must be in one of them.
        readers = [replace(old, facts={**new.facts, **old.facts})]
        readers += [replace(new, facts={**old.facts, **new.facts})]
        before = read_case(path, readers[0])
        try:
            after = read_case(path, readers[1])
        except InputError as error:
            self.result.skipped.append(SkippedCase(before.id, str(error)))
            return
        findings = [
            Findings.from_answers([{n: a for n, a in case.answers.items() if n in kb.facts}])
            for kb, case in zip(self.kbs, (before, after), strict=True)
        ]
        self._add([before.id], findings, before.studies, before.asked)

    def _add_table(self, path: Path) -> None:
        from spansage.inventory.reading import Inventory  # polars is slow to load
        from spansage.inventory.rows import read_rows

        streams = (Inventory([path], kb).chunks(size=CASES_AT_ONCE) for kb in self.kbs)
        for chunks in zip(*streams, strict=True):
            old, new = rows = list(map(read_rows, self.kbs, chunks))
            ids, plain_rows = old.ids, []
            for row, named in enumerate(chunks[0].texts("studies")):
                if cause := old.errors[row] or new.errors[row]:
                    self.result.skipped.append(SkippedCase(ids[row], cause))
                elif named:
                    studies = list(_studies(named, chunks[0].files))
                    self._add([ids[row]], [_at(each.findings, [row]) for each in rows], studies)
                else:
                    plain_rows.append(row)
            if plain_rows:
                self._add([ids[r] for r in plain_rows], [_at(r.findings, plain_rows) for r in rows])

    def _add(
        self,
        ids: Sequence[str],
        findings: Sequence[Findings],
        studies: Sequence[CaseStudy] = (),
        asked: Collection[str] = (),
    ) -> None:
        old, new = (
            evaluate(kb, given, solvers=fact_solvers(kb, studies), asked=asked)
            for kb, given in zip(self.kbs, findings, strict=True)
        )
        self.result.compared += len(ids)
        self.result.bridges += effects(ids, old, new, self.result.changes)


def _studies(cell: str, files: StudyFiles) -> Iterator[CaseStudy]:
    for name in filter(None, map(str.strip, cell.split(";"))):
        path = files.find(name)
        yield CaseStudy(name, read_study(path), files.beside(path))


def _at(findings: Findings, rows: list[int]) -> Findings:
    spans = {name: Interval(span.low[rows], span.high[rows]) for name, span in findings.items()}
    return Findings(len(rows), spans)
