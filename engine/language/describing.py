"""Rules in words, for the checks, the comparison of versions and the rule book."""

from collections.abc import Iterable, Mapping

from spansage.engine.language.conditions import AllOf, Comparison, Condition
from spansage.engine.language.knowledge import KnowledgeBase, ParsedRule
from spansage.engine.language.schema import Conclusion, Fact, Need
from spansage.engine.reading.answers import Answer, describe
from spansage.engine.text import Text

AND = Text(" and ", "、かつ")
OR = Text(" or ", "または")
COMMA = Text(", ", "、")
SEMICOLON = Text("; ", "。")
THE_CLASS = Text("the class", "判定区分")

_TESTS = {
    "one_of": Text("{name} is {value}", "{name}が{value}"),
    "at_least": Text("{name} is at least {value}", "{name}が{value}以上"),
    "at_most": Text("{name} is at most {value}", "{name}が{value}以下"),
    "above": Text("{name} is above {value}", "{name}が{value}超"),
    "below": Text("{name} is below {value}", "{name}が{value}未満"),
    "known": Text("{name} is known", "{name}が既知"),
    "unknown": Text("{name} is unknown", "{name}が不明"),
}
_CHOICE_TESTS = {
    "at_least": Text("{name} is {value} or worse", "{name}が「{value}」以上に悪い"),
    "at_most": Text("{name} is {value} or better", "{name}が「{value}」以上に良い"),
    "above": Text("{name} is worse than {value}", "{name}が「{value}」より悪い"),
    "below": Text("{name} is better than {value}", "{name}が「{value}」より良い"),
}
_MEASURES = {
    "weakest": Text("the weakest link of {goal}", "{goal}の最弱評価"),
    "score": Text("the score of {goal}", "{goal}の健全度"),
}
_CONCLUSION = Text(
    "about {peak:g} (−{below:g}, +{above:g})", "{peak:g}点程度（−{below:g}、+{above:g}）"
)
_BRACKETED = Text("({text})", "（{text}）")
_ASK = Text("ask about {facts}", "{facts}を質問する")
_SET = Text("set {fact} to {value}", "{fact}を{value}とする")
_ADVISE = Text("advise: {text}", "助言：{text}")
_RAISE = Text("raise the class to {name}", "判定区分を{name}以上とする")
_OUT_OF_SCOPE = Text("out of scope: {text}", "適用範囲外：{text}")
_CONTRADICTION = Text("contradiction: {text}", "矛盾：{text}")
_IF_IT_DIFFERS = Text("if given otherwise, contradiction: {text}", "入力と異なれば矛盾：{text}")
_SUPPORTS = Text("support the cause {cause} by {mass:g}", "原因「{cause}」を支持する（{mass:g}）")
_OPPOSES = Text("oppose the cause {cause} by {mass:g}", "原因「{cause}」を否定する（{mass:g}）")
_ALL_MEMBERS = Text("every member", "すべての部材")
_NEEDS_MEMBERS = Text("members of the type {types}: at least {count}", "{types}：{count}以上")
_DIFFERENT = Text(", each of another {fact}", "（{fact}が異なるもの）")
_ONLY_IF = Text("{need}, if {condition}", "{need}（{condition}の場合）")


def joined(parts: Iterable[Text | str], separator: Text = COMMA) -> Text:
    """Join texts with a separator, in both languages."""
    texts = [part if isinstance(part, Text) else Text(part) for part in parts]
    return Text(*(separator[lang].join(text[lang] for text in texts) for lang in ("en", "ja")))


def term_label(fact: Fact, term: str) -> Text:
    """Return the label of a fact's choice or fuzzy term."""
    if fact.options:
        return fact.options[term] or Text(term)
    return fact.terms[term].label or Text(term.replace("_", " "))


