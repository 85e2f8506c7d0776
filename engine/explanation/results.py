"""The result of diagnosing one case. Terminal, JSON and reports all render these."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from functools import cache
from typing import Any, Literal

import numpy as np

from spansage.engine.text import Language, Text

RESULT_FORMAT = 1
SIGNIFICANT_DIGITS = 10


@dataclass(frozen=True)
class Finding:
    """A known fact. `by` is the rule, formula or solver behind it, and `basis` what it read."""

    fact: str
    label: Text
    value: str | float
    shown: Text
    origin: Literal["given", "rule", "formula", "solver"]
    by: str | None
    basis: list[str]


@dataclass(frozen=True)
class FiredTableRule:
    """A rule of a table that matches the case, and the strength of the match."""

    number: int
    place: str
    conditions: dict[str, list[str]]
    shown: Text
    strength: float
    peak: float
    because: Text
    source: Text


@dataclass(frozen=True)
class Source:
    """A table or a child goal, as evidence for a goal. `level` is its peak or its score."""

    id: str
    kind: Literal["table", "goal"]
    label: Text
    known: bool
    level: float | None
    certainty: float | None
    governs: bool
    membership: list[float]
    facts: list[str]
    rules: list[FiredTableRule]
    because: Text
    source: Text


@dataclass(frozen=True)
class Disagreement:
    """Two sources of one goal that point far apart, and the facts behind each."""

    worse: str
    better: str
    worse_facts: list[str]
    better_facts: list[str]
    gap: float
    conflict: float
    shown: Text


@dataclass(frozen=True)
class Unknown:
    """An unknown fact: how far its answer could move a score, and the class it could bring."""

    fact: str
    label: Text
    swing: float
    could_raise_to: str | None


@dataclass(frozen=True)
class GoalResult:
    """The assessment of one goal. If `known` is false, the figures have no meaning."""

    label: Text
    part: str | None
    known: bool
    answered: float  # the known fraction of the tables' inputs at or under this goal
    score: float
    grade: str | None
    grades: dict[str, float]
    fuzziness: float
    conflict: float
    weakest_link: float | None
    rating: float | None
    membership: list[float]
    combine: str
    children: list[str]
    sources: list[Source]
    disagreements: list[Disagreement]
    unknowns: list[Unknown]
    because: Text
    # The verdict is not complete, so the score and the grade may be too good.
    upper_bound: bool = field(default=False, kw_only=True)
    member: str | None = field(default=None, kw_only=True)  # the worst, for a goal of members


@dataclass(frozen=True)
class FiredRule:
    """A forward rule that gave advice or raised the verdict."""

    rule: str
    place: str
    text: Text
    raises_to: str | None
    facts: list[str]
    because: Text
    source: Text
    member: str | None = None


@dataclass(frozen=True)
class Missing:
    """Something that a full verdict needs, and the facts to give for it."""

    label: Text
    facts: list[str]


@dataclass(frozen=True)
class DoubtResult:
    """Findings that cannot all be true, or a study that failed. Either withholds a full verdict."""

    kind: Literal["contradiction", "failure"]
    text: Text
    facts: list[str]


@dataclass(frozen=True)
class VerdictResult:
    """The class and its reasons. Unless `complete`, it is a lower bound, and may be None."""

    class_: str | None
    label: Text
    meaning: Text
    complete: bool
    in_scope: bool
    reasons: list[FiredRule]
    missing: list[Missing]
    is_severest: bool = False
    doubts: list[DoubtResult] = field(default_factory=list)


@dataclass(frozen=True)
class ActionResult:
    """The action for a part. `pattern` is None if the best match contradicts the verdict."""

    part: Text
    pattern: str | None
    label: Text
    shares: dict[str, float]
    upper_bound: bool = False  # the verdict is not complete, so more may be needed


@dataclass(frozen=True)
class LifeResult:
    """The remaining life of a part, with the fraction (`shares`) in each band of years."""

    part: Text
    years: float
    shares: dict[str, float]
    caveat: Text
    upper_bound: bool = False  # the verdict is not complete, so the life may be shorter


@dataclass(frozen=True)
class SolverRun:
    """What a solver read and gave. `study` is None where it ran on the case's own facts."""

    solver: str
    title: Text
    study: str | None
    inputs: dict[str, Any]
    facts: list[str] = field(default_factory=list)
    failure: Text = Text()
    warnings: list[Text] = field(default_factory=list)
    assumed: list[Text] = field(default_factory=list)


