"""Load a knowledge base from a folder of YAML files, and report every fault at once."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

from spansage.engine.approval.files import rule_sources
from spansage.engine.approval.notice import with_approval
from spansage.engine.errors import (
    MAX_FAULTS_COLLECTED,
    Fault,
    InputError,
    Place,
    error_text,
    quote,
    raise_faults,
    suggest,
)
from spansage.engine.language.conditions import AllOf, ConditionParser
from spansage.engine.language.folders import MAIN_FILE, read_sources
from spansage.engine.language.formulas import Formula, parse_formula
from spansage.engine.language.knowledge import KnowledgeBase, ParsedRule
from spansage.engine.language.maintenance import MaintenancePolicy
from spansage.engine.language.repetition import Lists, expand, read_lists
from spansage.engine.language.reuse import inherit_settings, take_files, written_condition
from spansage.engine.language.schema import (
    ALL_TYPES,
    FORMAT,
    MEMBER,
    Fact,
    Goal,
    MainFile,
    Rule,
    RuleFile,
    RuleTable,
    Use,
)
from spansage.engine.language.validation import find_faults
from spansage.engine.reading.answers import fact_error, named, parse_answer, unknown_name
from spansage.engine.reading.members import Facts
from spansage.engine.reading.models import collect, refuse_newer_format
from spansage.engine.reading.yaml_reader import parse_yaml, placed_at
from spansage.engine.remarks.validation import vocabulary_faults
from spansage.engine.remarks.vocabulary import Vocabulary, merge_vocabularies
from spansage.engine.text import Text

MAX_ENTRIES = 2_000  # facts and goals together; a diagnosis tries each fact against each goal


_NO_MAIN_FILE = Text("a knowledge base needs a kb.yaml", "知識ベースには kb.yaml が必要です")
_NOT_FOUND = Text(
    "the knowledge base {kb} is neither shipped, nor a folder in or beside this one; "
    "nor may knowledge bases use each other in a ring",
    "知識ベース {kb} は付属のものになく、このフォルダーの中にも隣にもありません。"
    "また、知識ベースを互いに use することはできません",
)
_TOO_MANY_ENTRIES = Text(
    "more than {count:,} facts and goals in all", "項目と評価項目が合計{count:,}個を超えています"
)


def load_folder(folder: Path) -> KnowledgeBase:
    """Load the knowledge base in a folder. Raises InputError with every fault."""
    return load_sources(read_sources(folder), folder)


def load_sources(sources: Mapping[str, str], folder: Path = Path()) -> KnowledgeBase:
    """Load a knowledge base from file names and text. `folder` is used only in messages."""
    kb, faults = assemble(sources, folder)
    raise_faults(faults)
    return with_approval(kb, folder)


def assemble(sources: Mapping[str, str], folder: Path) -> tuple[KnowledgeBase, list[Fault]]:
    """Return the valid part of a knowledge base, and its faults. With any, do not evaluate it."""
    faults: list[Fault] = []
    written_names: set[str] = set()
    files, lists = _read_files(rule_sources(sources), folder, written_names, faults)
    main = files[0]
    assert isinstance(main, MainFile)
    facts = Facts(_merge([*files, *_member_fact(main, faults)], "facts", faults))
    goals = _merge(files, "goals", faults)
    broken = frozenset(written_names - facts.keys() - goals.keys())
    parser = ConditionParser(facts, goals, broken, faults)
    kb = KnowledgeBase(
        sources=dict(sources),
        main=main,
        parts=_merge(files, "parts", faults),
        facts=facts,
        goals=goals,
        rules=_parse_rules((rule for file in files for rule in file.rules), parser),
        formulas=_parse_formulas(facts, faults),
        solvers=_merge(files, "solvers", faults),
        maintenance=_only_policy(files, faults),
        causes=_merge(files, "causes", faults),
        summaries=_merge(files, "summaries", faults),
        conditions=_parse_conditions(main, goals, parser),
        lists=lists,
        file_names={str(folder / name): name for name in sources},
    )
    if not broken:
        kb = _with_vocabulary(kb, [file.remarks for file in files if file.remarks], faults)
    return kb, [*faults, *islice(find_faults(kb, broken), MAX_FAULTS_COLLECTED)]


def _with_vocabulary(
    kb: KnowledgeBase, files: list[Vocabulary], faults: list[Fault]
) -> KnowledgeBase:
    """Add the vocabulary. A used one that does not fit the user's own facts is left out."""
    reading = replace(kb, remarks=merge_vocabularies(files))
    found = list(islice(vocabulary_faults(reading, files), MAX_FAULTS_COLLECTED))
    places = filter(None, (file.place() for file in files))
    if found and all("/" in kb.file_names[place.file] for place in places):
        return kb
    faults += found
    return reading


