"""How a result with members is summed up and worded, for the terminal, pages and reports."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from spansage.engine.explanation.results import (
    Diagnosis,
    Finding,
    FiredRule,
    GroupResult,
    MemberResult,
    MemberScore,
)
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER
from spansage.engine.reading.members import qualify, split_name
from spansage.engine.text import Language, Text
from spansage.render import words

MAX_IDS_LISTED = 8
MAX_MEMBERS_SHOWN = 12  # before the rest are folded away
DANGERS = "dangers"  # the summary that is shown first
STATUTORY_CLASSES = ("I", "II", "III", "IV")
_LEADING_FACTS = ("damage", "all_recorded", "detailed")

GOVERNED_BY = Text("Governing member", "判定を決めた部材")
ELEVATION = Text("Elevation", "側面図")
GROUPS = Text("Class of each part", "部位ごとの判定区分")
MEMBERS = Text("Members", "部材ごとの判定")
NO_CLASS = Text("no class", "未判定")
WORST_MEMBER = Text("Of the worst member, {id}", "最も悪い部材（{id}）の評価")
_OR_WORSE = Text("{name} or worse", "{name} 以上")
_AND_MORE = Text("{ids} and {count} more", "{ids} ほか{count}部材")
_LABELLED = Text("{label}: {value}", "{label}：{value}")
_WITH_DETAILS = Text("{name} ({details})", "{name}（{details}）")
_COUNTED = Text("{label} ×{count}")
SPAN = Text("Span {number}", "第{number}径間")
_SPAN = Text("span {number}", "第{number}径間")
_COMMA = Text(", ", "、")
_SEMICOLON = Text("; ", "、")


@dataclass(frozen=True)
class SharedRule:
    """A rule as it fired for its first member, with every member that it fired for."""

    rule: FiredRule
    members: list[str]


@dataclass(frozen=True)
class SharedNeed:
    """Something that a full verdict needs, of the bridge itself or of some of its members."""

    label: Text
    facts: list[str]
    members: list[str]


def has_members(result: Diagnosis) -> bool:
    """Tell whether a result comes from rules with members, even if none was given."""
    return bool(result.members or result.groups or result.summaries or result.causes)


def joined(texts: Iterable[Text], separator: Text = _COMMA) -> Text:
    """Return the texts as one list, with each language's separator."""
    listed = list(texts)
    return Text(*(separator[lang].join(text[lang] for text in listed) for lang in ("en", "ja")))


def labelled(label: Text, value: Text) -> Text:
    """Return "label: value"."""
    return _LABELLED.format(label=label, value=value)


def natural_order(name: str) -> list[tuple[int, str]]:
    """Return a sort key that puts P2 before P10."""
    parts = re.split(r"([0-9]+)", name)
    return [(len(p.lstrip("0")), p.lstrip("0")) if n % 2 else (0, p) for n, p in enumerate(parts)]


def class_order(result: Diagnosis, kb: KnowledgeBase | None) -> Sequence[str]:
    """Return the classes, the mildest first. Without `kb`, the result must tell their order."""
    if kb:
        return kb.classes
    used = {member.class_ for member in result.members if member.class_}
    if used <= set(STATUTORY_CLASSES):
        return STATUTORY_CLASSES
    return sorted(used, key=lambda name: (name == result.verdict.class_, name))


def severity(member: MemberResult, classes: Sequence[str]) -> float:
    """Return a sort key. A member without a class is worse than one that is known to be sound."""
    return classes.index(member.class_) if member.class_ in classes else 0.5


def class_name(class_: str | None, complete: bool, classes: Sequence[str]) -> Text:
    """Word a class, marked if it is only a lower bound."""
    if class_ is None:
        return NO_CLASS
    name = Text(class_.replace("_", " "))
    return name if complete or class_ in classes[-1:] else _OR_WORSE.format(name=name)


