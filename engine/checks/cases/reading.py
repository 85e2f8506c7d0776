"""Read files of test cases into answers, and report every fault at once."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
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
from spansage.engine.language.repetition import expand, read_lists
from spansage.engine.language.schema import MEMBER
from spansage.engine.reading.answers import (
    FACT,
    GOAL,
    Answer,
    as_written,
    fact_error,
    parse_answer,
    parse_answers,
    unknown_name,
)
from spansage.engine.reading.members import flatten_members, split_name
from spansage.engine.reading.models import Model, collect, refuse_newer_format
from spansage.engine.reading.yaml_reader import (
    SourceRange,
    YamlMap,
    parse_yaml,
    place_of,
    read_yaml_text,
)
from spansage.engine.text import Text

MAX_COMBINATIONS = 100_000

_RULE, _CASE, _CLASS = Text("rule", "ルール"), Text("case", "事例"), Text("class", "判定区分")
_MEMBER, _CAUSE = Text("member", "部材"), Text("cause", "原因")
_BOTH_FORMS = Text(
    "a case has either members, or one lone member under `given`",
    "members と、given に書く単独の部材は併用できません",
)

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

    @property
    def members(self) -> list[str]:
        """The ids of the members."""
        ids = (split_name(name)[0] for name in (*self.given, *self.each))
        return [name for name in dict.fromkeys(ids) if name is not None]

    def split(self, name: str) -> tuple[str | None, str]:
        """Return the member that an expectation names before a dot, if it does, and the rest."""
        named = (member for member in self.members if name.startswith(f"{member}."))
        member = max(named, key=len, default=None)
        return member, name if member is None else name.removeprefix(f"{member}.")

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


def advice_causes(kb: KnowledgeBase, wanted: str) -> list[str]:
    """Return the cause with this id, or else the causes whose remedy has these words."""
    remedies = {name: cause.remedy for name, cause in kb.causes.items() if cause.remedy}
    if wanted in remedies or wanted in kb.rules:
        return [wanted] * (wanted in remedies)
    words = wanted.casefold()
    return [name for name, text in remedies.items() if words in f"{text.en}\n{text.ja}".casefold()]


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
            data = expand(data, name, {**kb.lists, **read_lists({name: data}, faults)}, faults)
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
        self.refused: set[Place | None] = set()  # so that one mistake gives one fault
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
        places: dict[str, Place | None] = {}
        for ancestor in reversed(self._lineage(case)):
            members = ParsedCase(ancestor, given, {}, {}).members if ancestor.without else []
            self._known(ancestor, _MEMBER, ancestor.without, members, "without")
            given = {n: a for n, a in given.items() if split_name(n)[0] not in ancestor.without}
            written = self._written_facts(ancestor, given)
            places |= {name: place_of(written, name) for name in written}
            given |= {name: self._answer(name, written[name], places[name]) for name in written}
        places |= {name: case.place("each", name) for name in case.each}
        each = {
            name: [self._answer(name, value, places[name]) for value in values]
            for name, values in case.each.items()
        }
        parsed = ParsedCase(case, given, each, {})
        if (parsed.members or self.kb.member_types) and self.refused.isdisjoint(places.values()):
            self._check_members(parsed, places)
        if case.expect is None:
            if case.id is None:
                message = Text(
                    "a case needs `expect`, or an `id` for other cases to refer to",
                    "テスト事例には expect か、他の事例から参照するための id が必要です",
                )
                self.faults.append(case.fault(message))
            return parsed
        self._check_expectation(parsed, case.expect)
        return replace(
            parsed,
            facts={
                name: self._answer(parsed.split(name)[1], value, case.expect.place("facts", name))
                for name, value in case.expect.facts.items()
            },
        )

    def _written_facts(self, case: RuleCase, inherited: Given) -> Mapping[str, Any]:
        """Return a case's facts and its members'. An inherited member may omit its type."""
        given = case.written.get("given") if case.given else {}
        if not case.members:
            return given
        flat = flatten_members(case.written["members"], self.faults, given)
        assert isinstance(flat, dict)
        for name in [name for name in flat if split_name(name)[1] == MEMBER]:
            if flat[name] is None and name in inherited:
                del flat[name]
        return flat

    def _check_members(self, case: ParsedCase, places: Mapping[str, Place | None]) -> None:
        """Refuse a fact that stands on a member whose type lacks it, for each type under `each`."""
        if case.members and (case.given.get(MEMBER) or MEMBER in case.each):
            self.faults.append(case.written.fault(_BOTH_FORMS))
        types = {name: each for name, each in case.each.items() if split_name(name)[1] == MEMBER}
        known = case.given | {n: next(filter(None, each), None) for n, each in case.each.items()}
        for chosen in product(*types.values()):
            written = YamlMap(case.written.place() or Place(""))
            for name, answer in (known | dict(zip(types, chosen, strict=True))).items():
                is_counted = answer or split_name(name)[0] is not None
                if is_counted and (place := places[name]):
                    written[name] = answer and as_written(self.kb.facts[name], answer)
                    spot = SourceRange.of_line(place.line or 1)
                    written.spots[name] = spot._replace(file=place.file)
            try:
                parse_answers(self.kb.facts, written, lone_member=True)
            except InputError as error:
                self.faults.extend(error.faults)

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

    def _answer(self, name: str, value: Any, place: Place | None) -> Answer | None:
        facts, own = self.kb.facts, split_name(name)[1]
        try:
            if own in facts:
                return parse_answer(facts[own], value)
            message = unknown_name(FACT, own, facts, name)
        except ValueError as error:
            message = fact_error(name, facts[own], error_text(error))
        self.faults.append(Fault(message, place))
        self.refused.add(place)
        return None

    def _known(
        self, entry: Model, kind: Text, names: Iterable[str], known: Collection[str], key: str
    ) -> bool:
        undefined = [name for name in names if name not in known]
        self.faults += [
            entry.fault(unknown_name(kind, name, known), key, name) for name in undefined
        ]
        return not undefined

    def _check_expectation(self, parsed: ParsedCase, expect: Expectation) -> None:
        kb, case, classes = self.kb, parsed.written, [*self.kb.classes, NO_CLASS_WORD]
        stated = (getattr(expect, key) not in (None, [], {}) for key in Expectation.model_fields)
        if not any(stated) and expect.causes is None:
            message = Text("this case expects nothing", "この事例には期待値がありません")
            self.faults.append(case.fault(message, "expect"))
        self._known(expect, _CLASS, expect.classes, classes, "class")
        self._known(expect, _MEMBER, expect.members, parsed.members, "members")
        for names in expect.members.values():
            self._known(expect, _CLASS, names, classes, "members")
        if expect.governs is not None:
            governors = [*parsed.members, NO_CLASS_WORD]
            self._known(expect, _MEMBER, [expect.governs], governors, "governs")
        self._known(expect, _CAUSE, expect.causes or (), kb.causes, "causes")
        kinds: list[tuple[Text, Collection[str], tuple[str, ...]]] = [
            (GOAL, kb.goals, ("scores", "falls")),
            (_RULE, kb.rules, ("fires", "silent")),
            (FACT, kb.facts, ("asks", "facts")),
        ]
        for kind, known, keys in kinds:
            for key in keys:
                names = [parsed.split(name)[1] for name in getattr(expect, key)]
                # A fact's own fault is reported where its value is read.
                names = [n for n in names if key != "facts" or split_name(n)[0] is not None]
                self._known(expect, kind, names, known, key)
        advice = (parsed.split(wanted)[1] for wanted in expect.advice)
        undefined = [w for w in advice if not (advice_rules(kb, w) or advice_causes(kb, w))]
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