def _read_files(
    sources: Mapping[str, str],
    folder: Path,
    names: set[str],
    faults: list[Fault],
    use: Use | None = None,
    prefix: str = "",
) -> tuple[list[RuleFile], Lists]:
    """Return a knowledge base's files, kb.yaml first and used ones last, and its lists.

    `names` gains the name of each fact and goal that is written but not valid.
    """
    own = [name for name in sources if name.rpartition("/")[0] == prefix.rstrip("/")]
    if prefix + MAIN_FILE not in own:
        if use is None:
            raise InputError(_NO_MAIN_FILE)
        raise InputError(_NOT_FOUND.format(kb=quote(use.kb)), use.place("kb"))
    own.sort(key=lambda name: (name != prefix + MAIN_FILE, name))
    parsed = _parse_files(sources, own, folder, faults)
    lists = read_lists(parsed, faults)
    files: list[RuleFile] = []
    for name in (chosen := _chosen_files(own, use, prefix, faults)):
        data, shown = parsed[name], str(folder / name)
        if any(f"<{each}" in sources[name] for each in lists):
            data = expand(data, name, lists, faults)
        written = _entry_names(data)
        if len(written) + sum(len(f.facts) + len(f.goals) for f in files) > MAX_ENTRIES:
            raise InputError(_TOO_MANY_ENTRIES.format(count=MAX_ENTRIES), Place(shown))
        if file := collect(RuleFile if files or name != own[0] else MainFile, data, shown, faults):
            names.update(set(written) - file.facts.keys() - file.goals.keys())
            files.append(file)
    if len(files) < len(chosen):
        # Stop here: every reference into the unread file would be reported as a fault.
        raise_faults(faults)
    main = files[0]
    assert isinstance(main, MainFile)
    for each in main.use:
        theirs, _ = _read_files(sources, folder, names, faults, each, f"{prefix}{each.kb}/")
        files += take_files(each, theirs, files, faults)
        assert isinstance(theirs[0], MainFile)
        main = inherit_settings(main, each, theirs[0], {g for file in files for g in file.goals})
    return [main, *files[1:]], lists


def _parse_files(
    sources: Mapping[str, str], names: list[str], folder: Path, faults: list[Fault]
) -> dict[str, Any]:
    parsed = {}
    for name in names:
        try:
            data = parse_yaml(sources[name], str(folder / name), faults)
            refuse_newer_format(data, "knowledge base", FORMAT)
            parsed[name] = data
        except InputError as error:
            faults.extend(error.faults)
    if len(parsed) < len(names):
        raise_faults(faults)
    return parsed


def _chosen_files(own: list[str], use: Use | None, prefix: str, faults: list[Fault]) -> list[str]:
    if not (use and use.files):
        return own
    known = [name.removeprefix(prefix) for name in own]
    for name in (name for name in use.files if name not in known):
        faults.append(use.fault(unknown_name(Text("file", "ファイル"), name, known), "files"))
    return [own[0], *(name for name in own[1:] if name.removeprefix(prefix) in use.files)]