@dataclass(frozen=True)
class MemberScore:
    """One goal of a member. `evidence` words the goal's own tables that lower it."""

    label: Text
    score: float
    grade: str
    weakest_link: float
    upper_bound: bool
    evidence: list[Text]


@dataclass(frozen=True)
class MemberResult:
    """The result of one member. `facts` leaves out what was derived to be at its best."""

    id: str
    type: str
    type_label: Text
    class_: str | None
    verdict: VerdictResult
    groups: dict[str, str | float]
    goals: dict[str, MemberScore]
    facts: dict[str, Finding]
    advice: list[FiredRule]
    summaries: dict[str, str | float | None]
    notes: list[Text]


@dataclass(frozen=True)
class GroupResult:
    """The members that share a value of one fact. Unless `complete`, the class is a lower bound."""

    value: str | float
    label: Text
    class_: str | None
    complete: bool
    governing_member: str | None
    members: list[str]
    summaries: dict[str, str | float | None]


@dataclass(frozen=True)
class CauseResult:
    """A possible cause. `support` and `against` are beliefs, and what they leave of 1 is open."""

    id: str
    label: Text
    support: float
    against: float
    likely: bool
    reasons_for: list[FiredRule]
    reasons_against: list[FiredRule]
    test: Text
    remedy: Text


@dataclass(frozen=True)
class SummaryValue:
    """The worst value of a fact among the members. Unless `complete`, the truth may be worse."""

    label: Text
    value: str | float | None
    shown: Text
    complete: bool
    members: list[str]
    reasons: list[FiredRule]


@dataclass(frozen=True)
class SummaryResult:
    """Facts that are reported apart from the class."""

    label: Text
    note: Text
    values: dict[str, SummaryValue]


@dataclass(frozen=True)
class KnowledgeStamp:
    """The identity of the knowledge base that gave a result."""

    id: str
    title: Text
    hash: str


@dataclass(frozen=True)
class Diagnosis:
    """The full result for one case."""

    id: str
    kb: KnowledgeStamp
    notice: Text
    verdict: VerdictResult
    top_goals: list[str]
    goals: dict[str, GoalResult]
    actions: dict[str, ActionResult]
    remaining_life: dict[str, LifeResult]
    advice: list[FiredRule]
    inspect_next: list[Unknown]
    facts: dict[str, Finding]
    notes: list[Text]
    solver_runs: list[SolverRun] = field(default_factory=list)
    members: list[MemberResult] = field(default_factory=list)
    governing_member: str | None = None  # None unless a member raises the class to what it is
    groups: dict[str, list[GroupResult]] = field(default_factory=dict)
    causes: list[CauseResult] = field(default_factory=list)
    summaries: dict[str, SummaryResult] = field(default_factory=dict)

    def to_dict(self, lang: Language = "en") -> dict[str, Any]:
        """Return plain data in one language, as `diagnose --json` prints it."""
        head = {"format": RESULT_FORMAT, "id": self.id, "class": self.verdict.class_}
        return head | to_plain_data(self, lang)


def to_plain_data(value: Any, lang: Language) -> Any:
    """Convert dataclasses, arrays and Text to JSON data. NaN and infinity become None."""
    if value is None or type(value) in (str, bool, int):
        return value
    if isinstance(value, Text):
        return value[lang]
    if isinstance(value, float):
        return float(f"{value:.{SIGNIFICANT_DIGITS}g}") if math.isfinite(value) else None
    if isinstance(value, list | tuple):
        return [to_plain_data(item, lang) for item in value]
    if (keys := _field_keys(value.__class__)) is not None:
        return {key: to_plain_data(getattr(value, name), lang) for name, key in keys}
    if isinstance(value, np.ndarray | np.generic):
        return to_plain_data(value.tolist(), lang)
    if isinstance(value, Mapping):
        return {str(key): to_plain_data(item, lang) for key, item in value.items()}
    return value


@cache
def _field_keys(kind: type) -> list[tuple[str, str]] | None:
    """Return a dataclass's fields with their keys in JSON; None for any other type."""
    return (
        [(f.name, f.name.removesuffix("_")) for f in fields(kind)] if is_dataclass(kind) else None
    )
