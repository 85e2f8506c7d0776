"""The rounds of inspection in a register: which columns give a class, and which its date."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import polars as pl

from spansage.engine.reading.years import parse_year
from spansage.io.formats.registers import values
from spansage.io.formats.registers.fields import CLASS_MARKS, plain_header
from spansage.io.tables.raw import REPEAT_MARK, RawTable, split_unit

_YEAR = re.compile(r"(?:(?:19|20)\d\d|(?:平成|令和|(?<![a-z])[hr])(?:\d\d?|元))(?:年度?)?")
_PERIOD = re.compile(rf"{_YEAR.pattern}[~〜]?(?:{_YEAR.pattern}|\d\d?(?:年度?)?)")
_NUMBERED = re.compile(r"第?([1-9一二三四])(?:巡目?|回目?|期)|round([1-9])")
_RELATIVE = (  # the later, the greater
    ("前々回|前前回", -2),
    ("前回|過年度|過去|旧|previous|prior|earlier|before", -1),
    ("今回|最新|直近|最終|現在|現況|latest|last|current|after", 0),
)
_CLASS_WORDS = (
    "(?:点検記録|定期点検|点検結果|点検|道路橋毎|橋梁?毎|橋梁?単位|橋梁?全体|全体|橋梁|施設|総合)*の?"
    "(?:(?:判定|健全性|健全度|診断)の?(?:区分|結果|ランク|評価)*)+(?:i[~〜]?iv|1[~〜]4)?|"
    "tenkenkirokuhanteikubun|hanteikubun|(?:recorded|condition|soundness)class|soundness"
)
# These name a class only if their cells hold Roman numerals.
_VAGUE_WORDS = (
    "(?:定期)?(?:点検)?(?:結果|総合)?(?:区分|評価|ランク)?|"
    "(?:condition)?(?:class|grade|rating|result)"
)
_DATE_WORDS = (
    "(?:点検記録|点検結果|点検)?の?(?:定期)?(?:点検|診断)(?:実施|完了)?(?:年度?|年次|年月日?|時期|日)(?:西暦|和暦)?|"
    "tenkennendo|inspection(?:year|date)?|(?:year|date)(?:of)?inspect(?:ed|ion)|inspected(?:on)?"
)
_VAGUE_DATE = "(?:点検結果)?(?:実施)?(?:年度?|年月日?)|year|date"
_PART = re.compile(
    "上部(?:構造|工)?|下部(?:構造|工)?|上下部接続部|主桁|横桁|床版|支承部?|橋台|橋脚|その他|部材(?:単位|別|毎)?"
)
_JUDGES = re.compile("判定|健全|診断|結果|評価")
_ANOTHER_JUDGEMENT = re.compile(
    "再判定|後|予定|予測|将来|目標|跨線|跨道|簡易|耐震|塩害|重要|優先|件数|回数"
)
_NUMERAL = re.compile(
    r"(.*?)((?:iv|i{1,3})?(?:健全|(?:予防保全|早期措置|緊急措置)(?:段階)?)|iv|i{1,3}|[1-4])(?:判定)?"
)


class RoundLabel(NamedTuple):
    """What a header says of its round."""

    year: int | None = None  # the fiscal year
    order: int | None = None  # among the rounds
    repeat: str = ""  # tells apart rounds whose headers are the same


class InspectionRound(NamedTuple):
    """The columns of one round of inspection."""

    label: RoundLabel
    classes: tuple[str, ...] = ()  # the worst of them stands
    marks: tuple[tuple[str, str], ...] = ()  # each a column, and the class that its mark means
    dates: tuple[str, ...] = ()
    other_scale: bool = False  # its numbers are not I to IV, as on a scale of five
    parts: tuple[str, ...] = ()  # the classes of members, beside that of the whole bridge

    @property
    def class_columns(self) -> list[str]:
        """The columns that give the class."""
        return [*self.classes, *(column for column, _ in self.marks), *self.parts]


@lru_cache(maxsize=4096)
def _split(header: str) -> tuple[RoundLabel, str]:
    """Return the round that a header names, and the rest of the header."""
    key, year, order = plain_header(header), None, None
    if found := _PERIOD.search(key) if re.search(r"\d\s*年?度?\s*[~〜-]", header) else None:
        with suppress(ValueError):
            order = parse_year(_YEAR.findall(found[0])[0])
        key = key.replace(found[0], "")
    elif years := _YEAR.findall(key):
        with suppress(ValueError):
            year, key = parse_year(years[0]), _YEAR.sub("", key)
    if found := _NUMBERED.search(key):
        order = int((found[1] or found[2]).translate(str.maketrans("一二三四", "1234")))
        key = key.replace(found[0], "")
    for words, place in _RELATIVE:
        if order is None and (found := re.search(f"(?:{words})の?", key)):
            order, key = place, key.replace(found[0], "")
    return RoundLabel(year, order, header.partition(REPEAT_MARK)[2]), key


def _mark_of(key: str) -> str | None:
    """Return the class of a header such as 健全度III, or III alone."""
    parts = _NUMERAL.fullmatch(key)
    if not parts or re.fullmatch(_CLASS_WORDS, key):
        return None
    is_bare = not parts[2].isdigit() and re.fullmatch(_VAGUE_WORDS, parts[1])
    is_named = re.search("判定|健全[性度]|診断", parts[1]) and not re.search(
        r"[~〜]$|[iv]$", parts[1]
    )
    is_other = _ANOTHER_JUDGEMENT.search(parts[1]) or _PART.search(parts[1])
    return values.class_of(parts[2]) if is_bare or (is_named and not is_other) else None


def _is_date(header: str) -> bool:
    return any(re.fullmatch(_DATE_WORDS, _split(h)[1]) for h in (header, split_unit(header)[0]))


def names_class(header: str) -> bool:
    """Return whether a header plainly names a recorded class."""
    key = _split(header)[1]
    is_remarked = not (_mark_of(key) or _PART.search(key) or _ANOTHER_JUDGEMENT.search(key))
    stem = _split(split_unit(header)[0])[1] if is_remarked else key
    return bool(re.fullmatch(_CLASS_WORDS, key) or re.fullmatch(_CLASS_WORDS, stem))


def names_inspection(header: str) -> bool:
    """Return whether a header plainly names a class, a mark for one, or a date of inspection."""
    key = _split(header)[1]
    is_mark = _mark_of(key) and re.search(
        "判定|健全[度性]|診断|結果", key
    )  # a bare III may be a cell
    return names_class(header) or _is_date(header) or bool(is_mark)


def _filled(cells: pl.Series) -> list[str]:
    return [text for text in cells.drop_nulls() if not values.is_silent(text)]


def holds_numerals(cells: pl.Series) -> bool:
    """Return whether a column plainly holds the classes I to IV."""
    texts = _filled(cells)
    count = sum(not text[0].isdigit() and bool(values.class_of(text)) for text in texts)
    return count > 0.8 * len(texts) and any(text[0] == "I" for text in texts)


def _holds_classes(cells: pl.Series, key: str) -> bool:
    """Under a header that is only like a class's, digits count if it speaks of soundness."""
    texts = _filled(cells)
    are_digits = sum(bool(values.class_of(text)) for text in texts) > 0.8 * len(texts)
    return holds_numerals(cells) or (
        are_digits and bool(re.search("判定区分|健全[性度]|^点検結果$", key))
    )


