"""The verdict with its reasons, the advice, the actions and the remaining life."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

from spansage.engine.explanation.goals import rule_place
from spansage.engine.explanation.results import (
    ActionResult,
    DoubtResult,
    FiredRule,
    LifeResult,
    Missing,
    VerdictResult,
)
from spansage.engine.inference import outlook
from spansage.engine.inference.evaluation import NO_CLASS, Evaluation
from spansage.engine.inference.forward import holds
from spansage.engine.inference.goals import children_first
from spansage.engine.inference.needs import is_open, member_counts, needs
from spansage.engine.language.conditions import Comparison, Condition
from spansage.engine.language.knowledge import KnowledgeBase, ParsedRule
from spansage.engine.language.schema import Need
from spansage.engine.text import Text

_TOO_LITTLE_KNOWN = Text(
    "Too little is known to give a class", "情報が不足しているため判定できません"
)
_WITHHELD = {
    "contradiction": Text(
        "No class: the findings contradict each other", "所見が矛盾しているため判定できません"
    ),
    "failure": Text("No class: a study failed", "解析に失敗したため判定できません"),
}
_TOO_FEW = Text(
    "{need} ({listed:g} of {wanted:g} recorded)", "{need}（必要数{wanted:g}のうち記録は{listed:g}）"
)
_NO_CLASSES = Text("This knowledge base gives no class", "この知識ベースには判定区分がありません")
_OUT_OF_SCOPE = Text("Out of scope", "適用範囲外")
FOLLOW_THE_VERDICT = Text(
    "Withheld: it would understate the class", "判定区分と整合しないため示しません"
)


@lru_cache(maxsize=32)
def _worded_rules(kb: KnowledgeBase) -> list[ParsedRule]:
    """Return the rules whose conclusions a result shows."""
    effects = ((parsed, parsed.rule.then) for parsed in kb.rules.values())
    return [parsed for parsed, then in effects if then.verdict or then.advise or then.out_of_scope]


def _fired(record: Evaluation) -> list[ParsedRule]:
    memory = record.memory
    fired = (parsed for parsed in _worded_rules(memory.kb) if parsed.rule.id in memory.fired)
    return [parsed for parsed in fired if memory.concluded(parsed.rule.id)[0]]


def _grounds(record: Evaluation, condition: Condition) -> Iterator[str]:
    """The facts that made a condition hold; for a weakest link, those of the weakest table."""
    if not holds(condition, record.memory)[0]:
        return
    if not isinstance(condition, Comparison):
        for part in condition.parts:
            yield from _grounds(record, part)
    elif condition.measure is None:
        yield condition.name
    elif condition.measure == "weakest":
        kb, weakest = record.memory.kb, record.goals[condition.name].weakest[0]
        for goal in children_first(kb, (condition.name,)):
            if not record.memory.value(f"{goal}.weakest")[0] <= weakest + 1e-6:
                continue
            tables = record.goals[goal].tables  # none, for a member's goal seen from its case
            for table in kb.goals[goal].tables if tables else ():
                if tables[table.id].blend.level[0] == weakest:
                    yield from table.inputs


def fired_rule(record: Evaluation, parsed: ParsedRule, text: Text) -> FiredRule:
    """Return a rule that fired in a one-case evaluation, with the facts that made it fire."""
    rule, findings = parsed.rule, record.memory.findings
    grounds = dict.fromkeys(_grounds(record, parsed.condition))
    return FiredRule(
        rule=rule.id,
        place=rule_place(rule, record.memory.kb),
        text=text,
        raises_to=rule.then.verdict,
        facts=[name for name in grounds if findings[name].known[0]],
        because=rule.because,
        source=rule.source,
    )


def advice(record: Evaluation) -> list[FiredRule]:
    """Return the advice of the rules that fired; none for a case that is out of scope."""
    rules = _fired(record) if record.in_scope[0] else []
    return [fired_rule(record, r, r.rule.then.advise) for r in rules if r.rule.then.advise]


def verdict_result(record: Evaluation) -> VerdictResult:
    """Return the verdict of a one-case evaluation, with its reasons and what is missing."""
    kb, position, in_scope = record.memory.kb, int(record.verdict[0]), bool(record.in_scope[0])
    may_lack = zip(needs(kb), record.needs_met[:, 0].tolist(), strict=True) if in_scope else ()
    unmet = [need for need, is_met in may_lack if not is_met]
    without_class = VerdictResult(
        class_=None,
        label=(_TOO_LITTLE_KNOWN if kb.classes else _NO_CLASSES) if in_scope else _OUT_OF_SCOPE,
        meaning=Text(),
        complete=False,
        in_scope=in_scope,
        reasons=list(_reasons(record)),
        missing=[_missing(record, need) for need in unmet],
        doubts=_doubt_results(record),
    )
    if kb.main.verdict is None or position == NO_CLASS:
        if kb.classes and without_class.doubts and not unmet:
            return replace(without_class, label=withheld_label(without_class.doubts))
        return without_class
    name = kb.classes[position]
    return replace(
        without_class,
        class_=name,
        label=kb.main.verdict.classes[name].label,
        meaning=kb.main.verdict.classes[name].meaning,
        complete=bool(record.complete[0]),
        is_severest=name == kb.classes[-1],
    )


def withheld_label(doubts: Sequence[DoubtResult]) -> Text:
    """Return the label that says why the doubts leave no class."""
    return _WITHHELD[doubts[0].kind]


def _reasons(record: Evaluation) -> Iterator[FiredRule]:
    """What puts the case out of scope, then what raises its class, the severest first."""
    rules = _fired(record)
    for parsed in rules:
        if limit := parsed.rule.then.out_of_scope:
            yield fired_rule(record, parsed, limit)
    if record.in_scope[0] or record.verdict[0] != NO_CLASS:
        for name in reversed(record.memory.kb.classes):
            raising = (parsed for parsed in rules if parsed.rule.then.verdict == name)
            yield from (fired_rule(record, parsed, parsed.reason) for parsed in raising)


def _doubt_results(record: Evaluation) -> list[DoubtResult]:
    """Return the doubts of a one-case evaluation, each with the facts behind it."""
    results = []
    for doubt in record.doubts if record.in_scope[0] else ():
        if doubt.of_members:
            continue
        rules = record.memory.kb.rules
        grounds = _grounds(record, rules[doubt.rule].condition) if doubt.rule else ()
        facts = list(dict.fromkeys([*grounds, *doubt.facts]))
        results.append(DoubtResult(doubt.kind, doubt.text, facts))
    return results


def _missing(record: Evaluation, need: Need) -> Missing:
    """List the need's unknown facts whose questions are open, or all if none is open."""
    memory = record.memory
    if need.members:
        listed, wanted = (counts[0] for counts in member_counts(memory, need))
        if math.isnan(wanted):
            return Missing(need.label, [str(need.at_least)])
        return Missing(_TOO_FEW.format(need=need.label, listed=listed, wanted=wanted), [])
    groups = ([n for n in group if memory.applies(n)[0]] for group in need.any_of)
    unknown = [name for name in next(filter(None, groups)) if not memory.findings[name].known[0]]
    return Missing(need.label, [name for name in unknown if is_open(memory, name)[0]] or unknown)


