"""Forward rules that contradict each other, and those that add nothing to another."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import combinations, product

from spansage.engine.checks.findings import RawFinding
from spansage.engine.checks.forward.index import BoxIndex
from spansage.engine.checks.forward.regions import Box, Regions, intersection
from spansage.engine.language.describing import THE_CLASS
from spansage.engine.language.knowledge import ParsedRule
from spansage.engine.text import Text

_CONFLICT = Text(
    "The rules {rule} and {other} give {what} different values from the same findings. "
    "Keep one, or narrow their conditions.",
    "ルール {rule} と {other} は、同じ所見から{what}に異なる値を与えます。"
    "一方を削除するか条件を分けてください。",
)
_SUBSUMED = Text(
    "The rule {rule} adds nothing: whenever it fires, {others} does as much. Remove it.",
    "ルール {rule} が適用されるときは必ず {others} が同等以上の結論を出します。削除してください。",
)


def conflicts(regions: Regions) -> Iterator[RawFinding]:
    """Yield rules that set different values. Mere overlap is allowed if one value is worse."""
    kb = regions.kb
    first: dict[Hashable, tuple[str, Hashable]] = {}
    unordered = defaultdict(list)
    for name, boxes in regions.boxes.items():
        parsed = kb.rules[name]
        condition = frozenset(frozenset(box.items()) for box in boxes)
        conclusions: dict[Text | str, Hashable] = dict(parsed.derives.items())
        if parsed.rule.then.verdict:
            conclusions[THE_CLASS] = parsed.rule.then.verdict
        for what, value in conclusions.items() if boxes else ():
            other, theirs = first.setdefault((condition, what), (name, value))
            if isinstance(what, str) and not kb.facts[what].direction:
                unordered[what].append(name)
            elif theirs != value:
                yield _conflict(regions, name, other, what, boxes[0])
    for fact, setters in unordered.items():
        yield from _unordered_conflicts(regions, fact, setters)


def _unordered_conflicts(regions: Regions, fact: str, setters: list[str]) -> Iterator[RawFinding]:
    rules, reported = regions.kb.rules, set()
    for other, name in combinations(setters, 2):
        if name not in reported and rules[name].derives[fact] != rules[other].derives[fact]:
            pairs = product(regions.boxes[name], regions.boxes[other])
            if shared := next(filter(None, (intersection(*pair) for pair in pairs)), None):
                reported.add(name)
                yield _conflict(regions, name, other, fact, shared)


def _conflict(regions: Regions, name: str, other: str, what: Text | str, box: Box) -> RawFinding:
    rules = [regions.kb.rules[rule].rule for rule in (name, other)]
    message = _CONFLICT.format(rule=name, other=other, what=what)
    example = regions.example(regions.witness(box))
    return RawFinding("conflict", message, [rule.place() for rule in rules], rules, example)


def subsumed(regions: Regions) -> Iterator[RawFinding]:
    """Yield the rules whose effect other rules always have too."""
    kb = regions.kb
    alike = defaultdict(list)
    for name, boxes in regions.boxes.items():
        if boxes:
            alike[_effects(kb.rules[name])].append(name)
    for names in (names for names in alike.values() if len(names) > 1):
        index, dropped = BoxIndex(regions, names), set()
        # From the last, so that of two equal rules the later is named, and only it.
        for name in reversed(names):
            dropped.add(name)
            covers = (index.covering_rules(box, like=name) for box in regions.boxes[name])
            found = [next((other for other in each if other not in dropped), "") for each in covers]
            if not all(others := dict.fromkeys(found)):
                dropped.remove(name)
            else:
                rules = [kb.rules[rule].rule for rule in (name, *others)]
                message = _SUBSUMED.format(rule=name, others=", ".join(others))
                example = regions.example(regions.witness(regions.boxes[name][0]))
                places = [rule.place() for rule in rules]
                yield RawFinding("subsumed", message, places, rules[:1], example)


def _effects(parsed: ParsedRule) -> Hashable:
    """Return all of a rule's effects except the class that it raises."""
    then = parsed.rule.then
    texts = then.advise, then.out_of_scope, then.contradiction
    return frozenset(then.ask), frozenset(parsed.derives.items()), *texts
