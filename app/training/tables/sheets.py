"""Reading one teacher table: the case, expert, facts and targets of each row."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from spansage.cases import Case, read_case
from spansage.engine.errors import (
    Fault,
    InputError,
    Place,
    error_text,
    nearest,
    quote,
    raise_faults,
)
from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.inference.findings import Findings, Interval
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER, Fact
from spansage.engine.reading.answers import Answer, as_written, parse_answer
from spansage.engine.reading.members import qualify, split_members
from spansage.engine.reading.numbers import normalise
from spansage.engine.text import Text
from spansage.io.formats import plain
from spansage.io.formats.cells import check_unit, read_cells
from spansage.io.formats.layout import ColumnLayout
from spansage.io.tables.reader import RawTable, read_table
from spansage.learning.training_data import Index
from spansage.solvers.files import StudyFiles
from spansage.training.tables import columns as headers
from spansage.training.tables.classes import read_classes
from spansage.training.tables.targets import Targets, read_numbers, read_targets

MAX_ROWS = 100_000
MAX_YEARS = 80.0

_YES_NO = Fact(type="yes_no")
_UNREAD = Text(
    "{file}: the column {column} was not read{hint}.",
    "{file}：列 {column} は読み込んでいません{hint}。",
)
_MEANT = Text('; did you mean "{name}"', "（{name} の誤りではありませんか）")
_TOO_NEW = Text(
    "this teacher table has format {found:g}, and this release reads up to format {known}; "
    "upgrade Spansage",
    "この教師データの形式は{found:g}ですが、この版で読めるのは形式{known}までです。"
    "Spansage を更新してください",
)
_NO_CASE_FILES = Text(
    "an uploaded table cannot name a case file; give the facts in columns, or use spansage learn",
    "アップロードした表では事例ファイルを指定できません。"
    "点検結果を列に記入するか、spansage learn を使用してください",
)
_STUDY_FAILED = Text(
    "{file}: the study {study} failed, so its facts stay unknown: {cause}",
    "{file}：解析 {study} に失敗したため、その結果は不明のままです：{cause}",
)


class CaseFacts(NamedTuple):
    """The answers of a case file, with the facts that its studies give."""

    path: Path
    answers: dict[str, Answer]


@dataclass(frozen=True)
class TeacherSheet:
    """One teacher table, with an entry for each row."""

    cases: list[str]
    bridges: list[str | None]
    experts: list[str | None]
    years: Array
    confirmed: Mask
    facts: Array  # (rows, facts of the knowledge base, 2): the two ends of each, or NaN
    targets: list[Targets]
    notes: list[Text]
    classes: Index  # positions among the knowledge base's classes, or NO_CLASS
    offices: list[str | None]
    # Only for a knowledge base with members, whose `facts` are those of the rows' own cells.
    member_ids: list[str | None] = field(default_factory=list)
    case_files: list[CaseFacts | None] = field(default_factory=list)
    places: list[Place] = field(default_factory=list)


def read_sheet(path: Path, kb: KnowledgeBase, confined_to: Path | None = None) -> TeacherSheet:
    """Read a teacher table. Raises InputError with every fault, by row and column."""
    expected = [*headers.expected_headers(kb), *plain.expected_headers(kb, plain.MappingFile())]
    table = read_table(path, expected=expected)
    if not 0 < len(table) <= MAX_ROWS:
        too_many = Text(
            f"has more than the limit of {MAX_ROWS:,} rows",
            f"行数が上限の{MAX_ROWS:,}行を超えています",
        )
        cause = too_many if len(table) else Text("has no rows", "データの行がありません")
        raise InputError(cause, Place(table.file))
    return _Reader(table, kb, StudyFiles(path.absolute().parent, confined_to)).read()


class _Reader:
    def __init__(self, table: RawTable, kb: KnowledgeBase, files: StudyFiles) -> None:
        self.table, self.kb, self.files = table, kb, files
        self.faults: list[Fault] = []
        self.notes = list(dict.fromkeys(table.unread.values()))
        self.columns = headers.find_columns(table, kb)

    def read(self) -> TeacherSheet:
        self._refuse_newer_format()
        facts, files = self._facts(), list(self._case_files())
        if not self.kb.member_types:
            _add_case_files(self.kb, facts, files)
        sheet = TeacherSheet(
            cases=list(self._cases()),
            bridges=self._texts("bridge"),
            experts=self._texts("expert"),
            years=self._numbers("years_of_experience", MAX_YEARS),
            confirmed=np.array(list(self._confirmed())),
            facts=facts,
            targets=list(read_targets(self.table, self.columns, self.kb, self.faults)),
            notes=self.notes,
            classes=read_classes(self.table, self.columns.roles.get("class"), self.kb, self.faults),
            offices=self._texts("office"),
            member_ids=[name and normalise(name) for name in self._texts("member_id")],
            case_files=files,
            places=[Place(self.table.file, int(row)) for row in self.table.rows],
        )
        raise_faults(self.faults)
        return sheet

    def _texts(self, role: str) -> list[str | None]:
        column = self.columns.roles.get(role)
        return self.table.frame[column].to_list() if column else [None] * len(self.table)

    def _numbers(self, role: str, highest: float) -> Array:
        if not (column := self.columns.roles.get(role)):
            return np.full(len(self.table), np.nan)
        plain_numbers = self.table.frame[column].str.replace(r"\s*(年|years?)$", "")
        table = replace(self.table, frame=plain_numbers.to_frame())
        return read_numbers(table, column, (0, highest), self.faults)

    def _fault(self, row: int, role: str, cause: Text) -> None:
        self.faults.append(self.table.fault(row, self.columns.roles[role], cause))

    def _refuse_newer_format(self) -> None:
        newest = np.nan_to_num(self._numbers("format", np.inf)).max()
        if newest > headers.TEACHER_FORMAT:
            message = _TOO_NEW.format(found=newest, known=headers.TEACHER_FORMAT)
            raise InputError(message, Place(self.table.file))

    def _cases(self) -> Iterator[str]:
        for row, name in enumerate(self._texts("case")):
            if name is None:
                self._fault(
                    row,
                    "case",
                    Text(
                        "name the case that this row judges",
                        "この行で評価する事例の名前を記入してください",
                    ),
                )
            yield name or ""

    def _confirmed(self) -> Iterator[bool]:
        for row, text in enumerate(self._texts("confirmed")):
            try:
                yield parse_answer(_YES_NO, text) == parse_answer(_YES_NO, "yes")
            except ValueError as error:
                self._fault(row, "confirmed", error_text(error))

    def _facts(self) -> Array:
        kb, table = self.kb, self.table
        rest = replace(table, frame=table.frame[self.columns.others])
        feeds = plain.plain_layout(rest, kb, plain.MappingFile(), ColumnLayout([])).feeds
        findings = Findings(len(table))
        for feed in feeds:
            check_unit(feed, kb.facts[feed.fact], table.file)
            findings[feed.fact], causes = read_cells(table, feed, kb.facts[feed.fact])
            self.faults += [table.fault(row, feed.column, cause) for row, cause in causes.items()]
        read = {feed.column for feed in feeds}
        for column in self.columns.others:
            if column not in read and table.frame[column].count():
                hint = _MEANT.format(name=meant) if (meant := nearest(column, kb.facts)) else ""
                file = Path(table.file).name
                self.notes.append(_UNREAD.format(file=file, column=quote(column), hint=hint))
        return as_array(kb, findings)

    def _case_files(self) -> Iterator[CaseFacts | None]:
        """Yield the case file of each row. Each is read once, so that its faults are said once."""
        read: dict[str | None, CaseFacts | None] = {None: None}
        pairs = zip(self._texts("case"), self._texts("case_file"), strict=True)
        for row, (case, file) in enumerate(pairs):
            name = file or (case if (case or "").lower().endswith((".yaml", ".yml")) else None)
            if name and name not in read:
                read[name], place = None, Place(self.table.file, int(self.table.rows[row]))
                try:
                    if self.files.confined_to:  # a case's studies could name any file
                        raise InputError(_NO_CASE_FILES, place)
                    read[name] = self._case_file(self.files.find(name, place))
                except InputError as error:
                    self.faults.extend(error.faults)
            yield read[name]

    def _case_file(self, path: Path) -> CaseFacts:
        case = read_case(path, self.kb)
        answers = _with_studies(self.kb, case)
        self.notes += [
            _STUDY_FAILED.format(file=path.name, study=study.name, cause=study.failure)
            for study in case.studies
            if isinstance(study.outcome, str)
        ]
        return CaseFacts(path, answers)


def _with_studies(kb: KnowledgeBase, case: Case) -> dict[str, Answer]:
    """Return a case's answers, with the facts that its studies add or make worse."""
    one, members = np.ones(1, bool), split_members(case.answers)[1]
    types = {name: str(as_written(kb.facts[MEMBER], own[MEMBER])) for name, own in members.items()}
    findings = Findings(1, {name: Interval.of(value, one) for name, value in case.answers.items()})
    for study in case.studies:
        for name, answer in study.answers(kb).items():
            fact = kb.facts[name]
            owners = (m for m in types if study.member in (None, m) and fact.belongs_to(types[m]))
            for key in [qualify(member, name) for member in owners] if fact.of else [name]:
                findings.settle(key, Interval.of(answer, one), fact.direction)
    return {name: held for name, value in findings.items() if (held := value.answer(0))}


def _add_case_files(kb: KnowledgeBase, facts: Array, files: list[CaseFacts | None]) -> None:
    """Add the facts of each row's case file. A fact in the row itself has priority."""
    distinct = {file.path: file.answers for file in files if file}
    arrays = as_array(kb, Findings.from_answers(list(distinct.values())))
    of_path = dict(zip(distinct, arrays, strict=True))
    for row, file in enumerate(files):
        if file:
            facts[row] = np.where(np.isnan(facts[row]), of_path[file.path], facts[row])


def as_array(kb: KnowledgeBase, findings: Findings) -> Array:
    """Return the findings as an array (cases, facts, 2) of the two ends of each range."""
    return np.array([findings[name] for name in kb.facts]).transpose(2, 0, 1).copy()
