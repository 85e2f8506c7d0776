"""`--model neuro`: the model's scores in place of the rules'. The class stays the rules' own."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from os import PathLike
from typing import TYPE_CHECKING, Any

import numpy as np

from spansage.engine.approval.notice import model_notice
from spansage.engine.errors import InputError, Place
from spansage.engine.explanation.diagnosis import cited_facts
from spansage.engine.explanation.goals import goal_results
from spansage.engine.explanation.members import one_row
from spansage.engine.explanation.results import Diagnosis, GoalResult, MemberResult, MemberScore
from spansage.engine.explanation.verdict import action_results, life_results
from spansage.engine.explanation.whole import member_goal, of_member
from spansage.engine.inference import evidence
from spansage.engine.inference.evaluation import Evaluation, evaluate
from spansage.engine.inference.findings import Findings
from spansage.engine.inference.forward import FactProvider
from spansage.engine.inference.members import NO_MEMBER
from spansage.engine.inference.terms import interpolate
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import Answer
from spansage.engine.reading.decoding import read_bytes
from spansage.engine.text import Text
from spansage.extras import require_extra
from spansage.learning.grades import membership_of
from spansage.learning.members import from_members, settled_findings
from spansage.library import kb_folder
from spansage.render import words
from spansage.render.document import Block, Cell, Document, Figures, Paragraph, Table

if TYPE_CHECKING:
    from spansage.learning.neuro.explanation import RuleWeight
    from spansage.learning.neuro.model import ForwardPass, NetworkOutput, NeuroModel

MODEL_FILE = "neuro.safetensors"
MAX_MODEL_BYTES = 512 * 2**20
_WARNING_GAP = 20.0  # points by which the model's score is below the rules'

_BY_THE_MODEL = Text(
    "Scores and grades are the neuro-fuzzy model's. The class and the advice are the rules'.",
    "評点と5段階評価はニューロ・ファジィモデルによるものです。判定区分と助言はルールによります。",
)
_FAR_BELOW = Text(
    "The model scores {goal} {score:.0f}, far below the rules' {rules:.0f}. "
    "The class does not reflect this.",
    "「{goal}」のモデルの評点は{score:.0f}点で、ルールの{rules:.0f}点を大きく下回ります。"
    "判定区分には反映されていません。",
)
_NO_MODEL = Text(
    "has no neuro-fuzzy model; name with --kb a folder that spansage learn wrote",
    "ニューロ・ファジィモデルがありません。"
    "spansage learn が出力したフォルダーを --kb で指定してください",
)
_RULES_SCORE = Text("Score by the rules", "ルールによる評点")
_WEIGHTS = Text("Rule weights of the neuro-fuzzy model", "ニューロ・ファジィモデルのルールの重み")
_WEIGHT = Text("Weight", "重み")
_PLACE = Text("Place", "記載箇所")


@dataclass(frozen=True, kw_only=True)
class NeuroGoalResult(GoalResult):
    """A goal scored by the model. Its sources, conflict and unknowns still describe the rules."""

    rules_score: float
    rule_weights: "list[RuleWeight]"


@dataclass(frozen=True, kw_only=True)
class NeuroMemberScore(MemberScore):
    """A member's goal scored by the model. Its weakest link and evidence are still the rules'."""

    rules_score: float


@dataclass(frozen=True, kw_only=True)
class NeuroDiagnosis(Diagnosis):
    """A diagnosis whose scores come from the neuro-fuzzy model."""

    model: str = "neuro"


def load_model(name_or_folder: str | PathLike[str], kb: KnowledgeBase) -> "NeuroModel":
    """Load the model that `spansage learn` saved in the folder of `kb`."""
    path = kb_folder(name_or_folder) / MODEL_FILE
    if not path.is_file():
        raise InputError(_NO_MODEL, Place(str(name_or_folder)))
    require_extra("learn")
    from spansage.learning.neuro.storing import model_from_bytes

    return model_from_bytes(read_bytes(path, MAX_MODEL_BYTES), kb, str(path))


def rescored(model: "NeuroModel", record: Evaluation) -> Evaluation:
    """Return an evaluation of any number of cases with the model's scores and memberships."""
    return _rescored(record, model.forward_pass(settled_findings(record), record.goals))


def _rescored(record: Evaluation, judged: "ForwardPass") -> Evaluation:
    kb, members, states = record.memory.kb, record.members, {}
    if members and judged.of_members:
        members = replace(members, record=_rescored(members.record, judged.of_members))
    for name, state in record.goals.items():
        if members and kb.types_of(name):
            theirs = members.record.goals[name]
            worst = np.where(state.known, members.worst_for_goal(name), NO_MEMBER)
            score = from_members(worst, theirs.score, state.score)
            membership = from_members(worst, theirs.membership, state.membership)
        else:
            judgement = judged.outputs[name]
            taken = state.known & judgement.known
            score = np.where(taken, judgement.score, state.score)
            membership = np.where(taken[:, None], membership_of(judgement.shares), state.membership)
        states[name] = replace(state, score=score, membership=membership)
    return replace(record, goals=states, members=members)


