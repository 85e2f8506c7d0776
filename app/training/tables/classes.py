"""The classes that the rows of teacher tables give to bridges or to members."""

from collections.abc import Sequence

import numpy as np

from spansage.engine.errors import Fault, quote
from spansage.engine.inference.evaluation import NO_CLASS
from spansage.engine.inference.findings import Members
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.numbers import normalise
from spansage.engine.text import Text
from spansage.io.tables.reader import RawTable
from spansage.learning.training_data import Index

_NUMERALS = {"I": "1", "II": "2", "III": "3", "IV": "4", "V": "5"}
_NO_SUCH_CLASS = Text(
    "{cell} is not a class of {kb}, which has {classes}; leave the cell empty if none was given",
    "{cell} は {kb} の判定区分（{classes}）にありません。判定がない場合は空欄にしてください",
)


def read_classes(
    table: RawTable, column: str | None, kb: KnowledgeBase, faults: list[Fault]
) -> Index:
    """Return each row's position among the classes, or NO_CLASS. Bad cells add to `faults`."""
    labels = np.full(len(table), NO_CLASS)
    classes = kb.main.verdict.classes if kb.main.verdict else {}
    positions = {
        _key(text): position
        for position, (name, each) in enumerate(classes.items())
        for text in (each.label["en"], each.label["ja"], _NUMERALS.get(name, name), name)
    }
    for row, cell in enumerate(table.frame[column] if column else ()):
        if cell is not None and _key(cell) in positions:
            labels[row] = positions[_key(cell)]
        elif cell is not None and column:
            cause = _NO_SUCH_CLASS.format(cell=quote(cell), kb=kb.id, classes=", ".join(classes))
            faults.append(table.fault(row, column, cause))
    return labels


def _key(text: str) -> str:
    return normalise(text).casefold().removesuffix(".0")


def only_judged(members: Members | None, judged: Sequence[str | None]) -> Members | None:
    """Return the members that each case's class is about: one that is named, or else all."""
    if members is None:
        return None
    named = np.array([name or "" for name in judged])[members.owner]
    rows = np.flatnonzero((named == "") | (named == members.ids))
    return Members(members.findings.take(rows), members.owner[rows], members.ids[rows])
