"""Confirming or correcting a diagnosis (Morikawa 1994, Part II, §2.2.1)."""

from collections.abc import Iterator, Mapping

from spansage.consultation.consultation import Consultation
from spansage.consultation.studies import study_facts
from spansage.engine.errors import Fault, InputError, quote, raise_faults, suggest
from spansage.storage.bridges import one_line
from spansage.storage.decisions import Decision, add_decision
from spansage.storage.remarks import remark


def confirm(sitting: Consultation, by: str, reason: str = "") -> Decision:
    summary = sitting.record.summary
    if not (summary.class_ or summary.scores):
        raise InputError("the answers give no class and no score, so there is nothing to confirm")
    return _add(sitting, by, remark(reason, "the reason", required=False), None, {})


def correct(
    sitting: Consultation, by: str, reason: str, class_: str | None, scores: Mapping[str, float]
) -> Decision:
    """What is not given stays as diagnosed."""
    class_, scores = differences(sitting, class_, scores)
    if not (class_ or scores):
        raise InputError("a correction must change the class or a score; else confirm it")
    return _add(sitting, by, remark(reason, "the reason"), class_, scores)


def differences(
    sitting: Consultation, class_: str | None, scores: Mapping[str, float]
) -> tuple[str | None, dict[str, float]]:
    """What these change. To name the class of a lower bound is a change: it makes it definite."""
    summary = sitting.record.summary
    raise_faults([Fault(cause) for cause in _faults(sitting, class_, scores)])
    is_definite = summary.complete or summary.class_ in sitting.kb.classes[-1:]
    changed = {goal: score for goal, score in scores.items() if score != summary.scores[goal]}
    return None if is_definite and class_ == summary.class_ else class_, changed


def _add(
    sitting: Consultation, by: str, reason: str, class_: str | None, scores: Mapping[str, float]
) -> Decision:
    by = one_line(by, "the engineer's name")
    studied = {name: value for name, (value, _) in study_facts(sitting.kb, sitting.record).items()}
    return add_decision(sitting.database, sitting.record, studied, by, reason, class_, scores)


def _faults(
    sitting: Consultation, class_: str | None, scores: Mapping[str, float]
) -> Iterator[str]:
    kb = sitting.kb
    if class_ is not None and class_ not in kb.classes:
        yield f"{quote(class_)} is not a class; these rules have: {', '.join(kb.classes) or 'none'}"
    for goal, score in scores.items():
        if goal not in kb.goals:
            yield f"these rules have no goal {quote(goal)}{suggest(goal, kb.goals)}"
        elif goal not in sitting.record.summary.scores:
            yield f"{goal} is unknown, so it has no score to correct; answer its questions first"
        elif not 0 <= score <= 100:
            yield f"the score of {goal} must lie in 0 to 100"
