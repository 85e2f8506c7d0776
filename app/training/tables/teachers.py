"""Teacher tables, joined into training data."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from spansage.engine.errors import Fault, InputError
from spansage.engine.inference.evaluation import NO_CLASS
from spansage.engine.inference.evidence import Array
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text
from spansage.learning.members import settled_findings
from spansage.learning.training_data import (
    NO_EXPERT,
    ClassData,
    Index,
    TeacherScores,
    TrainingData,
    joined_classes,
    teacher_positions,
)
from spansage.training.tables.classes import only_judged
from spansage.training.tables.inspections import inspection_files, read_inspections
from spansage.training.tables.registers import is_register, read_registers
from spansage.training.tables.sheets import TeacherSheet, read_sheet
from spansage.training.tables.subjects import Subjects, TeacherCases, find_subjects

MAX_NAMES_SHOWN = 10
# The thesis asked the most experienced engineers that it could find (Part II, §3.3.2). This
# curve of years and votes is ours. An expert who gives no years has a full vote.
VOTES_BY_EXPERIENCE = ((0.0, 20.0), (0.5, 1.0))

_UNJUDGED = Text(
    "{count} scores were left out, because the case is out of scope, the goal does not apply to "
    "it, or none of the facts behind the goal is known: {cases}",
    "適用範囲外、評価項目の対象外、または評価項目に必要な情報がないため、"
    "{count}件の評点を除外しました：{cases}",
)
_UNCLASSED = Text(
    "The classes of these cases were left out, because they are out of scope: {cases}",
    "次の事例は適用範囲外のため、判定区分を除外しました：{cases}",
)
_DIFFERING = Text(
    "The rows of these cases give different facts, so each was taken with its own: {cases}",
    "次の事例は行によって点検結果が異なるため、それぞれの行の点検結果で扱いました：{cases}",
)
_REPEATED = Text(
    "An expert scored the same case and goal more than once. The scores share one vote: {cases}",
    "同じ回答者が同じ事例・項目を複数回評価しているため、合わせて1票としました：{cases}",
)


@dataclass(frozen=True)
class TeacherFile:
    """The name and hash of a teacher table, for the report."""

    name: str
    sha256: str


@dataclass(frozen=True)
class Teachers:
    """The training data, the files that it came from, and notes on what was left out."""

    files: list[TeacherFile]
    training_data: TrainingData
    cases: TeacherCases | None  # of the tables
    notes: list[Text]
    records: ClassData | None = None  # of the registers


def read_teachers(
    paths: Sequence[Path], kb: KnowledgeBase, confined_to: Path | None = None
) -> Teachers:
    """Read and join teacher tables and registers. Raises InputError with all their faults.

    Uploads are `confined_to` their folder, and may then name no other file.
    """
    if not kb.goals:
        raise InputError(
            Text(
                f"{kb.id} has no goals, so there is nothing to learn",
                f"{kb.id} には評価項目がないため、学習できません",
            )
        )
    inspections = inspection_files(paths, kb)
    sheets, faults = [read_inspections(inspections, kb)] if inspections else [], list[Fault]()
    registers = [path for path in paths if path not in inspections and is_register(path)]
    for path in paths:
        try:
            sheets += [] if path in inspections + registers else [read_sheet(path, kb, confined_to)]
        except InputError as error:
            faults.extend(error.faults)
    if faults:
        raise InputError(faults)
    notes = [note for sheet in sheets for note in sheet.notes]
    data, cases, records = TrainingData.of_classes(None), None, None
    if any(sheet.cases for sheet in sheets):
        subjects = find_subjects(kb, sheets)
        data, cases = _training_data(kb, sheets, subjects, notes), subjects.cases
    if registers:
        records, note = read_registers(registers, kb)
        notes.append(note)
    data = replace(data, classes=joined_classes([each for each in (data.classes, records) if each]))
    if not (len(data.opinions.score) or data.confirmed.any() or data.classes):
        raise _nothing_to_learn(notes)
    files = [TeacherFile(p.name, hashlib.sha256(p.read_bytes()).hexdigest()) for p in paths]
    return Teachers(files, data, cases, notes, records)


def _nothing_to_learn(notes: list[Text]) -> InputError:
    cause = Text(
        "the teachers give no score to learn from, and no class",
        "教師データに、学習に使える評点がありません。判定区分もありません",
    )
    return InputError(map(Fault, [cause, *notes]))


def _training_data(
    kb: KnowledgeBase, sheets: Sequence[TeacherSheet], subjects: Subjects, notes: list[Text]
) -> TrainingData:
    experts = sorted({name for sheet in sheets for name in sheet.experts if name})
    given = _opinions(kb, sheets, subjects.of_score, experts)
    is_confirmed = np.concatenate([sheet.confirmed for sheet in sheets])
    confirmed = np.bincount(subjects.of_row, is_confirmed, len(subjects.names))
    # Of a bridge's members, only those that are judged are worth training on.
    used = np.arange(len(confirmed))
    if kb.member_types:
        used = np.union1d(given.case, np.flatnonzero(confirmed))
    cases = [subjects.names[subject] for subject in used]
    if twins := _twins(subjects, used):
        notes.append(_DIFFERING.format(cases=_listed(subjects.names, np.array(twins))))
    given = _one_vote_each(_judgeable(given, subjects, notes), subjects.names, notes)
    goals, goal_of = np.unique(given.goal, return_inverse=True)
    bridges = _bridges(sheets, subjects)
    return TrainingData(
        findings=subjects.findings.take(used),
        cases=cases,
        bridges=[bridges[case] for case in subjects.case[used]],
        confirmed=np.where(subjects.in_scope, confirmed, 0.0)[used],
        goals=[list(kb.goals)[goal] for goal in goals],
        experts=experts,
        opinions=given._replace(case=np.searchsorted(used, given.case), goal=goal_of),
        classes=_classes(kb, sheets, subjects, bridges, notes),
    )


def _classes(
    kb: KnowledgeBase,
    sheets: Sequence[TeacherSheet],
    subjects: Subjects,
    bridges: list[str],
    notes: list[Text],
) -> ClassData | None:
    """Collect the classes of all sheets. A row's teacher is its expert, or else its office."""
    labels, case = np.concatenate([s.classes for s in sheets]), subjects.case[subjects.of_row]
    has_class = subjects.record.in_scope[case] | (kb.mildest_out_of_scope < len(kb.classes))
    if (unjudged := (labels != NO_CLASS) & ~has_class).any():
        notes.append(_UNCLASSED.format(cases=_listed(subjects.names, case[unjudged])))
    if not (rows := np.flatnonzero((labels != NO_CLASS) & has_class)).size:
        return None
    expert, _ = teacher_positions([name for sheet in sheets for name in sheet.experts])
    votes = _votes_by_experience(expert, np.concatenate([sheet.years for sheet in sheets]))[rows]
    named = [e or o for s in sheets for e, o in zip(s.experts, s.offices, strict=True)]
    teacher, teachers = teacher_positions([named[row] for row in rows])
    members = [subjects.member_of_row[row] for row in rows]
    keys = list(zip(case[rows].tolist(), members, teacher.tolist(), strict=True))
    repeats = Counter(key for key in keys if key[-1] != NO_EXPERT)
    findings = settled_findings(subjects.record).take(case[rows])
    findings.members = only_judged(findings.members, members)
    return ClassData(
        findings,
        [subjects.names[position] for position in case[rows]],
        [bridges[position] for position in case[rows]],
        labels[rows],
        votes / [repeats.get(key, 1) for key in keys],
        teacher,
        teachers,
    )


