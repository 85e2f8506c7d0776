"""An owner's register as a teacher: the findings in each record's remarks, and its class."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import polars as pl

from spansage.engine.errors import InputError
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER
from spansage.engine.text import Text
from spansage.inventory.inputs.accounting import Account
from spansage.inventory.register import read_register, register_headers, register_openings
from spansage.inventory.second_opinion.reading import register_findings
from spansage.io.formats import nbi, plain
from spansage.io.formats.registers.columns import register_columns
from spansage.learning.members import settled_findings
from spansage.learning.training_data import ClassData, teacher_positions
from spansage.training.tables.columns import ROLES

MAX_RECORDS = 50_000

_CHOSEN = Text(
    "Of {rows:,} records in the register, {used:,} were used: those with remarks and a class on "
    "the scale, each once. In {empty:,} of these no finding could be read.",
    "台帳の{rows:,}件のうち、所見と有効な判定区分のある{used:,}件を用いました（重複は1件としました）。"
    "このうち{empty:,}件は、所見から損傷を読み取れませんでした。",
)
_NO_VOCABULARY = Text(
    "{kb} cannot read the remarks of a register; use --kb road_bridge, or rules built on it",
    "{kb} は台帳の所見を読み取れません。"
    "--kb road_bridge、またはそれをもとにしたルールを指定してください",
)
_NO_RECORDS = Text(
    "no record of the register has both a class and remarks in which a finding can be read",
    "判定区分と、損傷を読み取れる所見の両方がある記録が台帳にありません",
)
_TOO_MANY = Text(
    "the register has more than the limit of {count:,} records with remarks; learn from a part",
    "所見のある記録が上限の{count:,}件を超えています。一部を抜き出して学習してください",
)


def is_register(path: Path) -> bool:
    """Return whether a file lists bridges with remarks and classes, and is no teacher table."""
    mapping = plain.MappingFile()
    options = {"name": str(path), "sheet": None, "expected": register_headers(mapping)}
    try:
        tables = register_openings(path, options, mapping, Account())
        tables = [table for table in tables if not nbi.is_nbi(table.columns)]
        found = [register_columns(table).by_field().keys() for table in tables]
    except InputError:  # the reader of teacher tables says what is wrong
        return False
    return any(
        "remarks" in fields
        and fields & {"recorded_class", "class_1"}
        and not table.find("case", MEMBER, *ROLES["member_id"], "case_file", "format")
        for table, fields in zip(tables, found, strict=True)
    )


def usable_records(bridges: pl.DataFrame, kb: KnowledgeBase) -> pl.DataFrame:
    """Return the records that have remarks and a class on the scale, each once."""
    return bridges.filter(
        pl.col("recorded_class").is_in(kb.classes),
        pl.col("remarks").is_not_null(),
        ~pl.col("removed"),
    ).unique(["key", "remarks", "recorded_class"], keep="first", maintain_order=True)


def read_registers(paths: Sequence[Path], kb: KnowledgeBase) -> tuple[ClassData, Text]:
    """Return the classes of registers, and a note on what was left out.

    A record's teacher is its inspector, or else its office, or else its owner.
    """
    if not kb.remarks:
        raise InputError(_NO_VOCABULARY.format(kb=kb.id))
    bridges = read_register(paths).bridges
    used = usable_records(bridges, kb)
    if used.height > MAX_RECORDS:
        raise InputError(_TOO_MANY.format(count=MAX_RECORDS))
    given = register_findings(used, kb) if used.height else None
    if given is None or given.members is None:
        raise InputError(_NO_RECORDS)
    names = used.select(
        case=pl.concat_str("name", pl.format("({})", "key"), separator=" ", ignore_nulls=True),
        teacher=pl.coalesce("inspector", "office", "owner"),
    )
    data = ClassData(
        settled_findings(evaluate(kb, given, goals=())),
        names["case"].to_list(),
        used["key"].to_list(),
        np.array([kb.classes.index(name) for name in used["recorded_class"]]),
        np.ones(used.height),
        *teacher_positions(names["teacher"].to_list()),
    )
    empty = used.height - len(np.unique(given.members.owner))
    return data, _CHOSEN.format(rows=bridges.height, used=used.height, empty=empty)
