"""The classes and statuses that a batch's rows are counted under."""

from typing import NamedTuple

import polars as pl

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text
from spansage.inventory.recorded import OFF_SCALE, shown_class
from spansage.inventory.words import COLUMNS, STATUSES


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


def groups(kb: KnowledgeBase, results: pl.DataFrame) -> list[ResultGroup]:
    """Return the groups that rows are counted under, severest first."""
    shown = pl.col(shown_class(results))
    classes = [ResultGroup(n, class_label(kb, n), shown == n) for n in reversed(kb.classes)]
    has_none = shown.is_null()
    if OFF_SCALE in results.columns:
        classes.append(
            ResultGroup("off_scale", COLUMNS[OFF_SCALE], has_none & pl.col(OFF_SCALE).is_not_null())
        )
        has_none &= pl.col(OFF_SCALE).is_null()
    others = ["unknown", "out_of_scope", "not_a_bridge", "error"]
    return classes + [
        ResultGroup(f"status:{s}", STATUSES[s], (pl.col("status") == s) & has_none)
        for s in [*([] if kb.classes else ["assessed"]), *others]
    ]