def _twins(subjects: Subjects, used: Index) -> list[int]:
    """Return the subjects that have the name of another, in a case with other facts."""
    first: dict[str, int] = {}
    pairs = zip(used.tolist(), subjects.case[used].tolist(), strict=True)
    return [i for i, case in pairs if first.setdefault(subjects.names[i], case) != case]


def _bridges(sheets: Sequence[TeacherSheet], subjects: Subjects) -> list[str]:
    """Return the bridge of each case. Cases that name one file with members are of one bridge."""
    rows = (row for sheet in sheets for row in zip(sheet.cases, sheet.bridges, strict=True))
    of_case = {case: bridge for case, bridge in rows if bridge}
    cases = list(zip(subjects.cases.names, subjects.files, strict=True))
    of_file = {file: of_case[name] for name, file in cases if file and name in of_case}
    return [of_case.get(name) or (file and of_file.get(file, file)) or name for name, file in cases]


def _opinions(
    kb: KnowledgeBase, sheets: Sequence[TeacherSheet], subject_of: Index, experts: list[str]
) -> TeacherScores:
    """Collect the scores of all sheets. `goal` is a position among all the goals of `kb`."""
    positions: dict[str | None, int] = {name: i for i, name in enumerate(experts)}
    expert_of_row = np.array([positions.get(n, NO_EXPERT) for s in sheets for n in s.experts])
    votes_of_row = _votes_by_experience(expert_of_row, np.concatenate([s.years for s in sheets]))
    nobody = np.zeros(0, np.int64)
    pieces = [TeacherScores(nobody, nobody, nobody, np.zeros(0), np.zeros((0, 5)), np.zeros(0))]
    start = 0
    for sheet in sheets:
        rows = start + np.arange(len(sheet.cases))
        for goal, score, shares, votes, is_personal in sheet.targets:
            position = list(kb.goals).index(goal)
            piece = TeacherScores(
                subject_of[position, rows],
                np.full(len(rows), position),
                np.where(is_personal, expert_of_row[rows], NO_EXPERT),
                score,
                shares,
                votes * (votes_of_row[rows] if is_personal else 1),
            )
            pieces.append(piece.only(~np.isnan(score)))
        start += len(rows)
    return TeacherScores(*map(np.concatenate, zip(*pieces, strict=True)))


