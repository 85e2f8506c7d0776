"""`--model neuro`: the model's scores in place of the rules'. The class stays the rules' own."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from typing import TYPE_CHECKING, Any

import numpy as np

from spansage.engine.errors import InputError, Place
from spansage.engine.explanation.results import Diagnosis, GoalResult
from spansage.engine.explanation.verdict import action_results, life_results
from spansage.engine.inference import evidence
from spansage.engine.inference.evaluation import Evaluation, evaluate
from spansage.engine.inference.findings import Findings
from spansage.engine.inference.forward import FactProvider
from spansage.engine.inference.terms import interpolate
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import Answer
from spansage.engine.reading.decoding import read_bytes
from spansage.engine.text import Text
from spansage.extras import require_extra
from spansage.learning.grades import membership_of
from spansage.library import kb_folder
from spansage.render import words
from spansage.render.document import Block, Cell, Document, Figures, Paragraph, Table

if TYPE_CHECKING:
    from spansage.learning.neuro.explanation import RuleWeight
    from spansage.learning.neuro.model import NetworkOutput, NeuroModel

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
    return _rescored(record, model.judge(record.memory.findings, record.goals))


def _rescored(record: Evaluation, judged: "Mapping[str, NetworkOutput]") -> Evaluation:
    states = {}
    for name, state in record.goals.items():
        judgement = judged[name]
        taken = state.known & judgement.known
        states[name] = replace(
            state,
            score=np.where(taken, judgement.score, state.score),
            membership=np.where(taken[:, None], membership_of(judgement.shares), state.membership),
        )
    return replace(record, goals=states)


def with_neuro_scores(
    model: "NeuroModel",
    result: Diagnosis,
    answers: Mapping[str, Answer],
    solvers: Mapping[str, FactProvider],
    asked: Collection[str] = (),
) -> NeuroDiagnosis:
    """Return the rules' diagnosis of `answers` with the model's scores and rule weights."""
    from spansage.learning.neuro.explanation import rule_weights

    given = Findings.from_answers([answers])
    record = evaluate(model.kb, given, goals=result.top_goals, solvers=solvers, asked=asked)
    judged = model.judge(record.memory.findings, record.goals)
    record, goals = _rescored(record, judged), {}
    for name, goal in result.goals.items():
        is_judged = goal.known and judged[name].known[0]
        figures = _figures(record, name, judged[name]) if is_judged else {}
        weights = rule_weights(model, name, record.memory.findings, judged) if is_judged else []
        goals[name] = NeuroGoalResult(
            **vars(goal) | figures, rules_score=goal.score, rule_weights=weights
        )
    changed: dict[str, Any] = {
        "goals": goals,
        "actions": action_results(record),
        "remaining_life": life_results(record),
        "notes": [_BY_THE_MODEL, *_warnings(goals), *result.notes],
    }
    return NeuroDiagnosis(**vars(result) | changed)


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


def _warnings(goals: Mapping[str, NeuroGoalResult]) -> Iterator[Text]:
    for goal in goals.values():
        if goal.rules_score - goal.score >= _WARNING_GAP:
            yield _FAR_BELOW.format(goal=goal.label, score=goal.score, rules=goal.rules_score)


def weights_document(result: Diagnosis, name: str) -> Document:
    """Return a report of how the model scored one goal of a `with_neuro_scores` result."""
    goal = result.goals[name]
    assert isinstance(goal, NeuroGoalResult)
    title = Text("{label} ({name})").format(label=goal.label, name=name)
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
