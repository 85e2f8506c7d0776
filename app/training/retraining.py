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
from spansage.learning.classes.comparison import ClassComparison, compare_classes
from spansage.learning.metrics import (
    ErrorMetrics,
    ModelComparison,
    TeacherAgreement,
    teacher_agreements,
)
from spansage.learning.neuro.memory import INITIAL_CERTAINTY
from spansage.learning.neuro.model import NeuroModel
from spansage.learning.rules.moves import (
    BoundaryChange,
    ParameterChange,
    parameter_changes,
    term_changes,
    threshold_changes,
)
from spansage.learning.training_run import Learned, ProgressCallback, run_training
from spansage.neuro import MODEL_FILE, load_model
from spansage.training import consequences
from spansage.training.changes import ProposedChange, proposed_changes
from spansage.training.tables.teachers import TeacherFile, Teachers

REPORT_FORMAT = 1
MAX_FILES_IN_A_NOTE = 2

_EARLIER_MODEL = Text(
    "The earlier model's certainties were carried over. Its refinement was not: to keep that, "
    "name its teacher tables again.",
    "以前のモデルから確かさを引き継ぎました。洗練の結果は引き継がれないため、"
    "必要であれば当時の教師データも指定してください。",
)
_OLD_CALIBRATION = Text(
    "The probability of a severe class was not fitted again, since that takes 30 severe classes "
    "and 30 others. It was fitted for the old numbers.",
    "重い区分となる確率の較正には、重い区分とそれ以外が各30件必要なため、やり直していません。"
    "元の数値に対する較正のままです。",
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
    thresholds_moved: list[BoundaryChange]
    terms_moved: list[BoundaryChange]
    classes: ClassComparison | None  # None if no teacher gave a class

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
    changes: list[ProposedChange]


def retrain(
    kb: KnowledgeBase,
    folder: Path,
    teachers: Teachers,
    seed: int = 0,
    progress: ProgressCallback = lambda task, fraction: None,
    *,
    with_model: bool = True,
) -> Retraining:
    """Fit the rules and train the model on the teachers' data. No file is written."""
    data, notes = teachers.training_data, list(teachers.notes)
    own_cases, earlier = (
        consequences.OwnCaseTrial(kb, folder),
        _earlier_model(kb, folder, notes) if with_model else None,
    )
    origin = _origin(teachers.files)
    run = run_training(
        kb,
        data,
        seed=seed,
        origin=origin,
        earlier=earlier,
        progress=progress,
        with_model=with_model,
    )
    learned, comparison = run.final, ModelComparison(kb, data, run)
    error, new = comparison.errors(data.goals), learned.kb
    experts = teacher_agreements(data.experts, learned.fit.panel.experts)
    cases = teacher_agreements(data.cases, learned.fit.panel.cases)
    classes = compare_classes(kb, data.classes, run) if data.classes else None
    if kb.main.calibration and not learned.calibration and new.hash != kb.hash:
        notes.append(_OLD_CALIBRATION)
    is_worse = comparison.is_held_out and (error.rules_are_worse or error.model_is_worse)
    report = TrainingReport(
        kb=KnowledgeStamp(kb.id, kb.main.title, kb.hash),
        new_kb=KnowledgeStamp(new.id, new.main.title, new.hash),
        seed=seed,
        teachers=teachers.files,
        bridges=len(
            {*data.bridges_of(data.scored), *(data.classes.bridges if data.classes else ())}
        ),
        scores=len(data.opinions.score),
        confirmed=int(data.confirmed.sum()),
        held_out_bridges=sorted(run.held_bridges),
        worse=is_worse or bool(classes and classes.worse),
        error=error,
        goals={goal: comparison.errors([goal]) for goal in data.goals},
        rules_moved=parameter_changes(kb, learned.fit),
        rules_made_more_certain=_more_certain(learned.model, earlier) if learned.model else 0,
        class_changes=_class_changes(kb, new, teachers),
        own_cases=own_cases.under(new),
        check_errors=consequences.new_check_errors(kb, new),
        experts=experts,
        contradicting_experts=[expert.name for expert in experts if expert.weight < 1],
        contradicting_cases=[case for case in cases if case.weight < 1],
        notes=notes,
        thresholds_moved=threshold_changes(learned.fit),
        terms_moved=term_changes(learned.fit),
        classes=classes,
    )
    return Retraining(
        kb, folder, learned, comparison, report, proposed_changes(kb, learned, origin)
    )


def _class_changes(
    old: KnowledgeBase, new: KnowledgeBase, teachers: Teachers
) -> list[consequences.ClassChange]:
    """Return the changes of class, milder first. Of a register, only whole bridges are listed."""
    changes = []
    if judged := teachers.cases:
        names = [(Text(name), "") for name in judged.names]
        changes += consequences.class_changes(old, new, judged.findings, names, judged.is_partial)
    if records := teachers.records:
        names = [(Text(name), "") for name in records.cases]
        found = consequences.class_changes(old, new, records.findings, names)
        changes += [change for change in found if change.member is None]
    return sorted(changes, key=lambda change: not change.milder)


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
