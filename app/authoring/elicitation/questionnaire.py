"""The questionnaire for one rule table: written as a workbook, and read back with its answers."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from spansage.authoring.sharing import sharing_notices
from spansage.engine.checks.tables.axes import Axis
from spansage.engine.errors import Fault, InputError, Place, quote, raise_faults, suggest
from spansage.engine.language.describing import condition_text, terms_text, types_text
from spansage.engine.language.editing import KeyPath
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import RuleTable, TableRule
from spansage.engine.reading.answers import Answer, describe
from spansage.engine.text import Language, Text
from spansage.io.tables.raw import REPEAT_MARK
from spansage.io.tables.reader import RawTable, header_key, read_table, split_unit
from spansage.io.xlsx_writer import add_sheet, new_workbook
from spansage.render.words import GRADE_LABELS

RULE = Text("Rule", "ルール")
COMMENT = Text("Comment", "備考")
EXPERT = Text("Expert {number}", "回答者{number}")
_REMARK_HEADERS = {
    *("comment", "remark", "note", "mean", "average", "min", "max", "sd", "total"),
    *("備考", "コメント", "平均", "最小", "最大", "標準偏差", "合計"),
}
_TYPICAL = Text("{terms} (such as {value})", "{terms}（例：{value}）")
_TASK = Text(
    "For each row of the next sheet, judge {goal} from those findings alone. Give any score from 0 "
    "to 100 in a column of your own, headed with your name. Answer without conferring, and leave "
    "a cell empty if you cannot judge.",
    "次のシートの各行について、その所見だけから「{goal}」を0〜100点で評価し、ご自分の列に記入して"
    "ください。列の見出しは氏名に書き換えてください。他の方とは相談せず、判断できない行は空欄にします。",
)
_MEMBERS = Text("The rows are about: {types}.", "対象とする部材：{types}")
_ONLY_IF = Text("In every row, {condition}.", "すべての行で、{condition}であるとします。")
_SHEETS = (Text("Guide", "記入要領"), Text("Questions", "質問"))
_OUT_OF_RANGE = Text("Give a score from 0 to 100.", "0〜100の点数を入力してください。")
_OUTSIDE = Text("{value:g} is not from 0 to {high:g}", "{value:g} は0〜{high:g}の範囲外です")
_OUTDATED = Text(
    "the row asks about {cell}, but the rule is now about {rule}; write a new questionnaire",
    "この行の質問は {cell} ですが、現在のルールの条件は {rule} です。質問票を作り直してください",
)


@dataclass(frozen=True)
class Questionnaire:
    """The questions to experts about the conclusions of one rule table."""

    kb: KnowledgeBase
    goal: str
    table: RuleTable

    @classmethod
    def of(cls, kb: KnowledgeBase, name: str) -> "Questionnaire":
        """Return the questionnaire of GOAL.TABLE. Either half is enough if it is unique."""
        known = {f"{g}.{t.id}": cls(kb, g, t) for g, goal in kb.goals.items() for t in goal.tables}
        matches = [key for key in known if name in (key, *key.split("."))]
        if len(matches) == 1:
            return known[matches[0]]
        if matches:
            raise InputError(
                Text(
                    f"{quote(name)} could be {' or '.join(matches)}; name one",
                    f"{quote(name)} は {'、'.join(matches)} に該当します。1つを指定してください",
                )
            )
        message = Text(f"unknown table {quote(name)}", f"ルール表 {quote(name)} はありません")
        raise InputError(message + suggest(name, known))

    @property
    def name(self) -> str:
        """The table's full name, GOAL.TABLE."""
        return f"{self.goal}.{self.table.id}"

    def route(self, number: int) -> KeyPath:
        """Return the key path of a rule in the rule files. Rules are numbered from 1."""
        position = [table.id for table in self.kb.goals[self.goal].tables].index(self.table.id)
        return "goals", self.goal, "tables", position, "rules", number - 1

    def finding(self, rule: TableRule, name: str) -> Text:
        """Return a rule's condition on one input, with a typical value if the term is fuzzy."""
        if name not in rule.when:
            return Text("any", "問わない")
        fact = self.kb.facts[name]
        terms = terms_text(fact, rule.when[name])
        value = Axis(fact).example(rule.when[name]) if fact.terms else None
        if value is None:
            return terms
        return _TYPICAL.format(terms=terms, value=describe(fact, Answer(value, value)))

    def write(self, path: Path, experts: int, lang: Language) -> None:
        """Write the workbook. It omits the present conclusions, which would bias the answers."""
        inputs, rules = self.table.inputs, self.table.rules
        headers = [RULE[lang], *(f"{self.kb.label(name)[lang]} [{name}]" for name in inputs)]
        names = [EXPERT.format(number=number + 1)[lang] for number in range(experts)]
        rows = [
            [number, *(self.finding(rule, name)[lang] for name in inputs)]
            for number, rule in enumerate(rules, 1)
        ]
        with new_workbook(path) as book:
            guide = book.add_worksheet(_SHEETS[0][lang])
            guide.set_column(0, 0, 100, book.add_format({"text_wrap": True, "valign": "top"}))
            for row, line in enumerate(self._guide(lang)):
                guide.write_string(row, 0, line)
            sheet = add_sheet(book, _SHEETS[1][lang], [*headers, *names, COMMENT[lang]], rows)
            limits = {"validate": "decimal", "criteria": "between", "minimum": 0, "maximum": 100}
            last = len(headers) + experts - 1
            sheet.data_validation(
                1, len(headers), len(rules), last, limits | {"error_message": _OUT_OF_RANGE[lang]}
            )

    def _guide(self, lang: Language) -> Iterator[str]:
        yield f"{self.kb.id}: {self.name}"
        yield _TASK.format(goal=self.kb.label(self.goal))[lang]
        if types := self.kb.types_of(self.goal):
            yield _MEMBERS.format(types=types_text(self.kb, types))[lang]
        if condition := self.kb.condition_of(self.table):
            yield _ONLY_IF.format(condition=condition_text(self.kb, condition))[lang]
        numbers = range(1, len(self.table.rules) + 1)
        peaks = ((*self.route(number), "then", "peak") for number in numbers)
        yield from (notice[lang] for notice in sharing_notices(self.kb, peaks))
        yield from (f"{25 * i}: {label[lang]}" for i, label in enumerate(GRADE_LABELS.values()))
        for name in self.table.inputs:
            if help_text := self.kb.facts[name].help:
                yield f"{self.kb.label(name)[lang]}: {help_text[lang]}"

    def read(self, paths: Sequence[Path]) -> dict[int, dict[str, float]]:
        """Read each rule's scores by expert. With several files, a name includes its file."""
        answers: dict[int, dict[str, float]] = {n + 1: {} for n in range(len(self.table.rules))}
        for path in dict.fromkeys(paths):
            sheet = read_table(path, expected=[RULE.en, RULE.ja])
            numbers, asked = self._numbers(sheet)
            scores = expert_columns(sheet, asked, 100)
            for column, values in scores.items():
                expert = column if len(paths) == 1 else f"{path}: {column}"
                for position in np.flatnonzero(~np.isnan(values)):
                    answers[numbers[position]][expert] = float(values[position])
        return answers

    def _numbers(self, sheet: RawTable) -> tuple[list[int], list[str]]:
        """Return each row's rule number and the question columns. Rows must match their rules."""
        column, rules = sheet.require(RULE.en, RULE.ja), self.table.rules
        headed = {header_key(split_unit(c)[1] or c): c for c in sheet.columns}
        named = {n: headed[header_key(n)] for n in self.table.inputs if header_key(n) in headed}
        if missing := [name for name in self.table.inputs if name not in named]:
            labels = "、".join(f"「{self.kb.label(name)['ja']}」（{name}）" for name in missing)
            message = Text(
                f"has no column for {', '.join(missing)}; is it the questionnaire of {self.name}?",
                f"{labels}の列がありません。{self.name} の質問票か確認してください",
            )
            raise InputError(message, Place(sheet.file))
        numbers, faults = sheet.numbers(column).tolist(), []
        first_rows = {number: position for position, number in reversed(list(enumerate(numbers)))}
        for position, number in enumerate(numbers):
            if number not in range(1, len(rules) + 1):
                cause = Text(
                    f"{self.name} has no rule {number:g}",
                    f"{self.name} にルール{number:g}はありません",
                )
                faults.append(sheet.fault(position, column, cause))
            elif first_rows[number] != position:
                cause = Text(
                    f"rule {number:g} has two rows", f"ルール{number:g}の行が重複しています"
                )
                faults.append(sheet.fault(position, column, cause))
            else:
                faults += self._mismatches(sheet, position, rules[int(number) - 1], named)
        raise_faults(faults)
        return list(map(int, numbers)), [column, *named.values()]

    def _mismatches(
        self, sheet: RawTable, position: int, rule: TableRule, columns: dict[str, str]
    ) -> Iterator[Fault]:
        for name in self.table.inputs:
            cell, finding = sheet.frame[columns[name]][position] or "", self.finding(rule, name)
            spellings = (finding.en, finding.ja, " or ".join(rule.when.get(name, ())))
            if _without_example(cell) not in map(_without_example, spellings):
                now = Text(quote(finding["en"]), quote(finding["ja"]))
                cause = _OUTDATED.format(cell=quote(cell), rule=now)
                yield sheet.fault(position, columns[name], cause)