def types_text(kb: KnowledgeBase, types: Iterable[str], separator: Text = COMMA) -> Text:
    """Return the labels of some types of member, in the order in which they are declared."""
    chosen = set(types)
    if len(chosen) > 1 and chosen >= kb.member_types.keys():
        return _ALL_MEMBERS
    labels = (each.label or name for name, each in kb.member_types.items() if name in chosen)
    return joined(labels, separator)


def need_text(kb: KnowledgeBase, need: Need) -> Text:
    """Return what a need of the verdict asks for, in words."""
    if need.members:
        count = kb.label(need.at_least) if isinstance(need.at_least, str) else need.at_least
        text = _NEEDS_MEMBERS.format(types=types_text(kb, need.members, OR), count=count)
        if need.different:
            text += _DIFFERENT.format(fact=kb.label(need.different))
    else:
        groups = (joined(map(kb.label, group)) for group in need.any_of)
        text = joined(groups, Text("; or ", "、もしくは "))
    condition = kb.condition_of(need)
    return (
        _ONLY_IF.format(need=text, condition=condition_text(kb, condition)) if condition else text
    )


def terms_text(fact: Fact, terms: Iterable[str]) -> Text:
    """Return the labels of terms, joined by "or"."""
    return joined((term_label(fact, term) for term in terms), OR)


def premise_text(kb: KnowledgeBase, when: Mapping[str, Iterable[str]]) -> Text:
    """Return the `if` of a table's rule in words."""
    tests = (
        _TESTS["one_of"].format(name=kb.label(name), value=terms_text(kb.facts[name], terms))
        for name, terms in when.items()
    )
    return joined(tests, AND)


def conclusion_text(conclusion: Conclusion) -> Text:
    """Return the `then` of a table's rule in words."""
    return _CONCLUSION.format(peak=conclusion.peak, below=conclusion.below, above=conclusion.above)


def condition_text(kb: KnowledgeBase, condition: Condition, *, nested: bool = False) -> Text:
    """Return the `if` of a forward rule in words."""
    if isinstance(condition, Comparison):
        return _test_text(kb, condition)
    if len(condition.parts) == 1:
        return condition_text(kb, condition.parts[0], nested=nested)
    parts = (condition_text(kb, part, nested=True) for part in condition.parts)
    text = joined(parts, AND if isinstance(condition, AllOf) else Text(" or ", "、または"))
    return _BRACKETED.format(text=text) if nested else text


def _test_text(kb: KnowledgeBase, test: Comparison) -> Text:
    if test.measure:
        name = _MEASURES[test.measure].format(goal=kb.label(test.name))
        return _TESTS[test.relation].format(name=name, value=f"{test.values[0]:g}")
    fact = kb.facts[test.name]
    wording = _TESTS | _CHOICE_TESTS if fact.options and fact.ordered else _TESTS
    values = joined((describe(fact, Answer(value, value)) for value in test.values), OR)
    return wording[test.relation].format(name=kb.label(test.name), value=values)


def effects_text(kb: KnowledgeBase, parsed: ParsedRule) -> Text:
    """Return the `then` of a forward rule in words."""
    then = parsed.rule.then
    effects = [_RAISE.format(name=then.verdict)] if then.verdict else []
    effects += [
        _SET.format(fact=kb.label(name), value=describe(kb.facts[name], answer))
        for name, answer in parsed.derives.items()
    ]
    effects += [
        wording.format(cause=kb.causes[name].label or name, mass=mass)
        for wording, masses in ((_SUPPORTS, then.supports), (_OPPOSES, then.opposes))
        for name, mass in masses.items()
    ]
    if then.ask:
        effects.append(_ASK.format(facts=joined(map(kb.label, then.ask))))
    if then.out_of_scope:
        effects.append(_OUT_OF_SCOPE.format(text=then.out_of_scope))
    if then.contradiction:
        wording = _IF_IT_DIFFERS if parsed.derives else _CONTRADICTION
        effects.append(wording.format(text=then.contradiction))
    if then.advise:
        effects.append(_ADVISE.format(text=then.advise))
    return joined(effects, SEMICOLON)
