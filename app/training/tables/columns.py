"""What the headers of a teacher table mean, apart from those of facts."""

import re
from collections import defaultdict
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from spansage.engine.errors import Fault, InputError, Place, quote, raise_faults
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text
from spansage.io.formats.plain import facts_named
from spansage.io.tables.raw import REPEAT_MARK
from spansage.io.tables.reader import RawTable, header_key
from spansage.render.words import GRADE_LABELS

TEACHER_FORMAT = 1
# The first two names of each are those that a template uses, in English and in Japanese.
ROLES = {
    "case": ("case", "事例", "case id", "ケース", "id", "橋梁ID", "橋梁番号"),
    "expert": ("expert", "回答者", "専門家", "評価者", "engineer", "inspector"),
    "years_of_experience": ("years_of_experience", "経験年数", "experience"),
    "bridge": ("bridge", "橋梁", "橋梁名", "橋名"),
    "case_file": ("case_file", "事例ファイル", "file"),
    "confirmed": ("confirmed", "確定"),
    "format": ("format", "形式"),
    "note": ("note", "備考", "comment"),
}
SCORE_SUFFIX = Text("score", "評点")
_SUFFIXES = {
    "": ("",),
    "score": (SCORE_SUFFIX.en, SCORE_SUFFIX.ja, "0-100", "点"),
    "rating": ("rating", "0-9", "レーティング"),
    "beta": ("beta", "β"),
    **{grade: (grade, label.en, label.ja) for grade, label in GRADE_LABELS.items()},
}
_MISSPELT = 0.85


class TargetColumn(NamedTuple):
    """A goal, and the form of what is said of it: "" or "score", "rating", "beta", or a grade."""

    goal: str
    form: str


@dataclass(frozen=True)
class TeacherColumns:
    roles: dict[str, str]
    goals: dict[TargetColumn, str]
    others: list[str]


def _key(header: str) -> str:
    return re.sub(r"[():/\[\]]", "", header_key(header))


@lru_cache(maxsize=8)
def _goal_headers(kb: KnowledgeBase) -> dict[str, list[TargetColumn]]:
    """A goal's own id comes before an id with a suffix, and both before a label."""
    by_label = defaultdict(list)
    by_id: dict[str, list[TargetColumn]] = {}
    for name in kb.goals:
        for form, suffixes in _SUFFIXES.items():
            labels = {kb.label(name)[lang] for lang in ("en", "ja")}
            for key in {_key(label + suffix) for label in labels for suffix in suffixes}:
                by_label[key].append(TargetColumn(name, form))
            by_id |= {_key(name + suffix): [TargetColumn(name, form)] for suffix in suffixes}
    by_id |= {_key(name): [TargetColumn(name, "")] for name in kb.goals}
    if life := kb.main.remaining_life:
        by_id |= {
            key: [TargetColumn(goal, "beta")]
            for goal in [*life.of.values()][:1]
            for key in ("beta", "β")
        }
    return dict(by_label) | by_id


def goals_named(kb: KnowledgeBase, header: str) -> list[TargetColumn]:
    if header in kb.goals:
        return [TargetColumn(header, "")]
    return [] if header in kb.facts else _goal_headers(kb).get(_key(header), [])


def expected_headers(kb: KnowledgeBase) -> list[str]:
    return [*(name for names in ROLES.values() for name in names), *_goal_headers(kb)]


def find_columns(table: RawTable, kb: KnowledgeBase) -> TeacherColumns:
    if not table.find(*ROLES["case"]):
        raise InputError(
            'there is no column "case", to name the bridge of each row', Place(table.file)
        )
    found = {role: table.find(*names) for role, names in ROLES.items()}
    roles = {role: c for role, c in found.items() if c and (role == "case" or c not in kb.facts)}
    goals: dict[TargetColumn, str] = {}
    faults, others = [], []
    for column in (column for column in table.columns if column not in roles.values()):
        header = column.partition(REPEAT_MARK)[0]
        meanings, facts = goals_named(kb, header), facts_named(kb, header)[0]
        if cause := _doubt(kb, header, meanings, facts):
            faults.append(Fault(f"the header {quote(column)} {cause}", Place(table.file)))
        elif not meanings:
            others.append(column)
        elif (first := goals.setdefault(meanings[0], column)) != column:
            both = f"{quote(first)} and {quote(column)}"
            faults.append(Fault(f"the columns {both} are alike; keep one", Place(table.file)))
    raise_faults(faults)
    if not goals and "confirmed" not in roles:
        raise InputError(
            f"no column names a goal of {kb.id}, such as {quote(next(iter(kb.goals), ''))}; "
            "choose another --kb, or head the columns as learn --template does",
            Place(table.file),
        )
    return TeacherColumns(roles, goals, others)


def _doubt(
    kb: KnowledgeBase, header: str, meanings: list[TargetColumn], facts: list[str]
) -> str | None:
    """Why a header cannot be used. A misspelt goal is refused: its scores would be lost."""
    if not meanings and not facts:
        if _key(header) in _SUFFIXES["beta"]:
            return f"needs `remaining_life` in the knowledge base, which {kb.id} does not have"
        near = get_close_matches(_key(header), _goal_headers(kb), n=1, cutoff=_MISSPELT)
        if near and not get_close_matches(header, kb.facts, n=1, cutoff=_MISSPELT):
            meant = "_".join(filter(None, _goal_headers(kb)[near[0]][0]))
            return f'names no goal; did you mean "{meant}"? If not, remove the column'
    names = [said.goal for said in meanings]
    if names and header not in kb.goals and not any(said.form for said in meanings):
        names += facts
    return f"fits {' and '.join(names)}; use one of these ids" if len(names) > 1 else None
