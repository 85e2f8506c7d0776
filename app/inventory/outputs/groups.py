"""The classes and statuses that a batch's rows are counted under."""

from typing import NamedTuple

import polars as pl

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text
from spansage.inventory.words import STATUSES


class ResultGroup(NamedTuple):
    """The rows of one class, or of one status that has no class."""

    key: str
    label: Text
    rows: pl.Expr


def class_label(kb: KnowledgeBase, name: str) -> Text:
    """Return the label of a class, with its numeral if it has one."""
    assert kb.main.verdict is not None
    label = kb.main.verdict.classes[name].label
    if label and len(name) <= 3:  # a numeral, such as III, is what engineers call the class by
        return Text("{name} {label}").format(name=name, label=label)
    return label or Text(name)


def groups(kb: KnowledgeBase) -> list[ResultGroup]:
    """Return the groups that rows are counted under, severest first."""
    classes = [
        ResultGroup(n, class_label(kb, n), pl.col("class") == n) for n in reversed(kb.classes)
    ]
    others = ["unknown", "out_of_scope", "not_a_bridge", "error"]
    return classes + [
        ResultGroup(f"status:{s}", STATUSES[s], (pl.col("status") == s) & pl.col("class").is_null())
        for s in [*([] if kb.classes else ["assessed"]), *others]
    ]