def span_of(member: MemberResult) -> int | None:
    """Return the number of a member's span, if it has one."""
    span = member.groups.get("span")
    return int(span) if isinstance(span, int | float) and span >= 1 else None


def kind_of(member: MemberResult) -> Text:
    """Return a member's type, and its span if it has one."""
    span = span_of(member)
    return joined([member.type_label, *([_SPAN.format(number=span)] if span else [])])


def member_name(member: MemberResult) -> Text:
    """Return a member's id, with its type and span."""
    return _WITH_DETAILS.format(name=member.id, details=kind_of(member))


def governing(result: Diagnosis) -> MemberResult | None:
    """Return the member that gives the class, if one does."""
    return next((m for m in result.members if m.id == result.governing_member), None)


def id_list(ids: Sequence[str], limit: int | None = MAX_IDS_LISTED) -> Text:
    """Return the ids as a list, which counts those past the limit."""
    listed = joined(map(Text, ids[:limit]))
    if limit is None or len(ids) <= limit:
        return listed
    return _AND_MORE.format(ids=listed, count=len(ids) - limit)


def shared_rules(rules: Iterable[FiredRule]) -> list[SharedRule]:
    """Return each rule once, with all the members that it fired for."""
    shared: dict[tuple[str, Text], SharedRule] = {}
    for rule in rules:
        entry = shared.setdefault((rule.rule, rule.text), SharedRule(rule, []))
        if rule.member and rule.member not in entry.members:
            entry.members.append(rule.member)
    return list(shared.values())


def rule_text(shared: SharedRule) -> Text:
    """Return a rule's text, after the members that it fired for."""
    text = shared.rule.text
    return labelled(id_list(shared.members), text) if shared.members else text


def rule_findings(
    result: Diagnosis,
    shared: SharedRule,
    lang: Language,
    with_origin: bool = True,
    limit: int | None = None,
) -> str:
    """Return the findings that made a rule fire, on its first member if it has any."""
    names, member = shared.rule.facts, shared.rule.member
    found = [result.facts[name] for name in names if name in result.facts]
    prefix = labelled(Text(member), Text())[lang] if member else ""
    if member:
        found = [f for f in found if f.fact != qualify(member, MEMBER)]
    texts = [words.finding(f, with_origin)[lang].removeprefix(prefix) for f in found]
    if limit is not None and len(texts) > limit + 1:
        texts[limit:] = ["…"]
    listed = _SEMICOLON[lang].join(texts) if limit != 0 else ""
    return prefix + listed if listed and shared.members[1:] else listed


def notable_and_sound(
    result: Diagnosis, classes: Sequence[str]
) -> tuple[list[MemberResult], list[MemberResult]]:
    """Return the members to show one by one, the worst first, and those that are sound."""
    dangers = result.summaries[DANGERS].values.values() if DANGERS in result.summaries else ()
    dangerous = {member for value in dangers for member in value.members}
    sound: list[MemberResult] = []
    notable: list[MemberResult] = []
    for member in result.members:
        is_sound = member.class_ in classes[:1] and member.verdict.complete
        (sound if is_sound and member.id not in dangerous else notable).append(member)
    notable.sort(key=lambda m: (-severity(m, classes), m.id != result.governing_member))
    return notable, sound


def counted_types(members: Iterable[MemberResult]) -> Text:
    """Return how many members there are of each type."""
    counts = Counter(member.type_label for member in members)
    return joined(_COUNTED.format(label=label, count=count) for label, count in counts.items())


def by_type(members: Iterable[MemberResult]) -> dict[Text, list[MemberResult]]:
    """Return the members under the labels of their types."""
    found = defaultdict(list)
    for member in members:
        found[member.type_label].append(member)
    return found


def member_findings(member: MemberResult, *, brief: bool = False) -> Text:
    """Return what was found on a member. `brief` leaves out what only leads to its findings."""
    found = (f for f in member.facts.values() if f.origin in ("given", "solver"))
    found = (f for f in found if f.fact not in member.groups)
    shown = (f for f in found if not (brief and f.fact in _LEADING_FACTS and f.value == "yes"))
    return joined((labelled(f.label, f.shown) for f in shown), _SEMICOLON)


