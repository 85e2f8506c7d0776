"""Retraining: from teacher tables and a knowledge base to new rules, a model and a report."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from spansage.engine.checks.findings import CheckFinding
from spansage.engine.errors import InputError
from spansage.engine.explanation.results import KnowledgeStamp, to_plain_data
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Language, Text
from spansage.learning.metrics import (
    ErrorMetrics,
    ModelComparison,
    TeacherAgreement,
    teacher_agreements,
)
from spansage.learning.neuro.memory import INITIAL_CERTAINTY
from spansage.learning.neuro.model import NeuroModel
from spansage.learning.rules.moves import ParameterChange, parameter_changes
from spansage.learning.training_run import Learned, ProgressCallback, run_training
from spansage.neuro import MODEL_FILE, load_model
from spansage.training import consequences
from spansage.training.tables.teachers import TeacherFile, Teachers

REPORT_FORMAT = 1
MAX_FILES_IN_A_NOTE = 2

_EARLIER_MODEL = Text(
    "The earlier model's certainties were carried over. Its refinement was not: to keep that, "
    "name its teacher tables again.",
    "以前のモデルから確かさを引き継ぎました。洗練の結果は引き継がれないため、"
    "必要であれば当時の教師データも指定してください。",
)
_STALE_MODEL = Text(
    "The model in the old folder does not fit its rules, so nothing was carried over from it.",
    "元のフォルダのモデルは現在のルールに対応していないため、引き継いでいません。",
)


@dataclass(frozen=True)
class TrainingReport:
    """What `learn --json` prints. With no bridge held out, the errors only show the fit."""

    kb: KnowledgeStamp
    new_kb: KnowledgeStamp
    seed: int
    teachers: list[TeacherFile]
    bridges: int
    scores: int
    confirmed: int
    held_out_bridges: list[str]
    worse: bool
    error: ErrorMetrics
    goals: dict[str, ErrorMetrics]
    rules_moved: list[ParameterChange]
    rules_made_more_certain: int
    class_changes: list[consequences.ClassChange]
    own_cases: consequences.OwnCases
    check_errors: list[CheckFinding]
    experts: list[TeacherAgreement]
    contradicting_experts: list[str]
    contradicting_cases: list[TeacherAgreement]
    notes: list[Text]

    @property
    def is_acceptable(self) -> bool:
        """Whether the held-out error is no worse, and the check finds no new error."""
        return not self.worse and not self.check_errors

    def to_dict(self, lang: Language) -> dict[str, Any]:
        """Return the report as data for JSON."""
        return {"format": REPORT_FORMAT} | to_plain_data(self, lang)


@dataclass(frozen=True)
class Retraining:
    """The original knowledge base, what was learned from it, and the report."""

    kb: KnowledgeBase
    folder: Path  # the one that `kb` was loaded from
    learned: Learned
    comparison: ModelComparison
    report: TrainingReport


def retrain(
    kb: KnowledgeBase,
    folder: Path,
    teachers: Teachers,
    seed: int = 0,
    progress: ProgressCallback = lambda task, fraction: None,
) -> Retraining:
    """Fit the rules and train the model on the teachers' data. No file is written."""
    data, judged, notes = teachers.training_data, teachers.cases, list(teachers.notes)
    own_cases, earlier = consequences.OwnCaseTrial(kb, folder), _earlier_model(kb, folder, notes)
    origin = _origin(teachers.files)
    run = run_training(kb, data, seed=seed, origin=origin, earlier=earlier, progress=progress)
    learned, comparison = run.final, ModelComparison(kb, data, run)
    error, new = comparison.errors(data.goals), learned.kb
    experts = teacher_agreements(data.experts, learned.fit.panel.experts)
    cases = teacher_agreements(data.cases, learned.fit.panel.cases)
    report = TrainingReport(
        kb=KnowledgeStamp(kb.id, kb.main.title, kb.hash),
        new_kb=KnowledgeStamp(new.id, new.main.title, new.hash),
        seed=seed,
        teachers=teachers.files,
        bridges=len(data.bridges_of(data.scored)),
        scores=len(data.opinions.score),
        confirmed=int(data.confirmed.sum()),
        held_out_bridges=data.bridges_of(run.held),
        worse=run.trial is not None and (error.rules_are_worse or error.model_is_worse),
        error=error,
        goals={goal: comparison.errors([goal]) for goal in data.goals},
        rules_moved=parameter_changes(kb, learned.fit),
        rules_made_more_certain=_more_certain(learned.model, earlier),
        class_changes=consequences.class_changes(
            kb, new, judged.findings, [(Text(n), "") for n in judged.names], judged.is_partial
        ),
        own_cases=own_cases.under(new),
        check_errors=consequences.new_check_errors(kb, new),
        experts=experts,
        contradicting_experts=[expert.name for expert in experts if expert.weight < 1],
        contradicting_cases=[case for case in cases if case.weight < 1],
        notes=notes,
    )
    return Retraining(kb, folder, learned, comparison, report)


def _origin(files: Sequence[TeacherFile]) -> str:
    names, more = [file.name for file in files], len(files) - MAX_FILES_IN_A_NOTE
    return ", ".join(names[:MAX_FILES_IN_A_NOTE]) + (f" and {more} more" if more > 0 else "")


def _earlier_model(kb: KnowledgeBase, folder: Path, notes: list[Text]) -> NeuroModel | None:
    if not (folder / MODEL_FILE).exists():
        return None
    try:
        model = load_model(folder, kb)
    except InputError:
        notes.append(_STALE_MODEL)
        return None
    notes.append(_EARLIER_MODEL)
    return model


def _more_certain(model: NeuroModel, earlier: NeuroModel | None) -> int:
    """Count the rules whose certainty rose by at least 0.01."""
    rises = (
        network.certainty - (earlier.goals[name].certainty if earlier else INITIAL_CERTAINTY)
        for name, network in model.goals.items()
    )
    return sum(int((rise >= 0.01).sum()) for rise in rises)
