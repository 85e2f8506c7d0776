"""The changes that a training proposes. An author accepts or rejects each, and then writes them."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

import numpy as np
from pydantic import TypeAdapter, ValidationError

from spansage.engine.errors import InputError
from spansage.engine.language.folders import MAIN_FILE
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text
from spansage.learning.rules import moves
from spansage.learning.rules.numbers import FittableNumbers
from spansage.learning.rules.rewriting import with_calibration, with_numbers
from spansage.training import words

if TYPE_CHECKING:
    from spansage.learning.training_run import Learned

_OTHER_RULES = Text(
    "the rules have changed since this training; train again",
    "この学習の後にルールが変更されています。学習をやり直してください",
)
_UNREADABLE = Text(
    "the stored changes are damaged, or come from a newer release; train again",
    "保存された変更内容が破損しているか、新しい版で作成されています。学習をやり直してください",
)
_THRESHOLD = Text("Threshold of class {verdict}: {reason}", "区分{verdict}のしきい値：{reason}")
_TERMS = Text("Terms of {fact}", "「{fact}」のファジィ区分")
_CALIBRATION = Text(
    "Probability of class {verdict} or worse", "区分{verdict}以上と判定される確率の較正"
)


@dataclass(frozen=True)
class ProposedChange:
    """One rule, threshold, set of terms or calibration that a training would change."""

    id: str
    kind: Literal["rule", "threshold", "terms", "calibration"]
    label: Text
    place: str
    before: str
    after: str
    cases: float
    milder: bool  # it can give a case a milder class
    kb_hash: str
    origin: str
    values: dict[int, float] = field(default_factory=dict)  # by position in `FittableNumbers`


@dataclass(frozen=True)
class _StoredChanges:
    format: Literal[1]
    changes: list[ProposedChange]


def proposed_changes(kb: KnowledgeBase, learned: "Learned", origin: str) -> list[ProposedChange]:
    """Return all that a training changed: thresholds, terms, rules, and then the calibration."""
    fit = learned.fit
    changes = [
        ProposedChange(
            f"{kind}-{move.positions[0]}",
            kind,
            label,
            move.place,
            _numbers_text(move.before),
            _numbers_text(move.after),
            cases=round(float(move.cases), 1),
            milder=milder,
            kb_hash=kb.hash,
            origin=origin,
            values={position: float(fit.values[position]) for position in move.positions},
        )
        for kind, label, move, milder in _moves(kb, learned)
    ]
    if learned.calibration and fit.likelihood and (new := learned.kb.main.calibration):
        from spansage.learning.classes.calibrating import calibration_yaml

        before = calibration_yaml(kb.main.calibration) if kb.main.calibration else ""
        label, cases = _CALIBRATION.format(verdict=new.severe_from), len(fit.likelihood.labels)
        shown = (label, MAIN_FILE, before, learned.calibration, cases, False, kb.hash, origin)
        changes.append(ProposedChange("calibration", "calibration", *shown))
    return changes


def _moves(
    kb: KnowledgeBase, learned: "Learned"
) -> Iterator[
    tuple[
        Literal["rule", "threshold", "terms"],
        Text,
        moves.BoundaryChange | moves.ParameterChange,
        bool,
    ]
]:
    for each in moves.threshold_changes(learned.fit):
        parsed = kb.rules[each.names[0]]
        label = _THRESHOLD.format(verdict=parsed.rule.then.verdict, reason=parsed.reason)
        yield "threshold", label, each, each.after < each.before
    for each in moves.term_changes(learned.fit):
        shared = words.SHARED_TERMS.format(count=len(each.names) - 1) if each.names[1:] else Text()
        yield "terms", _TERMS.format(fact=kb.label(each.names[0])) + shared, each, True
    for move in moves.parameter_changes(kb, learned.fit):
        table = next(each for each in kb.goals[move.goal].tables if each.id == move.table)
        label = (
            kb.label(move.goal) + Text(" / ") + (table.label or Text(table.id.replace("_", " ")))
        )
        if move.rule and table.label and move.shown["en"].startswith(table.label["en"]):
            label = kb.label(move.goal) + Text(" / ") + move.shown  # it names its table already
        elif move.rule:
            label += Text(": ", "：") + move.shown
        shared = words.SHARED.format(count=len(move.shared_with)) if move.shared_with else Text()
        yield "rule", label + shared, move, move.after.get("peak", 0) > move.before.get("peak", 0)


def _numbers_text(numbers: list[float] | dict) -> str:
    if isinstance(numbers, dict):
        return ", ".join(f"{kind} {value:g}" for kind, value in numbers.items())
    return ", ".join(f"{value:g}" for value in numbers)


def apply_changes(
    kb: KnowledgeBase, changes: Sequence[ProposedChange], accepted: Collection[str]
) -> KnowledgeBase:
    """Return `kb` with the changes whose ids are `accepted`.

    An accepted number stops where it would pass a rejected one, so any choice keeps the order.
    Raises InputError if `kb` is not the one that was trained on.
    """
    if any(change.kb_hash != kb.hash for change in changes):
        raise InputError(_OTHER_RULES)
    if not (taken := [change for change in changes if change.id in accepted]):
        return kb
    numbers = FittableNumbers(kb)
    values, cases = numbers.authored.copy(), np.zeros(len(numbers.authored))
    for change in taken:
        values[list(change.values)] = list(change.values.values())
        cases[list(change.values)] = change.cases
    values = numbers.in_order(values, kept=values == numbers.authored)
    new = with_numbers(numbers, values, cases, taken[0].origin)
    sections = [change.after for change in taken if change.kind == "calibration"]
    return with_calibration(new, sections[0]) if sections else new


def changes_to_json(changes: Sequence[ProposedChange]) -> str:
    """Return the changes as text, to be kept until the author has chosen."""
    return TypeAdapter(_StoredChanges).dump_json(_StoredChanges(1, list(changes))).decode()


def changes_from_json(text: str) -> list[ProposedChange]:
    """Read what `changes_to_json` wrote. Raises InputError for anything else."""
    try:
        return TypeAdapter(_StoredChanges).validate_json(text).changes
    except ValidationError:
        raise InputError(_UNREADABLE) from None