def with_neuro_scores(
    model: "NeuroModel",
    result: Diagnosis,
    answers: Mapping[str, Answer],
    solvers: Mapping[str, FactProvider],
    asked: Collection[str] = (),
) -> NeuroDiagnosis:
    """Return the rules' diagnosis of `answers` with the model's scores and rule weights."""
    given = Findings.from_answers([answers])
    by_rules = evaluate(model.kb, given, goals=result.top_goals, solvers=solvers, asked=asked)
    judged = model.forward_pass(settled_findings(by_rules), by_rules.goals)
    record = _rescored(by_rules, judged)
    goals = dict(_goals(model, result, by_rules, record, judged))
    members = [_member(m, row, record, judged) for row, m in enumerate(result.members)]
    warnings = [*_warnings(goals), *_member_warnings(members, result.top_goals)]
    changed: dict[str, Any] = {
        "goals": goals,
        "members": members,
        "actions": action_results(record),
        "remaining_life": life_results(record),
        "notes": [_BY_THE_MODEL, *warnings, *result.notes],
    }
    scored = replace(NeuroDiagnosis(**vars(result) | changed), notice=model_notice(model.kb))
    if by_rules.members:  # the model's worst member may be another than the rules'
        return replace(scored, facts=scored.facts | cited_facts(scored, by_rules.members))
    return scored


def _goals(
    model: "NeuroModel",
    result: Diagnosis,
    by_rules: Evaluation,
    record: Evaluation,
    judged: "ForwardPass",
) -> Iterator[tuple[str, NeuroGoalResult]]:
    """Yield the case's goals. One of members is that of the member whom the model scores lowest."""
    from spansage.learning.neuro.explanation import rule_weights

    kb, members = model.kb, by_rules.members
    explained = cache(lambda row: goal_results(one_row(members.record, row)) if members else {})
    for name, goal in result.goals.items():
        rows, row, shown = judged, 0, goal
        if goal.member is not None and record.members and judged.of_members:
            rows, row = judged.of_members, int(record.members.worst_for_goal(name)[0])
            shown = member_goal(kb, str(record.members.ids[row]), explained(row)[name])
        figures, weights = {"upper_bound": goal.upper_bound}, []
        if goal.known and rows.outputs[name].known[row]:
            at = np.array([row])
            outputs = {other: output.of(at) for other, output in rows.outputs.items()}
            figures |= _figures(record, name, outputs[name])
            weights = rule_weights(model, name, rows.findings.take(at), outputs)
        own: dict[str, Any] = vars(shown) | figures
        yield name, NeuroGoalResult(**own, rules_score=goal.score, rule_weights=weights)


def _member(
    member: MemberResult, row: int, record: Evaluation, judged: "ForwardPass"
) -> MemberResult:
    assert record.members is not None
    assert judged.of_members is not None
    goals: dict[str, MemberScore] = {}
    for name, goal in member.goals.items():
        output = judged.of_members.outputs[name]
        grade = evidence.GRADES[output.shares[row].argmax()] if output.known[row] else goal.grade
        score = float(record.members.record.goals[name].score[row])
        own: dict[str, Any] = vars(goal) | {"score": score, "grade": grade}
        goals[name] = NeuroMemberScore(**own, rules_score=goal.score)
    return replace(member, goals=goals)


def _figures(record: Evaluation, name: str, judgement: "NetworkOutput") -> dict[str, Any]:
    state, rating = record.goals[name], record.memory.kb.goals[name].rating
    return {
        "score": float(state.score[0]),
        "grade": evidence.GRADES[int(judgement.shares[0].argmax())],
        "grades": dict(zip(evidence.GRADES, judgement.shares[0].tolist(), strict=True)),
        "fuzziness": float(evidence.fuzziness(state.membership)[0]),
        "rating": float(interpolate(rating, state.score)[0]) if rating else None,
        "membership": state.membership[0].tolist(),
    }


def _member_warnings(members: Sequence[MemberResult], goals: Collection[str]) -> Iterator[Text]:
    for member in members:
        scores = member.goals.items()
        top = {n: s for n, s in scores if n in goals and isinstance(s, NeuroMemberScore)}
        yield from (of_member(member.id, warning) for warning in _warnings(top))


def _warnings(goals: Mapping[str, NeuroGoalResult | NeuroMemberScore]) -> Iterator[Text]:
    for goal in goals.values():
        if goal.rules_score - goal.score >= _WARNING_GAP:
            yield _FAR_BELOW.format(goal=goal.label, score=goal.score, rules=goal.rules_score)


def weights_document(result: Diagnosis, name: str) -> Document:
    """Return a report of how the model scored one goal of a `with_neuro_scores` result."""
    goal = result.goals[name]
    assert isinstance(goal, NeuroGoalResult)
    title = Text("{label} ({name})").format(label=goal.label, name=name)
    title = title if goal.member is None else of_member(goal.member, title)
    if not goal.known:
        return Document(title, [Paragraph(words.UNKNOWN)])
    scores = [(words.SCORE, goal.score), (_RULES_SCORE, goal.rules_score)]
    figures = [(label, words.figure(score, goal.upper_bound, 1)) for label, score in scores]
    if not (goal.grade and words.is_withheld(goal.grade, goal.upper_bound)):
        figures += [(words.GRADE_LABELS[g], f"{value:.2f}") for g, value in goal.grades.items()]
    columns = [words.RULE, _PLACE, words.STRENGTH, words.CERTAINTY, _WEIGHT, words.SCORE]
    rows: list[Sequence[Cell]] = [
        (
            r.shown,
            r.place,
            *(round(x, 2) for x in (r.strength, r.certainty, r.weight)),
            round(r.score),
        )
        for r in goal.rule_weights
    ]
    blocks: list[Block] = [Figures(figures), Table(_WEIGHTS, columns, rows)]
    return Document(title, [*blocks, Paragraph(_BY_THE_MODEL)])
