"""`use`: take the rule files of another knowledge base, and give some of them to members."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeVar

from spansage.engine.errors import Fault
from spansage.engine.language.schema import Fact, Goal, MainFile, Rule, RuleFile, Use
from spansage.engine.reading.answers import unknown_name
from spansage.engine.reading.models import collect
from spansage.engine.reading.yaml_reader import placed_at
from spansage.engine.text import Text

_SECTIONS = ("parts", "facts", "goals", "solvers", "causes", "summaries")
_SETTINGS = ("members", "verdict", "curves", "actions", "remaining_life", "calibration")
_ENTRY = Text("entry", "定義")
_HAS_FINDINGS = Text("Has findings for {title}", "「{title}」の所見の有無")

_Entry = TypeVar("_Entry", Fact, Goal)


def written_condition(entry: Any) -> Mapping[str, Any]:
    """Return an entry's `if`: as written, with its lines, unless `use` has added to it."""
    written = (entry.written or {}).get("if")
    return written if written == entry.when else entry.when


def take_files(
    use: Use, theirs: Sequence[RuleFile], ours: Sequence[RuleFile], faults: list[Fault]
) -> list[RuleFile]:
    """Return their files without what is left out or replaced, and with the members' types."""
    faults.extend(_unknown_names(use, theirs))
    files = [_without(file, use.leave_out, ours) for file in theirs]
    facts = {n: _for_members(use, n, fact) for file in files for n, fact in file.facts.items()}
    moved = {name: fact for file in files for name in file.facts if (fact := facts[name]).of}
    moved = {name: fact for name, fact in moved.items() if _types(use, name, fact)}
    switch = f"uses_{use.kb}" if any(fact.ask for fact in moved.values()) else None
    taken = [
        file.model_copy(
            update={
                "facts": {name: facts[name] for name in file.facts},
                "goals": {n: _member_goal(use, n, g, switch) for n, g in file.goals.items()},
                "rules": [_asking_only_if(use, rule, moved) for rule in file.rules],
            }
        )
        for file in files
    ]
    gate = switch and _gate_file(use, switch, moved, taken, faults)
    return [*taken, gate] if gate else taken


def inherit_settings(main: MainFile, use: Use, theirs: MainFile, goals: set[str]) -> MainFile:
    """Return `main` with their settings where it has none, and where their goals were taken."""
    read = {
        "actions": [g for each in theirs.actions.of.values() for g in each]
        if theirs.actions
        else [],
        "remaining_life": list(theirs.remaining_life.of.values()) if theirs.remaining_life else [],
    }
    inherited = {
        key: getattr(theirs, key)
        for key in _SETTINGS
        if key in theirs.model_fields_set - main.model_fields_set - set(use.leave_out)
        and goals.issuperset(read.get(key, ()))
    }
    if main.verdict:  # their calibration is of their classes
        inherited.pop("calibration", None)
    return main.model_copy(update=inherited)


def _names(file: RuleFile) -> set[str]:
    return {
        *(name for key in _SECTIONS for name in getattr(file, key)),
        *(r.id for r in file.rules),
    }


def _unknown_names(use: Use, theirs: Sequence[RuleFile]) -> Iterator[Fault]:
    known = {
        "maintenance",
        "remarks",
        *_SETTINGS,
        *(name for file in theirs for name in _names(file)),
    }
    for key, names in (("leave_out", use.leave_out), ("of", use.of)):
        for name in (name for name in names if name not in known):
            yield use.fault(unknown_name(_ENTRY, name, sorted(known)), key, name)


def _without(file: RuleFile, left_out: Sequence[str], ours: Sequence[RuleFile]) -> RuleFile:
    update: dict[str, Any] = {}
    for key in _SECTIONS:
        dropped = {name for own in ours for name in getattr(own, key)}
        dropped |= set() if key == "parts" else set(left_out)
        update[key] = {n: entry for n, entry in getattr(file, key).items() if n not in dropped}
    dropped = {*left_out, *(rule.id for own in ours for rule in own.rules)}
    update["rules"] = [rule for rule in file.rules if rule.id not in dropped]
    if "maintenance" in left_out or any(own.maintenance for own in ours):
        update["maintenance"] = None
    if "remarks" in left_out:
        update["remarks"] = None
    return file.model_copy(update=update)


def _types(use: Use, name: str, entry: Fact | Goal) -> list[str]:
    return use.of.get(name, use.of.get(entry.part or "", []))


def _for_members(use: Use, name: str, entry: _Entry) -> _Entry:
    types = _types(use, name, entry)
    return entry.model_copy(update={"of": types}) if types else entry


def _also_if(entry: Any, condition: Mapping[str, Any]) -> Any:
    when = {"all": [written_condition(entry), condition]} if entry.when else dict(condition)
    return entry.model_copy(update={"when": when})


def _member_goal(use: Use, name: str, goal: Goal, switch: str | None) -> Goal:
    """Without the switch, a goal would score every member from the shared facts alone."""
    goal = _for_members(use, name, goal)
    return _also_if(goal, {switch: "yes"}) if switch and _types(use, name, goal) else goal


def _asking_only_if(use: Use, rule: Rule, moved: Mapping[str, Fact]) -> Rule:
    only_asks = rule.then.model_fields_set == {"ask"} and moved.keys() >= set(rule.then.ask)
    return _also_if(rule, use.written["ask_if"]) if use.ask_if and only_asks else rule


def _gate_file(
    use: Use, switch: str, moved: Mapping[str, Fact], files: list[RuleFile], faults: list[Fault]
) -> RuleFile | None:
    """Return the fact and rules that `use` implies, placed at its line."""
    main, place = files[0], use.place()
    assert isinstance(main, MainFile)
    assert place is not None
    label = _HAS_FINDINGS.format(title=main.title or Text(use.kb))
    types = list(dict.fromkeys(name for fact in moved.values() for name in fact.of))
    known = [{name: {"known": "yes"}} for name, fact in moved.items() if fact.ask or fact.solver]
    rules = [{"id": switch, "if": {"any": known}, "then": {"set": {switch: "yes"}}}]
    opened = {name for file in files for rule in file.rules for name in rule.then.ask}
    first = [n for n, fact in moved.items() if fact.ask and not fact.optional and n not in opened]
    if use.ask_if and first:
        rules.append({"id": f"ask_{use.kb}", "if": use.written["ask_if"], "then": {"ask": first}})
    fact = {"label": vars(label), "type": "yes_no", "of": types, "optional": True}
    data = {"facts": {switch: fact}, "rules": [rule | {"source": use.kb} for rule in rules]}
    return collect(RuleFile, placed_at(data, place), place.file, faults)
