"""Read files of test cases into answers, and report every fault at once."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

from spansage.engine.checks.cases.schema import (
    CASES_FORMAT,
    NO_CLASS_WORD,
    CasesFile,
    Expectation,
    RuleCase,
)
from spansage.engine.errors import (
    Fault,
    InputError,
    Place,
    error_text,
    quote,
    raise_faults,
)
from spansage.engine.language.folders import is_case_file
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import (
    FACT,
    GOAL,
    Answer,
    fact_error,
    parse_answer,
    unknown_name,
)
from spansage.engine.reading.models import Model, collect, refuse_newer_format
from spansage.engine.reading.yaml_reader import parse_yaml, read_yaml_text
from spansage.engine.text import Text

MAX_COMBINATIONS = 100_000

_RULE, _CASE, _CLASS = Text("rule", "ルール"), Text("case", "事例"), Text("class", "判定区分")

Given = dict[str, Answer | None]


@dataclass(frozen=True, eq=False)
class ParsedCase:
    """A test case, with the facts that it inherits by `like`. None makes a fact unknown again."""

    written: RuleCase
    given: Given
    each: dict[str, list[Answer | None]]
    facts: Given  # the derived facts that it expects

    @property
    def shape(self) -> list[int]:
        """The length of each list under `each`."""
        return [len(values) for values in self.each.values()]

    def combinations(self) -> list[dict[str, Answer]]:
        """Return the known answers of every combination. The last list changes fastest."""
        rows = (
            self.given | dict(zip(self.each, values, strict=True))
            for values in product(*self.each.values())
        )
        return [{name: answer for name, answer in row.items() if answer} for row in rows]


def read_case_sources(folder: Path) -> dict[str, str]:
    """Return the text of each file of test cases, by its name."""
    paths = filter(is_case_file, sorted(folder.iterdir()))
    return {path.name: read_yaml_text(path) for path in paths}


def advice_rules(kb: KnowledgeBase, wanted: str) -> list[str]:
    """Return the rule with this id, or else the rules whose advice has these words."""
    advice = {name: p.rule.then.advise for name, p in kb.rules.items() if p.rule.then.advise}
    if wanted in advice:
        return [wanted]
    words = wanted.casefold()
    return [name for name, text in advice.items() if words in f"{text.en}\n{text.ja}".casefold()]


def read_cases(
    kb: KnowledgeBase, sources: Mapping[str, str], folder: Path = Path()
) -> dict[str, ParsedCase]:
    """Return the cases by id, or by name if they have none. `folder` is used only in messages."""
    faults: list[Fault] = []
    written: list[RuleCase] = []
    for name, text in sources.items():
        try:
            data = parse_yaml(text, str(folder / name), faults)
            refuse_newer_format(data, "file of cases", CASES_FORMAT)
            file = collect(CasesFile, data, str(folder / name), faults)
            written += file.cases if file else []
        except InputError as error:
            faults.extend(error.faults)
    # Stop here: every reference to an unread case would be reported as a fault.
    raise_faults(faults)
    if sum(math.prod(map(len, case.each.values())) for case in written) > MAX_COMBINATIONS:
        message = Text(
            f"the cases have more than {MAX_COMBINATIONS:,} combinations; shorten `each`",
            f"テスト事例の組合せが{MAX_COMBINATIONS:,}通りを超えています。each を減らしてください",
        )
        raise InputError(message, Place(str(folder)))
    reader = _Reader(kb, written)
    cases = {key: reader.read(case) for key, case in reader.cases.items()}
    raise_faults(reader.faults)
    return cases


class _Reader:
    def __init__(self, kb: KnowledgeBase, written: Iterable[RuleCase]) -> None:
        self.kb = kb
        self.faults: list[Fault] = []
        self.cases: dict[str, RuleCase] = {}
        for case in written:
            key = case.id or str(case.name)
            if (earlier := self.cases.setdefault(key, case)) is not case:
                message = Text(
                    f"{quote(key)} also names {earlier.place()}",
                    f"{quote(key)} は {earlier.place()} でも使われています",
                )
                self.faults.append(case.fault(message))

    def read(self, case: RuleCase) -> ParsedCase:
        given: Given = {}
        for ancestor in reversed(self._lineage(case)):
            given |= self._answers(ancestor, "given", ancestor.given)
        each = {
            name: [self._answer(case, name, value, "each") for value in values]
            for name, values in case.each.items()
        }
        if case.expect is None:
            if case.id is None:
                message = Text(
                    "a case needs `expect`, or an `id` for other cases to refer to",
                    "テスト事例には expect か、他の事例から参照するための id が必要です",
                )
                self.faults.append(case.fault(message))
            return ParsedCase(case, given, each, {})
        self._check_expectation(case, case.expect)
        return ParsedCase(case, given, each, self._answers(case.expect, "facts", case.expect.facts))

    def _lineage(self, case: RuleCase) -> list[RuleCase]:
        """Return the case and its ancestors by `like`."""
        lineage = {id(case): case}
        while case.like is not None and self._known(case, _CASE, [case.like], self.cases, "like"):
            if id(parent := self.cases[case.like]) in lineage:
                message = Text(
                    "these cases are like each other in a ring",
                    "like の参照が循環しています",
                )
                self.faults.append(case.fault(message, "like"))
                break
            lineage[id(parent)] = case = parent
        return list(lineage.values())

    def _answers(self, entry: Model, key: str, values: Mapping[str, Any]) -> Given:
        return {name: self._answer(entry, name, value, key) for name, value in values.items()}

    def _answer(self, entry: Model, name: str, value: Any, key: str) -> Answer | None:
        if self._known(entry, FACT, [name], self.kb.facts, key):
            try:
                return parse_answer(self.kb.facts[name], value)
            except ValueError as error:
                message = fact_error(name, self.kb.facts[name], error_text(error))
                self.faults.append(entry.fault(message, key, name))
        return None

    def _known(
        self, entry: Model, kind: Text, names: Iterable[str], known: Collection[str], key: str
    ) -> bool:
        undefined = [name for name in names if name not in known]
        self.faults += [
            entry.fault(unknown_name(kind, name, known), key, name) for name in undefined
        ]
        return not undefined

    def _check_expectation(self, case: RuleCase, expect: Expectation) -> None:
        kb = self.kb
        if all(getattr(expect, key) in (None, [], {}) for key in Expectation.model_fields):
            message = Text("this case expects nothing", "この事例には期待値がありません")
            self.faults.append(case.fault(message, "expect"))
        self._known(expect, _CLASS, expect.classes, [*kb.classes, NO_CLASS_WORD], "class")
        self._known(expect, GOAL, expect.scores, kb.goals, "scores")
        self._known(expect, GOAL, expect.falls, kb.goals, "falls")
        self._known(expect, _RULE, expect.fires, kb.rules, "fires")
        self._known(expect, _RULE, expect.silent, kb.rules, "silent")
        self._known(expect, FACT, expect.asks, kb.facts, "asks")
        undefined = [wanted for wanted in expect.advice if not advice_rules(kb, wanted)]
        advisers = [name for name, parsed in kb.rules.items() if parsed.rule.then.advise]
        self._known(expect, Text("advice", "助言"), undefined, advisers, "advice")
        if expect.falls and all(len(values) < 2 for values in case.each.values()):
            message = Text(
                "falls needs a list of values under `each`",
                "falls には each の値のリストが必要です",
            )
            self.faults.append(expect.fault(message, "falls"))
        if other := expect.worse_than:
            self._known(expect, _CASE, [other.case], self.cases, "worse_than")
            self._known(expect, GOAL, other.goals, kb.goals, "worse_than")
