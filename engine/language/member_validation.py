"""Find the faults in what belongs to members, in summaries, and in an entry's own `if`."""

from collections.abc import Callable, Iterator

from spansage.engine.errors import Fault, quote
from spansage.engine.language.conditions import comparisons
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import ALL_TYPES, Fact, Goal, Need, RuleTable
from spansage.engine.reading.answers import FACT
from spansage.engine.text import Text

_TYPE = Text("type of member", "部材の種類")
_MEMBER_FACT = Text("member fact", "部材の項目")
_GRADED_FACT = Text("member fact with ordered choices", "順序のある選択肢を持つ部材の項目")
_FACTS_OR_MEMBERS = Text(
    "a need takes either any_of or members", "any_of と members のどちらか一方を指定してください"
)
_TESTS_A_GOAL = Text(
    "this condition may test only facts, and {name} is a goal",
    "この条件に使えるのは項目だけです。{name} は評価項目です",
)
_NEEDS_OF = Text(
    "{name} is a fact of members, so it cannot be read here; give the goal `of`, or let a rule "
    "set a fact of the whole case from it",
    "{name} は部材の項目のため、ここでは使えません。評価項目に of を指定するか、"
    "ルールで全体の項目に値を設定してください",
)
_UNORDERED = Text(
    "{name} has no worse direction, so it cannot be summarised",
    "{name} には良し悪しの順序がないため、集約できません",
)


def member_faults(kb: KnowledgeBase, names: Callable[..., Iterator[Fault]]) -> Iterator[Fault]:
    """Yield the faults. `names` checks names against those known, as in `validation`."""
    types = [*kb.member_types, ALL_TYPES] if kb.member_types else []
    entries: list[Fact | Goal] = [*kb.facts.values(), *kb.goals.values()]
    for entry in entries:
        yield from names(entry, _TYPE, entry.of, types, "of")
    of_members = [name for name, fact in kb.facts.items() if fact.of]
    if kb.main.members:
        yield from names(kb.main.members, _MEMBER_FACT, kb.group_by, of_members, "group_by")
    if checklist := kb.main.members and kb.main.members.checklist:
        graded = [n for n in of_members if kb.facts[n].options and kb.facts[n].direction]
        yield from names(checklist, _GRADED_FACT, checklist.facts, graded, "facts")
    for goal in kb.goals.values():
        parts: list[Goal | RuleTable] = [goal, *goal.tables]
        for part in parts:
            yield from _condition_faults(kb, part, bool(goal.of))
        for table in () if goal.of else goal.tables:
            read = (name for name in table.inputs if name in of_members)
            yield from (table.fault(_NEEDS_OF.format(name=quote(name))) for name in read)
    for summary in kb.summaries.values():
        yield from names(summary, FACT, summary.facts, kb.facts, "facts")
        unordered = (n for n in summary.facts if n in kb.facts and not kb.facts[n].direction)
        yield from (summary.fault(_UNORDERED.format(name=quote(n)), "facts") for n in unordered)
    for need in kb.main.verdict.needs if kb.main.verdict else ():
        if bool(need.any_of) == bool(need.members):
            yield need.fault(_FACTS_OR_MEMBERS)
        is_members = any(name in of_members for group in need.any_of for name in group)
        yield from _condition_faults(kb, need, is_members)
        yield from names(need, _TYPE, need.members, kb.member_types, "members")
        yield from names(need, _MEMBER_FACT, [need.different], of_members, "different")
        if isinstance(need.at_least, str):
            counts = [name for name, fact in kb.facts.items() if fact.range and not fact.of]
            yield from names(need, FACT, [need.at_least], counts, "at_least")


def _condition_faults(
    kb: KnowledgeBase, entry: Goal | RuleTable | Need, is_members: bool
) -> Iterator[Fault]:
    condition = kb.condition_of(entry)
    for test in comparisons(condition) if condition else ():
        if test.measure:
            yield entry.fault(_TESTS_A_GOAL.format(name=quote(test.name)), "if")
        elif kb.facts[test.name].of and not is_members:
            yield entry.fault(_NEEDS_OF.format(name=quote(test.name)), "if")
