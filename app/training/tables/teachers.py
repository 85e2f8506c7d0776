"""Teacher tables, joined into training data."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from spansage.engine.errors import Fault, InputError
from spansage.engine.inference.evaluation import Evaluation, evaluate
from spansage.engine.inference.evidence import Array
from spansage.engine.inference.findings import Findings, Interval
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text
from spansage.learning.training_data import NO_EXPERT, Index, TeacherScores, TrainingData
from spansage.solvers.fact_providers import fact_solvers
from spansage.training.tables.inspections import inspection_files, read_inspections
from spansage.training.tables.sheets import TeacherSheet, read_sheet

MAX_CASES = 20_000
MAX_NAMES_SHOWN = 10
# The thesis asked the most experienced engineers that it could find (Part II, §3.3.2). This
# curve of years and votes is ours. An expert who gives no years has a full vote.
VOTES_BY_EXPERIENCE = ((0.0, 20.0), (0.5, 1.0))

_UNJUDGED = Text(
    "{count} scores were left out, because the case is out of scope or none of the facts behind "
    "the goal is known: {cases}",
    "適用範囲外、または評価項目に必要な情報がないため、{count}件の評点を除外しました：{cases}",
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
    notes: list[Text]


def read_teachers(paths: Sequence[Path], kb: KnowledgeBase) -> Teachers:
    """Read and join teacher tables. Raises InputError with the faults of all the files."""
    if not kb.goals:
        raise InputError(
            Text(
                f"{kb.id} has no goals, so there is nothing to learn",
                f"{kb.id} には評価項目がないため、学習できません",
            )
        )
    inspections = inspection_files(paths, kb)
    sheets, faults = [read_inspections(inspections, kb)] if inspections else [], list[Fault]()
    for path in paths:
        try:
            sheets += [] if path in inspections else [read_sheet(path, kb)]
        except InputError as error:
            faults.extend(error.faults)
    if faults:
        raise InputError(faults)
    notes = [note for sheet in sheets for note in sheet.notes]
    if not any(sheet.cases for sheet in sheets):
        raise _nothing_to_learn(notes)
    files = [TeacherFile(p.name, hashlib.sha256(p.read_bytes()).hexdigest()) for p in paths]
    return Teachers(files, _training_data(kb, sheets, notes), notes)


def _nothing_to_learn(notes: list[Text]) -> InputError:
    cause = Text(
        "the teachers give no score to learn from", "教師データに、学習に使える評点がありません"
    )
    return InputError(map(Fault, [cause, *notes]))


def _training_data(
    kb: KnowledgeBase, sheets: Sequence[TeacherSheet], notes: list[Text]
) -> TrainingData:
    names = [name for sheet in sheets for name in sheet.cases]
    case_of_row, rows, findings = _cases(kb, names, np.concatenate([s.facts for s in sheets]))
    cases = [names[row] for row in rows]
    if twins := [case for case in range(1, len(cases)) if cases[case] == cases[case - 1]]:
        notes.append(_DIFFERING.format(cases=_listed(cases, np.array(twins))))
    bridges = [bridge for sheet in sheets for bridge in sheet.bridges]
    bridge_of = {name: bridge for name, bridge in zip(names, bridges, strict=True) if bridge}
    record = evaluate(kb, findings, solvers=fact_solvers(kb))
    experts = sorted({name for sheet in sheets for name in sheet.experts if name})
    given = _judgeable(_opinions(kb, sheets, case_of_row, experts), record, cases, notes)
    given = _one_vote_each(given, cases, notes)
    confirmed = np.bincount(case_of_row, np.concatenate([sheet.confirmed for sheet in sheets]))
    if not len(given.score) and not confirmed.any():
        raise _nothing_to_learn(notes)
    goals, goal_of = np.unique(given.goal, return_inverse=True)
    return TrainingData(
        findings=record.memory.findings,
        cases=cases,
        bridges=[bridge_of.get(name, name) for name in cases],
        confirmed=np.where(record.in_scope, confirmed, 0.0),
        goals=[list(kb.goals)[goal] for goal in goals],
        experts=experts,
        opinions=given._replace(goal=goal_of),
    )


def _cases(kb: KnowledgeBase, names: list[str], facts: Array) -> tuple[Index, list[int], Findings]:
    """Return each row's case, one row of each case, and the cases' findings, sorted by name.

    A case is a name with one set of facts. A row without facts takes its name's first set.
    """
    has_facts = np.count_nonzero(~np.isnan(facts), axis=(1, 2)).astype(bool)
    first_row = {names[row]: row for row in np.flatnonzero(has_facts)[::-1].tolist()}
    facts = facts[[row if has_facts[row] else first_row.get(n, row) for row, n in enumerate(names)]]
    keys = list(zip(names, map(np.ndarray.tobytes, np.nan_to_num(facts, nan=np.inf)), strict=True))
    row_of = dict(sorted({key: row for row, key in enumerate(keys)}.items()))
    if len(row_of) > MAX_CASES:
        raise InputError(
            Text(
                f"the teacher tables have more than the limit of {MAX_CASES:,} cases",
                f"教師データの事例数が上限の{MAX_CASES:,}件を超えています",
            )
        )
    positions, rows = {key: case for case, key in enumerate(row_of)}, list(row_of.values())
    ends = facts[rows].transpose(1, 2, 0).copy()
    intervals = {
        name: Interval(*e) for name, e in zip(kb.facts, ends, strict=True) if not np.isnan(e).all()
    }
    return np.array([positions[key] for key in keys]), rows, Findings(len(rows), intervals)


def _opinions(
    kb: KnowledgeBase, sheets: Sequence[TeacherSheet], case_of_row: Index, experts: list[str]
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
            piece = TeacherScores(
                case_of_row[rows],
                np.full(len(rows), list(kb.goals).index(goal)),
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


def _judgeable(
    given: TeacherScores, record: Evaluation, cases: list[str], notes: list[Text]
) -> TeacherScores:
    known = np.array([record.goals[goal].known for goal in record.memory.kb.goals])
    kept = known[given.goal, given.case]
    if not kept.all():
        notes.append(_UNJUDGED.format(count=(~kept).sum(), cases=_listed(cases, given.case[~kept])))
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