def _member_fact(main: MainFile, faults: list[Fault]) -> list[RuleFile]:
    """Return a file with the built-in fact that holds a member's type, if there are members."""
    if not (main.members and main.members.types and (place := main.members.place("types"))):
        return []
    types = main.members.types
    fact = {
        "label": {"en": "Type of member", "ja": "部材の種類"},
        "of": ALL_TYPES,
        "ordered": False,
        "choices": {name: each.written.get("label", name) for name, each in types.items()},
        "keywords": {name: each.keywords for name, each in types.items() if each.keywords},
    }
    file = collect(RuleFile, placed_at({"facts": {MEMBER: fact}}, place), place.file, faults)
    return [file] if file else []


def _parse_conditions(
    main: MainFile, goals: Mapping[str, Goal], parser: ConditionParser
) -> dict[int, AllOf]:
    entries: list[Goal | RuleTable] = [*goals.values()]
    entries += [table for goal in goals.values() for table in goal.tables]
    parsed = {id(e.when): parser.parse(written_condition(e)) for e in entries if e.when}
    needs = main.verdict.needs if main.verdict else []
    return parsed | {id(n.condition): parser.parse(n.written["if"]) for n in needs if n.condition}


def _entry_names(data: Any) -> list[str]:
    sections = [data.get(key) for key in ("facts", "goals")] if isinstance(data, Mapping) else []
    return [name for section in sections if isinstance(section, Mapping) for name in section]


def _merge(files: list[RuleFile], section: str, faults: list[Fault]) -> dict[str, Any]:
    merged: dict[str, Any] = {}
    places: dict[str, Place | None] = {}
    for file in files:
        for name, entry in getattr(file, section).items():
            if name in merged:
                message = Text(
                    f"{quote(name)} is already defined at {places[name]}",
                    f"{quote(name)} は {places[name]} で既に定義されています",
                )
                faults.append(file.fault(message, section, name))
            else:
                merged[name], places[name] = entry, file.place(section, name)
    return merged


def _only_policy(files: list[RuleFile], faults: list[Fault]) -> MaintenancePolicy | None:
    holders = [file for file in files if file.maintenance]
    for file in holders[1:]:
        first = holders[0].place("maintenance")
        message = Text(
            f'"maintenance" is already defined at {first}',
            f'"maintenance" は {first} で既に定義されています',
        )
        faults.append(Fault(message, file.place("maintenance")))
    return holders[0].maintenance if holders else None


def _parse_rules(rules: Iterable[Rule], parser: ConditionParser) -> dict[str, ParsedRule]:
    parsed: dict[str, ParsedRule] = {}
    for rule in rules:
        if len(parser.faults) >= MAX_FAULTS_COLLECTED:
            break
        if rule.id in parsed:
            earlier = parsed[rule.id].rule.place()
            message = Text(
                f"the rule id {quote(rule.id)} is used at {earlier}",
                f"ルールID {quote(rule.id)} は {earlier} で使用済みです",
            )
            parser.faults.append(rule.fault(message))
        derives = {}
        for name, value in rule.then.derive.items():
            try:
                if name in parser.broken:
                    continue
                if name not in parser.facts:
                    raise ValueError(
                        Text("unknown fact", "この項目は定義されていません")
                        + suggest(name, parser.facts)
                    )
                if (answer := parse_answer(parser.facts[name], value)) is None:
                    message = Text(
                        "a rule cannot make a fact unknown",
                        "ルールで項目を不明にすることはできません",
                    )
                    raise ValueError(message)
                derives[name] = answer
            except ValueError as error:
                label = parser.facts[name].label if name in parser.facts else Text()
                message = Text(f"set {quote(name)}: ", f"set の{named(name, label).ja}：")
                parser.faults.append(rule.then.fault(message + error_text(error), "set", name))
        condition = parser.parse(written_condition(rule))
        parsed[rule.id] = ParsedRule(rule, condition, derives)
    return parsed


def _parse_formulas(facts: Mapping[str, Fact], faults: list[Fault]) -> dict[str, Formula]:
    formulas = {}
    for name, fact in facts.items():
        if fact.formula is not None:
            try:
                formulas[name] = parse_formula(fact.formula)
            except ValueError as error:
                faults.append(fact.fault(fact_error(name, fact, error_text(error)), "formula"))
    return formulas
