"""Load a knowledge base from a folder of YAML files, and report every fault at once."""

from collections.abc import Iterable, Mapping
from itertools import islice
from pathlib import Path
from typing import Any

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
from spansage.engine.language.conditions import ConditionParser
from spansage.engine.language.formulas import Formula, parse_formula
from spansage.engine.language.knowledge import KnowledgeBase, ParsedRule
from spansage.engine.language.maintenance import MaintenancePolicy
from spansage.engine.language.schema import FORMAT, Fact, MainFile, Rule, RuleFile
from spansage.engine.language.validation import find_faults
from spansage.engine.reading.answers import fact_error, named, parse_answer
from spansage.engine.reading.models import collect, refuse_newer_format
from spansage.engine.reading.yaml_reader import MAX_BYTES, parse_yaml, read_yaml_text
from spansage.engine.text import Text

MAIN_FILE = "kb.yaml"
MAX_FILES = 200
MAX_ENTRIES = 2_000  # facts and goals together; a diagnosis tries each fact against each goal


def _is_rule_file(path: Path) -> bool:
    """Return whether a file holds rules: any YAML file but test cases and temporary files."""
    return _is_yaml(path) and not is_case_file(path)


def is_case_file(path: Path) -> bool:
    """Return whether a file holds test cases."""
    return _is_yaml(path) and (path.stem == "cases" or path.stem.endswith(".cases"))


def _is_yaml(path: Path) -> bool:
    return path.suffix in (".yaml", ".yml") and path.name[0] not in ".~"


def load_folder(folder: Path) -> KnowledgeBase:
    """Load the knowledge base in a folder. Raises InputError with every fault."""
    return load_sources(read_sources(folder), folder)


def read_sources(folder: Path) -> dict[str, str]:
    """Return the text of each rule file, by its name."""
    if not (folder / MAIN_FILE).is_file():
        message = Text(
            f"is not a knowledge base: it has no {MAIN_FILE}",
            f"{MAIN_FILE} がないため、知識ベースではありません",
        )
        raise InputError(message, Place(str(folder)))
    paths = [path for path in folder.iterdir() if _is_rule_file(path)]
    if len(paths) > MAX_FILES:
        message = Text(
            f"has more than {MAX_FILES} rule files",
            f"ルールのファイルが{MAX_FILES}個を超えています",
        )
        raise InputError(message, Place(str(folder)))
    sources: dict[str, str] = {}
    faults: list[Fault] = []
    for path in paths:
        try:
            sources[path.name] = read_yaml_text(path)
        except InputError as error:
            faults.extend(error.faults)
        if sum(map(len, sources.values())) > MAX_BYTES:
            message = Text(
                f"holds more than {MAX_BYTES >> 20} MB of rules",
                f"ルールの合計が {MAX_BYTES >> 20} MB を超えています",
            )
            raise InputError(message, Place(str(folder)))
    raise_faults(faults)
    return sources


def load_sources(sources: Mapping[str, str], folder: Path = Path()) -> KnowledgeBase:
    """Load a knowledge base from file names and text. `folder` is used only in messages."""
    kb, faults = assemble(sources, folder)
    raise_faults(faults)
    return kb


def assemble(sources: Mapping[str, str], folder: Path) -> tuple[KnowledgeBase, list[Fault]]:
    """Return the valid part of a knowledge base, and its faults. With any, do not evaluate it."""
    faults: list[Fault] = []
    files, written_names = _read_files(sources, folder, faults)
    main = files[0]
    assert isinstance(main, MainFile)
    facts = _merge(files, "facts", faults)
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
    )
    return kb, [*faults, *islice(find_faults(kb, broken), MAX_FAULTS_COLLECTED)]


def _read_files(
    sources: Mapping[str, str], folder: Path, faults: list[Fault]
) -> tuple[list[RuleFile], set[str]]:
    """Return the files, kb.yaml first, and the name of every fact and goal, valid or not."""
    if MAIN_FILE not in sources:
        message = Text(
            f"a knowledge base needs a {MAIN_FILE}", f"知識ベースには {MAIN_FILE} が必要です"
        )
        raise InputError(message)
    files: list[RuleFile] = []
    names: set[str] = set()
    for name in sorted(sources, key=lambda name: (name != MAIN_FILE, name)):
        shown = str(folder / name)
        try:
            data = parse_yaml(sources[name], shown, faults)
            refuse_newer_format(data, "knowledge base", FORMAT)
        except InputError as error:
            faults.extend(error.faults)
            continue
        names.update(_entry_names(data))
        if len(names) > MAX_ENTRIES:
            message = Text(
                f"more than {MAX_ENTRIES:,} facts and goals in all",
                f"項目と評価項目が合計{MAX_ENTRIES:,}個を超えています",
            )
            raise InputError(message, Place(shown))
        if file := collect(MainFile if name == MAIN_FILE else RuleFile, data, shown, faults):
            files.append(file)
    if len(files) < len(sources):
        # Stop here: every reference into the unread file would be reported as a fault.
        raise_faults(faults)
    return files, names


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
        condition = parser.parse(rule.written.get("if", rule.when))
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