def is_class_of_part(cells: pl.Series) -> bool:
    """Return whether a column holds classes, or is an empty one that names a part such as 横桁."""
    return holds_numerals(cells) or bool(_PART.fullmatch(cells.name) and not _filled(cells))


def _is_other_scale(cells: pl.Series) -> bool:
    """On a scale of five, or of points, 1 may well be the worst."""
    if re.search("判定区分|hanteikubun", plain_header(cells.name)):  # the ordinance's own term
        return False
    texts = _filled(cells)
    numbers = [text.removesuffix(".0") for text in texts if re.fullmatch(r"[\d.]+", text)]
    beyond = [text for text in numbers if not values.class_of(text)]
    return len(numbers) == len(texts) and ("5" in beyond or len(beyond) > max(len(texts) / 2, 2))


def find_rounds(
    table: RawTable, free: Collection[str], chosen: Mapping[str, str]
) -> list[InspectionRound]:
    """Return the rounds among the `free` columns of a table's opening. `chosen` columns win."""
    rounds = _chosen_round(chosen) or _class_rounds(table, [c for c in table.columns if c in free])
    if "inspected_on" in chosen:
        dates = [chosen["inspected_on"]]
    else:
        dates = [c for c in table.columns if c in free and _is_date(c)]
        vague = [c for c in table.columns if c in free and re.fullmatch(_VAGUE_DATE, _split(c)[1])]
        dates += [c for c in vague if rounds and (not dates or _split(c)[0] != RoundLabel())]
    if not rounds:
        dates = [column for column in dates if (_split(column)[0].order or 0) >= 0]
        return [InspectionRound(RoundLabel(), dates=tuple(dates))] if dates else []
    if len(rounds) == 1 and not dates and rounds[0].label == RoundLabel():
        return [rounds[0]._replace(label=_round_of_sheet(table.sheet or ""))]
    return _dated(rounds, dates, table.columns)