def _is_known(record: Evaluation, goal: str) -> bool:
    return goal in record.goals and bool(record.goals[goal].known[0])


def action_results(record: Evaluation) -> dict[str, ActionResult]:
    """Return the best-matching action pattern for each part whose goals are known."""
    kb, results = record.memory.kb, {}
    if (actions := kb.main.actions) is None:
        return {}
    for part, goals in actions.of.items():
        if not all(_is_known(record, goal) for goal in goals):
            continue
        matches = outlook.action_matches(actions, [record.goals[g].membership for g in goals])[0]
        if matches.any():
            by_name = dict(zip(actions.patterns, (matches / matches.sum()).tolist(), strict=True))
            name, best = list(actions.patterns.items())[int(matches.argmax())]
            is_allowed = record.allows(best.severest_class)[0]
            pattern, label = (name, best.label) if is_allowed else (None, FOLLOW_THE_VERDICT)
            is_bound = bool(record.upper_bound[0])
            results[part] = ActionResult(kb.parts[part], pattern, label, by_name, is_bound)
    return results


def life_results(record: Evaluation) -> dict[str, LifeResult]:
    """Return the remaining life of each part, unless the verdict's class is too severe."""
    kb, results = record.memory.kb, {}
    life = kb.main.remaining_life
    if life is None or not record.allows(life.severest_class)[0]:
        return {}
    bands = [f"{a:g}-{b:g}" for a, b in pairwise([0, *life.bands])] + [f"{life.bands[-1]:g}+"]
    for part, goal in life.of.items():
        if _is_known(record, goal):
            membership = outlook.life_membership(life, record.goals[goal].membership)
            years, fractions = outlook.life_summary(life, membership)
            by_band = dict(zip(bands, fractions[0].tolist(), strict=True))
            mean, is_bound = float(years[0]), bool(record.upper_bound[0])
            results[part] = LifeResult(kb.parts[part], mean, by_band, life.caveat, is_bound)
    return results
