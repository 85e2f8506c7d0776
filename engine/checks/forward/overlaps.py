"""Forward rules that contradict each other, and those that add nothing to another."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import combinations, product

from spansage.engine.checks.authorship import taken_from
from spansage.engine.checks.examples import as_case
from spansage.engine.checks.findings import Example, RawFinding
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
_COUNTED_TWICE = Text(
    "The rule {rule} repeats the evidence of {others}, and so doubles its weight. Remove it.",
    "ルール {rule} は {others} と同じ根拠を繰り返し、重みを二重にします。削除してください。",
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
                yield _conflict(regions, name, other, what, _example(regions, boxes[0]))
    for fact, setters in unordered.items():
        yield from _unordered_conflicts(regions, fact, setters)


def _unordered_conflicts(regions: Regions, fact: str, setters: list[str]) -> Iterator[RawFinding]:
    rules, reported = regions.kb.rules, set()
    for other, name in combinations(setters, 2):
        if name not in reported and rules[name].derives[fact] != rules[other].derives[fact]:
            pairs = product(regions.boxes[name], regions.boxes[other])
            examples = (_both_set(regions, fact, *pair) for pair in pairs)
            if (example := next((e for e in examples if e is not None), None)) is not None:
                reported.add(name)
                yield _conflict(regions, name, other, fact, example)


def _both_set(regions: Regions, fact: str, first: Box, second: Box) -> Example | None:
    """Return a case in which rules set a fact from both boxes, if there is one."""
    kb = regions.kb
    if (both := intersection(first, second)) and all(regions.of_facts(both, [fact]).values()):
        return _example(regions, regions.of_facts(both, [fact]))
    if kb.types_of(fact):
        return None
    # Two members can set a fact of the whole case, if they agree on the case's own facts.
    own = ({s: m for s, m in box.items() if not kb.types_of(s)} for box in (first, second))
    if (shared := intersection(*own)) is None:
        return None
    one, other = (_example(regions, {**box, **shared}) for box in (first, second))
    return as_case(kb, one, {})[0] | as_case(kb, other, {}, number=2)[0]


def _example(regions: Regions, box: Box) -> Example:
    return regions.example(regions.witness(box))


def _conflict(
    regions: Regions, name: str, other: str, what: Text | str, example: Example
) -> RawFinding:
    rules = [regions.kb.rules[rule].rule for rule in (name, other)]
    message = _CONFLICT.format(rule=name, other=other, what=what)
    return RawFinding("conflict", message, [rule.place() for rule in rules], rules, example)


def subsumed(regions: Regions) -> Iterator[RawFinding]:
    """Yield the rules whose effect other rules always have too."""
    kb = regions.kb
    alike = defaultdict(list)
    for name, boxes in regions.boxes.items():
        if boxes:
            alike[_effects(kb.rules[name], boxes), bool(kb.rule_types(name))].append(name)
    for names in (names for names in alike.values() if len(names) > 1):
        index, dropped = BoxIndex(regions, names), set()
        # From the last, so that of two equal rules the later is named, and only it.
        for name in reversed(names):
            dropped.add(name)
            covers = (index.covering_rules(box, like=name) for box in regions.boxes[name])
            found = [next((other for other in each if other not in dropped), "") for each in covers]
            if not all(others := dict.fromkeys(found)) or taken_from(kb, kb.rules[name].rule):
                dropped.remove(name)
            else:
                rules = [kb.rules[rule].rule for rule in (name, *others)]
                is_evidence = rules[0].then.supports or rules[0].then.opposes
                wording = _COUNTED_TWICE if is_evidence else _SUBSUMED
                message = wording.format(rule=name, others=", ".join(others))
                example = _example(regions, regions.boxes[name][0])
                places = [rule.place() for rule in rules]
                yield RawFinding("subsumed", message, places, rules[:1], example)


def _effects(parsed: ParsedRule, boxes: list[Box]) -> Hashable:
    """Return all of a rule's effects except the class that it raises."""
    then = parsed.rule.then
    texts = then.advise, then.out_of_scope, then.contradiction
    masses = frozenset(then.supports.items()), frozenset(then.opposes.items())
    # Evidence adds up, so a narrower rule adds something: only the same condition repeats it.
    evidence = (masses, frozenset(frozenset(b.items()) for b in boxes)) if any(masses) else None
    return frozenset(then.ask), frozenset(parsed.derives.items()), *texts, evidence