def own_facts(result: Diagnosis) -> dict[str, Finding]:
    """Return the facts of the bridge itself, without those of members that its result cites."""
    return {name: found for name, found in result.facts.items() if split_name(name)[0] is None}


def member_reasons(member: MemberResult) -> list[Text]:
    """Return why a member has its class, and what keeps that class from being full."""
    verdict = member.verdict
    needed = joined((need.label for need in verdict.missing), _SEMICOLON)
    return [
        *(reason.text for reason in words.deciding_reasons(verdict)),
        *(doubt.text for doubt in verdict.doubts),
        *([labelled(words.STILL_NEEDED, needed)] if needed else []),
    ]


def member_score(member: MemberResult) -> str:
    """Return the score of a member's top goal as text, which is empty if it has none."""
    top = next(reversed(member.goals.values()), None)  # goals are evaluated from the bottom up
    return words.figure(top.score, top.upper_bound) if top else ""


def common_goals(result: Diagnosis) -> dict[str, MemberScore]:
    """Return the goals that the same evidence lowers alike for every member that has them."""
    found = defaultdict(list)
    for member in result.members:
        for name, goal in member.goals.items():
            found[name].append(goal)
    return {
        name: first
        for name, (first, *others) in found.items()
        if first.evidence
        and others
        and all((goal.score, goal.evidence) == (first.score, first.evidence) for goal in others)
    }


def telling_goals(member: MemberResult, common: Collection[str]) -> list[MemberScore]:
    """Return a member's top goal, and each goal that its findings lower, but for the common."""
    goals = enumerate(reversed(member.goals.items()))
    return [goal for n, (name, goal) in goals if n == 0 or (goal.evidence and name not in common)]


def alike_members(result: Diagnosis, classes: Sequence[str]) -> list[list[MemberResult]]:
    """Return the members, the worst first. Those of one type with the same findings go together."""
    alike = defaultdict(list)
    for member in sorted(result.members, key=lambda member: -severity(member, classes)):
        key = member.type, member.class_, member_score(member), member_findings(member)
        alike[*key, member.verdict.complete].append(member)
    return list(alike.values())


def shown_groups(result: Diagnosis) -> dict[str, list[GroupResult]]:
    """Return the groups of members. The only span of a bridge would say nothing new."""
    has_one_span = "spans" in result.facts and result.facts["spans"].value == 1
    return {
        fact: groups
        for fact, groups in result.groups.items()
        if groups and not (fact == "span" and has_one_span and len(groups) == 1)
    }


def group_name(fact: str, group: GroupResult) -> Text:
    """Return what a reader calls a span or another group of members."""
    if isinstance(group.value, str):
        return group.label
    return (
        SPAN.format(number=int(group.value)) if fact == "span" else Text(f"{fact} ") + group.label
    )


def shared_needs(result: Diagnosis) -> list[SharedNeed]:
    """Return what a full verdict still needs. Members that lack the same things go together."""
    of_members: dict[Text, SharedNeed] = {}
    named = set()
    for member in (member for member in result.members if member.verdict.missing):
        needs = member.verdict.missing
        label = joined((need.label for need in needs), _SEMICOLON)
        shared = of_members.setdefault(label, SharedNeed(label, [], []))
        shared.members.append(member.id)
        shared.facts.extend({n: 0 for need in needs for n in need.facts if n not in shared.facts})
        named |= {labelled(Text(member.id), need.label) for need in needs}
    own = (need for need in result.verdict.missing if need.label not in named)
    return [*(SharedNeed(need.label, need.facts, []) for need in own), *of_members.values()]


def need_text(need: SharedNeed) -> Text:
    """Return a need's label, after the members that lack it."""
    return labelled(id_list(need.members), need.label) if need.members else need.label