def _without_example(finding: str) -> str:
    return re.sub(r"\((suchas|例:).*", "", header_key(finding))


def is_remark_column(sheet: RawTable, column: str) -> bool:
    """Return whether a column is empty or holds remarks or statistics, and so is no expert's."""
    heading = header_key(column.partition(REPEAT_MARK)[0]).removesuffix("s")
    return heading in _REMARK_HEADERS or sheet.frame[column].is_null().all()


def expert_columns(sheet: RawTable, asked: Sequence[str], highest: float) -> dict[str, np.ndarray]:
    """Read the columns of answers, which are those not in `asked`. An empty cell is NaN."""
    answers = {}
    faults: list[Fault] = []
    for column in sheet.columns:
        if column in asked or is_remark_column(sheet, column):
            continue
        try:
            answers[column] = values = sheet.numbers(column, blanks=True)
        except InputError as error:
            faults.extend(error.faults)
            continue
        faults += [
            sheet.fault(int(row), column, _OUTSIDE.format(value=values[row], high=highest))
            for row in np.flatnonzero((values < 0) | (values > highest))
        ]
    raise_faults(faults)
    if not answers:
        message = Text(
            "has no answers; each expert fills a column",
            "回答がありません。回答者ごとに1列を記入してください",
        )
        raise InputError(message, Place(sheet.file))
    return answers
