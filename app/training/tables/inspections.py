"""Element inspections as teachers, with the inspectors' ratings from an NBI file."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import polars as pl

from spansage.engine.errors import InputError
from spansage.engine.inference.evaluation import NO_CLASS
from spansage.engine.inference.evidence import Array
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text
from spansage.inventory.inputs.reading import read_inventory, suitable_kb
from spansage.io.formats.nbi import item_columns
from spansage.learning import grades, scales
from spansage.training.tables.sheets import TeacherSheet, as_array
from spansage.training.tables.targets import Targets

RATING_ITEMS = {"deck": "58", "superstructure": "59"}
REBUILT_ITEM = "106"

_CHOSEN = Text(
    "Of {rows:,} bridges in the inspection files, {used:,} were used: those with a rated concrete "
    "member, and not built or rebuilt since their elements were inspected. {faulty:,} rows had "
    "faults, which spansage batch lists.",
    "点検データの{rows:,}橋のうち、評点のあるコンクリート部材をもち、部材点検以降に架設・改築されていない"
    "{used:,}橋を用いました。誤りのある行は{faulty:,}行で、spansage batch で確認できます。",
)


def inspection_files(paths: Sequence[Path], kb: KnowledgeBase) -> list[Path]:
    """Return the NBI and element files in `paths`, if the knowledge base rates their members."""
    rates_members = RATING_ITEMS.keys() & kb.goals.keys() and not kb.member_types
    return [path for path in paths if rates_members and suitable_kb([path])]


def read_inspections(paths: Sequence[Path], kb: KnowledgeBase) -> TeacherSheet:
    """Read element inspections as facts, and the NBI ratings of concrete members as targets."""
    rows = read_inventory(paths, kb)
    source, items = rows.source, item_columns(rows.source.columns)
    members = [member for member in RATING_ITEMS if member in kb.goals]
    concrete = {member: f"elements: {member}_concrete" for member in members}
    if not all(RATING_ITEMS[m] in items and concrete[m] in source.columns for m in members):
        raise InputError(
            Text(
                "name both the element inspections and an NBI file with items 58 and 59",
                "部材点検のファイルと、項目58・59を含む NBI ファイルの両方を指定してください",
            )
        )

    def numbers(item: str) -> Array:
        texts = source[items[item]] if item in items else pl.Series([None] * source.height)
        return texts.cast(pl.String).str.strip_chars("' ").cast(pl.Float64, strict=False).to_numpy()

    inspected = rows.findings["inspection_year"].low
    is_new = (rows.findings["year_built"].low > inspected) | (numbers(REBUILT_ITEM) >= inspected)
    ratings = np.array([numbers(RATING_ITEMS[member]) for member in members])
    is_concrete = np.array([source[concrete[member]].eq_missing("yes") for member in members])
    is_sound = np.array([error is None for error in rows.errors])
    ratings[~is_concrete | is_new | ~is_sound | (ratings < 0) | (ratings > 9)] = np.nan
    used = np.flatnonzero(~np.isnan(ratings).all(axis=0))

    targets = []
    for member, rated in zip(members, ratings[:, used], strict=True):
        score = scales.score_of_rating(kb.goals[member].rating or scales.NBI_RATING, rated)
        targets.append(Targets(member, score, grades.binned(score), np.ones(len(used)), False))
    return TeacherSheet(
        cases=rows.about["id"].gather(used).to_list(),
        bridges=[None] * len(used),
        experts=[None] * len(used),
        years=np.full(len(used), np.nan),
        confirmed=np.zeros(len(used), bool),
        facts=as_array(kb, rows.findings.take(used)),
        targets=targets,
        classes=np.full(len(used), NO_CLASS),
        offices=[None] * len(used),
        notes=[_CHOSEN.format(rows=source.height, used=len(used), faulty=(~is_sound).sum())],
    )