def _votes_by_experience(expert: Index, years: Array) -> Array:
    """Return each row's votes. Years given in one row also hold for the expert's other rows."""
    max_years = np.full(expert.max() + 2, np.nan)  # NO_EXPERT takes the last, which stays NaN
    np.fmax.at(max_years, expert[expert != NO_EXPERT], years[expert != NO_EXPERT])
    known = np.where(np.isnan(years), max_years[expert], years)
    return np.nan_to_num(np.interp(known, *VOTES_BY_EXPERIENCE), nan=1.0)


def _judgeable(given: TeacherScores, subjects: Subjects, notes: list[Text]) -> TeacherScores:
    kept = subjects.known[given.goal, given.case]
    if not kept.all():
        cases = _listed(subjects.names, given.case[~kept])
        notes.append(_UNJUDGED.format(count=(~kept).sum(), cases=cases))
    return given.only(kept)


def _one_vote_each(given: TeacherScores, cases: list[str], notes: list[Text]) -> TeacherScores:
    keys = np.column_stack([given.case, given.goal, given.expert])
    _, kind, counts = np.unique(keys, axis=0, return_inverse=True, return_counts=True)
    repeats = np.where(given.expert == NO_EXPERT, 1, counts[kind])
    if (repeats > 1).any():
        notes.append(_REPEATED.format(cases=_listed(cases, given.case[repeats > 1])))
    return given._replace(votes=given.votes / repeats)


def _listed(cases: list[str], positions: Index) -> str:
    names = sorted({cases[position] for position in positions})
    return ", ".join(names[:MAX_NAMES_SHOWN]) + (", …" if len(names) > MAX_NAMES_SHOWN else "")
