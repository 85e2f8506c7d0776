"""What members add to a bridge's result row: who governs, components, summaries and causes."""

from collections.abc import Iterable

import numpy as np
import polars as pl

from spansage.engine.inference.evaluation import NO_CLASS, Evaluation
from spansage.engine.inference.evidence import Array
from spansage.engine.inference.members import NO_MEMBER, MemberEvaluation
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER
from spansage.engine.text import Language, Text

MEMBERS, GOVERNING, CAUSES = "members", "governing_member", "likely_causes"
_OF_MEMBER = Text("{} {}: {}", "{} {}：{}")


def group_columns(kb: KnowledgeBase) -> dict[str, tuple[str, int]]:
    """Return the column of each group's class, with the fact and the choice that form the group."""
    return {
        f"{choice}_class": (name, position)
        for name in kb.group_by
        for position, choice in enumerate(kb.facts[name].options)
    }


def summary_facts(kb: KnowledgeBase) -> list[str]:
    """Return the facts that are reported apart from the class."""
    return list(dict.fromkeys(name for each in kb.summaries.values() for name in each.facts))


def member_fields(kb: KnowledgeBase) -> dict[str, pl.DataType]:
    """Return what the results say of each member."""
    groups = {name: _values(kb, name, np.empty(0)).dtype for name in kb.group_by}
    text = pl.String()
    rest = {"class": text, "status": text, "score": pl.Float64(), "reason": text}
    return {"id": text, "type": text, **groups, **rest}


def _values(kb: KnowledgeBase, name: str, values: Array) -> pl.Series:
    """Return a fact's values as a case file writes them."""
    fact, cells = kb.facts[name], pl.Series(values, dtype=pl.Float64, nan_to_null=True)
    if fact.options:
        return pl.Series(list(fact.options)).gather(cells.cast(pl.Int64))
    return cells.cast(pl.Int64) if fact.type else cells


def _named(names: Iterable[str], positions: np.ndarray) -> pl.Series:
    """Return the name at each position, or null for -1."""
    return pl.Series([None, *names], dtype=pl.String).gather(positions + 1)


def governing_rows(record: Evaluation) -> np.ndarray:
    """Return the member that gives each bridge its class, or NO_MEMBER."""
    if (members := record.members) is None:
        return np.full(len(record.verdict), NO_MEMBER)
    governs = members.record.verdict[members.governing] == record.verdict
    return np.where(governs, members.governing, NO_MEMBER)


def of_member(members: MemberEvaluation, texts: pl.Series, lang: Language) -> pl.Series:
    """Return each member's text, with its type and id before it."""
    memory = members.record.memory
    labels = [label[lang] for label in memory.kb.facts[MEMBER].options.values()]
    types = _named(labels, memory.findings[MEMBER].low.astype(int))
    frame = pl.DataFrame({"type": types, "id": members.ids, "text": texts})
    return frame.select(pl.format(_OF_MEMBER[lang], "type", "id", "text")).to_series()


def summary_columns(record: Evaluation, lang: Language) -> dict[str, pl.Series]:
    """Return the summaries, whose best values need a full verdict, and the likely causes."""
    kb, columns = record.memory.kb, {}
    for name in summary_facts(kb):
        value = record.memory.value(name)
        is_sure = record.complete | (value != kb.facts[name].best)
        columns[name] = _values(kb, name, np.where(is_sure, value, np.nan))
    if kb.causes:
        support, against = np.array([record.support[name] for name in kb.causes]).swapaxes(0, 1)
        is_likely = support >= np.array([[cause.likely_from] for cause in kb.causes.values()])
        order = np.lexsort((against, -support), axis=0)
        order = np.where(np.take_along_axis(is_likely, order, axis=0), order, -1)
        labels = [cause.label[lang] or name for name, cause in kb.causes.items()]
        places = [pl.lit(_named(labels, row)) for row in order]
        listed = pl.concat_str(places, separator="、" if lang == "ja" else "; ", ignore_nulls=True)
        columns[CAUSES] = pl.select(listed.replace("", None)).to_series()
    return columns


