"""A blank Excel sheet for a knowledge base, with drop-down lists and help."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_range_abs

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER, Fact
from spansage.engine.reading.answers import Answer, describe, parse_answer
from spansage.engine.text import Language, Text
from spansage.inventory.words import COLUMNS
from spansage.io.formats.plain import facts_named
from spansage.io.xlsx_writer import MAX_SHEET_ROWS, add_sheet, new_workbook

Check = dict[str, Any]  # the options of an xlsxwriter data validation

_MAX_TITLE_LENGTH, _MAX_PROMPT_LENGTH = 32, 255  # Excel's limits
_BRIDGES, _HELP, _LISTS = Text("Bridges", "橋梁"), Text("Help", "記入要領"), Text("Lists", "選択肢")
_ROLES = [Text(role, COLUMNS[role].ja) for role in ("id", "name", "latitude", "longitude")]
_HELP_HEADERS = (
    Text("Column", "列"),
    Text("Fact", "項目ID"),
    Text("Question", "質問"),
    Text("Answers", "記入する値"),
    Text("Help", "補足"),
)
_HOW_TO = Text(
    "One row for each bridge. Leave a cell empty if you do not know: it is never taken as sound.",
    "1橋につき1行を記入します。不明な項目は空欄にしてください。空欄を健全とみなすことはありません。",
)
_MEMBER_ROLES = [Text("bridge id", "橋梁ID"), Text("member id", "部材番号")]
_FIRST_OF_MEMBERS = ("span", "damage", "extent", "growing", "all_recorded")
_HOW_TO_MEMBERS = Text(
    "On the sheet Members, give a row to each member, sound ones too, with its bridge's id. "
    "Say whether it is damaged, and if it is, give the grades and the extent.",
    "シート「部材」には、健全な部材も含めて1部材につき1行を、橋梁IDとともに記入します。"
    "損傷の有無を選び、損傷があれば損傷程度と範囲を記入してください。",
)
_NOT_A_NUMBER = Text(
    "Expected: {range}. A range, a unit or an era year is also read. Keep this value?",
    "{range} の値を想定しています。範囲、単位付きの値、和暦も読み取れます。この値でよいですか？",
)


class _BlankSheet(NamedTuple):
    title: Text
    leading: Sequence[Text]
    facts: Sequence[str]
    trailing: Mapping[str, Check]


def write_template(
    path: Path,
    kb: KnowledgeBase,
    lang: Language,
    *,
    leading: Sequence[Text] = _ROLES,
    trailing: Mapping[str, Check] | None = None,
    how_to: Sequence[Text] = (_HOW_TO,),
    sheet: Text = _BRIDGES,
) -> None:
    """Write a blank sheet. `leading` and `trailing` are the columns on either side of the facts."""
    facts = [name for name in kb.facts if _is_given(kb, name)]
    if kb.member_types:
        first = [name for name in _FIRST_OF_MEMBERS if name in facts]
        facts = list(dict.fromkeys([MEMBER, *first, *facts]))
    _write(path, kb, lang, [_BlankSheet(sheet, leading, facts, trailing or {})], how_to)


def write_inventory_template(path: Path, kb: KnowledgeBase, lang: Language) -> None:
    """Write a blank sheet of bridges, and one of their members if the rules have members."""
    if not kb.member_types:
        write_template(path, kb, lang)
        return
    facts = [name for name in kb.facts if _is_given(kb, name) and name != MEMBER]
    first = [name for name in _FIRST_OF_MEMBERS if name in facts]
    of_members = dict.fromkeys([MEMBER, *first, *filter(kb.types_of, facts)])
    sheets = [
        _BlankSheet(_BRIDGES, _ROLES, [name for name in facts if not kb.types_of(name)], {}),
        _BlankSheet(COLUMNS["members"], _MEMBER_ROLES, list(of_members), {}),
    ]
    _write(path, kb, lang, sheets, [_HOW_TO, _HOW_TO_MEMBERS])


def _write(
    path: Path,
    kb: KnowledgeBase,
    lang: Language,
    sheets: Sequence[_BlankSheet],
    how_to: Sequence[Text],
) -> None:
    facts = {name: kb.facts[name] for sheet in sheets for name in sheet.facts}
    headers = {name: _header(kb, name, lang) for name in facts}
    lists = {name: _choices(fact, lang) for name, fact in facts.items() if fact.options}
    help_rows = [("", "", text[lang], "", "") for text in how_to] + [
        (headers[name], name, fact.ask[lang], _answers(fact, lang), fact.help[lang])
        for name, fact in facts.items()
    ]
    with new_workbook(path) as book:
        as_text = book.add_format({"num_format": "@"})  # or Excel drops an id's leading zeros
        for title, leading, names, trailing in sheets:
            checks = {headers[name]: _check(kb, name, lists, lang) for name in names} | {**trailing}
            blank = add_sheet(book, title[lang], [*(text[lang] for text in leading), *checks], [])
            blank.set_column(0, 1, 20, as_text)
            for column, check in enumerate(checks.values(), start=len(leading)):
                blank.data_validation(1, column, MAX_SHEET_ROWS, column, check)
        add_sheet(book, _HELP[lang], [header[lang] for header in _HELP_HEADERS], help_rows)
        add_sheet(book, _LISTS[lang], ["fact"], [[n, *c] for n, c in lists.items()]).hide()


def _check(kb: KnowledgeBase, name: str, lists: Mapping[str, list[str]], lang: Language) -> Check:
    """Return what a column accepts, and the help that Excel shows beside its cells."""
    fact = kb.facts[name]
    prompt = " ".join(text[lang] for text in (fact.ask, fact.help) if text)
    help_box = {
        "input_title": _cut(kb.label(name)[lang], _MAX_TITLE_LENGTH),
        "input_message": _cut(prompt, _MAX_PROMPT_LENGTH),
    }
    if name not in lists:
        return _number_check(fact, lang) | help_box
    row = list(lists).index(name) + 1
    cells = xl_range_abs(row, 1, row, len(lists[name]))
    return {"validate": "list", "source": f"='{_LISTS[lang]}'!{cells}"} | help_box


def _is_given(kb: KnowledgeBase, name: str) -> bool:
    """Return whether a fact is asked for, or else is not derived in any way."""
    return bool(kb.facts[name].ask or not kb.fact_graph.in_degree(name))


def _header(kb: KnowledgeBase, name: str, lang: Language) -> str:
    """Return a fact's label as its header, or its id if another fact has the same label."""
    unit = f" ({kb.facts[name].unit})" if kb.facts[name].unit else ""
    labelled = kb.label(name)[lang] + unit
    return labelled if facts_named(kb, labelled)[0] == [name] else name + unit


def _choices(fact: Fact, lang: Language) -> list[str]:
    """Labels, except one that would be read as another choice."""
    return [
        label[lang] if parse_answer(fact, label[lang]) == (position, position) else choice
        for position, (choice, label) in enumerate(fact.options.items())
    ]


def _answers(fact: Fact, lang: Language) -> str:
    if fact.options or not fact.range:
        return " / ".join(_choices(fact, lang))
    return describe(fact, Answer(*fact.range))[lang]


def _number_check(fact: Fact, lang: Language) -> Check:
    if not fact.range:
        return {"validate": "any"}
    return {
        "validate": "decimal",
        "criteria": "between",
        "minimum": fact.range[0],
        "maximum": fact.range[1],
        "error_type": "warning",
        "error_message": _NOT_A_NUMBER.format(range=_answers(fact, lang))[lang],
    }


def _cut(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[: longest - 1] + "…"
