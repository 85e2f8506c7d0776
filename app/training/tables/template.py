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


def write_survey(path: Path, kb: KnowledgeBase, lang: Language) -> None:
    """Write a blank survey workbook for a knowledge base."""
    limits = {"validate": "decimal", "criteria": "between", "minimum": 0, "maximum": 100}
    check = limits | {"input_message": SCALE[lang]}
    write_template(
        path,
        kb,
        lang,
        leading=[Text(*ROLES[role][:2]) for role in ("case", "expert", "years_of_experience")],
        trailing={_header(kb, goal, lang): check for goal in goals_in_order(kb)},
        how_to=[_HOW_TO, SCALE],
        sheet=Text("Survey", "アンケート"),
    )


def _header(kb: KnowledgeBase, goal: str, lang: Language) -> str:
    """Return the header of a goal's scores: its label, or its id if the label is ambiguous."""
    labelled = f"{kb.label(goal)[lang]} ({SCORE_SUFFIX[lang]})"
    is_clear = goals_named(kb, labelled) == [TargetColumn(goal, "score")]
    return labelled if is_clear else f"{goal} ({SCORE_SUFFIX[lang]})"
