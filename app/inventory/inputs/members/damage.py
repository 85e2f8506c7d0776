"""A damage with its grade, its measured value and its remarks, as facts of a member."""

import re
from collections.abc import Iterator
from functools import lru_cache

import polars as pl

from spansage.engine.errors import quote
from spansage.engine.reading.answers import Answer, named
from spansage.engine.text import Text
from spansage.inventory.inputs import damage_words
from spansage.inventory.inputs.members.row import MemberRow, MemberSubject
from spansage.io.formats.members.damage_text import DamageEntry, damage_entries
from spansage.io.formats.members.names import (
    ANY_DAMAGE,
)
from spansage.io.tables.raw import split_unit

CRACK_SIZES = ("crack_width", "crack_spacing")  # as the long form gives them: 0.3mm/0.4m
_CRACKS = ("cracking", "slab_cracking")
_LEVELS = "小中大"  # a crack's width and closeness, as in (大小)
_NO_GRADE = Text("{fact} has no grade", "{fact}の損傷程度が記入されていません")
_NO_DAMAGE_TYPE = Text(
    "the grade {grade} has no damage type", "損傷程度 {grade} に対応する損傷の種類がありません"
)
_SEVERAL_TYPES = Text(
    "one grade is given for several damage types; write each as cracking-d",
    "複数の損傷に対して損傷程度が1つです。「ひびわれ-d」のように損傷ごとに記入してください",
)


def graded(row: MemberRow, column: str, entries: tuple[DamageEntry, ...]) -> Iterator[DamageEntry]:
    """Give the entries of the main damage column the grade that stands beside them."""
    grade = row.cell("grade") if column == row.layout.roles.get("damage") else None
    waiting = [entry for entry in entries if entry.damage and not entry.grade]
    if grade and len(waiting) > 1:
        row.error(column, _SEVERAL_TYPES)
    for entry in entries:
        if grade and (entry.damage or entry.is_sound) and not entry.grade:
            yield entry._replace(grade=grade)
            continue
        yield entry
        if grade and entry.damage and len(entries) == 1:  # two grades, of which the worse stands
            yield entry._replace(grade=grade)
    if grade and not waiting and len(entries) > 1:
        row.not_read(row.layout.roles["grade"], grade)


def check_grade_is_used(row: MemberRow) -> None:
    """Account for a grade or a value that has no damage type beside it."""
    grade, value = row.cell("grade"), row.cell("value")
    if not (grade or value):
        return
    entries = damage_entries(row.words, row.cell("damage") or "")
    if any(entry.damage or entry.problem for entry in entries):
        return
    if grade and grade.casefold() != "a":
        row.error(row.layout.roles["grade"], _NO_DAMAGE_TYPE.format(grade=quote(grade)))
    if value and value.strip("0."):
        row.not_read(row.layout.roles["value"], value)


def read_entry(
    row: MemberRow, column: str, entry: DamageEntry, subject: MemberSubject, *, says_yes: bool
) -> None:
    """Give a member what one item of a cell says."""
    if entry.damage:
        subject.serial = subject.serial or 0  # the damage of one member may take many rows
        _read_damage(row, column, entry, subject)
    elif entry.is_sound or says_yes:
        row.take(subject, column, (ANY_DAMAGE,), "yes" if says_yes else "no")
    is_idle = entry.grade not in (None, "a", "A", row.cell("grade"))
    if is_idle and not (entry.damage or entry.problem):
        row.error(column, _NO_DAMAGE_TYPE.format(grade=quote(entry.grade)))
    for remark in entry.remarks:
        _read_remark(row, column, remark, entry, subject)


def _read_damage(row: MemberRow, column: str, entry: DamageEntry, subject: MemberSubject) -> None:
    name = entry.damage or ""
    facts = [f for f in row.words.facts_of(subject.name.type, name) if f in row.words.damage]
    if not facts:
        row.take(subject, column, (name,), entry.grade or "e")
        return
    fact, grade = facts[0], entry.grade
    is_main = column == row.layout.roles.get("damage")
    is_sized = is_main and _read_value(row, fact, grade, subject)
    choices = list(row.kb.facts[fact].options)
    if grade:
        where = row.layout.roles["grade"] if grade == row.cell("grade") else column
        row.take(subject, where, (fact,), grade)
    elif not is_sized and not any(map(_grade_of_levels, entry.remarks)):
        subject.answers.append((fact, Answer(1, 1)))  # it is there, so at least this
        if len(choices) > 2:
            row.error(column, _NO_GRADE.format(fact=named(fact, row.kb.label(fact))))


def _read_value(row: MemberRow, fact: str, grade: str | None, subject: MemberSubject) -> bool:
    """Read the size of a crack. Any other value only describes damage that has a grade."""
    if not (value := row.cell("value")):
        return False
    if grade and grade.casefold() == "a" and value.strip("0."):
        row.not_read(row.layout.roles["value"], value)
    units = (row.cell("unit") or _bracketed(row.layout.roles["value"])).split("/")
    is_read = False
    for position, text in enumerate(value.split("/")[:2] if fact in _CRACKS else ()):
        name, unit = CRACK_SIZES[position], units[position] if position < len(units) else ""
        is_width = (text + unit).strip().endswith(("mm", "in"))
        if subject.name.type in row.words.owners.get(name, ()) and (is_width or is_read):
            found = row.answer(name, text, unit.strip() or None, None)
            if isinstance(found, Answer):
                subject.answers.append((name, found))
                is_read = True
            elif found:
                row.error(row.layout.roles["value"], found)
    return is_read


def _read_remark(
    row: MemberRow, column: str, remark: str, entry: DamageEntry, subject: MemberSubject
) -> None:
    is_crack = entry.damage and _CRACKS[0] in row.words.facts(entry.damage)
    if is_crack and (grade := _grade_of_levels(remark)):
        row.take(subject, column, (_CRACKS[0],), grade)
    elif "extent" in row.words.owners and isinstance(
        row.answer("extent", remark, None, None), Answer
    ):
        row.take(subject, column, ("extent",), remark)
    elif _may_be_finding(remark):
        row.not_read(column, remark)


def _bracketed(header: str) -> str:
    return split_unit(header)[1] or ""


def _grade_of_levels(remark: str) -> str | None:
    """Return the grade of a crack from its width and closeness: 大小 is wide, and not close."""
    if found := re.fullmatch(rf"([{_LEVELS}])[,・ ]?([小大])", remark):
        return "bcde"[_LEVELS.index(found[1]) + (found[2] == "大")]
    return None


@lru_cache(maxsize=4096)
def _may_be_finding(remark: str) -> bool:
    is_figure = re.search(r"\d\s*(?:mm|in)|^[b-e]$", remark, re.IGNORECASE)
    return bool(is_figure or damage_words.mention_damage(pl.Series([remark]))[0])
