"""A blank survey workbook: the sheet of an inventory, with a column for each goal's score."""

from pathlib import Path

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Language, Text
from spansage.inventory.outputs.template import write_template
from spansage.inventory.results import goals_in_order
from spansage.training.tables.columns import ROLES, SCORE_SUFFIX, TargetColumn, goals_named
from spansage.training.words import SCALE

_HOW_TO = Text(
    "One row for each case and expert. The facts of a case are needed in only one of its rows; "
    "leave a cell empty if you do not know. The scores are in the last columns.",
    "事例と回答者の組ごとに1行を記入します。点検結果は各事例のいずれか1行に記入すれば足ります。"
    "不明な項目は空欄にしてください。評点は右端の列に記入します。",
)
_HOW_TO_MEMBERS = Text(
    "Give the rows of one bridge the same case name. To score a member, fill in its id, its type "
    "and its damage. The bridge's own facts are needed in only one row. A row with no member "
    "scores the whole bridge, and teaches the rules about its worst member.",
    "同じ橋の行には同じ事例名を記入します。部材を評価する行には、部材番号、部材の種類、損傷を記入します。"
    "橋全体の項目はいずれか1行に記入すれば足ります。部材を記入しない行は橋全体の評価となり、"
    "最も状態の悪い部材の学習に使われます。",
)
_HOW_TO_MEMBER_SCORES = Text(
    "One row for each member and expert. Leave a cell empty if you do not know, or if the member "
    "has no such item. The scores are in the last columns; the first few of them are enough.",
    "部材と回答者の組ごとに1行を記入します。不明な項目や、その部材にない項目は空欄にしてください。"
    "評点は右端の列に記入します。最初の数列だけでも構いません。",
)


def write_survey(path: Path, kb: KnowledgeBase, lang: Language) -> None:
    """Write a blank survey workbook for a knowledge base."""
    limits = {"validate": "decimal", "criteria": "between", "minimum": 0, "maximum": 100}
    check = limits | {"input_message": SCALE[lang]}
    roles = ["case", *["member_id"] * bool(kb.member_types), "expert", "years_of_experience"]
    how_to = [_HOW_TO_MEMBER_SCORES, _HOW_TO_MEMBERS] if kb.member_types else [_HOW_TO]
    write_template(
        path,
        kb,
        lang,
        leading=[Text(*ROLES[role][:2]) for role in roles],
        trailing={_header(kb, goal, lang): check for goal in _goals(kb)},
        how_to=[*how_to, SCALE],
        sheet=Text("Survey", "アンケート"),
    )


def _goals(kb: KnowledgeBase) -> list[str]:
    """Return the goals from the top down. Of members' goals, those that all have come first."""

    def is_special(goal: str) -> bool:
        return kb.types_of(goal) != set(kb.member_types) or bool(kb.condition_of(kb.goals[goal]))

    return sorted(goals_in_order(kb), key=is_special)


def _header(kb: KnowledgeBase, goal: str, lang: Language) -> str:
    """Return the header of a goal's scores: its label, or its id if the label is ambiguous."""
    labelled = f"{kb.label(goal)[lang]} ({SCORE_SUFFIX[lang]})"
    is_clear = goals_named(kb, labelled) == [TargetColumn(goal, "score")]
    return labelled if is_clear else f"{goal} ({SCORE_SUFFIX[lang]})"
