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

TEACHER_FORMAT = 2
# The first two names of each are those that a template uses, in English and in Japanese.
ROLES = {
    "case": ("case", "事例", "case id", "ケース", "id", "橋梁ID", "橋梁番号"),
    "expert": ("expert", "回答者", "専門家", "評価者", "engineer", "inspector"),
    "years_of_experience": ("years_of_experience", "経験年数", "experience"),
    "bridge": ("bridge", "橋梁", "橋梁名", "橋名"),
    "member_id": ("member_id", "部材番号", "部材ID", "member number", "要素番号"),
    "case_file": ("case_file", "事例ファイル", "file"),
    "class": ("class", "判定区分", "recorded_class", "健全性", "健全度区分"),
    "office": ("office", "事務所", "管理事務所"),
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
_MIN_SIMILARITY = 0.85

_NO_CASE_COLUMN = Text(
    'there is no column "case", to name the bridge of each row',
    "各行の橋梁を示す列「事例」（case）がありません",
)
_NO_GOAL_COLUMN = Text(
    'no column names a goal of {kb}, such as {goal}, nor is there a column "class"; '
    "choose another --kb, or head the columns as learn --template does",
    "{kb} の評価項目（{goal}など）の列がありません。列「判定区分」もありません。"
    "別の --kb を指定するか、見出しを learn --template の様式に合わせてください",
)


class TargetColumn(NamedTuple):
    """A goal, and the form of its target: "" or "score", "rating", "beta", or a grade."""

    goal: str
    form: str


@dataclass(frozen=True)
class TeacherColumns:
    """The columns of a teacher table, by what they hold."""

    roles: dict[str, str]
    goals: dict[TargetColumn, str]
    others: list[str]


def _key(header: str) -> str:
    return re.sub(r"[():/\[\]]", "", header_key(header))


@lru_cache(maxsize=8)
def _goal_headers(kb: KnowledgeBase) -> dict[str, list[TargetColumn]]:
    """Return the accepted headers. A goal's id wins over an id with a suffix, then a label."""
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
    """Return the targets that a header can mean."""
    if header in kb.goals:
        return [TargetColumn(header, "")]
    return [] if header in kb.facts else _goal_headers(kb).get(_key(header), [])


def expected_headers(kb: KnowledgeBase) -> list[str]:
    """Return the headers by which the header row of a teacher table is found."""
    return [*(name for names in ROLES.values() for name in names), *_goal_headers(kb)]


def find_columns(table: RawTable, kb: KnowledgeBase) -> TeacherColumns:
    """Identify the columns of a teacher table. Raises InputError for ambiguous headers."""
    if not table.find(*ROLES["case"]):
        raise InputError(_NO_CASE_COLUMN, Place(table.file))
    found = {role: table.find(*names) for role, names in ROLES.items()}
    roles = {role: c for role, c in found.items() if c and (role == "case" or c not in kb.facts)}
    if not kb.member_types:
        roles.pop("member_id", None)
    if not kb.classes:
        roles.pop("class", None)
    goals: dict[TargetColumn, str] = {}
    faults, others = [], []
    for column in (column for column in table.columns if column not in roles.values()):
        header = column.partition(REPEAT_MARK)[0]
        meanings, facts = goals_named(kb, header), facts_named(kb, header)[0]
        if cause := _header_fault(kb, header, meanings, facts):
            header_text = Text(f"the header {quote(column)} ", f"見出し {quote(column)} ")
            faults.append(Fault(header_text + cause, Place(table.file)))
        elif not meanings:
            others.append(column)
        elif (first := goals.setdefault(meanings[0], column)) != column:
            message = Text(
                f"the columns {quote(first)} and {quote(column)} are alike; keep one",
                f"列 {quote(first)} と {quote(column)} は同じ項目です。どちらかにしてください",
            )
            faults.append(Fault(message, Place(table.file)))
    raise_faults(faults)
    if not goals and not roles.keys() & {"confirmed", "class"}:
        name = next(iter(kb.goals))
        goal = Text(quote(name), f"「{kb.label(name)['ja']}」")
        raise InputError(_NO_GOAL_COLUMN.format(kb=kb.id, goal=goal), Place(table.file))
    return TeacherColumns(roles, goals, others)


def _header_fault(
    kb: KnowledgeBase, header: str, meanings: list[TargetColumn], facts: list[str]
) -> Text | None:
    """Return why a header cannot be used. A misspelt goal is refused: its scores would be lost."""
    if not meanings and not facts:
        if _key(header) in _SUFFIXES["beta"]:
            return Text(
                f"needs `remaining_life` in the knowledge base, which {kb.id} does not have",
                f"には余寿命の設定（remaining_life）が必要ですが、{kb.id} にはありません",
            )
        near = get_close_matches(_key(header), _goal_headers(kb), n=1, cutoff=_MIN_SIMILARITY)
        if near and not get_close_matches(header, kb.facts, n=1, cutoff=_MIN_SIMILARITY):
            meant = "_".join(filter(None, _goal_headers(kb)[near[0]][0]))
            return Text(
                f'names no goal; did you mean "{meant}"? If not, remove the column',
                f'は評価項目にありません。"{meant}" の誤りでなければ、列を削除してください',
            )
    names = [target.goal for target in meanings]
    if names and header not in kb.goals and not any(target.form for target in meanings):
        names += facts
    if len(names) < 2:
        return None
    labels = "と".join(f"「{kb.label(name)['ja']}」（{name}）" for name in names)
    return Text(
        f"fits {' and '.join(names)}; use one of these ids",
        f"は{labels}に該当します。かっこ内の識別名で指定してください",
    )