def _round_of_sheet(name: str) -> RoundLabel:
    """R5点検 dates its rows. A bare R5 may only be the year in which the list was made."""
    label, rest = _split(name)
    is_dated = re.fullmatch("の?(?:定期)?点検(?:実施)?(?:分|結果)?", rest)
    return RoundLabel(label.year if is_dated else None)


def _chosen_round(chosen: Mapping[str, str]) -> list[InspectionRound]:
    pairs = zip(CLASS_MARKS, values.CLASSES, strict=True)
    marks = tuple((chosen[field], name) for field, name in pairs if field in chosen)
    classes = (chosen["recorded_class"],) if "recorded_class" in chosen else ()
    return [InspectionRound(RoundLabel(), classes, marks)] if classes or marks else []


def _class_rounds(table: RawTable, columns: Sequence[str]) -> list[InspectionRound]:
    classes, marks, parts = defaultdict(list), defaultdict(list), defaultdict(list)
    for column in columns:
        (label, key), cells = _split(column), table.frame[column]
        whole = _PART.sub("", key)
        if name := _mark_of(key):
            is_numbered = key[-1].isdigit() and not all(
                map(values.is_mark, filter(values.is_marked, _filled(cells)))
            )
            if is_numbered:  # 判定1 and 判定2 over classes are two rounds, in no stated order
                classes[label._replace(repeat=key[-1])].append(column)
            else:
                marks[label].append((column, name))
        elif names_class(column) or (re.fullmatch(_VAGUE_WORDS, key) and holds_numerals(cells)):
            classes[label].append(column)
        elif re.fullmatch(f"{_CLASS_WORDS}|", whole) and holds_numerals(cells):
            parts[label].append(column)
        elif (
            _JUDGES.search(key)
            and not _ANOTHER_JUDGEMENT.search(key)
            and _holds_classes(cells, key)
        ):
            (parts if _PART.search(key) else classes)[label].append(column)
    # The column of a year may be empty in the opening, and filled further down.
    yearly = {_split(found[0])[1] for label, found in classes.items() if label.year}
    for column in columns:
        label, key = _split(column)
        if label.year and key in yearly and not classes[label] and not _filled(table.frame[column]):
            classes[label].append(column)
    marks = defaultdict(list, {label: found for label, found in marks.items() if len(found) > 1})
    return [
        InspectionRound(
            label,
            # A bridge's class is that of its worst part, unless the owner gives one of its own.
            tuple(classes[label] or (() if marks[label] else parts[label])),
            tuple(marks[label]),
            other_scale=any(_is_other_scale(table.frame[column]) for column in classes[label]),
            parts=tuple(parts[label] if classes[label] or marks[label] else ()),
        )
        for label in dict.fromkeys([*classes, *marks, *parts])
        if classes[label] or marks[label] or parts[label]
    ]


def _dated(
    rounds: list[InspectionRound], dates: list[str], columns: list[str]
) -> list[InspectionRound]:
    """Give each date to the round with the same label, or else to the nearest round without one."""
    own: dict[RoundLabel, list[str]] = {each.label: [] for each in rounds}
    for column in dates:
        own.get(_split(column)[0], []).append(column)
    for column in dates:
        label = _split(column)[0]
        waiting = [
            r for r in rounds if not own[r.label] and _may_share(label, r.label, len(rounds))
        ]
        if label not in own and waiting:
            place = columns.index(column)
            nearest = min(
                waiting, key=lambda r: abs(columns.index(r.class_columns[0]) - place - 0.5)
            )
            own[nearest.label].append(column)
    return [each._replace(dates=tuple(own[each.label])) for each in rounds]


def _may_share(of_date: RoundLabel, of_class: RoundLabel, count: int) -> bool:
    """最新点検年度 dates a plain 判定区分. 前回点検年度 does so only in a list of one round."""
    if count == 1:
        return True
    return of_class.year is None and (of_date.order or 0) == (of_class.order or 0)
