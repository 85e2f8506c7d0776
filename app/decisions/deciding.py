"""Confirming or correcting a diagnosis (Morikawa 1994, Part II, §2.2.1)."""

from collections.abc import Iterator, Mapping

from spansage.consultation.consultation import Consultation
from spansage.consultation.studies import study_facts
from spansage.engine.errors import Fault, InputError, quote, raise_faults, suggest
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text
from spansage.storage.records.bridges import one_line
from spansage.storage.records.decisions import Decision, add_decision
from spansage.storage.remarks import clean_remark

_REASON = Text("the reason", "理由")
_NOTHING_TO_CONFIRM = Text(
    "the answers give no class and no score, so there is nothing to confirm",
    "回答から判定区分も健全度も得られていないため、承認できません",
)
_NOTHING_CHANGED = Text(
    "a correction must change the class or a score; else confirm it",
    "修正では判定区分か健全度を変更してください。変更がなければ承認してください",
)
_NO_CLASS = Text(
    "{name} is not a class; these rules have: {known}",
    "{name} という判定区分はありません（指定できる区分：{known}）",
)
_NO_GOAL = Text("these rules have no goal {name}", "評価項目 {name} はありません")
_NO_SCORE = Text(
    "{goal} is unknown, so it has no score to correct; answer its questions first",
    "{goal}は不明のため、健全度を修正できません。先に質問に回答してください",
)
_OUT_OF_RANGE = Text(
    "the score of {goal} must lie in 0 to 100", "{goal}の健全度は0〜100の範囲で入力してください"
)


def confirm(consultation: Consultation, by: str, reason: str = "") -> Decision:
    """Record that an engineer agrees with a diagnosis."""
    summary = consultation.record.summary
    if not (summary.class_ or summary.scores):
        raise InputError(_NOTHING_TO_CONFIRM)
    return _add(consultation, by, clean_remark(reason, _REASON, required=False), None, {})


def correct(
    consultation: Consultation,
    by: str,
    reason: str,
    class_: str | None,
    scores: Mapping[str, float],
) -> Decision:
    """Record an engineer's own class or scores. What is not given stays as diagnosed."""
    class_, scores = differences(consultation, class_, scores)
    if not (class_ or scores):
        raise InputError(_NOTHING_CHANGED)
    return _add(consultation, by, clean_remark(reason, _REASON), class_, scores)


def differences(
    consultation: Consultation, class_: str | None, scores: Mapping[str, float]
) -> tuple[str | None, dict[str, float]]:
    """Return the class and scores that differ. Naming a lower bound makes it definite."""
    summary = consultation.record.summary
    raise_faults([Fault(cause) for cause in _faults(consultation, class_, scores)])
    is_definite = summary.complete or summary.class_ in consultation.kb.classes[-1:]
    changed = {goal: score for goal, score in scores.items() if score != summary.scores[goal]}
    return None if is_definite and class_ == summary.class_ else class_, changed


def _add(
    consultation: Consultation,
    by: str,
    reason: str,
    class_: str | None,
    scores: Mapping[str, float],
) -> Decision:
    by = one_line(by, Text("the engineer's name", "技術者名"))
    studied = {
        name: value
        for name, (value, _) in study_facts(consultation.kb, consultation.record).items()
    }
    return add_decision(
        consultation.database, consultation.record, studied, by, reason, class_, scores
    )


def _faults(
    consultation: Consultation, class_: str | None, scores: Mapping[str, float]
) -> Iterator[Text]:
    kb = consultation.kb
    if class_ is not None and class_ not in kb.classes:
        known = Text(", ".join(kb.classes)) or Text("none", "なし")
        yield _NO_CLASS.format(name=quote(class_), known=known)
    for goal, score in scores.items():
        if goal not in kb.goals:
            yield _NO_GOAL.format(name=quote(goal)) + suggest(goal, kb.goals)
        elif goal not in consultation.record.summary.scores:
            yield _NO_SCORE.format(goal=_named(kb, goal))
        elif not 0 <= score <= 100:
            yield _OUT_OF_RANGE.format(goal=_named(kb, goal))


def _named(kb: KnowledgeBase, goal: str) -> Text:
    return Text(goal, f"「{kb.label(goal)['ja']}」（{goal}）")