def member_columns(record: Evaluation, own: pl.DataFrame | None) -> dict[str, pl.Series]:
    """Return the columns about members. `own` has the class, status and reason of each."""
    kb, members, count = record.memory.kb, record.members, len(record.verdict)
    columns = {GOVERNING: _named(members.ids.tolist() if members else (), governing_rows(record))}
    for column, (name, choice) in group_columns(kb).items():
        classes = _group_classes(record, members, name, choice) if members else np.full(count, -1)
        columns[column] = _named(kb.classes, classes)
    if members is None or own is None:
        nobody = pl.DataFrame(schema=member_fields(kb))
        return columns | {MEMBERS: nested(nobody, np.empty(0, np.int64), count)}
    return columns | {MEMBERS: nested(_member_frame(members, own), members.owner, count)}


def nested(members: pl.DataFrame, owner: np.ndarray, count: int) -> pl.Series:
    """Return, for each of `count` bridges, the list of the rows of its members."""
    frame = pl.DataFrame({MEMBERS: members.to_struct(), "owner": owner})
    everyone = pl.DataFrame({"owner": np.arange(count)})
    found = everyone.join(
        frame.group_by("owner").agg(MEMBERS), "owner", "left", maintain_order="left"
    )
    return found[MEMBERS].fill_null([])


def _group_classes(
    record: Evaluation, members: MemberEvaluation, name: str, choice: int
) -> np.ndarray:
    rows = members.record
    among = rows.memory.value(name) == choice
    raised = np.zeros(members.count, np.int64)
    np.maximum.at(raised, members.owner[among], rows.verdict[among])
    is_full = members.any(among) & ~members.any(among & ~rows.complete) & record.has_all_members
    return np.where((raised > 0) | is_full, raised, NO_CLASS)


def _member_frame(members: MemberEvaluation, own: pl.DataFrame) -> pl.DataFrame:
    memory, goals = members.record.memory, members.record.goals
    kb = memory.kb
    scores = [np.where(goals[n].known, goals[n].score, np.nan) for n in kb.top_goals]
    lowest = np.fmin.reduce([np.full(len(members.ids), np.nan), *scores])
    return own.with_columns(
        *(_values(kb, name, memory.value(name)).alias(name) for name in kb.group_by),
        id=pl.Series(members.ids),
        type=_values(kb, MEMBER, memory.value(MEMBER)),
        score=pl.Series(lowest, nan_to_null=True),
    )[list(member_fields(kb))]


def withheld(kb: KnowledgeBase, in_doubt: pl.Expr) -> list[pl.Expr]:
    """Return the columns without whatever reassures, in the rows that are in doubt.

    What was not read may be about any member, so none of them keeps the mildest class.
    """
    best = dict.fromkeys(group_columns(kb), next(iter(kb.classes), ""))
    for name in (name for name in summary_facts(kb) if kb.facts[name].best is not None):
        best[name] = _values(kb, name, np.array([kb.facts[name].best])).item()
    columns = [pl.when(~(in_doubt & (pl.col(c) == v))).then(c).alias(c) for c, v in best.items()]
    if not kb.member_types:
        return columns
    status, held = pl.element().struct["status"], pl.element().struct["class"]
    is_raised = held.is_in(kb.classes[1:]).fill_null(False)
    lower = pl.when(is_raised).then(pl.lit("at_least")).otherwise(pl.lit("unknown"))
    opened = pl.element().struct.with_fields(
        pl.when(is_raised).then(held).alias("class"),
        status=pl.when(status == "assessed").then(lower).otherwise(status),
        reason=pl.when(is_raised | held.is_null()).then(pl.element().struct["reason"]),
    )
    members = pl.when(in_doubt).then(pl.col(MEMBERS).list.eval(opened)).otherwise(MEMBERS)
    return [*columns, members.alias(MEMBERS)]
